/* Critical current laws. */
#include "base/simd/entries.h"
#include "base/simd/functions.h"

void KERNEL(elliptic)(size_t n, const double *bpar, const double *bperp, double k, double bc, double b,
                      double *jc)
{
    /* Three short loops overlap better in the pipeline than one long one. */
    const double per_bc = 1 / bc;
    for (size_t i = 0; i < n; i += LANES) {
        const vec along = k * load(bpar + i, n - i), across = load(bperp + i, n - i);
        store(jc + i, n - i, 1 + vsqrt(along * along + across * across) * per_bc);
    }
    for (size_t i = 0; i < n; i += LANES)
        store(jc + i, n - i, -b * vlog(load(jc + i, n - i)));
    KERNEL(exp)(n, jc, jc);
}

INLINE size_t find_cell(const ics_cell_axis *axis, double at, double bucket)
{
    size_t cell = axis->buckets[(int)bucket];
    while (at >= axis->edges[cell + 1])
        cell++;
    return cell;
}

INLINE void place_on(const ics_cell_axis *axis, vec x, double *at, double *bucket)
{
    x = vmin(vmax(x, splat(axis->edges[0])), splat(axis->last));
    store(at, LANES, x);
    store(bucket, LANES, (x - axis->edges[0]) * axis->per_bucket);
}

void KERNEL(surface)(const ics_surface *surface, size_t n, const double *bpar, const double *bperp,
                     double *value)
{
    enum { BATCH = 64 };
    typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));
    const ics_surface s = *surface;
    for (size_t first = 0; first < n; first += BATCH) {
        const size_t count = n - first < BATCH ? n - first : BATCH;
        double u[BATCH], u_bucket[BATCH], angle[BATCH], angle_bucket[BATCH];
        for (size_t i = 0; i < count; i += LANES) {
            const vec along = load(bpar + first + i, count - i), across = load(bperp + first + i, count - i);
            place_on(&s.field, vlog(vsqrt(along * along + across * across) + s.knee), u + i, u_bucket + i);
            vec turned = s.angle.cells > 1 ? vatan2(along, across) : splat(0);
            turned += choose(turned < s.angle.edges[0], splat(s.period), splat(0));
            turned += choose(turned < s.angle.edges[0], splat(s.period), splat(0));
            place_on(&s.angle, turned, angle + i, angle_bucket + i);
        }
        for (size_t i = 0; i < count; i++) {
            const size_t row = find_cell(&s.field, u[i], u_bucket[i]),
                         column = find_cell(&s.angle, angle[i], angle_bucket[i]);
            const double du = u[i] - s.field.edges[row], da = angle[i] - s.angle.edges[column];
            const quad *patch = (const quad *)(s.patches + 16 * (row * s.angle.cells + column));
            const quad cubic = patch[0] + du * (patch[1] + du * (patch[2] + du * patch[3]));
            value[first + i] = cubic[0] + da * (cubic[1] + da * (cubic[2] + da * cubic[3]));
        }
    }
    KERNEL(exp)(n, value, value);
}
