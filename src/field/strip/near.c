#include "field/strip/near.h"

#include "base/keyset.h"
#include "base/numeric.h"
#include "base/parallel.h"

#include <math.h>

typedef struct {
    int target, source, level;
    int32_t straight;
} found_pair;

typedef struct {
    ics_keyset keys;
    found_pair *pairs;
    size_t capacity;
} pair_list;

/* Two bundles whose members act on each other. Those that lie alike have one pattern. */
typedef struct {
    int32_t source;
    int32_t pattern; /* where the pairs of their members start in `entries` */
    int32_t next;    /* with the same target; -1 at the end */
} meeting;

typedef struct {
    const ics_piles *piles;
    ics_arena *arena;
    ics_near *near;
    ics_vector reach; /* the semi-axes of the ellipse round a panel that others must keep out of */
    int least;
    int32_t *kinds;   /* of each bundle: by its sheets' size and direction */
    uint64_t *shapes; /* of each bundle: a hash of its kind and of its members' heights */
    pair_list exact, straight;
    ics_keyset patterns;
    int32_t *pattern_starts, *entries, *last_meeting, *renumbered;
    meeting *meetings;
    size_t pattern_room, entry_count, entry_room, meeting_count, meeting_room;
} planner;

static int64_t in_steps(double length, const ics_placed_tape *of)
{
    return llrint(length * 0x1p32 / of->width);
}

static int64_t radius_key(const planner *self, const ics_placed_tape *source)
{
    int64_t key = 0;
    if (self->piles->sheets->ring)
        memcpy(&key, &source->centre.y, sizeof key);
    return key;
}

static void classify(planner *self)
{
    const ics_piles *piles = self->piles;
    ics_keyset seen = {.arena = self->arena, .words = 4};
    for (int pile = 0; pile < piles->count; pile++) {
        const ics_placed_tape *sheet = &piles->sources[piles->members[ics_pile_root(piles, pile)->first]];
        int64_t key[4];
        memcpy(key, (double[]){sheet->along.x, sheet->along.y, sheet->width, sheet->thickness}, sizeof key);
        const int32_t kind = ics_keyset_number(&seen, key);
        for (int b = piles->roots[pile]; b < piles->roots[pile + 1]; b++) {
            const ics_bundle *bundle = &piles->bundles[b];
            self->kinds[b] = kind;
            self->shapes[b] = (uint64_t)kind;
            self->last_meeting[b] = -1;
            for (int m = bundle->first; m < bundle->first + bundle->count; m++) {
                const ics_vector offset =
                    ics_minus(piles->sources[piles->members[m]].centre, bundle->slab.centre);
                self->shapes[b] =
                    ics_hash(self->shapes[b], (uint64_t)in_steps(ics_across(sheet->along, offset), sheet));
            }
        }
    }
}

/* The first level, from `level`, at which no panel of one sheet has the other within its ellipse. */
static int level_clear_of(const planner *self, const ics_placed_tape *sheet, ics_placed_tape other, int level)
{
    other.thickness = 0;
    if (level == ICS_LEVELS - 1)
        return level;
    const ics_box box = ics_box_in_frame(sheet, &other);
    const double half = sheet->width / 2,
                 dv = ics_max(0, ics_max(box.low.y, -box.high.y)) / (half * self->reach.y);
    /* Opposite the middle, the longest panel decides. */
    const double low = box.low.x / half, high = box.high.x / half;
    if (low < 0.25 && high > -0.25)
        while (level < ICS_LEVELS - 1 && 2 * dv < ics_panel_edge(level, ics_panel_count(level) / 2 + 1))
            level++;
    else
        for (size_t k = 0; level < ICS_LEVELS - 1 && k < ics_panel_count(level); k++) {
            const double from = ics_panel_edge(level, k), to = ics_panel_edge(level, k + 1),
                         middle = (from + to) / 2;
            const double du = ics_max(0, ics_max(low - middle, middle - high)) / self->reach.x;
            if (4 * (du * du + dv * dv) < (to - from) * (to - from)) {
                level++;
                k = 2 * k - 1; /* the halves of the panels before this one are clear too */
            }
        }
    return level;
}

