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
    double outside_field, outside_effect;
    double best_ic; /* where refining fell short: that of the finest level that converged */
    double loss_strip, loss_ellipse;

    /* These are in the work's arena, and last until it is next used. */
    int strands; /* 0 unless the strands are solved */
    double *p, *e, *strand_current;
    const ics_state *state;
} ics_result;

ics_result ics_unsolved(ics_code code);

/* The one description of every result. Datasets, and the names that formulas may use, come from it. */
typedef enum {
    ICS_RESULT_STATUS,
    ICS_RESULT_INTEGER,
    ICS_RESULT_REAL,
    ICS_RESULT_SECONDS,
    ICS_RESULT_STRANDS
} ics_result_kind;

typedef struct {
    const char *name, *long_name, *units;
    ics_result_kind kind;
    size_t offset;                      /* in ics_result */
    bool (*applies)(const ics_case *c); /* whether such a case can fill it; NULL if every file has it */
} ics_result_row;

extern const ics_result_row ics_result_rows[];
extern const int ics_result_row_count;

/* Where ics_result has the number of this name. */
bool ics_find_result(const char *name, size_t *offset);

#endif
