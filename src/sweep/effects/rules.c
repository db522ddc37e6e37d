#include "sweep/effects/rules.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/table/measured_tape.h"
#include "model/material/alike.h"
#include "sweep/effects/reach.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* What several rules ask. Counts are read from the case that has the most of everything. */

static const ics_case *case_of(const given_key *key)
{
    return key->bounds->most;
}

static bool is_zero(const given_key *key, const double *number)
{
    return bounds_always(key->bounds, number, 0);
}

static bool is_straight(const ics_case *c)
{
    return !ics_is_wound(c) && ics_case_space(c) == ICS_PLANE;
}

static bool has_no_steady_field(const given_key *key)
{
    return is_zero(key, &case_of(key)->field.magnitude);
}

static bool drives_no_field(const given_key *key)
{
    const ics_drive *drive = case_of(key)->drive;
    return !drive || bounds_all_zero(key->bounds, &drive->field);
}

static bool drives_no_current(const given_key *key)
{
    const ics_drive *drive = case_of(key)->drive;
    return bounds_all_zero(key->bounds, &drive->current) &&
           (isnan(drive->load) || is_zero(key, &drive->load));
}

/* Whether nothing else in the case has a place of its own. A finite-element mesh changes as the device moves.
 */
static bool has_no_landmarks(const ics_case *c)
{
    return !c->probe_count && ics_case_method(c) != ICS_FEM;
}

/* The geometry */

static bool stacks_one_strand(const given_key *key)
{
    const ics_geometry *cable = key->object;
    const int stacks = cable->type == ICS_ROEBEL ? 2 : 1;
    return cable->strands <= stacks;
}

static bool is_lone_and_straight(const given_key *key)
{
    const ics_case *c = case_of(key);
    return ics_cable_strands(key->geometry) == 1 && is_straight(c) && has_no_landmarks(c);
}

static bool is_lone_and_free(const given_key *key)
{
    const bool centred_on_path = case_of(key)->geometry.type == ICS_PATH;
    return is_lone_and_straight(key) || (centred_on_path && ics_cable_strands(key->geometry) == 1);
}

static bool is_lone_path(const given_key *key)
{
    const ics_case *c = case_of(key);
    return ics_winding_count(c) == 1 && has_no_landmarks(c);
}

static bool is_lone_in_coil(const given_key *key)
{
    return ics_is_wound(case_of(key)) && ics_cable_strands(key->geometry) == 1;
}

static bool turns_freely(const given_key *key)
{
    const ics_case *c = case_of(key);
    const ics_geometry *cable = key->geometry;
    const bool turns_as_one = cable->tape_count == 1 || cable->layer_count == 1;
    return turns_as_one && !ics_is_wound(c) && c->geometry.type != ICS_PATH && has_no_landmarks(c) &&
           has_no_steady_field(key) && drives_no_field(key);
}

/* With a drive or magnetic regions, and in a coil, a twist is refused. */
static bool twists_in_no_field(const given_key *key)
{
    const ics_case *c = case_of(key);
    return !c->drive && !c->magnetic_count && has_no_steady_field(key);
}

static bool tapes_have_own_size(const given_key *key)
{
    const ics_geometry *cable = key->object;
    const bool of_width = !strcmp(key->name, "width");
    for (int i = 0; i < cable->tape_count; i++)
        if (isnan(of_width ? cable->tapes[i].width : cable->tapes[i].thickness))
            return false;
    return cable->type == ICS_TAPES;
}

static bool ring_stacks_one_tape(const given_key *key)
{
    const ics_layer *layer = key->object;
    return key->geometry->type == ICS_RING && layer->stack == 1;
}

static bool has_one_layer(const given_key *key)
{
    return key->geometry->even_layers == 1;
}

/* A coil's hoop stress takes the turn pitch as the thickness of a turn, even of its only one. */
static bool has_one_turn_and_no_stress(const given_key *key)
{
    const ics_geometry *coil = key->object;
    return coil->turns == 1 && coil->type == ICS_PATH;
}

static bool has_one_pancake(const given_key *key)
{
    return key->geometry->pancakes == 1;
}

static bool is_not_repeated(const given_key *key)
{
    return key->geometry->repeat == 1;
}

static bool is_flat_and_convex(const given_key *key)
{
    return key->geometry->path.shape != ICS_GIVEN_CURVE;
}

/* The material */

static bool ignores_field(const given_key *key)
{
    const ics_material *material = key->object;
    return is_zero(key, &material->b);
}

