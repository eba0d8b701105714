"""A case's mesh, and its geometry as OpenFOAM defines it."""

import re
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np

from .foamfile import Array, Reader


def sum_by(index: Array, values: Array, size: int) -> Array:
    if values.ndim == 1:
        return np.bincount(index, values, size)
    return np.stack([np.bincount(index, column, size) for column in values.T], axis=1)


class Mesh:
    def __init__(self, folder: Path, moved: Optional[Path] = None) -> None:
        """`moved` is another folder to take the points from."""
        self.points = Reader((moved or folder) / "points").numbers(float, 3)
        self.owner = Reader(folder / "owner").numbers(int)
        self.neighbour = Reader(folder / "neighbour").numbers(int)
        self.n_cells = int(max(self.owner.max(), self.neighbour.max(initial=0))) + 1

        faces = Reader(folder / "faces")
        if b"faceCompactList" in faces.header:
            self.starts, self.vertices = faces.numbers(int), faces.numbers(int)
        else:
            rows = faces.numbers(int, 0)
            heads = [0]
            while heads[-1] < len(rows):
                heads.append(heads[-1] + int(rows[heads[-1]]) + 1)
            self.starts = np.array(heads) - np.arange(len(heads))
            self.vertices = np.delete(rows, heads[:-1])

        self.patches: dict[str, slice] = {}
        self.patch_types: dict[str, str] = {}
        for name, text in re.findall(r"(\w+)\s*\{([^}]*nFaces[^}]*)\}", Reader(folder / "boundary").data.decode()):
            entries = dict(re.findall(r"(\w+)\s+([^;]*);", text))
            start = int(entries["startFace"])
            self.patches[name] = slice(start, start + int(entries["nFaces"]))
            self.patch_types[name] = entries["type"]

    @cached_property
    def edges(self) -> tuple[Array, Array, Array]:
        """For each edge of each face: the face, and the points at its two ends."""
        face = np.repeat(np.arange(len(self.owner)), np.diff(self.starts))
        following = np.arange(len(face)) + 1
        following[self.starts[1:] - 1] = self.starts[:-1]
        return face, self.points[self.vertices], self.points[self.vertices[following]]

    @cached_property
    def _faces(self) -> tuple[Array, Array]:
        face, a, b = self.edges
        n = len(self.owner)
        mean = sum_by(face, a, n) / np.diff(self.starts)[:, None]
        a, b = a - mean[face], b - mean[face]
        areas = 0.5 * np.cross(a, b)
        weight = np.linalg.norm(areas, axis=1)[:, None]
        return sum_by(face, areas, n), mean + sum_by(face, weight * (a + b), n) / (3 * sum_by(face, weight, n))

    @property
    def areas(self) -> Array:
        return self._faces[0]

    @property
    def face_centres(self) -> Array:
        return self._faces[1]

    @cached_property
    def normals(self) -> Array:
        return np.asarray(self.areas / np.linalg.norm(self.areas, axis=1)[:, None])

    @cached_property
    def _cells(self) -> tuple[Array, Array]:
        inner = len(self.neighbour)
        cell = np.concatenate([self.owner, self.neighbour])
        centres = np.concatenate([self.face_centres, self.face_centres[:inner]])
        mean = sum_by(cell, centres, self.n_cells) / np.bincount(cell)[:, None]
        centres -= mean[cell]
        cones = (np.concatenate([self.areas, -self.areas[:inner]]) * centres).sum(axis=1) / 3
        volumes = sum_by(cell, cones, self.n_cells)
        return volumes, mean + 0.75 * sum_by(cell, cones[:, None] * centres, self.n_cells) / volumes[:, None]

    @property
    def volumes(self) -> Array:
        return self._cells[0]

    @property
    def centres(self) -> Array:
        return self._cells[1]

    @property
    def is_lattice(self) -> bool:
        return len(self.points) == np.prod([len(np.unique(x.round(10))) for x in self.points.T])

    def staggered(self, per_cell: Array) -> Array:
        """Half of each of its cells' values, for each face."""
        result = 0.5 * per_cell[self.owner]
        result[: len(self.neighbour)] += 0.5 * per_cell[self.neighbour]
        return np.asarray(result)

    def net_outflow(self, flux: Array) -> Array:
        inner = flux[: len(self.neighbour)]
        return np.asarray(sum_by(self.owner, flux, self.n_cells) - sum_by(self.neighbour, inner, self.n_cells))

    def at_centres(self, across: Array) -> Array:
        """The cells' vectors from their components across the faces. That is exact for a uniform one."""
        flux = (across * np.linalg.norm(self.areas, axis=1))[:, None]
        inner = len(self.neighbour)
        own = sum_by(self.owner, flux * (self.face_centres - self.centres[self.owner]), self.n_cells)
        other = flux[:inner] * (self.face_centres[:inner] - self.centres[self.neighbour])
        return np.asarray((own - sum_by(self.neighbour, other, self.n_cells)) / self.volumes[:, None])

    def courant_rate(self, flux: Array) -> float:
        """The largest inflow per volume of a solenoidal flux."""
        size = np.abs(flux)
        through = sum_by(self.owner, size, self.n_cells) + sum_by(
            self.neighbour, size[: len(self.neighbour)], self.n_cells
        )
        return float((0.5 * through / self.volumes).max())

    def flux_of(self, potential: Callable[[Array, Array, Array], Any]) -> Array:
        """Solenoidal to round-off. `potential` takes x, y and z, and gives three components."""

        def at(points: Array) -> Array:
            return np.stack(np.broadcast_arrays(*potential(*points.T)), axis=1)

        face, a, b = self.edges
        return sum_by(face, ((at(a) + at(b) + 4 * at(0.5 * (a + b))) * (b - a)).sum(axis=1) / 6, len(self.owner))
