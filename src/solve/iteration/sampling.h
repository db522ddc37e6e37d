/* A sheet's Jc at a node, as a mean over the fields that the node stands for: those through the thickness,
 * and, where a peak is too narrow for the panels, those along the node's own stretch of the width. */
#ifndef ICS_SOLVE_ITERATION_SAMPLING_H
#define ICS_SOLVE_ITERATION_SAMPLING_H

#include "solve/state.h"

/* Chooses each node's rule for the present field. They are then kept, so that the iteration's map is smooth.
 */
ics_code ics_choose_samples(ics_state *state);

/* Sets jc for a batch in one phase. True if the law gave a negative or non-finite value. */
bool ics_sample_batch(const ics_state *state, const ics_batch *batch, size_t phase);

/* The current that a solved strand would gain if its means over stretches were arithmetic, and not harmonic.
 */
double ics_averaging_doubt(const ics_state *state, size_t g, size_t phase);

/* The current that a strand's finest Gauss rules miss through the thickness, against a dense rule. */
double ics_depth_doubt(const ics_state *state, size_t g, size_t phase);

#endif
