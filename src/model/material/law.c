#include "model/material/law.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "model/material/alike.h"
#include "model/material/surface.h"
#include "model/material/table.h"

#include <math.h>
#include <stdlib.h>

static void evaluate_elliptic(const ics_law *law, size_t n, const double *bpar, const double *bperp,
                              double *jc)
{
    law->kernels->elliptic(n, bpar, bperp, law->material->k, law->material->bc, law->material->b, jc);
}

static void evaluate_surface(const ics_law *law, size_t n, const double *bpar, const double *bperp,
                             double *jc)
{
    law->kernels->surface(law->surface, n, bpar, bperp, jc);
}

static void evaluate_callback(const ics_law *law, size_t n, const double *bpar, const double *bperp,
                              double *jc)
{
    law->material->callback(law->material->callback_data, n, bpar, bperp, jc);
}

void ics_law_run(const ics_law *law, const ics_program *formula, size_t n, const double *bpar,
                 const double *bperp, double *values)
{
    const ics_material *material = law->material;
    _Alignas(64) double b[ICS_LAW_BATCH], theta[ICS_LAW_BATCH];
    ics_operand variables[ICS_VAR_PARAMETERS + ICS_MAX_PARAMETERS];
    variables[ICS_VAR_B] = (ics_operand){b, 0};
    variables[ICS_VAR_BPAR] = (ics_operand){bpar, 0};
    variables[ICS_VAR_BPERP] = (ics_operand){bperp, 0};
    variables[ICS_VAR_THETA] = (ics_operand){theta, 0};
    variables[ICS_VAR_T] = (ics_operand){NULL, law->temperature};
    for (int i = 0; i < material->parameter_count; i++)
        variables[ICS_VAR_PARAMETERS + i] = (ics_operand){NULL, material->parameters[i].value};
    if (ics_program_uses(formula, ICS_VAR_B))
        law->kernels->operate(ICS_OP_HYPOT, n, variables[ICS_VAR_BPAR], variables[ICS_VAR_BPERP], b);
    if (ics_program_uses(formula, ICS_VAR_THETA))
        law->kernels->operate(ICS_OP_ATAN2, n, variables[ICS_VAR_BPAR], variables[ICS_VAR_BPERP], theta);
    ics_program_run(formula, law->kernels, n, variables, values);
}

/* A law that tells Bpar from its opposite is blended between the two, by how much of the field is Bpar. */
void ics_law_in_space(const ics_law *law, size_t n, double *bpar, const double *bperp, const double *blong,
                      double *jc)
{
    _Alignas(64) double in_plane[ICS_LAW_BATCH], opposite[ICS_LAW_BATCH];
    law->kernels->operate(ICS_OP_HYPOT, n, (ics_operand){bpar, 0}, (ics_operand){blong, 0}, in_plane);
    law->evaluate(law, n, in_plane, bperp, jc);
    if (law->even)
        return;
    for (size_t i = 0; i < n; i++) {
        bpar[i] = (1 - bpar[i] / (in_plane[i] + 1e-300)) / 2;
        in_plane[i] = -in_plane[i];
    }
    law->evaluate(law, n, in_plane, bperp, opposite);
    for (size_t i = 0; i < n; i++)
        jc[i] += bpar[i] * (opposite[i] - jc[i]);
}

static void evaluate_formula(const ics_law *law, size_t n, const double *bpar, const double *bperp,
                             double *jc)
{
    ics_law_run(law, law->material->jc, n, bpar, bperp, jc);
}

static const ics_surface *slice(ics_work *work, const ics_table *table, double temperature, bool power_law)
{
    const uint64_t key =
        ics_hash_double(ics_hash(table->fingerprint, power_law), table->temperatures > 1 ? temperature : 0);
    ics_cache *cache = ics_kept(work, key);
    if (cache && !cache->data)
        *cache = (ics_cache){ics_table_slice(table, temperature, power_law), free, key};
    return cache ? cache->data : NULL;
}

