#include "input/mesh/element_types.h"

#include "base/numeric.h"

enum { POINT = 15, HIGHEST_ORDER = 10 };

/* By order, from the first. A hollow element has nodes only on its sides. */
static const int lines[HIGHEST_ORDER] = {1, 8, 26, 27, 28, 62, 63, 64, 65, 66},
                 triangles[HIGHEST_ORDER] = {2, 9, 21, 23, 25, 42, 43, 44, 45, 46},
                 hollow_triangles[HIGHEST_ORDER] = {2, 9, 20, 22, 24, 52, 53, 54, 55, 56},
                 quadrangles[HIGHEST_ORDER] = {3, 10, 36, 37, 38, 47, 48, 49, 50, 51},
                 hollow_quadrangles[HIGHEST_ORDER] = {3, 16, 39, 40, 41, 57, 58, 59, 60, 61};

static const struct {
    int first, last;
} solids[] = {{4, 7}, {11, 14}, {17, 19}, {29, 33}, {71, 75}, {79, 83}, {90, 132}, {137, 137}};

element_type element_type_of(int number)
{
    if (number == POINT)
        return (element_type){0, 1, 1, 1};
    for (int order = 1; order <= HIGHEST_ORDER; order++) {
        if (number == lines[order - 1])
            return (element_type){1, 2, order, order + 1};
        if (number == triangles[order - 1])
            return (element_type){2, 3, order, (order + 1) * (order + 2) / 2};
        if (number == hollow_triangles[order - 1])
            return (element_type){2, 3, order, 3 * order};
        if (number == quadrangles[order - 1])
            return (element_type){2, 4, order, (order + 1) * (order + 1)};
        if (number == hollow_quadrangles[order - 1])
            return (element_type){2, 4, order, 4 * order};
    }
    for (int i = 0; i < ICS_COUNT(solids); i++)
        if (number >= solids[i].first && number <= solids[i].last)
            return (element_type){.dimension = 3};
    return (element_type){.dimension = 2};
}
