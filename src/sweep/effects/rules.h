/* The one table of when a key of `case` can change no result. */
#ifndef ICS_SWEEP_EFFECTS_RULES_H
#define ICS_SWEEP_EFFECTS_RULES_H

#include "sweep/effects/bounds.h"

/* A key that one variant gives. Its pointers into the case lead into `bounds->most`. */
typedef struct {
    pool *memory;
    const case_bounds *bounds;
    const char *pattern; /* its path, less item numbers, with * for a name: `.case.geometry.tapes.x` */
    const char *name;    /* the last part of the path */
    const cJSON *holder; /* the JSON object that has it */
    const void *object;  /* the struct that was read from that */
    const ics_geometry *geometry; /* the innermost cable, coil or geometry round it; or NULL */
} given_key;

typedef struct {
    const char *reason;  /* NULL if the key may change a result */
    const char *instead; /* the path of the key that overrides this one; or NULL */
} verdict;

/* Whether the key is without effect in every case of the variant. Where that cannot be told, it may change a
 * result. The texts are constants, or belong to the key's pool. */
verdict rules_judge(const given_key *key);

/* Whether the strands of some case of the variant are joined through a resistance. */
bool rules_has_joints(const case_bounds *bounds);

#endif
