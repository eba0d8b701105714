"""Meshes of a box that are no lattice, at about a lattice's resolution. Opposite sides match, so they may be cyclic."""

import itertools
import math
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy as np

from . import foamfile
from .builders import SIDES
from .foamfile import Array

Polygon = list[int]
Outline = tuple[Array, list[Polygon]]
Solid = tuple[Array, list[list[Polygon]]]
WEDGE_SLOPE = math.tan(math.radians(2))


def _points(cells: Sequence[int], jitter: float, bend: float = 0) -> Array:
    """A lattice's points in units of a cell, by their indices. Those on a side of the box stay where they are."""
    index = np.stack(np.meshgrid(*(np.arange(n + 1.0) for n in cells), indexing="ij"), axis=-1)
    inside = np.all((index > 0) & (index < np.array(cells)), axis=-1, keepdims=True)
    swell = np.prod(np.sin(2 * np.pi * index / np.array(cells)), axis=-1, keepdims=True)
    shift = jitter * np.random.default_rng(1).uniform(-1, 1, index.shape) + bend * min(cells[:2]) * swell
    return np.asarray(index + inside * shift * (np.array(cells) >= min(cells[:2])))


def _quadrilaterals(cells: Sequence[int], jitter: float = 0.1, bend: float = 0.06) -> Outline:
    up = cells[1] + 1
    corners = [i * up + j for i in range(cells[0]) for j in range(cells[1])]
    return _points(cells, jitter, bend).reshape(-1, 2), [[p, p + up, p + up + 1, p + 1] for p in corners]


def _sheared(cells: Sequence[int]) -> Outline:
    """The rows zigzag at 70 degrees, but for those near the floor and the lid, which go over to flat."""
    points, squares = _quadrilaterals(cells, 0, 0)
    x, y = points.T
    teeth = math.tan(math.radians(70)) * (np.abs(x % 4 - 2) - 1)
    return np.column_stack([x, y + teeth * np.minimum(np.minimum(y, cells[1] - y) / 6, 1)]), squares


def _triangles(cells: Sequence[int]) -> Outline:
    points, squares = _quadrilaterals(cells, 0.2, 0)
    turns = np.random.default_rng(2).integers(2, size=len(squares))
    return points, [
        [q[(turn + i) % 4] for i in half] for q, turn in zip(squares, turns) for half in ((0, 1, 2), (2, 3, 0))
    ]


def _duals(cells: Sequence[int]) -> Outline:
    """Each point of the triangles gets a cell, whose corners are their centres and the middles of the box's edges."""
    points, triangles = _triangles(cells)
    corners = [*points[triangles].mean(axis=1)]
    about: list[Polygon] = [[] for _ in points]
    edges = {(t[i - 1], t[i]) for t in triangles for i in range(3)}
    for middle, triangle in enumerate(triangles):
        for p in triangle:
            about[p].append(middle)
    for a, b in sorted(edge for edge in edges if edge[::-1] not in edges):
        about[a].append(len(corners))
        about[b].append(len(corners))
        corners.append(0.5 * (points[a] + points[b]))
    for p in np.flatnonzero(np.all((points == 0) | (points == cells), axis=1)):
        about[p].append(len(corners))
        corners.append(points[p])
    found = np.array(corners)

    def in_turn(polygon: Polygon) -> Polygon:
        x, y = (found[polygon] - found[polygon].mean(axis=0)).T
        return [polygon[i] for i in np.argsort(np.arctan2(y, x))]

    return found, [in_turn(polygon) for polygon in about]


def _refined(cells: Sequence[int]) -> Outline:
    """Squares, of which a column and a slanting band through the middle are split into four."""
    squares = []
    for i, j in itertools.product(*map(range, cells)):
        x, y = (i + 0.5) / cells[0] - 0.5, (j + 0.5) / cells[1] - 0.5
        is_split = max(abs(x), abs(y)) < 0.35 and (abs(x + 0.2) < 0.06 or abs(y - 0.7 * x) < 0.12)
        squares += [(2 * i + a, 2 * j + b, 1) for a in (0, 1) for b in (0, 1)] if is_split else [(2 * i, 2 * j, 2)]
    rounds = [
        [(x + s * a / 2, y + s * b / 2) for a, b in ((0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1))]
        for x, y, s in squares
    ]
    number = {p: i for i, p in enumerate(sorted({p for each in rounds for p in each[::2]}))}
    return np.array(list(number)) / 2, [[number[p] for p in each if p in number] for each in rounds]


def _extruded(outline: Outline, layers: int) -> Solid:
    points, polygons = outline
    solids = []
    for k, polygon in itertools.product(range(layers), polygons):
        low, high = ([p + n * len(points) for p in polygon] for n in (k, k + 1))
        solids.append([low[::-1], high, *([low[i - 1], low[i], high[i], high[i - 1]] for i in range(len(low)))])
    return np.array([(*p, k) for k in range(layers + 1) for p in points]), solids


