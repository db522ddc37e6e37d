#include "input/mesh/msh.h"

#include "base/keyset.h"
#include "base/limits.h"
#include "input/mesh/element_types.h"
#include "input/mesh/scanner.h"
#include "input/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Blocks times their groups: a small file could otherwise ask for any amount of memory. */
enum { MOST_RUNS = 10000000 };

typedef struct {
    int surface, group;
} membership;

typedef struct {
    pool *pool;
    scanner *scan;
    bool old_format;
    ics_keyset node_tags;
    membership *memberships;
    int membership_count, run_count;
    ics_keyset partitions; /* that have a surface in this file */
    bool has_neighbours;   /* an element borders on another partition */
    msh_file *out;
} parser;

static const char only_a_partition[] =
    "the file holds only one partition of a mesh: save the whole mesh in one file, without `-part_split`";

/* NULL past the limit. */
static msh_group *find_group(parser *self, int tag, const char *name)
{
    msh_file *out = self->out;
    for (int i = out->group_count - 1; i >= 0; i--)
        if (out->groups[i].tag == tag)
            return &out->groups[i];
    if (out->group_count == ICS_MAX_SHAPES) {
        scan_complain(self->scan, "more physical groups than the limit of shapes");
        return NULL;
    }
    msh_group *group = POOL_APPEND(self->pool, out->groups, out->group_count);
    *group = (msh_group){.tag = tag, .name = name ? name : pool_format(self->pool, "%d", tag)};
    return group;
}

/* Gives a group the elements from `first` to the latest. */
static void join_group(parser *self, int tag, int first)
{
    const int count = self->out->element_count - first;
    msh_group *group = count ? find_group(self, tag, NULL) : NULL;
    if (!group)
        return;
    msh_run *last = group->run_count ? &group->runs[group->run_count - 1] : NULL;
    if (last && last->first + last->count == first)
        last->count += count;
    else if (self->run_count++ < MOST_RUNS)
        *POOL_APPEND(self->pool, group->runs, group->run_count) = (msh_run){first, count};
    else
        scan_complain(self->scan, "the surfaces are in too many physical groups");
}

static void read_names(parser *self)
{
    scanner *scan = self->scan;
    REPEAT (scan, scan_written(scan)) {
        const int dimension = scan_written(scan), tag = scan_written(scan);
        scan->at += strspn(scan->at, " \t\"");
        const int length = (int)strcspn(scan->at, "\"\n");
        if (dimension == 2)
            find_group(self, tag, pool_format(self->pool, "%.*s", length, scan->at));
        scan_next_line(scan);
    }
}

static void read_entity(parser *self, int dimension, bool partitioned)
{
    scanner *scan = self->scan;
    const int tag = scan_int(scan);
    scan_skip_ints(scan, partitioned ? 2 : 0); /* the entity that it is a part of */
    REPEAT (scan, partitioned ? scan_size(scan) : 0) {
        const int64_t partition = scan_int(scan);
        if (dimension == 2)
            must_number(&self->partitions, &partition);
    }
    scan_skip_reals(scan, dimension ? 6 : 3);
    REPEAT (scan, scan_size(scan)) {
        const int group = abs(scan_int(scan));
        if (dimension == 2)
            *POOL_APPEND(self->pool, self->memberships, self->membership_count) = (membership){tag, group};
    }
    scan_skip_ints(scan, dimension ? scan_size(scan) : 0);
}

static void read_entities(parser *self, bool partitioned)
{
    int counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = scan_size(self->scan);
    for (int dimension = 0; dimension < 3; dimension++)
        REPEAT (self->scan, counts[dimension])
            read_entity(self, dimension, partitioned);
}

static void read_partitions(parser *self)
{
    scanner *scan = self->scan;
    const int partitions = scan_size(scan);
    REPEAT (scan, scan_size(scan))
        scan_skip_ints(scan, 2); /* a ghost entity, whose elements are copies, and its partition */
    read_entities(self, true);
    if (partitions > 1 && self->partitions.count == 1)
        scan_complain(scan, only_a_partition);
}

static int32_t read_node_number(parser *self)
{
    const int64_t tag = self->old_format ? scan_int(self->scan) : scan_size(self->scan);
    return must_number(&self->node_tags, &tag);
}

static void read_new_tag(parser *self)
{
    const size_t before = self->node_tags.count;
    read_node_number(self);
    if (self->node_tags.count == before)
        scan_complain(self->scan, "a node is numbered twice");
}

static void read_point(parser *self)
{
    const double x = scan_real(self->scan), y = scan_real(self->scan), z = scan_real(self->scan);
    *POOL_APPEND(self->pool, self->out->nodes, self->out->node_count) =
        (msh_node){{x, y}, fabs(z) > 1e-9 * (fabs(x) + fabs(y)) + 1e-14};
}

