#include "store/detail_export.h"

#include "base/numeric.h"
#include "model/geometry/plane.h"
#include "store/h5.h"
#include "store/vtk.h"

#include <math.h>

typedef struct {
    pool pool;
    hid_t file;
    const char *missing; /* the first dataset that could not be read */
} source;

static source open_source(const char *path)
{
    const hid_t access = h5_serial_access(), file = H5Fopen(path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    return (source){.file = file};
}

static void close_source(source *self)
{
    if (self->file >= 0)
        H5Fclose(self->file);
    pool_free(&self->pool);
}

bool is_detail_file(const char *path)
{
    source from = open_source(path);
    const bool is = from.file >= 0 && !strcmp(h5_get_text(&from.pool, from.file, "kind"), "detail");
    close_source(&from);
    return is;
}

static size_t length_of(const source *self, const char *name)
{
    const hid_t dataset = H5Dopen2(self->file, name, H5P_DEFAULT);
    if (dataset < 0)
        return 0;
    const hid_t space = H5Dget_space(dataset);
    /* A count that the file has no bytes for is damage, and must not be allocated. */
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    const bool stored = count > 0 && (hsize_t)count <= H5Dget_storage_size(dataset);
    H5Sclose(space);
    H5Dclose(dataset);
    return stored ? (size_t)count : 0;
}

static const double *read_all(source *self, const char *name, size_t count)
{
    double *values = count && length_of(self, name) == count ? POOL_NEW(&self->pool, double, count) : NULL;
    const hid_t dataset = values ? H5Dopen2(self->file, name, H5P_DEFAULT) : -1;
    if (dataset < 0 || H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
        self->missing = self->missing ? self->missing : name;
    if (dataset >= 0)
        H5Dclose(dataset);
    return values;
}

static ics_code check_read(const source *self, const char *path, ics_error *error)
{
    if (!self->missing)
        return ICS_OK;
    return ics_bad_input(error, "%s has no sound `%s`: make it again with `icsweep detail`", path,
                         self->missing);
}

enum { J, JC, P, E, B, B_SIZE, BPAR, BPERP, AREA, STRAND, ARRAYS };

typedef struct {
    size_t strands, most; /* the second is the points that a strand may have */
    const double *p, *e, *direction, *angle, *width;
    const double *x, *y, *position, *area, *j, *jc, *bpar, *bperp, *b;

    vtk_mesh mesh;
    double *points, *values[ARRAYS];
    int64_t *nodes;
} builder;

static int64_t add_point(builder *self, double x, double y)
{
    self->points[3 * self->mesh.point_count] = x;
    self->points[3 * self->mesh.point_count + 1] = y;
    return (int64_t)self->mesh.point_count++;
}

static ics_vector along_strand(const builder *self, size_t strand)
{
    ics_vector along;
    ics_sincos_degrees(self->angle[strand], &along.y, &along.x);
    return along;
}

/* A cell has the means over a run of points, so that J times its area is its current. Returns the place of
 * its nodes. */
static int64_t *add_cell(builder *self, size_t strand, size_t first, size_t count)
{
    const size_t cell = self->mesh.cell_count++;
    const double *profiles[ARRAYS] = {
        [J] = self->j, [JC] = self->jc, [B_SIZE] = self->b, [BPAR] = self->bpar, [BPERP] = self->bperp};
    double **values = self->values;
    for (size_t i = first; i < first + count; i++)
        values[AREA][cell] += self->area[i];
    for (int k = 0; k < ARRAYS; k++)
        for (size_t i = first; profiles[k] && i < first + count; i++)
            values[k][cell] += profiles[k][i] * self->area[i] / values[AREA][cell];
    const ics_vector b =
        ics_from_frame(along_strand(self, strand), (ics_vector){values[BPAR][cell], values[BPERP][cell]});
    values[B][3 * cell] = b.x;
    values[B][3 * cell + 1] = b.y;
    values[J][cell] *= self->direction[strand];
    values[P][cell] = self->p[strand];
    values[E][cell] = self->e[strand];
    values[STRAND][cell] = (double)strand;
    return self->nodes + cell * (size_t)vtk_cell_nodes(self->mesh.kind);
}

/* A tape is too thin to see, so each row of points across it is a line, cut into the stretches that their
 * areas stand for. */
static void add_rows(builder *self, size_t strand, size_t first, size_t end)
{
    const ics_vector along = along_strand(self, strand);
    for (size_t next; first < end; first = next) {
        double area = self->area[first], shift = -self->width[strand] / 2 - self->position[first];
        for (next = first + 1; next < end && self->position[next] > self->position[next - 1]; next++)
            area += self->area[next];
        add_point(self, self->x[first] + shift * along.x, self->y[first] + shift * along.y);
        for (size_t i = first; i < next; i++) {
            int64_t *nodes = add_cell(self, strand, i, 1);
            shift += self->width[strand] * self->area[i] / area;
            nodes[1] = add_point(self, self->x[first] + shift * along.x, self->y[first] + shift * along.y);
            nodes[0] = nodes[1] - 1;
        }
    }
}

/* The six points of field/fem/element.c's rule fix a quadratic, and so the triangle's nodes. They are two
 * sets of three, at the barycentric coordinates (1 - 2a, a, a) and their turns. By that symmetry the means,
 * and what is left of each, are two equations in a corner's value and that of the middle of the opposite
 * side. */
enum { RULE_POINTS = 6 };
static const double RULE_SETS[2] = {0.445948490915965, 0.091576213509771};

static void nodes_from_rule(const double *at, double nodes[RULE_POINTS])
{
    memset(nodes, 0, RULE_POINTS * sizeof *nodes);
    for (int of_mean = 0; of_mean < 2; of_mean++)
        for (int k = 0; k < 3; k++) {
            double corner[2], middle[2], value[2];
            for (size_t set = 0; set < 2; set++) {
                const double a = RULE_SETS[set], b = 1 - 2 * a, others = of_mean ? 2 : -1,
                             *three = at + 3 * set, mean = (three[0] + three[1] + three[2]) / 3;
                corner[set] = b * (2 * b - 1) + others * a * (2 * a - 1);
                middle[set] = 4 * a * a + others * 4 * a * b;
                value[set] = of_mean ? mean : three[k] - mean;
            }
            const double determinant = corner[0] * middle[1] - corner[1] * middle[0];
            nodes[k] += (value[0] * middle[1] - value[1] * middle[0]) / determinant;
            nodes[3 + (k + 1) % 3] += (corner[0] * value[1] - corner[1] * value[0]) / determinant;
        }
}

static void add_triangles(builder *self, size_t strand, size_t first, size_t end)
{
    for (; first + RULE_POINTS <= end; first += RULE_POINTS) {
        double x[RULE_POINTS], y[RULE_POINTS];
        nodes_from_rule(self->x + first, x);
        nodes_from_rule(self->y + first, y);
        int64_t *nodes = add_cell(self, strand, first, RULE_POINTS);
        for (int k = 0; k < RULE_POINTS; k++)
            nodes[k] = add_point(self, x[k], y[k]);
    }
}

static void read_strands(source *from, builder *into)
{
    const size_t strands = into->strands = length_of(from, "strand"),
                 count = strands * (into->most = length_of(from, "point"));
    const struct {
        const char *name;
        const double **values;
        size_t count;
    } wanted[] = {{"p", &into->p, strands},
                  {"e", &into->e, strands},
                  {"direction", &into->direction, strands},
                  {"angle", &into->angle, strands},
                  {"width", &into->width, strands},
                  {"x", &into->x, count},
                  {"y", &into->y, count},
                  {"position", &into->position, count},
                  {"area", &into->area, count},
                  {"j", &into->j, count},
                  {"jc", &into->jc, count},
                  {"bpar", &into->bpar, count},
                  {"bperp", &into->bperp, count},
                  {"b", &into->b, count}};
    for (int i = 0; i < ICS_COUNT(wanted); i++)
        *wanted[i].values = read_all(from, wanted[i].name, wanted[i].count);
}

static ics_code write_strands(source *from, const char *detail, const char *path, ics_error *error)
{
    static const char *const names[ARRAYS] = {"J",           "Jc",   "P",     "E",    "B",
                                              "B_magnitude", "Bpar", "Bperp", "area", "strand"};
    builder self = {0};
    read_strands(from, &self);
    ICS_TRY(check_read(from, detail, error));
    const bool rows = !strcmp(h5_get_text(&from->pool, from->file, "points"), "rows");
    const size_t count = self.strands * self.most;
    vtk_array arrays[ARRAYS];
    for (int k = 0; k < ARRAYS; k++) {
        self.values[k] = POOL_NEW(&from->pool, double, (k == B ? 3 : 1) * count);
        arrays[k] = (vtk_array){names[k], k == B ? 3 : 1, self.values[k]};
    }
    self.points = POOL_NEW(&from->pool, double, 6 * count);
    self.nodes = POOL_NEW(&from->pool, int64_t, 2 * count);
    self.mesh =
        (vtk_mesh){rows ? VTK_LINE : VTK_CURVED_TRIANGLE, 0, 0, self.points, self.nodes, arrays, ARRAYS};
    for (size_t strand = 0; strand < self.strands; strand++) {
        size_t end = strand * self.most;
        while (end < (strand + 1) * self.most && !isnan(self.x[end]))
            end++;
        (rows ? add_rows : add_triangles)(&self, strand, strand * self.most, end);
    }
    return vtk_write_mesh(path, &self.mesh, error);
}

/* In three dimensions. A cell has the mean of the values at its two steps. */
static ics_code write_surfaces(source *from, const char *detail, const char *path, ics_error *error)
{
    const size_t strands = length_of(from, "strand"), steps = length_of(from, "step"),
                 across = steps ? length_of(from, "vertex") / steps : 0, count = strands * steps * across;
    const double *x = read_all(from, "surface_x", count), *y = read_all(from, "surface_y", count),
                 *z = read_all(from, "surface_z", count), *p = read_all(from, "along_p", strands * steps),
                 *b = read_all(from, "along_b", strands * steps),
                 *position = read_all(from, "along_position", strands * steps);
    ICS_TRY(check_read(from, detail, error));
    const size_t cells = strands * (steps - 1) * (across - 1);
    double *points = POOL_NEW(&from->pool, double, 3 * count),
           *values = POOL_NEW(&from->pool, double, 4 * cells);
    int64_t *nodes = POOL_NEW(&from->pool, int64_t, 4 * cells);
    for (size_t i = 0, cell = 0; i < count; i++) {
        memcpy(points + 3 * i, (double[]){x[i], y[i], z[i]}, 3 * sizeof *points);
        const size_t at = i / across, strand = at / steps;
        if (i % across == across - 1 || at % steps == steps - 1)
            continue;
        const size_t corners[] = {i, i + across, i + across + 1, i + 1}; /* so that the cell faces along n */
        const double means[] = {(p[at] + p[at + 1]) / 2, (b[at] + b[at + 1]) / 2,
                                (position[at] + position[at + 1]) / 2, (double)strand};
        for (size_t k = 0; k < 4; k++) {
            nodes[4 * cell + k] = (int64_t)corners[k];
            values[k * cells + cell] = means[k];
        }
        cell++;
    }
    const vtk_array arrays[] = {{"P", 1, values},
                                {"B_magnitude", 1, values + cells},
                                {"position", 1, values + 2 * cells},
                                {"strand", 1, values + 3 * cells}};
    return vtk_write_mesh(path, &(vtk_mesh){VTK_QUAD, count, cells, points, nodes, arrays, ICS_COUNT(arrays)},
                          error);
}

static ics_code write_map(source *from, const char *detail, const char *path, ics_error *error)
{
    if (length_of(from, "vertex"))
        return ics_bad_input(
            error, "%s is in three dimensions, and has no map of B: give -o NAME.vtu for its tapes", detail);
    const size_t columns = length_of(from, "map_x"), rows = length_of(from, "map_y"), count = columns * rows;
    const double *x = read_all(from, "map_x", columns), *y = read_all(from, "map_y", rows),
                 *bx = read_all(from, "map_bx", count), *by = read_all(from, "map_by", count),
                 *size = read_all(from, "map_b", count);
    ICS_TRY(check_read(from, detail, error));
    double *b = POOL_NEW(&from->pool, double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        b[3 * i] = bx[i];
        b[3 * i + 1] = by[i];
    }
    const vtk_array arrays[] = {{"B_magnitude", 1, size}, {"B", 3, b}};
    return vtk_write_grid(path, &(vtk_grid){{columns, rows, 1}, {x, y, &(double){0}}, arrays, 2}, error);
}

ics_code export_strands(const char *detail, const char *path, ics_error *error)
{
    source from = open_source(detail);
    const ics_code code =
        (length_of(&from, "vertex") ? write_surfaces : write_strands)(&from, detail, path, error);
    close_source(&from);
    return code;
}

ics_code export_map(const char *detail, const char *path, ics_error *error)
{
    source from = open_source(detail);
    const ics_code code = write_map(&from, detail, path, error);
    close_source(&from);
    return code;
}
