/* Ragged measurements -> a full grid. */
#ifndef ICS_FIT_GRID_H
#define ICS_FIT_GRID_H

#include "base/error.h"
#include "fit/points.h"
#include "model/material/table.h"

/* The points must be settled. Repeats are averaged. */
ics_code grid_build(const data_set *data, ics_arena *arena, ics_table *table, ics_error *error);

#endif
