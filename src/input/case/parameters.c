#include "input/case/parameters.h"

#include "base/limits.h"
#include "base/numeric.h"

#include <math.h>

#define ROW(name, of_kind, in_types, text) \
    .key = #name, .kind = (of_kind), .offset = offsetof(OWNER, name), .types = (in_types), .meaning = (text)
#define ROW_AS(name, member, of_kind, in_types, text) \
    .key = #name, .kind = (of_kind), .offset = offsetof(OWNER, member), .types = (in_types), .meaning = (text)
#define SERIES(name, in_types, text) ROW(name, PARAM_PER_STRAND, in_types, text)
#define SPECIAL(name, in_types, form, text) \
    .key = #name, .kind = PARAM_SPECIAL, .types = (in_types), .json_type = (form), .meaning = (text)
#define WORDS(...)                 \
    .words = (const char *const[]) \
    {                              \
        __VA_ARGS__, NULL          \
    }
#define NOT_HERE "" /* holds the place of an enumerator that this key does not take */
#define RANGE(from, to) .low = (from), .high = (to)
#define POSITIVE(to) .above_low = true, .high = (to)
#define ITEMS(of, counter, least, most) \
    .section = &(of), .count_offset = offsetof(OWNER, counter), RANGE(least, most)
#define REQUIRED .required = true, .fallback = NAN
#define OPTIONAL .fallback = NAN
#define SECTION(rows, type) rows, ICS_COUNT(rows), sizeof(type)

/* Wide enough for any device, and narrow enough that no square overflows. */
#define SIZE .dimension = DIM_LENGTH, RANGE(1e-10, 1e6)
#define POSITION .dimension = DIM_LENGTH, RANGE(-1e6, 1e6)
#define ANGLE .dimension = DIM_ANGLE, RANGE(-36000, 36000)

#define DIRECTION RANGE(-1, 1), .not_zero = true, .fallback = 1

enum { ALL = 0 };

static const section sharing_section;

