#include "model/geometry/device.h"

#include "base/numeric.h"
#include "model/consistency.h"
#include "model/geometry/outline.h"
#include "model/geometry/overlap.h"
#include "model/geometry/placing.h"
#include "model/material/alike.h"
#include "model/space/corc.h"
#include "model/space/paths.h"

#include <math.h>
#include <stdio.h>

ics_place ics_place_of(const ics_device *device, int strand)
{
    int w = 0;
    while (strand >= device->first_strands[w + 1])
        w++;
    const ics_winding *winding = &device->windings[w];
    const int before = (strand - device->first_strands[w]) / ics_cable_strands(winding->cable),
              turns = winding->coil ? winding->coil->turns : 1;
    return (ics_place){w, before / turns, before % turns};
}

bool ics_shares_by_voltage(const ics_device *device)
{
    bool any = false;
    for (int k = 0; k < device->conductor_count; k++)
        any |= device->conductors[k].parallel && device->conductors[k].circuit_count > 1;
    return any;
}

ics_box ics_strands_box(const ics_device *device, int first, int count)
{
    if (device->tapes)
        return ics_tapes_box(device->tapes + first, count);
    ics_box box = ics_shape_box(&device->shapes[first]);
    for (int s = first + 1; s < first + count; s++)
        box = ics_box_union(box, ics_shape_box(&device->shapes[s]));
    return box;
}

static int find_medium(ics_device *device, ics_medium wanted)
{
    for (int m = device->medium_count - 1; m >= 0; m--)
        if (ics_same_number(device->media[m].temperature, wanted.temperature) &&
            device->media[m].follows_case == wanted.follows_case &&
            ics_materials_alike(device->media[m].material, wanted.material))
            return m;
    device->media[device->medium_count] = wanted;
    return device->medium_count++;
}

/* The strands of the winding's cable that run one way, if there are any. */
static void add_conductor(ics_device *device, const ics_winding *winding, int direction, int first,
                          bool follows_case)
{
    const int count = ics_cable_strands(winding->cable), turns = ics_winding_turns(winding);
    const bool parallel = winding->sharing->type == ICS_PARALLEL;
    const double straight_length = isnan(winding->sharing->length) ? 1 : winding->sharing->length;
    const ics_path *path = device->space == ICS_PATHS ? &winding->coil->path : NULL;
    const double share =
        path && path->coils ? fabs(path->coils[(winding - device->windings) % path->coil_count].current) : 1;
    ics_conductor added = {direction * winding->direction, parallel, device->circuit_count, 0, share};
    for (int i = 0; i < count; i++) {
        if (ics_strand_direction(winding->cable, i) != direction)
            continue;
        const ics_material *material = ics_strand_material(winding, i);
        const int circuit = added.first_circuit + added.circuit_count++;
        device->circuits[circuit] =
            (ics_circuit){device->conductor_count,
                          find_medium(device, (ics_medium){material, winding->temperature, follows_case}),
                          parallel ? ics_strand_value(&winding->sharing->resistance, i, first + i) : 0};
        for (int turn = 0; turn < turns; turn++)
            device->strand[first + turn * count + i] =
                (ics_strand){circuit, device->turns + turn, straight_length,
                             ics_strand_value(&material->scale, i, first + turn * count + i)};
    }
    if (!added.circuit_count)
        return;
    device->conductors[device->conductor_count++] = added;
    device->circuit_count += added.circuit_count;
    device->turns += turns;
}

static ics_code add_winding(const ics_case *c, ics_device *device, int w, ics_error *why)
{
    const ics_winding *winding = &device->windings[w];
    const int first = device->first_strands[w], count = ics_cable_strands(winding->cable);
    const bool in_magnet = c->geometry.type == ICS_MAGNET;
    for (int direction = 1; direction >= -1; direction -= 2)
        add_conductor(device, winding, direction, first, !in_magnet || isnan(winding->coil->temperature));
    if (device->tapes)
        ics_place_tapes(winding, device->tapes + first);
    else if (device->shapes)
        ics_place_shapes(winding, device->shapes + first);
    for (int s = first; s < device->first_strands[w + 1] && ics_is_wound(c); s++)
        device->strand[s].length =
            2 * winding->coil->straight +
            2 * ICS_PI * (device->tapes ? device->tapes[s].centre : ics_shape_centroid(&device->shapes[s])).y;
    if (ics_is_wound(c) && !(ics_strands_box(device, first, count).low.y > 0))
        return in_magnet
                   ? ics_fail(ICS_BAD_GEOMETRY, why,
                              "the innermost turn crosses the axis: raise geometry.coils.%d.inner_radius",
                              (int)(winding->coil - c->geometry.coils))
                   : ics_fail(ICS_BAD_GEOMETRY, why,
                              "the innermost turn crosses the axis: raise geometry.inner_radius");
    for (int s = first; s < first + count && device->tapes; s++)
        if (device->tapes[s].thickness > device->tapes[s].width)
            return ics_fail(ICS_BAD_GEOMETRY, why,
                            "strand %d is thicker (%g m) than it is wide (%g m): a bare number is in metres",
                            s, device->tapes[s].thickness, device->tapes[s].width);
    return ICS_OK;
}

