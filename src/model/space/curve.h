/* Every form of closed curve, as one chain of polynomial pieces. */
#ifndef ICS_MODEL_SPACE_CURVE_H
#define ICS_MODEL_SPACE_CURVE_H

#include "base/arena.h"
#include "model/space/frame.h"

/* A point, and its first two derivatives. */
typedef struct {
    ics_point at, velocity, acceleration;
} ics_jet;

/* A quintic in a parameter from 0 to 1. */
typedef struct {
    ics_point power[6];
} ics_piece;

typedef struct {
    ics_piece *pieces; /* NULL if memory ran out */
    int count;         /* 0 for fewer than three distinct points */
} ics_chain;

ics_chain ics_chain_of(const ics_path *path, int coil, ics_arena *arena);
ics_jet ics_piece_at(const ics_piece *piece, double s);

/* Its value and first two derivatives at an angle in radians. */
void ics_series_at(const ics_series *series, double angle, double value[3]);

#endif
