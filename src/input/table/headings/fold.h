/* The many ways to type a heading -> one. */
#ifndef ICS_INPUT_TABLE_HEADINGS_FOLD_H
#define ICS_INPUT_TABLE_HEADINGS_FOLD_H

#include <stdbool.h>

enum { HEADING_SIZE = 400 };

/* Full-width and mathematical letters become plain ones, superscripts follow a ^, and signs such as theta
 * become words. Letter case is kept. What does not fit is cut off. False when the text needs utf8proc, and
 * the build lacks it. */
bool heading_fold(const char *text, char folded[HEADING_SIZE]);

#endif
