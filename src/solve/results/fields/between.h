/* What lies between the phases of a twisted stack, or the stations along a conductor. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_BETWEEN_H
#define ICS_SOLVE_RESULTS_FIELDS_BETWEEN_H

#include "base/numeric.h"
#include "solve/state.h"

/* The phase before (-1), the same (0) or the one after (1). Beyond a mirror it is the phase itself. */
static inline size_t ics_phase_beside(const ics_state *state, size_t phase, int step)
{
    const ics_stations *stations = state->field->stations;
    const int beside = (int)phase + step;
    if (stations && !stations->periodic)
        return (size_t)ics_clamp(beside, 0, state->phases - 1);
    return (size_t)((beside + state->phases) % state->phases);
}

/* The parabola through values at -1, 0 and 1. */
static inline double ics_parabola_at(const double values[3], double offset)
{
    const double slope = (values[2] - values[0]) / 2, bend = values[0] - 2 * values[1] + values[2];
    return values[1] + offset * (slope + offset * bend / 2);
}

/* How far that may miss a narrow peak between stations. A twisted cable's phases stay as they are on finer
 * levels, and its field is smooth in them. */
static inline double ics_parabola_doubt(const ics_state *state, const double values[3])
{
    const double share_of_bend = 0.1;
    return state->field->stations ? share_of_bend * fabs(values[0] - 2 * values[1] + values[2]) : 0;
}

/* Where that is highest, within `reach` of the middle. */
static inline double ics_parabola_top(const double values[3], double reach)
{
    const double slope = (values[2] - values[0]) / 2, bend = values[0] - 2 * values[1] + values[2];
    return bend < 0 ? ics_clamp(-slope / bend, -reach, reach) : 0;
}

#endif
