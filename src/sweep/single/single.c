#include "sweep/single/single.h"

#include "base/numeric.h"
#include "input/text/text.h"
#include "sweep/outside.h"
#include "sweep/reader.h"
#include "sweep/search/search.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void forget_changes(single *self)
{
    if (self->instance)
        instance_free(self->instance);
    if (self->now != self->first)
        sweep_free(self->now);
}

static void adopt(single *self, sweep *next)
{
    const record_layout layout = record_describe(next, (record_extents){{0}});
    instance *made = instance_new(next);
    forget_changes(self);
    free(self->record);
    self->record = NULL;
    self->now = next;
    self->instance = made;
    self->layout = layout;
}

ics_code single_start(single *self, sweep *read, const ics_work *work, bool aloud, ics_error *error)
{
    self->first = self->now = read;
    const cJSON *axes = json_get(read->root, "sweep");
    read->in.error = error;
    if (read->axis_count)
        return json_fail(&read->in, axes, "sweep",
                         "one case is solved here: take `sweep` out, or give the file to `run`");
    ICS_TRY(sweep_prepare(read, work, aloud, error));
    adopt(self, read);
    return ICS_OK;
}

void single_free(single *self)
{
    forget_changes(self);
    sweep_free(self->first);
    free(self->record);
    *self = (single){.layouts = self->layouts};
}

typedef struct {
    sweep *sweep;
    cJSON *pins;
    const input_file **texts;
    int count;
} revision;

/* The text stands as a file beside `sibling`, which is where its own file names start. */
static ics_code pin(revision *self, const char *path, const char *sibling, const char *text)
{
    sweep *of = self->sweep;
    /* A file that is not shown has no place in messages. */
    input_file *file = POOL_NEW(&of->pool, input_file, 1);
    *file = (input_file){pool_format(&of->pool, "%.*s/<change %d>", (int)(strrchr(sibling, '/') - sibling),
                                     sibling, self->count),
                         path, pool_format(&of->pool, "%s", text), strlen(text)};
    const cJSON *value;
    ICS_TRY(json_parse(&of->in, file, &value));
    file->shown = "";
    cJSON *list = must(cJSON_CreateArray());
    list->valueint = value->valueint;
    json_put(self->pins, path, list);
    cJSON_AddItemToArray(list, must(cJSON_Duplicate(value, true)));
    *POOL_APPEND(&of->pool, self->texts, self->count) = file;
    return ICS_OK;
}

/* The new change replaces those of the same path, and those inside it. */
static ics_code pin_all(const single *self, revision *next, const char *path, const char *text)
{
    for (int k = 0; k < self->change_count; k++) {
        const swept *each = &self->now->swept[k];
        char number[TEXT_NUMBER_SIZE];
        if (!path_is_within(each->path, path))
            ICS_TRY(pin(next, each->path, self->texts[k]->name,
                        each->kind == SWEPT_NUMBER ? text_of_number(*each->values, number)
                                                   : self->texts[k]->bytes));
    }
    char working[PATH_MAX];
    ICS_TRY(pin(next, path,
                pool_format(&next->sweep->pool, "%s/", getcwd(working, sizeof working) ? working : "."),
                text));
    next->sweep->files.newest = next->texts[next->count - 1];
    return ICS_OK;
}

ics_code single_set_json(single *self, const char *path, const char *text, const ics_work *work,
                         ics_error *error)
{
    revision next = {.sweep = sweep_new_after(self->first)};
    next.sweep->in.error = error;
    next.sweep->pins = next.pins = pool_own(&next.sweep->pool, cJSON_CreateObject(), json_release);
    ics_code code = pin_all(self, &next, path, text);
    if (code || (code = sweep_read(next.sweep, error)) ||
        (code = sweep_prepare(next.sweep, work, false, error))) {
        sweep_free(next.sweep);
        return code;
    }
    for (int i = self->first->files.count; i < next.sweep->files.count; i++) {
        const input_file *named = next.sweep->files.files[i];
        files_add(&self->first->files, named->name, named->bytes, named->size);
    }
    adopt(self, next.sweep);
    self->texts = next.texts;
    self->change_count = next.count;
    return ICS_OK;
}

/* NULL unless the path has been given a number before. */
static swept *changed_number(const single *self, const char *path)
{
    for (int k = 0; k < self->change_count; k++)
        if (self->now->swept[k].kind == SWEPT_NUMBER && !strcmp(self->now->swept[k].path, path))
            return &self->now->swept[k];
    return NULL;
}

ics_code single_set_number(single *self, const char *path, double value, const ics_work *work,
                           ics_error *error)
{
    if (!isfinite(value))
        return ics_bad_input(error, "%.200s: %g is not a finite number", path, value);
    swept *known = changed_number(self, path);
    char number[TEXT_NUMBER_SIZE];
    if (!known)
        return single_set_json(self, path, text_of_number(value, number), work, error);
    if (!parameter_accepts(known->row, value, error)) {
        ics_error_prefix(error, "%s: ", path);
        return ICS_INPUT_ERROR;
    }
    *known->values = value;
    return ICS_OK;
}

static void make_room(single *self, const ics_result *result)
{
    record_extents extents = {{0}};
    for (ics_result_kind kind = ICS_RESULT_STRANDS; kind < ICS_RESULT_KINDS; kind++)
        extents.most[kind] = ics_result_length(result, kind);
    if (self->record && !memcmp(&extents, &self->layout.extents, sizeof extents))
        return;
    free(self->record);
    self->record = NULL;
    record_measure(&self->layout, extents);
    self->layouts++;
    self->record = must(malloc(self->layout.length * sizeof *self->record));
}

static void explain(instance *failed, const ics_result *result, ics_arena *arena, ics_error *why)
{
    const ics_code examined = instance_examine(failed, 0, arena, why);
    if (examined != result->code)
        *why->message = '\0';
    if (!examined && result->code == ICS_OUTSIDE_DATA && !failed->sweep->searched_count)
        outside_explain((outside_row){result->outside_field, result->outside_effect, result->ic,
                                      result->e_avg, true, true},
                        failed->c, arena, why);
    if (!*why->message)
        ics_error_set(why, "%s", ics_code_flag(result->code).meaning);
}

ics_code single_solve(single *self, ics_work *work, ics_error *why)
{
    const double start = ics_now();
    const ics_code made = instance_make(self->instance, 0, NULL);
    const int threads = work->threads;
    work->threads = !made && ics_worth_splitting(self->instance->c) ? threads : 1;
    const ics_result result = solve_or_search(self->instance, made, work);
    work->threads = threads;
    if (result.code == ICS_INTERRUPTED)
        return result.code;
    make_room(self, &result);
    record_fill(&self->layout, self->instance, &result, ics_now() - start, self->record);
    *why->message = '\0';
    if (result.code)
        explain(self->instance, &result, &work->arena, why);
    return result.code;
}
