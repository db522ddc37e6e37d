/* The right to write an output file. Not collective: the root alone holds it. */
#ifndef ICS_STORE_CLAIM_H
#define ICS_STORE_CLAIM_H

#include "input/text/pool.h"

/* An advisory lock on PATH.lock, which the system drops when its process ends, however it ends. The result
 * file itself stays unlocked, for readers and for MPI-IO. */
typedef struct {
    const char *path; /* of the output, with links resolved */
    const char *lock_path;
    int lock;
    bool exists;
} claim;

/* Makes the file's folder, and refuses a file that another run holds. */
ics_code claim_take(pool *memory, const char *path, claim *taken, ics_error *error);
void claim_release(claim *taken);

/* Refuses when the folder's file system has less room than this. */
ics_code claim_room(const claim *taken, double bytes, ics_error *error);

#endif
