/* The energy of the packs' own field: half the integral of J . A. As for the field, the vector potential is a
 * straight pack's at the tapes' nodes, and a smooth correction at the filaments. */
#ifndef ICS_FIELD_PACKS_ENERGY_H
#define ICS_FIELD_PACKS_ENERGY_H

#include "field/packs/correction.h"

/* In joules. The correction must have the currents of `j`, which is at the nodes of `straight`. */
ics_code ics_packs_energy(const ics_correction *correction, const ics_field *straight, const double *j,
                          double *energy);

#endif
