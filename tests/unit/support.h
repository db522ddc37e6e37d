/* cmocka, seeded random numbers and a comparison that prints its values. */
#ifndef ICS_TESTS_SUPPORT_H
#define ICS_TESTS_SUPPORT_H

#include "base/numeric.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_near(value, expected, slack)                                               \
    do {                                                                                  \
        const double got = (value), wanted = (expected), allowed = (slack);               \
        if (!(fabs(got - wanted) <= allowed))                                             \
            fail_msg("%s is %.15g, not %.15g within %.3g", #value, got, wanted, allowed); \
    } while (0)

static inline double uniform(uint64_t *seed, double low, double high)
{
    *seed = ics_hash(*seed, 1);
    return low + (high - low) * (double)(*seed >> 11) * 0x1p-53;
}

static inline double log_uniform(uint64_t *seed, double low, double high)
{
    return exp(uniform(seed, log(low), log(high)));
}

static inline int whole(uint64_t *seed, int low, int high)
{
    return (int)uniform(seed, low, high + 1);
}

#endif
