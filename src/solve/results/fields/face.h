/* The peak field on the broad faces of a strand that is made of sheets, between the zones of its edges. */
#ifndef ICS_SOLVE_RESULTS_FIELDS_FACE_H
#define ICS_SOLVE_RESULTS_FIELDS_FACE_H

#include "solve/state.h"

/* The largest |B| at a solved strand's nodes, and more than it is likely to reach between them. In tesla;
 * both are 0 where the zones of its edges meet. */
typedef struct {
    double at_nodes, promise;
} ics_face_survey;

ics_face_survey ics_survey_faces(const ics_state *state, size_t g, size_t phase);

/* The largest between the nodes too. Where Jc has a sharp peak so has the tape's own Bpar, though no node may
 * be on it. So the field of the rest is interpolated, and the tape's own is found from its law. A field
 * below `beaten` is of no interest, and is returned as that. */
double ics_face_peak(const ics_state *state, size_t g, size_t phase, double beaten);

/* How far that may be out, in tesla, because the mesh does not follow the peak of J in this strand or in its
 * neighbours. Two coarse levels can agree by chance there. */
double ics_face_doubt(const ics_state *state, size_t g, size_t phase, double peak);

#endif
