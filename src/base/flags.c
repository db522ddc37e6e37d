#include "base/flags.h"

static const ics_flag codes[ICS_CASE_CODES_END] = {
    [ICS_OK] = {"ok", "solved"},
    [ICS_SKIPPED] = {"skipped", "left out by `where`"},
    [ICS_BAD_GEOMETRY] = {"bad_geometry", "the geometry is impossible"},
    [ICS_BAD_PARAMETER] = {"bad_parameter", "a value is out of range, or does not fit the others"},
    [ICS_NOT_CONVERGED] = {"not_converged",
                           "the self-consistent iteration, or a step of the drive, did not converge"},
    [ICS_TOLERANCE_NOT_MET] =
        {"tolerance_not_met",
         "the finest mesh, or solver.max_iterations, did not reach solver.tolerance or drive.tolerance"},
    [ICS_BAD_JC] = {"bad_jc", "the material gave a negative or non-finite Jc (above Tc, where the tape is "
                              "normal, a formula must give 0: use max(0, ...))"},
    [ICS_OUTSIDE_DATA] =
        {"outside_data",
         "the field or temperature is outside the material's data (see material.extrapolate)"},
    [ICS_OUT_OF_MEMORY] = {"out_of_memory", "the case needs more memory than a rank has (see --memory)"},
    [ICS_TOO_LARGE] = {"too_large", "the case is past a stated limit"},
    [ICS_OVERFLOW] = {"overflow", "a result is too large to represent"},
    [ICS_MESH_FAILED] = {"mesh_failed", "Gmsh could not mesh the geometry"},
    [ICS_FEM_UNAVAILABLE] =
        {"fem_unavailable",
         "the finite-element module, which needs Gmsh and CHOLMOD, is not installed or does not start"},
    [ICS_INFEASIBLE] = {"infeasible", "the search found no point that meets the constraints"},
};

static const ics_flag warnings[ICS_WARNING_COUNT] = {
    {"coarse_elements", "filament elements are wider than the spacing of the tapes: raise solver.elements"},
    {"extrapolated", "the material's data was extrapolated"},
    {"angle_gap", "Ic or a drive's loss leans on angles between those that were measured, where the shape of "
                  "Jc is assumed"},
    {"temperature_held", "the data has one temperature, and its values were used at another"},
    {"normal", "the tape is normal, not superconducting, at this temperature and field, so Ic is 0"},
    {"no_t_cs", "no temperature inside the material's data makes Ic equal to `current`"},
    {"not_periodic", "later cycles lose another amount, so this is not the loss of a steady cycle: "
                     "raise drive.cycles, or with a steady field or an uneven Jc, give the sine as `times`"},
    {"overloaded", "the drive takes a strand past 1.3 times its capacity, where a real tape's current moves "
                   "into its metal and heats it: the model has neither, so this loss is not a real tape's"},
    {"no_inductance_or_energy",
     "`inductance` and `energy` are NaN: they did not settle on the finest mesh, or "
     "the case has saturating iron or more than 5,000 straight tapes"},
    {"no_b_max", "`b_max` is NaN: it did not settle on the finest mesh"},
    {"no_b_centre", "`b_centre` is NaN: it did not settle on the finest mesh"},
    {"no_limit_b", "`limit_b` and `limit_angle` are NaN: they did not settle on the finest mesh"},
    {"no_probe", "`probe_bx`, `probe_by` and `probe_bz` are NaN at a probe where they did not settle on the "
                 "finest mesh: move it away from the conductor"},
    {"no_homogeneity", "`homogeneity` is NaN: it did not settle on the finest mesh, as when the sphere "
                       "touches the winding or its mean field is zero"},
    {"no_hoop_stress", "`hoop_stress` is NaN: it did not settle on the finest mesh"},
    {"no_strand_loss", "`strand_loss` is NaN: the total loss settled, but that of single strands did not"},
    {"no_b_screening", "`b_screening` is NaN: the loss settled, but this field did not"},
};

static const ics_flag unknown = {"unknown", "a code that this version does not know"};

ics_flag ics_code_flag(ics_code code)
{
    return code < ICS_CASE_CODES_END && codes[code].name ? codes[code] : unknown;
}

ics_flag ics_warning_flag(int bit)
{
    return bit >= 0 && bit < ICS_WARNING_COUNT ? warnings[bit] : unknown;
}
