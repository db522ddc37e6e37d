/* Any mesh file is read, or refused with a message. */
#include "sweep/reader.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char text[] =
        "{\"case\": {\"geometry\": {\"type\": \"mesh\", \"file\": \"a.msh\", \"conductors\": [1]},"
        "\"material\": {\"model\": \"expression\", \"jc\": \"1e9\", \"n\": 20}}}";
    sweep *loaded = sweep_new();
    files_add(&loaded->files, "sweep.json", text, sizeof text - 1);
    files_add(&loaded->files, "a.msh", bytes, size);
    ics_error error = {""};
    if (sweep_read(loaded, &error) && !*error.message)
        abort();
    sweep_free(loaded);
    return 0;
}
