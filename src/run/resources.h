/* A rank's fair share of its node. */
#ifndef ICS_RUN_RESOURCES_H
#define ICS_RUN_RESOURCES_H

#include "run/team.h"

typedef struct {
    int threads;
    double memory; /* bytes */
} resources;

/* Collective. */
resources resources_share(const team *ranks);

/* The number that a variable starts with; 0 when it is not set. */
double environment_number(const char *name);

#endif
