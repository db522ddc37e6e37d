/* Readings that are not on lines of one field -> readings that are. */
#ifndef ICS_INPUT_TABLE_RESAMPLE_H
#define ICS_INPUT_TABLE_RESAMPLE_H

#include "input/table/layout/layout.h"

typedef struct {
    double at[COORDINATES]; /* NaN where there is none */
    double log_value;
    int series, line;
} measurement;

typedef struct {
    measurement *items;
    size_t count;
} reading_list;

/* A grid of Bpar and Bperp becomes one of field and angle, within the fields that it has in every direction.
 * Curves that each have fields or temperatures of their own, as digitised ones do, are given each other's.
 * Other readings stay as they are. */
ics_code resample_readings(const table_layout *layout, reading_list *list);

#endif
