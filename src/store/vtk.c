#include "store/vtk.h"

#include "store/text_file.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* An array is its size in bytes and then its bytes, in one run of base64. */
typedef struct {
    FILE *stream;
    unsigned char held[3 * 1024];
    size_t count;
} encoder;

static void flush(encoder *self)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    char text[sizeof self->held / 3 * 4];
    size_t length = 0;
    for (size_t i = 0; i < self->count; i += 3) {
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++)
            bits = bits << 8 | (i + k < self->count ? self->held[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            text[length++] = digits[i + k <= self->count ? bits >> (18 - 6 * k) & 63 : 64];
    }
    fwrite(text, 1, length, self->stream);
    self->count = 0;
}

static void encode(encoder *self, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        self->held[self->count++] = ((const unsigned char *)bytes)[i];
        if (self->count == sizeof self->held)
            flush(self);
    }
}

static void open_array(encoder *self, const char *type, const char *name, int components, uint64_t bytes)
{
    fprintf(self->stream, "<DataArray type=\"%s\" Name=\"%s\"", type, name);
    if (components > 1)
        fprintf(self->stream, " NumberOfComponents=\"%d\"", components);
    fputs(" format=\"binary\">", self->stream);
    encode(self, &bytes, sizeof bytes);
}

static void close_array(encoder *self)
{
    flush(self);
    fputs("</DataArray>\n", self->stream);
}

/* Places keep double precision, since a tape is a millionth of a magnet. */
static void put_places(encoder *self, const char *name, int components, size_t count, const double *values)
{
    const size_t bytes = count * (size_t)components * sizeof *values;
    open_array(self, "Float64", name, components, bytes);
    encode(self, values, bytes);
    close_array(self);
}

static void put_data(encoder *self, const char *tag, const vtk_array *arrays, int array_count, size_t items)
{
    fprintf(self->stream, "<%s Scalars=\"%s\">\n", tag, array_count ? arrays->name : "");
    for (const vtk_array *each = arrays; each < arrays + array_count; each++) {
        const size_t count = items * (size_t)each->components;
        open_array(self, "Float32", each->name, each->components, count * sizeof(float));
        for (size_t i = 0; i < count; i++)
            encode(self, &(float){(float)each->values[i]}, sizeof(float));
        close_array(self);
    }
    fprintf(self->stream, "</%s>\n", tag);
}

static ics_code start(encoder *self, const char *path, const char *type, ics_error *error)
{
    *self = (encoder){0};
    ICS_TRY(text_file_open(path, &self->stream, error));
    fprintf(self->stream,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%sEndian\" header_type=\"UInt64\">\n",
            type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "Big" : "Little");
    return ICS_OK;
}

static ics_code finish(encoder *self, const char *path, const char *type, ics_error *error)
{
    fprintf(self->stream, "</Piece>\n</%s>\n</VTKFile>\n", type);
    return text_file_close(path, self->stream, error);
}

int vtk_cell_nodes(vtk_cell_kind kind)
{
    return kind == VTK_LINE ? 2 : kind == VTK_QUAD ? 4 : 6;
}

ics_code vtk_write_mesh(const char *path, const vtk_mesh *mesh, ics_error *error)
{
    const size_t cells = mesh->cell_count, nodes = (size_t)vtk_cell_nodes(mesh->kind);
    encoder out;
    ICS_TRY(start(&out, path, "UnstructuredGrid", error));
    fprintf(out.stream,
            "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
            mesh->point_count, cells);
    put_places(&out, "points", 3, mesh->point_count, mesh->points);
    fputs("</Points>\n<Cells>\n", out.stream);
    open_array(&out, "Int64", "connectivity", 1, cells * nodes * sizeof(int64_t));
    encode(&out, mesh->nodes, cells * nodes * sizeof(int64_t));
    close_array(&out);
    open_array(&out, "Int64", "offsets", 1, cells * sizeof(int64_t));
    for (size_t i = 1; i <= cells; i++)
        encode(&out, &(int64_t){(int64_t)(i * nodes)}, sizeof(int64_t));
    close_array(&out);
    open_array(&out, "UInt8", "types", 1, cells);
    for (size_t i = 0; i < cells; i++)
        encode(&out, &(uint8_t){(uint8_t)mesh->kind}, 1);
    close_array(&out);
    fputs("</Cells>\n", out.stream);
    put_data(&out, "CellData", mesh->arrays, mesh->array_count, cells);
    return finish(&out, path, "UnstructuredGrid", error);
}

ics_code vtk_write_grid(const char *path, const vtk_grid *grid, ics_error *error)
{
    const size_t *counts = grid->counts;
    char extent[80];
    snprintf(extent, sizeof extent, "0 %zu 0 %zu 0 %zu", counts[0] - 1, counts[1] - 1, counts[2] - 1);
    encoder out;
    ICS_TRY(start(&out, path, "RectilinearGrid", error));
    fprintf(out.stream, "<RectilinearGrid WholeExtent=\"%s\">\n<Piece Extent=\"%s\">\n<Coordinates>\n",
            extent, extent);
    for (int axis = 0; axis < 3; axis++)
        put_places(&out, (char[]){"xyz"[axis], 0}, 1, counts[axis], grid->coordinates[axis]);
    fputs("</Coordinates>\n", out.stream);
    put_data(&out, "PointData", grid->arrays, grid->array_count, counts[0] * counts[1] * counts[2]);
    return finish(&out, path, "RectilinearGrid", error);
}
