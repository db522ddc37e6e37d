#include "input/formula/muparser.h"

#include "base/numeric.h"

#include <deque>
#include <muParser.h>
#include <stdexcept>

namespace
{

struct function {
    ics_operation operation;
    const char *name;
};

#define FUNCTION(id, name, value) {ICS_OP_##id, name},
const function functions[] = {{ICS_OP_LOG, "ln"},
                              {ICS_OP_ADD, "sum"},
                              {ICS_OP_ADD, "avg"},
                              ICS_UNARY_OPERATIONS(FUNCTION) ICS_BINARY_OPERATIONS(FUNCTION)};

struct variable {
    std::string name;
    double value;
};

// The bytecode only has to tell the functions apart, which their user data does.
double of_one(void *, double)
{
    return 0;
}

double of_two(void *, double, double)
{
    return 0;
}

double of_many(void *, const double *, int)
{
    return 0;
}

double negate(double x)
{
    return -x;
}

double keep(double x)
{
    return x;
}

double *add_variable(const char *name, void *list)
{
    auto &variables = *static_cast<std::deque<variable> *>(list);
    variables.push_back({name, 0});
    return &variables.back().value;
}

void define_language(mu::Parser &parser)
{
    parser.EnableOptimizer(false);
    parser.ClearFun();
    parser.ClearInfixOprt();
    parser.DefineNameChars("0123456789_.abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    parser.DefineInfixOprt("-", negate);
    parser.DefineInfixOprt("+", keep);
    parser.DefineConst("pi", ICS_PI);
    parser.DefineConst("_pi", ICS_PI);
    parser.DefineConst("mu0", ICS_MU0);
    for (const function &each : functions) {
        void *data = const_cast<function *>(&each);
        if (!each.name)
            continue;
        if (each.operation == ICS_OP_MIN || each.operation == ICS_OP_MAX || each.operation == ICS_OP_ADD)
            parser.DefineFunUserData(each.name, of_many, data);
        else if (ics_operand_count(each.operation) == 1)
            parser.DefineFunUserData(each.name, of_one, data);
        else
            parser.DefineFunUserData(each.name, of_two, data);
    }
}

void copy_call(const mu::SToken &token, std::vector<ics_step> &steps)
{
    const auto *called = static_cast<const function *>(token.Fun.cb._pUserData);
    if (!called) {
        if (token.Fun.cb._pRawFun == reinterpret_cast<mu::erased_fun_type>(negate))
            steps.push_back({ICS_OP_NEGATE, 0, 0});
        return;
    }
    const int operands = -token.Fun.argc; // negative for a fixed count
    steps.insert(steps.end(), operands > 0 ? operands - 1 : 1, {called->operation, 0, 0});
    if (called->name == std::string("avg"))
        steps.insert(steps.end(),
                     {{ICS_OP_CONSTANT, 0, static_cast<double>(operands)}, {ICS_OP_DIVIDE, 0, 0}});
}

ics_operation operation_of(mu::ECmdCode code)
{
    switch (code) {
    case mu::cmLE: return ICS_OP_AT_MOST;
    case mu::cmGE: return ICS_OP_AT_LEAST;
    case mu::cmNEQ: return ICS_OP_UNEQUAL;
    case mu::cmEQ: return ICS_OP_EQUAL;
    case mu::cmLT: return ICS_OP_LESS;
    case mu::cmGT: return ICS_OP_GREATER;
    case mu::cmADD: return ICS_OP_ADD;
    case mu::cmSUB: return ICS_OP_SUBTRACT;
    case mu::cmMUL: return ICS_OP_MULTIPLY;
    case mu::cmDIV: return ICS_OP_DIVIDE;
    case mu::cmPOW: return ICS_OP_POWER;
    case mu::cmLAND: return ICS_OP_AND;
    case mu::cmLOR: return ICS_OP_OR;
    case mu::cmENDIF: return ICS_OP_SELECT;
    default:
        throw std::runtime_error("`=` is not allowed: write only the right-hand side, and == to compare");
    }
}

// A variable's step holds its place in `variables`.
std::vector<ics_step> parse(const char *text, std::deque<variable> &variables)
{
    mu::Parser parser;
    define_language(parser);
    parser.SetVarFactory(add_variable, &variables);
    parser.SetExpr(text);
    parser.Eval();
    if (parser.GetNumResults() != 1)
        throw std::runtime_error("a comma outside a function: write numbers with a decimal point");
    std::vector<ics_step> steps;
    for (const mu::SToken *token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; token++)
        if (token->Cmd == mu::cmVAL) {
            steps.push_back({ICS_OP_CONSTANT, 0, token->Val.data2});
        } else if (token->Cmd == mu::cmVAR) {
            int place = 0;
            while (&variables.at(place).value != token->Val.ptr)
                place++;
            steps.push_back({ICS_OP_VARIABLE, place, 0});
        } else if (token->Cmd == mu::cmFUNC) {
            copy_call(*token, steps);
        } else if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE) {
            steps.push_back({operation_of(token->Cmd), 0, 0});
        }
    return steps;
}

} // namespace

int muparser_translate(const char *text, formula_resolver *resolve, void *context, ics_step *steps,
                       int capacity, ics_error *error)
{
    std::deque<variable> variables;
    try {
        int count = 0;
        for (ics_step step : parse(text, variables)) {
            if (count == capacity)
                throw std::runtime_error("the formula is too long");
            if (step.operation == ICS_OP_VARIABLE)
                step.variable = resolve(context, variables[step.variable].name.c_str(), error);
            if (step.variable < 0)
                return 0;
            steps[count++] = step;
        }
        return count;
    } catch (const mu::ParserError &problem) {
        // An unknown function reads as a variable followed by a parenthesis.
        if (problem.GetCode() == mu::ecUNEXPECTED_PARENS && problem.GetToken() == "(" && !variables.empty())
            ics_error_set(error,
                          "%s: is a `*` missing, or is `%s` meant as a function? There is none of that name",
                          problem.GetMsg().c_str(), variables.back().name.c_str());
        else if (problem.GetCode() == mu::ecUNEXPECTED_VAR)
            ics_error_set(error, "%s: is a `*` missing? A formula's numbers are SI, and take no unit",
                          problem.GetMsg().c_str());
        else
            ics_error_set(error, "%s", problem.GetMsg().c_str());
    } catch (const std::exception &problem) {
        ics_error_set(error, "%s", problem.what());
    }
    return 0;
}
