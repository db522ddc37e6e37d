/* The JSON of a case -> a checked template. */
#ifndef ICS_INPUT_CASE_READER_H
#define ICS_INPUT_CASE_READER_H

#include "input/case/template.h"
#include "input/json/json.h"

/* Set in the cJSON type of a value that an axis put in place. */
enum { JSON_FROM_AXIS = 1 << 12 };

/* Stands for a number that each case supplies: a raw node whose valuedouble is the number's index. */
cJSON *case_placeholder(int index);

typedef struct {
    case_template template;
    case_slot *slots; /* the caller's array, with room for every placeholder's index */
} case_reading;

/* The tree may be changed, and is not needed afterwards. */
ics_code case_read(reader *in, cJSON *tree, case_reading *reading);

/* Reads a number, or a string with a unit, and checks it against a row's range. */
ics_code case_read_number(reader *in, const cJSON *node, const char *path, const parameter *row,
                          double *value);

/* A step or a spread, which has no range, and no offset in degrees Celsius. */
ics_code case_read_difference(reader *in, const cJSON *node, const char *path, dimension expected,
                              double *value);

#endif
