#include "solve/drive/step.h"

#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

/* A system up to the first size is one block. A larger one has blocks of whole rows, up to the second. */
enum { MOST_ITERATIONS = 30, ONE_BLOCK = 300, LARGEST_BLOCK = 700, WORTH_THREADS = 400 };

/* In watts. Far above Ic the power law passes what the floats of the matrix hold. */
static const double MOST_POWER = 1e24;

/* A cell as Newton's method last saw it. Its resistance is over its inductance, for this step. */
typedef struct {
    double e, resistance;
    double knee;     /* the p at which that is 1 */
    double mismatch; /* its current, less p times its capacity */
    double residual; /* of Faraday's law, as a current */
} cell_view;

typedef struct {
    double worst, imbalance, power, stored;
} misfit;

/* The unknowns are each kept strand's cells and its drop, and then the circuits and the conductors. */
typedef struct ics_newton {
    ics_linear system;
    int threads;
    bool by_voltage;
    size_t values, drop_count; /* of a moment's currents, and of its drops */
    ics_instant to;
    double *increments; /* of the currents, by the integrator's rule */
    float *narrow;      /* the currents, or their corrections */
    double *capacities, *scales, *right, *middles, *circuit_rows;
    float *cell_scales;
    ics_cell_field *fields;
    ics_cell_jc *jc;
    cell_view *views;
    misfit *misfits; /* of each kept strand */
} newton;

static const ics_device *device_of(const ics_stepper *self)
{
    return self->coupling->setting->device;
}

static const ics_law *law_of(const ics_stepper *self, size_t kept)
{
    return &self->laws[ics_circuit_of(device_of(self), self->coupling->turns.strands[kept])->medium];
}

static double width_of(const ics_stepper *self, size_t cell)
{
    const ics_coupling *coupling = self->coupling;
    const double *edges = coupling->edges + cell % coupling->across;
    return (edges[1] - edges[0]) *
           device_of(self)->tapes[coupling->turns.strands[cell / coupling->across]].width / 2;
}

/* From a voltage per length to the flux of a step. */
static double per_volt(const ics_stepper *self)
{
    return self->weight / ICS_MU0_OVER_2PI;
}

static double circuit_current(const ics_stepper *self, int circuit)
{
    const ics_device *device = device_of(self);
    return self->newton->by_voltage
               ? self->now.currents[self->coupling->stride + (size_t)circuit]
               : self->newton->to.current /
                     device->conductors[device->circuits[circuit].conductor].circuit_count;
}

static void find_capacities(ics_stepper *self, size_t kept)
{
    const ics_coupling *coupling = self->coupling;
    newton *work = self->newton;
    const ics_law *law = law_of(self, kept);
    const size_t first = kept * coupling->across, end = first + coupling->across;
    const int strand = coupling->turns.strands[kept];
    for (size_t cell = first; cell < end; cell++)
        work->fields[cell] = (ics_cell_field){
            coupling->steady[cell].x + law->kernels->float_dot(coupling->stride,
                                                               coupling->bpar + cell * coupling->stride,
                                                               work->narrow),
            coupling->steady[cell].y + law->kernels->float_dot(coupling->stride,
                                                               coupling->bperp + cell * coupling->stride,
                                                               work->narrow),
            ICS_MU0 * self->now.currents[cell] / width_of(self, cell)};
    if (ics_evaluate_cells(law, &self->depths, work->fields + first, coupling->across, work->jc + first))
        __atomic_store_n(&self->bad_jc, true, __ATOMIC_RELAXED);
    const double per_width = law->amplitude * device_of(self)->strand[strand].scale *
                             (law->per_width ? 1 : device_of(self)->tapes[strand].thickness);
    /* The floor keeps a cell that has gone normal within a float's range. */
    for (size_t cell = first; cell < end; cell++)
        work->capacities[cell] = ics_max(per_width * work->jc[cell].jc, 1e-3) * width_of(self, cell);
}

static void view_cell(const ics_stepper *self, size_t cell, const ics_law *law, bool is_first)
{
    const newton *work = self->newton;
    const double capacity = work->capacities[cell],
                 scale = per_volt(self) * self->coupling->stretches[cell] * law->ec;
    cell_view *view = &work->views[cell];
    double *p = &self->now.p[cell];
    if (is_first) {
        view->knee = law->n > 1.01 ? pow(capacity / (scale * law->n), 1 / (law->n - 1)) : HUGE_VAL;
        const double most = ics_max(view->knee, self->now.currents[cell] * *p > 0 ? fabs(*p) : 0);
        *p = ics_clamp(self->now.currents[cell] / capacity, -most, most);
    }
    const double power = fabs(*p) < 0.05 * view->knee && law->n > 9 ? 0 : pow(fabs(*p), law->n - 1);
    view->e = scale * power * *p;
    view->resistance = scale * law->n * power / capacity;
    view->mismatch = self->now.currents[cell] - *p * capacity;
}

