/* A case's geometry, laid out strand by strand. */
#ifndef ICS_MODEL_GEOMETRY_DEVICE_H
#define ICS_MODEL_GEOMETRY_DEVICE_H

#include "base/arena.h"
#include "base/error.h"
#include "model/geometry/plane.h"

/* Strand s is in turn s / circuits, and in series with every strand of the same s % circuits. */
typedef struct {
    int strands, circuits;
    int turns, pancakes;    /* a straight cable is one turn of one pancake */
    bool ring;              /* x is axial and y is the radius */
    ics_placed_tape *tapes; /* NULL for shapes and meshes */
    double *length;         /* of each strand: what its E is weighted and summed with */
} ics_device;

/* Refuses a case whose values do not fit together, and says why in `why`, which may be NULL. */
ics_code ics_device_build(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why);

#endif
