/* Measured data on a grid of temperature, field and angle. fit/grid.h makes one. */
#ifndef ICS_MODEL_MATERIAL_TABLE_H
#define ICS_MODEL_MATERIAL_TABLE_H

#include "base/kernels.h"

typedef struct ics_table {
    size_t temperatures, fields, angles;
    double *temperature; /* one NaN where the data has none */
    double *field, *angle;
    double *logs; /* temperatures x fields x angles; NaN beyond the fields measured at a temperature */
    /* Likewise, ln(1 + the share of Jc that a gap in the measured angles leaves open); NULL with no gaps. */
    double *open;
    double period;  /* of the angle, in radians */
    double knee;    /* interpolation is in ln(B + knee) */
    bool per_width; /* the values are Ic per width, not Jc */
    bool even;
    uint64_t fingerprint;
} ics_table;

/* A set temperature and the measured one may differ by this much. */
#define ICS_TEMPERATURE_SLACK 0.1

/* Where a table holds at one temperature. */
typedef struct {
    size_t below, above; /* the temperatures on either side, which are the same on a measured one */
    size_t first, last;  /* of the fields */
    bool outside;        /* the temperature is */
} ics_table_range;

/* A NaN temperature takes the table's only one. */
ics_table_range ics_table_range_at(const ics_table *table, double temperature);

/* The values at one temperature, for free(); NULL when memory runs out. */
ics_surface *ics_table_slice(const ics_table *table, double temperature, bool power_law);

#endif
