/* Currents -> B: the one interface between the iteration and every discretisation. */
#ifndef ICS_FIELD_FIELD_H
#define ICS_FIELD_FIELD_H

#include "base/error.h"
#include "base/work.h"
#include "field/background.h"
#include "model/geometry/device.h"
#include "model/geometry/symmetry.h"

/* What a field is built from. It must outlive the field. */
typedef struct {
    const ics_case *c;
    const ics_device *device;
    const ics_symmetry *symmetry;
    ics_work *work;
    const ics_tape_background *background; /* NULL without background coils, and with `fem` */
} ics_setting;

/* The mean J that a solved strand would carry in a field, in its own frame, where its own Bpar runs over
 * `range` through its thickness. */
typedef struct {
    double (*j_in)(const void *data, size_t g, ics_vector b, double range);
    const void *data;
} ics_response;

/* The conductor is sampled at nodes, which cover the solved strands in order. A discretisation puts this
 * first in a struct of its own, in the arena. */
typedef struct ics_field {
    const ics_setting *setting;
    size_t nodes;
    size_t *first; /* the first node of each solved strand, and then `nodes` */
    double *area;  /* that each node stands for */

    /* Through a sheet's thickness its own Bpar runs over a range of spread * J, about the node's value; and
     * its nodes are the three Gauss points of one panel after another. NULL where they are not a sheet's. */
    double *spread;
    int level; /* of refinement, from 0 */

    const struct ics_stations *stations; /* in three dimensions, in place of `apply` and `probe`; or NULL */

    ics_vector *edges; /* where `apply` is to leave the field at each solved sheet's two edges; or NULL */
    ics_vector *background; /* the background coils' field at the nodes, in each tape's frame; or NULL */

    double model_error; /* relative, in Ic: what refining does not reduce */
    bool starts_fine;   /* the coarsest level is near the answer, so two levels can be enough to judge by */

    /* From the current density at the nodes, along each strand's own direction, to the total field there, in
     * each tape's own frame. */
    ics_code (*apply)(struct ics_field *field, const double *j, ics_vector applied, double *bpar,
                      double *bperp);
    /* Optional: the same for ICS_TOGETHER phases, one after another in each array, at far less cost. */
    ics_code (*apply_together)(struct ics_field *field, const double *j, const ics_vector *applied,
                               double *bpar, double *bperp);
    /* The field at any points, but for the background coils' own. */
    ics_code (*probe)(struct ics_field *field, const double *j, ics_vector applied, ics_points points,
                      double *bx, double *by);
    /* Optional: the same for very many points, but only well enough for a picture. */
    ics_code (*map)(struct ics_field *field, const double *j, ics_vector applied, ics_points points,
                    double *bx, double *by);
    /* Optional: the energy of the current's own field, per length if it is straight; NaN if it has no
     * meaning. */
    ics_code (*energy)(struct ics_field *field, const double *j, double *energy);
    /* Optional: the largest B^2 on the conductor, between the nodes too, given what `apply` gave for `j`. */
    ics_code (*peak)(const struct ics_field *field, const double *j, const double *bpar, const double *bperp,
                     ics_response response, double *squared);
    /* Where a node is, in its tape's own frame. */
    ics_vector (*locate)(const struct ics_field *field, size_t node);

    /* How far Ic moved from the level before, relative to itself, if the caller of `refine` has set it. What
     * is costly to refine is left as it is once that is small. */
    double last_change;
    bool knows_last_change;

    /* Where the discretisation has levels: the next one, and a current density carried over to it. */
    ics_code (*refine)(struct ics_field *field, struct ics_field **finer);
    void (*inherit)(const struct ics_field *fine, const struct ics_field *coarse, const double *from,
                    double *to);
} ics_field;

/* The share of itself that a field, an energy or a stress is right to, for a `solver.tolerance`. */
static inline double ics_field_accuracy(double tolerance)
{
    return tolerance > 1e-3 ? 5 * tolerance : 5e-3;
}

/* Allocates first and area for strands of equal node counts. */
ics_code ics_field_init(ics_field *field, const ics_setting *setting, size_t nodes_per_strand);

/* Across one sheet, in a field that is made of sheets. */
size_t ics_sheet_nodes(const ics_field *field);

void ics_fill_uniform(ics_vector b, size_t count, double *bx, double *by);

#endif