static bool ignores_angle(const given_key *key)
{
    const ics_material *material = key->object;
    if (material->model == ICS_TABLE)
        return material->table->angles == 1;
    if (material->model == ICS_EXPRESSION)
        return !ics_program_uses(material->jc, ICS_VAR_BPAR) &&
               !ics_program_uses(material->jc, ICS_VAR_BPERP) &&
               !ics_program_uses(material->jc, ICS_VAR_THETA);
    return ignores_field(key) || bounds_always(key->bounds, &material->k, 1);
}

static bool is_in_plane(const given_key *key)
{
    return ics_case_space(case_of(key)) == ICS_PLANE;
}

static bool is_unused_parameter(const given_key *key)
{
    const ics_material *material = key->object;
    int index = 0;
    while (strcmp(material->parameters[index].name, key->name) != 0)
        index++;
    const int variable = ICS_VAR_PARAMETERS + index;
    return !ics_program_uses(material->jc, variable) &&
           !(material->valid && ics_program_uses(material->valid, variable));
}

static bool is_in_name(char letter)
{
    return isalnum((unsigned char)letter) || letter == '_';
}

static bool mentions(const cJSON *formula, const char *name)
{
    const char *text = cJSON_GetStringValue(formula);
    for (const char *at = text; text && *name && (at = strstr(at, name)); at++)
        if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(name)]))
            return true;
    return false;
}

/* The parts are written out when a formula is compiled, so only the texts show which are used. */
static bool is_unused_part(const given_key *key)
{
    const cJSON *parts = json_get(key->holder, "let"), *part;
    const cJSON *needed[ICS_MAX_PARAMETERS + 2] = {json_get(key->holder, "jc"),
                                                   json_get(key->holder, "valid")};
    bool listed[ICS_MAX_PARAMETERS] = {false};
    for (int next = 0, count = 2; next < count; next++) {
        if (mentions(needed[next], key->name))
            return false;
        int index = 0;
        cJSON_ArrayForEach (part, parts) {
            if (!listed[index] && mentions(needed[next], part->string)) {
                listed[index] = true;
                needed[count++] = part;
            }
            index++;
        }
    }
    return true;
}

static const measurements *measurements_of(const given_key *key)
{
    const ics_material *material = key->object;
    return &tape_of(material->table)->read;
}

static bool uses_measured_n(const ics_material *material)
{
    return isnan(material->n) && material->n_table;
}

static bool has_own_n(const given_key *key)
{
    return !uses_measured_n(key->object);
}

static bool has_no_workbook(const given_key *key)
{
    return !measurements_of(key)->from_workbook;
}

static bool has_no_angles(const given_key *key)
{
    const ics_material *material = key->object;
    if (uses_measured_n(material) && material->n_table->angles > 1)
        return false;
    /* Even a single angle decides how the sample's own field added to the applied one. */
    const bool keeps_self_field = material->self_field == ICS_SELF_FIELD_KEEP;
    return material->table->angles == 1 && (keeps_self_field || !measurements_of(key)->has_angles);
}

/* `icsweep fit` writes this key into every table, so there it is not the user's. */
static bool has_no_gaps(const given_key *key)
{
    const ics_material *material = key->object;
    return !material->table->open && !json_get(key->holder, "fit");
}

static bool needs_no_sample_width(const given_key *key)
{
    const ics_material *material = key->object;
    return material->self_field == ICS_SELF_FIELD_KEEP && !measurements_of(key)->in_amperes;
}

static bool needs_no_sample_thickness(const given_key *key)
{
    const ics_material *material = key->object;
    const bool gives_jc_of_shapes = material->table->per_width && !ics_is_of_tapes(case_of(key));
    return material->self_field == ICS_SELF_FIELD_KEEP && !gives_jc_of_shapes;
}

/* The conditions */

static bool cable_feels_temperature(const ics_geometry *cable, const ics_material *offered)
{
    bool feels = !cable->tape_count && !cable->layer_count && ics_depends_on_temperature(offered);
    for (int i = 0; i < cable->tape_count; i++)
        feels |= ics_depends_on_temperature(cable->tapes[i].material ? cable->tapes[i].material : offered);
    for (int i = 0; i < cable->layer_count; i++)
        feels |= ics_depends_on_temperature(cable->layers[i].material ? cable->layers[i].material : offered);
    return feels;
}

static bool coil_feels_temperature(const ics_case *c, const ics_geometry *coil)
{
    return cable_feels_temperature(coil->cable ? coil->cable : coil,
                                   coil->material ? coil->material : &c->material);
}

static bool coil_ignores_temperature(const given_key *key)
{
    return !coil_feels_temperature(case_of(key), key->geometry);
}

static bool case_ignores_temperature(const given_key *key)
{
    const ics_case *c = case_of(key);
    if (c->geometry.type != ICS_MAGNET)
        return !coil_feels_temperature(c, &c->geometry);
    for (const ics_geometry *coil = c->geometry.coils; coil < c->geometry.coils + c->geometry.coil_count;
         coil++)
        if (isnan(coil->temperature) && coil_feels_temperature(c, coil))
            return false;
    return true;
}

