/* The numbers of a Gmsh file, as text or in binary. After the first fault every number reads as zero, which
 * ends every loop. */
#ifndef ICS_INPUT_MESH_SCANNER_H
#define ICS_INPUT_MESH_SCANNER_H

#include <stdbool.h>

/* A zero byte lies at `end`. */
typedef struct {
    const char *start, *at, *end;
    bool binary;
    const char *fault, *fault_at;
} scanner;

#define REPEAT(self, count) for (int left = (count); left > 0 && !(self)->fault; left--)

/* Only the first fault is kept. */
void scan_complain(scanner *self, const char *fault);

/* Moves to the line after a section's name, if the file has that section. */
bool scan_enter(scanner *self, const char *section);

/* In binary, these are a double, an int and an 8-byte size_t. */
double scan_real(scanner *self);
int scan_int(scanner *self);
int scan_size(scanner *self);

/* A whole number that is text in a binary file too. */
int scan_written(scanner *self);

/* Of any magnitude. */
void scan_skip_reals(scanner *self, int count);
void scan_skip_ints(scanner *self, int count);
void scan_skip_sizes(scanner *self, int count);

/* Moves past the next line end. */
void scan_next_line(scanner *self);

#endif
