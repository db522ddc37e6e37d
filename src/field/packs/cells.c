#include "field/packs/cells.h"

#include "base/numeric.h"

enum { SAMPLES = 512 };

static double turning_rate(const ics_pack *pack, int sample)
{
    const ics_frame frame = ics_pack_frame(pack, (sample + 0.5) / SAMPLES);
    const double twist = ics_dot(frame.d_t, frame.n);
    return sqrt(ics_max(0, ics_dot(frame.d_t, frame.d_t) + ics_dot(frame.d_n, frame.d_n) - twist * twist));
}

double ics_turning_of(const ics_pack *pack)
{
    double turning = 0;
    for (int i = 0; i < SAMPLES; i++)
        turning += turning_rate(pack, i) / SAMPLES;
    return turning;
}

/* Half the cells go by length, and half by how far the frame turns. */
static void cut_path(const ics_pack *pack, ics_round *loop)
{
    double reached[SAMPLES + 1] = {0};
    const double turning = ics_turning_of(pack);
    for (int i = 0; i < SAMPLES; i++)
        reached[i + 1] = reached[i] + 1 + turning_rate(pack, i) / turning;
    for (int k = 0, i = 0; k < loop->count; k++) {
        const double wanted = reached[SAMPLES] * (k + 1) / loop->count;
        while (i + 1 < SAMPLES && reached[i + 1] < wanted)
            i++;
        loop->cells[k] = (ics_cell){k ? loop->cells[k - 1].to : 0,
                                    (i + (wanted - reached[i]) / (reached[i + 1] - reached[i])) / SAMPLES, k};
    }
}

/* The straight's cells grow away from the arc, whose effect fades over about the radius. */
static double racetrack_edge(const ics_pack *pack, ics_box box, int stations, int k)
{
    const int half = stations / 2;
    if (!(pack->straight > 0))
        return (1 + (double)k / stations) / 8;
    if (k >= half)
        return (double)k / half / 8;
    const double growth = log1p(
        pack->straight / ics_min(box.high.y / 2, 2 * (box.high.x - box.low.x + box.high.y - box.low.y)));
    return (1 - expm1(growth * (half - k) / half) / expm1(growth)) / 8;
}

static void cut_racetrack(const ics_pack *pack, ics_box box, int stations, ics_round *loop)
{
    for (int k = 0; k < stations; k++) {
        const double from = racetrack_edge(pack, box, stations, k),
                     to = racetrack_edge(pack, box, stations, k + 1);
        loop->cells[k] = (ics_cell){from, to, k};
        loop->cells[2 * stations - 1 - k] = (ics_cell){0.5 - to, 0.5 - from, k};
        loop->cells[2 * stations + k] = (ics_cell){0.5 + from, 0.5 + to, k};
        loop->cells[4 * stations - 1 - k] = (ics_cell){1 - to, 1 - from, k};
    }
}

bool ics_cut_loop(const ics_pack *pack, ics_box box, int stations, ics_arena *arena, ics_round *loop)
{
    loop->count = pack->track ? stations : 4 * stations;
    if (!(loop->cells = ICS_NEW(arena, ics_cell, loop->count)))
        return false;
    if (pack->track)
        cut_path(pack, loop);
    else
        cut_racetrack(pack, box, stations, loop);
    return true;
}

bool ics_mirror_loop(const ics_round *loop, ics_arena *arena, ics_round *image)
{
    *image = (ics_round){ICS_NEW(arena, ics_cell, loop->count), loop->count};
    for (int k = 0; image->cells && k < loop->count; k++) {
        const ics_cell *cell = &loop->cells[loop->count - 1 - k];
        image->cells[k] = (ics_cell){1 - cell->to, 1 - cell->from, cell->station};
    }
    return image->cells;
}
