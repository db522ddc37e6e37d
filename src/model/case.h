/* One case, as plain data in SI units with angles in degrees. docs/sweep-file.md describes each member. */
#ifndef ICS_MODEL_CASE_H
#define ICS_MODEL_CASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    ICS_ROEBEL,
    ICS_STACK,
    ICS_TAPES,
    ICS_COIL,
    ICS_SHAPES,
    ICS_MESH,
    ICS_MAGNET,
    ICS_RING,
    ICS_CORC,
    ICS_PATH
} ics_geometry_type;
typedef enum { ICS_ELLIPTIC, ICS_EXPRESSION, ICS_TABLE, ICS_CALLBACK } ics_material_model;
typedef enum { ICS_ANGULAR_FULL, ICS_ANGULAR_AVERAGE } ics_angular;
typedef enum { ICS_LONGITUDINAL_PARALLEL, ICS_LONGITUDINAL_IGNORE } ics_longitudinal;
typedef enum { ICS_SELF_FIELD_REMOVE, ICS_SELF_FIELD_KEEP, ICS_SELF_FIELD_DEFAULT } ics_self_field;
typedef enum { ICS_GAPS_ELLIPTIC, ICS_GAPS_CUBIC } ics_gap_shape;
typedef enum { ICS_ANGLE_FROM_NORMAL, ICS_ANGLE_FROM_PLANE, ICS_ANGLE_FROM_HEADING } ics_angle_origin;
typedef enum { ICS_EXTRAPOLATE_FAIL, ICS_EXTRAPOLATE_CLAMP, ICS_EXTRAPOLATE_POWER_LAW } ics_extrapolation;
typedef enum { ICS_EQUAL, ICS_PARALLEL } ics_sharing_type;
typedef enum { ICS_AVG, ICS_MAX, ICS_WORST_TURN, ICS_LOCAL } ics_criterion;
typedef enum { ICS_STRIP, ICS_FILAMENT, ICS_FEM, ICS_DEFAULT_METHOD } ics_method;
typedef enum { ICS_GIVEN_CURVE, ICS_PRINCETON_D, ICS_ROUNDED_POLYGON } ics_path_shape;
typedef enum { ICS_CENTROID_FRAME, ICS_MINIMAL_FRAME } ics_frame_kind;
typedef enum { ICS_ALTERNATING_HANDS, ICS_SAME_HANDS } ics_hands;
typedef enum { ICS_PLANE, ICS_RACETRACKS, ICS_HELICES, ICS_PATHS } ics_space;

/* A number for every strand of the cable, or one for each. */
typedef struct {
    double all;
    const double *each;
    int count;
    bool everywhere; /* they are for each strand of the whole device */
} ics_per_strand;

static inline double ics_strand_value(const ics_per_strand *values, int of_cable, int of_device)
{
    return values->count ? values->each[values->everywhere ? of_device : of_cable] : values->all;
}

typedef struct {
    double x, y, angle;
    double width, thickness;             /* NaN in a case's list: the geometry's */
    int direction;                       /* negative for a tape that returns */
    const struct ics_material *material; /* NULL: the winding's */
} ics_tape;

typedef struct {
    double x, y;
} ics_vector;

/* Evenly spaced round a former, with their normals outward. */
typedef struct {
    double radius, offset, pitch;
    int tapes, stack, direction;
    const struct ics_material *material;
} ics_layer;

typedef struct {
    double x, y, z;
} ics_point;

typedef struct {
    double b, h;
} ics_bh_point;

/* One number in `all`, or a list. As a Fourier series, that is a constant, or c0, s1, c1, s2, c2 and so on in
 * `each`. */
typedef ics_per_strand ics_series;

typedef struct {
    ics_series x, y, z;
} ics_fourier;

/* A closed curve: a Fourier series, or else a spline through points. */
typedef struct {
    const ics_fourier *fourier;
    const ics_point *points;
    int point_count;
    double current; /* of a file's coil, over the largest in the file */
} ics_loop;

typedef struct {
    ics_path_shape shape;
    ics_loop curve;
    const ics_loop *coils; /* of a file */
    int coil_count;
    uint64_t fingerprint;
    double inner_radius, outer_radius;
    double width, height, radius, corner_radius, x;
    int sides;
} ics_path;

typedef enum { ICS_CIRCLE, ICS_ELLIPSE, ICS_RECTANGLE, ICS_POLYGON, ICS_GROUP } ics_shape_kind;

/* A conductor, or with the last four members a magnetic region. */
typedef struct {
    ics_shape_kind shape;
    double x, y, angle, radius, width, height;
    const ics_vector *points;
    int point_count;

    double mu_r, saturation;
    const ics_bh_point *bh;
    int bh_count;
} ics_shape;

