/* The names and meanings of the ways that a case ends, and of the warnings on a solved one. */
#ifndef ICS_BASE_FLAGS_H
#define ICS_BASE_FLAGS_H

#include "base/error.h"

/* Bits that qualify a solved case. */
enum {
    ICS_WARN_COARSE_ELEMENTS = 1,
    ICS_WARN_EXTRAPOLATED = 2,
    ICS_WARN_ANGLE_GAP = 4,
    ICS_WARN_TEMPERATURE_HELD = 8,
    ICS_WARN_NORMAL = 16,
    ICS_WARN_NO_T_CS = 32,
    ICS_WARN_NOT_PERIODIC = 64,
    ICS_WARN_OVERLOADED = 128,
    /* Each of these names a result that could not be brought to its stated accuracy, and is NaN. */
    ICS_WARN_NO_ENERGY = 256,
    ICS_WARN_NO_B_MAX = 512,
    ICS_WARN_NO_B_CENTRE = 1024,
    ICS_WARN_NO_LIMIT_B = 2048,
    ICS_WARN_NO_PROBE = 4096,
    ICS_WARN_NO_HOMOGENEITY = 8192,
    ICS_WARN_NO_HOOP_STRESS = 16384,
    ICS_WARN_NO_STRAND_LOSS = 32768,
    ICS_WARN_NO_B_SCREENING = 65536,
    ICS_WARNING_COUNT = 17
};

typedef struct {
    const char *name, *meaning;
} ics_flag;

ics_flag ics_code_flag(ics_code code);
ics_flag ics_warning_flag(int bit);

#endif