def _hexahedra(cells: Sequence[int]) -> Solid:
    """Bent in all three directions, so their faces are warped."""
    points = _points(cells, 0.1, 0.04).transpose(2, 0, 1, 3).reshape(-1, 3)
    return points, _extruded(_quadrilaterals(cells[:2]), cells[2])[1]


def _tetrahedra(cells: Sequence[int]) -> Solid:
    """Six in each cube, about its diagonal."""
    points = _points(cells, 0.15).reshape(-1, 3)
    steps = ((cells[1] + 1) * (cells[2] + 1), cells[2] + 1, 1)
    solids = []
    for index in itertools.product(*map(range, cells)):
        for axes in itertools.permutations(range(3)):
            a, b, c, d = itertools.accumulate([int(np.dot(index, steps)), *(steps[axis] for axis in axes)])
            c, d = (c, d) if (axes[1] - axes[0]) % 3 == 1 else (d, c)
            solids.append([[b, c, d], [a, d, c], [a, b, d], [a, c, b]])
    return points, solids


OUTLINES: dict[str, Callable[[Sequence[int]], Outline]] = {
    "square": lambda cells: _quadrilaterals(cells, 0, 0),
    "bent": _quadrilaterals,
    "sheared": _sheared,
    "prisms": _triangles,
    "duals": _duals,
    "refined": _refined,
}


def _write(folder: Path, points: Array, solids: list[list[Polygon]], sides: Array, types: Sequence[str]) -> None:
    """`sides` says of each point which of the six sides it is on."""
    found: dict[frozenset[int], list[Any]] = {}
    for cell, faces in enumerate(solids):
        for face in filter(lambda f: len(f) > 2, (list(dict.fromkeys(face)) for face in faces)):
            found.setdefault(frozenset(face), [face]).append(cell)
    ordered = sorted((f for f in found.values() if len(f) == 3), key=lambda f: f[1:])
    neighbours = [f[2] for f in ordered]

    # The faces of a cyclic pair have the same order, and start at the same corner.
    patches: list[list[Any]] = [[] for _ in SIDES]
    for face, cell in (f for f in found.values() if len(f) == 2):
        first = min(range(len(face)), key=lambda i: tuple(points[face[i]]))
        patches[int(sides[face].all(axis=0).argmax())].append([face[first:] + face[:first], cell])
    entries = {}
    for i, (name, kind, faces) in enumerate(zip(SIDES, types, patches)):
        entries[name] = {"type": kind, "nFaces": len(faces), "startFace": len(ordered)}
        entries[name].update({"neighbourPatch": list(SIDES)[i ^ 1]} if kind == "cyclic" else {})
        ordered += sorted(faces, key=lambda f: sorted(map(tuple, points[f[0]])))

    used, numbers = np.unique(np.concatenate([f[0] for f in ordered]), return_inverse=True)
    loops = np.split(numbers, np.cumsum([len(f[0]) for f in ordered])[:-1])
    for name, kind, items in (
        ("points", "vectorField", ["({!r} {!r} {!r})".format(*p) for p in points[used].tolist()]),
        ("faces", "faceList", [f"{len(loop)}({' '.join(map(str, loop))})" for loop in loops]),
        ("owner", "labelList", [str(f[1]) for f in ordered]),
        ("neighbour", "labelList", list(map(str, neighbours))),
    ):
        foamfile.write(folder / name, f"{len(items)} (\n" + "\n".join(items) + ")", kind)
    foamfile.write(folder / "boundary", f"{len(entries)} ({foamfile.format_entries(entries)})", "polyBoundaryMesh")


def make(folder: Path, kind: str, cells: Sequence[int], size: Sequence[float], types: Sequence[str]) -> None:
    """Writes a polyMesh from the origin to `size`. `kind` is tetrahedra, warped or one of OUTLINES, and `types` are
    those of the six sides. If the last two are wedge, the mesh turns about its bottom."""
    if kind == "tetrahedra":
        cells = [max(round(0.6 * n), 2) for n in cells]
        points, solids = _tetrahedra(cells)
    elif kind in ("bent", "warped") and cells[2] > 1:
        points, solids = _hexahedra(cells)
    else:
        points, solids = _extruded(OUTLINES[kind](cells[:2]), cells[2])
    sides = np.stack([points == 0, points == cells], axis=-1).reshape(-1, 6)
    points = points / cells * size
    if types[-1] == "wedge":
        half = len(points) // 2
        on_axis = sides[:, 2]
        solids = [[[p % half if on_axis[p] else p for p in face] for face in solid] for solid in solids]
        points[:, 2] = WEDGE_SLOPE * points[:, 1] * np.where(sides[:, 4], -1, 1)
        sides[on_axis, 4:] = True
    _write(folder, points, solids, sides, types)
