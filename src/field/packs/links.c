#include "field/packs/links.h"

#include "base/numeric.h"
#include "base/parallel.h"

/* Nodes are taken this many at a time. It divides the nodes of any sheet that has more. */
enum { CHUNK = 48 };

static size_t strand_nodes(const ics_links *self)
{
    return self->straight->first[1];
}

/* A node of any strand of a solved coil: where its current density is among the solved ones. */
static size_t solved_node(const ics_links *self, int strand, size_t i)
{
    const ics_image image = self->coils->setting->symmetry->images[strand];
    const size_t nodes = strand_nodes(self);
    return (size_t)image.solved * nodes + (image.reversed ? nodes - 1 - i : i);
}

static void link_strand(ics_links *self, const ics_patch *leaf, int strand)
{
    const ics_setting *setting = self->coils->setting;
    const ics_filaments *grid = &leaf->grids[ICS_FINE];
    const size_t nodes = strand_nodes(self), first = (size_t)setting->symmetry->images[strand].solved * nodes;
    ics_basis *basis = &self->bases[strand];
    *basis = (ics_basis){grid, ICS_NEW(&setting->work->arena, double, nodes *(size_t)(grid->nx + grid->ny)),
                         nodes, 1};
    for (size_t i = 0; i < nodes && basis->values; i++) {
        const double across = self->straight->locate(self->straight, first + i).x;
        ics_basis_set(basis, i, ics_on_tape(&setting->device->tapes[strand], across, 0));
    }
}

ics_code ics_links_build(const ics_coils *coils, const ics_field *straight, ics_links *links)
{
    ics_arena *arena = &coils->setting->work->arena;
    *links = (ics_links){coils, straight, ICS_NEW(arena, ics_basis, straight->setting->device->strands)};
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->solved_count; coil++) {
        const ics_patches *patches = &coil->patches;
        for (const ics_patch *leaf = patches->patches; leaf < patches->patches + patches->count; leaf++)
            for (int k = 0; k < leaf->strand_count && !leaf->children && !arena->failed; k++)
                link_strand(links, leaf, leaf->strands[k]);
    }
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static ics_basis part_of(const ics_links *self, int strand, size_t first, size_t count)
{
    ics_basis part = self->bases[strand];
    part.values += first * (size_t)(part.grid->nx + part.grid->ny);
    part.count = count;
    part.run = self->coils->setting->device->tapes[strand].along.y == 0 ? count : 1;
    return part;
}

static void gather_strand(const ics_links *self, int strand, const double *j, double *filaments)
{
    const size_t chunk = ics_min_size(CHUNK, ics_sheet_nodes(self->straight));
    const int direction = ics_conductor_of(self->coils->setting->device, strand)->direction;
    for (size_t first = 0; first < strand_nodes(self); first += chunk) {
        double currents[CHUNK];
        for (size_t i = 0; i < chunk; i++) {
            const size_t node = solved_node(self, strand, first + i);
            currents[i] = direction * self->straight->area[node] * j[node];
        }
        const ics_basis part = part_of(self, strand, first, chunk);
        ics_basis_gather(&part, currents, filaments);
    }
}

typedef struct {
    const ics_links *links;
    const double *j;
} gather_job;

static void gather_station(void *data, size_t task, int thread)
{
    (void)thread;
    const gather_job *job = data;
    const ics_coils *coils = job->links->coils;
    const size_t station = task % (size_t)coils->stations;
    const ics_coil *coil = &coils->coils[task / (size_t)coils->stations];
    const ics_patches *patches = &coil->patches;
    double *row = coil->currents + station * patches->row_length;
    memset(row, 0, patches->fine.count * sizeof *row);
    for (const ics_patch *leaf = patches->patches; leaf < patches->patches + patches->count; leaf++)
        for (int k = 0; k < leaf->strand_count && !leaf->children; k++)
            gather_strand(job->links, leaf->strands[k], job->j + station * job->links->straight->nodes,
                          row + leaf->starts[ICS_FINE]);
    ics_patches_gather(patches, row);
}

void ics_links_gather(const ics_links *links, const double *j)
{
    const ics_coils *coils = links->coils;
    ics_parallel_for(coils->setting->work->threads, (size_t)coils->solved_count * (size_t)coils->stations,
                     gather_station, &(gather_job){links, j});
}

/* A sheet's edges have the correction of the nodes beside them. */
static void spread_over_strand(const ics_links *self, int strand, const double (*filaments)[3],
                               ics_components b)
{
    const ics_vector along = self->coils->setting->device->tapes[strand].along;
    const size_t sheet_nodes = ics_sheet_nodes(self->straight), chunk = ics_min_size(CHUNK, sheet_nodes),
                 start = solved_node(self, strand, 0);
    for (size_t first = 0; first < strand_nodes(self); first += chunk) {
        double more[CHUNK][3];
        const ics_basis part = part_of(self, strand, first, chunk);
        ics_basis_spread(&part, filaments, memset(more, 0, chunk * sizeof *more));
        for (size_t i = 0, at = start + first; i < chunk; i++, at++) {
            b.bpar[at] += ics_along(along, (ics_vector){more[i][0], more[i][1]});
            b.bperp[at] += ics_across(along, (ics_vector){more[i][0], more[i][1]});
            b.blong[at] = more[i][2];
        }
        for (size_t side = 0; side < 2; side++) {
            if ((first + side * chunk) % sheet_nodes)
                continue;
            const ics_vector at_end = {more[side * (chunk - 1)][0], more[side * (chunk - 1)][1]};
            ics_vector *edge = &b.edges[(start + first) / sheet_nodes * 2 + side];
            edge->x += ics_along(along, at_end);
            edge->y += ics_across(along, at_end);
        }
    }
}

void ics_links_spread(const ics_links *links, const ics_coil *coil, const double (*row)[3], ics_components b)
{
    const ics_symmetry *symmetry = links->coils->setting->symmetry;
    const ics_patches *patches = &coil->patches;
    for (const ics_patch *leaf = patches->patches; leaf < patches->patches + patches->count; leaf++)
        for (int k = 0; k < leaf->strand_count && !leaf->children; k++) {
            const int strand = leaf->strands[k];
            if (symmetry->strand[symmetry->images[strand].solved] == strand)
                spread_over_strand(links, strand, row + leaf->starts[ICS_FINE], b);
        }
}
