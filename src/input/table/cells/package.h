/* The XML parts of a zip archive in memory. It needs libzip and expat. */
#ifndef ICS_INPUT_TABLE_CELLS_PACKAGE_H
#define ICS_INPUT_TABLE_CELLS_PACKAGE_H

#include "input/text/files.h"

enum { PACKAGE_MOST_BYTES = 256 << 20 }; /* unpacked, of all the parts that are read */

typedef struct {
    const input_file *file;
    ics_error *error;
    struct zip *archive;
    size_t unpacked;
    const char *fault; /* a listener sets this to stop the reading */
} package;

/* Names come without their namespace prefix. `close` and `text` may be NULL. */
typedef struct {
    void (*open)(void *context, const char *name, const char **attributes);
    void (*close)(void *context, const char *name);
    void (*text)(void *context, const char *text, size_t length);
} xml_listener;

/* The pool closes it. */
ics_code package_open(pool *memory, const input_file *file, package *opened, ics_error *error);

bool package_has(const package *self, const char *part);
ics_code package_parse(package *self, const char *part, const xml_listener *listener, void *context);

/* Empty when it is absent. */
const char *xml_attribute(const char **attributes, const char *name);

#endif
