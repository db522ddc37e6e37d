/* The Fourier transform along the stations, of all a layer's nodes at once. */
#ifndef ICS_FIELD_CORC_TRANSFORM_H
#define ICS_FIELD_CORC_TRANSFORM_H

#include "base/arena.h"

typedef struct {
    size_t count;         /* a power of two */
    float (*twiddles)[2]; /* exp(-2 pi i k / count) */
    int *harmonics;       /* of each row of a spectrum, from -count / 2 */
    int *rows;            /* of each harmonic, modulo the count */
} ics_transform;

/* False when memory runs out. */
bool ics_transform_build(size_t count, ics_arena *arena, ics_transform *transform);

/* In place. A row is `width` real parts and then as many imaginary ones. backward(forward(z)) = count z. */
void ics_transform_forward(const ics_transform *transform, float *rows, size_t width);
void ics_transform_backward(const ics_transform *transform, float *rows, size_t width);

#endif