typedef struct {
    ics_stepper *stepper;
    bool is_first;
} view_job;

static void view_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const view_job *job = data;
    ics_stepper *self = job->stepper;
    const ics_coupling *coupling = self->coupling;
    newton *work = self->newton;
    const ics_law *law = law_of(self, kept);
    find_capacities(self, kept);
    misfit own = {0, 0, 0, 0};
    double excess = -circuit_current(self, device_of(self)->strand[coupling->turns.strands[kept]].circuit),
           capacity = 0;
    for (size_t cell = kept * coupling->across; cell < (kept + 1) * coupling->across; cell++) {
        view_cell(self, cell, law, job->is_first);
        cell_view *view = &work->views[cell];
        const double current = self->now.currents[cell],
                     flux = law->kernels->dot(coupling->stride, coupling->flux + cell * coupling->stride,
                                              work->increments);
        view->residual = view->e + flux - self->now.drops[kept];
        /* Where the resistance is the larger, E is better known from the flux than from the power law. */
        const double left = view->residual / (1 + view->resistance);
        self->powers[cell] = current * (view->e - view->resistance * left) / per_volt(self);
        own = (misfit){ics_max(ics_max(fabs(left), fabs(view->mismatch)) /
                                   ics_max(work->capacities[cell], fabs(current)),
                               own.worst),
                       own.imbalance + current * left, own.power + self->powers[cell] * per_volt(self),
                       own.stored + fabs(current) * (fabs(flux) + fabs(work->increments[cell]))};
        excess += current;
        capacity += work->capacities[cell];
    }
    work->middles[kept] = law->kernels->dot(coupling->stride, coupling->middle_flux + kept * coupling->stride,
                                            work->increments);
    work->right[(kept + 1) * (coupling->across + 1) - 1] = -excess / capacity;
    work->scales[kept] = capacity;
    own.worst = ics_max(100 * fabs(excess) / capacity, own.worst);
    work->misfits[kept] = own;
}

/* A circuit's strands and its resistance have its conductor's voltage, or else its equal share of the
 * current. */
static double fill_circuits(const ics_stepper *self, bool with_matrix)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = device_of(self);
    const newton *work = self->newton;
    const size_t kept_count = (size_t)coupling->turns.count, n = coupling->across,
                 first = kept_count * (n + 1), circuits = (size_t)device->circuit_count;
    const double unit = *work->scales;
    double worst = 0;
    for (size_t c = 0; c < circuits; c++) {
        const size_t conductor = (size_t)device->circuits[c].conductor;
        const ics_conductor *of = &device->conductors[conductor];
        const double *lengths = work->circuit_rows + c * kept_count,
                     ohmic = device->circuits[c].resistance * per_volt(self);
        double length = ohmic,
               drop = ohmic * circuit_current(self, (int)c) - self->now.drops[kept_count + conductor];
        for (size_t kept = 0; kept < kept_count; kept++) {
            length += lengths[kept];
            drop += lengths[kept] * (self->now.drops[kept] + work->middles[kept]);
        }
        work->right[first + c] =
            (of->parallel ? -drop / length
                          : work->to.current / of->circuit_count - circuit_current(self, (int)c)) /
            unit;
        work->right[first + circuits + conductor] =
            (c == (size_t)of->first_circuit ? work->to.current / unit
                                            : work->right[first + circuits + conductor]) -
            circuit_current(self, (int)c) / unit;
        worst = ics_max(10 * fabs(work->right[first + c]), worst);
        if (!with_matrix)
            continue;
        float *row = work->system.matrix + (first + c) * work->system.stride,
              *sum = work->system.matrix + (first + circuits + conductor) * work->system.stride;
        row[first + c] = of->parallel ? (float)(ohmic / length) : 1;
        row[first + circuits + conductor] = of->parallel ? (float)(-1 / length) : 0;
        sum[of->parallel ? first + c : first + circuits + conductor] = 1;
        for (size_t kept = 0; kept < kept_count && of->parallel; kept++) {
            row[kept * (n + 1) + n] = (float)(lengths[kept] / length * work->scales[kept] / unit);
            for (size_t cell = 0; cell < coupling->cells && lengths[kept] > 0; cell++)
                row[cell + cell / n] +=
                    (float)(lengths[kept] / length * coupling->middle_flux[kept * coupling->stride + cell] *
                            work->cell_scales[cell] / unit);
        }
    }
    return worst;
}

