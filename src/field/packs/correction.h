/* What the bends, the changes along the way and the other packs add to the field of a straight pack. It is
 * the filaments' field in space, less what they would give if they ran straight on, and so it is smooth. The
 * vector potential has a correction of the same kind. */
#ifndef ICS_FIELD_PACKS_CORRECTION_H
#define ICS_FIELD_PACKS_CORRECTION_H

#include "field/packs/coils.h"

typedef struct {
    const ics_coils *coils;
    ics_point origin;       /* near the device, so that floats hold the places */
    struct ics_afar *spans; /* for each coil, each of its patches and each cell */
    size_t span_count;
    ics_element *elements;       /* the coarse filaments of each span */
    size_t row_length;           /* the longest of any coil */
    double (*rows)[3];           /* two for each thread */
    struct ics_targets *targets; /* for each solved coil and each of its patches */
    int most_patches, threads;
} ics_correction;

/* The arrays are in the setting's arena. */
ics_code ics_correction_build(const ics_coils *coils, ics_correction *correction);

/* Takes in the coils' present currents. */
void ics_correction_load(const ics_correction *correction);

/* A cross-section of a solved coil, at a place u in the cell of one of its stations. */
typedef struct {
    const ics_coil *coil;
    int station;
    double u;
    bool potential; /* the vector potential is wanted, in place of the field */
} ics_section;

/* Returns the correction at the section's fine filaments, along t, n and l, in a row that is the thread's
 * until its next call. The field is found only in patches with a solved strand. The potential is the whole of
 * that in space, since the straight one is the same all along a cell (field/packs/straight.h). */
double (*ics_correction_at(const ics_correction *correction, ics_section section, int thread))[3];

#endif
