#include "input/case/formula_reader.h"

#include "base/limits.h"
#include "input/formula/formula.h"
#include "input/text/text.h"

#include <string.h>

/* The built-in variables, the parameters, and then the parts. */
typedef struct {
    reader *in;
    const char *let_path;
    const char *names[ICS_VAR_PARAMETERS + 2 * ICS_MAX_PARAMETERS];
    int count, first_part;
    const cJSON *sources[ICS_MAX_PARAMETERS];
    ics_program parts[ICS_MAX_PARAMETERS]; /* of no steps until compiled */
    bool started[ICS_MAX_PARAMETERS];
} vocabulary;

static int find_name(const vocabulary *known, const char *name)
{
    int index = known->count - 1;
    while (index >= 0 && strcmp(known->names[index], name) != 0)
        index--;
    return index;
}

static int resolve_variable(void *context, const char *name, ics_error *error)
{
    const vocabulary *known = context;
    const int index = find_name(known, name);
    if (index < 0)
        ics_error_set(error, "unknown name `%s`%s", name,
                      text_suggest(known->in->pool, name, known->names, known->count));
    return index;
}

static ics_code add_name(vocabulary *known, const char *name, const cJSON *node, const char *path)
{
    const int earlier = find_name(known, name);
    if (earlier >= 0 || !strcmp(name, "pi") || !strcmp(name, "mu0"))
        return json_fail(known->in, node, path, "`%s` is %s: choose another", name,
                         earlier < ICS_VAR_PARAMETERS ? "a built-in name" : "the name of a parameter");
    known->names[known->count++] = name;
    return ICS_OK;
}

static ics_code compile_part(vocabulary *known, int part);

static ics_code compile(vocabulary *known, const cJSON *node, const char *path, ics_program *program)
{
    ics_program plain;
    ICS_TRY(formula_read(known->in, node, path, resolve_variable, known, &plain));
    for (int part = 0; part < known->count - known->first_part; part++)
        if (ics_program_uses(&plain, known->first_part + part))
            ICS_TRY(compile_part(known, part));
    ICS_TRY(formula_substitute(known->in, node, path, known->first_part, known->parts, &plain));
    *program = plain;
    return ICS_OK;
}

static ics_code compile_part(vocabulary *known, int part)
{
    const cJSON *source = known->sources[part];
    if (known->parts[part].length)
        return ICS_OK;
    const char *path = json_join(known->in, known->let_path, source->string);
    if (known->started[part])
        return json_fail(known->in, source, path, "the parts form a cycle, which leads back to this one");
    known->started[part] = true;
    return compile(known, source, path, &known->parts[part]);
}

static ics_code compile_key(vocabulary *known, const cJSON *node, const char *path, const char *key,
                            const ics_program **program)
{
    if (!json_get(node, key))
        return ICS_OK;
    ics_program *made = POOL_NEW(known->in->pool, ics_program, 1);
    *program = made;
    return compile(known, json_get(node, key), json_join(known->in, path, key), made);
}

ics_code material_read_formulas(reader *in, const cJSON *node, const char *path, ics_material *material)
{
    const cJSON *let = json_get(node, "let"), *each;
    vocabulary known = {
        in, json_join(in, path, "let"), {"B", "Bpar", "Bperp", "theta", "T"}, .count = ICS_VAR_PARAMETERS};
    for (int i = 0; i < material->parameter_count; i++)
        ICS_TRY(add_name(&known, material->parameters[i].name, json_get(node, "parameters"),
                         json_join(in, path, "parameters")));
    known.first_part = known.count;
    if (let && (!cJSON_IsObject(let) || cJSON_GetArraySize(let) > ICS_MAX_PARAMETERS))
        return json_fail(in, let, known.let_path, "expected {name: formula, ...}, up to the limit of %d",
                         ICS_MAX_PARAMETERS);
    cJSON_ArrayForEach (each, let) {
        known.sources[known.count - known.first_part] = each;
        ICS_TRY(add_name(&known, each->string, each, known.let_path));
    }
    for (int part = 0; part < known.count - known.first_part; part++)
        ICS_TRY(compile_part(&known, part));
    ICS_TRY(compile_key(&known, node, path, "jc", &material->jc));
    return compile_key(&known, node, path, "valid", &material->valid);
}
