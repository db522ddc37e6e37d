/* The words that a heading may have, and what each says. */
#ifndef ICS_INPUT_TABLE_HEADINGS_VOCABULARY_H
#define ICS_INPUT_TABLE_HEADINGS_VOCABULARY_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    WORD_FIELD,
    WORD_B,
    WORD_ANGLE,
    WORD_DEGREE,
    WORD_TEMPERATURE,
    WORD_T,
    WORD_EXPONENT,
    WORD_N,
    WORD_VALUE, /* makes n an n-value */
    WORD_IC,
    WORD_JC,
    WORD_CURRENT,
    WORD_CRITICAL,
    WORD_DENSITY,
    WORD_SHEET,
    WORD_PER,
    WORD_WIDTH,
    WORD_ENGINEERING,
    WORD_RATIO,
    WORD_LIFT,
    WORD_LOG,
    WORD_LOG10,
    WORD_LN,
    WORD_PARALLEL,
    WORD_IN_PLANE,
    WORD_PERPENDICULAR,
    WORD_NORMAL,
    WORD_C,
    WORD_AXIS,
    WORD_PLANE,
    WORD_TAPE,
    WORD_FROM,
    WORD_SELF_FIELD,
    WORD_SET,
    WORD_SECONDARY,
    WORD_ERROR,
    WORD_ARITHMETIC, /* that is not undone */
    WORD_OTHER,      /* a quantity that is of no use */
    WORD_LABEL,      /* a name of any spelling may follow */
    WORD_HARMLESS,
    WORD_FILLER,
    WORD_KINDS
} word_kind;

typedef uint64_t word_set;

#define WORD(kind) ((word_set)1 << WORD_##kind)

/* What a run of letters says, in any letter case: one word, or several written as one. 0 when unknown. */
word_set vocabulary_find(const char *letters, size_t length);

#endif
