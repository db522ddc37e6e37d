/* What a column's heading says that it holds. */
#ifndef ICS_INPUT_TABLE_HEADINGS_MEANING_H
#define ICS_INPUT_TABLE_HEADINGS_MEANING_H

#include "input/table/headings/role.h"
#include "input/table/headings/spelling.h"
#include "model/case.h"

typedef enum { LOG_NONE, LOG_TEN, LOG_NATURAL, LOG_EITHER } log_base;

typedef struct {
    role role;        /* ROLE_COUNT for a column that is of no use */
    int rank;         /* where several columns have one role, the highest is taken */
    bool letter_only; /* `n` or `T` with no unit, which the values must bear out */
    bool last_resort; /* any other measure of the current is better */
    bool engineering;
    bool is_label; /* it has conditions, and nothing else */

    /* A cell is 10^power units, or the logarithm of so many. */
    enum { UNIT_ABSENT, UNIT_GIVEN, UNIT_WRONG } unit_state;
    spelled_unit unit;
    int power;
    bool power_either_way;
    log_base logarithm;

    /* NaN where they are not stated. */
    double conditions[CONDITIONS], width, criterion;
    bool bare_angle;      /* the condition had no unit */
    bool named_direction; /* the condition was a word such as "parallel", and so is from the normal */
    ics_angle_origin origin;
    bool origin_unclear;

    char unknown[40];     /* the first part that was not understood */
    bool unknown_is_firm; /* it looks like a unit or arithmetic, so naming the column does not excuse it */
    bool has_arithmetic;  /* which not even a title or a remark is excused */
    bool needs_folding;   /* in a build without utf8proc */
} heading;

#endif
