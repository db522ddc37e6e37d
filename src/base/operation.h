/* The operations of a formula. */
#ifndef ICS_BASE_OPERATION_H
#define ICS_BASE_OPERATION_H

/* X(enumerator, function name or NULL, value of a and b). floor and ceil forgive rounding, so that
 * floor(0.0006 / 0.0002) is 3. */
// clang-format off
#define ICS_UNARY_OPERATIONS(X) \
    X(NEGATE, NULL, -a) X(ABS, "abs", fabs(a)) X(SQRT, "sqrt", sqrt(a)) X(EXP, "exp", exp(a)) \
    X(LOG, "log", log(a)) X(LOG10, "log10", log10(a)) X(LOG2, "log2", log2(a)) \
    X(SIN, "sin", sin(a)) X(COS, "cos", cos(a)) X(TAN, "tan", tan(a)) \
    X(ASIN, "asin", asin(a)) X(ACOS, "acos", acos(a)) X(ATAN, "atan", atan(a)) \
    X(SINH, "sinh", sinh(a)) X(COSH, "cosh", cosh(a)) X(TANH, "tanh", tanh(a)) \
    X(ASINH, "asinh", asinh(a)) X(ACOSH, "acosh", acosh(a)) X(ATANH, "atanh", atanh(a)) X(ERF, "erf", erf(a)) \
    X(FLOOR, "floor", floor(a + 1e-13 * fabs(a))) X(CEIL, "ceil", ceil(a - 1e-13 * fabs(a))) \
    X(ROUND, "round", round(a)) X(RINT, "rint", rint(a)) \
    X(SIGN, "sign", a > 0 ? 1 : a < 0 ? -1 : a)
#define ICS_BINARY_OPERATIONS(X) \
    X(ADD, NULL, a + b) X(SUBTRACT, NULL, a - b) X(MULTIPLY, NULL, a * b) X(DIVIDE, NULL, a / b) \
    X(POWER, "pow", pow(a, b)) X(ATAN2, "atan2", atan2(a, b)) X(HYPOT, "hypot", hypot(a, b)) \
    X(MOD, "mod", a - b * floor(a / b)) \
    X(MIN, "min", a < b || isnan(a) ? a : b) X(MAX, "max", a > b || isnan(a) ? a : b) \
    X(LESS, NULL, a < b) X(AT_MOST, NULL, a <= b) X(GREATER, NULL, a > b) X(AT_LEAST, NULL, a >= b) \
    X(EQUAL, NULL, a == b) X(UNEQUAL, NULL, a != b) X(AND, NULL, a != 0 && b != 0) X(OR, NULL, a != 0 || b != 0)

#define ICS_ENUMERATE(id, name, value) ICS_OP_##id,
typedef enum {
    ICS_OP_CONSTANT,
    ICS_OP_VARIABLE,
    ICS_UNARY_OPERATIONS(ICS_ENUMERATE)
    ICS_BINARY_OPERATIONS(ICS_ENUMERATE)
    ICS_OP_SELECT /* of three: a ? b : c */
} ics_operation;
// clang-format on

static inline int ics_operand_count(ics_operation operation)
{
    return operation <= ICS_OP_VARIABLE ? 0 : operation < ICS_OP_ADD ? 1 : operation < ICS_OP_SELECT ? 2 : 3;
}

/* A unary or binary operation on numbers. */
double ics_operate(ics_operation operation, double a, double b);

/* An array, or one number that stands for a whole array. */
typedef struct {
    const double *array; /* NULL for the number */
    double number;
} ics_operand;

#endif
