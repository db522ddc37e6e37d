#include "model/consistency.h"

#include "base/limits.h"
#include "model/material/alike.h"
#include "model/material/table.h"

#include <math.h>

#define REFUSE_IF(condition, code, ...)      \
    do {                                     \
        if (condition) {                     \
            ics_error_set(why, __VA_ARGS__); \
            return code;                     \
        }                                    \
    } while (0)

static ics_code check_size(const ics_case *c, ics_error *why)
{
    const double strands = ics_total_strands(c);
    REFUSE_IF(ics_winding_count(c) > ICS_MAX_COILS, ICS_TOO_LARGE, "%d coils is past the limit of %d",
              ics_winding_count(c), ICS_MAX_COILS);
    REFUSE_IF(strands > ICS_MAX_STRANDS, ICS_TOO_LARGE, "%.0f strands is past the limit of %d", strands,
              ICS_MAX_STRANDS);
    REFUSE_IF(ics_case_method(c) == ICS_FILAMENT && strands * c->solver.elements > ICS_MAX_FILAMENTS,
              ICS_TOO_LARGE, "%.0f line currents (strands times solver.elements) is past the limit of %d",
              strands * c->solver.elements, ICS_MAX_FILAMENTS);
    return ICS_OK;
}

static ics_code check_cable(const ics_geometry *cable, ics_error *why)
{
    const int stacked = cable->type == ICS_ROEBEL ? (cable->strands + 1) / 2 : cable->strands;
    REFUSE_IF((cable->type == ICS_ROEBEL || cable->type == ICS_STACK) && stacked > 1 && isnan(cable->pitch),
              ICS_BAD_PARAMETER, "a stack of %d strands needs a `pitch`", stacked);
    for (int i = 0; cable->type == ICS_TAPES && i < cable->tape_count; i++) {
        REFUSE_IF(isnan(cable->width) && isnan(cable->tapes[i].width), ICS_BAD_PARAMETER,
                  "tape %d has no `width`: give it one, or give the geometry one", i);
        REFUSE_IF(isnan(cable->thickness) && isnan(cable->tapes[i].thickness), ICS_BAD_PARAMETER,
                  "tape %d has no `thickness`: give it one, or give the geometry one", i);
    }
    for (int i = 0; cable->type == ICS_RING && i < cable->layer_count; i++)
        REFUSE_IF(cable->layers[i].stack > 1 && isnan(cable->layers[i].pitch), ICS_BAD_PARAMETER,
                  "layer %d has a stack of %d tapes, and needs a `pitch`", i, cable->layers[i].stack);
    return ICS_OK;
}

static ics_code check_applied_field(const ics_case *c, ics_error *why)
{
    REFUSE_IF(ics_case_space(c) == ICS_PLANE && !ics_is_wound(c) && c->field.axial != 0, ICS_BAD_PARAMETER,
              "field.axial is for coils: give a cable field.magnitude and field.angle");
    REFUSE_IF(ics_is_wound(c) && (c->field.magnitude != 0 || c->field.angle != 0), ICS_BAD_PARAMETER,
              "a coil takes field.axial, not field.magnitude or field.angle");
    REFUSE_IF(!ics_is_wound(c) && c->field.coil_count, ICS_BAD_PARAMETER,
              "field.coils is for coils and magnets%s",
              ics_case_space(c) == ICS_PLANE ? "" : ", not `corc` or `path`");
    REFUSE_IF(!ics_is_wound(c) && c->geometry.type != ICS_PATH && c->dsv > 0, ICS_BAD_PARAMETER,
              "`dsv` is for coils and magnets");
    for (int i = 0; i < c->field.coil_count; i++) {
        const ics_solenoid *each = &c->field.coils[i];
        REFUSE_IF(isnan(each->ampere_turns) == isnan(each->current_density), ICS_BAD_PARAMETER,
                  "field.coils.%d takes either `ampere_turns` or `current_density`", i);
        REFUSE_IF(each->outer_radius < each->inner_radius ||
                      (each->outer_radius == each->inner_radius && isnan(each->ampere_turns)),
                  ICS_BAD_GEOMETRY, "field.coils.%d: `outer_radius` must be more than `inner_radius`", i);
    }
    return ICS_OK;
}

