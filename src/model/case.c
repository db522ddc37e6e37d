#include "model/case.h"

#include "base/limits.h"
#include "base/numeric.h"

#include <limits.h>
#include <math.h>

bool ics_is_wound(const ics_case *c)
{
    return c->geometry.type == ICS_COIL || c->geometry.type == ICS_MAGNET;
}

ics_space ics_case_space(const ics_case *c)
{
    const ics_geometry *geometry = &c->geometry;
    if (geometry->type == ICS_CORC || geometry->type == ICS_PATH)
        return geometry->type == ICS_CORC ? ICS_HELICES : ICS_PATHS;
    bool straight = geometry->type == ICS_COIL && geometry->straight > 0;
    for (int i = 0; geometry->type == ICS_MAGNET && i < geometry->coil_count; i++)
        straight |= geometry->coils[i].straight > 0;
    return straight ? ICS_RACETRACKS : ICS_PLANE;
}

int ics_path_coils(const ics_geometry *coil)
{
    return coil->path.coils ? coil->path.coil_count : 1;
}

static int copies_of(const ics_geometry *coil)
{
    if (coil->type == ICS_PATH)
        return ics_path_coils(coil) * (1 + coil->stellarator_symmetry) *
               (int)ics_clamp(coil->copies, 1, ICS_MAX_COILS + 1);
    return coil->repeat > 1 ? coil->repeat : 1;
}

int ics_winding_count(const ics_case *c)
{
    if (c->geometry.type == ICS_PATH)
        return copies_of(&c->geometry);
    int count = c->geometry.type != ICS_MAGNET;
    for (int i = 0; c->geometry.type == ICS_MAGNET && i < c->geometry.coil_count; i++)
        count += (int)ics_min(copies_of(&c->geometry.coils[i]), ICS_MAX_COILS);
    return count;
}

ics_winding ics_winding_at(const ics_case *c, int index)
{
    const ics_geometry *coil = &c->geometry;
    if (coil->type == ICS_PATH) {
        const bool reversed = coil->path.coils && coil->path.coils[index % coil->path.coil_count].current < 0;
        return (ics_winding){coil->cable,       coil, &c->material, &c->sharing, c->temperature,
                             reversed ? -1 : 1, 0};
    }
    if (coil->type != ICS_MAGNET) {
        const bool wound = coil->type == ICS_COIL;
        return (ics_winding){
            wound ? coil->cable : coil, wound ? coil : NULL, &c->material, &c->sharing, c->temperature, 1,
            wound ? coil->x : 0};
    }
    for (coil = c->geometry.coils; index >= copies_of(coil); coil++)
        index -= copies_of(coil);
    return (ics_winding){
        coil->cable,
        coil,
        coil->material ? coil->material : &c->material,
        coil->sharing ? coil->sharing : &c->sharing,
        isnan(coil->temperature) ? c->temperature : coil->temperature,
        coil->direction < 0 ? -1 : 1,
        coil->x + (coil->repeat > 1 ? (index - (coil->repeat - 1) / 2.0) * coil->repeat_pitch : 0)};
}

int ics_corc_layers(const ics_geometry *cable)
{
    return cable->layer_count ? cable->layer_count : cable->even_layers;
}

ics_layer ics_corc_layer(const ics_geometry *cable, int index)
{
    if (cable->layer_count)
        return cable->layers[index];
    const double radius = cable->core_radius + (index + 0.5) * cable->spacing, round = 2 * ICS_PI * radius;
    const double angle = isnan(cable->gap) ? cable->lay_angle * ICS_DEGREE
                                           : acos(cable->strands * (cable->width + cable->gap) / round);
    const int hand = cable->hands == ICS_ALTERNATING_HANDS && index % 2 ? -1 : 1;
    return (ics_layer){.radius = radius, .pitch = hand * round / tan(angle), .tapes = cable->strands};
}

static bool has_layers(const ics_geometry *cable)
{
    return cable->type == ICS_RING || (cable->type == ICS_CORC && cable->layer_count);
}

static int tapes_in(const ics_layer *layer)
{
    return (int)ics_min(layer->tapes * ics_max(layer->stack, 1), INT_MAX);
}

int ics_cable_strands(const ics_geometry *cable)
{
    double count = cable->type == ICS_TAPES    ? cable->tape_count
                   : cable->type == ICS_SHAPES ? cable->conductor_count
                   : has_layers(cable)         ? 0
                   : cable->type == ICS_CORC   ? (double)cable->even_layers * cable->strands
                                               : cable->strands;
    for (int i = 0; has_layers(cable) && i < cable->layer_count; i++)
        count += tapes_in(&cable->layers[i]);
    return (int)ics_min(count, INT_MAX);
}

