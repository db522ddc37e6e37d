/* The circuit: given each strand's capacity, the current in each. */
#ifndef ICS_SOLVE_ITERATION_SHARING_H
#define ICS_SOLVE_ITERATION_SHARING_H

#include "solve/state.h"

typedef struct {
    const ics_state *state;
    /* A strand's E is Ec exp(load of its circuit) times its `relative`, which is at most 1. Logarithms keep
     * n = 200 from overflowing. */
    double *relative;               /* of each strand */
    double *log_weakest, *load;     /* of each circuit */
    double *log_voltage, *strength; /* of each circuit: ln V at zero load; and scratch */
    double last_voltage;            /* its logarithm, where the next search starts */
} ics_network;

ics_code ics_network_init(const ics_state *state, ics_network *network);

/* Sets currents and total from log_capacity: at the terminal current, or at the criterion if that is NaN. */
void ics_share(ics_network *network, double terminal, ics_state *state);

#endif
