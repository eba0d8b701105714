"""An OpenFOAM case folder: writing it, running programs in it, and reading what they wrote."""

import os
import re
import subprocess
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import foamfile
from .foamfile import Array, Entries
from .polymesh import Mesh

SOLVER = "twoVelocityTransportFoam"

# Lets Open MPI, before and from its version 5, start more ranks than there are cores, and makes MPICH bear it.
OVERSUBSCRIBE = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "MPIR_CVAR_ENABLE_HEAVY_YIELD": "1",
    "MPIR_CVAR_DEVICE_COLLECTIVES": "none",
}


class RunFailed(RuntimeError):
    def __init__(self, command: str, status: int, log: str) -> None:
        super().__init__(f"{command} ended with status {status}:\n{log[-3000:]}")
        self.status = status
        self.log = log


class Case:
    def __init__(self, path: "Path | str") -> None:
        self.path = Path(path).resolve()
        self.entries: dict[str, dict[str, Any]] = {}

    def write(self, name: str, /, **entries: Any) -> None:
        """Writes a dictionary, keeping the entries that this object gave it before. None removes."""
        merged = {**self.entries.get(name, {}), **entries}
        self.entries[name] = {key: value for key, value in merged.items() if value is not None}
        foamfile.write(self.path / name, self.entries[name])

    def run(self, program: str = SOLVER, *arguments: str, ranks: int = 1) -> str:
        command = [program, *arguments]
        if ranks > 1:
            command = ["mpirun", "-np", str(ranks), *command, "-parallel"]
        log = self.path / f"log.{Path(program).name}"
        with log.open("w") as output:
            status = subprocess.call(
                command,
                cwd=self.path,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env={**OVERSUBSCRIBE, **os.environ, "PWD": str(self.path)},
            )
        text = log.read_text(errors="replace")
        if status != 0:
            raise RunFailed(" ".join(command), status, text)
        return text

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.path / "constant/polyMesh")

    def move_points(self, points: Array) -> None:
        text = f"{len(points)} {foamfile.format_value(points.tolist())}"
        foamfile.write(self.path / "constant/polyMesh/points", text, "vectorField")
        self.__dict__.pop("mesh", None)

    def times(self) -> list[str]:
        return sorted((p.name for p in self.path.iterdir() if re.fullmatch(r"[\d.]+(e-?\d+)?", p.name)), key=float)

    def _folder(self, time: "str | int") -> str:
        return self.times()[time] if isinstance(time, int) else time

    def mesh_at(self, time: "str | int" = -1) -> Mesh:
        """A mesh that moves or is refined, as it was last written up to that time."""
        times = self.times()
        names = ["constant", *times[: times.index(self._folder(time)) + 1]]
        folders = [self.path / name / "polyMesh" for name in names]
        faces, points = ([folder for folder in folders if (folder / name).exists()][-1] for name in ("faces", "points"))
        return self.mesh if points == folders[0] else Mesh(faces, points)

    def _read(self, name: str, time: "str | int") -> foamfile.Field:
        return foamfile.read_field(self.path / self._folder(time) / name)

    def cells(self, name: str, time: "str | int" = -1) -> Array:
        """A field's cell values. The time is a folder's name, or a place in times()."""
        values = self._read(name, time).internal
        return values if len(values) > 1 else np.repeat(values, self.mesh_at(time).n_cells, axis=0)

    def faces(self, name: str, time: "str | int" = -1) -> Array:
        """A surface field on all faces, with zero on empty patches."""
        field = self._read(name, time)
        values = np.zeros(len(self.mesh.owner))
        values[: len(self.mesh.neighbour)] = field.internal
        for patch, given in field.patches.items():
            if len(given):
                values[self.mesh.patches[patch]] = given
        return values

    def table(self, start: str = "0") -> dict[str, Array]:
        """The columns of transport.dat."""
        path = self.path / "postProcessing/twoVelocityVOF" / start / "transport.dat"
        with path.open() as file:
            names = file.readline().strip("#\n ").split("\t")
        return dict(zip(names, np.loadtxt(path, ndmin=2).T))

    def boundary(self, ordinary: Entries) -> dict[str, Entries]:
        """A field's conditions: each constraint patch has its own, and the others `ordinary`."""
        constraints = ("empty", "cyclic", "wedge", "symmetry", "symmetryPlane")
        return {
            name: {"type": kind} if kind in constraints else ordinary for name, kind in self.mesh.patch_types.items()
        }

    def write_cells(self, name: str, values: Array, dimensions: str = "[0 0 0 0 0 0 0]", **patches: Entries) -> None:
        boundary = {**self.boundary({"type": "zeroGradient"}), **patches}
        foamfile.write(
            self.path / "0" / name,
            {"dimensions": dimensions, "internalField": values, "boundaryField": boundary},
            "volVectorField" if values.ndim == 2 else "volScalarField",
        )

    def write_faces(self, name: str, values: Array, **patch_types: str) -> None:
        """A flux if the name starts with phi, and else a velocity."""
        boundary = {
            patch: entries
            if entries["type"] == "empty"
            else {"type": patch_types.get(patch, entries["type"]), "value": values[self.mesh.patches[patch]]}
            for patch, entries in self.boundary({"type": "calculated"}).items()
        }
        foamfile.write(
            self.path / "0" / name,
            {
                "dimensions": "[0 3 -1 0 0 0 0]" if name.startswith("phi") else "[0 1 -1 0 0 0 0]",
                "oriented": "oriented",
                "internalField": values[: len(self.mesh.neighbour)],
                "boundaryField": boundary,
            },
            "surfaceScalarField",
        )
