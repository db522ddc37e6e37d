/* Every kernel set that the machine can run, against the C library and plain loops. */
#include "support.h"

#include "base/work.h"

enum { MOST = 67 };

TEST(exp_and_log_match_the_library_at_every_length)
{
    uint64_t seed = 1;
    const ics_kernels *set;
    for (int k = 0; (set = ics_kernels_at(k)); k++)
        for (size_t n = 1; n < MOST; n++) {
            double x[MOST], y[MOST], z[MOST];
            for (size_t i = 0; i < n; i++)
                x[i] = uniform(&seed, -1, 1) * log_uniform(&seed, 1e-3, 600);
            y[n] = z[n] = 42;
            set->exp(n, x, y);
            set->log(n, y, z);
            for (size_t i = 0; i < n; i++) {
                assert_near(y[i] / exp(x[i]), 1, 3e-13);
                assert_near(z[i], log(y[i]), 3e-13);
            }
            assert_true(y[n] == 42 && z[n] == 42);
        }
}

TEST(elliptic_matches_its_formula)
{
    uint64_t seed = 2;
    const ics_kernels *set;
    for (int k = 0; (set = ics_kernels_at(k)); k++) {
        double bpar[MOST] = {0}, bperp[MOST] = {0}, jc[MOST];
        for (int i = 1; i < MOST; i++) {
            bpar[i] = uniform(&seed, -30, 30);
            bperp[i] = log_uniform(&seed, 1e-6, 30);
        }
        set->elliptic(MOST, bpar, bperp, 0.3, 0.02, 1.4, jc);
        for (int i = 0; i < MOST; i++)
            assert_near(jc[i] * pow(1 + hypot(0.3 * bpar[i], bperp[i]) / 0.02, 1.4), 1, 1e-12);
    }
}

TEST(the_floor_catches_every_unsound_value)
{
    const double unsound[] = {-1, NAN, HUGE_VAL, -HUGE_VAL};
    const ics_kernels *set;
    for (int k = 0; (set = ics_kernels_at(k)); k++)
        for (int at = 0; at < 11; at++) {
            double values[11] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
            assert_false(set->raise_to_floor(11, 0.5, values));
            values[at] = unsound[at % 4];
            assert_true(set->raise_to_floor(11, 0.5, values));
            for (int i = 0; i < 11; i++)
                assert_near(values[i], i == at || !i ? 0.5 : i, 0);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(exp_and_log_match_the_library_at_every_length),
                                       cmocka_unit_test(elliptic_matches_its_formula),
                                       cmocka_unit_test(the_floor_catches_every_unsound_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
