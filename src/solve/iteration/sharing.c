#include "solve/iteration/sharing.h"

#include "base/numeric.h"

#include <math.h>

/* How nearly the logarithms must balance: of a conductor's current, and of the criterion, which the first's
 * rounding reaches n-fold. */
static const double VOLTAGE_SLACK = 1e-12, TERMINAL_SLACK = 1e-9;

ics_code ics_network_init(ics_state *state, ics_network *network)
{
    ics_arena *arena = &state->setting.work->arena;
    const ics_device *device = &state->device;
    *network =
        (ics_network){.state = state,
                      .relative = ICS_NEW(arena, double, device->strands),
                      .log_weakest = ICS_NEW(arena, double, device->circuit_count),
                      .peaks = state->least_capacity ? ICS_NEW(arena, double, state->symmetry.count) : NULL,
                      .load = ICS_NEW(arena, double, device->circuit_count),
                      .log_voltage = ICS_NEW(arena, double, device->circuit_count),
                      .strength = ICS_NEW(arena, double, device->circuit_count),
                      .last_voltage = ICS_ZEROED(arena, double, device->conductor_count),
                      .turn_sums = ics_arena_alloc(arena, (size_t)device->turns, sizeof *network->turn_sums)};
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static const ics_law *law_of(const ics_network *network, int circuit)
{
    return &network->state->laws[network->state->device.circuits[circuit].medium];
}

static bool shares_by_voltage(const ics_conductor *conductor)
{
    return conductor->parallel && conductor->circuit_count > 1;
}

/* Of the terminal current. The floor keeps an idle coil's logarithms finite. */
static double share_of(const ics_conductor *conductor)
{
    return ics_max(conductor->share, 1e-30);
}

/* Measures each strand against the weakest one that carries the same current. */
static void rank_strands(ics_network *network, bool one_current)
{
    const ics_state *state = network->state;
    const ics_device *device = &state->device;
    double weakest = HUGE_VAL;
    for (int c = 0; c < device->circuit_count; c++)
        network->log_weakest[c] = HUGE_VAL;
    for (int s = 0; s < device->strands; s++) {
        double *of_circuit = &network->log_weakest[device->strand[s].circuit];
        network->relative[s] = state->log_capacity[state->symmetry.images[s].solved];
        *of_circuit = ics_min(*of_circuit, network->relative[s]);
        weakest = ics_min(weakest, network->relative[s]);
    }
    for (int c = 0; c < device->circuit_count && one_current; c++)
        network->log_weakest[c] = weakest;
    for (int s = 0; s < device->strands; s++) {
        const int c = device->strand[s].circuit;
        network->relative[s] = law_of(network, c)->n * (network->log_weakest[c] - network->relative[s]);
    }
    /* From here on a capacity is the current at which E is the case's Ec, and not its material's. */
    for (int c = 0; c < device->circuit_count; c++)
        if (law_of(network, c)->ec != state->setting.c->ec)
            network->log_weakest[c] +=
                log(state->setting.c->ec / law_of(network, c)->ec) / law_of(network, c)->n;
    for (size_t g = 0; network->peaks && g < (size_t)state->symmetry.count; g++)
        network->peaks[g] =
            exp(ics_law_of(state, g)->n * (state->log_capacity[g] - log(state->least_capacity[g])));
    state->kernels->exp((size_t)device->strands, network->relative, network->relative);
}

/* The E that the criterion compares with Ec, when each circuit's E is scaled by its strength. */
static double judged_e(const ics_network *network)
{
    const ics_device *device = &network->state->device;
    const ics_criterion criterion = network->state->setting.c->criterion;
    double worst = 0, voltage = 0, length = 0;
    if (criterion == ICS_WORST_TURN)
        memset(network->turn_sums, 0, (size_t)device->turns * sizeof *network->turn_sums);
    for (int s = 0; s < device->strands; s++) {
        const ics_strand *strand = &device->strand[s];
        const double e = network->strength[strand->circuit] * network->relative[s];
        if (criterion == ICS_LOCAL) {
            worst = ics_max(worst, e * network->peaks[network->state->symmetry.images[s].solved]);
        } else if (criterion == ICS_MAX) {
            worst = ics_max(worst, e);
        } else if (criterion == ICS_AVG) {
            voltage += strand->length * e;
            length += strand->length;
        } else {
            network->turn_sums[strand->turn][0] += strand->length * e;
            network->turn_sums[strand->turn][1] += strand->length;
        }
    }
    for (int turn = 0; turn < device->turns && criterion == ICS_WORST_TURN; turn++)
        worst = ics_max(worst, network->turn_sums[turn][0] / network->turn_sums[turn][1]);
    return criterion == ICS_AVG ? voltage / length : worst;
}

/* Takes the strengths of some circuits from their logarithms, relative to the largest, which it returns. */
static double exponentiate(double *strengths, int count, double *sum)
{
    double largest = -HUGE_VAL;
    for (int c = 0; c < count; c++)
        largest = ics_max(largest, strengths[c]);
    *sum = 0;
    for (int c = 0; c < count; c++)
        *sum += strengths[c] = exp(strengths[c] - largest);
    return largest;
}

/* The logarithm of the judged E over Ec, at the present loads. */
static double excess_of_e(ics_network *network)
{
    const int circuits = network->state->device.circuit_count;
    memcpy(network->strength, network->load, (size_t)circuits * sizeof *network->load);
    const double largest = exponentiate(network->strength, circuits, &(double){0});
    return largest + log(judged_e(network));
}

/* The load at which a circuit has the voltage R I + V0 exp(load), where I goes as exp(load / n). The
 * logarithm of that is convex, so Newton's method falls to the root from the lower of the two one-term
 * answers. */
static double load_at(const ics_network *network, int circuit, double log_voltage)
{
    const double n = law_of(network, circuit)->n, own = network->log_voltage[circuit];
    const double resistance = network->state->device.circuits[circuit].resistance;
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

static double log_current(const ics_network *network, int circuit)
{
    return network->log_weakest[circuit] + network->load[circuit] / law_of(network, circuit)->n;
}

typedef struct balance {
    ics_network *network;
    /* Sets the loads for a value of the unknown. It rises, at a slope that is never below `least_slope`. */
    double (*excess)(const struct balance *self, double unknown);
    double least_slope, slack;
    const ics_conductor *conductor;
    double terminal;
} balance;

/* The least slope gives a bracket at once, and the Illinois method closes it. The loads are left at the root.
 */
static double find_balance(const balance *self, double start)
{
    double a = start, fa = self->excess(self, a);
    double b = a - fa / self->least_slope, fb = self->excess(self, b);
    for (int tries = 0; tries < 200 && fabs(fb) > self->slack && fa != fb; tries++) {
        const double next = b - fb * (b - a) / (fb - fa), f = self->excess(self, next);
        if (f * fb < 0) {
            a = b;
            fa = fb;
        } else {
            fa /= 2;
        }
        b = next;
        fb = f;
    }
    return b;
}

/* The logarithm of the conductor's current over the terminal one; or, where that is NaN, of E over Ec. */
static double excess_at_voltage(const balance *self, double log_voltage)
{
    ics_network *network = self->network;
    const int first = self->conductor->first_circuit, count = self->conductor->circuit_count;
    for (int c = first; c < first + count; c++)
        network->load[c] = load_at(network, c, log_voltage);
    if (isnan(self->terminal))
        return excess_of_e(network);
    for (int c = first; c < first + count; c++)
        network->strength[c] = log_current(network, c);
    double sum;
    const double largest = exponentiate(network->strength + first, count, &sum);
    return largest + log(sum / self->terminal);
}

static void find_voltage(ics_network *network, int conductor, double terminal)
{
    const ics_conductor *of = &network->state->device.conductors[conductor];
    double steepest = 1;
    for (int c = of->first_circuit; c < of->first_circuit + of->circuit_count && !isnan(terminal); c++)
        steepest = ics_max(steepest, law_of(network, c)->n);
    const double found =
        find_balance(&(balance){network, excess_at_voltage, 1 / steepest, VOLTAGE_SLACK, of, terminal},
                     network->last_voltage[conductor]);
    network->last_voltage[conductor] = isfinite(found) ? found : 0;
}

static void load_conductors(ics_network *network, double log_terminal, double terminal)
{
    const ics_device *device = &network->state->device;
    for (int k = 0; k < device->conductor_count; k++) {
        const ics_conductor *of = &device->conductors[k];
        if (shares_by_voltage(of))
            find_voltage(network, k, terminal * share_of(of));
        else
            for (int c = of->first_circuit; c < of->first_circuit + of->circuit_count; c++)
                network->load[c] =
                    law_of(network, c)->n *
                    (log_terminal - log(of->circuit_count / share_of(of)) - network->log_weakest[c]);
    }
}

static double excess_at_terminal(const balance *self, double log_terminal)
{
    load_conductors(self->network, log_terminal, exp(log_terminal));
    return excess_of_e(self->network);
}

/* It starts from what the weakest conductor could carry. */
static double find_terminal(ics_network *network)
{
    const ics_device *device = &network->state->device;
    double start = HUGE_VAL, least_slope = HUGE_VAL;
    for (const ics_conductor *of = device->conductors; of < device->conductors + device->conductor_count;
         of++)
        for (int c = of->first_circuit; c < of->first_circuit + of->circuit_count; c++) {
            start = ics_min(start, network->log_weakest[c] + log(of->circuit_count / share_of(of)));
            least_slope = ics_min(least_slope, shares_by_voltage(of) ? 1 : law_of(network, c)->n);
        }
    return exp(
        find_balance(&(balance){network, excess_at_terminal, least_slope, TERMINAL_SLACK, NULL, NAN}, start));
}

static void measure_voltages(ics_network *network)
{
    const ics_device *device = &network->state->device;
    memset(network->log_voltage, 0, (size_t)device->circuit_count * sizeof *network->log_voltage);
    for (int s = 0; s < device->strands; s++)
        network->log_voltage[device->strand[s].circuit] += device->strand[s].length * network->relative[s];
    for (int c = 0; c < device->circuit_count; c++)
        network->log_voltage[c] = log(network->state->setting.c->ec) + log(network->log_voltage[c]);
}

/* With one current and one n, the judged E is a power of that current, so the criterion is met in closed
 * form. */
static void share_equally(ics_network *network, double terminal)
{
    ics_state *state = network->state;
    const int circuits = state->device.circuit_count;
    double each = terminal / circuits;
    if (isnan(terminal)) {
        rank_strands(network, true);
        for (int c = 0; c < circuits; c++)
            network->strength[c] = 1;
        each = exp(network->log_weakest[0] - log(judged_e(network)) / state->laws->n);
    }
    for (int c = 0; c < circuits; c++)
        state->currents[c] = each;
    state->total = each * circuits;
}

void ics_share(ics_network *network, double terminal)
{
    ics_state *state = network->state;
    const ics_device *device = &state->device;
    const bool alone = device->conductor_count == 1, by_voltage = shares_by_voltage(device->conductors);
    if (terminal == 0 || (alone && !by_voltage && device->medium_count == 1)) {
        share_equally(network, terminal);
        return;
    }
    rank_strands(network, false);
    measure_voltages(network);
    if (alone && by_voltage)
        find_voltage(network, 0, terminal);
    else if (isnan(terminal))
        terminal = find_terminal(network);
    else
        load_conductors(network, log(terminal), terminal);
    state->total = 0;
    for (int c = 0; c < device->circuit_count; c++) {
        const ics_conductor *of = &device->conductors[device->circuits[c].conductor];
        state->currents[c] = shares_by_voltage(of) ? exp(log_current(network, c))
                                                   : terminal * share_of(of) / of->circuit_count;
        state->total += of == device->conductors ? state->currents[c] / share_of(of) : 0;
    }
}
