#include "input/formula/formula.h"

#include "base/limits.h"
#include "base/optional.h"

#include <string.h>

static bool fits_the_stack(const ics_program *program)
{
    int depth = 0;
    for (int i = 0; i < program->length; i++) {
        const int operands = ics_operand_count(program->steps[i].operation);
        if (depth < operands || (depth += 1 - operands) > ICS_PROGRAM_DEPTH)
            return false;
    }
    return depth == 1;
}

ics_code formula_substitute(reader *in, const cJSON *node, const char *path, int first,
                            const ics_program *parts, ics_program *program)
{
    ics_step *steps = NULL;
    int length = 0;
    for (const ics_step *step = program->steps; step < program->steps + program->length; step++) {
        const bool is_part = step->operation == ICS_OP_VARIABLE && step->variable >= first;
        const ics_program piece = is_part ? parts[step->variable - first] : (ics_program){step, 1};
        if (length + piece.length > ICS_MAX_FORMULA_STEPS)
            return json_fail(in, node, path,
                             "with its parts written out, the formula is past the limit of %d operations",
                             ICS_MAX_FORMULA_STEPS);
        for (int i = 0; i < piece.length; i++)
            *POOL_APPEND(in->pool, steps, length) = piece.steps[i];
    }
    *program = (ics_program){steps, length};
    return fits_the_stack(program)
               ? ICS_OK
               : json_fail(in, node, path,
                           "with its parts written out, the formula is nested deeper than the limit of %d",
                           ICS_PROGRAM_DEPTH);
}

#ifdef ICS_HAVE_MUPARSER

/* Python's ** and Octave's .* ./ .^ are respelled in place, so that positions in messages hold. */
static void respell(char *text)
{
    if (*text == '=')
        *text = ' ';
    for (char *at = text; *at; at++) {
        if (at[0] == '*' && at[1] == '*')
            memcpy(at, "^ ", 2); // NOLINT(bugprone-not-null-terminated-result): the middle of a string
        if (at[0] == '.' && at[1] && strchr("*/^", at[1]))
            *at = ' ';
    }
}

ics_code formula_read(reader *in, const cJSON *node, const char *path, formula_resolver *resolve,
                      void *context, ics_program *program)
{
    if (!cJSON_IsString(node))
        return json_fail(in, node, path, "expected a formula in quotes, found %s", json_kind(node));
    const size_t length = strlen(node->valuestring);
    if (length > ICS_MAX_FORMULA_BYTES)
        return json_fail(in, node, path, "the formula is longer than the limit of %d characters",
                         ICS_MAX_FORMULA_BYTES);
    char *text = pool_format(in->pool, "%s", node->valuestring);
    respell(text);
    ics_step *steps = POOL_NEW(in->pool, ics_step, length + 2);
    *program =
        (ics_program){steps, muparser_translate(text, resolve, context, steps, (int)length + 2, in->error)};
    if (!program->length)
        return json_blame(in, node, path);
    if (!fits_the_stack(program))
        return json_fail(in, node, path, "the formula is malformed, or nested deeper than the limit of %d",
                         ICS_PROGRAM_DEPTH);
    return ICS_OK;
}

#else

ics_code formula_read(reader *in, const cJSON *node, const char *path, formula_resolver *resolve,
                      void *context, ics_program *program)
{
    (void)resolve, (void)context, (void)program;
    return json_pass_on(in, node, path,
                        ics_missing_library(in->error, "a formula", "muparser", "libmuparser-dev"));
}

#endif
