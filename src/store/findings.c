#include "store/findings.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "input/text/text.h"
#include "sweep/effects/idle_keys.h"

#include <math.h>
#include <string.h>

/* The cost of a case, and the datasets that only repeat a key. */
static const char *const not_results[] = {"seconds", "iterations", "coil_turn_pitch", "coil_pancake_pitch"};

/* The share by which rounding may move a result over the whole of an axis. */
static const double ROUNDING = 1e-9;

static bool is_result(const table_column *each)
{
    for (int i = 0; i < ICS_COUNT(not_results); i++)
        if (!strcmp(each->name, not_results[i]))
            return false;
    return !each->parameter;
}

/* Compares each row with the next along one axis. */
typedef struct {
    table *file;
    int64_t length, stride;
    double **earlier; /* a block of each column */
    bool changed;     /* some result */
    bool tried;       /* two values of the axis, in cases that were solved */
} comparison;

static void compare_row(comparison *self, size_t row)
{
    const table *file = self->file;
    const bool solved = file->columns->values[row] == ROW_OK;
    for (int i = 0; i < file->column_count; i++) {
        const table_column *each = &file->columns[i];
        const double slack = each->parameter || each->integer ? 0 : ROUNDING / (double)self->length;
        bool same = true;
        for (size_t at = row * each->width; at < (row + 1) * each->width; at++) {
            const double before = self->earlier[i][at], after = each->values[at];
            same &= ics_same_number(before, after) ||
                    (isfinite(before) && fabs(after - before) <= slack * fabs(before));
        }
        self->changed |= !same && is_result(each);
        self->tried |= !same && each->parameter && solved;
    }
}

static ics_code compare_along(comparison *self, ics_error *error)
{
    table *file = self->file;
    const int64_t end = file->cases - self->stride;
    for (int64_t first = 0; first < end && !self->changed; first += file->block) {
        const int64_t count = end - first < file->block ? end - first : file->block;
        ICS_TRY(table_read(file, first, count, error));
        for (int i = 0; i < file->column_count; i++)
            memcpy(self->earlier[i], file->columns[i].values,
                   (size_t)count * file->columns[i].width * sizeof(double));
        ICS_TRY(table_read(file, first + self->stride, count, error));
        for (int64_t row = 0; row < count && !self->changed; row++)
            if ((first + row) / self->stride % self->length < self->length - 1)
                compare_row(self, (size_t)row);
    }
    return ICS_OK;
}

/* False if they do not describe the file's rows. */
static bool read_lengths(const table *file, int axes, int64_t *lengths)
{
    if (!axes || axes > ICS_MAX_AXES || !h5_get_wholes(file->file, "axis_lengths", lengths, axes))
        return false;
    double cases = 1;
    for (int a = 0; a < axes; a++)
        cases *= fmax((double)lengths[a], 0);
    return cases == (double)file->cases;
}

static bool is_noted(table *file, const char *start)
{
    const char **notes;
    const int count = h5_get_texts(&file->pool, file->file, "notes", &notes);
    for (int i = 0; i < count; i++)
        if (text_starts_with(notes[i], start))
            return true;
    return false;
}

ics_code findings_idle_axes(table *file, const char ***notes, int *count, ics_error *error)
{
    const char **names;
    int64_t lengths[ICS_MAX_AXES];
    const int axes = h5_get_texts(&file->pool, file->file, "axis_names", &names);
    *notes = POOL_NEW(&file->pool, const char *, axes);
    *count = 0;
    if (!read_lengths(file, axes, lengths))
        return ICS_OK;
    double **earlier = POOL_NEW(&file->pool, double *, file->column_count);
    for (int i = 0; i < file->column_count; i++)
        earlier[i] = POOL_NEW(&file->pool, double, (size_t)file->block * file->columns[i].width);
    int64_t stride = file->cases;
    for (int a = 0; a < axes; a++) {
        stride /= lengths[a];
        const char *start = pool_format(&file->pool, "%s" NO_EFFECT, names[a]);
        if (lengths[a] == 1 || is_noted(file, start))
            continue;
        comparison along = {file, lengths[a], stride, .earlier = earlier};
        ICS_TRY(compare_along(&along, error));
        if (along.tried && !along.changed)
            (*notes)[(*count)++] = pool_format(&file->pool, "%sno result changed along this axis", start);
    }
    return ICS_OK;
}

static bool is_of_faulty_version(pool *memory, hid_t file)
{
    return !strcmp(h5_get_text(memory, file, "icsweep_version"), "1.1.0");
}

/* Only a case in three dimensions has a `limit_position`, and of those a `corc` has no energy. */
static bool is_racetrack_or_path(double limit_position, double energy)
{
    return !isnan(limit_position) && !isnan(energy);
}

ics_code findings_doubt_energy(table *file, bool *doubtful, ics_error *error)
{
    const table_column *position = table_find(file, "limit_position"), *energy = table_find(file, "energy");
    *doubtful = false;
    if (!position || !energy || !is_of_faulty_version(&file->pool, file->file) ||
        h5_get_number(file->file, DOUBTFUL_ENERGY) == 0)
        return ICS_OK;
    for (int64_t first = 0; first < file->cases && !*doubtful; first += file->block) {
        const int64_t count = table_block_at(file, first);
        ICS_TRY(table_read(file, first, count, error));
        for (int64_t row = 0; row < count; row++)
            *doubtful |= is_racetrack_or_path(position->values[row], energy->values[row]);
    }
    return ICS_OK;
}

static void warn(FILE *stream, const char *path, const char *remedy)
{
    fprintf(
        stream,
        "Warning: version 1.1.0 solved a racetrack or `path` in %s, and the `inductance` and `energy` that "
        "it gave may be wrong: to solve it again, %s\n",
        path, remedy);
}

ics_code findings_warn_of_version(table *file, FILE *stream, ics_error *error)
{
    bool doubtful;
    ICS_TRY(findings_doubt_energy(file, &doubtful, error));
    if (doubtful)
        warn(stream, file->path, "run its sweep with --force, since --resume keeps the old rows");
    return ICS_OK;
}

void findings_warn_of_detail(const char *path, FILE *stream)
{
    pool scratch = {0};
    const hid_t access = h5_serial_access(), file = H5Fopen(path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    if (file < 0)
        return;
    if (is_of_faulty_version(&scratch, file) &&
        is_racetrack_or_path(h5_get_number(file, "limit_position"), h5_get_number(file, "energy")))
        warn(stream, path, "run `icsweep detail` on its result file with --force");
    H5Fclose(file);
    pool_free(&scratch);
}
