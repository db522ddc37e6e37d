/* Passes over JSON text, before and beside cJSON's. */
#ifndef ICS_INPUT_JSON_JSON_TEXT_H
#define ICS_INPUT_JSON_JSON_TEXT_H

#include "base/error.h"

/* Blanks comments and trailing commas in place, so that positions hold, and checks the nesting. */
ics_code json_strip(char *text, const char *file, ics_error *error);

/* Words the error for stripped text that cJSON refused at `where`. */
ics_code json_explain_syntax(const char *text, const char *where, const char *file, ics_error *error);

typedef struct {
    const char *at;
    int line;
} json_cursor;

/* Steps to the next value of valid, stripped text. */
int json_next_value_line(json_cursor *cursor);

#endif
