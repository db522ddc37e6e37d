/* Any coil file is read and laid out, or refused with a message. */
#include "model/geometry/device.h"
#include "sweep/reader.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char text[] =
        "{\"case\": {\"geometry\": {\"type\": \"path\", \"path\": {\"file\": \"a\"}, \"turns\": 1,"
        "\"cable\": {\"type\": \"stack\", \"strands\": 1, \"width\": 4e-3, \"thickness\": 1e-6}},"
        "\"material\": {\"model\": \"expression\", \"jc\": \"1e9\", \"n\": 20}}}";
    sweep *loaded = sweep_new();
    files_add(&loaded->files, "sweep.json", text, strlen(text));
    files_add(&loaded->files, "a", bytes, size);
    ics_error error = {""};
    ics_arena arena = {0};
    ics_device device;
    ics_code code = sweep_read(loaded, &error);
    if (!code)
        code = ics_device_build((const ics_case *)loaded->variants->reading.template.block, &arena, &device,
                                &error);
    if (code && !*error.message)
        abort();
    ics_arena_free(&arena);
    sweep_free(loaded);
    return 0;
}
