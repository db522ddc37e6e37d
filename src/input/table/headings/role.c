#include "input/table/headings/role.h"

#include <stddef.h>

const char *const role_keys[] = {"field", "angle", "temperature", "bpar", "bperp", "ic_per_width",
                                 "ic",    "jc",    "ratio",       "n",    NULL};

dimension role_dimension(role of)
{
    static const dimension dimensions[ROLE_COUNT + 1] = {
        DIM_FLUX_DENSITY,       DIM_ANGLE,   DIM_TEMPERATURE,    DIM_FLUX_DENSITY, DIM_FLUX_DENSITY,
        DIM_CURRENT_PER_LENGTH, DIM_CURRENT, DIM_CURRENT_DENSITY};
    return dimensions[of];
}

role role_of_current(dimension of)
{
    for (role each = ROLE_IC_PER_WIDTH; each <= ROLE_JC; each++)
        if (role_dimension(each) == of)
            return each;
    return ROLE_COUNT;
}
