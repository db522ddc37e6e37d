/* The long waves of the current on each layer's cylinder, and their exact field: a Fourier-Bessel series. A
 * wave goes as exp(i (m u + q z)), where u is the azimuth less the layer's own turning. */
#ifndef ICS_FIELD_CORC_WAVES_H
#define ICS_FIELD_CORC_WAVES_H

#include "field/corc/period.h"
#include "field/corc/transform.h"
#include "field/sheets/panels.h"
#include "field/stations.h"

typedef struct {
    const ics_setting *setting;
    const ics_period *period;
    const ics_panels *panels;
    double half_width;
    double cutoff; /* the wavenumber across a tape at which the waves have faded out; they start to at half */
    ics_transform transform;
    int orders; /* m runs from 0 to one less */
    struct ics_wave_layer *layers;
} ics_waves;

/* Start from its first five members. */
ics_code ics_waves_build(ics_waves *waves, size_t stations);

/* From the current per width at each station's nodes. */
void ics_waves_load(ics_waves *waves, const float *currents);

/* Sets their field at the nodes. */
void ics_waves_at_nodes(ics_waves *waves, ics_components b);

/* Their field at any point. */
ics_point ics_waves_at(const ics_waves *waves, ics_point at);

/* The part of 1 / x, the field of a line in a flat sheet, that the waves hold. */
double ics_waves_kernel(double cutoff, double x);

#endif
