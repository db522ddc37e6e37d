/* A length over which a cable's layers come back to where they were, against each other and against a field
 * across the cable. Real pitches have none, so the turns that each layer gains are rounded to whole numbers.
 * That changes only how the layers meet: each keeps its own true shape. */
#ifndef ICS_FIELD_CORC_PERIOD_H
#define ICS_FIELD_CORC_PERIOD_H

#include "field/field.h"

typedef struct {
    double length; /* along z */
    int *turns;    /* of each layer, against the applied field; or without one, against some layer */
    int span;      /* the most that any gains on another; 0 if nothing changes along the tapes */
    double error;  /* what the rounding may do to Ic, relative to it */
} ics_period;

ics_code ics_find_period(const ics_setting *setting, ics_period *period);

#endif
