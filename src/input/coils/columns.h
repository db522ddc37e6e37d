/* What the text above a coil file's numbers says of their columns. */
#ifndef ICS_INPUT_COILS_COLUMNS_H
#define ICS_INPUT_COILS_COLUMNS_H

#include "input/coils/rows.h"

enum { COIL_X, COIL_Y, COIL_Z, COIL_CURRENT, COIL_NAME, COIL_ROLES };

typedef struct {
    int index[COIL_ROLES]; /* -1 for none */
    unit scale[COIL_ROLES];
    int headings; /* how many there are; 0 without them */
    bool makegrid;
} coil_columns;

/* Leaves the first row of numbers as the present one. `length` is the case's unit, or NULL. */
ics_code coil_find_columns(coil_rows *rows, const unit *length, coil_columns *columns);

/* The role that a heading names, or COIL_ROLES. */
int coil_heading_role(const char *cell);

#endif
