"""Small meshes of each kind that users have. Each returns its number of dimensions."""

import numpy as np

from support import add_baffle, cut_out, forget_mesh, jitter, move_points, select_cells
from twovelocity import builders, foamfile


def graded(case):
    builders.make_box(case, (22, 18, 1), ("wall", "symmetryPlane", "empty"), grading=(6, 0.2, 1))
    return 2


def graded3d(case):
    builders.make_box(case, (10, 11, 12), grading=(3, 0.4, 2))
    return 3


def obstacle(case):
    builders.make_box(case, (20, 20, 1), ("wall", "wall", "empty"))
    cut_out(case, (0.4, -1, -1), (0.5, 0.3, 2))
    return 2


def baffle(case):
    builders.make_box(case, (20, 20, 1), ("wall", "wall", "empty"))
    add_baffle(case, (0.5, -1, -1), (0, 1.3, 3))
    return 2


def quadrilaterals(case):
    builders.make_box(case, (20, 20, 1), ("wall", "wall", "empty"))
    jitter(case, 0.012, (0, 1))
    return 2


def warped(case):
    builders.make_box(case, (8, 8, 8))
    jitter(case, 0.02)
    return 3


def tetrahedra(case):
    builders.make_tetrahedra(case, 0.16)
    return 3


def prisms(case):
    builders.make_gmsh(
        case,
        "Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.MeshSizeMax = 0.13;\n"
        "Extrude {0, 0, 1} { Surface{1}; Layers{7}; Recombine; }\nPhysical Volume(1) = {1};\n",
    )
    return 3


def dual(case):
    builders.make_tetrahedra(case, 0.15)
    builders.make_dual(case)
    return 3


def hanging(case):
    builders.make_box(case, (7, 7, 7))
    select_cells(case, (0.25, 0.25, 0.25), (0.6, 0.6, 2))
    case.run("refineHexMesh", "chosen", "-overwrite")
    forget_mesh(case)
    return 3


def snappy(case):
    """A spherical obstacle, refined and snapped."""
    builders.make_box(case, (8, 8, 8))
    builders.snap_to_sphere(case, (0.6, 0.6, 0.55), 0.16)
    forget_mesh(case)
    return 3


def layered(case):
    """The same with two layers on the sphere."""
    builders.make_box(case, (8, 8, 8))
    builders.snap_to_sphere(case, (0.6, 0.6, 0.55), 0.16, layers=2)
    forget_mesh(case)
    return 3


def curved(case):
    builders.make_box(case, (20, 20, 1), ("wall", "wall", "empty"))
    move_points(case, lambda p: p + 0.12 * np.sin(np.pi * p[:, [1, 0, 2]]) * (2 * p - 1) * (1, 1, 0))
    return 2


def wedge(case):
    """About the x axis, with collapsed cells on it."""
    half = 0.04
    patches = "(front {type wedge; faces ((0 1 5 4));} back {type wedge; faces ((0 3 2 1));})"
    case.write(
        "system/blockMeshDict",
        blocks=["hex", (0, 1, 2, 3, 0, 1, 5, 4), (20, 20, 1), "simpleGrading", (1, 1, 1)],
        vertices=[(0, 0, 0), (1, 0, 0), (1, 1, -half), (0, 1, -half), (0, 1, half), (1, 1, half)],
        boundary=patches,
        defaultPatch={"name": "walls", "type": "wall"},
    )
    case.run("blockMesh")
    return 2


def many_sided(case, n=40, rings=3, layers=5):
    """A cylinder whose core cells have faces of 40 vertices. Their regions have more than 64 points."""
    angles = 2 * np.pi * np.arange(n) / n
    radii = np.linspace(0.2, 0.5, rings + 1)
    plane = [(0.5 + r * np.cos(a), 0.5 + r * np.sin(a)) for r in radii for a in angles]
    outlines = [list(range(n))]
    outlines += [[i, i + n, j + n, j] for i in range(n * rings) for j in [i + 1 - n * (i % n == n - 1)]]
    cells = {}
    for cell, (layer, outline) in enumerate((k, outline) for k in range(layers) for outline in outlines):
        low, high = ([p + k * len(plane) for p in outline] for k in (layer, layer + 1))
        for face in [low[::-1], high, *([low[i - 1], low[i], high[i], high[i - 1]] for i in range(len(low)))]:
            cells.setdefault(frozenset(face), [face]).append(cell)
    faces = sorted(cells.values(), key=lambda f: (len(f) == 2, f[1:]))
    inner = [f[2] for f in faces if len(f) == 3]
    walls = f"(walls {{type wall; nFaces {len(faces) - len(inner)}; startFace {len(inner)};}})"
    for name, kind, items in (
        ("points", "vectorField", [(*p, k / layers) for k in range(layers + 1) for p in plane]),
        ("faces", "faceList", [f"{len(f[0])}{foamfile.format_value(f[0])}".replace("\n", " ") for f in faces]),
        ("owner", "labelList", [f[1] for f in faces]),
        ("neighbour", "labelList", inner),
    ):
        foamfile.write(case.path / "constant/polyMesh" / name, f"{len(items)} {foamfile.format_value(items)}", kind)
    foamfile.write(case.path / "constant/polyMesh/boundary", f"1 {walls}", "polyBoundaryMesh")
    return 3


def stitched(case):
    builders.make_stitched(case, (8, 7, 4), (7, 9, 4))
    return 3


def horseshoe(case):
    """Seven cubes are merged into a cell whose centre lies outside it."""
    builders.make_box(case, (7, 7, 7))
    i, j, k = (7 * case.mesh.centres.T).astype(int)
    merged = (k == 3) & (abs(i - 3) <= 1) & (abs(j - 3) <= 1) & ((i != 3) | (j == 2))
    faces = np.flatnonzero(merged[case.mesh.owner[: len(case.mesh.neighbour)]] & merged[case.mesh.neighbour])
    action = f"{{name inside; type faceSet; action new; source labelToFace; value ({' '.join(map(str, faces))});}}"
    case.write("system/topoSetDict", actions=[action])
    case.run("topoSet")
    case.run("removeFaces", "inside", "-overwrite")
    forget_mesh(case)
    assert case.mesh.n_cells == 7**3 - 6
    return 3


LATTICES = [graded, graded3d, obstacle, baffle]
POLYHEDRAL = [quadrilaterals, warped, tetrahedra, prisms, dual, hanging, snappy, curved, wedge, stitched, horseshoe]
