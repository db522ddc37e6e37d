#include "store/detail_file.h"

#include "base/numeric.h"
#include "solve/drive/coupling/turns.h"
#include "solve/drive/history.h"
#include "store/inputs.h"

#include <math.h>
#include <stdlib.h>

/* Of a snapshot, over all strands. Past it, neighbouring cells are merged. */
enum { MOST_SNAPSHOT_CELLS = 200000 };

static void put(h5_draft *draft, const char *name, hid_t rows, hid_t columns, const char *long_name,
                const char *units, const double *values)
{
    const hid_t dataset =
        h5_add_dataset(draft, draft->file, name, H5T_IEEE_F64LE, rows, columns, long_name, units);
    h5_check(draft, H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    H5Dclose(dataset);
}

/* `names` are the dataset's, its long one and its units. */
static void put_singles(h5_draft *draft, const char *const names[3], hid_t rows, hid_t columns,
                        const float *values)
{
    const hid_t dataset =
        h5_add_dataset(draft, draft->file, names[0], H5T_IEEE_F32LE, rows, columns, names[1], names[2]);
    h5_check(draft, H5Dwrite(dataset, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    H5Dclose(dataset);
}

static void put_number(h5_draft *draft, const char *name, double value)
{
    h5_put_numbers(draft, draft->file, name, H5T_NATIVE_DOUBLE, &value, 0);
}

static void put_attributes(h5_draft *draft, const sweep *of, const instance *solved, const ics_result *result)
{
    h5_put_text(draft, draft->file, "title", of->title);
    if (of->in.note_count)
        h5_put_texts(draft, draft->file, "notes", of->in.notes, of->in.note_count);
    const ics_device *device = &result->state->device;
    h5_put_text(draft, draft->file, "frame",
                device->space == ICS_RACETRACKS ? "racetrack"
                : device->space == ICS_HELICES  ? "corc"
                : device->space == ICS_PATHS    ? "path"
                : device->ring                  ? "axisymmetric"
                                                : "planar");
    h5_put_text(draft, draft->file, "conductors", device->tapes ? "tapes" : "shapes");
    h5_put_text(draft, draft->file, "points", ics_case_method(solved->c) == ICS_FEM ? "triangles" : "rows");
    h5_put_numbers(draft, draft->file, "case", H5T_NATIVE_INT64, &solved->index, 0);
    put_number(draft, "current", result->state->total);
    for (const ics_result_row *row = ics_result_rows; row < ics_result_rows + ics_result_row_count; row++)
        if (row->kind == ICS_RESULT_REAL && (!row->applies || row->applies(solved->c)))
            put_number(draft, row->name, ics_result_value(result, row->offset));
}

static void put_strands(h5_draft *draft, hid_t strands, const ics_result *result)
{
    put(draft, "p", strands, -1, "ratio of strand current to capacity", "1", result->p);
    put(draft, "e", strands, -1, "electric field of the strand", "V/m", result->e);
    put(draft, "strand_current", strands, -1, "current in the strand", "A", result->strand_current);
}

static void put_coils(h5_draft *draft, const ics_result *result)
{
    const hid_t coils = h5_add_scale(draft, draft->file, "coil", result->coils, NULL, "coil number", "1");
    for (const ics_result_row *row = ics_result_rows; row < ics_result_rows + ics_result_row_count; row++)
        if (row->kind == ICS_RESULT_COILS)
            put(draft, row->name, coils, -1, row->long_name, row->units,
                *(double *const *)((const char *)result + row->offset));
}

/* What turns a strand's own frame into the device's. */
static void put_frames(h5_draft *draft, hid_t strands, const ics_device *device)
{
    double *values = must(malloc((size_t)device->strands * sizeof *values));
    for (int s = 0; s < device->strands; s++)
        values[s] = ics_conductor_of(device, s)->direction;
    put(draft, "direction", strands, -1, "direction of the strand's current", "1", values);
    for (int s = 0; s < device->strands; s++)
        values[s] =
            device->tapes ? atan2(device->tapes[s].along.y, device->tapes[s].along.x) / ICS_DEGREE : 0;
    put(draft, "angle", strands, -1, "counter-clockwise turn of the tape", "degree", values);
    for (int s = 0; s < device->strands; s++)
        values[s] = device->tapes ? device->tapes[s].width : NAN;
    put(draft, "width", strands, -1, "width of the tape", "m", values);
    free(values);
}

static void put_jc(h5_draft *draft, hid_t strands, hid_t points, const ics_state *state, size_t most)
{
    double *values = must(malloc((size_t)state->device.strands * most * sizeof *values)), *next = values;
    for (int s = 0; s < state->device.strands; s++) {
        const ics_image image = state->symmetry.images[s];
        const size_t first = state->field->first[image.solved],
                     count = state->field->first[image.solved + 1] - first;
        for (size_t i = 0; i < most; i++)
            *next++ = i < count ? state->amplitude[image.solved] *
                                      state->jc[first + (image.reversed ? count - 1 - i : i)]
                                : NAN;
    }
    put(draft, "jc", strands, points, "critical current density", "A/m^2", values);
    free(values);
}

static void put_load_line(h5_draft *draft, const ics_load_line *line)
{
    const hid_t currents = h5_add_scale(draft, draft->file, "line_current", ICS_LINE_POINTS,
                                        line->line_current, "terminal current", "A");
    const hid_t fields = h5_add_scale(draft, draft->file, "curve_b", ICS_CURVE_POINTS, line->curve_b,
                                      "mean field on the limiting strand", "T");
    put(draft, "line_b", currents, -1, "mean field on the limiting strand", "T", line->line_b);
    put(draft, "curve_ic", fields, -1, "terminal current that fills the limiting strand", "A",
        line->curve_ic);
    put(draft, "curve_known", fields, -1, "whether the material's data covers the field", "1",
        line->curve_known);
    put_number(draft, "crossing_current", line->crossing_current);
    put_number(draft, "crossing_b", line->crossing_b);
    put_number(draft, "crossing_angle", line->crossing_angle);
    put_number(draft, "limit_temperature", line->temperature);
}

static void put_records(h5_draft *draft, const ics_drive_history *history, bool ring)
{
    static const struct {
        const char *name, *long_name, *units;
        size_t offset;
        bool needs_ring;
    } columns[] = {{"history_current", "terminal current", "A", offsetof(ics_record, current), false},
                   {"history_field", "driven field", "T", offsetof(ics_record, field), false},
                   {"history_voltage", "terminal voltage", "V", offsetof(ics_record, voltage), false},
                   {"history_power", "power in the superconductor", "W", offsetof(ics_record, power), false},
                   {"history_b_centre", "centre field", "T", offsetof(ics_record, b_centre), true},
                   {"history_b_screening", "screening field", "T", offsetof(ics_record, b_screening), true}};
    double *values = must(malloc(history->record_count * sizeof *values));
    for (size_t i = 0; i < history->record_count; i++)
        values[i] = history->records[i].time;
    const hid_t times =
        h5_add_scale(draft, draft->file, "time", (int64_t)history->record_count, values, "time", "s");
    for (int k = 0; k < ICS_COUNT(columns); k++) {
        for (size_t i = 0; i < history->record_count; i++)
            values[i] = *(const double *)((const char *)&history->records[i] + columns[k].offset);
        if (ring || !columns[k].needs_ring)
            put(draft, columns[k].name, times, -1, columns[k].long_name, columns[k].units, values);
    }
    free(values);
}

/* The solver's edge that a stored one is, such that they stay symmetric about the middle. */
static size_t solved_edge(const ics_drive_history *history, size_t edge, size_t cells)
{
    return 2 * edge <= cells ? edge * history->across / cells
                             : history->across - (cells - edge) * history->across / cells;
}

/* Of one strand in one snapshot, over the solver's cells from `first` up to `end`. */
static float blended_mean(const ics_drive_history *history, const float *snapshot, const ics_blend *blend,
                          size_t first, size_t end)
{
    const float *one = snapshot + (size_t)blend->kept[0] * history->across,
                *other = snapshot + (size_t)blend->kept[1] * history->across;
    double sum = 0;
    for (size_t i = first; i < end; i++) {
        const size_t cell = blend->reversed ? history->across - 1 - i : i;
        sum += (history->edges[i + 1] - history->edges[i]) *
               ((1 - blend->share) * one[cell] + blend->share * other[cell]);
    }
    return (float)(sum / (history->edges[end] - history->edges[first]));
}

static void put_snapshots(h5_draft *draft, hid_t strands, size_t count, const ics_drive_history *history)
{
    static const char *const names[2][3] = {
        {"snapshot_j", "current density", "A/m^2"},
        {"snapshot_p", "ratio of current density to its critical value", "1"}};
    const size_t cells =
        (size_t)ics_clamp(2 * floor(0.5 * MOST_SNAPSHOT_CELLS / (double)count), 2, (double)history->across);
    double *edges = must(malloc((cells + 1) * sizeof *edges));
    for (size_t i = 0; i <= cells; i++)
        edges[i] = history->edges[solved_edge(history, i, cells)];
    h5_add_scale(draft, draft->file, "cell_edge", (int64_t)cells + 1, edges,
                 "edge of a cell across the tape, in half widths", "1");
    free(edges);
    h5_add_scale(draft, draft->file, "snapshot_time", ICS_SNAPSHOTS, history->snapshot_times, "time", "s");
    const hid_t columns = h5_add_scale(draft, draft->file, "snapshot_cell", (int64_t)(ICS_SNAPSHOTS * cells),
                                       NULL, "cell number, through each snapshot in turn", "1");
    float *values = must(malloc(count * ICS_SNAPSHOTS * cells * sizeof *values));
    for (int k = 0; k < 2; k++) {
        float *next = values;
        for (size_t s = 0; s < count; s++)
            for (size_t t = 0; t < ICS_SNAPSHOTS; t++) {
                const float *snapshot =
                    (k ? history->p : history->j) + t * (size_t)history->kept_count * history->across;
                for (size_t i = 0; i < cells; i++)
                    *next++ =
                        blended_mean(history, snapshot, &history->blends[s], solved_edge(history, i, cells),
                                     solved_edge(history, i + 1, cells));
            }
        put_singles(draft, names[k], strands, columns, values);
    }
    free(values);
}

static void put_history(h5_draft *draft, hid_t strands, const ics_result *result)
{
    const bool ring = result->state->device.ring;
    put(draft, "strand_loss", strands, -1, "loss of the strand", ring ? "J" : "J/m", result->strand_loss);
    put_records(draft, result->history, ring);
    put_snapshots(draft, strands, (size_t)result->strands, result->history);
}

/* Writes what every detail has, and returns the scale of the strands. */
static hid_t start(h5_draft *draft, const char *path, sweep *of, const instance *solved,
                   const ics_result *result)
{
    h5_draft_start(draft, path, "detail");
    put_attributes(draft, of, solved, result);
    const hid_t strands =
        h5_add_scale(draft, draft->file, "strand", result->strands, NULL, "strand number", "1");
    put_strands(draft, strands, result);
    if (result->coils)
        put_coils(draft, result);
    return strands;
}

ics_code store_detail(const char *path, sweep *of, const instance *solved, const ics_result *result,
                      const ics_detail *detail, const ics_load_line *line, ics_error *error)
{
    const bool ring = result->state->device.ring;
    const char *x_name = ring ? "axial position" : "x", *y_name = ring ? "radius" : "y";
    const char *const profiles[ICS_PROFILES][3] = {{"x", x_name, "m"},
                                                   {"y", y_name, "m"},
                                                   {"position", "position across the tape", "m"},
                                                   {"area", "area that the point stands for", "m^2"},
                                                   {"j", "current density", "A/m^2"},
                                                   {"bpar", "parallel field", "T"},
                                                   {"bperp", "perpendicular field", "T"},
                                                   {"b", "field magnitude", "T"}};
    h5_draft draft;
    const hid_t strands = start(&draft, path, of, solved, result);
    const hid_t points =
        h5_add_scale(&draft, draft.file, "point", (int64_t)detail->points, NULL, "point number", "1");
    const hid_t columns =
        h5_add_scale(&draft, draft.file, "map_x", (int64_t)detail->columns, detail->x, x_name, "m");
    const hid_t rows =
        h5_add_scale(&draft, draft.file, "map_y", (int64_t)detail->rows, detail->y, y_name, "m");
    for (int k = 0; k < ICS_PROFILES; k++)
        put(&draft, profiles[k][0], strands, points, profiles[k][1], profiles[k][2], detail->profiles[k]);
    put_jc(&draft, strands, points, result->state, detail->points);
    put_frames(&draft, strands, &result->state->device);
    if (line)
        put_load_line(&draft, line);
    if (result->history)
        put_history(&draft, strands, result);
    put(&draft, "map_bx", rows, columns, ring ? "axial field" : "x component of the field", "T", detail->bx);
    put(&draft, "map_by", rows, columns, ring ? "radial field" : "y component of the field", "T", detail->by);
    put(&draft, "map_b", rows, columns, "field magnitude", "T", detail->b);
    inputs_write(&draft, of);
    return h5_publish(&draft, error);
}

static void put_places(h5_draft *draft, hid_t strands, const ics_device *device)
{
    double *values = must(calloc((size_t)device->strands, sizeof *values));
    if (device->packs) {
        for (int s = 0; s < device->strands; s++)
            values[s] = ics_place_of(device, s).winding;
        put(draft, "strand_coil", strands, -1, "coil of the strand", "1", values);
        for (int s = 0; s < device->strands; s++)
            values[s] = ics_place_of(device, s).turn;
        put(draft, "strand_turn", strands, -1, "turn of the strand in its pancake", "1", values);
    } else {
        for (int k = 0; k < device->helix_count; k++)
            for (int i = 0; i < device->helices[k].tapes; i++)
                values[device->helices[k].first_strand + i] = k;
        put(draft, "strand_layer", strands, -1, "layer of the strand", "1", values);
    }
    free(values);
}

static void put_section(h5_draft *draft, const ics_detail_surface *surface)
{
    static const char *const names[ICS_SECTIONS][3] = {
        {"section_position", "position across the tape", "m"},
        {"section_area", "area that the point stands for", "m^2"},
        {"section_j", "current density", "A/m^2"},
        {"section_jc", "critical current density", "A/m^2"},
        {"section_bpar", "parallel field", "T"},
        {"section_bperp", "perpendicular field", "T"},
        {"section_blong", "field along the tape", "T"},
        {"section_b", "field magnitude", "T"}};
    const hid_t points =
        h5_add_scale(draft, draft->file, "point", (int64_t)surface->points, NULL, "point number", "1");
    for (int k = 0; k < ICS_SECTIONS; k++)
        put(draft, names[k][0], points, -1, names[k][1], names[k][2], surface->section[k]);
    put_number(draft, "limit_x", surface->limit.x);
    put_number(draft, "limit_y", surface->limit.y);
    put_number(draft, "limit_z", surface->limit.z);
    put_number(draft, "limit_p", surface->limit_p);
}

ics_code store_surface(const char *path, sweep *of, const instance *solved, const ics_result *result,
                       const ics_detail_surface *surface, ics_error *error)
{
    static const char *const places[3][3] = {
        {"surface_x", "x", "m"}, {"surface_y", "y", "m"}, {"surface_z", "z", "m"}};
    static const char *const along[ICS_ALONGS][3] = {
        {"along_position", "position along the strand", "m"},
        {"along_p", "ratio of strand current to local capacity", "1"},
        {"along_b", "mean field magnitude across the tape", "T"}};
    h5_draft draft;
    const hid_t strands = start(&draft, path, of, solved, result);
    const hid_t steps =
        h5_add_scale(&draft, draft.file, "step", (int64_t)surface->steps, NULL, "step number", "1");
    const hid_t vertices =
        h5_add_scale(&draft, draft.file, "vertex", (int64_t)(surface->steps * surface->across), NULL,
                     "vertex number", "1");
    put_places(&draft, strands, &result->state->device);
    for (int k = 0; k < 3; k++)
        put_singles(&draft, places[k], strands, vertices, surface->vertices[k]);
    for (int k = 0; k < ICS_ALONGS; k++)
        put_singles(&draft, along[k], strands, steps, surface->along[k]);
    put_section(&draft, surface);
    inputs_write(&draft, of);
    return h5_publish(&draft, error);
}