// clang-format off
#define OWNER ics_tape
static const parameter tape_rows[] = {
    {ROW(x, PARAM_NUMBER, ALL, "x of the tape's centre"), POSITION},
    {ROW(y, PARAM_NUMBER, ALL, "y of the tape's centre"), POSITION},
    {ROW(angle, PARAM_NUMBER, ALL, "counter-clockwise turn of the tape"), ANGLE},
    {ROW(width, PARAM_NUMBER, ALL, "width of this tape"), SIZE, OPTIONAL},
    {ROW(thickness, PARAM_NUMBER, ALL, "thickness of this tape's superconductor"), SIZE, OPTIONAL},
    {ROW(direction, PARAM_WHOLE, ALL, "direction of this tape's current"), DIRECTION},
    {ROW(material, PARAM_POINTER, ALL, "material of this tape"), .section = &material_section},
};
static const section tape_section = {SECTION(tape_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_layer
static const parameter layer_rows[] = {
    {ROW(radius, PARAM_NUMBER, ALL, "radius of the layer"), SIZE, REQUIRED},
    {ROW(tapes, PARAM_WHOLE, ALL, "tapes round the layer"), RANGE(1, ICS_MAX_STRANDS), REQUIRED},
    {ROW(offset, PARAM_NUMBER, ALL, "azimuth of the layer's first tape"), ANGLE},
    {ROW(stack, PARAM_WHOLE, ALL, "tapes stacked outward at each place"), RANGE(1, ICS_MAX_STRANDS), .fallback = 1},
    {ROW(pitch, PARAM_NUMBER, ALL, "tape pitch within a stack"), SIZE, OPTIONAL},
    {ROW(direction, PARAM_WHOLE, ALL, "direction of the layer's current"), DIRECTION},
    {ROW(material, PARAM_POINTER, ALL, "material of the layer"), .section = &material_section},
};
static const section layer_section = {SECTION(layer_rows, OWNER), false, false};
static const parameter helix_rows[] = {
    {ROW(radius, PARAM_NUMBER, ALL, "radius of the layer"), SIZE, REQUIRED},
    {ROW(tapes, PARAM_WHOLE, ALL, "tapes round the layer"), RANGE(1, ICS_MAX_STRANDS), REQUIRED},
    {ROW(pitch, PARAM_NUMBER, ALL, "advance in a turn, positive for a right hand"), POSITION, REQUIRED},
    {ROW(offset, PARAM_NUMBER, ALL, "azimuth of the layer's first tape"), ANGLE},
    {ROW(material, PARAM_POINTER, ALL, "material of the layer"), .section = &material_section},
};
static const section helix_section = {SECTION(helix_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_point
static const parameter probe_rows[] = {
    {ROW(x, PARAM_NUMBER, ALL, "x of a probe"), POSITION},
    {ROW(y, PARAM_NUMBER, ALL, "y of a probe"), POSITION},
    {ROW(z, PARAM_NUMBER, ALL, "z of a probe"), POSITION},
};
static const section probe_section = {SECTION(probe_rows, OWNER), false, true};
static const parameter knot_rows[] = {
    {ROW(x, PARAM_NUMBER, ALL, "x of a point of the path"), POSITION},
    {ROW(y, PARAM_NUMBER, ALL, "y of a point of the path"), POSITION},
    {ROW(z, PARAM_NUMBER, ALL, "z of a point of the path"), POSITION},
};
static const section knot_section = {SECTION(knot_rows, OWNER), false, true};
#undef OWNER

#define OWNER ics_fourier
static const parameter fourier_rows[] = {
    {SERIES(x, ALL, "Fourier coefficient of x"), POSITION},
    {SERIES(y, ALL, "Fourier coefficient of y"), POSITION},
    {SERIES(z, ALL, "Fourier coefficient of z"), POSITION},
};
static const section fourier_section = {SECTION(fourier_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_path
enum { CURVE = 1 << ICS_GIVEN_CURVE, DEE = 1 << ICS_PRINCETON_D, ROUNDED = 1 << ICS_ROUNDED_POLYGON };
static const parameter path_rows[] = {
    {ROW(shape, PARAM_WORD, ALL, "kind of path"), WORDS("curve", "princeton_d", "rounded_polygon")},
    {ROW_AS(fourier, curve.fourier, PARAM_POINTER, CURVE, "x, y and z, each as [c0, s1, c1, ...]"), .section = &fourier_section},
    {ROW_AS(points, curve.points, PARAM_LIST, CURVE, "points of a closed spline, as [x, y, z]"), ITEMS(knot_section, curve.point_count, 3, ICS_MAX_CORNERS)},
    {SPECIAL(file, CURVE, "string", "MAKEGRID file, simsopt's Fourier table, or columns of x, y and z")},
    {SPECIAL(unit, CURVE, "string", "unit of the file's lengths")},
    {ROW(inner_radius, PARAM_NUMBER, DEE, "distance of the straight leg from the z axis"), SIZE, REQUIRED},
    {ROW(outer_radius, PARAM_NUMBER, DEE, "greatest distance of the path from the z axis"), SIZE, REQUIRED},
    {ROW(sides, PARAM_WHOLE, ROUNDED, "sides of the polygon"), RANGE(3, 100), .fallback = 4},
    {ROW(radius, PARAM_NUMBER, ROUNDED, "distance from the polygon's centre to its sides"), SIZE, OPTIONAL},
    {ROW(width, PARAM_NUMBER, ROUNDED, "size of the rectangle along x"), SIZE, OPTIONAL},
    {ROW(height, PARAM_NUMBER, ROUNDED, "size of the rectangle along z"), SIZE, OPTIONAL},
    {ROW(corner_radius, PARAM_NUMBER, ROUNDED, "radius of the corners"), SIZE, REQUIRED},
    {ROW(x, PARAM_NUMBER, ROUNDED, "x of the polygon's centre"), POSITION},
};
static const section path_section = {SECTION(path_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_vector
static const parameter point_rows[] = {
    {ROW(x, PARAM_NUMBER, ALL, "x of a corner"), POSITION},
    {ROW(y, PARAM_NUMBER, ALL, "y of a corner"), POSITION},
};
static const section point_section = {SECTION(point_rows, OWNER), false, true};
#undef OWNER

#define OWNER ics_bh_point
static const parameter bh_rows[] = {
    {ROW(b, PARAM_NUMBER, ALL, "B of a point, which comes first"), .dimension = DIM_FLUX_DENSITY, RANGE(0, 50)},
    {ROW(h, PARAM_NUMBER, ALL, "H of a point"), .dimension = DIM_CURRENT_PER_LENGTH, RANGE(0, 1e9)},
};
static const section bh_section = {SECTION(bh_rows, OWNER), false, true};
#undef OWNER

#define OWNER ics_shape
enum { CIRCLE = 1 << ICS_CIRCLE, BOXED = 1 << ICS_ELLIPSE | 1 << ICS_RECTANGLE, POLYGON = 1 << ICS_POLYGON, GROUP = 1 << ICS_GROUP };
#define SHAPE_ROWS \
    {ROW(x, PARAM_NUMBER, CIRCLE | BOXED | POLYGON, "x of the shape's centre"), POSITION}, \
    {ROW(y, PARAM_NUMBER, CIRCLE | BOXED | POLYGON, "y of the shape's centre"), POSITION}, \
    {ROW(radius, PARAM_NUMBER, CIRCLE, "radius"), SIZE, REQUIRED}, \
    {ROW(width, PARAM_NUMBER, BOXED, "full width of the shape"), SIZE, REQUIRED}, \
    {ROW(height, PARAM_NUMBER, BOXED, "full height of the shape"), SIZE, REQUIRED}, \
    {ROW(angle, PARAM_NUMBER, BOXED | POLYGON, "counter-clockwise turn of the shape"), ANGLE}, \
    {ROW(points, PARAM_LIST, POLYGON, "the corners, as [x, y]"), ITEMS(point_section, point_count, 3, ICS_MAX_CORNERS), REQUIRED}
static const parameter conductor_rows[] = {
    {ROW(shape, PARAM_WORD, ALL, "kind of shape"), WORDS("circle", "ellipse", "rectangle", "polygon"), REQUIRED},
    SHAPE_ROWS,
};
static const section conductor_section = {SECTION(conductor_rows, OWNER), true, false};
static const parameter magnetic_rows[] = {
    {ROW(shape, PARAM_WORD, ALL, "kind of shape"), WORDS("circle", "ellipse", "rectangle", "polygon", "group"), .fallback = ICS_GROUP},
    SHAPE_ROWS,
    {SPECIAL(group, GROUP, NULL, "physical group of the mesh; without a mesh, give a `shape`"), REQUIRED},
    {ROW(mu_r, PARAM_NUMBER, ALL, "relative permeability"), RANGE(1e-3, 1e7), OPTIONAL},
    {ROW(saturation, PARAM_NUMBER, ALL, "saturation polarisation"), .dimension = DIM_FLUX_DENSITY, RANGE(1e-6, 100), OPTIONAL},
    {ROW(bh, PARAM_LIST, ALL, "the B-H curve, as [B, H] or a file name"), ITEMS(bh_section, bh_count, 2, ICS_MAX_CORNERS)},
};
static const section magnetic_section = {SECTION(magnetic_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_geometry
enum { ROEBEL = 1 << ICS_ROEBEL, STACK = 1 << ICS_STACK, TAPES = 1 << ICS_TAPES, COIL = 1 << ICS_COIL };
enum { SHAPES = 1 << ICS_SHAPES, MESH = 1 << ICS_MESH, MAGNET = 1 << ICS_MAGNET, RING = 1 << ICS_RING };
enum { CORC = 1 << ICS_CORC, PATH = 1 << ICS_PATH };
#define CABLE_ROWS \
    {ROW(strands, PARAM_WHOLE, ROEBEL | STACK, "number of strands"), RANGE(1, ICS_MAX_STRANDS), REQUIRED}, \
    {ROW(width, PARAM_NUMBER, ROEBEL | STACK, "strand width"), SIZE, REQUIRED}, \
    {ROW(thickness, PARAM_NUMBER, ROEBEL | STACK, "superconductor thickness"), SIZE, REQUIRED}, \
    {ROW(gap, PARAM_NUMBER, ROEBEL, "gap between the two stacks"), .dimension = DIM_LENGTH, RANGE(0, 1e6), REQUIRED}, \
    {ROW(pitch, PARAM_NUMBER, ROEBEL | STACK, "strand pitch within a stack"), SIZE, OPTIONAL}, \
    {ROW(twisted, PARAM_FLAG, STACK | TAPES | RING, "whether the cable turns through the applied field")}, \
    {ROW(width, PARAM_NUMBER, TAPES, "tape width"), SIZE, OPTIONAL}, \
    {ROW(thickness, PARAM_NUMBER, TAPES, "superconductor thickness"), SIZE, OPTIONAL}, \
    {ROW(tapes, PARAM_LIST, TAPES, "the tapes"), ITEMS(tape_section, tape_count, 1, ICS_MAX_STRANDS), REQUIRED}, \
    {ROW(width, PARAM_NUMBER, RING | CORC, "tape width"), SIZE, REQUIRED}, \
    {ROW(thickness, PARAM_NUMBER, RING | CORC, "superconductor thickness"), SIZE, REQUIRED}, \
    {ROW(layers, PARAM_LIST, RING, "the layers of tapes"), ITEMS(layer_section, layer_count, 1, ICS_MAX_COILS), REQUIRED}, \
    {ROW(conductors, PARAM_LIST, SHAPES, "the strands"), ITEMS(conductor_section, conductor_count, 1, ICS_MAX_SHAPES), REQUIRED}
static const parameter cable_rows[] = {
    {ROW(type, PARAM_WORD, ALL, "kind of cable"), WORDS("roebel", "stack", "tapes", NOT_HERE, "shapes", NOT_HERE, NOT_HERE, "ring"), REQUIRED},
    CABLE_ROWS,
};
static const section cable_section = {SECTION(cable_rows, OWNER), true, false};
#define PACK_ROWS(of_types) \
    {ROW(cable, PARAM_POINTER, of_types, "what the coil is wound from"), .section = &cable_section, REQUIRED}, \
    {ROW(turns, PARAM_WHOLE, of_types, "turns in a pancake"), RANGE(1, ICS_MAX_STRANDS), REQUIRED}, \
    {ROW(turn_pitch, PARAM_NUMBER, of_types, "turn pitch"), SIZE, OPTIONAL}, \
    {ROW(pancakes, PARAM_WHOLE, of_types, "number of pancakes"), RANGE(1, ICS_MAX_STRANDS), .fallback = 1}, \
    {ROW(pancake_pitch, PARAM_NUMBER, of_types, "pancake pitch"), SIZE, OPTIONAL}
#define COIL_ROWS(of_types) \
    {ROW(inner_radius, PARAM_NUMBER, of_types, "inner radius"), SIZE, REQUIRED}, \
    {ROW(straight, PARAM_NUMBER, of_types, "length of a racetrack's straight sides"), .dimension = DIM_LENGTH, RANGE(0, 1e6)}, \
    {ROW(x, PARAM_NUMBER, of_types, "axial centre of the coil"), POSITION}
static const parameter coil_rows[] = {
    {ROW(type, PARAM_WORD, ALL, "kind of winding"), WORDS(NOT_HERE, NOT_HERE, NOT_HERE, "coil"), .fallback = ICS_COIL},
    PACK_ROWS(ALL),
    COIL_ROWS(ALL),
    {ROW(direction, PARAM_WHOLE, ALL, "direction of the coil's current"), DIRECTION},
    {ROW(repeat, PARAM_WHOLE, ALL, "like coils along the axis"), RANGE(1, ICS_MAX_COILS), .fallback = 1},
    {ROW(repeat_pitch, PARAM_NUMBER, ALL, "pitch of the like coils"), SIZE, OPTIONAL},
    {ROW(label, PARAM_TEXT, ALL, "name of the coil in results")},
    {ROW(material, PARAM_POINTER, ALL, "material of the coil"), .section = &material_section},
    {ROW(temperature, PARAM_NUMBER, ALL, "temperature of the coil"), .dimension = DIM_TEMPERATURE, RANGE(0, 400), OPTIONAL},
    {ROW(sharing, PARAM_POINTER, ALL, "current sharing in the coil"), .section = &sharing_section},
};
static const section coil_section = {SECTION(coil_rows, OWNER), true, false};
static const parameter geometry_rows[] = {
    {ROW(type, PARAM_WORD, ALL, "kind of device"), WORDS("roebel", "stack", "tapes", "coil", "shapes", "mesh", "magnet", "ring", "corc", "path"), REQUIRED},
    CABLE_ROWS,
    PACK_ROWS(COIL | PATH),
    COIL_ROWS(COIL),
    {ROW(layers, PARAM_LIST, CORC, "the layers of tapes"), ITEMS(helix_section, layer_count, 1, ICS_MAX_COILS)},
    {ROW(core_radius, PARAM_NUMBER, CORC, "radius of the core"), SIZE, OPTIONAL},
    {ROW_AS(layer_count, even_layers, PARAM_WHOLE, CORC, "number of layers"), RANGE(1, ICS_MAX_COILS)},
    {ROW_AS(tapes, strands, PARAM_WHOLE, CORC, "tapes in a layer"), RANGE(1, ICS_MAX_STRANDS)},
    {ROW(spacing, PARAM_NUMBER, CORC, "radial pitch of the layers"), SIZE, OPTIONAL},
    {ROW(lay_angle, PARAM_NUMBER, CORC, "angle from the cable's axis to the tapes"), .dimension = DIM_ANGLE, RANGE(-89.9, 89.9), OPTIONAL},
    {ROW(gap, PARAM_NUMBER, CORC, "gap between a layer's tapes"), .dimension = DIM_LENGTH, RANGE(0, 1e6), OPTIONAL},
    {ROW(hands, PARAM_WORD, CORC, "hands of the layers"), WORDS("alternating", "same")},
    {ROW(path, PARAM_OBJECT, PATH, "the closed curve that the winding follows"), .section = &path_section, REQUIRED},
    {ROW(copies, PARAM_WHOLE, PATH, "copies about the z axis"), RANGE(1, ICS_MAX_COILS), .fallback = 1},
    {ROW(stellarator_symmetry, PARAM_FLAG, PATH, "whether each coil has a mirror image")},
    {ROW(frame, PARAM_WORD, PATH, "how the pack is carried along the path"), WORDS("centroid", "minimal")},
    {SERIES(rotation, PATH, "turn of the pack about the path"), ANGLE},
    {ROW(coils, PARAM_LIST, MAGNET, "the coils, in series"), ITEMS(coil_section, coil_count, 1, ICS_MAX_COILS), REQUIRED},
    {SPECIAL(file, MESH, "string", "Gmsh .msh file"), REQUIRED},
    {SPECIAL(unit, MESH, "string", "unit of the mesh's coordinates")},
    {SPECIAL(conductors, MESH, "array", "physical groups that are strands")},
};
static const section geometry_section = {SECTION(geometry_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_named
static const parameter named_rows[] = {
    {ROW(value, PARAM_NUMBER, ALL, "a formula's parameter"), .dimension = DIM_ANY, RANGE(-1e300, 1e300)},
};
static const section named_section = {SECTION(named_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_material
enum { ELLIPTIC = 1 << ICS_ELLIPTIC, EXPRESSION = 1 << ICS_EXPRESSION, TABLE = 1 << ICS_TABLE };
static const parameter material_rows[] = {
    {ROW(model, PARAM_WORD, ALL, "form of the Jc law"), WORDS("elliptic", "expression", "table"), REQUIRED},
    {ROW(jc0, PARAM_NUMBER, ELLIPTIC, "Jc in zero field"), .dimension = DIM_CURRENT_DENSITY, RANGE(1e-6, 1e18), REQUIRED},
    {ROW(bc, PARAM_NUMBER, ELLIPTIC, "characteristic field"), .dimension = DIM_FLUX_DENSITY, RANGE(1e-9, 1e30), REQUIRED},
    {ROW(k, PARAM_NUMBER, ELLIPTIC, "anisotropy factor"), RANGE(0, 1000), REQUIRED},
    {ROW(b, PARAM_NUMBER, ELLIPTIC, "field exponent"), RANGE(0, 20), REQUIRED},
    {SPECIAL(jc, EXPRESSION, "string", "formula for Jc in A/m^2"), REQUIRED},
    {SPECIAL(let, EXPRESSION, "object", "named parts of the formula")},
    {SPECIAL(valid, EXPRESSION, "string", "formula that is true where the fit holds")},
    {ROW(parameters, PARAM_NAMED, EXPRESSION, "names that the formula uses"), ITEMS(named_section, parameter_count, 0, ICS_MAX_PARAMETERS)},
    {SPECIAL(file, TABLE, NULL, "file of measured data, or a list of them")},
    {SPECIAL(sheet, TABLE, NULL, "sheet of a workbook, by name or number")},
    {SPECIAL(data, TABLE, "array", "the lines of such a file")},
    {SPECIAL(n_file, TABLE, NULL, "file of measured n, or a list of them")},
    {SPECIAL(columns, TABLE, "object", "which columns of the file to use")},
    {SPECIAL(n_columns, TABLE, "object", "which columns of the n_file to use")},
    {SPECIAL(reference, TABLE, NULL, "the Ic, Ic per width or Jc that a column of ratios multiplies")},
    {ROW(angle_from, PARAM_WORD, TABLE, "where the file's angles are measured from"), WORDS("normal", "plane"), .fallback = ICS_ANGLE_FROM_HEADING},
    {ROW(angle_offset, PARAM_FIXED, TABLE, "what is added to the file's angles"), .dimension = DIM_ANGLE, RANGE(-360, 360)},
    {ROW(between_angles, PARAM_WORD, TABLE, "the shape of Jc between angles that are far apart"), WORDS("elliptic", "cubic")},
    {ROW(sample_width, PARAM_FIXED, TABLE, "width of the measured sample"), .dimension = DIM_LENGTH, RANGE(1e-7, 0.5), OPTIONAL},
    {ROW(sample_thickness, PARAM_FIXED, TABLE, "thickness of the sample's superconductor"), .dimension = DIM_LENGTH, RANGE(1e-9, 0.01), OPTIONAL},
    {ROW(self_field, PARAM_WORD, TABLE, "what to do with the sample's own field"), WORDS("remove", "keep"), .fallback = ICS_SELF_FIELD_DEFAULT},
    {ROW(extrapolate, PARAM_WORD, TABLE, "what to do outside the data"), WORDS("fail", "clamp", "power_law")},
    {ROW(n, PARAM_NUMBER, ELLIPTIC | EXPRESSION, "power-law exponent"), RANGE(1, 10000), REQUIRED},
    {ROW(n, PARAM_NUMBER, TABLE, "power-law exponent"), RANGE(1, 10000), OPTIONAL},
    {ROW(ec, PARAM_NUMBER, ALL, "electric field at which Jc is defined"), .dimension = DIM_ELECTRIC_FIELD, RANGE(1e-30, 1000), OPTIONAL},
    {ROW(angular, PARAM_WORD, ALL, "angular dependence"), WORDS("full", "average")},
    {ROW(longitudinal, PARAM_WORD, ALL, "how the field along the current counts"), WORDS("parallel", "ignore")},
    {SPECIAL(include, ALL, "string", "material file that other keys override")},
    {SPECIAL(fit, ALL, "object", "the record that icsweep fit leaves")},
    {ROW(scale, PARAM_PER_STRAND, ALL, "factor on Jc"), RANGE(1e-9, 1e9), .fallback = 1},
    {ROW(label, PARAM_TEXT, ALL, "name of the material in results")},
};
const section material_section = {SECTION(material_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_solenoid
static const parameter solenoid_rows[] = {
    {ROW(inner_radius, PARAM_NUMBER, ALL, "inner radius of the background coil"), SIZE, REQUIRED},
    {ROW(outer_radius, PARAM_NUMBER, ALL, "outer radius of the background coil"), SIZE, REQUIRED},
    {ROW(length, PARAM_NUMBER, ALL, "length of the background coil"), SIZE, REQUIRED},
    {ROW(x, PARAM_NUMBER, ALL, "axial centre of the background coil"), POSITION},
    {ROW(ampere_turns, PARAM_NUMBER, ALL, "ampere-turns of the background coil"), .dimension = DIM_CURRENT, RANGE(-1e12, 1e12), OPTIONAL},
    {ROW(current_density, PARAM_NUMBER, ALL, "current density of the background coil"), .dimension = DIM_CURRENT_DENSITY, RANGE(-1e15, 1e15), OPTIONAL},
};
static const section solenoid_section = {SECTION(solenoid_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_applied_field
static const parameter field_rows[] = {
    {ROW(magnitude, PARAM_NUMBER, ALL, "applied field"), .dimension = DIM_FLUX_DENSITY, RANGE(0, 1000)},
    {ROW(angle, PARAM_NUMBER, ALL, "applied field angle"), ANGLE},
    {ROW(axial, PARAM_NUMBER, ALL, "applied axial field"), .dimension = DIM_FLUX_DENSITY, RANGE(-1000, 1000)},
    {ROW(coils, PARAM_LIST, ALL, "background solenoids"), ITEMS(solenoid_section, coil_count, 0, ICS_MAX_COILS)},
};
static const section field_section = {SECTION(field_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_sharing
enum { PARALLEL = 1 << ICS_PARALLEL };
static const parameter sharing_rows[] = {
    {ROW(type, PARAM_WORD, ALL, "current sharing"), WORDS("equal", "parallel")},
    {ROW(resistance, PARAM_PER_STRAND, PARALLEL, "termination resistance"), .dimension = DIM_RESISTANCE, RANGE(0, 1e12)},
    {ROW(length, PARAM_NUMBER, ALL, "cable length"), SIZE, OPTIONAL},
};
static const section sharing_section = {SECTION(sharing_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_solver_options
enum { FILAMENT = 1 << ICS_FILAMENT, REFINED = 1 << ICS_STRIP | 1 << ICS_FEM | 1 << ICS_DEFAULT_METHOD };
static const parameter solver_rows[] = {
    {ROW(method, PARAM_WORD, ALL, "solution method"), WORDS("strip", "filament", "fem"), .fallback = ICS_DEFAULT_METHOD},
    {ROW(tolerance, PARAM_NUMBER, REFINED, "relative error allowed in Ic"), RANGE(1e-5, 0.1), .fallback = 1e-3},
    {ROW(elements, PARAM_WHOLE, FILAMENT, "line currents in each tape"), RANGE(1, ICS_MAX_ELEMENTS), .fallback = 100},
    {.key = "max_iterations", .kind = PARAM_WHOLE, .offset = offsetof(OWNER, most_iterations),
     .meaning = "field evaluations allowed, or 0 for the usual budget", RANGE(0, 1e9)},
};
static const section solver_section = {SECTION(solver_rows, OWNER), true, false};
#undef OWNER

#define OWNER ics_drive
static const parameter drive_rows[] = {
    {ROW(frequency, PARAM_NUMBER, ALL, "frequency of the drive"), .dimension = DIM_FREQUENCY, RANGE(1e-12, 1e9), OPTIONAL},
    {SERIES(times, ALL, "instants of the drive"), .dimension = DIM_TIME, RANGE(-1e12, 1e12), OPTIONAL},
    {SERIES(current, ALL, "driven current"), .dimension = DIM_CURRENT, RANGE(-1e12, 1e12)},
    {SERIES(field, ALL, "driven field"), .dimension = DIM_FLUX_DENSITY, RANGE(-1000, 1000)},
    {ROW(load, PARAM_NUMBER, ALL, "peak of the driven current over Ic"), RANGE(0, 100), OPTIONAL},
    {ROW(angle, PARAM_NUMBER, ALL, "angle of the driven field"), ANGLE},
    {ROW(phase, PARAM_NUMBER, ALL, "delay of the driven field"), ANGLE},
    {ROW(cycles, PARAM_WHOLE, ALL, "cycles of the drive"), RANGE(1, 1000), .fallback = 1},
    {ROW(tolerance, PARAM_NUMBER, ALL, "relative error allowed in the loss"), RANGE(1e-4, 0.3), .fallback = 1e-2},
};
static const section drive_section = {SECTION(drive_rows, OWNER), false, false};
#undef OWNER

#define OWNER ics_case
static const parameter case_rows[] = {
    {ROW(geometry, PARAM_OBJECT, ALL, "geometry"), .section = &geometry_section, REQUIRED},
    {ROW(magnetic, PARAM_LIST, ALL, "magnetic regions"), ITEMS(magnetic_section, magnetic_count, 0, ICS_MAX_SHAPES)},
    {ROW(material, PARAM_OBJECT, ALL, "material"), .section = &material_section, REQUIRED},
    {ROW(field, PARAM_OBJECT, ALL, "applied field"), .section = &field_section},
    {ROW(temperature, PARAM_NUMBER, ALL, "temperature"), .dimension = DIM_TEMPERATURE, RANGE(0, 400), OPTIONAL},
    {ROW(sharing, PARAM_OBJECT, ALL, "current sharing"), .section = &sharing_section},
    {ROW(criterion, PARAM_WORD, ALL, "criterion for Ic"), WORDS("avg", "max", "worst_turn", "local")},
    {ROW(ec, PARAM_NUMBER, ALL, "electric field of the criterion"), .dimension = DIM_ELECTRIC_FIELD, POSITIVE(1000), .fallback = 1e-4},
    {ROW(current, PARAM_NUMBER, ALL, "operating current"), .dimension = DIM_CURRENT, RANGE(0, 1e12), OPTIONAL},
    {ROW(probes, PARAM_LIST, ALL, "points where the field is wanted, as [x, y] or [x, y, z]"), ITEMS(probe_section, probe_count, 0, ICS_MAX_PROBES)},
    {ROW(dsv, PARAM_NUMBER, ALL, "diameter of the sphere for homogeneity"), SIZE, OPTIONAL},
    {ROW(drive, PARAM_POINTER, ALL, "current and field that change in time"), .section = &drive_section},
    {ROW(solver, PARAM_OBJECT, ALL, "solver"), .section = &solver_section},
};
const section case_section = {SECTION(case_rows, OWNER), false, false};
#undef OWNER
// clang-format on

bool section_is_geometry(const section *of)
{
    return of == &geometry_section || of == &coil_section || of == &cable_section;
}
