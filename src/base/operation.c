#include "base/operation.h"

#include <math.h>

#define EVALUATE(id, name, value) \
    case ICS_OP_##id: return value;

double ics_operate(ics_operation operation, double a, double b)
{
    switch (operation) {
        ICS_UNARY_OPERATIONS(EVALUATE)
        ICS_BINARY_OPERATIONS(EVALUATE)
    default: return NAN;
    }
}
