#include "model/geometry/device.h"

#include "base/numeric.h"
#include "model/consistency.h"
#include "model/geometry/outline.h"
#include "model/geometry/overlap.h"
#include "model/geometry/placing.h"
#include "model/material/alike.h"

#include <math.h>

static int find_medium(ics_device *device, const ics_material *material, double temperature)
{
    for (int m = device->medium_count - 1; m >= 0; m--)
        if (ics_same_number(device->media[m].temperature, temperature) &&
            ics_materials_alike(device->media[m].material, material))
            return m;
    device->media[device->medium_count] = (ics_medium){material, temperature};
    return device->medium_count++;
}

/* The strands of the winding's cable that run one way, if there are any. */
static void add_conductor(ics_device *device, const ics_winding *winding, int direction, ics_strand *strands)
{
    const int count = ics_cable_strands(winding->cable), turns = ics_winding_turns(winding);
    const bool parallel = winding->sharing->type == ICS_PARALLEL;
    const double straight_length = isnan(winding->sharing->length) ? 1 : winding->sharing->length;
    ics_conductor added = {direction * winding->direction, parallel, device->circuit_count, 0};
    for (int i = 0; i < count; i++) {
        if (ics_strand_direction(winding->cable, i) != direction)
            continue;
        const ics_material *material = ics_strand_material(winding, i);
        const int circuit = added.first_circuit + added.circuit_count++;
        device->circuits[circuit] =
            (ics_circuit){device->conductor_count, find_medium(device, material, winding->temperature),
                          parallel ? ics_strand_value(&winding->sharing->resistance, i) : 0};
        for (int turn = 0; turn < turns; turn++)
            strands[turn * count + i] = (ics_strand){circuit, device->turns + turn, straight_length,
                                                     ics_strand_value(&material->scale, i)};
    }
    if (!added.circuit_count)
        return;
    device->conductors[device->conductor_count++] = added;
    device->circuit_count += added.circuit_count;
    device->turns += turns;
}

static ics_code add_winding(ics_device *device, int w, ics_error *why)
{
    const ics_winding *winding = &device->windings[w];
    const int first = device->first_strands[w], count = ics_cable_strands(winding->cable);
    add_conductor(device, winding, 1, device->strand + first);
    add_conductor(device, winding, -1, device->strand + first);
    if (!device->tapes)
        return ICS_OK;
    ics_place_tapes(winding, device->tapes + first);
    for (int s = first; s < device->first_strands[w + 1] && device->ring; s++)
        device->strand[s].length = 2 * ICS_PI * device->tapes[s].centre.y;
    if (device->ring && !(ics_tapes_box(device->tapes + first, count).low.y > 0))
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "the innermost turn crosses the axis: raise geometry.inner_radius");
    for (int s = first; s < first + count; s++)
        if (device->tapes[s].thickness > device->tapes[s].width)
            return ics_fail(ICS_BAD_GEOMETRY, why,
                            "strand %d is thicker (%g m) than it is wide (%g m): a bare number is in metres",
                            s, device->tapes[s].thickness, device->tapes[s].width);
    return ICS_OK;
}

static ics_code allocate(const ics_case *c, ics_arena *arena, ics_device *device)
{
    const int windings = ics_winding_count(c);
    *device = (ics_device){.ring = ics_is_wound(c),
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
    if (ics_is_of_tapes(c))
        device->tapes = ICS_NEW(arena, ics_placed_tape, device->strands);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

ics_code ics_device_build(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why)
{
    ICS_TRY(ics_check_consistency(c, why));
    ICS_TRY(allocate(c, arena, device));
    if (ics_needs_fem(c))
        ICS_TRY(ics_check_shapes(c, arena, why));
    for (int w = 0; w < device->winding_count; w++)
        ICS_TRY(add_winding(device, w, why));
    int pair[2];
    if (device->tapes && ics_find_overlap(device->tapes, device->strands, 0, arena, pair))
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "strands %d and %d overlap: move them apart (a pitch is from centre to centre)",
                        pair[0], pair[1]);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}
