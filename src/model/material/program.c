#include "model/material/program.h"

#include "base/numeric.h"

static double element(ics_operand of, size_t i)
{
    return of.array ? of.array[i] : of.number;
}

/* Operations on single numbers stay single numbers, so a formula's constant parts cost nothing a point. */
static ics_operand apply(ics_operation operation, const ics_kernels *kernels, size_t n,
                         const ics_operand *operands, double *room)
{
    const ics_operand a = operands[0], b = ics_operand_count(operation) > 1 ? operands[1] : (ics_operand){0};
    if (operation == ICS_OP_SELECT && !a.array && !b.array && !operands[2].array)
        return a.number != 0 ? b : operands[2];
    if (operation == ICS_OP_SELECT)
        for (size_t i = 0; i < n; i++)
            room[i] = element(a, i) != 0 ? element(b, i) : element(operands[2], i);
    else if (a.array || b.array)
        kernels->operate(operation, n, a, b, room);
    else
        return (ics_operand){NULL, ics_operate(operation, a.number, b.number)};
    return (ics_operand){room, 0};
}

void ics_program_run(const ics_program *program, const ics_kernels *kernels, size_t n,
                     const ics_operand *variables, double *result)
{
    _Alignas(64) double rooms[ICS_PROGRAM_DEPTH][ICS_PROGRAM_BATCH];
    ics_operand stack[ICS_PROGRAM_DEPTH] = {{0}};
    int top = 0;
    for (const ics_step *step = program->steps; step < program->steps + program->length; step++, top++) {
        top -= ics_operand_count(step->operation);
        if (step->operation == ICS_OP_CONSTANT)
            stack[top] = (ics_operand){NULL, step->constant};
        else if (step->operation == ICS_OP_VARIABLE)
            stack[top] = variables[step->variable];
        else
            stack[top] = apply(step->operation, kernels, n, stack + top, top ? rooms[top] : result);
    }
    for (size_t i = 0; i < n && stack->array != result; i++)
        result[i] = element(*stack, i);
}

double ics_program_value(const ics_program *program, const ics_operand *variables)
{
    double value = 0;
    ics_program_run(program, ics_kernels_at(0), 1, variables, &value);
    return value;
}

bool ics_program_uses(const ics_program *program, int variable)
{
    for (int i = 0; i < program->length; i++)
        if (program->steps[i].operation == ICS_OP_VARIABLE && program->steps[i].variable == variable)
            return true;
    return false;
}

uint64_t ics_program_hash(const ics_program *program)
{
    uint64_t hash = 0;
    for (const ics_step *step = program->steps; step < program->steps + program->length; step++)
        hash = ics_hash_double(ics_hash(hash, (uint64_t)step->operation << 32 | (uint32_t)step->variable),
                               step->constant);
    return hash;
}