/* The pair's number in the list. It is left for the caller to fill if it is new. */
static int32_t number_pair(planner *self, pair_list *list, const int64_t *key, bool *is_new)
{
    const size_t before = list->keys.count;
    list->pairs = ics_arena_grow(self->arena, list->pairs, before, &list->capacity, sizeof *list->pairs);
    const int32_t number = ics_keyset_number(&list->keys, key);
    *is_new = !self->arena->failed && list->keys.count > before;
    return number;
}

static int32_t note_pair(planner *self, int target, int source, int64_t kinds)
{
    const ics_placed_tape *t = &self->piles->sources[target], *s = &self->piles->sources[source];
    const ics_vector offset = ics_minus(t->centre, s->centre);
    bool is_new;
    const int32_t straight = number_pair(
        self, &self->straight, (int64_t[]){in_steps(offset.x, t), in_steps(offset.y, t), kinds}, &is_new);
    if (is_new) {
        const int level = target == source
                              ? ICS_LEVELS - 1
                              : level_clear_of(self, t, *s, level_clear_of(self, s, *t, self->least));
        self->straight.pairs[straight] = (found_pair){target, source, level, straight};
    }
    if (!self->piles->sheets->ring || self->arena->failed)
        return straight;
    const int32_t exact =
        number_pair(self, &self->exact, (int64_t[]){straight, radius_key(self, s)}, &is_new);
    if (is_new)
        self->exact.pairs[exact] =
            (found_pair){target, source, self->straight.pairs[straight].level, straight};
    return exact;
}

static void note_pattern(planner *self, const ics_bundle *t, const ics_bundle *s, int64_t kinds)
{
    const int *members = self->piles->members;
    for (int i = t->first; i < t->first + t->count; i++)
        for (int j = s->first; j < s->first + s->count; j++) {
            self->entries = ics_arena_grow(self->arena, self->entries, self->entry_count, &self->entry_room,
                                           sizeof *self->entries);
            if (self->arena->failed)
                return;
            self->entries[self->entry_count++] = note_pair(self, members[i], members[j], kinds);
        }
}

static void note_meeting(planner *self, int target, int source)
{
    const ics_bundle *t = &self->piles->bundles[target], *s = &self->piles->bundles[source];
    const ics_vector offset = ics_minus(t->slab.centre, s->slab.centre);
    const size_t known = self->patterns.count;
    self->pattern_starts = ics_arena_grow(self->arena, self->pattern_starts, known, &self->pattern_room,
                                          sizeof *self->pattern_starts);
    self->meetings = ics_arena_grow(self->arena, self->meetings, self->meeting_count, &self->meeting_room,
                                    sizeof *self->meetings);
    const int32_t pattern = ics_keyset_number(
        &self->patterns,
        (int64_t[]){in_steps(offset.x, &t->slab), in_steps(offset.y, &t->slab), (int64_t)self->shapes[target],
                    (int64_t)self->shapes[source], radius_key(self, &s->slab)});
    if (self->arena->failed)
        return;
    if (self->patterns.count > known) {
        self->pattern_starts[pattern] = (int32_t)self->entry_count;
        note_pattern(self, t, s, (int64_t)self->kinds[target] << 32 | self->kinds[source]);
    }
    self->meetings[self->meeting_count] =
        (meeting){source, self->pattern_starts[pattern], self->last_meeting[target]};
    self->last_meeting[target] = (int32_t)self->meeting_count++;
}

static void descend(planner *self, int target, int source)
{
    const ics_bundle *t = &self->piles->bundles[target], *s = &self->piles->bundles[source];
    if (!t->solved || self->arena->failed)
        return;
    const double gap = t->children || s->children ? ics_tapes_gap(&t->slab, &s->slab) : 0;
    if (ics_bundle_serves(t, gap) && ics_bundle_serves(s, gap)) {
        note_meeting(self, target, source);
    } else if (ics_bundle_serves(s, gap) || (t->children && t->slab.thickness >= s->slab.thickness)) {
        descend(self, t->children, source);
        descend(self, t->children + 1, source);
    } else {
        descend(self, target, s->children);
        descend(self, target, s->children + 1);
    }
}

