"""Flows about rigid bodies that the fluids move. Each has a function that makes it, and one for what is measured."""

import itertools
import math
import re
import shutil
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from . import builders, flows, foamfile
from .case import Case
from .flows import Fluids
from .foamfile import Array, Entries, format_entries

GRAVITY = 9.81
STICKS = (
    flows.SIDE_KINDS["noSlip"][0],
    {"type": "movingWallVelocity", "value": "uniform (0 0 0)"},
    flows.SIDE_KINDS["noSlip"][2],
)


def remesh(case: Case, **block_mesh: Any) -> None:
    """Replaces the case's mesh, and removes its fields."""
    shutil.rmtree(case.path / "0")
    case.write("system/blockMeshDict", **block_mesh)
    case.run("blockMesh")
    case.__dict__.pop("mesh", None)


def mesh_annulus(case: Case, inner: float, outer: float, around: int, across: int) -> None:
    """About the origin, in 2D. Its patches are `body` and `tank`, and its cells grow with the radius."""

    def at(radius: float, eighth: int, z: float) -> tuple[float, float, float]:
        return (radius * math.cos(eighth * math.pi / 4), radius * math.sin(eighth * math.pi / 4), z)

    rings = list(itertools.product((0, 1), (inner, outer)))
    blocks, edges = [], []
    faces: dict[str, list[Any]] = {"body": [], "tank": []}
    for i, j in ((0, 1), (1, 2), (2, 3), (3, 0)):
        low = (i, 4 + i, 4 + j, j)
        corners = " ".join(str(p + level) for level in (0, 8) for p in low)
        blocks.append(f"hex ({corners}) ({across} {around // 4} 1) simpleGrading ({outer / inner} 1 1)")
        for k, (z, radius) in enumerate(rings):
            edges.append(f"arc {4 * k + i} {4 * k + j} {foamfile.format_value(at(radius, 2 * i + 1, z))}")
        for name, first in (("body", 0), ("tank", 4)):
            faces[name].append((first + i, first + j, first + 8 + j, first + 8 + i))
    remesh(
        case,
        vertices=[at(radius, 2 * i, z) for z, radius in rings for i in range(4)],
        blocks=blocks,
        edges=edges,
        boundary=f"({format_entries({name: {'type': 'wall', 'faces': own} for name, own in faces.items()})})",
        defaultPatch={"name": "sides", "type": "empty"},
    )


