/* A heading's text -> its meaning. */
#ifndef ICS_INPUT_TABLE_HEADINGS_HEADING_H
#define ICS_INPUT_TABLE_HEADINGS_HEADING_H

#include "input/table/headings/meaning.h"

heading heading_read(const char *text);

/* For a column whose role is known, though its unit may make it another measure of the current. */
heading heading_read_as(const char *text, role as);

/* Takes the user's word for the unit, which may have a factor. The heading's factor stays, unless the new
 * unit has one or takes it in, as MA does for 10^6 A. H in A/m becomes mu0 H. */
void heading_set_unit(heading *of, const char *text);

/* For a number that has a unit of its own, which must be spelt exactly. */
void heading_set_cell_unit(heading *of, const char *text);

/* Whether a cell is a unit, perhaps with a factor, and nothing else. */
bool heading_is_unit(const char *text);

bool heading_has_conditions(const heading *of);

/* In SI, from the number that a cell starts with. */
double heading_value(const heading *of, const char *plain);

#endif
