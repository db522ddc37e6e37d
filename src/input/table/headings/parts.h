/* A heading while it is taken apart. Each step blanks what it has understood, so nothing can be overlooked.
 */
#ifndef ICS_INPUT_TABLE_HEADINGS_PARTS_H
#define ICS_INPUT_TABLE_HEADINGS_PARTS_H

#include "input/table/headings/fold.h"
#include "input/table/headings/meaning.h"
#include "input/table/headings/vocabulary.h"

enum { MOST_MARKS = 3 };

typedef struct {
    char text[HEADING_SIZE];
    heading said;
    bool has_unit, unit_is_letter; /* the second: as in B_a, where it may be a subscript */
    bool divided;                  /* by another current */
    double per_length;             /* as in "per cm"; or 0 */
    double largest_label;          /* of the whole numbers that stand alone */
    /* Angles in the text, and the words on direction before, between and after them. */
    struct {
        const char *at;
        double angle;
    } marks[MOST_MARKS];
    int mark_count;
    word_set directions[MOST_MARKS + 1];
    bool measured_from; /* the first direction follows a word such as "from" */
    word_set words;
    int unknown_words;
} heading_parts;

/* The steps, in their order. */
void parts_take_divisor(heading_parts *self);
void parts_take_numbers(heading_parts *self);
void parts_take_unit(heading_parts *self);
void parts_take_words(heading_parts *self);

/* Keeps the first part that is not understood, or the first firm one. */
void parts_doubt(heading_parts *self, const char *at, size_t length, bool firm);

/* How many brackets are open at a place. */
int parts_depth(const heading_parts *self, const char *at);

#endif
