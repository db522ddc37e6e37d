/* Any mesh file or B-H file is read, or refused with a message. Each input is tried as both. */
#include "sweep/reader.h"

#include <stdlib.h>
#include <string.h>

#define MATERIAL "\"material\": {\"model\": \"expression\", \"jc\": \"1e9\", \"n\": 20}"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void read_with(const char *text, const char *name, const uint8_t *bytes, size_t size)
{
    sweep *loaded = sweep_new();
    files_add(&loaded->files, "sweep.json", text, strlen(text));
    files_add(&loaded->files, name, bytes, size);
    ics_error error = {""};
    if (sweep_read(loaded, &error) && !*error.message)
        abort();
    sweep_free(loaded);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char meshed[] =
        "{\"case\": {\"geometry\": {\"type\": \"mesh\", \"file\": \"a.msh\", \"conductors\": [1]}," MATERIAL
        "}}";
    static const char magnetic[] =
        "{\"case\": {\"geometry\": {\"type\": \"shapes\", \"conductors\": [{\"shape\": \"circle\", "
        "\"radius\": 1}]},"
        "\"magnetic\": [{\"shape\": \"circle\", \"radius\": 2, \"bh\": \"a.csv\"}]," MATERIAL "}}";
    read_with(meshed, "a.msh", bytes, size);
    read_with(magnetic, "a.csv", bytes, size);
    return 0;
}
