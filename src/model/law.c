#include "model/law.h"

static void evaluate_elliptic(const ics_law *law, size_t n, const double *bpar, const double *bperp,
                              double *jc)
{
    law->kernels->elliptic(n, bpar, bperp, law->material->k, law->material->bc, law->material->b, jc);
}

ics_status ics_law_prepare(const ics_case *c, ics_work *work, ics_law *law)
{
    *law = (ics_law){.material = &c->material,
                     .kernels = work->kernels,
                     .amplitude = c->material.jc0,
                     .even = true,
                     .evaluate = evaluate_elliptic};
    return ICS_PENDING;
}
