/* What a column of measurements can hold. */
#ifndef ICS_INPUT_TABLE_HEADINGS_ROLE_H
#define ICS_INPUT_TABLE_HEADINGS_ROLE_H

#include "input/text/units.h"

typedef enum {
    ROLE_FIELD,
    ROLE_ANGLE,
    ROLE_TEMPERATURE,
    ROLE_BPAR,
    ROLE_BPERP,
    ROLE_IC_PER_WIDTH,
    ROLE_IC,
    ROLE_JC,
    ROLE_RATIO,
    ROLE_N,
    ROLE_COUNT
} role;

/* The first roles say where a point is, and a heading can state the first three of those. */
#define CONDITIONS ROLE_BPAR
#define COORDINATES ROLE_IC_PER_WIDTH

/* As in a material's `columns`. It ends with NULL. */
extern const char *const role_keys[];

dimension role_dimension(role of);

/* The measure of current with this dimension, or ROLE_COUNT. */
role role_of_current(dimension of);

static inline bool role_is_current(role of)
{
    return of >= ROLE_IC_PER_WIDTH && of <= ROLE_RATIO;
}

#endif
