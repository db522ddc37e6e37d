/* What the bends, the changes along the way and the other packs add to the field of a straight pack. It is
 * the filaments' field in space, less what they would give if they ran straight on, and so it is smooth. */
#ifndef ICS_FIELD_PACKS_CORRECTION_H
#define ICS_FIELD_PACKS_CORRECTION_H

#include "field/packs/coils.h"

typedef struct {
    const ics_coils *coils;
    ics_point origin;       /* near the device, so that floats hold the places */
    struct ics_span *spans; /* one for each cell of each coil */
    size_t span_count;
    ics_element *elements; /* the coarse filaments of each span */
} ics_correction;

ics_code ics_correction_build(const ics_coils *coils, ics_correction *correction);

/* Takes in the coils' present currents. */
void ics_correction_load(const ics_correction *correction);

/* Adds it at a solved coil's filaments of each grid, along t, n and l. */
void ics_correction_at(const ics_correction *correction, const ics_coil *coil, int station, double (*fine)[3],
                       double (*coarse)[3]);

#endif
