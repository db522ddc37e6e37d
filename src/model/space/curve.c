#include "model/space/curve.h"

#include "base/numeric.h"

enum { ARC_PIECES = 16, DEE_PIECES = 128 };

ics_jet ics_piece_at(const ics_piece *piece, double s)
{
    ics_jet jet = {.at = piece->power[5]};
    for (int k = 4; k >= 0; k--) {
        jet.acceleration = ics_add(ics_scaled(2, jet.velocity), s, jet.acceleration);
        jet.velocity = ics_add(jet.at, s, jet.velocity);
        jet.at = ics_add(piece->power[k], s, jet.at);
    }
    return jet;
}

void ics_series_at(const ics_series *series, double angle, double value[3])
{
    value[0] = series->count ? series->each[0] : series->all;
    value[1] = value[2] = 0;
    if (series->count < 2)
        return;
    const ics_vector step = {cos(angle), sin(angle)};
    ics_vector turn = step;
    for (int i = 1, mode = 1; i < series->count; i += 2, mode++) {
        const double s = series->each[i], c = i + 1 < series->count ? series->each[i + 1] : 0;
        value[0] += s * turn.y + c * turn.x;
        value[1] += mode * (s * turn.x - c * turn.y);
        value[2] -= mode * mode * (s * turn.y + c * turn.x);
        turn = (ics_vector){turn.x * step.x - turn.y * step.y, turn.x * step.y + turn.y * step.x};
    }
}

/* The piece with these ends, which are `step` apart in the parameter of their derivatives. */
static ics_piece join(ics_jet a, ics_jet b, double step)
{
    const ics_point v = ics_scaled(step, a.velocity), half = ics_scaled(step * step / 2, a.acceleration);
    const ics_point p = ics_add(ics_add(ics_add(b.at, -1, a.at), -1, v), -1, half),
                    q = ics_add(ics_add(ics_scaled(step, b.velocity), -1, v), -2, half),
                    r = ics_add(ics_scaled(step * step / 2, b.acceleration), -1, half);
    return (ics_piece){{a.at, v, half, ics_add(ics_add(r, 10, p), -4, q),
                        ics_add(ics_add(ics_scaled(-2, r), -15, p), 7, q), ics_add(ics_add(r, 6, p), -3, q)}};
}

static ics_piece line(ics_point from, ics_point to)
{
    return (ics_piece){{from, ics_add(to, -1, from)}};
}

static ics_jet fourier_at(const ics_fourier *series, double angle)
{
    double x[3], y[3], z[3];
    ics_series_at(&series->x, angle, x);
    ics_series_at(&series->y, angle, y);
    ics_series_at(&series->z, angle, z);
    return (ics_jet){{x[0], y[0], z[0]}, {x[1], y[1], z[1]}, {x[2], y[2], z[2]}};
}

static ics_chain fourier_chain(const ics_fourier *series, ics_arena *arena)
{
    const int count =
        8 * (int)ics_max(ics_max(series->x.count, series->y.count), ics_max(series->z.count, 15));
    const double step = 2 * ICS_PI / count;
    ics_piece *pieces = ICS_NEW(arena, ics_piece, count);
    ics_jet start = fourier_at(series, 0);
    for (int i = 0; pieces && i < count; i++) {
        const ics_jet end = fourier_at(series, (i + 1) % count * step);
        pieces[i] = join(start, end, step);
        start = end;
    }
    return (ics_chain){pieces, count};
}

/* Files repeat points where they close a curve or join its parts, to the digits that they print. */
static int keep_distinct(const ics_loop *curve, ics_piece *pieces)
{
    double length = 0;
    for (int i = 1; i < curve->point_count; i++)
        length += ics_length(ics_add(curve->points[i], -1, curve->points[i - 1]));
    const double same = 1e-4 * length / curve->point_count;
    int count = 0;
    for (int i = 0; i < curve->point_count; i++)
        if (!count || ics_length(ics_add(curve->points[i], -1, pieces[count - 1].power[0])) > same)
            pieces[count++] = (ics_piece){{curve->points[i]}};
    while (count > 1 && ics_length(ics_add(pieces[count - 1].power[0], -1, pieces[0].power[0])) <= same)
        count--;
    return count < 3 ? 0 : count;
}

