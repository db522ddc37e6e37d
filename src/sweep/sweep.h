/* A sweep file, read and checked. Its cases are made from their index and never held as a list. */
#ifndef ICS_SWEEP_SWEEP_H
#define ICS_SWEEP_SWEEP_H

#include "sweep/case_formula.h"

#include <stdint.h>

/* Each word or object of a choice has its own template. The other kinds are numbers, set in a copy of one. */
typedef enum {
    SWEPT_NUMBER,
    SWEPT_CHOICE,
    SWEPT_SAMPLED,
    SWEPT_PER_STRAND,
    SWEPT_DERIVED,
    SWEPT_OPTIMISED
} swept_kind;

typedef struct {
    double from, to, step; /* step is a factor on a log scale */
    bool logarithmic;
    double decimals; /* a power of ten that values are rounded with */
} number_range;

/* A parameter that differs between cases. Each has a dataset in the result file. */
typedef struct {
    swept_kind kind;
    const char *path, *name;
    const cJSON *source;
    const char *source_path;
    const parameter *row;
    int axis; /* -1 when derived or optimised */
    int64_t length;

    double *values; /* NULL for a range */
    number_range range;

    int *codes; /* of each place along the axis */
    const cJSON **choices;
    const char **labels;
    int choice_count;

    double pair[2]; /* a distribution's two numbers, or the bounds of a search */
    int distribution, dimension;
    bool per_strand, per_turn, per_pancake;
    bool pinned; /* a change to one case, which is read as if it were written there */
} swept;

typedef struct {
    const char *name;
    int64_t length, stride;
    /* The distinct combinations of choices along the axis. */
    int variant_count, variant_stride;
    int *variant_at;   /* of each place; NULL when the axis has no choices */
    int *first_places; /* of each variant */

    bool sampled;
    int method, dimensions_per_strand;
    uint64_t seed;
    const struct sobol_dimension *sobol;
} axis;

typedef struct {
    int swept;
    const cJSON *source;
    case_formula formula;
} derivation;

typedef struct {
    case_formula formula;
    enum { AT_MOST_ZERO, AT_LEAST_ZERO, ZERO, NOT_ZERO } sense;
} constraint;

/* One combination of choices. */
typedef struct {
    case_reading reading;
    int known_slots; /* how many parameters varied when it was read */
    derivation *derived;
    case_slot *plain; /* where each parameter that only other variants derive is */
    case_formula where, objective;
    constraint *constraints;
    int derived_count, constraint_count;
    bool searches_t_cs;
} variant;

/* Start from sweep_new, fill `files`, and call sweep_read. */
typedef struct {
    pool pool;
    file_set files;
    reader in;
    const cJSON *root;
    const cJSON *pins; /* {path: [value], ...}, set before reading, as one more axis; or NULL */

    const char *title;
    int64_t cases;
    axis *axes;
    swept *swept;
    variant *variants;
    int axis_count, swept_count, variant_count;
    size_t case_bytes; /* enough for a copy of any template */
    bool strand_output, t_cs_output;
    int first_advice, advice_count; /* the notes that are on the case, and not on its files */

    int first_searched, searched_count; /* among the swept */
    bool maximize;
    int effort; /* of the search */
} sweep;

sweep *sweep_new(void);

/* One that has the files of an earlier one, and what was made from them. That one must outlive it. */
sweep *sweep_new_after(const sweep *earlier);

void sweep_free(sweep *self);

/* Whether a dotted path is `outer`, or leads inside it. */
bool path_is_within(const char *path, const char *outer);

/* Adds a parameter that differs between cases, on no axis. */
ics_code sweep_add_swept(sweep *self, swept_kind kind, const char *path, const cJSON *source,
                         const char *source_path);

#endif
