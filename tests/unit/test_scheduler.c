#include "support.h"

#include "run/scheduler.h"

enum { MOST_CASES = 3000 };

/* A rank finishes the start of its block, and gives the rest back. */
static void work_on(scheduler *schedule, int rank, block assigned, int *times_done, uint64_t *seed)
{
    const int64_t kept = whole(seed, 0, 2) ? assigned.count : whole(seed, 0, (int)assigned.count);
    for (int64_t i = 0; i < kept; i++)
        times_done[assigned.first + i]++;
    scheduler_hear(schedule, rank,
                   &(report){.returned = {assigned.first + kept, assigned.count - kept}, .finished = kept});
}

TEST(every_case_is_done_exactly_once)
{
    for (uint64_t trial = 0; trial < 200; trial++) {
        uint64_t seed = trial;
        const int cases = whole(&seed, 1, MOST_CASES), ranks = whole(&seed, 1, 9);
        const double done_before = trial % 2 ? uniform(&seed, 0, 1) : 0;
        int times_done[MOST_CASES] = {0};
        scheduler schedule;
        scheduler_start(&schedule, cases, ranks);
        for (int i = 0; i < cases; i++)
            if ((times_done[i] = uniform(&seed, 0, 1) < done_before))
                scheduler_exclude(&schedule, i);
        for (int round = 0; !scheduler_is_over(&schedule); round++) {
            assert_true(round < 100 * MOST_CASES);
            scheduler_hear(&schedule, whole(&seed, 0, ranks - 1), &(report){.want = whole(&seed, 1, 200)});
            block assigned;
            for (int rank; whole(&seed, 0, 1) && scheduler_assign(&schedule, &rank, &assigned);)
                work_on(&schedule, rank, assigned, times_done, &seed);
        }
        for (int i = 0; i < cases; i++)
            assert_int_equal(times_done[i], 1);
        scheduler_free(&schedule);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_case_is_done_exactly_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
