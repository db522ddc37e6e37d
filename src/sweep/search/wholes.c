#include "sweep/search/wholes.h"

#include "input/text/pool.h"

#include <math.h>
#include <stdint.h>

enum { SCAN_STEPS = 8, MOST_SCAN_STEPS = 4096, MOST_STAND_INS = 16, NEIGHBOURS = 2, JAGGED_NEIGHBOURS = 6 };
static const double GOLDEN_SHARE = 0.382;

typedef struct {
    int value;
    standing found;
} attempt;

typedef struct {
    const wholes_problem *problem;
    pool pool;
    attempt *tried, best;
    size_t count;
    bool abandoned, any_costly;
} progress;

static bool is_better(standing one, standing other)
{
    return one.violation < other.violation || (one.violation == 0 && one.objective < other.objective);
}

/* False if the value is ruled out. */
static bool try_value(progress *self, int value)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->tried[i].value == value)
            return !self->tried[i].found.ruled_out;
    if (self->abandoned)
        return true;
    attempt made = {.value = value};
    self->abandoned = !self->problem->evaluate(self->problem->data, value, &made.found);
    self->any_costly |= !made.found.ruled_out;
    if (is_better(made.found, self->best.found))
        self->best = made;
    *POOL_APPEND(&self->pool, self->tried, self->count) = made;
    return !made.found.ruled_out;
}

/* A `where` may allow only every few values, so the next ones on the way to `end` stand in. */
static void try_towards(progress *self, int value, int end)
{
    for (int k = 0; !try_value(self, value) && k < MOST_STAND_INS && value != end; k++)
        value += end > value ? 1 : -1;
}

/* It is made denser for as long as every value is ruled out. */
static void scan(progress *self)
{
    const int last = self->problem->last;
    int steps = SCAN_STEPS * self->problem->effort;
    do {
        for (int k = 0; k <= steps; k++)
            try_towards(self, (int)((int64_t)k * last / steps), k < steps ? last : 0);
    } while (!self->any_costly && steps < last && (steps *= 2) <= MOST_SCAN_STEPS);
}

/* How far it is from the best value to the nearest other with a standing, or to just past the end. */
static int room(const progress *self, int direction)
{
    int least = 1 + (direction > 0 ? self->problem->last - self->best.value : self->best.value);
    for (size_t i = 0; i < self->count; i++) {
        const int apart = direction * (self->tried[i].value - self->best.value);
        if (apart > 0 && apart < least && !self->tried[i].found.ruled_out)
            least = apart;
    }
    return least;
}

/* Golden section. `limits` close in too where a try is ruled out. */
static void narrow(progress *self)
{
    int limits[2] = {-1, self->problem->last + 1};
    while (!self->abandoned) {
        const int from = self->best.value, below = (int)fmin(room(self, -1), from - limits[0]),
                  above = (int)fmin(room(self, 1), limits[1] - from), up = above > below,
                  wider = up ? above : below, direction = up ? 1 : -1;
        if (wider < 2)
            return;
        const int value = from + direction * (int)lround(GOLDEN_SHARE * wider);
        try_towards(self, value, from + direction * (wider - 1));
        if (self->best.value == from)
            limits[up] = value;
    }
}

static void try_neighbours(progress *self)
{
    const int reach = (self->problem->jagged ? JAGGED_NEIGHBOURS : NEIGHBOURS) * self->problem->effort;
    for (int from = -1; from != self->best.value;) {
        from = self->best.value;
        for (int value = from > reach ? from - reach : 0;
             value <= from + reach && value <= self->problem->last; value++)
            try_value(self, value);
    }
}

standing wholes_search(const wholes_problem *problem)
{
    progress self = {.problem = problem, .best.found.violation = HUGE_VAL};
    scan(&self);
    if (isfinite(self.best.found.violation)) {
        narrow(&self);
        try_neighbours(&self);
    }
    pool_free(&self.pool);
    return self.best.found;
}
