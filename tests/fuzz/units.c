/* Any text is refused, or is a finite quantity. */
#include "input/text/units.h"

#include "input/text/pool.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = must(strndup((const char *)bytes, size));
    for (dimension expected = DIM_NONE; expected <= DIM_ANY; expected++) {
        ics_error error = {""};
        double value = 0;
        if (quantity_parse(text, expected, &value, &error) ? !*error.message : !isfinite(value))
            abort();
    }
    free(text);
    return 0;
}