/* Version 2 starts a section with a line of text, even in a binary file. */
static int read_old_count(scanner *scan)
{
    const int count = scan_written(scan);
    if (scan->binary)
        scan_next_line(scan);
    return count;
}

static void read_old_nodes(parser *self, bool parametric)
{
    scanner *scan = self->scan;
    REPEAT (scan, read_old_count(scan)) {
        read_new_tag(self);
        read_point(self);
        if (parametric) {
            const int dimension = scan_int(scan);
            scan_skip_ints(scan, 1);
            scan_skip_reals(scan, dimension < 3 ? dimension : 0);
        }
    }
}

static void read_nodes(parser *self)
{
    scanner *scan = self->scan;
    const int blocks = scan_size(scan);
    scan_skip_sizes(scan, 3);
    REPEAT (scan, blocks) {
        const int dimension = scan_int(scan);
        scan_skip_ints(scan, 1);
        const int parameters = scan_int(scan) ? dimension : 0, count = scan_size(scan);
        for (int i = 0; i < count && !scan->fault; i++)
            read_new_tag(self);
        for (int i = 0; i < count && !scan->fault; i++) {
            read_point(self);
            scan_skip_reals(scan, parameters);
        }
    }
}

/* From its nodes on. */
static void read_element(parser *self, int type_number)
{
    scanner *scan = self->scan;
    const element_type type = element_type_of(type_number);
    if (type.dimension == 3)
        scan_complain(scan, "the mesh is three-dimensional: mesh only the cross-section, in the plane z = 0");
    if (!type.nodes && scan->binary)
        scan_complain(scan, pool_format(self->pool, "Gmsh's element type %d is not known", type_number));
    msh_element element = {.type = type_number};
    const int kept = type.dimension == 2 && type.order <= 2 ? type.corners * type.order : 0;
    for (int i = 0; i < kept; i++)
        element.nodes[i] = read_node_number(self);
    if (type.dimension == 2)
        *POOL_APPEND(self->pool, self->out->elements, self->out->element_count) = element;
    if (!type.nodes)
        scan_next_line(scan);
    (self->old_format ? scan_skip_ints : scan_skip_sizes)(scan, type.nodes - kept);
}

/* The tags are the group, the entity, a count of partitions, its own partition, and those that it borders. */
static void read_old_element(parser *self, int type, int tag_count)
{
    int tags[4] = {0};
    for (int i = 0; i < tag_count && i < 4; i++)
        tags[i] = scan_int(self->scan);
    scan_skip_ints(self->scan, tag_count - 4);
    const int first = self->out->element_count;
    read_element(self, type);
    if (tags[0])
        join_group(self, tags[0], first);
    if (self->out->element_count > first) {
        must_number(&self->partitions, &(int64_t){tags[3]});
        self->out->lone_partition = self->partitions.count == 1 ? tags[3] : 0;
        self->has_neighbours |= tags[2] > 1;
    }
}

static void read_old_elements(parser *self)
{
    scanner *scan = self->scan;
    for (int remaining = read_old_count(scan); remaining > 0 && !scan->fault;) {
        /* In binary, elements come in blocks, and each one's number follows the block's header. */
        scan_skip_ints(scan, !scan->binary);
        const int type = scan_int(scan), count = scan->binary ? scan_int(scan) : 1, tags = scan_int(scan);
        REPEAT (scan, count) {
            scan_skip_ints(scan, scan->binary);
            read_old_element(self, type, tags);
            remaining--;
        }
    }
}

static void read_elements(parser *self)
{
    scanner *scan = self->scan;
    const int blocks = scan_size(scan);
    scan_skip_sizes(scan, 3);
    REPEAT (scan, blocks) {
        scan_skip_ints(scan, 1);
        const int surface = scan_int(scan), type = scan_int(scan), count = scan_size(scan),
                  first = self->out->element_count;
        for (int i = 0; i < count && !scan->fault; i++) {
            scan_skip_sizes(scan, 1);
            read_element(self, type);
        }
        for (int i = 0; i < self->membership_count; i++)
            if (self->memberships[i].surface == surface)
                join_group(self, self->memberships[i].group, first);
    }
}

/* Binary numbers always parse, so only this shows that they were read in step. */
static void expect_end(scanner *scan)
{
    if (scan->binary && !text_starts_with(scan->at + (*scan->at == '\n'), "$End"))
        scan_complain(scan, "a section does not end where it should: the file is damaged or cut short");
}

