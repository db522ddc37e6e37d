#include "field/fem/wire.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

/* What is not received is zero, which ends every loop. */
static void move_bytes(fem_wire *wire, void *bytes, size_t size)
{
    for (size_t done = 0; done < size && !wire->broken;) {
        char *rest = (char *)bytes + done;
        const ssize_t moved = wire->sending ? send(wire->socket, rest, size - done, MSG_NOSIGNAL)
                                            : recv(wire->socket, rest, size - done, 0);
        wire->broken = !moved || (moved < 0 && errno != EINTR);
        done += moved > 0 ? (size_t)moved : 0;
    }
    if (wire->broken && !wire->sending && bytes)
        memset(bytes, 0, size);
}

/* Returns where the items are at this end. */
static void *move_array(fem_wire *wire, const void *items, size_t count, size_t size)
{
    void *here = wire->sending ? (void *)items : ics_arena_alloc(wire->arena, count, size);
    wire->broken |= count && !here;
    move_bytes(wire, here, count * size);
    return here;
}

static void move_mesh_arrays(fem_wire *wire, ics_mesh *mesh)
{
    mesh->points = move_array(wire, mesh->points, (size_t)mesh->point_count, sizeof *mesh->points);
    mesh->triangles =
        move_array(wire, mesh->triangles, (size_t)mesh->triangle_count, sizeof *mesh->triangles);
}

void fem_wire_request(fem_wire *wire, fem_request *request)
{
    fem_layout *layout = &request->layout;
    move_bytes(wire, request, sizeof *request);
    layout->features = move_array(wire, layout->features, layout->feature_count, sizeof *layout->features);
    layout->shapes = move_array(wire, layout->shapes, (size_t)layout->shape_count, sizeof *layout->shapes);
    for (int i = 0; i < layout->shape_count && !wire->broken; i++) {
        ics_shape *shape = &layout->shapes[i];
        shape->points = move_array(wire, shape->points, (size_t)shape->point_count, sizeof *shape->points);
    }
    if (!layout->given)
        return;
    /* A user's mesh is shared between threads, so the sender works on a copy of its description. */
    ics_mesh *given = move_array(wire, layout->given, 1, sizeof *given);
    if (!wire->broken)
        move_mesh_arrays(wire, wire->sending ? &(ics_mesh[]){*given}[0] : given);
    layout->given = given;
}

void fem_wire_reply(fem_wire *wire, ics_code *code, ics_mesh *mesh)
{
    move_bytes(wire, code, sizeof *code);
    if (*code || wire->broken)
        return;
    move_bytes(wire, mesh, sizeof *mesh);
    move_mesh_arrays(wire, mesh);
}
