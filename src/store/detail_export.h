/* A detail file as VTK files. Nothing here is collective. */
#ifndef ICS_STORE_DETAIL_EXPORT_H
#define ICS_STORE_DETAIL_EXPORT_H

#include "base/error.h"

#include <stdbool.h>

bool is_detail_file(const char *path);

/* The conductors as a .vtu file, and the map of B as a .vtr file. */
ics_code export_strands(const char *detail, const char *path, ics_error *error);
ics_code export_map(const char *detail, const char *path, ics_error *error);

#endif