static misfit view_all(ics_stepper *self, bool is_first)
{
    const ics_coupling *coupling = self->coupling;
    newton *work = self->newton;
    for (size_t i = 0; i <= coupling->cells; i++) {
        work->increments[i] =
            self->now.currents[i] - self->before.currents[i] - self->memory * self->change[i];
        work->narrow[i] = (float)self->now.currents[i];
    }
    self->bad_jc = false;
    ics_parallel_for(work->threads, (size_t)coupling->turns.count, view_strand, &(view_job){self, is_first});
    misfit all = {work->by_voltage ? fill_circuits(self, false) : 0, 0, 0, 0};
    for (int kept = 0; kept < coupling->turns.count; kept++) {
        const misfit own = work->misfits[kept];
        const double weight = coupling->turns.lengths[kept] / per_volt(self);
        all = (misfit){ics_max(own.worst, all.worst), all.imbalance + weight * own.imbalance,
                       all.power + weight * own.power, all.stored + weight * own.stored};
    }
    return all;
}

/* A cell's resistance acts on its current less the change that its field makes to p times its capacity. */
static double own_share(const ics_stepper *self, size_t cell)
{
    const newton *work = self->newton;
    return ics_max(0.2, 1 - self->now.p[cell] * work->capacities[cell] * work->jc[cell].slope.range *
                                ICS_MU0 / width_of(self, cell));
}

static void fill_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const ics_stepper *self = data;
    const ics_coupling *coupling = self->coupling;
    const newton *work = self->newton;
    const size_t n = coupling->across, first = kept * (n + 1), kept_count = (size_t)coupling->turns.count;
    float *row = work->system.matrix + first * work->system.stride;
    for (size_t i = 0, cell = kept * n; i < n; i++, cell++, row += work->system.stride) {
        const cell_view *view = &work->views[cell];
        const double scale = 1 / ((1 + view->resistance) * work->cell_scales[cell]),
                     of_field = view->resistance > 1e-4
                                    ? -scale * view->resistance * self->now.p[cell] * work->capacities[cell]
                                    : 0;
        const float weights[3] = {(float)scale, (float)(of_field * work->jc[cell].slope.bpar),
                                  (float)(of_field * work->jc[cell].slope.bperp)};
        memset(row + kept_count * (n + 1), 0, (work->system.stride - kept_count * (n + 1)) * sizeof *row);
        for (size_t other = 0, at = cell * coupling->stride; other < kept_count; other++, at += n) {
            work->system.work->kernels->mix_rows(n, weights, coupling->flux + at, coupling->bpar + at,
                                                 coupling->bperp + at, work->cell_scales + other * n,
                                                 row + other * (n + 1));
            row[other * (n + 1) + n] = 0;
        }
        row[first + i] += (float)(scale * view->resistance * own_share(self, cell) * work->cell_scales[cell]);
        row[first + n] = (float)(-scale * work->scales[kept]);
        work->right[first + i] = -scale * (view->residual + view->resistance * view->mismatch);
    }
    memset(row, 0, work->system.stride * sizeof *row);
    for (size_t i = 0; i < n; i++)
        row[first + i] = (float)(work->cell_scales[kept * n + i] / work->scales[kept]);
    if (work->by_voltage)
        row[kept_count * (n + 1) + (size_t)device_of(self)->strand[coupling->turns.strands[kept]].circuit] =
            (float)(-*work->scales / work->scales[kept]);
}

/* Above the knee the power law is so steep that p follows the predicted E, and not the predicted current.
 * That may fall only twentyfold at a time. */
