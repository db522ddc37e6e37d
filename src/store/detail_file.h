/* The file that `icsweep detail` writes (docs/result-file.md). Not collective. */
#ifndef ICS_STORE_DETAIL_FILE_H
#define ICS_STORE_DETAIL_FILE_H

#include "solve/results/detail.h"
#include "solve/results/detail_surface.h"
#include "sweep/record.h"

ics_code store_detail(const char *path, sweep *of, const instance *solved, const ics_result *result,
                      const ics_detail *detail, const ics_load_line *line, ics_error *error);

/* In three dimensions. */
ics_code store_surface(const char *path, sweep *of, const instance *solved, const ics_result *result,
                       const ics_detail_surface *surface, ics_error *error);

#endif
