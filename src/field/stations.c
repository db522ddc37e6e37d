#include "field/stations.h"

#include "base/numeric.h"

ics_code ics_inherit_along(const ics_field *fine, const ics_field *coarse, const double *from, double *to)
{
    ics_work *work = fine->setting->work;
    const ics_stations *few = coarse->stations, *many = fine->stations;
    double *across = ICS_NEW(&work->arena, double, fine->nodes *(size_t)few->count);
    if (!across)
        return ICS_OUT_OF_MEMORY;
    for (size_t station = 0; station < (size_t)few->count; station++)
        fine->inherit(fine, coarse, from + station * coarse->nodes, across + station * fine->nodes);
    for (int station = 0; station < many->count; station++) {
        double at = (station + many->lead) * few->count / many->count - few->lead;
        at = few->periodic ? at + few->count : ics_clamp(at, 0, few->count - 1);
        const size_t before = (size_t)at % (size_t)few->count, after = (before + 1) % (size_t)few->count;
        work->kernels->combine(fine->nodes, 1 - (at - floor(at)), across + before * fine->nodes,
                               at - floor(at), across + after * fine->nodes,
                               to + (size_t)station * fine->nodes);
    }
    return ICS_OK;
}

ics_code ics_applied_in_space(const ics_setting *setting, const ics_point *points, size_t count, ics_point *b)
{
    const ics_applied_field *applied = &setting->c->field;
    double sine, cosine;
    ics_sincos_degrees(applied->angle, &sine, &cosine);
    for (size_t i = 0; i < count; i++)
        b[i] = setting->device->space == ICS_RACETRACKS
                   ? (ics_point){applied->axial, 0, 0}
                   : (ics_point){applied->magnitude * sine, applied->magnitude * cosine, applied->axial};
    if (!applied->coil_count)
        return ICS_OK;
    double *x = ICS_ZEROED(&setting->work->arena, double, 4 * count);
    if (!x)
        return ICS_OUT_OF_MEMORY;
    double *radius = x + count, *axial = radius + count, *radial = axial + count;
    for (size_t i = 0; i < count; i++) {
        x[i] = points[i].x;
        /* The ring formulas divide by the radius. */
        radius[i] = ics_max(hypot(points[i].y, points[i].z), 1e-3 * applied->coils->inner_radius);
    }
    ics_add_background(setting->c, setting->work, (ics_points){x, radius, count}, axial, radial);
    for (size_t i = 0; i < count; i++)
        b[i] = (ics_point){b[i].x + axial[i], radial[i] * points[i].y / radius[i],
                           radial[i] * points[i].z / radius[i]};
    return ICS_OK;
}
