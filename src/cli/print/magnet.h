/* A designer's figures for one case: where it is limited, and its tape, energy, stress and fields. */
#ifndef ICS_CLI_PRINT_MAGNET_H
#define ICS_CLI_PRINT_MAGNET_H

#include "store/table.h"
#include "sweep/sweep.h"

/* It prints those that the file has. `stored` gives the coils' labels, and may be NULL. */
ics_code print_magnet(table *file, int64_t index, const sweep *stored, ics_error *error);

#endif
