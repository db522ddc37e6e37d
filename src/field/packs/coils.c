#include "field/packs/coils.h"

#include "base/numeric.h"

#include <assert.h>

/* At a fineness of 0 there is a station for each so many radians of demand, up to a limit. A path has at
 * least the fewest. */
static const double RADIANS_A_STATION = 0.6, FEWEST_STATIONS = 12, MOST_STATIONS = 128;

/* An arc's effect on the straight beside it starts to fade over the arc's radius, or the pack's size. */
static double fading_length(const ics_device *device, int section)
{
    double shortest = HUGE_VAL;
    for (int w = section; w < device->winding_count; w++) {
        if (device->packs[w].section != section)
            continue;
        const int first = device->first_strands[w];
        const ics_box box = ics_strands_box(device, first, device->first_strands[w + 1] - first);
        const ics_vector sides = ics_box_sides(box);
        shortest = ics_min(shortest, ics_min(box.high.y / 2, 2 * (sides.x + sides.y)));
    }
    return shortest;
}

static ics_course course_of(const ics_coils *coils, const ics_coil *coil)
{
    const double fading = coil->pack->track ? 0 : fading_length(coils->setting->device, coil->pack->section);
    return (ics_course){&coil->bends, &coil->approaches, coil->pack->straight, fading};
}

/* A multiple of the stations that the straight field takes at once. */
static int stations_for(const ics_coils *coils)
{
    double start = coils->coils->pack->track ? FEWEST_STATIONS : 0;
    for (const ics_coil *coil = coils->coils; coil < coils->coils + coils->solved_count; coil++) {
        const ics_course course = course_of(coils, coil);
        start = ics_clamp(ics_course_demand(&course) / RADIANS_A_STATION, start, MOST_STATIONS);
    }
    return ICS_TOGETHER * (int)lround(start * pow(2, coils->fineness / 2.0) / ICS_TOGETHER);
}

static ics_code cut_solved(const ics_coils *coils, ics_coil *coil)
{
    const ics_setting *setting = coils->setting;
    ics_arena *arena = &setting->work->arena;
    const ics_patch_request request = {setting, &coil->bends, coil->strands, coil->strand_count,
                                       coils->fineness};
    ICS_TRY(ics_patches_build(&request, &coil->patches));
    const ics_course course = course_of(coils, coil);
    (coil->pack->track ? ics_cut_path : ics_cut_racetrack)(&course, coils->stations, arena, &coil->loop);
    coil->currents = ICS_NEW(arena, double, (size_t)coils->stations * coil->patches.row_length);
    return arena->failed ? ICS_OUT_OF_MEMORY : ICS_OK;
}

static ics_code cut_all(ics_coils *coils)
{
    coils->stations = stations_for(coils);
    for (ics_coil *coil = coils->coils; coil < coils->coils + coils->count; coil++) {
        if (coil->solved == coil)
            ICS_TRY(cut_solved(coils, coil));
        else if (!coil->flipped)
            coil->loop = coil->solved->loop;
        else if (!ics_mirror_loop(&coil->solved->loop, &coils->setting->work->arena, &coil->loop))
            return ICS_OUT_OF_MEMORY;
    }
    return ICS_OK;
}

/* Lists the strands of the windings that have its cross-section. */
static bool list_strands(const ics_device *device, ics_arena *arena, ics_coil *coil)
{
    const int section = coil->pack->section;
    int count = 0;
    for (int w = section; w < device->winding_count; w++)
        if (device->packs[w].section == section)
            count += device->first_strands[w + 1] - device->first_strands[w];
    if (!(coil->strands = ICS_NEW(arena, int, count)))
        return false;
    for (int w = section; w < device->winding_count; w++)
        for (int s = device->first_strands[w];
             s < device->first_strands[w + 1] && device->packs[w].section == section; s++)
            coil->strands[coil->strand_count++] = s;
    return true;
}

