"""A drop that is stirred on any mesh, by a flux that crosses no wall."""

import numpy as np

import meshes
from support import courant_steps, fill, set_flow, sphere
from twovelocity import builders
from twovelocity.polymesh import sum_by

CELL_FIELDS = {
    "T": {"water": '"sin(3*x) + y"', "air": '"cos(2*y) - x"'},
    "C": {"water": 3.5, "air": -2},
    "U": {"water": '"vector(y, x*x, 1)"', "air": (1, 2, 3)},
}


def closed_flux(mesh, dims):
    """From a potential that is made zero on the points of every wall."""
    on_wall = np.zeros(len(mesh.points), bool)
    for name, kind in mesh.patch_types.items():
        if kind not in ("empty", "wedge", "cyclic"):
            faces = mesh.patches[name]
            on_wall[mesh.vertices[mesh.starts[faces.start] : mesh.starts[faces.stop]]] = True
    face, a, b = mesh.edges
    following = np.arange(len(face)) + 1
    following[mesh.starts[1:] - 1] = mesh.starts[:-1]
    free = ~(on_wall[mesh.vertices] & on_wall[mesh.vertices[following]])
    x, y, z = np.pi * 0.5 * (a + b).T
    potential = (np.sin(x) * np.sin(y))[:, None] * np.stack(
        [0 * x, -np.sin(z) * np.cos(y) * (dims == 3), np.cos(z) ** (dims == 3) + 0.5], axis=1
    )
    return sum_by(face, free * (potential * (b - a)).sum(axis=1) / np.pi, len(mesh.owner))


def stirred(path, make_mesh, end=0.3, **settings):
    case = builders.new_case(path, cellFields=list(CELL_FIELDS), **settings)
    dims = make_mesh(case)
    velocities = ['"vector(sin(4*y), x, z*x)"', '"vector(y, cos(3*x), 1)"'] if make_mesh in meshes.LATTICES else []
    fill(
        case,
        {"drop": sphere((0.36, 0.27, 0 if make_mesh is meshes.wedge else 0.5), 0.31)},
        *velocities,
        cellFields=CELL_FIELDS
    )
    end *= 0.3 if make_mesh is meshes.snappy else 1
    flux = closed_flux(case.mesh, dims)
    case.write_faces("phi", flux)
    set_flow(case, end, 2 * courant_steps(case.mesh, flux, end / 2, 0.7), type="fields")
    return case
