#include "solve/results/result.h"

#include <math.h>

ics_result ics_unsolved(ics_code code)
{
    return (ics_result){.code = code,
                        .ic = NAN,
                        .ic_error = NAN,
                        .e_avg = NAN,
                        .p_max = NAN,
                        .b_max = NAN,
                        .b_centre = NAN,
                        .n_value = NAN,
                        .loss_strip = NAN,
                        .loss_ellipse = NAN};
}
