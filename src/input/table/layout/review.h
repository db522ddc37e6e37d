/* The headings that are used: each part is understood or refused, and the user is told what was taken. */
#ifndef ICS_INPUT_TABLE_LAYOUT_REVIEW_H
#define ICS_INPUT_TABLE_LAYOUT_REVIEW_H

#include "input/table/layout/layout.h"

/* Settles each used column's scale, and where angles start from. */
ics_code review_headings(table_layout *layout);

/* "field is `B (T)` in T; angle is ..." */
const char *review_describe(const table_layout *layout);

#endif
