/* A binary tree of boxes over the piles of sheets. */
#ifndef ICS_FIELD_FAST_SUM_TREE_H
#define ICS_FIELD_FAST_SUM_TREE_H

#include "field/sheets/piles.h"

typedef struct {
    ics_box box;
    int begin, end; /* in the tree's order of piles */
    int children;   /* the first of two; 0 for a leaf */
    int depth;
    bool solved; /* it holds a solved sheet */
} ics_cluster;

/* Clusters are in order of depth, from the root. */
typedef struct {
    const ics_piles *piles;
    ics_cluster *clusters;
    int count;
    int *order; /* the pile at each place */
    int *place; /* of each pile */
} ics_tree;

ics_code ics_tree_build(const ics_piles *piles, ics_arena *arena, ics_tree *tree);

#endif
