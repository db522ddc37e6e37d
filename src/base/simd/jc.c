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
