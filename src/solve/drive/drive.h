/* AC loss and screening currents: a case followed in time, on finer meshes until its loss has settled. */
#ifndef ICS_SOLVE_DRIVE_DRIVE_H
#define ICS_SOLVE_DRIVE_DRIVE_H

#include "solve/results/result.h"

/* After the static results, which stay whatever this returns. */
ics_code ics_report_drive(const ics_state *state, ics_result *result);

#endif