/* Leaves the strand's number within the layer. */
static const ics_layer *layer_of(const ics_geometry *ring, int *strand)
{
    const ics_layer *layer = ring->layers;
    for (; *strand >= tapes_in(layer); layer++)
        *strand -= tapes_in(layer);
    return layer;
}

ics_tape ics_cable_tape(const ics_geometry *cable, int strand)
{
    if (cable->type == ICS_TAPES)
        return cable->tapes[strand];
    const ics_layer *layer = layer_of(cable, &strand);
    const int place = strand / layer->stack, level = strand % layer->stack;
    const double azimuth = layer->offset + 360.0 * place / layer->tapes,
                 radius = layer->radius + (level ? level * layer->pitch : 0);
    double sine, cosine;
    ics_sincos_degrees(azimuth, &sine, &cosine);
    return (ics_tape){radius * cosine,  radius * sine,  azimuth - 90, NAN, NAN,
                      layer->direction, layer->material};
}

int ics_strand_direction(const ics_geometry *cable, int strand)
{
    const int direction = cable->type == ICS_TAPES  ? cable->tapes[strand].direction
                          : cable->type == ICS_RING ? layer_of(cable, &strand)->direction
                                                    : 1;
    return direction < 0 ? -1 : 1;
}

const ics_material *ics_strand_material(const ics_winding *winding, int strand)
{
    const ics_geometry *cable = winding->cable;
    const ics_material *own = cable->type == ICS_TAPES ? cable->tapes[strand].material
                              : has_layers(cable)      ? layer_of(cable, &strand)->material
                                                       : NULL;
    return own ? own : winding->material;
}

int ics_winding_turns(const ics_winding *winding)
{
    return winding->coil ? winding->coil->turns * winding->coil->pancakes : 1;
}

double ics_winding_strands(const ics_winding *winding)
{
    return (winding->coil ? (double)winding->coil->turns * winding->coil->pancakes : 1) *
           ics_cable_strands(winding->cable);
}

/* The first copy of each coil, which is all that a case of any size may be asked for. */
static int listed_windings(const ics_case *c)
{
    return c->geometry.type == ICS_MAGNET ? c->geometry.coil_count : 1;
}

static ics_winding listed_winding(const ics_case *c, int index)
{
    if (c->geometry.type != ICS_MAGNET)
        return ics_winding_at(c, 0);
    const ics_geometry *coil = &c->geometry.coils[index];
    return (ics_winding){coil->cable, coil, .material = coil->material ? coil->material : &c->material};
}

double ics_total_strands(const ics_case *c)
{
    double strands = 0;
    for (int i = 0; i < listed_windings(c); i++) {
        const ics_winding winding = listed_winding(c, i);
        strands += ics_winding_strands(&winding) * (winding.coil ? copies_of(winding.coil) : 1);
    }
    return strands;
}

/* Of the tapes or the layers, which may have a material and a direction of their own; or else 1. */
static int item_count(const ics_geometry *cable)
{
    return cable->type == ICS_TAPES ? cable->tape_count : has_layers(cable) ? cable->layer_count : 1;
}

bool ics_any_material(const ics_case *c, bool (*test)(const ics_material *material))
{
    for (int w = 0; w < listed_windings(c); w++) {
        const ics_winding winding = listed_winding(c, w);
        for (int i = 0; i < item_count(winding.cable); i++) {
            const ics_material *own = has_layers(winding.cable) ? winding.cable->layers[i].material
                                                                : ics_strand_material(&winding, i);
            if (test(own ? own : winding.material))
                return true;
        }
    }
    return false;
}

bool ics_has_return(const ics_geometry *cable)
{
    bool found = false;
    for (int i = 0; i < item_count(cable); i++)
        found |= (cable->type == ICS_RING ? cable->layers[i].direction : ics_strand_direction(cable, i)) < 0;
    return found;
}

bool ics_is_of_tapes(const ics_case *c)
{
    const ics_geometry_type type = listed_winding(c, 0).cable->type;
    return type != ICS_SHAPES && type != ICS_MESH;
}

bool ics_needs_fem(const ics_case *c)
{
    return !ics_is_of_tapes(c) || c->magnetic_count;
}

ics_method ics_case_method(const ics_case *c)
{
    return c->solver.method != ICS_DEFAULT_METHOD ? c->solver.method : ics_needs_fem(c) ? ICS_FEM : ICS_STRIP;
}
