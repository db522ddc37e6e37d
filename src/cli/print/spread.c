#include "cli/print/spread.h"

#include "base/numeric.h"
#include "cli/print/format.h"
#include "sweep/cases/instance.h"

#include <math.h>
#include <stdio.h>

/* A histogram keeps the memory bounded, and errs by less than one bin of the range. */
enum { BINS = 1 << 16, MOST_GROUPS = 24 };

static const double percents[] = {1, 5, 50, 95, 99};

typedef struct {
    int64_t count, example;
    double mean, squares;
    uint32_t *bins;
} group;

static int64_t group_of(const sweep *of, int64_t index)
{
    int64_t number = 0;
    for (const axis *on = of->axes; on < of->axes + of->axis_count; on++)
        number = on->sampled ? number : number * on->length + index / on->stride % on->length;
    return number;
}

/* Where the rank-th value lies, in bins. */
static double bin_of_rank(const group *of, int64_t rank)
{
    int bin = 0;
    while (rank >= of->bins[bin])
        rank -= of->bins[bin++];
    return bin + ((double)rank + 0.5) / of->bins[bin];
}

static const char **describe_group(pool *memory, const group *of, const tally *counted, const char **cells)
{
    *cells++ = pool_format(memory, "%lld", (long long)of->count);
    *cells++ = format_current(memory, of->count ? of->mean : NAN);
    *cells++ = format_current(memory, of->count > 1 ? sqrt(of->squares / (double)(of->count - 1)) : NAN);
    for (int i = 0; i < ICS_COUNT(percents); i++) {
        const double rank = percents[i] / 100 * (double)(of->count - 1), share = rank - floor(rank);
        const double bin = of->count ? (1 - share) * bin_of_rank(of, (int64_t)rank) +
                                           share * bin_of_rank(of, (int64_t)ceil(rank))
                                     : NAN;
        *cells++ =
            format_current(memory, counted->lowest + bin / BINS * (counted->highest - counted->lowest));
    }
    return cells;
}

static const char *name_group(sweep *of, int64_t index)
{
    const char *name = "";
    for (const swept *each = of->swept; each < of->swept + of->swept_count; each++)
        if (each->axis >= 0 && !of->axes[each->axis].sampled)
            name = pool_format(
                &of->pool, "%s%s%s = %s", name, *name ? ", " : "", each->name,
                format_swept(of, each, index / of->axes[each->axis].stride % of->axes[each->axis].length));
    return name;
}

static ics_code gather(table *file, const tally *counted, const sweep *of, group *groups, bool pooled,
                       ics_error *error)
{
    const double *ic = table_find(file, "ic")->values,
                 per_bin = BINS / ics_max(counted->highest - counted->lowest, 1e-300);
    for (int64_t first = 0; first < file->cases; first += file->block) {
        const int64_t count = table_block_at(file, first);
        ICS_TRY(table_read(file, first, count, error));
        for (int64_t row = 0; row < count; row++) {
            group *own = &groups[pooled ? 0 : group_of(of, first + row)];
            own->example = first + row;
            if (file->columns->values[row] != ROW_OK)
                continue;
            const double deviation = ic[row] - own->mean;
            own->mean += deviation / (double)++own->count;
            own->squares += deviation * (ic[row] - own->mean);
            own->bins[(int)ics_clamp((ic[row] - counted->lowest) * per_bin, 0, BINS - 1)]++;
        }
    }
    return ICS_OK;
}

ics_code print_spread(table *file, const tally *counted, sweep *of, ics_error *error)
{
    static const char *const headings[] = {
        "Ic over the samples", "solved", "mean", "sd", "1 %", "5 %", "50 %", "95 %", "99 %"};
    const int64_t places = group_of(of, of->cases - 1) + 1;
    if (places == of->cases || counted->best < 0 || of->cases != file->cases)
        return ICS_OK;
    const int count = places > MOST_GROUPS ? 1 : (int)places;
    group *groups = POOL_NEW(&file->pool, group, count);
    for (int g = 0; g < count; g++)
        groups[g].bins = POOL_NEW(&file->pool, uint32_t, BINS);
    ICS_TRY(gather(file, counted, of, groups, count == 1, error));
    const char **cells = POOL_NEW(&file->pool, const char *, (count + 1) * ICS_COUNT(headings)),
               **next = cells + ICS_COUNT(headings);
    memcpy(cells, headings, sizeof headings);
    for (int g = 0; g < count; g++) {
        *next = count == 1 ? "all cases" : name_group(of, groups[g].example);
        next = describe_group(&file->pool, &groups[g], counted, next + 1);
    }
    print_grid(cells, count + 1, ICS_COUNT(headings));
    return ICS_OK;
}
