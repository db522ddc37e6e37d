#include "model/space/corc.h"

#include "base/numeric.h"

static const double touching = 1 - 1e-7;

/* Once round the layer, measured square to the tapes. */
static double room_in(const ics_helix *layer)
{
    return 2 * ICS_PI * layer->radius * ics_lay(layer).y;
}

static int common_divisor(int a, int b)
{
    return b ? common_divisor(b, a % b) : a;
}

/* Layers of one radius and one pitch may lie in each other's gaps. */
static bool overlap(const ics_geometry *cable, const ics_helix *a, const ics_helix *b)
{
    if (fabs(a->radius - b->radius) >= touching * cable->thickness)
        return false;
    const double period = (double)common_divisor(a->tapes, b->tapes) / a->tapes / b->tapes,
                 nearest = fabs(remainder((a->offset - b->offset) / (2 * ICS_PI), period));
    return a->pitch != b->pitch || nearest * room_in(a) < touching * cable->width;
}

ics_code ics_lay_helices(const ics_geometry *cable, ics_helix *layers, ics_error *why)
{
    for (int k = 0, strands = 0; k < ics_corc_layers(cable); strands += layers[k++].tapes) {
        const ics_layer given = ics_corc_layer(cable, k);
        layers[k] = (ics_helix){given.radius, given.pitch, given.offset * ICS_DEGREE, given.tapes, strands};
        if (!isfinite(given.pitch))
            return ics_fail(ICS_BAD_GEOMETRY, why,
                            "layer %d is %g m round, and its %d tapes with their gaps need more than %g m: "
                            "raise `core_radius`, or lower `tapes` or `gap`",
                            k, 2 * ICS_PI * given.radius, given.tapes,
                            given.tapes * (cable->width + cable->gap));
        if (room_in(&layers[k]) < touching * given.tapes * cable->width)
            return ics_fail(ICS_BAD_GEOMETRY, why,
                            "the tapes of layer %d overlap: each has room for a width of %g m. Lengthen the "
                            "pitch, or use fewer tapes",
                            k, room_in(&layers[k]) / given.tapes);
        if (given.radius <= cable->thickness / 2)
            return ics_fail(ICS_BAD_GEOMETRY, why, "layer %d crosses the axis: raise its radius", k);
        for (int other = 0; other < k; other++)
            if (overlap(cable, &layers[other], &layers[k]))
                return ics_fail(ICS_BAD_GEOMETRY, why,
                                "layers %d and %d overlap at a radius of %g m: move them apart", other, k,
                                given.radius);
    }
    return ICS_OK;
}