static ics_code check_coil(const ics_winding *winding, ics_error *why)
{
    const ics_geometry *coil = winding->coil;
    REFUSE_IF(coil->turns > 1 && isnan(coil->turn_pitch), ICS_BAD_PARAMETER, "%d turns need a `turn_pitch`",
              coil->turns);
    REFUSE_IF(coil->pancakes > 1 && isnan(coil->pancake_pitch), ICS_BAD_PARAMETER,
              "%d pancakes need a `pancake_pitch`", coil->pancakes);
    REFUSE_IF(coil->repeat > 1 && isnan(coil->repeat_pitch), ICS_BAD_PARAMETER,
              "a coil that is repeated needs a `repeat_pitch`");
    REFUSE_IF(coil->cable->twisted, ICS_BAD_PARAMETER,
              "a coil cannot be wound from a twisted stack or cable: its field would not be axisymmetric");
    REFUSE_IF(!isnan(winding->sharing->length), ICS_BAD_PARAMETER,
              "a coil takes its lengths from its turns: remove sharing.length");
    return ICS_OK;
}

static ics_code check_per_strand(const char *path, const ics_per_strand *values, int strands, ics_error *why)
{
    REFUSE_IF(values->count && !values->everywhere && values->count != strands, ICS_BAD_PARAMETER,
              "%s has %d values but the cable has %d strands: give one for each, or a single number", path,
              values->count, strands);
    return ICS_OK;
}

static ics_code check_sharing(const ics_winding *winding, ics_error *why)
{
    const ics_sharing *sharing = winding->sharing;
    if (sharing->type != ICS_PARALLEL)
        return ICS_OK;
    const int strands = ics_cable_strands(winding->cable);
    ICS_TRY(check_per_strand("sharing.resistance", &sharing->resistance, strands, why));
    for (int s = 0; s < strands && !winding->coil; s++)
        REFUSE_IF(ics_strand_value(&sharing->resistance, s, s) > 0 && isnan(sharing->length),
                  ICS_BAD_PARAMETER,
                  "sharing.resistance needs sharing.length, the cable's length between its terminations");
    return ICS_OK;
}

static ics_code check_magnetic(const ics_shape *region, int i, bool meshed, ics_error *why)
{
    REFUSE_IF(region->shape == ICS_GROUP && !meshed, ICS_BAD_PARAMETER,
              "magnetic.%d needs a `shape`: only a mesh has groups", i);
    REFUSE_IF(isnan(region->mu_r) == !region->bh_count || (region->bh_count && !isnan(region->saturation)),
              ICS_BAD_PARAMETER, "magnetic.%d takes `mu_r`, or `mu_r` and `saturation`, or `bh`", i);
    REFUSE_IF(region->mu_r < 1 && !isnan(region->saturation), ICS_BAD_PARAMETER,
              "magnetic.%d saturates, so its mu_r must be at least 1", i);
    ics_bh_point last = {0, 0};
    for (int k = 0; k < region->bh_count; last = region->bh[k++])
        REFUSE_IF((k || region->bh->b > 0 || region->bh->h > 0) &&
                      (region->bh[k].b <= last.b || region->bh[k].h <= last.h),
                  ICS_BAD_PARAMETER,
                  "magnetic.%d.bh.%d: B and H must both rise from point to point, starting from zero", i, k);
    return ICS_OK;
}

static ics_code check_finite_elements(const ics_case *c, ics_error *why)
{
    REFUSE_IF(ics_needs_fem(c) && ics_case_method(c) != ICS_FEM, ICS_BAD_PARAMETER,
              "shapes, meshes and magnetic regions need solver.method `fem`");
    REFUSE_IF(ics_case_method(c) == ICS_FEM && ics_total_strands(c) > ICS_MAX_SHAPES, ICS_TOO_LARGE,
              "%.0f strands is past the limit of %d for `fem`", ics_total_strands(c), ICS_MAX_SHAPES);
    REFUSE_IF(c->geometry.twisted && c->magnetic_count, ICS_BAD_PARAMETER,
              "a twisted stack cannot have magnetic regions");
    for (int i = 0; i < c->magnetic_count; i++)
        ICS_TRY(check_magnetic(&c->magnetic[i], i, c->geometry.type == ICS_MESH, why));
    return ICS_OK;
}

static ics_code check_corc(const ics_geometry *cable, ics_error *why)
{
    const int needed = !isnan(cable->core_radius) + !isnan(cable->spacing) + (cable->even_layers > 0) +
                       (cable->strands > 0),
              lays = !isnan(cable->lay_angle) + !isnan(cable->gap);
    REFUSE_IF(cable->layer_count ? needed || lays || cable->hands : needed < 4 || lays != 1,
              ICS_BAD_PARAMETER,
              "`corc` takes either `layers`, or `core_radius`, `layer_count`, `tapes`, `spacing` and one of "
              "`lay_angle` and `gap`");
    REFUSE_IF(fabs(cable->lay_angle) < 1e-6, ICS_BAD_PARAMETER,
              "a `lay_angle` of 0 is straight tapes: use the geometry `ring`");
    for (int i = 0; i < cable->layer_count; i++)
        REFUSE_IF(cable->layers[i].pitch == 0, ICS_BAD_PARAMETER,
                  "geometry.layers.%d.pitch is the advance in a turn, and cannot be 0", i);
    return ICS_OK;
}