static void move_strand(void *data, size_t kept, int thread)
{
    (void)thread;
    const ics_stepper *self = data;
    const ics_coupling *coupling = self->coupling;
    const newton *work = self->newton;
    const ics_law *law = law_of(self, kept);
    for (size_t cell = kept * coupling->across; cell < (kept + 1) * coupling->across; cell++) {
        const cell_view *view = &work->views[cell];
        const double p = self->now.p[cell], capacity = work->capacities[cell];
        double moved = own_share(self, cell) * work->narrow[cell] + view->mismatch;
        if (view->resistance > 1e-4)
            moved -= p * capacity *
                     (work->jc[cell].slope.bpar *
                          law->kernels->float_dot(coupling->stride, coupling->bpar + cell * coupling->stride,
                                                  work->narrow) +
                      work->jc[cell].slope.bperp *
                          law->kernels->float_dot(coupling->stride, coupling->bperp + cell * coupling->stride,
                                                  work->narrow));
        const double wanted = p + moved / capacity,
                     e = ics_max(copysign(1, wanted) * (view->e + view->resistance * moved),
                                 copysign(1, wanted) * view->e / 20);
        self->now.p[cell] = wanted;
        if (fabs(wanted) > view->knee)
            self->now.p[cell] = copysign(
                ics_clamp(e > 0 ? pow(e / (per_volt(self) * coupling->stretches[cell] * law->ec), 1 / law->n)
                                : 0,
                          view->knee, fabs(wanted)),
                wanted);
        self->now.currents[cell] += work->narrow[cell];
    }
    self->now.drops[kept] += work->scales[kept] * work->right[(kept + 1) * (coupling->across + 1) - 1];
}

static void correct(ics_stepper *self)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = device_of(self);
    newton *work = self->newton;
    const size_t kept_count = (size_t)coupling->turns.count, first = coupling->cells + kept_count;
    for (size_t cell = 0; cell < coupling->cells; cell++)
        work->cell_scales[cell] = (float)ics_max(work->capacities[cell], fabs(self->now.currents[cell]));
    ics_parallel_for(work->threads, kept_count, fill_strand, self);
    memset(work->system.matrix + first * work->system.stride, 0,
           (work->system.size - first) * work->system.stride * sizeof(float));
    if (work->by_voltage)
        fill_circuits(self, true);
    ics_linear_solve(&work->system, self->tolerance / 10, work->right);
    for (size_t cell = 0; cell < coupling->cells; cell++)
        work->narrow[cell] = work->cell_scales[cell] * (float)work->right[cell + cell / coupling->across];
    work->narrow[coupling->cells] = 0;
    ics_parallel_for(work->threads, kept_count, move_strand, self);
    for (size_t i = 0, circuits = (size_t)device->circuit_count; first + i < work->system.size; i++)
        *(i < circuits ? &self->now.currents[coupling->stride + i]
                       : &self->now.drops[kept_count + i - circuits]) +=
            *work->scales * work->right[first + i];
}

static void copy_moment(const newton *work, const ics_coupling *coupling, const ics_moment *from,
                        const ics_moment *to)
{
    memcpy(to->currents, from->currents, work->values * sizeof(double));
    memcpy(to->p, from->p, coupling->cells * sizeof(double));
    memcpy(to->drops, from->drops, work->drop_count * sizeof(double));
}

static void accept(ics_stepper *self, misfit left, double step)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = device_of(self);
    const newton *work = self->newton;
    coupling->setting->work->kernels->combine(work->values, 1, self->now.currents, -1, self->before.currents,
                                              self->change);
    copy_moment(work, coupling, &self->now, &self->before);
    self->last_step = step;
    self->imbalance = left.imbalance;
    self->voltage = 0;
    for (size_t kept = 0; kept < (size_t)coupling->turns.count; kept++) {
        const ics_law *law = law_of(self, kept);
        self->voltage += coupling->turns.lengths[kept] * (self->now.drops[kept] + work->middles[kept]) /
                         per_volt(self) /
                         ics_conductor_of(device, coupling->turns.strands[kept])->circuit_count;
        if (law->material->table || law->material->valid)
            self->left_data |=
                ics_cells_leave_data(law, work->fields + kept * coupling->across, coupling->across);
    }
    for (int c = 0; c < device->circuit_count; c++)
        self->voltage += device->circuits[c].resistance * circuit_current(self, c) /
                         device->conductors[device->circuits[c].conductor].circuit_count;
}

