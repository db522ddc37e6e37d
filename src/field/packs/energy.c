#include "field/packs/energy.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "field/packs/straight.h"
#include "field/strip/strip.h"

typedef struct {
    const ics_correction *correction;
    const ics_field *straight;
    const double *j;
    double *potentials; /* of the straight pack, at the nodes of each station */
    double *sums;       /* of J . A in each cell of each solved coil */
} energy_job;

/* How far a point of the cross-section moves along l in a cell, which is linear in its place. */
typedef struct {
    double at_origin;
    ics_vector slope;
} advance;

static double advance_at(advance by, ics_vector place)
{
    return by.at_origin + ics_along(by.slope, place);
}

/* Of the filaments in space, at two Gauss points of a cell. It also finds the cell's advance. */
static double sum_in_space(const energy_job *job, const ics_coil *coil, int station, int thread, advance *by)
{
    const ics_patches *patches = &coil->patches;
    const ics_cell *cell = &coil->loop.cells[station];
    const double *currents = coil->currents + (size_t)station * patches->row_length;
    const double half = (cell->to - cell->from) / 2;
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        const double u = cell->from + half + side * half / sqrt(3);
        const ics_frame frame = ics_coil_frame(coil, u);
        double(*potential)[3] =
            ics_correction_at(job->correction, (ics_section){coil, station, u, true}, thread);
        for (size_t k = 0; k < patches->fine.count; k++) {
            const ics_point velocity =
                ics_velocity(&frame, (ics_vector){patches->fine.x[k], patches->fine.y[k]});
            sum +=
                half * currents[k] *
                (potential[k][0] * ics_dot(velocity, frame.t) + potential[k][1] * ics_dot(velocity, frame.n) +
                 potential[k][2] * ics_dot(velocity, frame.l));
        }
        by->at_origin += half * ics_dot(frame.d_at, frame.l);
        by->slope.x += half * ics_dot(frame.d_t, frame.l);
        by->slope.y += half * ics_dot(frame.d_n, frame.l);
    }
    return sum;
}

static double sum_straight_filaments(const ics_coil *coil, int station, advance by,
                                     const ics_kernels *kernels)
{
    const ics_patches *patches = &coil->patches;
    const double *currents = coil->currents + (size_t)station * patches->row_length;
    double sum = 0;
    for (const ics_patch *leaf = patches->patches; leaf < patches->patches + patches->count; leaf++)
        for (int k = 0; k < leaf->grids[ICS_FINE].count; k++)
            sum += currents[leaf->starts[ICS_FINE] + (size_t)k] *
                   advance_at(by, ics_filament_at(&leaf->grids[ICS_FINE], k)) *
                   ics_straight_potential(patches, leaf, k, currents, kernels);
    return sum;
}

/* A mirror image has the sum of its solved strand. */
static double sum_straight_tapes(const energy_job *job, const ics_coil *coil, int station, advance by)
{
    const ics_setting *setting = job->correction->coils->setting;
    const ics_field *straight = job->straight;
    const size_t before = (size_t)station * straight->nodes;
    double sum = 0;
    for (int k = 0; k < coil->strand_count; k++) {
        const size_t solved = (size_t)setting->symmetry->images[coil->strands[k]].solved;
        const int strand = setting->symmetry->strand[solved];
        double of_strand = 0;
        for (size_t node = straight->first[solved]; node < straight->first[solved + 1]; node++) {
            const ics_vector local = straight->locate(straight, node),
                             place = ics_on_tape(&setting->device->tapes[strand], local.x, local.y);
            of_strand += straight->area[node] * job->j[before + node] * job->potentials[before + node] *
                         advance_at(by, place);
        }
        sum += ics_conductor_of(setting->device, strand)->direction * of_strand;
    }
    return sum;
}

static void sum_cell(void *data, size_t task, int thread)
{
    const energy_job *job = data;
    const ics_coils *coils = job->correction->coils;
    const int station = (int)(task % (size_t)coils->stations);
    const ics_coil *coil = &coils->coils[task / (size_t)coils->stations];
    if (ics_should_stop(coils->setting->work))
        return;
    advance by = {0, {0, 0}};
    const double in_space = sum_in_space(job, coil, station, thread, &by),
                 repeats = (double)coil->copies * coil->loop.count / coils->stations;
    job->sums[task] =
        repeats * (in_space - sum_straight_filaments(coil, station, by, coils->setting->work->kernels) +
                   sum_straight_tapes(job, coil, station, by));
}

ics_code ics_packs_energy(const ics_correction *correction, const ics_field *straight, const double *j,
                          double *energy)
{
    const ics_coils *coils = correction->coils;
    ics_work *work = coils->setting->work;
    const size_t nodes = straight->nodes * (size_t)coils->stations, together = ICS_TOGETHER * straight->nodes,
                 cells = (size_t)coils->solved_count * (size_t)coils->stations;
    energy_job job = {correction, straight, j, ICS_NEW(&work->arena, double, nodes),
                      ICS_ZEROED(&work->arena, double, cells)};
    double *unused = ICS_NEW(&work->arena, double, together);
    if (work->arena.failed)
        return ICS_OUT_OF_MEMORY;
    ics_field *potential;
    ICS_TRY(ics_strip_potential(straight, &potential));
    for (size_t at = 0; at < nodes; at += together)
        ICS_TRY(potential->apply_together(potential, j + at, (ics_vector[ICS_TOGETHER]){{0, 0}},
                                          job.potentials + at, unused));
    ics_parallel_for((int)ics_min(work->threads, correction->threads), cells, sum_cell, &job);
    *energy = 0;
    for (size_t cell = 0; cell < cells; cell++)
        *energy += job.sums[cell] / 2;
    return ics_should_stop(work) ? ICS_INTERRUPTED : ICS_OK;
}
