/* Notes on the results that stand beside a drive's, and on what its loss leaves out. */
#ifndef ICS_SWEEP_EFFECTS_DRIVE_NOTES_H
#define ICS_SWEEP_EFFECTS_DRIVE_NOTES_H

#include "sweep/sweep.h"

/* Once the sweep is read and its axes are measured. The notes go to its reader. */
void sweep_note_drives(sweep *self);

#endif
