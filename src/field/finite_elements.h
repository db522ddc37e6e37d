/* The paper's eq. (1). The code is in field/fem/, which is built as a module of its own and loaded by the
 * first case that needs it: Gmsh brings in about ninety libraries, and a cluster may not have it. */
#ifndef ICS_FIELD_FINITE_ELEMENTS_H
#define ICS_FIELD_FINITE_ELEMENTS_H

#include "field/field.h"

/* ICS_FEM_UNAVAILABLE when the module cannot be loaded. */
ics_status ics_fem_create(const ics_setting *setting, ics_field **created);

/* When it cannot, `why` says what went wrong. */
bool ics_fem_is_available(ics_error *why);

/* What the module exports, under this name. It must be of the same build as its loader. */
typedef struct {
    const char *version;
    ics_status (*create)(const ics_setting *setting, ics_field **created);
} ics_fem_module;

#define ICS_FEM_SYMBOL "icsweep_fem_module"

#endif
