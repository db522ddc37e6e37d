/* What passes between the module and icsweep-mesher, over a socket. One function both sends and receives each
 * message, so that the two ends cannot differ. */
#ifndef ICS_FIELD_FEM_WIRE_H
#define ICS_FIELD_FEM_WIRE_H

#include "field/fem/layout.h"

/* The mesher's first words, with their zero byte. */
#define FEM_GREETING "icsweep-mesher " ICSWEEP_VERSION

enum { FEM_MESH_ATTEMPTS = 5 };

typedef struct {
    int socket;
    bool sending;
    ics_arena *arena; /* for what is received */
    bool broken;      /* the other end has gone, or memory ran out; nothing more is moved */
} fem_wire;

typedef struct {
    fem_layout layout;
    int attempt;
    size_t budget; /* bytes; 0 for no limit */
} fem_request;

void fem_wire_request(fem_wire *wire, fem_request *request);

/* The mesh goes only with a code of zero. */
void fem_wire_reply(fem_wire *wire, ics_code *code, ics_mesh *mesh);

#endif
