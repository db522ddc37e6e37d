/* The meshes of one geometry, with their factorisations, kept from case to case. */
#ifndef ICS_FIELD_FEM_LEVELS_H
#define ICS_FIELD_FEM_LEVELS_H

#include "field/fem/system.h"
#include "field/field.h"

enum { FEM_MOST_LEVELS = 6 };

typedef struct {
    ics_arena arena;
    cholmod_common common;
    fem_system systems[FEM_MOST_LEVELS];
    int count;
} fem_levels;

/* From the work's cache, or with the coarsest mesh newly made. */
ics_code fem_levels_for(const ics_setting *setting, fem_levels **found);

/* Makes sure of a level, given the one before. */
ics_code fem_levels_reach(fem_levels *self, int level, const ics_setting *setting);

#endif
