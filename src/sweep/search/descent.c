#include "sweep/search/descent.h"

#include "base/optional.h"
#include "input/text/pool.h"

#ifdef ICS_HAVE_NLOPT

#include <nlopt.h>

static const double SMALLEST_STEP = 1e-6;
enum { MOST_EVALUATIONS_A_DIMENSION = 150 };

typedef struct {
    const descent *problem;
    nlopt_opt optimiser;
} session;

static double evaluate(const session *self, const double *x, double *excesses)
{
    double value;
    if (!self->problem->evaluate(self->problem->data, x, &value, excesses))
        nlopt_force_stop(self->optimiser);
    return value;
}

static double objective(unsigned n, const double *x, double *gradient, void *data)
{
    (void)n, (void)gradient;
    double unused[DESCENT_MOST_CONSTRAINTS];
    return evaluate(data, x, unused);
}

static void constraints(unsigned count, double *excesses, unsigned n, const double *x, double *gradient,
                        void *data)
{
    (void)count, (void)n, (void)gradient;
    evaluate(data, x, excesses);
}

ics_code descent_is_available(ics_error *error)
{
    (void)error;
    return ICS_OK;
}

void descend(const descent *problem, const double *first_steps, double *x)
{
    nlopt_opt optimiser = must(nlopt_create(NLOPT_LN_COBYLA, (unsigned)problem->dimensions));
    session self = {problem, optimiser};
    nlopt_set_min_objective(optimiser, objective, &self);
    if (problem->constraints)
        nlopt_add_inequality_mconstraint(optimiser, (unsigned)problem->constraints, constraints, &self, NULL);
    nlopt_set_lower_bounds1(optimiser, 0);
    nlopt_set_upper_bounds1(optimiser, 1);
    nlopt_set_initial_step(optimiser, first_steps);
    nlopt_set_xtol_abs1(optimiser, SMALLEST_STEP);
    nlopt_set_maxeval(optimiser, MOST_EVALUATIONS_A_DIMENSION * problem->dimensions);
    nlopt_optimize(optimiser, x, &(double){0});
    nlopt_destroy(optimiser);
}

#else

ics_code descent_is_available(ics_error *error)
{
    return ics_missing_library(error, "a search", "NLopt", "libnlopt-dev");
}

void descend(const descent *problem, const double *first_steps, double *x)
{
    (void)problem, (void)first_steps, (void)x;
}

#endif
