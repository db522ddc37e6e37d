#include "model/case.h"

const ics_geometry *ics_cable(const ics_case *c)
{
    return c->geometry.type == ICS_COIL ? c->geometry.cable : &c->geometry;
}

int ics_cable_strands(const ics_case *c)
{
    const ics_geometry *cable = ics_cable(c);
    return cable->type == ICS_TAPES    ? cable->tape_count
           : cable->type == ICS_SHAPES ? cable->conductor_count
                                       : cable->strands;
}

double ics_total_strands(const ics_case *c)
{
    const double turns = c->geometry.type == ICS_COIL ? (double)c->geometry.turns * c->geometry.pancakes : 1;
    return turns * ics_cable_strands(c);
}

bool ics_needs_fem(const ics_case *c)
{
    return c->geometry.type == ICS_SHAPES || c->geometry.type == ICS_MESH || c->magnetic_count;
}

ics_method ics_case_method(const ics_case *c)
{
    return c->solver.method != ICS_DEFAULT_METHOD ? c->solver.method : ics_needs_fem(c) ? ICS_FEM : ICS_STRIP;
}
