#include "solve/sharing_temperature.h"

#include "base/numeric.h"
#include "model/material/alike.h"
#include "model/material/table.h"
#include "solve/iteration/capacity.h"
#include "solve/iteration/refine.h"
#include "solve/iteration/sharing.h"

#include <math.h>

/* In kelvin. Steps are short enough not to jump Tc into a range where a formula rises again. */
static const double FIRST_STEP = 2, LONGEST_STEP = 15, HOTTEST = 400;
enum { MOST_STEPS = 100, MOST_FIELDS = 30 };

typedef struct {
    ics_state *state;
    ics_network network;
    double coldest, hottest; /* that the data covers */
    double slope;            /* of the margin, as last seen; 0 before that */
} search;

static bool bound_search(search *self)
{
    const ics_device *device = &self->state->device;
    bool any = false;
    for (const ics_medium *each = device->media; each < device->media + device->medium_count; each++) {
        const ics_table *table = each->material->table;
        if (!each->follows_case || !ics_depends_on_temperature(each->material))
            continue;
        any = true;
        if (table && !isnan(*table->temperature) &&
            (each->material->extrapolate != ICS_EXTRAPOLATE_POWER_LAW || table->temperatures == 1)) {
            self->coldest = ics_max(self->coldest, table->temperature[0]);
            self->hottest = ics_min(self->hottest, table->temperature[table->temperatures - 1]);
        }
    }
    return any && self->coldest < self->hottest;
}

/* Ic over the current, less 1, if the field stayed as it is. */
static ics_code margin_at(search *self, double temperature, double *margin)
{
    ics_state *state = self->state;
    const ics_case *c = state->setting.c;
    for (ics_medium *each = state->device.media; each < state->device.media + state->device.medium_count;
         each++)
        each->temperature = each->follows_case ? temperature : each->temperature;
    ICS_TRY(ics_laws_prepare(state->device.media, state->device.medium_count, c->ec, state->setting.work,
                             state->laws));
    ics_update_capacity(state);
    ics_share(&self->network, NAN);
    *margin = state->total / c->current - 1;
    return ICS_OK;
}

/* The secant method, held within what is known of the root. `moved` is false if the start was one. */
static ics_code close_margin(search *self, double slack, double *temperature, bool *moved)
{
    double low = -HUGE_VAL, high = HUGE_VAL, margin, next_margin;
    ICS_TRY(margin_at(self, *temperature, &margin));
    *moved = fabs(margin) > slack;
    for (int steps = 0; *moved && fabs(margin) > slack / 4; steps++, margin = next_margin) {
        *(margin > 0 ? &low : &high) = *temperature;
        const double step =
            self->slope < 0 ? -margin / self->slope : copysign(steps ? LONGEST_STEP : FIRST_STEP, margin);
        double next = ics_clamp(*temperature + ics_clamp(step, -LONGEST_STEP, LONGEST_STEP), self->coldest,
                                self->hottest);
        next = next > low && next < high ? next : (low + high) / 2;
        if (!isfinite(next) || next == *temperature || steps == MOST_STEPS)
            return ICS_OUTSIDE_DATA;
        ICS_TRY(margin_at(self, next, &next_margin));
        self->slope = (next_margin - margin) / (next - *temperature);
        *temperature = next;
    }
    return ICS_OK;
}

/* At a given current the field hardly depends on the temperature. So the root is found with the field held,
 * which costs no field evaluation, and the field is then brought up to date. */
static ics_code search_for(search *self, double *temperature)
{
    const ics_case *c = self->state->setting.c;
    const double share = ics_iteration_share(c->solver.tolerance);
    for (int fields = 0; fields < MOST_FIELDS; fields++) {
        bool moved;
        ICS_TRY(close_margin(self, 2 * share, temperature, &moved));
        if (!moved && fields)
            return ICS_OK;
        ICS_TRY(ics_converge(self->state, c->current, share, share));
    }
    return ICS_NOT_CONVERGED;
}

ics_code ics_find_t_cs(ics_state *state, double *t_cs)
{
    const ics_case *c = state->setting.c;
    search self = {.state = state, .hottest = HOTTEST};
    *t_cs = NAN;
    if (!(c->current > 0) || isnan(c->temperature) || !bound_search(&self))
        return ICS_OK;
    ICS_TRY(ics_network_init(state, &self.network));
    double temperature = ics_clamp(c->temperature, self.coldest, self.hottest);
    const ics_code code = search_for(&self, &temperature);
    *t_cs = code ? NAN : temperature;
    return code == ICS_INTERRUPTED || code == ICS_OUT_OF_MEMORY ? code : ICS_OK;
}
