/* Between the nodes of the tapes and the fine filaments that stand for them. */
#ifndef ICS_FIELD_PACKS_LINKS_H
#define ICS_FIELD_PACKS_LINKS_H

#include "field/packs/coils.h"

typedef struct {
    const ics_coils *coils;
    const ics_field *straight; /* whose nodes they are */
    ics_basis *bases;          /* of each strand of the solved coils, on its leaf's fine filaments */
} ics_links;

/* The arrays are in the setting's arena. */
ics_code ics_links_build(const ics_coils *coils, const ics_field *straight, ics_links *links);

/* Sets the currents of all the coils' filaments, from the current density at every station. */
void ics_links_gather(const ics_links *links, const double *j);

/* Adds a row of fields at a solved coil's fine filaments to one station's `b`, on the coil's solved strands.
 * It sets `blong`, which a straight pack lacks. */
void ics_links_spread(const ics_links *links, const ics_coil *coil, const double (*row)[3], ics_components b);

#endif
