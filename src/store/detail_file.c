#include "store/detail_file.h"

#include "base/numeric.h"
#include "store/inputs.h"

static void put(h5_draft *draft, const char *name, hid_t rows, hid_t columns, const char *long_name,
                const char *units, const double *values)
{
    const hid_t dataset =
        h5_add_dataset(draft, draft->file, name, H5T_IEEE_F64LE, rows, columns, long_name, units);
    h5_check(draft, H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    H5Dclose(dataset);
}

static void put_attributes(h5_draft *draft, const sweep *of, const instance *solved, const ics_result *result)
{
    const struct {
        const char *name;
        double value;
    } numbers[] = {
        {"ic", result->ic},       {"ic_error", result->ic_error}, {"current", result->state->total},
        {"e_avg", result->e_avg}, {"b_max", result->b_max},       {"b_centre", result->b_centre}};
    h5_put_text(draft, draft->file, "title", of->title);
    h5_put_text(draft, draft->file, "frame", result->state->device.ring ? "axisymmetric" : "planar");
    h5_put_text(draft, draft->file, "conductors", result->state->device.tapes ? "tapes" : "shapes");
    h5_put_numbers(draft, draft->file, "case", H5T_NATIVE_INT64, &solved->index, 0);
    for (int i = 0; i < ICS_COUNT(numbers); i++)
        h5_put_numbers(draft, draft->file, numbers[i].name, H5T_NATIVE_DOUBLE, &numbers[i].value, 0);
}

ics_code store_detail(const char *path, sweep *of, const instance *solved, const ics_result *result,
                      const ics_detail *detail, ics_error *error)
{
    const bool ring = result->state->device.ring;
    const char *x_name = ring ? "axial position" : "x", *y_name = ring ? "radius" : "y";
    const char *const profiles[ICS_PROFILES][3] = {{"x", x_name, "m"},
                                                   {"y", y_name, "m"},
                                                   {"position", "position across the tape", "m"},
                                                   {"area", "area that the point stands for", "m^2"},
                                                   {"j", "current density", "A/m^2"},
                                                   {"bpar", "parallel field", "T"},
                                                   {"bperp", "perpendicular field", "T"},
                                                   {"b", "field magnitude", "T"}};
    h5_draft draft;
    h5_draft_start(&draft, path, "detail");
    put_attributes(&draft, of, solved, result);
    const hid_t strands =
        h5_add_scale(&draft, draft.file, "strand", result->strands, NULL, "strand number", "1");
    const hid_t points =
        h5_add_scale(&draft, draft.file, "point", (int64_t)detail->points, NULL, "point number", "1");
    const hid_t columns =
        h5_add_scale(&draft, draft.file, "map_x", (int64_t)detail->columns, detail->x, x_name, "m");
    const hid_t rows =
        h5_add_scale(&draft, draft.file, "map_y", (int64_t)detail->rows, detail->y, y_name, "m");
    put(&draft, "p", strands, -1, "ratio of strand current to capacity", "1", result->p);
    put(&draft, "e", strands, -1, "electric field of the strand", "V/m", result->e);
    put(&draft, "strand_current", strands, -1, "current in the strand", "A", result->strand_current);
    for (int k = 0; k < ICS_PROFILES; k++)
        put(&draft, profiles[k][0], strands, points, profiles[k][1], profiles[k][2], detail->profiles[k]);
    put(&draft, "map_bx", rows, columns, ring ? "axial field" : "x component of the field", "T", detail->bx);
    put(&draft, "map_by", rows, columns, ring ? "radial field" : "y component of the field", "T", detail->by);
    put(&draft, "map_b", rows, columns, "field magnitude", "T", detail->b);
    inputs_write(&draft, of);
    return h5_publish(&draft, error);
}
