#include "sweep/search/scan.h"

static int corner_count(int dimensions)
{
    return 1 << (dimensions < MOST_CORNER_BITS ? dimensions : MOST_CORNER_BITS);
}

double scan_coordinate(int step, int which, int dimensions)
{
    static const int primes[MOST_SEARCHED] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53};
    if (step < corner_count(dimensions))
        return step >> which % MOST_CORNER_BITS & 1;
    double x = 0, digit = 1;
    for (int rest = step - corner_count(dimensions) + 1; rest; rest /= primes[which])
        x += (digit /= primes[which]) * (rest % primes[which]);
    return x;
}

int scan_length(int dimensions)
{
    return corner_count(dimensions) + SCAN_POINTS_A_DIMENSION * dimensions;
}
