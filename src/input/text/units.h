/* Numbers with units, converted to SI (and angles to degrees). */
#ifndef ICS_INPUT_TEXT_UNITS_H
#define ICS_INPUT_TEXT_UNITS_H

#include "base/error.h"

#include <stdbool.h>

typedef enum {
    DIM_NONE,
    DIM_LENGTH,
    DIM_ANGLE,
    DIM_FLUX_DENSITY,
    DIM_CURRENT,
    DIM_CURRENT_PER_LENGTH,
    DIM_CURRENT_DENSITY,
    DIM_ELECTRIC_FIELD,
    DIM_RESISTANCE,
    DIM_TEMPERATURE,
    DIM_TIME,
    DIM_FREQUENCY,
    DIM_ANY /* a formula's own parameter */
} dimension;

/* SI = number * 10^power * factor + offset */
typedef struct {
    dimension dimension;
    int power;
    double factor, offset;
} unit;

/* As in a result file's `units` attribute. */
const char *dimension_unit(dimension of);
const char *dimension_name(dimension of);

/* "mm", "MA/cm²", "A m-2", "µV/cm", "°C" and so on. */
bool unit_parse(const char *text, unit *parsed);

/* The length of the decimal number that text starts with, or 0. */
int number_length(const char *text);

/* Converts the number that text starts with. "1.8" in mm gives the very double that 0.0018 does. */
double unit_apply(unit of, const char *text);

/* A number and its unit, or a bare number, which is SI. */
ics_code quantity_parse(const char *text, dimension expected, double *value, ics_error *error);

#endif
