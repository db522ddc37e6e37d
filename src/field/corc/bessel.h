/* How a wave of current on a cylinder reaches another radius, by the modified Bessel functions I and K. */
#ifndef ICS_FIELD_CORC_BESSEL_H
#define ICS_FIELD_CORC_BESSEL_H

/* Of the order m at x, in forms that never overflow. */
typedef struct {
    double log_k;
    double rise, fall; /* x I' / I and x K' / K */
} ics_bessel;

/* To about 1e-4. */
ics_bessel ics_bessel_at(int m, double x);

/* The magnetic potential at a radius, and r times its derivative there, for a stream function of 1 on the
 * source's cylinder. On that cylinder the potential is the mean of its two faces. */
typedef struct {
    float potential, slope;
} ics_reach;

/* `side` is the sign of the target's radius less the source's. */
ics_reach ics_reach_between(ics_bessel source, ics_bessel target, double side);

#endif
