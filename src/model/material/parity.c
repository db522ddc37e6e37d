/* Follows what reversing one component of B does to each value of a formula. */
#include "model/material/program.h"

#include <math.h>

/* SUPPLEMENT is theta when Bperp is reversed: it becomes pi - theta. */
typedef enum { EVEN, ODD, SUPPLEMENT, UNKNOWN } parity;

static parity of_variable(int variable, int reversed)
{
    if (variable == ICS_VAR_THETA)
        return reversed == ICS_VAR_BPAR ? ODD : SUPPLEMENT;
    return variable == reversed ? ODD : EVEN;
}

static parity of_operation(const ics_step *step, const parity *operands)
{
    const int count = ics_operand_count(step->operation);
    const parity a = operands[0], b = count > 1 ? operands[1] : EVEN;
    if (a == EVEN && b == EVEN && (count < 3 || operands[2] == EVEN))
        return EVEN;
    if (a == SUPPLEMENT && (step->operation == ICS_OP_SIN || step->operation == ICS_OP_COS))
        return step->operation == ICS_OP_SIN ? EVEN : ODD;
    if (a > ODD || b > ODD)
        return UNKNOWN;
    switch (step->operation) {
    case ICS_OP_ABS:
    case ICS_OP_COS:
    case ICS_OP_HYPOT: return EVEN;
    case ICS_OP_NEGATE:
    case ICS_OP_SIN: return ODD;
    case ICS_OP_MULTIPLY:
    case ICS_OP_DIVIDE: return a == b ? EVEN : ODD;
    case ICS_OP_POWER:
        return step[-1].operation == ICS_OP_CONSTANT && fmod(step[-1].constant, 2) == 0 ? EVEN : UNKNOWN;
    default: return UNKNOWN;
    }
}

static bool is_even_in(const ics_program *program, int reversed)
{
    parity stack[ICS_PROGRAM_DEPTH] = {EVEN};
    int top = 0;
    for (const ics_step *step = program->steps; step < program->steps + program->length; step++, top++) {
        top -= ics_operand_count(step->operation);
        if (step->operation == ICS_OP_VARIABLE)
            stack[top] = of_variable(step->variable, reversed);
        else
            stack[top] = step->operation == ICS_OP_CONSTANT ? EVEN : of_operation(step, stack + top);
    }
    return stack[0] == EVEN;
}

bool ics_program_is_even(const ics_program *program)
{
    return is_even_in(program, ICS_VAR_BPAR) && is_even_in(program, ICS_VAR_BPERP);
}