/* Returns each pair's new number. */
static int32_t *sort_by_level(const pair_list *list, ics_arena *arena, ics_pair_set *set)
{
    const size_t count = list->keys.count;
    int32_t *numbers = ICS_NEW(arena, int32_t, count), next[ICS_LEVELS];
    set->pairs = ics_arena_alloc(arena, count, sizeof *set->pairs);
    if (arena->failed)
        return NULL;
    for (size_t i = 0; i < count; i++)
        set->first[list->pairs[i].level + 1]++;
    for (int level = 0; level < ICS_LEVELS; level++)
        set->first[level + 1] += next[level] = set->first[level];
    for (size_t i = 0; i < count; i++) {
        numbers[i] = next[list->pairs[i].level]++;
        memcpy(set->pairs[numbers[i]], (int[]){list->pairs[i].target, list->pairs[i].source},
               sizeof *set->pairs);
    }
    return numbers;
}

static void number_blocks(planner *self)
{
    ics_near *near = self->near;
    self->renumbered = sort_by_level(&self->exact, self->arena, &near->exact);
    if (!self->piles->sheets->ring)
        return;
    const int32_t *straight = sort_by_level(&self->straight, self->arena, &near->straight);
    near->straight_of = ICS_NEW(self->arena, int32_t, self->exact.keys.count);
    for (size_t i = 0; i < self->exact.keys.count && !self->arena->failed; i++)
        near->straight_of[self->renumbered[i]] = straight[self->exact.pairs[i].straight];
}

/* Counts the terms of a bundle's members, one level up; or lists them, once there is room. */
static void list_terms(void *data, size_t bundle, int thread)
{
    (void)thread;
    const planner *self = data;
    const ics_piles *piles = self->piles;
    const ics_bundle *t = &piles->bundles[bundle];
    ics_block_term *terms = self->near->terms;
    for (int i = 0; i < t->count; i++) {
        const int target = piles->members[t->first + i];
        size_t *first = self->near->first[target], filled[ICS_LEVELS] = {0};
        if (!self->meetings || (!t->children && !ics_is_solved_sheet(piles->sheets, target)))
            continue;
        for (int32_t m = self->last_meeting[bundle]; m >= 0; m = self->meetings[m].next) {
            const ics_bundle *s = &piles->bundles[self->meetings[m].source];
            for (int j = 0; j < s->count; j++) {
                const int32_t pair = self->entries[self->meetings[m].pattern + i * s->count + j];
                const int level = self->exact.pairs[pair].level;
                if (terms)
                    terms[first[level] + filled[level]++] =
                        (ics_block_term){self->renumbered[pair], piles->members[s->first + j]};
                else
                    first[level + 1]++;
            }
        }
    }
}

ics_code ics_near_plan(const ics_piles *piles, const ics_lists *near_piles, double accuracy, int least,
                       ics_work *work, ics_near *near)
{
    ics_arena *arena = &work->arena;
    const size_t bundles = (size_t)piles->roots[piles->count];
    /* A panel's three Gauss points err as rho^-6 for a pole on the Bernstein ellipse rho. In a tight winding
     * some tens of pairs err in the same way. */
    const double rho = pow(accuracy / 25, -1. / 6);
    *near =
        (ics_near){piles, .first = ics_arena_zeroed(arena, (size_t)piles->source_count, sizeof *near->first)};
    planner self = {piles,
                    arena,
                    near,
                    {(rho + 1 / rho) / 2, (rho - 1 / rho) / 2},
                    least,
                    ICS_NEW(arena, int32_t, bundles),
                    ICS_NEW(arena, uint64_t, bundles),
                    .exact.keys = {arena, .words = 2},
                    .straight.keys = {arena, .words = 3},
                    .patterns = {arena, .words = 5},
                    .last_meeting = ICS_NEW(arena, int32_t, bundles)};
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    classify(&self);
    for (int pile = 0; pile < piles->count; pile++)
        for (size_t i = near_piles->first[pile]; i < near_piles->first[pile + 1]; i++)
            descend(&self, piles->roots[pile], piles->roots[near_piles->items[i]]);
    if (!piles->sheets->ring)
        self.exact = self.straight;
    if (!arena->failed)
        number_blocks(&self);
    if (arena->failed)
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, bundles, list_terms, &self);
    size_t total = 0;
    for (int source = 0; source < piles->source_count; source++)
        for (int level = 0; level <= ICS_LEVELS; level++)
            near->first[source][level] = total += near->first[source][level];
    if (!(near->terms = ICS_NEW(arena, ics_block_term, total)))
        return ICS_OUT_OF_MEMORY;
    ics_parallel_for(work->threads, bundles, list_terms, &self);
    return ICS_OK;
}
