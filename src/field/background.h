/* The field of a case's background solenoids, which have a uniform current density and a supply of their own.
 */
#ifndef ICS_FIELD_BACKGROUND_H
#define ICS_FIELD_BACKGROUND_H

#include "base/work.h"
#include "model/geometry/symmetry.h"

/* Adds it at any points, inside the solenoids too, to about 1e-6. */
void ics_add_background(const ics_case *c, const ics_work *work, ics_points points, double *bx, double *by);

/* Whether the solenoids are their own mirror image in the plane at this x. */
bool ics_background_is_mirrored(const ics_case *c, double x);

/* It is smooth across a tape, and is interpolated there from this many points. */
enum { ICS_BACKGROUND_POINTS = 6 };

typedef struct {
    double nodes[ICS_BACKGROUND_POINTS];
    ics_vector (*values)[ICS_BACKGROUND_POINTS]; /* of each solved strand, in its tape's frame */
    size_t solved;
} ics_tape_background;

ics_code ics_sample_background(const ics_case *c, const ics_device *device, const ics_symmetry *symmetry,
                               ics_work *work, ics_tape_background *sampled);

/* For each solved strand in turn, `repeats` times over, the field at positions from -1 to 1 across it. NULL
 * when memory runs out. */
ics_vector *ics_background_across(const ics_tape_background *sampled, const double *positions, size_t count,
                                  size_t repeats, ics_arena *arena);

#endif
