#include "model/space/track.h"

#include "base/numeric.h"
#include "model/space/curve.h"

enum { RULE = 6, NODES_A_RADIAN = 32, MOST_NODES = 16384, MOST_IN_ALL = 1 << 19 };

typedef struct {
    ics_chain chain;
    double nodes[RULE], weights[RULE]; /* on [0, 1] */
    double *lengths;                   /* of each piece */
    double length, sharpest;
    ics_point centroid;
} survey;

static ics_point square_to(ics_point l, ics_point a)
{
    return ics_add(a, -ics_dot(a, l), l);
}

static ics_point curvature_of(ics_jet jet)
{
    return ics_scaled(1 / ics_dot(jet.velocity, jet.velocity),
                      square_to(ics_unit(jet.velocity), jet.acceleration));
}

static void measure(survey *self)
{
    ics_gauss_rule(RULE, self->nodes, self->weights);
    for (int g = 0; g < RULE; g++) {
        self->nodes[g] = (1 + self->nodes[g]) / 2;
        self->weights[g] /= 2;
    }
    for (int i = 0; i < self->chain.count; i++) {
        for (int g = 0; g < RULE; g++) {
            const ics_jet jet = ics_piece_at(&self->chain.pieces[i], self->nodes[g]);
            const double step = self->weights[g] * ics_length(jet.velocity);
            self->lengths[i] += step;
            self->centroid = ics_add(self->centroid, step, jet.at);
            self->sharpest = fmax(self->sharpest, ics_length(curvature_of(jet)));
        }
        self->length += self->lengths[i];
    }
    self->centroid = ics_scaled(1 / self->length, self->centroid);
}

/* Newton's method for the point at a length into a piece. */
static ics_jet reach(const survey *self, int index, double length)
{
    const ics_piece *piece = &self->chain.pieces[index];
    double s = length / self->lengths[index], step = 1;
    for (int pass = 0; pass < 20 && fabs(step) > 1e-6; pass++) {
        double excess = -length;
        for (int g = 0; g < RULE; g++)
            excess += s * self->weights[g] * ics_length(ics_piece_at(piece, s * self->nodes[g]).velocity);
        step = excess / ics_length(ics_piece_at(piece, s).velocity);
        s = ics_clamp(s - step, 0, 1);
    }
    return ics_piece_at(piece, s);
}

/* Until the frame is chosen, a node's t holds the curvature. */
static void place_nodes(const survey *self, ics_track *track)
{
    double before = 0;
    for (int i = 0, piece = 0; i < track->count; i++) {
        const double along = self->length * i / track->count;
        while (piece + 1 < self->chain.count && along >= before + self->lengths[piece])
            before += self->lengths[piece++];
        const ics_jet jet = reach(self, piece, along - before);
        track->nodes[i] = (ics_track_node){.at = jet.at, .l = ics_unit(jet.velocity), .t = curvature_of(jet)};
    }
    track->nodes[track->count] = track->nodes[0];
}

static void set_normal(ics_track_node *node, ics_point n)
{
    const ics_point curvature = node->t;
    node->n = ics_unit(square_to(node->l, n));
    node->t = ics_cross(node->n, node->l);
    node->bend = (ics_vector){ics_dot(curvature, node->t), ics_dot(curvature, node->n)};
}

static void turn_node(ics_track_node *node, double angle, double rate)
{
    const double c = cos(angle), s = sin(angle);
    const ics_point t = node->t;
    node->t = ics_add(ics_scaled(c, t), s, node->n);
    node->n = ics_add(ics_scaled(c, node->n), -s, t);
    node->bend = (ics_vector){c * node->bend.x + s * node->bend.y, c * node->bend.y - s * node->bend.x};
    node->twist += rate;
}

/* Returns a node where it is undefined, or turns too fast for the table; or NULL. */
static const ics_track_node *centroid_frame(ics_track *track, ics_point centroid)
{
    for (ics_track_node *node = track->nodes; node <= track->nodes + track->count; node++) {
        const ics_point out = ics_add(node->at, -1, centroid);
        set_normal(node, out);
        const double height = ics_dot(out, node->n);
        if (!(height > 1e-5 * track->length) || (node > track->nodes && ics_dot(node->n, node[-1].n) < 0.8))
            return node;
        node->twist = ics_dot(out, node->l) * node->bend.x / height;
    }
    return NULL;
}

static ics_point reflected(ics_point a, ics_point normal)
{
    return ics_add(a, -2 * ics_dot(a, normal) / ics_dot(normal, normal), normal);
}

/* Carries a normal round by two reflections a step, and then spreads what it lacks of closing. Of all such
 * frames it takes the one that faces outward most, so that where the curve starts means nothing. */
