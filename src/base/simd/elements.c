/* The law of Biot and Savart, for short elements of current in space. */
#include "base/numeric.h"
#include "base/simd/entries.h"

enum { FLOATS = 2 * LANES };
typedef float wide __attribute__((vector_size(4 * FLOATS), aligned(4), may_alias));
typedef int32_t wide_mask __attribute__((vector_size(4 * FLOATS)));

INLINE wide root(wide x)
{
#if LANES == 8
    return _mm512_sqrt_ps(x);
#elif LANES == 4
    return _mm256_sqrt_ps(x);
#else
    return (wide){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
#endif
}

INLINE void sum_at(const ics_element_sum *job, size_t first, bool soften, bool potential, double (*b)[3])
{
    /* A float holds the cube of any distance in a device, but not of zero. */
    const float least = 1e-22F;
    const wide x = *(const wide *)(job->x + first), y = *(const wide *)(job->y + first),
               z = *(const wide *)(job->z + first);
    const wide cores = soften ? *(const wide *)(job->cores + first) : (wide){0};
    wide bx = {0}, by = {0}, bz = {0};
    const wide groups = soften ? *(const wide *)(job->groups + first) : (wide){0};
    for (size_t k = 0; k < job->element_count; k++) {
        const ics_element *e = &job->elements[k];
        const wide dx = x - e->at[0], dy = y - e->at[1], dz = z - e->at[2];
        wide squared = dx * dx + (dy * dy + (dz * dz + least));
        if (soften)
            squared += (wide)((wide_mask)cores & (groups == job->groups[k]));
        if (potential) {
            const wide nearness = 1 / root(squared);
            bx += nearness * e->current[0];
            by += nearness * e->current[1];
            bz += nearness * e->current[2];
            continue;
        }
        const wide weight = 1 / (squared * root(squared));
        bx += weight * (e->current[1] * dz - e->current[2] * dy);
        by += weight * (e->current[2] * dx - e->current[0] * dz);
        bz += weight * (e->current[0] * dy - e->current[1] * dx);
    }
    for (size_t lane = 0; lane < FLOATS && first + lane < job->count; lane++) {
        b[first + lane][0] += ICS_MU0_OVER_2PI / 2 * bx[lane];
        b[first + lane][1] += ICS_MU0_OVER_2PI / 2 * by[lane];
        b[first + lane][2] += ICS_MU0_OVER_2PI / 2 * bz[lane];
    }
}

void KERNEL(element_sum)(const ics_element_sum *job, double (*b)[3])
{
    for (size_t first = 0; first < job->count; first += FLOATS)
        if (job->potential)
            sum_at(job, first, job->cores, true, b);
        else if (job->cores)
            sum_at(job, first, true, false, b);
        else
            sum_at(job, first, false, false, b);
}
