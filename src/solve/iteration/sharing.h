/* The circuit: given each strand's capacity, the current in each. */
#ifndef ICS_SOLVE_ITERATION_SHARING_H
#define ICS_SOLVE_ITERATION_SHARING_H

#include "solve/state.h"

typedef struct {
    ics_state *state;
    /* A strand's E is Ec exp(load of its circuit) times its `relative`, which is at most 1. Logarithms keep
     * n = 200 from overflowing. */
    double *relative;               /* of each strand */
    double *peaks;                  /* of each solved strand, for `local`: its largest E over its mean */
    double *log_weakest, *load;     /* of each circuit */
    double *log_voltage, *strength; /* of each circuit: ln V at zero load; and scratch */
    double *last_voltage;           /* of each conductor: its logarithm, where the next search starts */
    double (*turn_sums)[2];         /* scratch: each turn's voltage and length */
} ics_network;

ics_code ics_network_init(ics_state *state, ics_network *network);

/* Sets the state's currents and total from log_capacity: at the terminal current, or at the criterion if that
 * is NaN. */
void ics_share(ics_network *network, double terminal);

#endif