typedef struct ics_geometry {
    ics_geometry_type type;
    int strands;
    double width, thickness, gap, pitch;
    bool twisted;
    const ics_tape *tapes;
    int tape_count;
    const ics_layer *layers;
    int layer_count;

    const struct ics_geometry *cable;
    double inner_radius, turn_pitch, pancake_pitch;
    int turns, pancakes;
    double straight;

    ics_path path;
    int copies;
    bool stellarator_symmetry;
    ics_frame_kind frame;
    ics_series rotation;

    /* The short form of `corc`, in place of `layers`. Its tapes in a layer are `strands`. */
    int even_layers;
    double core_radius, spacing, lay_angle;
    ics_hands hands;

    /* A magnet's coils, and what each may have in place of the case's. */
    const struct ics_geometry *coils;
    int coil_count, direction, repeat;
    double x, repeat_pitch, temperature;
    const char *label;
    const struct ics_material *material;
    const struct ics_sharing *sharing;

    const ics_shape *conductors;
    int conductor_count;
    const struct ics_mesh *mesh; /* with `strands` conductors */
} ics_geometry;

typedef struct {
    const char *name;
    double value;
} ics_named;

typedef struct ics_material {
    ics_material_model model;
    const char *label;
    double n;
    double ec; /* at which Jc is defined; the case's, unless it is above zero */
    ics_per_strand scale;
    ics_angular angular;
    ics_longitudinal longitudinal;

    double jc0, bc, k, b;

    const struct ics_program *jc, *valid; /* the second may be NULL */
    const ics_named *parameters;
    int parameter_count;

    const struct ics_table *table, *n_table; /* the second counts where n is NaN */
    ics_extrapolation extrapolate;
    ics_self_field self_field;
    ics_angle_origin angle_from;
    ics_gap_shape between_angles;
    double angle_offset;
    double sample_width, sample_thickness;

    void (*callback)(void *data, size_t n, const double *bpar, const double *bperp, double *jc);
    void *callback_data;
} ics_material;

typedef struct {
    double inner_radius, outer_radius, length, x;
    double ampere_turns, current_density; /* one is NaN */
} ics_solenoid;

typedef struct {
    double magnitude, angle, axial;
    const ics_solenoid *coils;
    int coil_count;
} ics_applied_field;

typedef struct ics_sharing {
    ics_sharing_type type;
    ics_per_strand resistance;
    double length;
} ics_sharing;

typedef struct {
    ics_method method;
    double tolerance;
    int elements;
    int most_levels, most_iterations; /* 0 for no limit; for callers that will do with the best Ic by then */
    bool only_ic;                     /* the caller reads no field, energy or stress */
} ics_solver_options;

/* Sines, with a frequency and the peaks in `all`; or straight lines between the values at some times. */
typedef struct {
    double frequency, load, phase, angle, tolerance;
    int cycles;
    ics_series times, current, field;
} ics_drive;

/* An optional number that is absent is NaN. */
typedef struct {
    ics_geometry geometry;
    const ics_shape *magnetic;
    int magnetic_count;
    ics_material material;
    ics_applied_field field;
    double temperature;
    ics_sharing sharing;
    ics_criterion criterion;
    double ec, current;
    ics_solver_options solver;
    const ics_point *probes;
    int probe_count;
    double dsv;
    const ics_drive *drive; /* or NULL */
    bool wants_t_cs;
} ics_case;

/* A cable as it is laid: straight, or wound into one coil. A case is one or more in series. */
typedef struct {
    const ics_geometry *cable, *coil; /* the second is NULL for a straight cable */
    const ics_material *material;
    const ics_sharing *sharing;
    double temperature;
    int direction;
    double x; /* of its centre */
} ics_winding;

/* Whether it is a coil or a magnet, round or racetrack. */
bool ics_is_wound(const ics_case *c);
ics_space ics_case_space(const ics_case *c);
int ics_winding_count(const ics_case *c);
ics_winding ics_winding_at(const ics_case *c, int index);

/* Of a `path`, before its mirror images and copies. */
int ics_path_coils(const ics_geometry *coil);

/* In either form of `corc`. The pitch is NaN where the tapes and their gaps do not fit round the layer. */
int ics_corc_layers(const ics_geometry *cable);
ics_layer ics_corc_layer(const ics_geometry *cable, int index);

int ics_cable_strands(const ics_geometry *cable);
/* Of a strand of `tapes` or of a `ring`. */
ics_tape ics_cable_tape(const ics_geometry *cable, int strand);
/* Of a strand of the cable. The direction is 1 or -1, within the winding's own. */
int ics_strand_direction(const ics_geometry *cable, int strand);
const ics_material *ics_strand_material(const ics_winding *winding, int strand);

/* Of all its pancakes; only for a case that is within the limits. */
int ics_winding_turns(const ics_winding *winding);
/* As doubles, because they may be far past the limit. */
double ics_winding_strands(const ics_winding *winding);
double ics_total_strands(const ics_case *c);

/* Whether the material of any strand passes a test. */
bool ics_any_material(const ics_case *c, bool (*test)(const ics_material *material));

/* Whether some of its current runs the other way. */
bool ics_has_return(const ics_geometry *cable);

bool ics_is_of_tapes(const ics_case *c);
/* Whether only finite elements can solve it. */
bool ics_needs_fem(const ics_case *c);
/* The method, with the default resolved. */
ics_method ics_case_method(const ics_case *c);

#endif
