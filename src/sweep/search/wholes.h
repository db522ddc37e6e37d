/* Finding the best of a range of whole numbers in few tries. */
#ifndef ICS_SWEEP_SEARCH_WHOLES_H
#define ICS_SWEEP_SEARCH_WHOLES_H

#include <stdbool.h>

/* Of a long range, at the least effort. */
enum { WHOLES_USUAL_TRIES = 25 };

/* The lesser violation is better, and where there is none the lesser objective. */
typedef struct {
    double violation, objective; /* the first is infinite where there is no solution */
    bool ruled_out;              /* at no cost, so that others may be tried in its place */
} standing;

typedef struct {
    int last; /* the values run from 0 to this */
    int effort;
    bool jagged; /* each try rounds other whole numbers, so the best may be some way from a local best */
    bool (*evaluate)(void *data, int value, standing *found); /* false abandons the search */
    void *data;
} wholes_problem;

/* Tries no value twice. Exact where the standing improves to one best value and then worsens. */
standing wholes_search(const wholes_problem *problem);

#endif