static void read_sections(parser *self)
{
    scanner *scan = self->scan;
    if (scan_enter(scan, "$PhysicalNames"))
        read_names(self);
    if (scan_enter(scan, "$Entities"))
        read_entities(self, false);
    if (scan_enter(scan, "$PartitionedEntities"))
        read_partitions(self);
    const bool parametric = self->old_format && scan_enter(scan, "$ParametricNodes");
    if (!parametric && !scan_enter(scan, "$Nodes"))
        scan_complain(scan, "there are no nodes: the file is cut short, or nothing was meshed");
    if (self->old_format)
        read_old_nodes(self, parametric);
    else
        read_nodes(self);
    expect_end(scan);
    if (!scan_enter(scan, "$Elements"))
        scan_complain(scan, "there are no elements: the file is cut short, or nothing was meshed");
    (self->old_format ? read_old_elements : read_elements)(self);
    expect_end(scan);
}

/* Gmsh saves partition 2 of a.msh as a_2.msh. */
static bool is_named_as_partition(pool *memory, const input_file *file, int partition)
{
    const char *suffix = strrchr(files_stem(memory, file->name), '_');
    return suffix && isdigit((unsigned char)suffix[1]) && strtol(suffix + 1, NULL, 10) == partition;
}

/* What is wrong with a file that is well formed, or NULL. */
static const char *what_is_missing(const parser *self, const input_file *file)
{
    const msh_file *out = self->out;
    if (out->lone_partition &&
        (self->has_neighbours || is_named_as_partition(self->pool, file, out->lone_partition)))
        return only_a_partition;
    if (self->run_count)
        return NULL;
    if (!out->group_count)
        return "no triangle is in a physical group: give each region a `Physical Surface`";
    if (!out->element_count)
        return "no physical surface is meshed: mesh with `gmsh -2`";
    return self->old_format ? "no element is in a physical group, as when version 2.2 is saved with "
                              "`-save_all` (Mesh.SaveAll): save without that, or with `-format msh41`"
                            : "no triangle is in a physical group";
}

/* The line that follows $MeshFormat, and in a binary file the number 1 that shows its byte order. */
static ics_code read_format(parser *self, const input_file *file, ics_error *error)
{
    scanner *scan = self->scan;
    const double version = scan_real(scan);
    const bool binary = scan_written(scan);
    const int word_size = scan_written(scan);
    if (scan->fault)
        return ics_bad_input(error, "%s: the line after $MeshFormat is damaged", file->shown);
    if (floor(version) != 2 && version != 4.1)
        return ics_bad_input(error,
                             "%s is of version %.1f, and only 4.1 and 2.2 are read: make it with `gmsh -2 "
                             "-format msh41 FILE.geo`",
                             file->shown, version);
    self->old_format = version < 4;
    scan->binary = binary;
    if (!binary)
        return ICS_OK;
    if (word_size != 8)
        return ics_bad_input(error, "%s is binary with %d-byte numbers, and only 8 is read: save it as text",
                             file->shown, word_size);
    scan_next_line(scan);
    const int one = scan_int(scan);
    if (one == 1 << 24)
        return ics_bad_input(error, "%s is binary in another machine's byte order: save it as text there",
                             file->shown);
    if (one != 1 || *scan->at != '\n')
        return ics_bad_input(error, "%s is binary and damaged, perhaps by being copied as text", file->shown);
    return ICS_OK;
}

static ics_code open_mesh(parser *self, const input_file *file, ics_error *error)
{
    scanner *scan = self->scan;
    *scan = (scanner){.start = file->bytes, .at = file->bytes, .end = file->bytes + file->size};
    const bool marked = scan_enter(scan, "$MeshFormat");
    if (marked)
        ICS_TRY(read_format(self, file, error));
    if (scan->binary)
        return ICS_OK;
    char *text;
    const ics_code code = text_decode(self->pool, file, &text, error);
    if (code && marked)
        return code;
    if (!code) {
        *scan = (scanner){.start = text, .at = text, .end = text + strlen(text)};
        if (scan_enter(scan, "$MeshFormat"))
            return read_format(self, file, error);
    }
    return ics_bad_input(error, "%s is %s: make one with `gmsh -2 -order 2 FILE.geo`", file->shown,
                         text_starts_with(file->bytes, "$NOD")
                             ? "of version 1, not a mesh of version 4.1 or 2.2"
                             : "not a Gmsh mesh");
}

ics_code msh_read(pool *memory, const input_file *file, msh_file *read, ics_error *error)
{
    *read = (msh_file){0};
    scanner scan;
    const ics_keyset empty = {.arena = &memory->arena, .words = 1};
    parser self = {memory, &scan, .node_tags = empty, .partitions = empty, .out = read};
    ICS_TRY(open_mesh(&self, file, error));
    read_sections(&self);
    if (scan.fault && scan.binary)
        return ics_bad_input(error, "%s: at byte %td: %s", file->shown, scan.fault_at - scan.start,
                             scan.fault);
    if (scan.fault)
        return ics_bad_input(error, "%s:%d: %s", file->shown, text_line_at(scan.start, scan.fault_at),
                             scan.fault);
    const char *missing = what_is_missing(&self, file);
    return missing ? ics_bad_input(error, "%s: %s", file->shown, missing) : ICS_OK;
}
