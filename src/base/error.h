/* How a step ends. Every step that can fail returns an ics_code, and may say more in an ics_error. */
#ifndef ICS_BASE_ERROR_H
#define ICS_BASE_ERROR_H

typedef enum {
    ICS_OK = 0,

    /* These end one case, and the rest go on. Result files and the C interface give the numbers, so they are
     * only ever appended to. */
    ICS_SKIPPED = 2,
    ICS_BAD_GEOMETRY = 3,
    ICS_BAD_PARAMETER = 4,
    ICS_NOT_CONVERGED = 5,
    ICS_TOLERANCE_NOT_MET = 6,
    ICS_BAD_JC = 7,
    ICS_OUTSIDE_DATA = 8,
    ICS_OUT_OF_MEMORY = 9,
    ICS_TOO_LARGE = 10,
    ICS_OVERFLOW = 11,
    ICS_MESH_FAILED = 12,
    ICS_FEM_UNAVAILABLE = 13,
    ICS_INFEASIBLE = 14,
    ICS_CASE_CODES_END,

    /* These end a command, and each has an exit status. */
    ICS_SYSTEM_ERROR = 101,
    ICS_INPUT_ERROR,
    ICS_CASES_FAILED,
    ICS_INTERRUPTED
} ics_code;

static inline int ics_exit_status(ics_code code)
{
    return code < ICS_SYSTEM_ERROR ? code != ICS_OK : 1 + (int)code - ICS_SYSTEM_ERROR;
}

typedef struct {
    char message[1024];
} ics_error;

#define ICS_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* Both do nothing when error is NULL. */
void ics_error_set(ics_error *error, const char *format, ...) ICS_PRINTF(2);
void ics_error_prefix(ics_error *error, const char *format, ...) ICS_PRINTF(2);

#define ics_fail(code, error, ...) (ics_error_set(error, __VA_ARGS__), code)
#define ics_bad_input(error, ...) ics_fail(ICS_INPUT_ERROR, error, __VA_ARGS__)
#define ics_system_failure(error, ...) ics_fail(ICS_SYSTEM_ERROR, error, __VA_ARGS__)

/* Passes a failure up to the caller. */
#define ICS_TRY(call)                      \
    do {                                   \
        const ics_code ics_tried = (call); \
        if (ics_tried)                     \
            return ics_tried;              \
    } while (0)

#endif
