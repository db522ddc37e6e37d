#include "field/corc/period.h"

#include "base/numeric.h"

#include <stdlib.h>

/* Rounding to this span moves Ic by about these over it. The second is for the criterion `local`, which looks
 * for the worst meeting of all. */
static const double ROUNDING = 1e-3, ROUNDING_OF_WORST = 5e-2;
enum { LEAST_SPAN = 16, MOST_SPAN = 128 };

/* The turns per length, ascending and each once. A field across the cable counts as a layer that is straight.
 */
static int list_rates(const ics_setting *setting, double *rates)
{
    const ics_device *device = setting->device;
    int count = 0, distinct = 0;
    for (; count < device->helix_count; count++)
        rates[count] = 1 / device->helices[count].pitch;
    if (setting->c->field.magnitude > 0)
        rates[count++] = 0;
    qsort(rates, (size_t)count, sizeof *rates, ics_compare_doubles);
    for (int i = 0; i < count; i++)
        if (!i || rates[i] - rates[distinct - 1] > 1e-9 * fabs(rates[i]))
            rates[distinct++] = rates[i];
    return distinct;
}

static bool repeats_exactly(const double *rates, int count, double length)
{
    bool exact = true;
    for (int i = 0; i < count; i++)
        exact &= fabs(remainder((rates[i] - *rates) * length, 1)) < 1e-6;
    return exact;
}

static int turns_at(const double *rates, const int *turns, int count, double rate)
{
    int nearest = 0;
    for (int i = 1; i < count; i++)
        nearest = fabs(rates[i] - rate) < fabs(rates[nearest] - rate) ? i : nearest;
    return turns[nearest];
}

ics_code ics_find_period(const ics_setting *setting, ics_period *period)
{
    const ics_device *device = setting->device;
    ics_arena *arena = &setting->work->arena;
    double *rates = ICS_NEW(arena, double, device->helix_count + 1);
    int *turns = ICS_ZEROED(arena, int, device->helix_count + 1);
    *period = (ics_period){fabs(device->helices->pitch), ICS_ZEROED(arena, int, device->helix_count), 0, 0};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    const int count = list_rates(setting, rates);
    if (count == 1)
        return ICS_OK;
    const double rounding = setting->c->criterion == ICS_LOCAL ? ROUNDING_OF_WORST : ROUNDING;
    const double range = rates[count - 1] - *rates,
                 most = ics_max(ics_clamp(4 * rounding / setting->c->solver.tolerance, LEAST_SPAN, MOST_SPAN),
                                2 * count);
    int span = 1;
    while (span < most && !repeats_exactly(rates, count, span / range))
        span++;
    period->length = span / range;
    period->error = repeats_exactly(rates, count, period->length) ? 0 : rounding / span;
    /* Layers that differ at all drift past each other, so no two get the same turns. Crowded ones are pushed
     * apart both ways. */
    for (int i = 0, above = 0; i < count; i++)
        above = 1 + (turns[i] = (int)ics_max(above, round((rates[i] - *rates) * period->length)));
    for (int i = count - 1, below = span; i >= 0; i--) {
        const int lowered = (int)ics_min(below, round((rates[i] - *rates) * period->length));
        turns[i] = (turns[i] + lowered + 2 * count) / 2;
        below = lowered - 1;
    }
    period->span = turns[count - 1] - *turns;
    for (int layer = 0; layer < device->helix_count; layer++)
        period->turns[layer] = turns_at(rates, turns, count, 1 / device->helices[layer].pitch) -
                               turns_at(rates, turns, count, 0);
    return ICS_OK;
}
