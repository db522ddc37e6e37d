#include "field/packs/coils.h"

#include "base/numeric.h"

/* Stations and filaments grow by the root of 2 a level, which halves their error, up to this level. */
static int last_growth(double tolerance)
{
    return tolerance > 5e-4 ? 4 : 6;
}

/* What the first level's stations and filaments leave in Ic, in a compact coil. */
static const double FIRST_ERROR = 2e-3;

static ics_box box_of_middles(const ics_placed_tape *tapes, int count)
{
    ics_box box = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (int s = 0; s < count; s++)
        box = ics_box_union(
            box, ics_tape_box(&(ics_placed_tape){tapes[s].centre, tapes[s].along, tapes[s].width, 0}));
    return box;
}

static int stations_for(const ics_coils *coils, double growth)
{
    double start = coils->coils->pack->track ? 12 : 8;
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->solved_count && coil->pack->track;
         coil++)
        start = ics_clamp(ics_turning_of(coil->pack) / 0.55, start, 128);
    return 4 * (int)lround(start * growth / 4);
}

/* The smooth part of the field changes over about the radius of the bends. */
static void lay_grids(ics_coil *coil, ics_box box, int level, double growth)
{
    const ics_frame start = ics_pack_frame(coil->pack, 0);
    const double size = ics_max(box.high.x - box.low.x, box.high.y - box.low.y),
                 radius = coil->pack->track ? ics_length(start.d_at) / ics_turning_of(coil->pack)
                                            : (box.low.y + box.high.y) / 2;
    coil->grids[ICS_FINE] = ics_lay_filaments(box, growth * (4 + 2.5 * size / radius), 2);
    const int coarse_order = 3 + (level + 1) / 2;
    coil->grids[ICS_COARSE] = ics_lay_filaments(box, ics_min(coarse_order, 4 * growth), 2 + (level > 0));
}

static bool copy_coil(ics_coil *coil, ics_arena *arena)
{
    const ics_coil *solved = coil->solved;
    coil->flipped = coil->pack->mirrored != solved->pack->mirrored;
    coil->loop = solved->loop;
    for (int grid = 0; grid < ICS_GRIDS; grid++) {
        const ics_filaments *from = &solved->grids[grid];
        ics_filaments *to = memcpy(&coil->grids[grid], from, sizeof *to);
        for (int i = 0; i < from->nx && coil->flipped; i++)
            to->x[i] = -from->x[from->nx - 1 - i];
        to->box.low.x = coil->flipped ? -from->box.high.x : from->box.low.x;
        to->box.high.x = coil->flipped ? -from->box.low.x : from->box.high.x;
    }
    return !coil->flipped || ics_mirror_loop(&solved->loop, arena, &coil->loop);
}

ics_code ics_coils_build(const ics_setting *setting, int level, ics_coils *coils)
{
    const ics_device *device = setting->device;
    ics_arena *arena = &setting->work->arena;
    *coils =
        (ics_coils){setting, ICS_NEW(arena, ics_coil, device->winding_count), .count = device->winding_count};
    if (!coils->coils)
        return ICS_OUT_OF_MEMORY;
    for (int w = 0; w < coils->count; w++) {
        const int first = device->first_strands[w],
                  image_of =
                      ics_place_of(device, setting->symmetry->strand[setting->symmetry->images[first].solved])
                          .winding,
                  solved = device->space == ICS_PATHS ? image_of : w;
        coils->coils[w] = (ics_coil){&device->packs[w], &coils->coils[solved], .first_strand = first,
                                     .strands = device->first_strands[w + 1] - first};
        coils->solved_count += solved == w;
    }
    const int last = last_growth(setting->c->solver.tolerance);
    coils->error = level > last ? ldexp(FIRST_ERROR, -last) : 0;
    level = (int)ics_min(level, last);
    const double growth = pow(2, level / 2.0);
    coils->stations = stations_for(coils, growth);
    for (ics_coil *coil = coils->coils; coil < coils->coils + coils->solved_count; coil++) {
        const ics_box box = box_of_middles(device->tapes + coil->first_strand, coil->strands);
        lay_grids(coil, box, level, growth);
        ics_cut_loop(coil->pack,
                     box_of_middles(device->tapes + coils->coils[coil->pack->section].first_strand,
                                    coils->coils[coil->pack->section].strands),
                     coils->stations, arena, &coil->loop);
        for (int grid = 0; grid < ICS_GRIDS; grid++)
            coil->currents[grid] = ICS_NEW(arena, double, coils->stations * coil->grids[grid].count);
    }
    for (ics_coil *coil = coils->coils + coils->solved_count;
         coil < coils->coils + coils->count && !arena->failed; coil++)
        copy_coil(coil, arena);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

void ics_coil_pieces(const ics_coil *coil, int grid, int cell, double u, double du, ics_piece *pieces)
{
    const ics_frame frame = ics_pack_frame(coil->pack, u);
    const ics_filaments *of = &coil->grids[grid];
    const double *currents =
        coil->solved->currents[grid] + (ptrdiff_t)coil->loop.cells[cell].station * of->count;
    for (int i = 0; i < of->nx; i++)
        for (int j = 0; j < of->ny; j++) {
            const ics_vector place = {of->x[i], of->y[j]};
            *pieces++ =
                (ics_piece){ics_in_frame(&frame, place),
                            ics_scaled(du * currents[(coil->flipped ? of->nx - 1 - i : i) * of->ny + j],
                                       ics_velocity(&frame, place))};
        }
}

int ics_coil_crossings(const ics_coil *coil, int grid, int cell, ics_piece *pieces)
{
    const ics_frame frame = ics_pack_frame(coil->pack, coil->loop.cells[cell].from);
    const ics_filaments *of = &coil->grids[grid];
    for (int j = 0; j < of->ny; j++) {
        double crossing = 0;
        for (int i = 0; i + 1 < of->nx; i++) {
            crossing += ics_coil_current(coil, grid, cell - 1, i * of->ny + j) -
                        ics_coil_current(coil, grid, cell, i * of->ny + j);
            *pieces++ =
                (ics_piece){ics_in_frame(&frame, (ics_vector){(of->x[i] + of->x[i + 1]) / 2, of->y[j]}),
                            ics_scaled(crossing * (of->x[i + 1] - of->x[i]), frame.t)};
        }
    }
    return (of->nx - 1) * of->ny;
}

double ics_coil_speed(const ics_coil *coil, const ics_frame *frame)
{
    double squared = 0;
    for (int corner = 0; corner < 4; corner++) {
        const ics_point velocity = ics_velocity(frame, ics_coil_corner(coil, corner));
        squared = ics_max(squared, ics_dot(velocity, velocity));
    }
    return sqrt(squared);
}