/* The periodic cubic spline in the length of the chords. */
static ics_chain spline_chain(const ics_loop *curve, ics_arena *arena)
{
    struct knot {
        ics_point along, second;
        double chord;
    } *knots = ICS_NEW(arena, struct knot, curve->point_count);
    ics_piece *pieces = ICS_NEW(arena, ics_piece, curve->point_count);
    if (!knots || !pieces)
        return (ics_chain){0};
    const int count = keep_distinct(curve, pieces);
    for (int i = 0; i < count; i++) {
        const ics_point chord = ics_add(pieces[(i + 1) % count].power[0], -1, pieces[i].power[0]);
        knots[i] =
            (struct knot){.along = ics_scaled(1 / ics_length(chord), chord), .chord = ics_length(chord)};
    }
    /* The diagonal is twice the rest of its row, so each pass at least halves the error. */
    for (int pass = 0; pass < 48; pass++)
        for (int i = 0; i < count; i++) {
            struct knot *own = &knots[i];
            const struct knot *before = &knots[i ? i - 1 : count - 1],
                              *after = &knots[i + 1 < count ? i + 1 : 0];
            const ics_point bend = ics_scaled(6, ics_add(own->along, -1, before->along));
            own->second = ics_scaled(
                0.5 / (before->chord + own->chord),
                ics_add(ics_add(bend, -before->chord, before->second), -own->chord, after->second));
        }
    for (int i = 0; i < count; i++) {
        const double h = knots[i].chord;
        ics_point *power = pieces[i].power;
        power[2] = ics_scaled(h * h / 2, knots[i].second);
        power[3] = ics_scaled(h * h / 6, ics_add(knots[(i + 1) % count].second, -1, knots[i].second));
        power[1] = ics_add(ics_add(ics_scaled(h, knots[i].along), -1, power[2]), -1, power[3]);
    }
    return (ics_chain){pieces, count};
}

/* The radius of curvature is k times the distance r from the axis, so a field of 1/r gives one tension. The
 * angle is that of the outward normal. */
static ics_jet dee_at(const ics_path *path, double angle, double z)
{
    const double k = log(path->outer_radius / path->inner_radius) / 2, c = cos(angle), s = sin(angle),
                 r = path->outer_radius * exp(k * (c - 1));
    return (ics_jet){
        {r, 0, z}, {-k * r * s, 0, k * r * c}, {k * r * (k * s * s - c), 0, -k * r * s * (k * c + 1)}};
}

static ics_chain dee_chain(const ics_path *path, ics_arena *arena)
{
    ics_piece *pieces = ICS_NEW(arena, ics_piece, DEE_PIECES + 1);
    if (!pieces)
        return (ics_chain){0};
    const double step = 2 * ICS_PI / DEE_PIECES;
    double nodes[4], weights[4], z = 0;
    ics_gauss_rule(4, nodes, weights);
    for (int i = 0; i < DEE_PIECES / 2; i++) {
        const double before = z;
        for (int g = 0; g < 4; g++)
            z += weights[g] * step / 2 * dee_at(path, (i + (1 + nodes[g]) / 2) * step, 0).velocity.z;
        pieces[i] = join(dee_at(path, i * step, before), dee_at(path, (i + 1) * step, z), step);
        pieces[DEE_PIECES - i] =
            join(dee_at(path, -(i + 1) * step, -z), dee_at(path, -i * step, -before), step);
    }
    pieces[DEE_PIECES / 2] =
        line((ics_point){path->inner_radius, 0, z}, (ics_point){path->inner_radius, 0, -z});
    return (ics_chain){pieces, DEE_PIECES + 1};
}

/* On the arc that follows a side, where the outward normal is at `angle`. */
static ics_jet corner_at(const ics_path *path, int side, double angle)
{
    const double r = path->corner_radius, half = ICS_PI / path->sides, middle = (2 * side + 1) * half,
                 c = r * cos(angle), s = r * sin(angle);
    const ics_vector inner = isnan(path->radius) ? (ics_vector){path->width / 2 - r, path->height / 2 - r}
                                                 : (ics_vector){path->radius - r, path->radius - r};
    const ics_point at = {path->x + inner.x * cos(middle) / cos(half) + c, 0,
                          inner.y * sin(middle) / cos(half) + s};
    return (ics_jet){at, {-s, 0, c}, {-c, 0, -s}};
}

/* It starts in the middle of the side that faces +x. */
static ics_chain polygon_chain(const ics_path *path, ics_arena *arena)
{
    ics_piece *pieces = ICS_NEW(arena, ics_piece, path->sides * (ARC_PIECES + 2));
    const double turn = 2 * ICS_PI / path->sides, step = turn / ARC_PIECES;
    int count = 0;
    for (int side = 0; pieces && side < path->sides; side++) {
        const double from = side * turn, to = from + turn;
        const ics_point start = corner_at(path, side, from).at, end = corner_at(path, side, to).at,
                        before = ics_add(start, -1, corner_at(path, side - 1, from).at),
                        after = ics_add(corner_at(path, side + 1, to).at, -1, end);
        if (ics_length(before) > 1e-7 * path->corner_radius)
            pieces[count++] = line(ics_add(start, -0.5, before), start);
        for (int i = 0; i < ARC_PIECES; i++)
            pieces[count++] = join(corner_at(path, side, from + i * step),
                                   corner_at(path, side, from + (i + 1) * step), step);
        if (ics_length(after) > 1e-7 * path->corner_radius)
            pieces[count++] = line(end, ics_add(end, 0.5, after));
    }
    return (ics_chain){pieces, count};
}

ics_chain ics_chain_of(const ics_path *path, int coil, ics_arena *arena)
{
    if (path->shape != ICS_GIVEN_CURVE)
        return path->shape == ICS_PRINCETON_D ? dee_chain(path, arena) : polygon_chain(path, arena);
    const ics_loop *curve = path->coils ? &path->coils[coil] : &path->curve;
    return curve->fourier ? fourier_chain(curve->fourier, arena) : spline_chain(curve, arena);
}
