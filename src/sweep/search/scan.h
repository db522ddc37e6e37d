/* Points that cover the unit cube: its corners, and then Halton's sequence. */
#ifndef ICS_SWEEP_SEARCH_SCAN_H
#define ICS_SWEEP_SEARCH_SCAN_H

enum { MOST_SEARCHED = 16, SCAN_POINTS_A_DIMENSION = 16, MOST_CORNER_BITS = 4 };

/* How many are enough to see the whole of it. */
int scan_length(int dimensions);

double scan_coordinate(int step, int which, int dimensions);

#endif
