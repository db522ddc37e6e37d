#include "support.h"

#include "run/scheduler.h"

enum { MOST_CASES = 3000 };

/* A rank finishes the start of its block, and gives the rest back. */
static void work_on(dealer *cards, int rank, block dealt, int *times_done, uint64_t *seed)
{
    const int64_t kept = whole(seed, 0, 2) ? dealt.count : whole(seed, 0, (int)dealt.count);
    for (int64_t i = 0; i < kept; i++)
        times_done[dealt.first + i]++;
    dealer_hear(cards, rank, &(note){.returned = {dealt.first + kept, dealt.count - kept}, .finished = kept});
}

TEST(every_case_is_done_exactly_once)
{
    for (uint64_t trial = 0; trial < 200; trial++) {
        uint64_t seed = trial;
        const int cases = whole(&seed, 1, MOST_CASES), ranks = whole(&seed, 1, 9);
        const double done_before = trial % 2 ? uniform(&seed, 0, 1) : 0;
        int times_done[MOST_CASES] = {0};
        dealer cards;
        dealer_start(&cards, cases, ranks);
        for (int i = 0; i < cases; i++)
            if ((times_done[i] = uniform(&seed, 0, 1) < done_before))
                dealer_exclude(&cards, i);
        for (int round = 0; !dealer_is_over(&cards); round++) {
            assert_true(round < 100 * MOST_CASES);
            dealer_hear(&cards, whole(&seed, 0, ranks - 1), &(note){.want = whole(&seed, 1, 200)});
            block dealt;
            for (int rank; whole(&seed, 0, 1) && dealer_deal(&cards, &rank, &dealt);)
                work_on(&cards, rank, dealt, times_done, &seed);
        }
        for (int i = 0; i < cases; i++)
            assert_int_equal(times_done[i], 1);
        dealer_free(&cards);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_case_is_done_exactly_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
