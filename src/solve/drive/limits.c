#include "solve/drive/limits.h"

#include "base/flags.h"
#include "model/material/alike.h"
#include "solve/drive/newton.h"

/* Past this multiple of its capacity, much of a real tape's current is in its metal. */
static const double OVERLOAD = 1.3;

static double load_of(const ics_stepper *stepper, size_t kept)
{
    const size_t across = stepper->coupling->across;
    double current = 0, capacity = 0;
    for (size_t cell = kept * across; cell < (kept + 1) * across; cell++) {
        current += stepper->now.currents[cell];
        capacity += stepper->newton->capacities[cell];
    }
    return fabs(current) / capacity;
}

/* In W/m: each cell's power, times the share of its Jc that the gaps between measured angles leave open. */
static double power_in_gaps(const ics_stepper *stepper, size_t kept)
{
    const ics_law *law = ics_kept_law(stepper, kept);
    const size_t across = stepper->coupling->across;
    _Alignas(64) double bpar[ICS_LAW_BATCH], bperp[ICS_LAW_BATCH], one_plus_share[ICS_LAW_BATCH];
    double power = 0;
    for (size_t done = 0; done < across; done += ICS_LAW_BATCH) {
        const size_t count = ics_min_size(ICS_LAW_BATCH, across - done), first = kept * across + done;
        for (size_t i = 0; i < count; i++) {
            bpar[i] = stepper->newton->fields[first + i].bpar;
            bperp[i] = stepper->newton->fields[first + i].bperp;
        }
        law->kernels->surface(law->gap_surface, count, bpar, bperp, one_plus_share);
        for (size_t i = 0; i < count; i++)
            power += stepper->powers[first + i] * (one_plus_share[i] - 1);
    }
    return power;
}

void ics_watch_limits(const ics_stepper *stepper, double counted_time, ics_drive_history *history)
{
    const ics_coupling *coupling = stepper->coupling;
    for (size_t kept = 0; kept < (size_t)coupling->turns.count; kept++) {
        history->peak_load = ics_max(history->peak_load, load_of(stepper, kept));
        const ics_law *law = ics_kept_law(stepper, kept);
        if (!ics_has_range(law->material))
            continue;
        const ics_outlier outlier = ics_find_outlier(law, stepper->newton->limits[kept],
                                                     ics_sample_strand(stepper, kept), coupling->across);
        history->outlier = ics_further_outlier(history->outlier, outlier);
        history->left_strict_data |= !isnan(outlier.field) && ics_forbids_extrapolation(law);
        if (law->gap_surface && counted_time > 0)
            history->loss_in_gaps +=
                counted_time * coupling->turns.lengths[kept] * power_in_gaps(stepper, kept);
    }
}

int ics_limit_warnings(const ics_drive_history *history)
{
    int warnings = 0;
    if (history->peak_load > OVERLOAD)
        warnings |= ICS_WARN_OVERLOADED;
    if (!isnan(history->outlier.field))
        warnings |= ICS_WARN_EXTRAPOLATED;
    if (history->loss > 0 && history->loss_in_gaps > ICS_GAP_SHARE * history->loss)
        warnings |= ICS_WARN_ANGLE_GAP;
    return warnings;
}
