/* The stated limits (docs/limits.md). */
#ifndef ICS_BASE_LIMITS_H
#define ICS_BASE_LIMITS_H

enum {
    ICS_MAX_SWEEP_BYTES = 16 << 20,
    ICS_MAX_DATA_BYTES = 128 << 20,
    ICS_MAX_INPUT_BYTES = 512 << 20, /* all the files of a sweep together */
    ICS_MAX_NESTING = 32,
    ICS_MAX_KEYS = 1000, /* of one JSON object */
    ICS_MAX_AXES = 64,
    ICS_MAX_SWEPT = 256,
    ICS_MAX_VARIANTS = 20000, /* combinations of swept words and objects */
    ICS_MAX_CASES = 1000000000,
    ICS_MAX_STRANDS = 200000,
    ICS_MAX_COILS = 1000, /* of a magnet, and of its background; and the layers of a ring */
    ICS_MAX_PROBES = 10000,
    ICS_MAX_ELEMENTS = 100000,    /* of one tape */
    ICS_MAX_FILAMENTS = 10000000, /* of one case */
    ICS_MAX_CORNERS = 10000,      /* of one polygon or path */
    ICS_MAX_TERMS = 1001,         /* of one Fourier series */
    ICS_MAX_SHAPES = 5000,
    ICS_MAX_TRIANGLES = 250000, /* of a user's mesh */
    ICS_MAX_TABLE_POINTS = 1000000,
    ICS_MAX_TABLE_GRID = 10000000, /* temperatures x fields x angles */
    ICS_MAX_PARAMETERS = 200,      /* of one formula */
    ICS_MAX_FORMULA_BYTES = 4000,
    ICS_MAX_FORMULA_STEPS = 10000, /* with the parts of `let` written out */
    ICS_MAX_THREADS = 1024
};

#endif
