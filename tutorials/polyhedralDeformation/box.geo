// Cells along each side, roughly. Try 24.
N = 16;

SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Physical Volume(1) = {1};
Mesh.MeshSizeMin = 1/N;
Mesh.MeshSizeMax = 1/N;
