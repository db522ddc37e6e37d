/* A formula as a list of stack operations, run on single numbers or on whole arrays. input/formula/formula.h
 * makes one. */
#ifndef ICS_MODEL_MATERIAL_PROGRAM_H
#define ICS_MODEL_MATERIAL_PROGRAM_H

#include "base/kernels.h"

enum { ICS_PROGRAM_DEPTH = 48, ICS_PROGRAM_BATCH = 256 };

typedef struct {
    ics_operation operation;
    int variable;
    double constant;
} ics_step;

typedef struct ics_program {
    const ics_step *steps;
    int length;
} ics_program;

/* The variables of a Jc formula. Its parameters follow them. */
enum { ICS_VAR_B, ICS_VAR_BPAR, ICS_VAR_BPERP, ICS_VAR_THETA, ICS_VAR_T, ICS_VAR_PARAMETERS };

/* At up to ICS_PROGRAM_BATCH points. */
void ics_program_run(const ics_program *program, const ics_kernels *kernels, size_t n,
                     const ics_operand *variables, double *result);

double ics_program_value(const ics_program *program, const ics_operand *variables);

bool ics_program_uses(const ics_program *program, int variable);
uint64_t ics_program_hash(const ics_program *program);

/* Whether the form of a Jc formula proves it even in both Bpar and Bperp. */
bool ics_program_is_even(const ics_program *program);

#endif