static ics_code allocate(const ics_case *c, ics_arena *arena, ics_device *device)
{
    const int windings = ics_winding_count(c);
    *device = (ics_device){.ring = ics_is_wound(c) && ics_case_space(c) == ICS_PLANE,
                           .space = ics_case_space(c),
                           .winding_count = windings,
                           .windings = ICS_NEW(arena, ics_winding, windings),
                           .first_strands = ICS_NEW(arena, int, windings + 1),
                           .conductors = ICS_NEW(arena, ics_conductor, 2 * windings)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    int circuits = 0;
    for (int w = 0; w < windings; w++) {
        device->windings[w] = ics_winding_at(c, w);
        device->first_strands[w] = device->strands;
        device->strands += (int)ics_winding_strands(&device->windings[w]);
        circuits += ics_cable_strands(device->windings[w].cable);
    }
    device->first_strands[windings] = device->strands;
    device->strand = ICS_NEW(arena, ics_strand, device->strands);
    device->circuits = ICS_NEW(arena, ics_circuit, circuits);
    device->media = ICS_NEW(arena, ics_medium, circuits);
    if (device->space == ICS_RACETRACKS || device->space == ICS_PATHS)
        device->packs = ICS_NEW(arena, ics_pack, windings);
    if (device->space == ICS_HELICES)
        device->helices = ICS_NEW(arena, ics_helix, device->helix_count = ics_corc_layers(&c->geometry));
    if (ics_is_of_tapes(c))
        device->tapes = ICS_NEW(arena, ics_placed_tape, device->strands);
    else if (c->geometry.type != ICS_MESH)
        device->shapes = ICS_NEW(arena, ics_shape, device->strands);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

typedef struct {
    char text[128];
} coil_name;

/* As the case lists it, where an entry with `repeat` is several windings. */
static coil_name name_coil(const ics_case *c, const ics_device *device, int w)
{
    const ics_geometry *coil = device->windings[w].coil;
    int copy = 0;
    while (copy < w && device->windings[w - copy - 1].coil == coil)
        copy++;
    char label[72] = "", which[24] = "";
    if (coil->label)
        snprintf(label, sizeof label, " `%.60s`", coil->label);
    if (coil->repeat > 1)
        snprintf(which, sizeof which, " copy %d", copy);
    coil_name name;
    snprintf(name.text, sizeof name.text, "geometry.coils.%d%s%s", (int)(coil - c->geometry.coils), label,
             which);
    return name;
}

static ics_code refuse_overlap(const ics_case *c, const ics_device *device, const int pair[2], ics_error *why)
{
    const ics_place a = ics_place_of(device, pair[0]), b = ics_place_of(device, pair[1]);
    if (device->winding_count == 1 || device->space == ICS_PATHS)
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "strands %d and %d overlap: move them apart (a pitch is from centre to centre)",
                        pair[0], pair[1]);
    return ics_fail(ICS_BAD_GEOMETRY, why,
                    "%s (pancake %d, turn %d) and %s (pancake %d, turn %d) overlap: move them apart",
                    name_coil(c, device, a.winding).text, a.pancake, a.turn,
                    name_coil(c, device, b.winding).text, b.pancake, b.turn);
}

static ics_box pancake_box(const ics_device *device, int w, int pancake)
{
    const ics_geometry *coil = device->windings[w].coil;
    const int count = ics_cable_strands(coil->cable),
              first = device->first_strands[w] + pancake * coil->turns * count;
    return ics_box_union(ics_strands_box(device, first, count),
                         ics_strands_box(device, first + (coil->turns - 1) * count, count));
}

/* The ends of a racetrack whose straights are `longer` reach further out by half of that. */
static bool interpenetrate(ics_box a, ics_box b, double longer)
{
    a.high.y += ics_max(longer, 0) / 2;
    b.high.y += ics_max(-longer, 0) / 2;
    const double slack = 1e-9 * (a.high.x - a.low.x);
    return a.low.x < b.high.x - slack && b.low.x < a.high.x - slack && a.low.y < b.high.y - slack &&
           b.low.y < a.high.y - slack;
}

/* Only the thin superconductor is modelled, so two coils in one place need not touch. */
static ics_code check_coils_apart(const ics_case *c, const ics_device *device, ics_arena *arena,
                                  ics_error *why)
{
    ics_box *boxes = ICS_NEW(arena, ics_box, device->winding_count);
    for (int w = 0; boxes && w < device->winding_count; w++) {
        const int pancakes = device->windings[w].coil->pancakes;
        boxes[w] = ics_box_union(pancake_box(device, w, 0), pancake_box(device, w, pancakes - 1));
        for (int other = 0; other < w; other++) {
            const double longer = device->windings[w].coil->straight - device->windings[other].coil->straight;
            for (int p = 0; p < pancakes && interpenetrate(boxes[w], boxes[other], longer); p++)
                for (int q = 0; q < device->windings[other].coil->pancakes &&
                                interpenetrate(pancake_box(device, w, p), boxes[other], longer);
                     q++)
                    if (interpenetrate(pancake_box(device, w, p), pancake_box(device, other, q), longer))
                        return ics_fail(
                            ICS_BAD_GEOMETRY, why, "%s and %s are wound through each other%s",
                            name_coil(c, device, other).text, name_coil(c, device, w).text,
                            longer != 0 ? ", since one's `straight` is longer: move them apart"
                                        : ": move them apart, or write co-wound tapes as one coil's `cable`");
        }
    }
    return boxes ? ICS_OK : ICS_OUT_OF_MEMORY;
}

static void lay_racetracks(ics_device *device)
{
    for (int w = 0; w < device->winding_count; w++) {
        const double straight = device->windings[w].coil->straight;
        int section = 0;
        while (section < w && device->packs[section].straight != straight)
            section++;
        device->packs[w] = (ics_pack){.straight = straight, .section = section, .original = w, .cosine = 1};
    }
}

static ics_code lay_helices(const ics_case *c, ics_device *device, ics_error *why)
{
    ICS_TRY(ics_lay_helices(&c->geometry, device->helices, why));
    for (const ics_helix *layer = device->helices; layer < device->helices + device->helix_count; layer++)
        for (int i = 0; i < layer->tapes; i++)
            device->strand[layer->first_strand + i].length /= ics_lay(layer).y;
    return ICS_OK;
}

static ics_code lay_paths(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why)
{
    const int count = device->first_strands[1], originals = ics_path_coils(&c->geometry);
    int pair[2];
    if (ics_find_overlap(device->tapes, count, 0, arena, pair))
        return refuse_overlap(c, device, pair, why);
    double *lengths = ICS_NEW(arena, double, originals *count);
    if (!lengths)
        return ICS_OUT_OF_MEMORY;
    ICS_TRY(ics_lay_paths(c, ics_strands_box(device, 0, count), arena, device->packs, why));
    for (int w = 0; w < originals; w++)
        ics_measure_tapes(&device->packs[w], device->tapes, count, lengths + (size_t)w * (size_t)count);
    for (int s = 0; s < device->strands; s++) {
        const ics_pack *pack = &device->packs[s / count];
        device->strand[s].length = lengths[pack->original * count + s % count];
        if (pack->mirrored) {
            device->tapes[s].centre.x = 0 - device->tapes[s].centre.x;
            device->tapes[s].along.y = 0 - device->tapes[s].along.y;
        }
    }
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

ics_code ics_device_build(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why)
{
    ICS_TRY(ics_check_consistency(c, why));
    ICS_TRY(allocate(c, arena, device));
    for (int w = 0; w < device->winding_count; w++)
        ICS_TRY(add_winding(c, device, w, why));
    if (device->space == ICS_HELICES)
        return lay_helices(c, device, why);
    if (device->space == ICS_PATHS)
        return lay_paths(c, arena, device, why);
    /* Racetracks of any length share the section at z = 0, so the tests of the plane hold for them. */
    if (device->space == ICS_RACETRACKS)
        lay_racetracks(device);
    if (ics_needs_fem(c))
        ICS_TRY(ics_check_shapes(c, device->shapes, device->shapes ? device->strands : 0, arena, why));
    int pair[2];
    if (device->tapes && ics_find_overlap(device->tapes, device->strands, 0, arena, pair))
        return refuse_overlap(c, device, pair, why);
    if (device->winding_count > 1)
        ICS_TRY(check_coils_apart(c, device, arena, why));
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
