/* Text as people save it. */
#ifndef ICS_INPUT_TEXT_TEXT_H
#define ICS_INPUT_TEXT_TEXT_H

#include "input/text/files.h"

#include <stdint.h>

/* To UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252. Typographic spaces and minus
 * signs become ASCII. Refuses workbooks and other binary files. */
ics_code text_decode(pool *memory, const input_file *file, char **text, ics_error *error);

/* What text_decode does to line ends and typographic signs, in place. It writes a zero at `length`. */
void text_normalise(char *text, size_t length);

/* Cuts white space from both ends, in place. */
char *text_trim(char *text);

bool text_starts_with(const char *text, const char *start);

/* ": did you mean `x`?" for the candidate nearest to a mistyped word, or else a list of the candidates. */
const char *text_suggest(pool *memory, const char *word, const char *const *candidates, int count);

/* From 1. */
int text_line_at(const char *text, const char *at);

/* NULL counts as empty. */
uint64_t text_hash(uint64_t hash, const char *text);

enum { TEXT_NUMBER_SIZE = 32 };

/* The shortest text that reads back as the same double. */
const char *text_of_number(double value, char buffer[TEXT_NUMBER_SIZE]);

#endif
