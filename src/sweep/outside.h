/* Saying how a solved case left its material's data. */
#ifndef ICS_SWEEP_OUTSIDE_H
#define ICS_SWEEP_OUTSIDE_H

#include "base/arena.h"
#include "base/error.h"
#include "model/case.h"

typedef struct {
    double field, effect, ic, e_avg;
    bool failed;
    bool has_field; /* a result file may lack that dataset */
} outside_row;

/* The message is empty if there is nothing to say. */
void outside_explain(outside_row row, const ics_case *c, ics_arena *arena, ics_error *why);

#endif
