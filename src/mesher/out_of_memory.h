/* Gmsh throws std::bad_alloc through its C interface, or swallows it, so a failed `new` is caught at its
 * source. */
#ifndef ICS_MESHER_OUT_OF_MEMORY_H
#define ICS_MESHER_OUT_OF_MEMORY_H

#ifdef __cplusplus
extern "C" {
#endif

void call_when_new_fails(void (*handler)(void));

#ifdef __cplusplus
}
#endif

#endif
