#include "sweep/cases/scatter.h"

#include "base/limits.h"
#include "sweep/axes/samples.h"

#include <math.h>
#include <stdlib.h>

static bool is_set_by(const ics_winding *winding, int strand, const ics_per_strand *member)
{
    return member == &winding->sharing->resistance || member == &ics_strand_material(winding, strand)->scale;
}

/* Returns how many different draws it has made. */
static int draw_winding(const axis *on, const swept *each, int64_t place, const ics_winding *winding,
                        const ics_per_strand *member, int first_draw, double *draws)
{
    const int count = ics_cable_strands(winding->cable), turns = ics_winding_turns(winding),
              per_group = !winding->coil || each->per_turn ? 1
                          : each->per_pancake              ? winding->coil->turns
                                                           : turns,
              across = each->per_strand ? count : 1;
    bool used = false;
    for (int s = 0; s < count * turns; s++) {
        const int turn = s / count, strand = s % count;
        used |= is_set_by(winding, strand, member);
        if (!is_set_by(winding, strand, member))
            draws[s] = NAN;
        else
            draws[s] =
                turn % per_group
                    ? draws[s - count]
                    : samples_draw(on, each, place, first_draw + turn / per_group * across + strand % across);
    }
    return used * turns / per_group * across;
}

int scatter_draw(const sweep *of, const swept *each, int64_t place, const ics_case *c, ics_per_strand *member,
                 double **draws)
{
    const axis *on = &of->axes[each->axis];
    const bool everywhere = c->geometry.type == ICS_MAGNET || each->per_turn || each->per_pancake;
    const double total = ics_total_strands(c);
    if (!(total >= 1 && total <= ICS_MAX_STRANDS)) /* the case will be refused */
        return 0;
    const int count = everywhere ? (int)total : ics_cable_strands(ics_winding_at(c, 0).cable);
    *draws = must(realloc(*draws, (size_t)count * sizeof **draws));
    for (int s = 0; s < count && !everywhere; s++)
        (*draws)[s] = samples_draw(on, each, place, s);
    for (int w = 0, first = 0, made = 0; everywhere && w < ics_winding_count(c); w++) {
        const ics_winding winding = ics_winding_at(c, w);
        made += draw_winding(on, each, place, &winding, member, made, *draws + first);
        first += (int)ics_winding_strands(&winding);
    }
    if (member)
        *member = (ics_per_strand){0, *draws, count, everywhere};
    return count;
}