/* Tabulates the mean over theta, finely enough that interpolating it adds no error that matters. */
static ics_surface *average_over_angle(const ics_law *law)
{
    enum { FIELDS = 512, ANGLES = 2 * ICS_LAW_BATCH };
    const double knee = 1e-5, highest = 1e4, angle = 0;
    double fields[FIELDS], logs[FIELDS], sines[ANGLES], cosines[ANGLES], bpar[ANGLES], bperp[ANGLES],
        jc[ANGLES];
    for (int a = 0; a < ANGLES; a++)
        ics_sincos_degrees(360 * (a + 0.5) / ANGLES, &sines[a], &cosines[a]);
    for (int f = 0; f < FIELDS; f++) {
        fields[f] = knee * (pow(highest / knee, f / (FIELDS - 1.0)) - 1);
        law->kernels->combine(ANGLES, ics_max(fields[f], 1e-3 * knee), sines, 0, NULL, bpar);
        law->kernels->combine(ANGLES, ics_max(fields[f], 1e-3 * knee), cosines, 0, NULL, bperp);
        for (int a = 0; a < ANGLES; a += ICS_LAW_BATCH)
            law->evaluate(law, ICS_LAW_BATCH, bpar + a, bperp + a, jc + a);
        double sum = law->kernels->raise_to_floor(ANGLES, 1e-100, jc) ? NAN : 0;
        for (int a = 0; a < ANGLES; a++)
            sum += jc[a];
        logs[f] = log(sum / ANGLES);
    }
    return ics_surface_build(&(ics_surface_data){fields, &angle, logs, FIELDS, 1, knee, ICS_PI, false});
}

static ics_code take_average(ics_law *law, ics_work *work)
{
    const uint64_t key = ics_hash_double(ics_shape_of_jc(law->material), law->temperature);
    ics_cache *cache = ics_kept(work, key);
    if (!cache)
        return ICS_OUT_OF_MEMORY;
    if (!cache->data)
        *cache = (ics_cache){average_over_angle(law), free, key};
    law->evaluate = evaluate_surface;
    law->even = true;
    return (law->surface = cache->data) ? ICS_OK : ICS_OUT_OF_MEMORY;
}

static ics_code prepare_table(ics_law *law, ics_work *work)
{
    const ics_material *material = law->material;
    const ics_table *table = material->table;
    /* One temperature gives no slope to continue. */
    const bool continues = material->extrapolate == ICS_EXTRAPOLATE_CLAMP ||
                           (material->extrapolate == ICS_EXTRAPOLATE_POWER_LAW && table->temperatures > 1);
    if (!continues && ics_table_range_at(table, law->temperature).outside)
        return ICS_OUTSIDE_DATA;
    if (table->open) {
        ics_table gaps = *table;
        gaps.logs = table->open;
        gaps.fingerprint = ~table->fingerprint;
        if (!(law->gap_surface = slice(work, &gaps, law->temperature, false)))
            return ICS_OUT_OF_MEMORY;
    }
    law->evaluate = evaluate_surface;
    law->even = material->table->even;
    law->per_width = material->table->per_width;
    law->surface =
        slice(work, material->table, law->temperature, material->extrapolate != ICS_EXTRAPOLATE_CLAMP);
    if (!isnan(material->n))
        return law->surface ? ICS_OK : ICS_OUT_OF_MEMORY;
    law->n_surface = slice(work, material->n_table, law->temperature, false);
    return law->surface && law->n_surface ? ICS_OK : ICS_OUT_OF_MEMORY;
}

static ics_code prepare(ics_medium medium, double ec, ics_work *work, ics_law *law)
{
    const ics_material *material = medium.material;
    *law = (ics_law){.material = material,
                     .kernels = work->kernels,
                     .temperature = medium.temperature,
                     .amplitude = 1,
                     .ec = material->ec > 0 ? material->ec : ec,
                     .n = material->n};
    if (material->model == ICS_ELLIPTIC) {
        law->evaluate = evaluate_elliptic;
        law->amplitude = material->jc0;
        law->even = true;
    } else if (material->model == ICS_EXPRESSION) {
        law->evaluate = evaluate_formula;
        law->even =
            ics_program_is_even(material->jc) && (!material->valid || ics_program_is_even(material->valid));
    } else if (material->model == ICS_CALLBACK) {
        law->evaluate = evaluate_callback;
    } else {
        ICS_TRY(prepare_table(law, work));
    }
    if (material->angular == ICS_ANGULAR_AVERAGE)
        ICS_TRY(take_average(law, work));
    law->even = law->even && (!law->n_surface || material->n_table->even);
    return ICS_OK;
}

ics_code ics_laws_prepare(const ics_medium *media, int count, double ec, ics_work *work, ics_law *laws)
{
    work->kept_in_use = 0;
    for (int m = 0; m < count; m++)
        ICS_TRY(prepare(media[m], ec, work, &laws[m]));
    return ICS_OK;
}
