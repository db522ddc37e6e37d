/* Errors that stop a command, as opposed to the status of one case (base/status.h). */
#ifndef ICS_BASE_ERROR_H
#define ICS_BASE_ERROR_H

/* The values are the program's exit codes. */
typedef enum { ICS_OK = 0, ICS_SYSTEM_ERROR = 1, ICS_INPUT_ERROR = 2 } ics_code;

typedef struct {
    char message[1024];
} ics_error;

#define ICS_PRINTF(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* Both do nothing when error is NULL. */
void ics_error_set(ics_error *error, const char *format, ...) ICS_PRINTF(2);
void ics_error_prefix(ics_error *error, const char *format, ...) ICS_PRINTF(2);

#define ics_bad_input(error, ...) (ics_error_set(error, __VA_ARGS__), ICS_INPUT_ERROR)
#define ics_system_failure(error, ...) (ics_error_set(error, __VA_ARGS__), ICS_SYSTEM_ERROR)

/* Passes a non-zero code or status up to the caller. */
#define ICS_TRY(call)                   \
    do {                                \
        __auto_type ics_tried = (call); \
        if (ics_tried)                  \
            return ics_tried;           \
    } while (0)

#endif
