#include "fit/extract.h"

#include "base/numeric.h"
#include "fit/grid.h"

#include <math.h>

/* Stopping early is half of the regularisation: detail that no measurement can see grows only slowly. */
enum { PASSES = 10 };

/* The other half. A tape blurs Jc(B) over about this much of mu0 Ic / width, so corrections are blurred
 * alike. */
static const double BLUR = 0.15;

typedef struct {
    double x, y; /* the applied field */
    double misfit;
} site;

static double blurred_misfit(const data_set *data, const site *sites, size_t i, double blur)
{
    const data_point *points = data->points, *own = points + i;
    double sum = 0, weights = 0;
    for (int side = -1; side <= 1; side += 2)
        /* The points are sorted by temperature and field. Past the first, k wraps round and ends the loop. */
        for (size_t k = side < 0 ? i : i + 1, seen = 0; k < data->count && seen < 2000;
             k += (size_t)side, seen++) {
            if (fabs(points[k].temperature - own->temperature) > 0 ||
                fabs(points[k].field - own->field) > 3 * blur)
                break;
            const double dx = sites[k].x - sites[i].x, dy = sites[k].y - sites[i].y,
                         squared = (dx * dx + dy * dy) / (blur * blur);
            const double weight = squared < 9 && isfinite(sites[k].misfit) ? exp(-squared / 2) : 0;
            sum += weight > 0 ? weight * sites[k].misfit : 0;
            weights += weight;
        }
    return weights > 0 ? sum / weights : 0;
}

static void correct(const data_set *measured, const sample *tape, const double *misfit, site *sites,
                    data_set *local)
{
    for (size_t i = 0; i < measured->count; i++) {
        const data_point *point = &measured->points[i];
        double sine, cosine;
        ics_sincos_degrees(isnan(point->angle) ? 0 : point->angle, &sine, &cosine);
        sites[i] = (site){point->field * sine, point->field * cosine, misfit[i]};
    }
    for (size_t i = 0; i < measured->count; i++) {
        const double per_width =
            exp(measured->points[i].log_value) * (measured->per_width ? 1 : tape->thickness);
        local->points[i].log_value -=
            ics_clamp(blurred_misfit(measured, sites, i, BLUR * ICS_MU0 * per_width), -0.5, 0.5);
    }
}

size_t extraction_solves(const data_set *measured, const sample *tape)
{
    return measured->count * (tape->self_field ? PASSES + 1 : 1);
}

static ics_code try_pass(const data_set *measured, const sample *tape, ics_work *work, const data_set *local,
                         ics_arena *arena, double *misfit, ics_error *error)
{
    ics_table table;
    ICS_TRY(grid_build(local, arena, &table, error));
    sample_misfit(measured, tape, &(ics_material){.model = ICS_TABLE, .table = &table}, work, misfit);
    return ICS_OK;
}

/* A peak that is sharper than the tape's own field allows cannot be reproduced, and each pass would only
 * raise it further. So a pass is taken back, and is the last, if it gains nothing or leaves more points
 * unsolved. */
ics_code extract_local(const data_set *measured, const sample *tape, ics_work *work, data_set *local,
                       double *misfit, ics_error *error)
{
    const size_t count = measured->count;
    *local = (data_set){memcpy(local->points, measured->points, count * sizeof *local->points),
                        .count = count, .per_width = measured->per_width, .cubic_gaps = measured->cubic_gaps};
    ics_arena arena = {0};
    ics_code code = try_pass(measured, tape, work, local, &arena, misfit, error);
    for (int pass = 0; pass < PASSES && tape->self_field && !code; pass++) {
        ics_arena_reset(&arena);
        site *sites = ICS_NEW(&arena, site, count);
        double *next_misfit = ICS_NEW(&arena, double, count);
        data_set next = *local;
        next.points = ICS_NEW(&arena, data_point, count);
        if (arena.failed) {
            code = ics_system_failure(error, "out of memory");
            break;
        }
        memcpy(next.points, local->points, count * sizeof *next.points);
        correct(measured, tape, misfit, sites, &next);
        if ((code = try_pass(measured, tape, work, &next, &arena, next_misfit, error)))
            break;
        const residuals before = residuals_of(misfit, count), after = residuals_of(next_misfit, count);
        if (after.unsolved > before.unsolved || (after.rms > before.rms && after.unsolved == before.unsolved))
            break;
        memcpy(local->points, next.points, count * sizeof *next.points);
        memcpy(misfit, next_misfit, count * sizeof *misfit);
    }
    ics_arena_free(&arena);
    return code;
}
