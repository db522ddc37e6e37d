#include "model/case.h"

#include <math.h>

bool ics_is_wound(const ics_case *c)
{
    return c->geometry.type == ICS_COIL || c->geometry.type == ICS_MAGNET;
}

int ics_winding_count(const ics_case *c)
{
    return c->geometry.type == ICS_MAGNET ? c->geometry.coil_count : 1;
}

ics_winding ics_winding_at(const ics_case *c, int index)
{
    ics_winding found = {&c->geometry, NULL, &c->material, &c->sharing, c->temperature, 1};
    if (!ics_is_wound(c))
        return found;
    const ics_geometry *coil = c->geometry.type == ICS_MAGNET ? &c->geometry.coils[index] : &c->geometry;
    found.coil = coil;
    found.cable = coil->cable;
    if (c->geometry.type == ICS_MAGNET) {
        found.material = coil->material ? coil->material : found.material;
        found.sharing = coil->sharing ? coil->sharing : found.sharing;
        found.temperature = isnan(coil->temperature) ? found.temperature : coil->temperature;
        found.direction = coil->direction < 0 ? -1 : 1;
    }
    return found;
}

int ics_cable_strands(const ics_geometry *cable)
{
    return cable->type == ICS_TAPES    ? cable->tape_count
           : cable->type == ICS_SHAPES ? cable->conductor_count
                                       : cable->strands;
}

int ics_strand_direction(const ics_geometry *cable, int strand)
{
    return cable->type == ICS_TAPES && cable->tapes[strand].direction < 0 ? -1 : 1;
}

const ics_material *ics_strand_material(const ics_winding *winding, int strand)
{
    const ics_geometry *cable = winding->cable;
    return cable->type == ICS_TAPES && cable->tapes[strand].material ? cable->tapes[strand].material
                                                                     : winding->material;
}

int ics_winding_turns(const ics_winding *winding)
{
    return winding->coil ? winding->coil->turns * winding->coil->pancakes : 1;
}

double ics_winding_strands(const ics_winding *winding)
{
    return (winding->coil ? (double)winding->coil->turns * winding->coil->pancakes : 1) *
           ics_cable_strands(winding->cable);
}

double ics_total_strands(const ics_case *c)
{
    double strands = 0;
    for (int w = 0; w < ics_winding_count(c); w++) {
        const ics_winding winding = ics_winding_at(c, w);
        strands += ics_winding_strands(&winding);
    }
    return strands;
}

bool ics_any_material(const ics_case *c, bool (*test)(const ics_material *material))
{
    for (int w = 0; w < ics_winding_count(c); w++) {
        const ics_winding winding = ics_winding_at(c, w);
        for (int s = 0; s < (winding.cable->type == ICS_TAPES ? winding.cable->tape_count : 1); s++)
            if (test(ics_strand_material(&winding, s)))
                return true;
    }
    return false;
}

bool ics_is_of_tapes(const ics_case *c)
{
    return c->geometry.type != ICS_SHAPES && c->geometry.type != ICS_MESH;
}

bool ics_needs_fem(const ics_case *c)
{
    return !ics_is_of_tapes(c) || c->magnetic_count;
}

ics_method ics_case_method(const ics_case *c)
{
    return c->solver.method != ICS_DEFAULT_METHOD ? c->solver.method : ics_needs_fem(c) ? ICS_FEM : ICS_STRIP;
}
