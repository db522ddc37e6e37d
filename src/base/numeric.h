/* Constants and one-line helpers. */
#ifndef ICS_BASE_NUMERIC_H
#define ICS_BASE_NUMERIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define ICS_PI 3.14159265358979323846
#define ICS_MU0 (4e-7 * ICS_PI)
#define ICS_MU0_OVER_2PI 2e-7
#define ICS_DEGREE (ICS_PI / 180)
#define ICS_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Some compilers lack CMPLX. */
#define ICS_COMPLEX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double ics_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double ics_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double ics_clamp(double x, double low, double high)
{
    return ics_min(ics_max(x, low), high);
}

/* Two numbers that are absent, as NaN, are the same. */
static inline bool ics_same_number(double a, double b)
{
    return a == b || (a != a && b != b);
}

static inline size_t ics_min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t ics_round_up(size_t n, size_t multiple)
{
    return (n + multiple - 1) / multiple * multiple;
}

/* Folds a word into a hash with the SplitMix64 finaliser. Row checksums and random draws in result
 * files depend on it, so it must never change. */
static inline uint64_t ics_hash(uint64_t hash, uint64_t word)
{
    uint64_t z = (hash ^ word) + 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static inline uint64_t ics_hash_double(uint64_t hash, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return ics_hash(hash, bits);
}

/* Exact at multiples of 90 degrees, so that mirror planes survive. */
void ics_sincos_degrees(double degrees, double *sine, double *cosine);

/* The n-point Gauss-Legendre rule on [-1, 1], nodes ascending. */
void ics_gauss_rule(int n, double *nodes, double *weights);

/* The n Lagrange polynomials through nodes, at x. */
void ics_lagrange(int n, const double *nodes, double x, double *basis);

/* A monotonic clock, in seconds. */
double ics_now(void);

/* For qsort. */
int ics_compare_doubles(const void *a, const void *b);

#endif
