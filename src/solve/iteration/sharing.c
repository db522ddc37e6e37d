#include "solve/iteration/sharing.h"

#include "base/numeric.h"

#include <math.h>

ics_code ics_network_init(const ics_state *state, ics_network *network)
{
    ics_arena *arena = &state->setting.work->arena;
    const int circuits = state->device.circuits;
    *network = (ics_network){.state = state,
                             .relative = ICS_NEW(arena, double, state->device.strands),
                             .log_weakest = ICS_NEW(arena, double, circuits),
                             .load = ICS_NEW(arena, double, circuits),
                             .log_voltage = ICS_NEW(arena, double, circuits),
                             .strength = ICS_NEW(arena, double, circuits)};
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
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

/* The load at which a circuit has the voltage R I + V0 exp(load), where I goes as exp(load / n). The
 * logarithm of that is convex, so Newton's method falls to the root from the lower of the two one-term
 * answers. */
static double load_at(const ics_network *network, int circuit, double log_voltage)
{
    const double n = network->state->n, own = network->log_voltage[circuit];
    const double resistance = ics_strand_value(&network->state->setting.c->sharing.resistance, circuit);
    if (resistance == 0)
        return log_voltage - own;
    const double ohmic = log(resistance) + network->log_weakest[circuit];
    double load = ics_min(log_voltage - own, n * (log_voltage - ohmic)), step = HUGE_VAL;
    for (int tries = 0; tries < 100 && step > 1e-9; tries++) {
        const double a = exp(ohmic + load / n - log_voltage), b = exp(own + load - log_voltage);
        step = log(a + b) * (a + b) / (a / n + b);
        load -= step;
    }
    return load;
}

/* Sets the loads for a common voltage. Returns the logarithm of the terminal current over its target, or of
 * the judged E over Ec. */
static double excess_at(ics_network *network, double log_voltage, double terminal)
{
    const int circuits = network->state->device.circuits;
    double largest = -HUGE_VAL, sum = 0;
    for (int c = 0; c < circuits; c++) {
        const double load = network->load[c] = load_at(network, c, log_voltage);
        network->strength[c] = isnan(terminal) ? load : network->log_weakest[c] + load / network->state->n;
        largest = ics_max(largest, network->strength[c]);
    }
    for (int c = 0; c < circuits; c++)
        sum += network->strength[c] = exp(network->strength[c] - largest);
    return largest + log(isnan(terminal) ? judged_e(network) : sum / terminal);
}

/* The excess rises with ln V at a slope that is never below `least_slope`, which gives a bracket at once. The
 * Illinois method then closes it. */
static void find_voltage(ics_network *network, double terminal)
{
    const double least_slope = isnan(terminal) ? 1 : 1 / network->state->n;
    double a = network->last_voltage, fa = excess_at(network, a, terminal);
    double b = a - fa / least_slope, fb = excess_at(network, b, terminal);
    for (int tries = 0; tries < 200 && fabs(fb) > 1e-12 && fa != fb; tries++) {
        const double next = b - fb * (b - a) / (fb - fa), f = excess_at(network, next, terminal);
        if (f * fb < 0) {
            a = b;
            fa = fb;
        } else {
            fa /= 2;
        }
        b = next;
        fb = f;
    }
    network->last_voltage = isfinite(b) ? b : 0;
}

static void share_in_parallel(ics_network *network, double terminal, ics_state *state)
{
    const ics_device *device = &state->device;
    rank_strands(network, false);
    for (int c = 0; c < device->circuits; c++) {
        double length = 0;
        for (int s = c; s < device->strands; s += device->circuits)
            length += device->length[s] * network->relative[s];
        network->log_voltage[c] = log(state->setting.c->ec) + log(length);
    }
    find_voltage(network, terminal);
    state->total = 0;
    for (int c = 0; c < device->circuits; c++)
        state->total += state->currents[c] = exp(network->log_weakest[c] + network->load[c] / state->n);
}

void ics_share(ics_network *network, double terminal, ics_state *state)
{
    const int circuits = state->device.circuits;
    if (state->setting.c->sharing.type == ICS_PARALLEL && circuits > 1 && terminal != 0) {
        share_in_parallel(network, terminal, state);
        return;
    }
    const double each = isnan(terminal) ? equal_current(network) : terminal / circuits;
    for (int c = 0; c < circuits; c++)
        state->currents[c] = each;
    state->total = each * circuits;
}
