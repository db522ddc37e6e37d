/* What solving a case gives. */
#ifndef ICS_SOLVE_RESULTS_RESULT_H
#define ICS_SOLVE_RESULTS_RESULT_H

#include "base/flags.h"
#include "solve/state.h"

/* docs/result-file.md describes each member. What is not solved is NaN. */
typedef struct {
    ics_code code;
    int warnings, iterations;
    double ic, ic_error;
    double e_avg, p_max, b_max, b_centre, n_value;
    double tape_length, inductance, inductance_per_length, energy, hoop_stress, voltage, load, t_cs,
        homogeneity;
    double limit_strand, limit_b, limit_angle, limit_coil, limit_pancake, limit_turn, limit_position;
    double bend_strain, twist_strain;
    double outside_field, outside_effect;
    double best_ic, best_ic_error; /* where refining fell short, of the finest level that converged */
    double loss_strip, loss_ellipse;
    double loss, loss_per_length, loss_error, b_screening;

    /* What is known of `b_max`, beside its value. It is not stored. */
    struct {
        double doubt; /* what may be wrong in it, in tesla, though two levels agree */
        int level;    /* that it was found on */
        bool at_edge;
        int g, side; /* the solved strand, and which of its edges */
    } peak;
    double limit_b_doubt; /* likewise not stored: what may be wrong in `limit_b`, in tesla */

    /* These are in the work's arena, and last until it is next used. */
    int strands; /* 0 unless the strands are solved */
    double *p, *e, *strand_current, *strand_loss;
    int probes, coils;
    double *probe_bx, *probe_by, *probe_bz;
    double *coil_x, *coil_radius, *coil_turns, *coil_turn_pitch, *coil_pancakes, *coil_pancake_pitch,
        *coil_width, *coil_strands;
    const struct ics_drive_history *history; /* of a drive; or NULL */
    const ics_state *state; /* NULL if the case failed, or the search for t_cs has moved it on */
} ics_result;

ics_result ics_unsolved(ics_code code);

/* The one description of every result. Datasets, and the names that formulas may use, come from it. */
typedef enum {
    ICS_RESULT_STATUS,
    ICS_RESULT_INTEGER,
    ICS_RESULT_REAL,
    ICS_RESULT_SECONDS,
    ICS_RESULT_STRANDS, /* this and the rest are arrays */
    ICS_RESULT_PROBES,
    ICS_RESULT_COILS,
    ICS_RESULT_KINDS
} ics_result_kind;

/* How a result's accuracy is held. docs/result-file.md gives the figure for each. */
typedef enum {
    ICS_ACCURACY_EXACT,      /* it needs no mesh */
    ICS_ACCURACY_IC,         /* it is Ic, whose error is estimated */
    ICS_ACCURACY_FOLLOWS_IC, /* the mesh that settles Ic settles it */
    ICS_ACCURACY_REFINED,    /* it has an estimate of its own: solve/results/settle.h */
    ICS_ACCURACY_LOSS,       /* it is a drive's loss, whose error is estimated */
    ICS_ACCURACY_DRIVE,      /* another result of a drive, with an estimate of its own */
    ICS_ACCURACY_PLACE,      /* it says where something is largest */
    ICS_ACCURACY_ESTIMATE,   /* it is itself an estimate of an error */
    ICS_ACCURACY_COST
} ics_accuracy;

/* Its word in a result file. */
const char *ics_accuracy_name(ics_accuracy accuracy);

typedef struct {
    const char *name, *long_name, *units;
    ics_result_kind kind;
    ics_accuracy accuracy;
    size_t offset;                      /* in ics_result */
    bool (*applies)(const ics_case *c); /* whether such a case can fill it; NULL if every file has it */
} ics_result_row;

extern const ics_result_row ics_result_rows[];
extern const int ics_result_row_count;

/* The number of a name such as `ic`, or `probe_bx.2` for an item of an array, as a place that
 * ics_result_value takes. For one number that is its offset in ics_result. */
bool ics_find_result(const char *name, size_t *place);
double ics_result_value(const ics_result *result, size_t place);

/* How many numbers it has of a kind of array. */
int ics_result_length(const ics_result *result, ics_result_kind kind);

#endif
