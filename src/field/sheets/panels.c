#include "field/sheets/panels.h"

#include "base/kernels.h"
#include "base/numeric.h"

/* The current has a logarithmic cusp at an edge, and a kink inside where the field changes sign. */
static double graded(double t)
{
    return t * (15 - 10 * t * t + 3 * t * t * t * t) / 8;
}

bool ics_panels_build(int level, ics_arena *arena, ics_panels *panels)
{
    const size_t count = (size_t)2 << level;
    *panels = (ics_panels){count, 3 * count, ICS_NEW(arena, double, count + 1),
                           ICS_NEW(arena, double, 3 * count), ICS_NEW(arena, double, 3 * count)};
    if (arena->failed)
        return false;
    for (size_t k = 0; k <= count; k++)
        panels->edges[k] = graded(2 * (double)k / (double)count - 1);
    for (size_t k = 0; k < count; k++) {
        const double half = (panels->edges[k + 1] - panels->edges[k]) / 2,
                     centre = (panels->edges[k + 1] + panels->edges[k]) / 2;
        for (size_t node = 0; node < 3; node++) {
            panels->position[3 * k + node] = centre + half * ICS_PANEL_NODE * ((double)node - 1);
            panels->weight[3 * k + node] = half * (node == 1 ? 8 : 5) / 9;
        }
    }
    return true;
}

void ics_panels_refine(const ics_panels *coarse, const double *from, const ics_panels *fine, double *to,
                       size_t sheets)
{
    for (size_t i = 0; i < fine->nodes; i++) {
        const size_t first = i / 6 * 3;
        double basis[3];
        ics_lagrange(3, coarse->position + first, fine->position[i], basis);
        for (size_t sheet = 0; sheet < sheets; sheet++) {
            const double *values = from + sheet * coarse->nodes + first;
            to[sheet * fine->nodes + i] =
                ics_max(0, basis[0] * values[0] + basis[1] * values[1] + basis[2] * values[2]);
        }
    }
}
