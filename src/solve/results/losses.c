#include "solve/results/losses.h"

#include "base/numeric.h"

#include <math.h>

/* (1 - x) ln(1 - x) + x - x^2 / 2, which cancels badly for small x unless it is summed as a series. */
static double excess(double x)
{
    if (fabs(x) > 0.25)
        return (x < 1 ? (1 - x) * log1p(-x) : 0) + x - x * x / 2;
    double sum = 0;
    for (int k = 30; k >= 3; k--)
        sum = sum * x + 1.0 / (k * (k - 1));
    return sum * x * x * x;
}

double ics_loss_strip(double amplitude, double ic)
{
    return ICS_MU0 / ICS_PI * ic * ic * (excess(amplitude / ic) + excess(-amplitude / ic));
}

double ics_loss_ellipse(double amplitude, double ic)
{
    return ICS_MU0 / ICS_PI * ic * ic * excess(amplitude / ic);
}
