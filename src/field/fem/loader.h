/* The paper's eq. (1). The code is in field/fem/, which is built as a module of its own and loaded by the
 * first case that needs it, since a cluster may have neither Gmsh nor CHOLMOD. */
#ifndef ICS_FIELD_FEM_LOADER_H
#define ICS_FIELD_FEM_LOADER_H

#include "field/field.h"

/* ICS_FEM_UNAVAILABLE when the module cannot be loaded. */
ics_code ics_fem_create(const ics_setting *setting, ics_field **created);

/* When it cannot, `why` says what went wrong. */
bool ics_fem_is_available(ics_error *why);

/* Looks beside the program or library that holds this code, and where an installation puts the module from
 * there. */
bool ics_fem_find_file(const char *name, char *path, size_t size, ics_error *why);

/* What the module exports, under this name. It must be of the same build as its loader. */
typedef struct {
    const char *version;
    ics_code (*create)(const ics_setting *setting, ics_field **created);
    bool (*is_ready)(ics_error *why);
} ics_fem_module;

#define ICS_FEM_SYMBOL "icsweep_fem_module"

#endif