static void minimal_frame(ics_track *track, ics_point centroid)
{
    ics_track_node *nodes = track->nodes, *last = nodes + track->count;
    set_normal(nodes, fabs(nodes->l.x) < 0.7 ? (ics_point){1, 0, 0} : (ics_point){0, 1, 0});
    for (ics_track_node *node = nodes; node < last; node++) {
        const ics_point chord = ics_add(node[1].at, -1, node->at);
        set_normal(node + 1,
                   reflected(reflected(node->n, chord), ics_add(node[1].l, -1, reflected(node->l, chord))));
    }
    const double lack = atan2(ics_dot(nodes->t, last->n), ics_dot(nodes->t, last->t));
    ics_vector out = {0, 0};
    for (int i = 0; i < track->count; i++) {
        turn_node(&nodes[i], lack * i / track->count, lack / track->length);
        out.x += ics_dot(ics_add(nodes[i].at, -1, centroid), nodes[i].t);
        out.y += ics_dot(ics_add(nodes[i].at, -1, centroid), nodes[i].n);
    }
    for (int i = 0; i < track->count && hypot(out.x, out.y) > 1e-9 * track->count * track->length; i++)
        turn_node(&nodes[i], atan2(-out.x, out.y), 0);
}

static void rotate(ics_track *track, const ics_series *rotation)
{
    for (int i = 0; i < track->count && (rotation->count || rotation->all != 0); i++) {
        double angle[3];
        ics_series_at(rotation, 2 * ICS_PI * i / track->count, angle);
        turn_node(&track->nodes[i], angle[0] * ICS_DEGREE,
                  angle[1] * ICS_DEGREE * 2 * ICS_PI / track->length);
    }
    track->nodes[track->count] = track->nodes[0];
}

/* A multiple of 24, so that most symmetries of the curve are the table's too. */
static int count_nodes(const survey *self, const ics_geometry *geometry)
{
    double turning = self->sharpest * self->length;
    for (int i = 1; i < geometry->rotation.count; i++)
        turning += fabs(geometry->rotation.each[i]) * ICS_DEGREE * ICS_PI * (i + 1);
    const double wanted = ics_max(NODES_A_RADIAN * turning,
                                  ics_max(2 * self->chain.count, 16 * geometry->rotation.count)),
                 most = ics_min(MOST_NODES, (double)MOST_IN_ALL / ics_path_coils(geometry));
    return (int)ics_round_up((size_t)ics_clamp(wanted, 384, most), 24);
}

ics_code ics_track_build(const ics_geometry *geometry, int coil, ics_arena *arena, ics_track *track,
                         ics_error *why)
{
    survey self = {.chain = ics_chain_of(&geometry->path, coil, arena)};
    self.lengths = ICS_ZEROED(arena, double, self.chain.count + 1);
    if (!self.chain.pieces || !self.lengths)
        return ICS_OUT_OF_MEMORY;
    measure(&self);
    if (!(self.length > 1e-10))
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "the curve has no length, or fewer than three distinct points");
    *track = (ics_track){.count = count_nodes(&self, geometry), .length = self.length};
    if (!(track->nodes = ICS_NEW(arena, ics_track_node, track->count + 1)))
        return ICS_OUT_OF_MEMORY;
    place_nodes(&self, track);
    for (const ics_track_node *node = track->nodes; node < track->nodes + track->count; node++)
        if (!(ics_dot(node->l, node[1].l) > 0.8))
            return ics_fail(ICS_BAD_GEOMETRY, why, "the curve has a kink near (%.4g, %.4g, %.4g) m: round it",
                            node->at.x, node->at.y, node->at.z);
    const ics_track_node *lost = NULL;
    if (geometry->frame == ICS_MINIMAL_FRAME)
        minimal_frame(track, self.centroid);
    else
        lost = centroid_frame(track, self.centroid);
    if (lost)
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "the centroid frame is undefined near (%.4g, %.4g, %.4g) m, where the curve heads "
                        "for its centroid or away from it: use \"frame\": \"minimal\"",
                        lost->at.x, lost->at.y, lost->at.z);
    rotate(track, &geometry->rotation);
    for (const ics_track_node *node = track->nodes; node < track->nodes + track->count; node++)
        track->fastest =
            ics_max(track->fastest, ics_length((ics_point){node->bend.x, node->bend.y, node->twist}));
    if (!(track->fastest * track->length < track->count))
        return ics_fail(ICS_BAD_GEOMETRY, why,
                        "the pack turns by a radian in %.3g m, which is too fast for a curve of %.3g m: ease "
                        "its bends or its `rotation`",
                        1 / track->fastest, track->length);
    return ICS_OK;
}