/* The backward formula of second order, for uneven steps; or after a corner, of first. */
ics_code ics_take_step(ics_stepper *self, ics_instant from, ics_instant to)
{
    const ics_work *machine = self->coupling->setting->work;
    newton *work = self->newton;
    const double step = to.time - from.time,
                 ratio = from.is_corner || step > 4 * self->last_step ? 0 : step / self->last_step;
    self->weight = step * (1 + ratio) / (1 + 2 * ratio);
    self->memory = ratio * ratio / (1 + 2 * ratio);
    work->to = to;
    machine->kernels->combine(work->values, 1, self->before.currents, ratio, self->change,
                              self->now.currents);
    self->now.currents[self->coupling->cells] = to.field;
    ics_code failure = ICS_NOT_CONVERGED;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        if (ics_should_stop(machine))
            return ICS_INTERRUPTED;
        const misfit left = view_all(self, !iteration);
        failure = left.power > MOST_POWER ? ICS_OVERFLOW : failure;
        if (failure == ICS_OVERFLOW || !isfinite(left.worst + left.power))
            break;
        if (iteration && left.worst <= self->tolerance / 2 &&
            fabs(left.imbalance) <=
                self->tolerance / 10 * (fabs(left.power) + self->usual_power) + 1e-9 * left.stored) {
            accept(self, left, step);
            return ICS_OK;
        }
        correct(self);
    }
    copy_moment(work, self->coupling, &self->before, &self->now);
    return failure;
}

const double *ics_cell_capacities(const ics_stepper *stepper)
{
    return stepper->newton->capacities;
}

static size_t *cut_blocks(const ics_stepper *self, size_t size, ics_arena *arena, size_t *count)
{
    const ics_turns *turns = &self->coupling->turns;
    const size_t each = self->coupling->across + 1;
    size_t *starts = ICS_ZEROED(arena, size_t, turns->count + 1);
    *count = 0;
    for (size_t kept = 1;
         starts && kept < (size_t)turns->count && size > ONE_BLOCK && !self->newton->by_voltage; kept++) {
        const size_t filled = kept * each - starts[*count];
        if (filled + each > LARGEST_BLOCK ||
            (turns->rows[kept] != turns->rows[kept - 1] && 2 * filled > ONE_BLOCK))
            starts[++*count] = kept * each;
    }
    if (starts)
        starts[++*count] = size;
    return starts;
}

ics_code ics_stepper_init(ics_stepper *self, ics_arena *arena)
{
    const ics_coupling *coupling = self->coupling;
    const ics_device *device = device_of(self);
    const size_t cells = coupling->cells, kept = (size_t)coupling->turns.count;
    newton *work = self->newton = ICS_ZEROED(arena, newton, 1);
    if (!work)
        return ICS_OUT_OF_MEMORY;
    work->by_voltage = ics_shares_by_voltage(device);
    const size_t circuits = work->by_voltage ? (size_t)device->circuit_count : 0,
                 conductors = work->by_voltage ? (size_t)device->conductor_count : 0;
    work->threads = cells >= WORTH_THREADS ? coupling->setting->work->threads : 1;
    work->values = coupling->stride + circuits;
    work->drop_count = kept + conductors;
    work->system =
        (ics_linear){coupling->setting->work, work->threads, .size = cells + kept + circuits + conductors};
    work->system.starts = cut_blocks(self, work->system.size, arena, &work->system.block_count);
    double **arrays[] = {&self->now.currents, &self->before.currents, &self->now.p,  &self->before.p,
                         &self->now.drops,    &self->before.drops,    &self->change, &self->powers,
                         &work->increments,   &work->capacities,      &work->scales, &work->right,
                         &work->middles};
    for (int i = 0; i < ICS_COUNT(arrays); i++)
        *arrays[i] = ICS_ZEROED(arena, double, work->values + work->drop_count);
    work->circuit_rows = ICS_ZEROED(arena, double, circuits *kept);
    work->narrow = ICS_ZEROED(arena, float, coupling->stride);
    work->cell_scales = ICS_NEW(arena, float, cells);
    work->fields = ICS_NEW(arena, ics_cell_field, cells);
    work->jc = ICS_NEW(arena, ics_cell_jc, cells);
    work->views = ICS_NEW(arena, cell_view, cells);
    work->misfits = ICS_NEW(arena, misfit, kept);
    if (arena->failed || !ics_linear_init(&work->system, arena))
        return ICS_OUT_OF_MEMORY;
    for (int s = 0; s < device->strands && circuits; s++) {
        const ics_blend *blend = &coupling->turns.blends[s];
        double *row = work->circuit_rows + (size_t)device->strand[s].circuit * kept;
        row[blend->kept[0]] += (1 - blend->share) * device->strand[s].length;
        row[blend->kept[1]] += blend->share * device->strand[s].length;
    }
    return ICS_OK;
}
