/* A case laid out for the solver: conductors in series, each of strands that share the terminal current. */
#ifndef ICS_MODEL_GEOMETRY_DEVICE_H
#define ICS_MODEL_GEOMETRY_DEVICE_H

#include "base/arena.h"
#include "base/error.h"
#include "model/geometry/plane.h"
#include "model/space/helices.h"
#include "model/space/pack.h"

/* A material at a temperature. Those that are alike are one. */
typedef struct {
    const ics_material *material;
    double temperature;
    bool follows_case; /* the temperature is the case's, and not a coil's own */
} ics_medium;

/* Each carries its share of the terminal current. A winding is one, or two if some of its tapes return. */
typedef struct {
    int direction; /* 1 or -1 */
    bool parallel; /* its circuits have one voltage; otherwise they have one current */
    int first_circuit, circuit_count;
    double share; /* 1, but for the coils of a file */
} ics_conductor;

/* One strand of a conductor's cable, through all the turns. */
typedef struct {
    int conductor, medium;
    double resistance;
} ics_circuit;

/* One circuit in one turn. */
typedef struct {
    int circuit;
    int turn;      /* among those of all the conductors; a straight conductor is one turn */
    double length; /* what its E is weighted and summed with */
    double scale;  /* of Jc */
} ics_strand;

/* Strands are numbered by winding, then by pancake, then by turn, and then as in the cable. */
typedef struct {
    bool ring; /* x is axial and y is the radius, and the coils are round */
    int strands, turns, circuit_count, conductor_count, medium_count, winding_count;
    ics_strand *strand;
    ics_placed_tape *tapes; /* of each strand; NULL for shapes and meshes */
    ics_shape *shapes;      /* likewise; NULL for tapes and meshes */
    ics_circuit *circuits;
    ics_conductor *conductors;
    ics_medium *media;
    ics_winding *windings;
    int *first_strands; /* of each winding, and then `strands` */

    ics_space space;
    ics_pack *packs; /* of each winding, for racetracks and paths */
    ics_helix *helices;
    int helix_count;
} ics_device;

/* Refuses a case whose values do not fit together, and says why in `why`, which may be NULL. */
ics_code ics_device_build(const ics_case *c, ics_arena *arena, ics_device *device, ics_error *why);

typedef struct {
    int winding, pancake, turn;
} ics_place;

ics_place ics_place_of(const ics_device *device, int strand);

/* Whether the circuits of any conductor do. */
bool ics_shares_by_voltage(const ics_device *device);

/* Of a run of tapes or shapes. */
ics_box ics_strands_box(const ics_device *device, int first, int count);

static inline const ics_circuit *ics_circuit_of(const ics_device *device, int strand)
{
    return &device->circuits[device->strand[strand].circuit];
}

static inline const ics_conductor *ics_conductor_of(const ics_device *device, int strand)
{
    return &device->conductors[ics_circuit_of(device, strand)->conductor];
}

#endif
