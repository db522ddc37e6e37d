/* A field in three dimensions. Its nodes are those of one cross-section, and it is solved at several stations
 * along the conductor at once. Arrays over nodes hold one station after another. */
#ifndef ICS_FIELD_STATIONS_H
#define ICS_FIELD_STATIONS_H

#include "field/field.h"
#include "model/space/frame.h"

/* Along each tape's own t, n and l. */
typedef struct {
    double *bpar, *bperp, *blong;
    ics_vector *edges; /* Bpar and Bperp at the two edges of each sheet */
} ics_components;

/* A point of a tape, with the tape's own directions there. */
typedef struct {
    ics_point at, t, n, l;
    double length; /* that it stands for, all the way round or along */
} ics_site;

typedef struct ics_stations {
    int count;
    bool periodic; /* the last is next to the first; otherwise each end is a mirror */
    double lead;   /* the first is this share of a step from the start */
    /* For each station and then each solved strand: its share of the strand's length, and how far along. */
    double *shares, *positions;

    /* From the current density to the field, with the applied one. */
    ics_code (*apply)(ics_field *field, const double *j, ics_components b);
    /* Adds the currents' own field at any points. */
    ics_code (*probe)(ics_field *field, const double *j, const ics_point *points, size_t count, ics_point *b);
    /* Of a place in a solved strand's own frame. */
    ics_site (*site)(const ics_field *field, size_t g, int station, ics_vector place);
} ics_stations;

/* Carries a current density over to the next level, across the tapes and along them. */
ics_code ics_inherit_along(const ics_field *fine, const ics_field *coarse, const double *from, double *to);

/* The applied field at any points, with that of the background coils. */
ics_code ics_applied_in_space(const ics_setting *setting, const ics_point *points, size_t count,
                              ics_point *b);

#endif
