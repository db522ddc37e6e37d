/* Units as headings spell them: in any letter case, and as in `a_per_m`. */
#ifndef ICS_INPUT_TABLE_HEADINGS_SPELLING_H
#define ICS_INPUT_TABLE_HEADINGS_SPELLING_H

#include "input/text/units.h"

#include <stddef.h>

enum { SPELLING_SIZE = 48 };

typedef struct {
    unit unit;
    char text[SPELLING_SIZE]; /* as it should be written */
    bool milli_or_mega;       /* it starts with MA or ma, whose letter case may have been lost */
} spelled_unit;

/* Of folded text. */
bool spelling_read(const char *text, size_t length, spelled_unit *read);

#endif