/* A coil refuses any `field.angle` but 0. */
static bool angles_no_field(const given_key *key)
{
    return !ics_is_wound(case_of(key)) && has_no_steady_field(key);
}

static bool angles_no_field_beside_drive(const given_key *key)
{
    return angles_no_field(key) && !drives_no_field(key);
}

static bool is_twisted(const given_key *key)
{
    return case_of(key)->geometry.twisted;
}

static bool solenoid_is_off(const given_key *key)
{
    const ics_solenoid *solenoid = key->object;
    return is_zero(key, &solenoid->ampere_turns) || is_zero(key, &solenoid->current_density);
}

static bool has_resistance(const case_bounds *bounds, const ics_sharing *sharing)
{
    return sharing->type == ICS_PARALLEL && !bounds_all_zero(bounds, &sharing->resistance);
}

/* Whether two of its strands run the same way. */
static bool can_share(const given_key *key, const ics_geometry *cable)
{
    const bool is_pair = cable->type == ICS_TAPES && cable->tape_count == 2;
    if (!is_pair)
        return ics_cable_strands(cable) > 1;
    const ics_tape *most = cable->tapes, *least = bounds_in_least(key->bounds, most);
    const bool fixed = most[0].direction == least[0].direction && most[1].direction == least[1].direction;
    return !fixed || most[0].direction == most[1].direction;
}

static bool has_nothing_to_share(const given_key *key)
{
    const ics_sharing *sharing = key->object;
    const ics_case *c = case_of(key);
    const ics_geometry *geometry = key->geometry ? key->geometry : &c->geometry;
    if (has_resistance(key->bounds, sharing))
        return false;
    if (geometry->type != ICS_MAGNET)
        return !can_share(key, geometry->cable ? geometry->cable : geometry);
    for (int i = 0; i < geometry->coil_count; i++)
        if (!geometry->coils[i].sharing && can_share(key, geometry->coils[i].cable))
            return false;
    return true;
}

static bool has_one_electric_field(const given_key *key)
{
    const ics_case *c = case_of(key);
    const bool varies_along = !is_in_plane(key) || (is_twisted(key) && !has_no_steady_field(key));
    return ics_total_strands(c) == 1 && !varies_along;
}

static bool is_endless_along_z(const given_key *key)
{
    return is_straight(case_of(key));
}

/* The drive */

static bool drives_nothing(const given_key *key)
{
    return drives_no_field(key) && drives_no_current(key);
}

static bool angles_no_driven_field(const given_key *key)
{
    return !ics_is_wound(case_of(key)) && drives_no_field(key);
}

static bool has_no_second_sine(const given_key *key)
{
    return !isnan(case_of(key)->drive->frequency) && (drives_no_field(key) || drives_no_current(key));
}

typedef struct {
    const char *keys; /* the ends of the patterns that it is for, with a blank after each */
    bool (*holds)(const given_key *key);
    const char *reason;
} rule;

