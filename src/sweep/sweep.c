#include "sweep/sweep.h"

#include "base/limits.h"
#include "input/text/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

sweep *sweep_new(void)
{
    sweep *self = must(calloc(1, sizeof *self));
    self->files.pool = &self->pool;
    self->in = (reader){.pool = &self->pool, .files = &self->files};
    return self;
}

sweep *sweep_new_after(const sweep *earlier)
{
    sweep *self = sweep_new();
    files_inherit(&self->files, &earlier->files);
    reader_inherit(&self->in, &earlier->in);
    /* The case is about to change, so what was said of it may no longer be true. */
    for (int i = earlier->first_advice + earlier->advice_count; i < self->in.note_count; i++)
        self->in.notes[i - earlier->advice_count] = self->in.notes[i];
    self->in.note_count -= earlier->advice_count;
    return self;
}

void sweep_free(sweep *self)
{
    if (self)
        pool_free(&self->pool);
    free(self);
}

static int find_swept(const sweep *self, const char *path)
{
    for (int k = 0; k < self->swept_count; k++)
        if (!strcmp(self->swept[k].path, path))
            return k;
    return -1;
}

static bool is_path(const char *text)
{
    for (const char *at = text; *at; at++) {
        const bool starts_part = at == text || at[-1] == '.';
        if (*at == '.' ? starts_part || !at[1] : !isalnum((unsigned char)*at) && *at != '_')
            return false;
        if (starts_part && *at == '0' && isdigit((unsigned char)at[1]))
            return false;
    }
    return *text && strlen(text) < 120;
}

bool path_is_within(const char *path, const char *outer)
{
    return text_starts_with(path, outer) && (!path[strlen(outer)] || path[strlen(outer)] == '.');
}

ics_code sweep_add_swept(sweep *self, swept_kind kind, const char *path, const cJSON *source,
                         const char *source_path)
{
    if (!is_path(path))
        return json_fail(&self->in, source, source_path,
                         "not a dotted path, such as `geometry.width` or `geometry.tapes.0.x`");
    if (text_starts_with(path, "case."))
        return json_fail(&self->in, source, source_path, "a path starts inside `case`: write `%s`", path + 5);
    const int earlier = find_swept(self, path);
    /* An axis may choose between formulas, and then the values that they give need another name. */
    const bool pinned = earlier >= 0 && self->swept[earlier].pinned;
    if (pinned && kind != SWEPT_DERIVED)
        return json_fail(&self->in, source, source_path, "it is searched, so it cannot also be set");
    if (earlier >= 0 && kind != SWEPT_DERIVED)
        return json_fail(&self->in, source, source_path, "`%s` is already set by %s", path,
                         self->swept[earlier].source_path);
    if (self->swept_count == ICS_MAX_SWEPT)
        return json_fail(&self->in, source, source_path, "more than the limit of %d parameters vary",
                         ICS_MAX_SWEPT);
    char *name = pool_format(&self->pool, "%s%s", path, earlier >= 0 && !pinned ? "_value" : "");
    for (char *dot = name; (dot = strchr(dot, '.'));)
        *dot = '_';
    *POOL_APPEND(&self->pool, self->swept, self->swept_count) = (swept){
        .kind = kind, .path = path, .name = name, .source = source, .source_path = source_path, .axis = -1};
    return ICS_OK;
}
