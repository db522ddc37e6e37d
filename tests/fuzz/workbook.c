/* Any XML in a workbook is refused, or gives sheets. A zip's checksums would turn nearly every mutation away,
 * so the input is the parts themselves, with a zero byte between them, and is packed here. */
#include "input/table/cells/formats.h"

#include "base/numeric.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const input_file *pack(file_set *files, const char *parts, size_t size)
{
    static const char *const names[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/strings.xml",
                                        "xl/sheet.xml"};
    zip_source_t *buffer = must(zip_source_buffer_create(NULL, 0, 0, NULL));
    zip_source_keep(buffer);
    zip_t *archive = must(zip_open_from_source(buffer, ZIP_TRUNCATE, NULL));
    for (size_t i = 0, at = 0; i < ICS_COUNT(names) && at <= size; i++) {
        const size_t length = strnlen(parts + at, size - at);
        zip_file_add(archive, names[i], must(zip_source_buffer(archive, parts + at, length, 0)), 0);
        zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
        at += length + 1;
    }
    char *packed = POOL_NEW(files->pool, char, size + 4096);
    if (zip_close(archive) || zip_source_open(buffer))
        abort();
    const zip_int64_t packed_size = zip_source_read(buffer, packed, size + 4096);
    zip_source_close(buffer);
    zip_source_free(buffer);
    return files_add(files, "tape.xlsx", packed, (size_t)packed_size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    pool memory = {0};
    file_set files = {.pool = &memory};
    ics_error error = {""};
    sheet *sheets;
    int count = 0;
    const ics_code code = sheets_open(&memory, pack(&files, (const char *)bytes, size), (sheet_choice){0},
                                      &sheets, &count, &error);
    if (code ? !*error.message : !count)
        abort();
    csv_row *row = POOL_NEW(&memory, csv_row, 1);
    for (int i = 0; i < count && !code; i++)
        for (row_cursor cursor = {{sheets[i].text, 0, '\t'}, NULL}; sheet_next_row(&cursor, row);)
            if (row->line > 1 << 20)
                abort();
    pool_free(&memory);
    return 0;
}
