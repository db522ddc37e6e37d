/* How one case ended. */
#ifndef ICS_BASE_STATUS_H
#define ICS_BASE_STATUS_H

/* Result files hold these codes, so they are only ever appended to. A step that leaves the case open
 * returns ICS_PENDING, which is zero, so ICS_TRY passes failures up. */
typedef enum {
    ICS_PENDING = 0,
    ICS_SOLVED = 1,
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
    ICS_STATUS_COUNT,
    ICS_INTERRUPTED = -1 /* never stored: the case stays pending */
} ics_status;

/* Bits that qualify a solved case. */
enum { ICS_WARN_COARSE_ELEMENTS = 1, ICS_WARN_EXTRAPOLATED = 2, ICS_WARNING_COUNT = 2 };

typedef struct {
    const char *name, *meaning;
} ics_flag;

ics_flag ics_status_flag(int status);
ics_flag ics_warning_flag(int bit);

#endif
