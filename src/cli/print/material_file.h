/* The material file that `icsweep fit` writes (docs/measured-data.md). */
#ifndef ICS_CLI_PRINT_MATERIAL_FILE_H
#define ICS_CLI_PRINT_MATERIAL_FILE_H

#include "input/table/measured_tape.h"

typedef struct {
    const measured_tape *tape;
    data_set measured; /* the points that were fitted */
    double *misfit;
    residuals left;
    data_set local;        /* for a table */
    ics_material elliptic; /* otherwise */
    double n;              /* NaN to take the file's */
} fit_outcome;

ics_code material_file_write(reader *in, const fit_outcome *fit, const char *path);

#endif
