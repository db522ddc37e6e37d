#include "solve/sharing.h"

#include "base/numeric.h"

#include <math.h>

ics_status ics_network_init(const ics_state *state, ics_network *network)
{
    ics_arena *arena = &state->setting.work->arena;
    const int circuits = state->device.circuits;
    *network = (ics_network){.state = state,
                             .relative = ICS_NEW(arena, double, state->device.strands),
                             .log_weakest = ICS_NEW(arena, double, circuits),
                             .load = ICS_NEW(arena, double, circuits),
                             .log_voltage = ICS_NEW(arena, double, circuits),
                             .strength = ICS_NEW(arena, double, circuits)};
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_PENDING;
}

/* Measures each strand against the weakest one that carries the same current. */
static void rank_strands(ics_network *network, bool one_current)
{
    const ics_state *state = network->state;
    const int strands = state->device.strands, circuits = state->device.circuits;
    double weakest = HUGE_VAL;
    for (int c = 0; c < circuits; c++) {
        network->log_weakest[c] = HUGE_VAL;
        for (int s = c; s < strands; s += circuits) {
            network->relative[s] = state->log_capacity[state->symmetry.images[s].solved];
            network->log_weakest[c] = ics_min(network->log_weakest[c], network->relative[s]);
        }
        weakest = ics_min(weakest, network->log_weakest[c]);
    }
    for (int c = 0; c < circuits; c++) {
        if (one_current)
            network->log_weakest[c] = weakest;
        for (int s = c; s < strands; s += circuits)
            network->relative[s] = state->n * (network->log_weakest[c] - network->relative[s]);
    }
    state->law.kernels->exp((size_t)strands, network->relative, network->relative);
}

/* The E that the criterion compares with Ec, when each circuit's E is scaled by its strength. */
static double judged_e(const ics_network *network)
{
    const ics_device *device = &network->state->device;
    const ics_criterion criterion = network->state->setting.c->criterion;
    double worst = 0, voltage = 0, length = 0;
    for (int first = 0; first < device->strands; first += device->circuits) {
        for (int c = 0; c < device->circuits; c++) {
            const double e = network->strength[c] * network->relative[first + c];
            if (criterion == ICS_MAX)
                worst = ics_max(worst, e);
            voltage += device->length[first + c] * e;
            length += device->length[first + c];
        }
        if (criterion == ICS_WORST_TURN) {
            worst = ics_max(worst, voltage / length);
            voltage = length = 0;
        }
    }
    return criterion == ICS_AVG ? voltage / length : worst;
}

static double equal_current(ics_network *network)
{
    rank_strands(network, true);
    for (int c = 0; c < network->state->device.circuits; c++)
        network->strength[c] = 1;
    return exp(network->log_weakest[0] - log(judged_e(network)) / network->state->n);
}

void ics_share(ics_network *network, double terminal, ics_state *state)
{
    const int circuits = state->device.circuits;
    const double each = isnan(terminal) ? equal_current(network) : terminal / circuits;
    for (int c = 0; c < circuits; c++)
        state->currents[c] = each;
    state->total = each * circuits;
}
