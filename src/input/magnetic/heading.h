/* The heading of a column of a B-H file. It is understood in full, or not at all. */
#ifndef ICS_INPUT_MAGNETIC_HEADING_H
#define ICS_INPUT_MAGNETIC_HEADING_H

#include "input/text/units.h"

/* Where a file has several of B, J and M, the first here is used. */
typedef enum { BH_UNKNOWN, BH_H, BH_B, BH_POLARISATION, BH_MAGNETISATION } bh_quantity;

enum { BH_HEADING_SIZE = 96 };

typedef struct {
    bh_quantity quantity;
    bool only_field;            /* it says "field", which in tesla could be B or mu0 H */
    char unit[BH_HEADING_SIZE]; /* as written; empty if there is none */
} bh_heading;

bh_heading bh_heading_parse(const char *cell);

/* Takes the unit from a cell of a row of units. False if it is none, or if the heading has another. */
bool bh_heading_add_unit(bh_heading *heading, const char *cell);

/* To A/m for H, and to T for the others. False if the quantity cannot have the heading's unit. */
bool bh_heading_scale(const bh_heading *heading, unit *scale);

#endif
