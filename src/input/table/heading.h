/* What a column's heading says that it holds. */
#ifndef ICS_INPUT_TABLE_HEADING_H
#define ICS_INPUT_TABLE_HEADING_H

#include "input/text/units.h"

typedef enum {
    ROLE_FIELD,
    ROLE_ANGLE,
    ROLE_TEMPERATURE,
    ROLE_IC_PER_WIDTH,
    ROLE_IC,
    ROLE_JC,
    ROLE_N,
    ROLE_COUNT
} role;

/* As in a material's `columns`. It ends with NULL. */
extern const char *const role_keys[];

typedef struct {
    role role; /* ROLE_COUNT for a column that is of no use */
    int rank;  /* where several columns have one role, the highest is taken */
    enum { UNIT_GIVEN, UNIT_ABSENT, UNIT_WRONG } unit_state;
    unit unit;
} heading;

heading heading_read(const char *text);

/* For a column whose role is known: only its unit is looked for. */
heading heading_read_as(const char *text, role as);

/* Takes a unit for the heading's role. H in A/m becomes mu0 H. */
void heading_set_unit(heading *of, const char *text);

dimension role_dimension(role of);

#endif
