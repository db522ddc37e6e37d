/* A case while it is being solved. */
#ifndef ICS_SOLVE_STATE_H
#define ICS_SOLVE_STATE_H

#include "field/stations.h"
#include "model/material/ridges.h"

/* Neighbouring nodes of one law, no more than it takes in one call. */
typedef struct {
    size_t first, count;
    const ics_law *law;
} ics_batch;

typedef struct ics_state {
    ics_setting setting;
    ics_device device;
    ics_symmetry symmetry;
    ics_tape_background background;
    const ics_kernels *kernels;
    ics_law *laws;     /* of each medium */
    double *amplitude; /* of each solved strand's Jc, with its scale */
    int iterations;
    double effort;     /* iterations, each counted twice for each level of refinement */
    double unsettled;  /* what the last iteration may have left in Ic, relative to it */
    double best_ic;    /* of the finest level that converged; NaN before one has */
    double best_error; /* its relative error; NaN until there is a level to compare it with */

    /* A twisted stack is solved at several angles of the applied field at once, its phases; in three
     * dimensions they are the stations along the conductor. Arrays over
     * nodes hold one phase after another. */
    ics_field *field;
    int phases;
    ics_batch *batches; /* they cover the nodes of one phase */
    size_t batch_count;
    double *j;                     /* the iterate, along each strand's own direction */
    double *bpar, *bperp;          /* the field that it makes */
    double *blong;                 /* and its part along the tapes; NULL in two dimensions */
    ics_vector *edges;             /* and its Bpar and Bperp at each sheet's two edges; NULL without sheets */
    double *jc;                    /* in that field, over the amplitude */
    const double *doubt;           /* NULL, or a factor on jc, to try what unknown data could do */
    double *capacity;              /* S of each solved strand in each phase */
    double *strand_n;              /* likewise, where n is measured */
    bool bad_jc;                   /* the law gave a negative or non-finite value in that field */
    struct ics_sampling *sampling; /* of a sheet's nodes; NULL until it has been chosen */
    const ics_ridges *ridges;      /* of each law; likewise */

    double *log_capacity;   /* of each solved strand: E = its law's Ec (I / capacity)^n, over all phases */
    double *least_capacity; /* of each solved strand, over its phases; only for the criterion `local` */
    double *currents;       /* of each circuit */
    double total;

    struct ics_state *coarser; /* the level before, at its own Ic; NULL if there is none that converged */
} ics_state;

/* Lays the case out and prepares its material. The state must not move afterwards. */
ics_code ics_state_init(const ics_case *c, ics_work *work, ics_state *state, ics_error *why);

/* Moves to a discretisation, with the iterate at zero. */
ics_code ics_state_use(ics_state *state, ics_field *field, int phases);

/* A copy that can be iterated or refined while the original stays as it is. They share the arrays over nodes
 * until one of them moves to another discretisation. The original must outlive the copy. */
ics_code ics_state_copy(const ics_state *state, ics_state *copy);

/* Of a solved strand. */
static inline const ics_law *ics_law_of(const ics_state *state, size_t g)
{
    return &state->laws[ics_circuit_of(&state->device, state->symmetry.strand[g])->medium];
}

/* A phase's share of a solved strand's length. */
static inline double ics_share_of_phase(const ics_state *state, size_t phase, size_t g)
{
    const ics_stations *stations = state->field->stations;
    return stations ? stations->shares[phase * (size_t)state->symmetry.count + g] : 1.0 / state->phases;
}

static inline bool ics_counts_blong(const ics_state *state, const ics_law *law)
{
    return state->blong && law->material->longitudinal == ICS_LONGITUDINAL_PARALLEL;
}

/* The field along the tape at a node, as far as its law counts it. */
static inline double ics_counted_blong(const ics_state *state, const ics_law *law, size_t at)
{
    return ics_counts_blong(state, law) ? state->blong[at] : 0;
}

/* Bpar with that, as one field in the tape's plane. */
static inline double ics_in_plane(const ics_state *state, const ics_law *law, size_t at)
{
    const double along = ics_counted_blong(state, law, at), across = state->bpar[at];
    return along == 0 ? across : copysign(sqrt(along * along + across * across), across);
}

/* Where a node of a solved strand is. */
ics_vector ics_node_place(const ics_state *state, size_t g, size_t node);

/* The phase in which a solved strand has the least capacity. */
size_t ics_weakest_phase(const ics_state *state, size_t g);

/* The uniform part of the applied field. */
ics_vector ics_applied_in_phase(const ics_state *state, int phase);

#endif
