/* What Gmsh's numbers for the types of element mean. */
#ifndef ICS_INPUT_MESH_ELEMENT_TYPES_H
#define ICS_INPUT_MESH_ELEMENT_TYPES_H

/* Only the dimension is given for a solid. An unknown type is a surface of no nodes. */
typedef struct {
    int dimension, corners, order, nodes;
} element_type;

element_type element_type_of(int number);

#endif
