#include "field/sheets/panels.h"

#include "base/kernels.h"
#include "base/numeric.h"

static bool link_levels(const ics_panels *coarse, ics_arena *arena, ics_panels *fine)
{
    fine->from_coarse = ics_arena_alloc(arena, fine->nodes, sizeof *fine->from_coarse);
    fine->to_coarse = ics_arena_alloc(arena, fine->nodes, sizeof *fine->to_coarse);
    for (size_t i = 0; i < fine->nodes && !arena->failed; i++) {
        const double *nodes = coarse->position + i / 6 * 3,
                     t = (fine->position[i] - nodes[1]) / (nodes[2] - nodes[1]);
        const double basis[3] = {t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2};
        for (size_t k = 0; k < 3; k++) {
            fine->from_coarse[i][k] = (float)basis[k];
            fine->to_coarse[i][k] = (float)(basis[k] * fine->weight[i] / coarse->weight[i / 6 * 3 + k]);
        }
    }
    return !arena->failed;
}

bool ics_panels_build(int level, const ics_panels *coarse, ics_arena *arena, ics_panels *panels)
{
    const size_t count = ics_panel_count(level);
    *panels = (ics_panels){count,
                           3 * count,
                           ICS_NEW(arena, double, count + 1),
                           ICS_NEW(arena, double, 3 * count),
                           ICS_NEW(arena, double, 3 * count),
                           NULL,
                           NULL};
    if (arena->failed)
        return false;
    for (size_t k = 0; k <= count; k++)
        panels->edges[k] = ics_panel_edge(level, k);
    for (size_t k = 0; k < count; k++) {
        const double half = (panels->edges[k + 1] - panels->edges[k]) / 2,
                     centre = (panels->edges[k + 1] + panels->edges[k]) / 2;
        for (size_t node = 0; node < 3; node++) {
            panels->position[3 * k + node] = centre + half * ICS_PANEL_NODE * ((double)node - 1);
            panels->weight[3 * k + node] = half * (node == 1 ? 8 : 5) / 9;
        }
    }
    return !coarse || link_levels(coarse, arena, panels);
}

void ics_panels_refine(const ics_panels *panels, const double *from, double *to, size_t sheets)
{
    for (size_t sheet = 0; sheet < sheets; sheet++)
        for (size_t first = 0; first < panels->nodes; first += 6, from += 3)
            for (size_t i = first; i < first + 6; i++) {
                const float *basis = panels->from_coarse[i];
                *to++ = ics_max(0, basis[0] * from[0] + basis[1] * from[1] + basis[2] * from[2]);
            }
}

void ics_panels_add_prolonged(const ics_panels *panels, const float *coarse, float *fine)
{
    for (size_t first = 0; first < panels->nodes; first += 6, coarse += 3) {
        const float a = coarse[0], b = coarse[1], c = coarse[2];
        for (size_t i = first; i < first + 6; i++)
            fine[i] +=
                panels->from_coarse[i][0] * a + panels->from_coarse[i][1] * b + panels->from_coarse[i][2] * c;
    }
}

void ics_panels_restrict(const ics_panels *panels, const float *fine, float *coarse)
{
    for (size_t first = 0; first < panels->nodes; first += 6, coarse += 3) {
        float sums[3] = {0};
        for (size_t i = first; i < first + 6; i++)
            for (size_t k = 0; k < 3; k++)
                sums[k] += panels->to_coarse[i][k] * fine[i];
        memcpy(coarse, sums, sizeof sums);
    }
}
