/* Writing a text file whole or not at all. Not collective. */
#ifndef ICS_STORE_TEXT_FILE_H
#define ICS_STORE_TEXT_FILE_H

#include "base/error.h"

#include <stdio.h>

/* Opens `path` for writing. The caller owns the stream, and ends it with text_file_close. */
ics_code text_file_open(const char *path, FILE **stream, ics_error *error);

/* Closes the stream. If any write to it failed, the file is removed, so that a part is never taken for the
 * whole. */
ics_code text_file_close(const char *path, FILE *stream, ics_error *error);

#endif
