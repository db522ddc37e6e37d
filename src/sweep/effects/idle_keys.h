/* Notes on the keys that a sweep gives, and that can change no result of any of its cases. */
#ifndef ICS_SWEEP_EFFECTS_IDLE_KEYS_H
#define ICS_SWEEP_EFFECTS_IDLE_KEYS_H

#include "sweep/sweep.h"

/* Follows the path at the start of such a note, and is followed by the reason. */
#define NO_EFFECT " has no effect: "

/* Once the sweep is read and its axes are measured. The notes go to its reader. */
ics_code sweep_note_idle_keys(sweep *self);

#endif
