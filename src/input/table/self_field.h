/* Taking the self-field out of a sweep's measured tapes. */
#ifndef ICS_INPUT_TABLE_SELF_FIELD_H
#define ICS_INPUT_TABLE_SELF_FIELD_H

#include "input/table/measured_tape.h"

/* Takes the self-field out of each tape that the reader has met, where that was asked for. It is a step of
 * its own because it takes time, and showing or comparing a sweep does not need it. */
ics_code tapes_extract(reader *in, const ics_kernels *kernels);

#endif