def mesh_around_box(case: Case, stops: Sequence[Sequence[float]], h: float) -> None:
    """Each axis has four stops: the tank's and the `body`'s two sides. With two axes the mesh is 2D, and 1 thick."""
    solid = len(stops) == 3
    axes = [*stops, (0, 1)][:3]
    number = {p: i for i, p in enumerate(itertools.product(*(range(len(axis)) for axis in axes)))}
    order = ((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1))
    blocks = []
    faces: dict[str, list[Any]] = {name: [] for name in (*builders.SIDES, "body")}
    for block in itertools.product(*(range(len(axis) - 1) for axis in axes)):
        corners = [number[tuple(np.add(block, step))] for step in order]
        is_body = block == (1, 1, int(solid))
        for k, (name, side) in enumerate(builders.SIDES.items()):
            is_outer = block[k // 2] == (len(axes[k // 2]) - 2) * (k % 2)
            if is_outer != is_body:
                faces["body" if is_body else name].append([corners[i] for i in side])
        counts = [max(round((axis[i + 1] - axis[i]) / h), 1) if len(axis) > 2 else 1 for axis, i in zip(axes, block)]
        if not is_body:
            blocks.append(f"hex {foamfile.format_value(corners)} {foamfile.format_value(counts)} simpleGrading (1 1 1)")
    kinds = {"top": "patch", **({} if solid else {"back": "empty", "front": "empty"})}
    patches = {name: {"type": kinds.get(name, "wall"), "faces": own} for name, own in faces.items()}
    remesh(case, vertices=list(itertools.product(*axes)), blocks=blocks, boundary=f"({format_entries(patches)})")


def set_displacements(case: Case, **patches: Entries) -> None:
    """pointDisplacement. The other patches stay where they are."""
    boundary = {**case.boundary({"type": "fixedValue", "value": "uniform (0 0 0)"}), **patches}
    entries = {"dimensions": "[0 1 0 0 0 0 0]", "internalField": "uniform (0 0 0)", "boundaryField": boundary}
    foamfile.write(case.path / "0/pointDisplacement", entries, "pointVectorField")


def free_body(
    case: Case,
    mass: float,
    centre: Sequence[float],
    inertia: Sequence[float],
    reach: Sequence[float],
    joints: Sequence[str] = (),
    **more: Any,
) -> None:
    """Lets the patch `body` move, and the mesh deform between two distances from it. With `joints`, such as Py and
    Rz, that is by rigidBodyMotion, and else by sixDoFRigidBodyMotion."""
    common = {"dynamicFvMesh": "dynamicMotionSolverFvMesh", "report": True, "solver": {"type": "Newmark"}}
    wetted = {"patches": ["body"], "innerDistance": reach[0], "outerDistance": reach[1]}
    entries: Entries = {"motionSolver": "sixDoFRigidBodyMotion", "motionSolverLibs": ['"libsixDoFRigidBodyMotion.so"']}
    own = {**wetted, "mass": mass, "centreOfMass": tuple(centre), "momentOfInertia": tuple(inertia)}
    if joints:
        entries = {"motionSolver": "rigidBodyMotion", "motionSolverLibs": ['"librigidBodyMeshMotion.so"']}
        body = {
            "type": "rigidBody",
            "parent": "root",
            "mass": mass,
            "centreOfMass": (0, 0, 0),
            "inertia": (inertia[0], 0, 0, inertia[1], 0, inertia[2]),
            "transform": f"(1 0 0 0 1 0 0 0 1) {foamfile.format_value(tuple(centre))}",
            "joint": {"type": "composite", "joints": [f"{{type {joint};}}" for joint in joints]},
        }
        own = {"bodies": {"body": {**body, **wetted}}}
    case.write("constant/dynamicMeshDict", **common, **entries, **own, **more)
    set_displacements(case, body={"type": "calculated"})


def along(direction: Sequence[float]) -> Entries:
    """The constraints of a sixDoFRigidBodyMotion that only slides."""
    key = "sixDoFRigidBodyMotionConstraint"
    return {"line": {key: "line", "direction": tuple(direction)}, "level": {key: "orientation"}}


def motion(case: Case, program: str = flows.SOLVER) -> dict[str, Array]:
    """From the log, at the end of each step: the time, and the body's centre, orientation and velocities."""
    steps = re.split(r"(?m)^Time = (\S+)", (case.path / f"log.{program}").read_text())

    # We report a step once it is done, and interFoam as it begins.
    reports = steps[0:-1:2] if program == flows.SOLVER else steps[2::2]
    found = {"time": np.array(steps[1::2], float)}
    for key in ("Centre of rotation", "Orientation", "Linear velocity", "Angular velocity"):
        rows = [re.findall(rf"{key}: \((.*)\)", text)[-1].split() for text in reports]
        found[key.split()[0].lower()] = np.array(rows, float)
    return found


def disc(path: Path, ratio: float, mu: float = 0, around: int = 64, joints: Sequence[str] = (), **more: Any) -> Case:
    """A disc of radius 1 and of this density ratio starts from the middle of a full tank of radius 4."""
    case = flows.new_flow(path, (2, 2), (1, 1), Fluids((1000, 1), (mu, 0)), 0.05, (0, -GRAVITY, 0))
    mesh_annulus(case, 1, 4, around, around // 4)
    flows.set_sides(case, {"body": STICKS})

    # The mesh's disc is a polygon.
    mass = ratio * 500 * around * math.sin(2 * math.pi / around)
    free_body(case, mass, (0, 0, 0.5), (mass / 3, mass / 3, mass / 2), (0.3, 2.9), joints, **more)
    case.write("system/controlDict", deltaT=0.005, maxDeltaT=0.005)
    return flows.fill(case, {"all": flows.level(5)})


def disc_error(case: Case, ratio: float) -> float:
    """Its way over that at the acceleration g (1 - s)/(s + C), with C = (4^2 + 1)/(4^2 - 1), less one."""
    found = motion(case)
    exact = 0.5 * found["time"][-1] ** 2 * GRAVITY * (1 - ratio) / (ratio + 17 / 15)
    return float(found["centre"][-1, 1] / exact - 1)


def sinking_error(case: Case, ratio: float, mu: float) -> float:
    """In syrup: its last speed over that of Stokes flow between two cylinders, less one."""
    speed = GRAVITY * 1000 * (1 - ratio) / (4 * mu) * (math.log(4) - 15 / 17)
    return float(motion(case)["linear"][-1, 1] / speed - 1)


BOX = (0.4, 0.2, 0.3)
DEPTH = 0.6


def floating_box(
    path: Path,
    density: float,
    lift: float = 0.02,
    h: float = 0.02,
    dims: int = 2,
    end: float = 4,
    mu: float = 1e-3,
    joints: Sequence[str] = (),
    **more: Any,
) -> Case:
    """A box of size BOX is let go in an open tank, `lift` above where it would float in water of that DEPTH."""
    fluids = Fluids((1000, 1), (mu, 1.5e-5))
    case = flows.new_flow(path, (2, 2), (1, 1), fluids, end, (0, -GRAVITY, 0), writes=2)
    bottom = DEPTH - BOX[1] * (density - 1) / 999 + lift
    stops = [(-0.8, -0.2, 0.2, 0.8), (0, bottom, bottom + BOX[1], 1.2), (-0.55, -0.15, 0.15, 0.55)]
    mesh_around_box(case, stops[:dims], h)
    flows.set_sides(case, {"body": STICKS, "top": "open"})
    size = np.array([*BOX[:dims], 1][:3])
    mass = density * float(size.prod())
    centre = (0, bottom + BOX[1] / 2, 0.5 * (dims == 2))
    free_body(case, mass, centre, (mass * (size @ size - size**2) / 12).tolist(), (0.03, 0.35), joints, **more)
    case.write("system/controlDict", deltaT=0.01, maxDeltaT=0.01)
    return flows.fill(case, {"water": flows.level(DEPTH)})


def draught_error(case: Case, density: float) -> float:
    """In 2D: the box's last draught over Archimedes', less one. The level follows from the volume of water."""
    bottom = motion(case)["centre"][-1, 1] - BOX[1] / 2
    level = (case.table()["volume.water"][-1] - BOX[0] * bottom) / (1.6 - BOX[0])
    return float((level - bottom) / (BOX[1] * (density - 1) / 999) - 1)


def box_energy(case: Case, density: float) -> Array:
    """In 2D, at each step: that of the fluids and of a box that does not turn. The air that it displaces counts."""
    table, found, mass = case.table(), motion(case), density * BOX[0] * BOX[1]
    fluids = table["energy.water"] + table["energy.air"] + table["potentialEnergy"]

    # The log has the velocity of the step that has passed, and the fluids that of the next.
    height = 0.5 * (found["centre"][:-1, 1] + found["centre"][1:, 1])
    return np.asarray(fluids[1:-1] + mass * (GRAVITY * height + 0.5 * (found["linear"][1:] ** 2).sum(axis=1)))


def heave_period(case: Case, program: str = flows.SOLVER) -> float:
    """From the start to the next highest point."""
    found = motion(case, program)
    time, height = found["time"], found["centre"][:, 1]
    i = 1 + int(np.flatnonzero((height[1:-1] > height[:-2]) & (height[1:-1] >= height[2:]))[0])
    a, b, _ = np.polyfit(time[i - 1 : i + 2], height[i - 1 : i + 2], 2)
    return float(-b / (2 * a))
