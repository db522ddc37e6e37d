/* Whether points that were read without fault make sense, and what must be assumed of them. */
#ifndef ICS_INPUT_TABLE_CHECKS_H
#define ICS_INPUT_TABLE_CHECKS_H

#include "fit/points.h"
#include "input/json/json.h"
#include "input/table/layout/layout.h"

/* A file or a sheet, among those of one tape. While they are checked, their lines are numbered on from one to
 * the next, so that a point's line tells where it is from. */
typedef struct {
    const char *name;
    const input_file *file;
    int lines_before, header_line;
} table_part;

typedef struct {
    const char *name; /* of them all */
    table_part *items;
    int count;
} part_list;

const table_part *part_of_line(const part_list *parts, int line);

/* What only a missing unit would explain, in the points of one sheet. */
ics_code table_check_units(const table_layout *layout, const data_set *data);

/* Before settling: the parts must all give a temperature or none, and so with the angle. */
ics_code table_check_coordinates(reader *in, const part_list *parts, data_set *data);

/* A zero cannot be interpolated as a logarithm. One with current measured above it, at a higher field, is a
 * failed reading and is left out. Any other is real, and ends the fields of its temperature, so that the hole
 * is not filled from other angles. */
void table_drop_zeros(reader *in, const part_list *parts, data_set *data);

ics_code table_check_points(reader *in, const part_list *parts, const data_set *data, bool is_n);

#endif