static ics_code check_path(const ics_geometry *coil, ics_error *why)
{
    const ics_path *path = &coil->path;
    const ics_fourier *series = path->curve.fourier;
    REFUSE_IF(path->shape == ICS_GIVEN_CURVE && !!series + !!path->curve.point_count + !!path->coils != 1,
              ICS_BAD_PARAMETER, "geometry.path takes one of `fourier`, `points`, `file` and a `shape`");
    REFUSE_IF(coil->rotation.count > ICS_MAX_TERMS ||
                  (series && (series->x.count > ICS_MAX_TERMS || series->y.count > ICS_MAX_TERMS ||
                              series->z.count > ICS_MAX_TERMS)),
              ICS_TOO_LARGE, "a Fourier series is past the limit of %d terms", ICS_MAX_TERMS);
    REFUSE_IF(path->shape == ICS_PRINCETON_D && !(path->outer_radius > path->inner_radius), ICS_BAD_GEOMETRY,
              "geometry.path: `outer_radius` must be more than `inner_radius`");
    if (path->shape != ICS_ROUNDED_POLYGON)
        return ICS_OK;
    const int sizes = !isnan(path->width) + !isnan(path->height);
    REFUSE_IF(isnan(path->radius) ? sizes < 2 || path->sides != 4 : sizes > 0, ICS_BAD_PARAMETER,
              "a rounded polygon takes a `radius`, or with four sides a `width` and a `height`");
    const double room = sizes ? fmin(path->width, path->height) / 2 : path->radius;
    REFUSE_IF(path->corner_radius > room, ICS_BAD_GEOMETRY,
              "geometry.path.corner_radius is too large: the polygon has room for %g m", room);
    return ICS_OK;
}

static ics_code check_space(const ics_case *c, ics_error *why)
{
    const ics_space space = ics_case_space(c);
    if (space == ICS_PLANE)
        return ICS_OK;
    const char *name = space == ICS_RACETRACKS ? "a racetrack" : space == ICS_HELICES ? "`corc`" : "`path`";
    REFUSE_IF(c->magnetic_count, ICS_BAD_PARAMETER,
              "%s is solved in three dimensions, where there are no `magnetic` regions", name);
    REFUSE_IF(!ics_is_of_tapes(c), ICS_BAD_PARAMETER,
              "%s is solved in three dimensions, where a cable is of tapes and not of `shapes`", name);
    REFUSE_IF(ics_case_method(c) != ICS_STRIP, ICS_BAD_PARAMETER,
              "%s is solved in three dimensions, which solver.method `%s` cannot do: use `strip`", name,
              ics_case_method(c) == ICS_FEM ? "fem" : "filament");
    for (int w = 0; space != ICS_HELICES && w < ics_winding_count(c); w++)
        REFUSE_IF(ics_winding_at(c, w).cable->twisted, ICS_BAD_PARAMETER,
                  "%s cannot be wound from a `twisted` cable", name);
    return space == ICS_HELICES ? check_corc(&c->geometry, why)
           : space == ICS_PATHS ? check_path(&c->geometry, why)
                                : ICS_OK;
}

static ics_code check_temperature(const ics_material *material, double temperature, ics_error *why)
{
    if (!isnan(temperature))
        return ICS_OK;
    REFUSE_IF(material->model == ICS_EXPRESSION && ics_depends_on_temperature(material), ICS_BAD_PARAMETER,
              "the material's formula uses T: give the case a `temperature`");
    const ics_table *tables[] = {material->table, isnan(material->n) ? material->n_table : NULL};
    for (int i = 0; i < 2; i++)
        REFUSE_IF(tables[i] && tables[i]->temperatures > 1, ICS_BAD_PARAMETER,
                  "the material's data runs from %g K to %g K: give the case a `temperature`",
                  tables[i]->temperature[0], tables[i]->temperature[tables[i]->temperatures - 1]);
    return ICS_OK;
}

static ics_code check_material(const ics_case *c, const ics_winding *winding, const ics_material *material,
                               ics_error *why)
{
    ICS_TRY(check_temperature(material, winding->temperature, why));
    REFUSE_IF(!ics_is_of_tapes(c) && material->table && material->table->per_width &&
                  isnan(material->sample_thickness),
              ICS_BAD_PARAMETER,
              "the material's data is Ic, and a shape needs Jc: give material.sample_thickness");
    return check_per_strand("material.scale", &material->scale, ics_cable_strands(winding->cable), why);
}

