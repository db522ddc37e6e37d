/* A material made ready for one case: Jc(Bpar, Bperp) as a batch function. */
#ifndef ICS_MODEL_MATERIAL_LAW_H
#define ICS_MODEL_MATERIAL_LAW_H

#include "base/error.h"
#include "base/work.h"
#include "model/geometry/device.h"
#include "model/material/program.h"

/* The most points that one call takes. */
enum { ICS_LAW_BATCH = ICS_PROGRAM_BATCH };

/* Stands in for a Jc of zero, so that a quenched strand needs no case of its own. */
#define ICS_JC_FLOOR 1e-40

typedef struct ics_law {
    const ics_material *material;
    const ics_kernels *kernels;
    double temperature;
    double ec;        /* at which Jc is defined */
    double n;         /* where it is measured, the iteration keeps it up to date */
    double amplitude; /* Jc is this times what evaluate gives */
    bool per_width;   /* and then over the tape's thickness */
    bool even;        /* in Bpar and in Bperp, so that mirror planes hold */
    void (*evaluate)(const struct ics_law *law, size_t n, const double *bpar, const double *bperp,
                     double *jc);
    const ics_surface *surface;
    const ics_surface *n_surface;   /* NULL when n is a constant */
    const ics_surface *gap_surface; /* of the table's `open`; NULL where it has none */
} ics_law;

/* All of a case's at once, with the case's ec. They last until the next call with this work. */
ics_code ics_laws_prepare(const ics_medium *media, int count, double ec, ics_work *work, ics_law *laws);

/* With a field along the tape, which counts as one in its plane, at up to ICS_LAW_BATCH fields. Bpar is
 * changed. */
void ics_law_in_space(const ics_law *law, size_t n, double *bpar, const double *bperp, const double *blong,
                      double *jc);

/* A formula of the law's material, at up to ICS_LAW_BATCH fields. */
void ics_law_run(const ics_law *law, const ics_program *formula, size_t n, const double *bpar,
                 const double *bperp, double *values);

#endif
