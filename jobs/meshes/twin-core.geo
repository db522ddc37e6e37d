// Two oval cores in a round sheath, in mm. No air is needed: icsweep adds it.
// gmsh -2 -order 2 twin-core.geo
SetFactory("OpenCASCADE");
Disk(1) = {0, 0.22, 0, 0.3, 0.15};
Disk(2) = {0, -0.22, 0, 0.3, 0.15};
Disk(3) = {0, 0, 0, 0.55};
BooleanDifference(4) = {Surface{3}; Delete;}{Surface{1, 2};};
Physical Surface("upper core") = {1};
Physical Surface("lower core") = {2};
Physical Surface("sheath") = {4};
Mesh.MeshSizeMax = 0.1;
