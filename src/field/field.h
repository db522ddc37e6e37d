/* Currents -> B: the one interface between the iteration and every discretisation. */
#ifndef ICS_FIELD_FIELD_H
#define ICS_FIELD_FIELD_H

#include "base/status.h"
#include "base/work.h"
#include "model/device.h"
#include "model/symmetry.h"

/* What a field is built from. It must outlive the field. */
typedef struct {
    const ics_case *c;
    const ics_device *device;
    const ics_symmetry *symmetry;
    ics_work *work;
} ics_setting;

/* The conductor is sampled at nodes, which cover the solved strands in order. A discretisation puts this
 * first in a struct of its own, in the arena. */
typedef struct ics_field {
    const ics_setting *setting;
    size_t nodes;
    size_t *first; /* the first node of each solved strand, and then `nodes` */
    double *area;  /* that each node stands for */

    /* From the current density at the nodes to the total field there, in each tape's own frame. */
    ics_status (*apply)(struct ics_field *field, const double *j, ics_vector applied, double *bpar,
                        double *bperp);
} ics_field;

/* Allocates first and area for strands of equal node counts. */
ics_status ics_field_init(ics_field *field, const ics_setting *setting, size_t nodes_per_strand);

#endif
