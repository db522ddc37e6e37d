/* Mirror planes, which let one strand be solved in place of up to four. */
#ifndef ICS_MODEL_GEOMETRY_SYMMETRY_H
#define ICS_MODEL_GEOMETRY_SYMMETRY_H

#include "model/geometry/device.h"

/* A strand is a copy of a solved one, perhaps turned over. */
typedef struct {
    int solved;
    bool reversed;    /* along its width */
    bool upside_down; /* through its thickness */
} ics_image;

typedef struct {
    int count;         /* of solved strands */
    int *strand;       /* of each solved strand */
    ics_image *images; /* of each strand */
} ics_symmetry;

/* Uses each of the mirrors x -> -x and y -> -y that is allowed (by the material and the applied field)
 * and that the tapes, their materials and their circuits have. */
ics_code ics_find_symmetry(const ics_device *device, bool allow_x, bool allow_y, ics_arena *arena,
                           ics_symmetry *symmetry);

/* For coils along paths: uses their copies about z, and their mirror images, where those are allowed and
 * wired alike. The solved strands are then the first ones. */
ics_code ics_find_copies(const ics_device *device, bool allow_copies, bool allow_mirror, ics_arena *arena,
                         ics_symmetry *symmetry);

#endif
