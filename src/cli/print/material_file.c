#include "cli/print/material_file.h"

#include "base/numeric.h"
#include "cli/print/format.h"
#include "store/text_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The file's own n at each of the points, or NULL. */
static double *n_at_points(pool *memory, const measured_tape *tape, const data_set *at)
{
    if (!tape->read.n.count)
        return NULL;
    double *n = POOL_NEW(memory, double, at->count);
    for (size_t first = 0, end; first < at->count; first = end) {
        end = points_run_end(at, first, false);
        ics_surface *surface = must(ics_table_slice(&tape->n_table, at->points[first].temperature, false));
        for (size_t i = first; i < end; i++)
            n[i] = point_value_on(surface, &at->points[i]);
        free(surface);
    }
    return n;
}

static void put_table(FILE *stream, const data_set *local, const double *n)
{
    const bool temperature = !isnan(local->points->temperature), angle = !isnan(local->points->angle);
    fprintf(stream,
            "  \"model\": \"table\",\n  \"self_field\": \"keep\",\n  \"between_angles\": \"elliptic\",\n"
            "  \"data\": [\n    \"%sField (T),%s%s%s\"",
            temperature ? "Temperature (K)," : "", angle ? "Angle (deg)," : "",
            local->per_width ? "Ic per width (A/m)" : "Jc (A/m^2)", n ? ",n" : "");
    for (size_t i = 0; i < local->count; i++) {
        const data_point *point = &local->points[i];
        const double cells[] = {point->temperature, point->field, point->angle, exp(point->log_value),
                                n ? n[i] : NAN};
        const char *lead = ",\n    \"";
        for (int k = 0; k < ICS_COUNT(cells); k++)
            if (!isnan(cells[k])) {
                fprintf(stream, "%s%.10g", lead, cells[k]);
                lead = ",";
            }
        fputc('"', stream);
    }
    fputs("\n  ],\n", stream);
}

static void put_record(FILE *stream, const reader *in, const fit_outcome *fit)
{
    fputs("  \"fit\": {\n    \"format_version\": 1,\n    \"source\": ", stream);
    put_json_string(stream, fit->tape->file->name);
    fprintf(stream, ",\n    \"rms\": %.4g,\n    \"worst\": %.4g,\n    \"notes\": [", fit->left.rms,
            fit->left.worst);
    for (int i = 0; i < in->note_count; i++) {
        fputs(i ? ", " : "", stream);
        put_json_string(stream, in->notes[i]);
    }
    fprintf(stream,
            "],\n    \"units\": \"%s\",\n    \"columns\": [\"temperature\", \"field\", \"angle\", "
            "\"measured\", \"fitted\"],\n    \"points\": [",
            fit->measured.per_width ? "A/m" : "A/m^2");
    for (size_t i = 0; i < fit->measured.count; i++) {
        const data_point *point = &fit->measured.points[i];
        const double cells[] = {point->temperature, point->field, point->angle, exp(point->log_value),
                                exp(point->log_value + fit->misfit[i])};
        fputs(i ? ",\n      [" : "\n      [", stream);
        for (int k = 0; k < ICS_COUNT(cells); k++)
            fprintf(stream, isfinite(cells[k]) ? "%s%.7g" : "%snull", k ? ", " : "", cells[k]);
        fputc(']', stream);
    }
    fputs("\n    ]\n  }\n", stream);
}

ics_code material_file_write(reader *in, const fit_outcome *fit, const char *path)
{
    FILE *stream;
    ICS_TRY(text_file_open(path, &stream, in->error));
    double *file_n = isnan(fit->n) ? n_at_points(in->pool, fit->tape, &fit->measured) : NULL, n = fit->n;
    if (file_n && !fit->local.count) {
        qsort(file_n, fit->measured.count, sizeof *file_n, ics_compare_doubles);
        n = file_n[fit->measured.count / 2];
    }
    fputs("{\n", stream);
    if (!isnan(n))
        fprintf(stream, "  \"n\": %.6g,\n", n);
    if (fit->local.count)
        put_table(stream, &fit->local, file_n);
    else
        fprintf(
            stream,
            "  \"model\": \"elliptic\",\n  \"jc0\": %.7g,\n  \"bc\": %.7g,\n  \"k\": %.7g,\n  \"b\": %.7g,\n",
            fit->elliptic.jc0, fit->elliptic.bc, fit->elliptic.k, fit->elliptic.b);
    put_record(stream, in, fit);
    fputs("}\n", stream);
    return text_file_close(path, stream, in->error);
}
