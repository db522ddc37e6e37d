/* How far a `material`, `temperature` or `sharing` reaches, where coils and tapes may have their own. */
#ifndef ICS_SWEEP_EFFECTS_REACH_H
#define ICS_SWEEP_EFFECTS_REACH_H

#include "input/text/pool.h"
#include "model/case.h"

typedef struct {
    int takers, owners;      /* the coils, layers or tapes that take it, and those that have their own */
    const char *first_owner; /* its path, in the pool; or NULL */
} reach;

/* Of the case's `key`. Any key but those three reaches everything. */
reach reach_of_case(pool *memory, const ics_case *c, const char *key);

/* Of the material that a cable is offered. `path` is the cable's. */
reach reach_in_cable(pool *memory, const ics_geometry *cable, const char *path);

#endif