/* The first that holds gives the reason. */
// clang-format off
static const rule rules[] = {
    {"geometry.pitch cable.pitch ", stacks_one_strand, "it is the distance between the strands of a stack, and no stack has more than one"},
    {"geometry.gap cable.gap tapes.x tapes.y layers.radius ", is_lone_and_free, "it only moves the cable's one strand, and no result depends on where that is"},
    {"tapes.direction layers.direction ", is_lone_and_straight, "no result depends on which way a lone straight tape's current runs"},
    {"tapes.y conductors.y ", is_lone_in_coil, "the coil's `inner_radius` places the cable's one strand"},
    {"tapes.angle layers.offset ", turns_freely, "it turns the whole cable, and there is no field across it, probe or magnetic region to turn against"},
    {"geometry.twisted ", twists_in_no_field, "a twist only turns the cable through the applied field, and `field.magnitude` is 0"},
    {"geometry.width geometry.thickness cable.width cable.thickness ", tapes_have_own_size, "every item of `tapes` has its own"},
    {"layers.pitch ", ring_stacks_one_tape, "in a `ring` it is the distance between stacked tapes, and the layer's `stack` is 1; for a lay pitch, use the geometry `corc`"},
    {"geometry.hands ", has_one_layer, "`layer_count` is 1; the sign of `lay_angle` gives that layer's hand"},
    {"turn_pitch ", has_one_turn_and_no_stress, "`turns` is 1"},
    {"pancake_pitch ", has_one_pancake, "`pancakes` is 1"},
    {"repeat_pitch ", is_not_repeated, "`repeat` is 1"},
    {"path.x ", is_lone_path, "it only moves the one coil, and there is no probe to move it against"},
    {"geometry.frame ", is_flat_and_convex, "both frames are the same on a flat, convex path; use `geometry.rotation` to turn the pack"},

    {"material.bc material.k ", ignores_field, "`b` is 0, so Jc does not depend on the field"},
    {"material.angular ", ignores_angle, "this Jc does not depend on the field's angle"},
    {"material.longitudinal ", is_in_plane, "only a racetrack, `corc` or `path` has a field along its current"},
    {"material.parameters.* ", is_unused_parameter, "neither `jc` nor `valid` uses it"},
    {"material.let.* ", is_unused_part, "neither `jc` nor `valid` uses it"},
    {"material.n_file material.n_columns ", has_own_n, "the material's `n` takes the place of the measured one; remove that to use the file"},
    {"material.sheet ", has_no_workbook, "the data is not in a workbook"},
    {"material.angle_from material.angle_offset ", has_no_angles, "the data does not depend on the field's angle"},
    {"material.between_angles ", has_no_gaps, "the data has no angles that are far apart"},
    {"material.sample_width ", needs_no_sample_width, "the data is not an Ic in A, and its self-field is kept; the geometry's `width` is the conductor's"},
    {"material.sample_thickness ", needs_no_sample_thickness, "the data's self-field is kept, and nothing else needs the sample's thickness"},

    {"coils.temperature ", coil_ignores_temperature, "the coil's material does not depend on it"},
    {"case.temperature ", case_ignores_temperature, "no material that it reaches depends on it"},
    {"field.angle ", angles_no_field_beside_drive, "it turns the steady field, and `field.magnitude` is 0; use `drive.angle` to turn the driven field"},
    {"field.angle ", angles_no_field, "`field.magnitude` is 0"},
    {"field.angle ", is_twisted, "a `twisted` cable meets the field at every angle"},
    {"field.coils.inner_radius field.coils.outer_radius field.coils.length field.coils.x ", solenoid_is_off, "the solenoid carries no current"},
    {"sharing.type ", has_nothing_to_share, "one strand carries the whole current"},
    {"case.criterion ", has_one_electric_field, "the criteria are all the same for one strand"},
    {"probes.z ", is_endless_along_z, "a straight cable's field is the same all along z"},

    {"drive.frequency drive.times drive.cycles drive.tolerance ", drives_nothing, "nothing is driven; give `drive.current` or `drive.field`"},
    {"drive.angle ", angles_no_driven_field, "`drive.field` is 0; use `field.angle` to turn the steady field"},
    {"drive.phase ", has_no_second_sine, "it is the delay between the driven current and the driven field, and one of them is 0"},
};
// clang-format on

static bool is_for(const rule *each, const char *pattern)
{
    const size_t length = strlen(pattern);
    for (const char *end = each->keys; *end; end += strcspn(end, " ") + 1) {
        const size_t tail = strcspn(end, " ");
        if (tail < length && pattern[length - tail - 1] == '.' && !memcmp(pattern + length - tail, end, tail))
            return true;
    }
    return false;
}

/* A key is overridden where all that would take it have their own. */
static verdict judge_reach(const given_key *key)
{
    const ics_case *c = case_of(key);
    reach found = {.takers = 1};
    if (key->object == c && !key->geometry) {
        found = reach_of_case(key->memory, c, key->name);
    } else if (!strcmp(key->pattern, ".case.geometry.coils.material")) {
        const int coil = (int)(key->geometry - c->geometry.coils);
        found = reach_in_cable(key->memory, key->geometry->cable,
                               pool_format(key->memory, "geometry.coils.%d.cable", coil));
    }
    if (found.takers)
        return (verdict){0};
    return (verdict){pool_format(key->memory, "every coil, layer or tape has its own `%s`", key->name),
                     pool_format(key->memory, "%s.%s", found.first_owner, key->name)};
}

verdict rules_judge(const given_key *key)
{
    const verdict overridden = judge_reach(key);
    if (overridden.reason)
        return overridden;
    for (const rule *each = rules; each < rules + ICS_COUNT(rules); each++)
        if (is_for(each, key->pattern) && each->holds(key))
            return (verdict){.reason = each->reason};
    return (verdict){0};
}

bool rules_has_joints(const case_bounds *bounds)
{
    const ics_case *c = bounds->most;
    if (c->geometry.type != ICS_MAGNET)
        return has_resistance(bounds, &c->sharing);
    for (const ics_geometry *coil = c->geometry.coils; coil < c->geometry.coils + c->geometry.coil_count;
         coil++)
        if (has_resistance(bounds, coil->sharing ? coil->sharing : &c->sharing))
            return true;
    return false;
}
