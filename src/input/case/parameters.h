/* The one description of every key of `case`. Reading, checking, sweeping, the result file's attributes and
 * the JSON Schema all come from it. */
#ifndef ICS_INPUT_CASE_PARAMETERS_H
#define ICS_INPUT_CASE_PARAMETERS_H

#include "input/text/units.h"
#include "model/case.h"

#include <stddef.h>

typedef enum {
    PARAM_NUMBER,     /* double */
    PARAM_WHOLE,      /* int */
    PARAM_FIXED,      /* double; a number that reading the case depends on, so each value is a variant */
    PARAM_PER_STRAND, /* ics_per_strand, or an ics_series */
    PARAM_WORD,       /* enum */
    PARAM_FLAG,       /* bool */
    PARAM_TEXT,       /* const char *; text that is not swept as a number */
    PARAM_OBJECT,     /* a struct in place */
    PARAM_POINTER,    /* a pointer to a struct */
    PARAM_LIST,       /* a pointer to items, and an int count */
    PARAM_NAMED,      /* a list of ics_named, written as an object */
    PARAM_SPECIAL     /* of any form, with a reader of its own */
} parameter_kind;

typedef struct section section;

typedef struct {
    const char *key;
    parameter_kind kind;
    size_t offset;
    unsigned types; /* bits of the section's types that take the key; 0 for all */
    const char *meaning;
    bool required;
    dimension dimension;
    double low, high, fallback; /* for a list, low and high bound its length */
    bool above_low;             /* low itself is out of range */
    bool not_zero;
    const char *const *words; /* in the order of their enumerators; an empty one is not allowed */
    const section *section;
    size_t count_offset;
    const char *json_type; /* of a special row */
} parameter;

struct section {
    const parameter *rows;
    int count;
    size_t size;
    bool typed; /* the first row is a word that decides which other rows apply */
    bool tuple; /* written as a list of its rows' values, of which those after the second may be left out */
};

extern const section case_section, material_section;

static inline bool parameter_is_numeric(const parameter *row)
{
    return row->kind == PARAM_NUMBER || row->kind == PARAM_WHOLE || row->kind == PARAM_PER_STRAND;
}

static inline bool parameter_applies(const parameter *row, int type)
{
    return !row->types || (row->types >> type & 1);
}

/* Whether the section is read into an ics_geometry. */
bool section_is_geometry(const section *of);

/* The type that a struct of the section holds; 0 where the section has no types. */
int section_type(const section *of, const void *object);

/* Whether a value is in the row's range. `why` may be NULL. */
bool parameter_accepts(const parameter *row, double value, ics_error *why);

/* For numeric rows. An int takes the nearest value. */
void parameter_store(const parameter *row, void *address, double value);
double parameter_load(const parameter *row, const void *address);

/* Finds the number that a dotted path names in a case; NULL if there is none. */
const parameter *parameter_locate(const ics_case *c, const char *path, const void **address);

bool parameter_key_is_known(const char *key);

/* Whether a key is known, and holds something other than a number that each case can set. */
bool parameter_key_is_structural(const char *key);

#endif
