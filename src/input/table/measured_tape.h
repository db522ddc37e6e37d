/* A file of measurements -> the tables that a material uses. */
#ifndef ICS_INPUT_TABLE_MEASURED_TAPE_H
#define ICS_INPUT_TABLE_MEASURED_TAPE_H

#include "fit/sample.h"
#include "input/table/reader.h"
#include "model/material/table.h"

typedef struct measured_tape {
    const input_file *file; /* the first, if there are several */
    measurements read;
    sample sample;
    ics_table table, n_table;
    uint64_t fingerprint; /* of the points as they were read */
    struct measured_tape *next;
} measured_tape;

/* Until tapes_extract, the table has the values as measured. */
ics_code tape_read(reader *in, const table_request *request, measured_tape *tape);

/* The tape whose `table` this is. */
static inline const measured_tape *tape_of(const ics_table *table)
{
    return (const measured_tape *)((const char *)table - offsetof(measured_tape, table));
}

ics_code tape_build_table(reader *in, const input_file *file, const data_set *data, ics_table *table);

#endif