static ics_code check_winding(const ics_case *c, const ics_winding *winding, ics_error *why)
{
    REFUSE_IF((winding->cable->type == ICS_SHAPES || winding->cable->type == ICS_MESH) == ics_is_of_tapes(c),
              ICS_BAD_PARAMETER,
              "a magnet's coils are all of tapes or all of shapes: write a tape as a rectangle, or the other "
              "coil as one of field.coils");
    ICS_TRY(check_cable(winding->cable, why));
    if (winding->coil)
        ICS_TRY(check_coil(winding, why));
    const ics_material *checked = NULL;
    for (int s = 0; s < ics_cable_strands(winding->cable); s++)
        if (ics_strand_material(winding, s) != checked)
            ICS_TRY(check_material(c, winding, checked = ics_strand_material(winding, s), why));
    return check_sharing(winding, why);
}

static ics_code check_history(const ics_drive *drive, ics_error *why)
{
    REFUSE_IF(drive->times.count < 2, ICS_BAD_PARAMETER, "drive.times is a list of two instants or more");
    for (int i = 1; i < drive->times.count; i++)
        REFUSE_IF(drive->times.each[i] <= drive->times.each[i - 1], ICS_BAD_PARAMETER,
                  "drive.times.%d: each time must be later than the one before", i);
    REFUSE_IF(!isnan(drive->load) || drive->phase != 0 || drive->cycles != 1, ICS_BAD_PARAMETER,
              "drive.load, phase and cycles are for a `frequency`, not for `times`");
    for (int i = 0; i < 2; i++) {
        const ics_series *values = i ? &drive->field : &drive->current;
        const char *name = i ? "field" : "current";
        REFUSE_IF((values->count || values->all != 0) && values->count != drive->times.count,
                  ICS_BAD_PARAMETER, "drive.%s needs a list of %d values, one for each of drive.times", name,
                  drive->times.count);
        REFUSE_IF(values->count && *values->each != 0, ICS_BAD_PARAMETER,
                  "drive.%s must start from 0: add a ramp to its first value%s", name,
                  i ? ", or give that as the case's steady `field`" : "");
    }
    return ICS_OK;
}

static ics_code check_drive(const ics_case *c, ics_error *why)
{
    const ics_drive *drive = c->drive;
    REFUSE_IF(ics_case_space(c) != ICS_PLANE, ICS_BAD_PARAMETER,
              "a `drive` is not solved in three dimensions: not for `straight`, `corc` or `path`");
    REFUSE_IF(c->geometry.twisted, ICS_BAD_PARAMETER, "a `drive` is not solved for a `twisted` cable");
    REFUSE_IF(c->magnetic_count, ICS_BAD_PARAMETER,
              "a `drive` is not solved with iron or other `magnetic` regions");
    REFUSE_IF(!ics_is_of_tapes(c), ICS_BAD_PARAMETER,
              "a `drive` is for thin tapes, not for `shapes` or a `mesh`");
    REFUSE_IF(ics_is_wound(c) && drive->angle != 0, ICS_BAD_PARAMETER,
              "a coil's driven field is axial: remove drive.angle");
    const bool has_times = drive->times.count || !isnan(drive->times.all);
    REFUSE_IF(has_times == !isnan(drive->frequency), ICS_BAD_PARAMETER,
              "a `drive` takes either `frequency` or `times`");
    if (has_times)
        return check_history(drive, why);
    REFUSE_IF(
        drive->current.count || drive->field.count, ICS_BAD_PARAMETER,
        "with a `frequency`, drive.current and drive.field are peaks, not lists: to try several, sweep them");
    REFUSE_IF(!isnan(drive->load) && drive->current.all != 0, ICS_BAD_PARAMETER,
              "a `drive` takes either `current` or `load`");
    return ICS_OK;
}

ics_code ics_check_consistency(const ics_case *c, ics_error *why)
{
    ICS_TRY(check_size(c, why));
    ICS_TRY(check_space(c, why));
    ICS_TRY(check_applied_field(c, why));
    if (c->drive)
        ICS_TRY(check_drive(c, why));
    for (int w = 0; w < ics_winding_count(c); w++) {
        const ics_winding winding = ics_winding_at(c, w);
        const ics_code code = check_winding(c, &winding, why);
        if (code && c->geometry.type == ICS_MAGNET)
            ics_error_prefix(why, "geometry.coils.%d: ", (int)(winding.coil - c->geometry.coils));
        ICS_TRY(code);
    }
    return check_finite_elements(c, why);
}
