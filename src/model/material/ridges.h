/* The directions of the field in which a law changes quickly, as it does at the ab-plane peak. */
#ifndef ICS_MODEL_MATERIAL_RIDGES_H
#define ICS_MODEL_MATERIAL_RIDGES_H

#include "model/material/law.h"

/* A line through zero in the plane of Bpar and Bperp. */
typedef struct {
    ics_vector normal;
    double width_squared; /* in radians */
} ics_ridge;

enum { ICS_MOST_RIDGES = 4 };

typedef struct {
    ics_ridge ridges[ICS_MOST_RIDGES];
    int count;
    double radial; /* how many times sharper Jc is in |B| than a power of it, squared; at least 1 */
} ics_ridges;

/* Those that show in a field of this size. */
ics_ridges ics_find_ridges(const ics_law *law, double field);

/* A squared size, by which Jc is smooth over any step of the field that is small beside the field itself. */
static inline double ics_ridge_norm(const ics_ridge *ridge, ics_vector b)
{
    const double across = ics_along(ridge->normal, b);
    return across * across + ridge->width_squared * ics_along(b, b);
}

#endif