ics_code ics_coils_build(const ics_setting *setting, ics_coils *coils)
{
    const ics_device *device = setting->device;
    const ics_symmetry *symmetry = setting->symmetry;
    ics_arena *arena = &setting->work->arena;
    *coils = (ics_coils){setting, .coils = ICS_NEW(arena, ics_coil, device->winding_count)};
    if (!coils->coils)
        return ICS_OUT_OF_MEMORY;
    for (int w = 0; w < device->winding_count; w++) {
        if (device->packs[w].section != w)
            continue;
        ics_coil *coil = &coils->coils[coils->count++], *solved = coil;
        *coil = (ics_coil){.pack = &device->packs[w]};
        /* Each of a path's windings is a coil. A racetrack's mirror image is within its own section. */
        if (device->space == ICS_PATHS) {
            const int original = symmetry->strand[symmetry->images[device->first_strands[w]].solved];
            solved = &coils->coils[ics_place_of(device, original).winding];
        }
        coil->solved = solved;
        coil->flipped = coil->pack->mirrored != solved->pack->mirrored;
        solved->copies++;
        if (solved != coil)
            continue;
        assert(coil == coils->coils + coils->solved_count);
        coils->solved_count++;
        if (!list_strands(device, arena, coil) || !ics_find_bends(coil->pack, arena, &coil->bends) ||
            !ics_find_approaches(device, w, arena, &coil->approaches))
            return ICS_OUT_OF_MEMORY;
    }
    return cut_all(coils);
}

ics_code ics_coils_refine(const ics_coils *coarse, ics_coils *fine)
{
    *fine = *coarse;
    fine->fineness++;
    if (!(fine->coils = ICS_NEW(&coarse->setting->work->arena, ics_coil, coarse->count)))
        return ICS_OUT_OF_MEMORY;
    for (int k = 0; k < coarse->count; k++) {
        fine->coils[k] = coarse->coils[k];
        fine->coils[k].solved = fine->coils + (coarse->coils[k].solved - coarse->coils);
    }
    return cut_all(fine);
}

const ics_coil *ics_coil_of(const ics_coils *coils, int strand)
{
    const ics_device *device = coils->setting->device;
    const int section = device->packs[ics_place_of(device, strand).winding].section;
    const ics_coil *coil = coils->coils;
    while (coil->pack->section != section)
        coil++;
    assert(coil < coils->coils + coils->count);
    return coil;
}

ics_frame ics_coil_frame(const ics_coil *coil, double u)
{
    ics_frame frame = ics_pack_frame(coil->pack, u);
    if (coil->flipped) {
        frame.t = ics_scaled(-1, frame.t);
        frame.d_t = ics_scaled(-1, frame.d_t);
    }
    return frame;
}

void ics_span_pieces(ics_span span, int grid, double u, double du, ics_piece *pieces)
{
    const ics_frame frame = ics_coil_frame(span.coil, u);
    const ics_filaments *filaments = &span.patch->grids[grid];
    const double *currents = ics_coil_currents(span.coil, span.patch, grid, span.cell);
    for (int i = 0; i < filaments->nx; i++)
        for (int j = 0; j < filaments->ny; j++) {
            const ics_vector place = {filaments->x[i], filaments->y[j]};
            *pieces++ = (ics_piece){ics_in_frame(&frame, place),
                                    ics_scaled(du * *currents++, ics_velocity(&frame, place))};
        }
}

int ics_span_crossings(ics_span span, int grid, ics_piece *pieces)
{
    const ics_round *loop = &span.coil->loop;
    const ics_frame frame = ics_coil_frame(span.coil, loop->cells[span.cell].from);
    const ics_filaments *filaments = &span.patch->grids[grid];
    const double *arriving = ics_coil_currents(span.coil, span.patch, grid,
                                               (span.cell + loop->count - 1) % loop->count),
                 *leaving = ics_coil_currents(span.coil, span.patch, grid, span.cell), *x = filaments->x;
    for (int j = 0; j < filaments->ny; j++) {
        double crossing = 0;
        for (int i = 0; i + 1 < filaments->nx; i++) {
            crossing += arriving[i * filaments->ny + j] - leaving[i * filaments->ny + j];
            const ics_vector between = {(x[i] + x[i + 1]) / 2, filaments->y[j]};
            *pieces++ =
                (ics_piece){ics_in_frame(&frame, between), ics_scaled(crossing * (x[i + 1] - x[i]), frame.t)};
        }
    }
    return (filaments->nx - 1) * filaments->ny;
}

double ics_patch_speed(const ics_patch *patch, const ics_frame *frame)
{
    double squared = 0;
    for (int corner = 0; corner < 4; corner++) {
        const ics_point velocity = ics_velocity(frame, ics_patch_corner(patch, corner));
        squared = ics_max(squared, ics_dot(velocity, velocity));
    }
    return sqrt(squared);
}
