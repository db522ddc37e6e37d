#include "input/table/layout/columns.h"

#include "input/table/headings/fold.h"

#include <string.h>

bool cell_is_quantity(const char *cell)
{
    char plain[CSV_NUMBER_SIZE];
    unit unused;
    return csv_plain_number(cell, MARK_POINT, 0, plain) == CSV_NUMBER &&
           unit_parse(plain + number_length(plain), &unused);
}

bool cell_is_bare_number(const char *cell)
{
    char plain[CSV_NUMBER_SIZE];
    return csv_plain_number(cell, MARK_POINT, 0, plain) == CSV_NUMBER && !plain[number_length(plain)];
}

bool column_is_plot_axis(const table_column *column)
{
    return !strcasecmp(column->name, "X") || !strcasecmp(column->name, "Y");
}

bool column_holds_values(const table_layout *layout, const table_column *column)
{
    return layout->request->n_alone ? column->heading.role == ROLE_N : role_is_current(column->heading.role);
}

const char *column_title(pool *memory, const table_column *column)
{
    return *column->text ? pool_format(memory, "`%.80s`", column->text)
                         : pool_format(memory, "column %d", column->index + 1);
}

static bool same_heading(const char *one, const char *other)
{
    char a[HEADING_SIZE], b[HEADING_SIZE];
    heading_fold(one, a);
    heading_fold(other, b);
    return !strcasecmp(a, b);
}

static bool is_chosen(const table_layout *layout, const table_column *column, role as)
{
    const column_choice *choice = &layout->choices[as];
    if (choice->heading)
        return same_heading(choice->heading, column->name) || same_heading(choice->heading, column->text);
    /* In pairs of X and Y, to name one pair is to name them all. */
    if (column_is_plot_axis(column) && choice->number && choice->number <= 2 && layout->header->count > 3 &&
        !strcmp(column->name, csv_cell(layout->header, (column->index + 2) % layout->header->count)))
        return choice->number == column->index % 2 + 1;
    return choice->number == column->index + 1;
}

void column_claim(const table_layout *layout, table_column *column)
{
    column->chosen_as = ROLE_COUNT;
    for (role each = 0; each < ROLE_COUNT; each++)
        if (is_chosen(layout, column, each))
            column->chosen_as = each;
    const bool chosen = column->chosen_as != ROLE_COUNT;
    heading *read = &column->heading;
    if (!chosen && cell_is_bare_number(column->text)) {
        *read = (heading){.role = ROLE_COUNT};
        return;
    }
    *read = chosen ? heading_read_as(column->text, column->chosen_as) : heading_read(column->text);
    if (read->role == ROLE_COUNT)
        return;
    const column_choice *choice = &layout->choices[chosen ? column->chosen_as : read->role];
    if (!chosen && (choice->ignored || choice->fixed || choice_names_column(choice))) {
        read->role = ROLE_COUNT;
        return;
    }
    if (chosen && !read->unknown_is_firm)
        *read->unknown = '\0';
    read->rank = chosen ? 100 : read->rank;
    read->engineering &= !chosen;
    if (choice->unit && (read->role != ROLE_RATIO || !chosen || column->chosen_as == ROLE_RATIO)) {
        read->role = chosen ? column->chosen_as : read->role;
        heading_set_unit(read, choice->unit);
    }
    /* With a reference, a current that has no unit is a multiple of it. */
    if (layout->request->reference > 0 && role_is_current(read->role) && read->unit_state == UNIT_ABSENT) {
        read->rank -= read->role != ROLE_RATIO;
        read->role = ROLE_RATIO;
    }
}

void column_add_remark(const table_layout *layout, table_column *column, const char *remark)
{
    if (column->heading.role == ROLE_COUNT || !*remark ||
        strlen(column->text) + strlen(remark) > HEADING_SIZE / 2)
        return;
    table_column trial = *column;
    trial.text = pool_format(layout->memory, "%s; %s", column->text, remark);
    column_claim(layout, &trial);
    const heading *was = &column->heading;
    heading *now = &trial.heading;
    if (now->role != was->role && now->role != ROLE_RATIO &&
        !(was->role == ROLE_FIELD && now->named_direction))
        return;
    if (now->unit_state == UNIT_WRONG && was->unit_state != UNIT_WRONG)
        return;
    if (!now->has_arithmetic) {
        memcpy(now->unknown, was->unknown, sizeof now->unknown);
        now->unknown_is_firm = was->unknown_is_firm;
    }
    now->rank = was->rank;
    *column = trial;
}
