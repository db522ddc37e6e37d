/* Reaching a case's values through the parameter table. */
#include "input/case/parameters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int section_type(const section *of, const void *object)
{
    int type = 0;
    if (of->typed)
        memcpy(&type, (const char *)object + of->rows[0].offset, sizeof type);
    return type;
}

bool parameter_accepts(const parameter *row, double value, ics_error *why)
{
    const char *gap = row->dimension == DIM_NONE || row->dimension == DIM_ANY ? "" : " ";
    const char *symbol = *gap ? dimension_unit(row->dimension) : "";
    if (isnan(value))
        ics_error_set(why, "the value is not a number");
    else if (value > row->high)
        ics_error_set(why, "%g%s%s is out of range: the limit is %g%s%s", value, gap, symbol, row->high, gap,
                      symbol);
    else if (value < row->low || (row->above_low && value == row->low))
        ics_error_set(why, "%g%s%s is out of range: it must be %s %g%s%s", value, gap, symbol,
                      row->above_low ? "more than" : "at least", row->low, gap, symbol);
    else if (row->not_zero && fabs(value) < 0.5)
        ics_error_set(why, "it must be 1 or -1");
    else if (row->kind == PARAM_WHOLE && fabs(value - round(value)) > 1e-9)
        ics_error_set(why, "%.12g is not a whole number", value);
    else
        return true;
    return false;
}

void parameter_store(const parameter *row, void *address, double value)
{
    if (row->kind == PARAM_WHOLE || row->kind == PARAM_WORD)
        *(int *)address = fabs(value) < 2e9 ? (int)lrint(value) : 0;
    else
        *(double *)address = value;
}

double parameter_load(const parameter *row, const void *address)
{
    return row->kind == PARAM_WHOLE ? *(const int *)address : *(const double *)address;
}

/* Consumes "N" or "N." from the path. -1 unless it is below count. */
static long take_index(const char **path, int count)
{
    char *end;
    const long index = strtol(*path, &end, 10);
    if (**path < '0' || **path > '9' || (*end && *end != '.') || index >= count)
        return -1;
    *path = end + (*end == '.');
    return index;
}

static const parameter *locate_in(const section *of, const char *object, const char *path,
                                  const void **address);

static const parameter *locate_under(const parameter *row, const char *object, const char *rest,
                                     const void **address)
{
    const char *member = object + row->offset;
    if (row->kind == PARAM_PER_STRAND) {
        const ics_per_strand *values = (const ics_per_strand *)member;
        const long index = take_index(&rest, values->count);
        *address = index < 0 ? &values->all : &values->each[index];
        return !*rest && (index >= 0 || !values->count) ? row : NULL;
    }
    if (parameter_is_numeric(row)) {
        *address = member;
        return *rest ? NULL : row;
    }
    for (int i = 0; row->kind == PARAM_NAMED && i < *(const int *)(object + row->count_offset); i++) {
        const ics_named *item = *(const ics_named *const *)member + i;
        *address = &item->value;
        if (!strcmp(item->name, rest))
            return row->section->rows;
    }
    if (row->kind == PARAM_OBJECT)
        return locate_in(row->section, member, rest, address);
    if (row->kind == PARAM_POINTER)
        return *(const char *const *)member
                   ? locate_in(row->section, *(const char *const *)member, rest, address)
                   : NULL;
    const long index =
        row->kind == PARAM_LIST ? take_index(&rest, *(const int *)(object + row->count_offset)) : -1;
    if (index < 0)
        return NULL;
    return locate_in(row->section, *(const char *const *)member + (size_t)index * row->section->size, rest,
                     address);
}

static const parameter *locate_in(const section *of, const char *object, const char *path,
                                  const void **address)
{
    if (of->tuple) {
        const long index = take_index(&path, of->count);
        return index < 0 ? NULL : locate_under(&of->rows[index], object, path, address);
    }
    const size_t length = strcspn(path, ".");
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if (strlen(row->key) == length && !strncmp(row->key, path, length) &&
            parameter_applies(row, section_type(of, object)))
            return locate_under(row, object, path + length + (path[length] == '.'), address);
    return NULL;
}

const parameter *parameter_locate(const ics_case *c, const char *path, const void **address)
{
    return locate_in(&case_section, (const char *)c, path, address);
}

static bool has_key(const section *of, const char *key, bool numeric)
{
    for (const parameter *row = of->rows; row < of->rows + of->count; row++)
        if ((parameter_is_numeric(row) == numeric && !strcmp(row->key, key)) ||
            (row->section && has_key(row->section, key, numeric)))
            return true;
    return false;
}

bool parameter_key_is_known(const char *key)
{
    return has_key(&case_section, key, false) || has_key(&case_section, key, true);
}

bool parameter_key_is_structural(const char *key)
{
    return has_key(&case_section, key, false) && !has_key(&case_section, key, true);
}
