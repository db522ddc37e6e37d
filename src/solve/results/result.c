#include "solve/results/result.h"

#include "base/numeric.h"
#include "model/material/alike.h"

#include <math.h>
#include <stdlib.h>

// clang-format off
#define RESULT_IF(applies, name, kind, accuracy, units, meaning) \
    {#name, meaning, units, kind, ICS_ACCURACY_##accuracy, offsetof(ics_result, name), applies}
// clang-format on
#define RESULT(...) RESULT_IF(NULL, __VA_ARGS__)

static bool has_range(const ics_case *c)
{
    return ics_any_material(c, ics_has_range);
}

static bool is_path(const ics_case *c)
{
    return c->geometry.type == ICS_PATH;
}

static bool has_turns(const ics_case *c)
{
    return ics_is_wound(c) || is_path(c);
}

static bool in_space(const ics_case *c)
{
    return ics_case_space(c) != ICS_PLANE || ics_is_wound(c); /* a sweep may give a coil its `straight` */
}

static bool has_length(const ics_case *c)
{
    return has_turns(c) || !isnan(c->sharing.length);
}

static bool has_return(const ics_case *c)
{
    return !has_turns(c) && ics_has_return(&c->geometry);
}

static bool has_energy(const ics_case *c)
{
    return has_turns(c) || (has_return(c) && has_length(c));
}

static bool has_current(const ics_case *c)
{
    return !isnan(c->current);
}

static bool wants_t_cs(const ics_case *c)
{
    return c->wants_t_cs;
}

static bool has_dsv(const ics_case *c)
{
    return c->dsv > 0;
}

static bool has_drive(const ics_case *c)
{
    return c->drive;
}

static bool drives_a_length(const ics_case *c)
{
    return c->drive && has_length(c);
}

static bool drives_a_cable(const ics_case *c)
{
    return c->drive && !ics_is_wound(c);
}

static bool drives_a_coil(const ics_case *c)
{
    return c->drive && ics_is_wound(c);
}

static bool has_probes(const ics_case *c)
{
    return c->probe_count;
}

const ics_result_row ics_result_rows[] = {
    {"status", "how the case ended", "1", ICS_RESULT_STATUS, ICS_ACCURACY_EXACT, 0, NULL},
    RESULT(warnings, ICS_RESULT_INTEGER, EXACT, "1", "warnings on a solved case"),
    RESULT(ic, ICS_RESULT_REAL, IC, "A", "critical current"),
    RESULT(ic_error, ICS_RESULT_REAL, ESTIMATE, "A",
           "estimated discretisation error of the critical current"),
    RESULT(best_ic, ICS_RESULT_REAL, IC, "A", "best critical current found, within the tolerance or not"),
    RESULT(best_ic_error, ICS_RESULT_REAL, ESTIMATE, "A", "estimated error of the best critical current"),
    RESULT(e_avg, ICS_RESULT_REAL, FOLLOWS_IC, "V/m", "mean electric field"),
    RESULT(p_max, ICS_RESULT_REAL, FOLLOWS_IC, "1", "largest ratio of strand current to capacity"),
    RESULT(b_max, ICS_RESULT_REAL, REFINED, "T", "peak field on the conductor"),
    RESULT(b_centre, ICS_RESULT_REAL, REFINED, "T", "field at the centre of the coil"),
    RESULT(n_value, ICS_RESULT_REAL, FOLLOWS_IC, "1", "power-law exponent used"),
    RESULT(loss_strip, ICS_RESULT_REAL, FOLLOWS_IC, "J/m", "AC loss per cycle, Norris strip"),
    RESULT(loss_ellipse, ICS_RESULT_REAL, FOLLOWS_IC, "J/m", "AC loss per cycle, Norris ellipse"),
    RESULT_IF(drives_a_cable, loss_per_length, ICS_RESULT_REAL, LOSS, "J/m",
              "loss per length under the drive"),
    RESULT_IF(drives_a_length, loss, ICS_RESULT_REAL, LOSS, "J", "loss under the drive"),
    RESULT_IF(has_drive, loss_error, ICS_RESULT_REAL, ESTIMATE, "J or J/m",
              "estimated error of a coil's loss, or of a cable's per length"),
    RESULT_IF(drives_a_coil, b_screening, ICS_RESULT_REAL, DRIVE, "T",
              "centre field of the screening currents"),
    RESULT_IF(has_length, tape_length, ICS_RESULT_REAL, EXACT, "m", "length of all the strands"),
    RESULT_IF(has_energy, inductance, ICS_RESULT_REAL, REFINED, "H", "inductance"),
    RESULT_IF(has_return, inductance_per_length, ICS_RESULT_REAL, REFINED, "H/m", "inductance per length"),
    RESULT_IF(has_energy, energy, ICS_RESULT_REAL, REFINED, "J", "stored energy"),
    RESULT_IF(ics_is_wound, hoop_stress, ICS_RESULT_REAL, REFINED, "Pa", "largest hoop stress"),
    RESULT_IF(has_length, voltage, ICS_RESULT_REAL, FOLLOWS_IC, "V", "terminal voltage"),
    RESULT_IF(has_current, load, ICS_RESULT_REAL, FOLLOWS_IC, "1", "current over critical current"),
    RESULT_IF(wants_t_cs, t_cs, ICS_RESULT_REAL, FOLLOWS_IC, "K", "current-sharing temperature"),
    RESULT_IF(has_dsv, homogeneity, ICS_RESULT_REAL, REFINED, "1",
              "peak to peak over mean of the axial field"),
    RESULT_IF(NULL, limit_strand, ICS_RESULT_REAL, PLACE, "1", "strand of the largest electric field"),
    RESULT_IF(NULL, limit_b, ICS_RESULT_REAL, REFINED, "T", "mean field on the limiting strand"),
    RESULT_IF(NULL, limit_angle, ICS_RESULT_REAL, PLACE, "degree", "field angle on the limiting strand"),
    RESULT_IF(has_turns, limit_coil, ICS_RESULT_REAL, PLACE, "1", "coil of the limiting strand"),
    RESULT_IF(has_turns, limit_pancake, ICS_RESULT_REAL, PLACE, "1", "pancake of the limiting strand"),
    RESULT_IF(has_turns, limit_turn, ICS_RESULT_REAL, PLACE, "1", "turn of the limiting strand"),
    RESULT_IF(in_space, limit_position, ICS_RESULT_REAL, PLACE, "m",
              "place of the largest electric field along the limiting strand"),
    RESULT_IF(is_path, bend_strain, ICS_RESULT_REAL, EXACT, "1", "largest strain from bending the hard way"),
    RESULT_IF(is_path, twist_strain, ICS_RESULT_REAL, EXACT, "1", "largest strain from twisting"),
    RESULT_IF(has_range, outside_field, ICS_RESULT_REAL, ESTIMATE, "T",
              "field furthest outside the material's data"),
    RESULT_IF(has_range, outside_effect, ICS_RESULT_REAL, ESTIMATE, "1",
              "share by which unknown data could move the result"),
    RESULT(iterations, ICS_RESULT_INTEGER, COST, "1", "field evaluations"),
    {"seconds", "time to solve", "s", ICS_RESULT_SECONDS, ICS_ACCURACY_COST, 0, NULL},
    RESULT(p, ICS_RESULT_STRANDS, FOLLOWS_IC, "1", "ratio of strand current to capacity"),
    RESULT(e, ICS_RESULT_STRANDS, FOLLOWS_IC, "V/m", "electric field of the strand"),
    RESULT(strand_current, ICS_RESULT_STRANDS, FOLLOWS_IC, "A", "current in the strand"),
    RESULT_IF(has_drive, strand_loss, ICS_RESULT_STRANDS, DRIVE, "J or J/m",
              "loss of the strand, per length in a cable"),
    RESULT_IF(has_probes, probe_bx, ICS_RESULT_PROBES, REFINED, "T", "x component of the field at the probe"),
    RESULT_IF(has_probes, probe_by, ICS_RESULT_PROBES, REFINED, "T", "y component of the field at the probe"),
    RESULT_IF(has_probes, probe_bz, ICS_RESULT_PROBES, REFINED, "T", "z component of the field at the probe"),
    RESULT_IF(ics_is_wound, coil_x, ICS_RESULT_COILS, EXACT, "m", "axial centre of the coil"),
    RESULT_IF(ics_is_wound, coil_radius, ICS_RESULT_COILS, EXACT, "m",
              "radius of the middle of the first turn"),
    RESULT_IF(ics_is_wound, coil_turns, ICS_RESULT_COILS, EXACT, "1", "turns in a pancake"),
    RESULT_IF(ics_is_wound, coil_turn_pitch, ICS_RESULT_COILS, EXACT, "m", "turn pitch"),
    RESULT_IF(ics_is_wound, coil_pancakes, ICS_RESULT_COILS, EXACT, "1", "number of pancakes"),
    RESULT_IF(ics_is_wound, coil_pancake_pitch, ICS_RESULT_COILS, EXACT, "m", "pancake pitch"),
    RESULT_IF(ics_is_wound, coil_width, ICS_RESULT_COILS, EXACT, "m", "axial width of the cable"),
    RESULT_IF(ics_is_wound, coil_strands, ICS_RESULT_COILS, EXACT, "1", "strands of the cable"),
};

const int ics_result_row_count = ICS_COUNT(ics_result_rows);

const char *ics_accuracy_name(ics_accuracy accuracy)
{
    static const char *const names[] = {[ICS_ACCURACY_EXACT] = "exact",
                                        [ICS_ACCURACY_IC] = "ic",
                                        [ICS_ACCURACY_FOLLOWS_IC] = "follows_ic",
                                        [ICS_ACCURACY_REFINED] = "refined",
                                        [ICS_ACCURACY_LOSS] = "loss",
                                        [ICS_ACCURACY_DRIVE] = "drive",
                                        [ICS_ACCURACY_PLACE] = "place",
                                        [ICS_ACCURACY_ESTIMATE] = "estimate",
                                        [ICS_ACCURACY_COST] = "cost"};
    return names[accuracy];
}

bool ics_find_result(const char *name, size_t *place)
{
    const size_t length = strcspn(name, ".");
    const char *digits = name + length + (name[length] == '.');
    const bool item = *digits && strlen(digits) < 7 && !digits[strspn(digits, "0123456789")];
    for (const ics_result_row *row = ics_result_rows; row < ics_result_rows + ics_result_row_count; row++)
        if (strlen(row->name) == length && !strncmp(row->name, name, length) &&
            (item ? row->kind >= ICS_RESULT_STRANDS : row->kind == ICS_RESULT_REAL && !name[length])) {
            *place = row->offset + (item ? 1 + strtoul(digits, NULL, 10) : 0) * sizeof(ics_result);
            return true;
        }
    return false;
}

double ics_result_value(const ics_result *result, size_t place)
{
    const char *member = (const char *)result + place % sizeof *result;
    const int item = (int)(place / sizeof *result) - 1;
    if (item < 0)
        return *(const double *)member;
    const ics_result_row *row = ics_result_rows;
    while (row->offset != place % sizeof *result)
        row++;
    return item < ics_result_length(result, row->kind) ? (*(double *const *)member)[item] : NAN;
}

int ics_result_length(const ics_result *result, ics_result_kind kind)
{
    return kind == ICS_RESULT_STRANDS  ? result->strands
           : kind == ICS_RESULT_PROBES ? result->probes
                                       : result->coils;
}

ics_result ics_unsolved(ics_code code)
{
    ics_result result = {.code = code};
    for (const ics_result_row *row = ics_result_rows; row < ics_result_rows + ics_result_row_count; row++)
        if (row->kind == ICS_RESULT_REAL)
            *(double *)((char *)&result + row->offset) = NAN;
    return result;
}
