/* A rank's fair share of its node. */
#ifndef ICS_RUN_NODE_RESOURCES_H
#define ICS_RUN_NODE_RESOURCES_H

#include "run/mpi/ranks.h"

typedef struct {
    int threads;
    double memory; /* bytes */
} resources;

/* Collective. */
resources resources_share(const rank_set *ranks);

#endif
