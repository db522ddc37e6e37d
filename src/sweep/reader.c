#include "sweep/reader.h"

#include "base/limits.h"
#include "input/table/self_field.h"
#include "sweep/advice.h"
#include "sweep/axes/axes.h"
#include "sweep/cases/titles.h"
#include "sweep/cases/variants.h"
#include "sweep/effects/drive_notes.h"
#include "sweep/effects/idle_keys.h"
#include "sweep/search/goal.h"

static ics_code read_settings(sweep *self)
{
    const cJSON *title = json_get(self->root, "title"), *output = json_get(self->root, "output");
    if (title && !cJSON_IsString(title))
        return json_fail(&self->in, title, "title", "expected text in quotes, found %s", json_kind(title));
    self->title = title ? title->valuestring : "";
    if (output)
        ICS_TRY(json_expect_keys(&self->in, output, "output", (const char *[]){"strands", "t_cs", NULL}));
    for (const cJSON *each = output ? output->child : NULL; each; each = each->next)
        if (!cJSON_IsBool(each))
            return json_fail(&self->in, each, json_join(&self->in, "output", each->string),
                             "expected true or false, without quotes");
    self->strand_output = !cJSON_IsFalse(json_get(output, "strands"));
    self->t_cs_output = cJSON_IsTrue(json_get(output, "t_cs"));
    return ICS_OK;
}

static ics_code note_meaning(sweep *self)
{
    self->first_advice = self->in.note_count;
    ICS_TRY(sweep_note_idle_keys(self));
    sweep_note_drives(self);
    sweep_advise(self);
    self->advice_count = self->in.note_count - self->first_advice;
    return ICS_OK;
}

ics_code sweep_read(sweep *self, ics_error *error)
{
    static const char *const keys[] = {"title",    "case",   "sweep",   "where",
                                       "optimize", "output", "$schema", NULL};
    self->in.error = error;
    ICS_TRY(json_parse(&self->in, self->files.files[0], &self->root));
    if (!json_get(self->root, "case") && (json_get(self->root, "geometry") || json_get(self->root, "model")))
        return json_fail(
            &self->in, self->root, "",
            "missing key `case`: a sweep file is {\"case\": {\"geometry\": ..., \"material\": ...}}");
    ICS_TRY(json_expect_keys(&self->in, self->root, "", keys));
    if (!json_get(self->root, "case"))
        return json_fail(&self->in, self->root, "", "missing key `case` (the device and its material)");
    ICS_TRY(read_settings(self));
    ICS_TRY(axes_collect(self));
    ICS_TRY(goal_collect(self));
    ICS_TRY(variants_build(self));
    ICS_TRY(goal_measure(self));
    ICS_TRY(axes_measure(self));
    sweep_match_titles(self);
    return note_meaning(self);
}

ics_code sweep_prepare(sweep *self, const ics_work *settings, bool aloud, ics_error *error)
{
    self->in.error = error;
    return tapes_extract(&self->in, settings, aloud);
}

ics_code sweep_load(const char *path, const char *folder, sweep **loaded, ics_error *error)
{
    *loaded = sweep_new();
    ICS_TRY(files_start(&(*loaded)->files, path, ICS_MAX_SWEEP_BYTES, error));
    if (folder)
        (*loaded)->files.folder = pool_format(&(*loaded)->pool, "%s%s", folder, *folder ? "/" : "");
    return sweep_read(*loaded, error);
}
