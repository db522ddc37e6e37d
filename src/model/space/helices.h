/* The layers of a CORC cable. Its strands are numbered by layer, and then counter-clockwise. */
#ifndef ICS_MODEL_SPACE_HELICES_H
#define ICS_MODEL_SPACE_HELICES_H

#include "model/space/frame.h"

typedef struct {
    double radius, pitch; /* the pitch is positive for a right hand */
    double offset;        /* in radians: the azimuth of the first tape's middle at z = 0 */
    int tapes, first_strand;
} ics_helix;

/* Of the angle from the z axis to a tape's run, towards rising azimuth. */
static inline ics_vector ics_lay(const ics_helix *layer)
{
    const double round = 2 * M_PI * layer->radius / layer->pitch, length = sqrt(1 + round * round);
    return (ics_vector){round / length, 1 / length}; /* its sine and its cosine */
}

/* The point at `across` along t from the middle of a layer's tape at the height z. With n outward and l
 * towards +z, t = n x l points towards falling azimuth. */
static inline ics_point ics_on_helix(const ics_helix *layer, int tape, double z, double across)
{
    const ics_vector lay = ics_lay(layer);
    const double azimuth = layer->offset + 2 * M_PI * ((double)tape / layer->tapes + z / layer->pitch) -
                           across * lay.y / layer->radius;
    return (ics_point){layer->radius * cos(azimuth), layer->radius * sin(azimuth), z + across * lay.x};
}

#endif
