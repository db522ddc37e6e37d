/* What titles and comments say of units, conditions and the sample's width. */
#ifndef ICS_INPUT_TABLE_LAYOUT_PROSE_H
#define ICS_INPUT_TABLE_LAYOUT_PROSE_H

#include "input/table/layout/layout.h"

/* Fills in the layout's phrases. `row` is scratch. */
void prose_gather(table_layout *layout, csv_row *row);

/* Gives the columns that have no unit the one that a title gives them. */
void prose_take_units(table_layout *layout);

/* Once there are series: what is plainly stated is taken, and the rest is noted or refused. */
ics_code prose_take_conditions(table_layout *layout);

ics_code prose_check_width(table_layout *layout);

/* The phrase that heads the block of a line, for a condition that goes by blocks. */
const table_phrase *prose_block_at(const table_layout *layout, role of, int line);

#endif
