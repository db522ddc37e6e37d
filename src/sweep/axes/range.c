#include "sweep/axes/range.h"

#include "base/limits.h"

#include <math.h>

ics_code range_check_keys(reader *in, const cJSON *node, const char *path)
{
    ICS_TRY(json_expect_keys(in, node, path,
                             (const char *[]){"from", "to", "count", "step", "scale", "zip", NULL}));
    if (!json_get(node, "from") || !json_get(node, "to") ||
        !json_get(node, "count") == !json_get(node, "step") || json_get(node, "zip"))
        return json_fail(in, node, path, "a range takes `from`, `to`, and either `count` or `step`");
    return ICS_OK;
}

/* The power of ten that keeps 15 digits of a value, or 0 where that power is not exact. */
static double decimals_for(double size)
{
    const double power = 14 - floor(log10(size));
    return power >= 0 && power <= 22 ? pow(10, power) : 0;
}

double range_value(const number_range *range, int64_t length, int64_t place)
{
    if (place == 0 || place == length - 1)
        return place ? range->to : range->from;
    const double value =
        range->logarithmic ? range->from * pow(range->to / range->from, (double)place / (double)(length - 1))
                           : range->from + (double)place * range->step;
    /* So that 1 mm + 2 * 0.1 mm is the double that a user types as 0.0012. */
    const double decimals = range->logarithmic ? decimals_for(value) / 10 : range->decimals;
    return decimals >= 1 ? rint(value * decimals) / decimals : value;
}

/* The range stops short of `to` where the steps do not land on it. */
static ics_code read_step(reader *in, swept *each, const cJSON *node)
{
    number_range *range = &each->range;
    const char *path = json_join(in, each->source_path, "step");
    const dimension of = range->logarithmic ? DIM_NONE : each->row->dimension;
    double step;
    ICS_TRY(case_read_difference(in, node, path, of, &step));
    const double span = range->logarithmic ? log(range->to / range->from) : range->to - range->from;
    step = copysign(range->logarithmic ? log(step) : step, span);
    if (step == 0 || !isfinite(step))
        return json_fail(in, node, path, "%s",
                         range->logarithmic ? "on a log scale the step is a factor, such as 2 or 10"
                                            : "the step cannot be zero");
    const double steps = floor(span / step + 1e-6);
    if (steps >= ICS_MAX_CASES)
        return json_fail(in, node, path, "%.4g values is past the limit of %d cases", steps + 1,
                         ICS_MAX_CASES);
    each->length = (int64_t)steps + 1;
    if (span / step - steps > 1e-6) {
        const double end = range->logarithmic ? range->from * exp(steps * step) : range->from + steps * step;
        const double decimals = decimals_for(fmax(fabs(range->from), fabs(end))) / 10;
        range->to = decimals >= 1 ? rint(end * decimals) / decimals : end;
    }
    return ICS_OK;
}

static ics_code read_count(reader *in, swept *each, const cJSON *node)
{
    const char *path = json_join(in, each->source_path, "count");
    double count;
    ICS_TRY(json_read_whole(in, node, path, 1, ICS_MAX_CASES, &count));
    each->length = (int64_t)count;
    if (count == 1 && each->range.from != each->range.to)
        return json_fail(in, node, path, "one value cannot include both ends: raise `count`, or use a list");
    return ICS_OK;
}

ics_code range_read(reader *in, swept *each)
{
    number_range *range = &each->range;
    const cJSON *node = each->source, *scale = json_get(node, "scale"), *step = json_get(node, "step");
    const char *path = each->source_path;
    int logarithmic = 0;
    ICS_TRY(
        case_read_number(in, json_get(node, "from"), json_join(in, path, "from"), each->row, &range->from));
    ICS_TRY(case_read_number(in, json_get(node, "to"), json_join(in, path, "to"), each->row, &range->to));
    if (scale)
        ICS_TRY(json_read_word(in, scale, json_join(in, path, "scale"),
                               (const char *[]){"linear", "log", NULL}, &logarithmic));
    range->logarithmic = logarithmic;
    if (logarithmic && !(range->from > 0 && range->to > 0 && isnormal(range->to / range->from)))
        return json_fail(in, node, path, "a log scale needs `from` and `to` above zero");
    ICS_TRY(step ? read_step(in, each, step) : read_count(in, each, json_get(node, "count")));
    range->step = each->length > 1 ? (range->to - range->from) / (double)(each->length - 1) : 0;
    range->decimals = decimals_for(fmax(fabs(range->from), fabs(range->to)));

    /* If the first few values are whole, so are the rest, or else the case says so. */
    for (int64_t place = 1; each->row->kind == PARAM_WHOLE && place < each->length && place < 100; place++)
        if (!parameter_accepts(each->row, range_value(range, each->length, place), in->error))
            return json_fail(in, node, path, "%s: use a whole `step`, or a list", in->error->message);
    return ICS_OK;
}
