#include "base/numeric.h"

#include <math.h>
#include <time.h>

void ics_sincos_degrees(double degrees, double *sine, double *cosine)
{
    if (degrees == 0) {
        *sine = 0;
        *cosine = 1;
        return;
    }
    int quarter;
    const double rest = remquo(degrees, 90, &quarter) * ICS_DEGREE;
    const double s = sin(rest), c = cos(rest);
    const double cycle[5] = {s, c, -s, -c, s};
    *sine = cycle[quarter & 3];
    *cosine = cycle[(quarter & 3) + 1];
}

void ics_gauss_rule(int n, double *nodes, double *weights)
{
    for (int i = 0; i < (n + 1) / 2; i++) {
        double x = cos(ICS_PI * (i + 0.75) / (n + 0.5)), slope = 1;
        for (double step = 1; fabs(step) > 1e-14;) {
            double legendre = 1, lower = 0;
            for (int k = 1; k <= n; k++) {
                const double next = ((2 * k - 1) * x * legendre - (k - 1) * lower) / k;
                lower = legendre;
                legendre = next;
            }
            slope = n * (x * legendre - lower) / (x * x - 1);
            step = legendre / slope;
            x -= step;
        }
        nodes[i] = -x;
        nodes[n - 1 - i] = 2 * i + 1 == n ? 0 : x;
        weights[i] = weights[n - 1 - i] = 2 / ((1 - x * x) * slope * slope);
    }
}

void ics_lagrange(int n, const double *nodes, double x, double *basis)
{
    for (int i = 0; i < n; i++) {
        double above = 1, below = 1;
        for (int k = 0; k < n; k++)
            if (k != i) {
                above *= x - nodes[k];
                below *= nodes[i] - nodes[k];
            }
        basis[i] = above / below;
    }
}

double ics_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int ics_compare_doubles(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}
