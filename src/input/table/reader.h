/* Files of measurements, as people save them -> points in SI. */
#ifndef ICS_INPUT_TABLE_READER_H
#define ICS_INPUT_TABLE_READER_H

#include "fit/points.h"
#include "input/json/json.h"
#include "input/table/request.h"

typedef struct {
    data_set values;          /* Ic per width or Jc; empty for a file of n alone */
    data_set n;               /* empty where the file has none */
    bool from_plane;          /* the angles were written so */
    bool nominal_temperature; /* only titles give one */
    bool has_angles;          /* some values came with one */
    bool in_amperes;          /* some values were an Ic, which the sample's width divided */
    bool from_workbook;       /* some file has sheets to choose from */
} measurements;

/* The points come settled, and assumptions go to the reader's notes. */
ics_code table_read_points(reader *in, const table_request *request, measurements *read);

#endif
