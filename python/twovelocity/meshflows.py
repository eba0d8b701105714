"""Flows whose mesh moves as it is told, or is refined. Each has a function that makes it, and one for its error."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from . import bodyflows, flows, moving
from .bodyflows import GRAVITY
from .case import Case
from .flows import Fluids
from .foamfile import Array, format_value

SHAKE = (0.002, 4.0)
_BESSEL_ROOT = 1.8411838


def shaken_box(path: Path, n: int = 32, end: float = 6, **settings: Any) -> Case:
    """A unit box, half full, is shaken along x."""
    case = flows.new_flow(path, (n, n), (1, 1), Fluids((1000, 1)), end, (0, -GRAVITY, 0), ("slip",) * 2, 24, **settings)
    case.write("constant/dynamicMeshDict", **moving.shaking((SHAKE[0], 0, 0), SHAKE[1]))
    case.write("system/controlDict", deltaT=0.01, maxDeltaT=0.01)
    return flows.fill(case, {"water": flows.level(0.503)})


def shaken_cylinder(path: Path, n: int = 8, end: float = 3) -> Case:
    """The same for an upright cylinder of unit diameter and height 0.8. Its core has n by n cells."""
    case = flows.new_flow(path, (2, 2, 2), (1, 1, 1), Fluids((1000, 1)), end, (0, -GRAVITY, 0), writes=24)

    def at(radius: float, eighth: int, y: float) -> tuple[float, float, float]:
        return (radius * math.sin(eighth * math.pi / 4), y, radius * math.cos(eighth * math.pi / 4))

    turns = ((0, 1), (1, 2), (2, 3), (3, 0))
    floors = [((0, 1, 2, 3), n), *(((i, 4 + i, 4 + j, j), n // 2) for i, j in turns)]
    bodyflows.remesh(
        case,
        vertices=[at(radius, 2 * i, y) for y in (0, 0.8) for radius in (0.28, 0.5) for i in range(4)],
        blocks=[
            f"hex {format_value([*low, *(p + 8 for p in low)])} ({across} {n} {2 * n}) simpleGrading (1 1 1)"
            for low, across in floors
        ],
        edges=[
            f"arc {k + i} {k + j} {format_value(at(0.5, 2 * i + 1, y))}"
            for k, y in ((4, 0), (12, 0.8))
            for i, j in turns
        ],
        boundary=[],
        defaultPatch={"name": "walls", "type": "wall"},
    )
    flows.set_sides(case, {"walls": "slip"})
    case.write("constant/dynamicMeshDict", **moving.shaking((SHAKE[0], 0, 0), SHAKE[1]))
    case.write("system/controlDict", deltaT=0.01, maxDeltaT=0.01)
    return flows.fill(case, {"water": flows.level(0.503)})


def shaken_moments(case: Case) -> tuple[Array, Array, Array]:
    """The written times, and the change of the water's moment along x within its tank: as found, and in theory.

    Each mode that is odd in x has the share c of the slope x, and obeys a'' + w^2 a = -w^2 c/g d2(A sin(omega t))/dt2.
    The fluids start at rest, so the tank's first speed is a kick.
    """
    mesh = case.mesh
    times, alphas = flows.history(case)
    found = (alphas - alphas[0]) @ (mesh.volumes * mesh.centres[:, 0])
    height = float(np.ptp(mesh.points[:, 1]))
    numbers: Array
    if "walls" in mesh.patches:
        roots = np.array([_BESSEL_ROOT, 5.3314428, 8.5363164])
        numbers, shares, moment = 2 * roots, 8 / (roots**2 * (roots**2 - 1)), 1 / 16
    else:
        numbers = math.pi * np.array([1.0, 3.0, 5.0])
        shares, moment = 96 / numbers**4, 1 / 12
    theory = np.zeros(len(times))
    amplitude, omega = SHAKE
    for k, share in zip(numbers, shares):
        w = math.sqrt(GRAVITY * k * 999 / (1000 / math.tanh(0.503 * k) + 1 / math.tanh(k * (height - 0.503))))
        gain = share * w**2 / GRAVITY * amplitude * omega / (w**2 - omega**2)
        theory -= gain * (w * np.sin(w * times) - omega * np.sin(omega * times))
    return times, found, theory * moment * mesh.volumes.sum() / height


def shaken_error(case: Case) -> float:
    """The relative L2 norm over time."""
    _, found, theory = shaken_moments(case)
    return float(np.linalg.norm(found - theory) / np.linalg.norm(theory))


def deform(case: Case, diffusivity: str = "uniform", **patches: Any) -> None:
    """The mesh follows these conditions of pointDisplacement by Laplace's equation."""
    case.write(
        "constant/dynamicMeshDict",
        dynamicFvMesh="dynamicMotionSolverFvMesh",
        motionSolverLibs=['"libfvMotionSolvers.so"'],
        motionSolver="displacementLaplacian",
        diffusivity=diffusivity,
    )
    laplace = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-8, "relTol": 0}
    solvers = case.entries["system/fvSolution"]["solvers"]
    case.write("system/fvSolution", solvers={**solvers, '"cellDisplacement.*"': laplace})
    bodyflows.set_displacements(case, **patches)


PISTON = {"stroke": 0.02, "omega": 5.0, "depth": 0.403}


def piston(path: Path, h: float = 0.04, **settings: Any) -> Case:
    """A piston makes waves in a flume of 14 m. The run ends before any comes back. Cells are twice as long as high."""
    cells, sides = (round(14 / h), round(1.2 / h)), ("slip", "slip")
    case = flows.new_flow(path, cells, (14, 0.6), Fluids((1000, 1)), 10, (0, -GRAVITY, 0), sides, 100, **settings)
    flows.set_sides(case, {"left": bodyflows.STICKS, "right": "slip", "bottom": "slip", "top": "open"})
    times = np.linspace(0, 10.1, 2021)
    rise = np.sin(0.5 * np.pi * np.minimum(times / 2.5, 1)) ** 2
    way = 0.5 * PISTON["stroke"] * rise * np.sin(PISTON["omega"] * times)
    table = " ".join(f"({t!r} ({x!r} 0 0))" for t, x in zip(times.tolist(), way.tolist()))
    moved = {"type": "uniformFixedValue", "uniformValue": f"table ({table})"}
    deform(case, left=moved, bottom={"type": "slip"}, top={"type": "slip"})
    case.write("system/controlDict", deltaT=0.02, maxDeltaT=0.02)
    return flows.fill(case, {"water": flows.level(PISTON["depth"])})


def piston_error(case: Case) -> float:
    """The wave's height from 1.5 to 3.5 m in the last 2.5 s, over 2 S (cosh 2kd - 1)/(sinh 2kd + 2kd), less one."""
    depth, omega, k = PISTON["depth"], PISTON["omega"], 3.0
    for _ in range(50):
        k = omega**2 / (GRAVITY * math.tanh(k * depth))
    exact = 2 * PISTON["stroke"] * (math.cosh(2 * k * depth) - 1) / (math.sinh(2 * k * depth) + 2 * k * depth)
    x = np.unique(case.mesh.centres[:, 0].round(9))
    late = case.times()[-25:]
    levels = np.array([0.6 * case.cells("alpha.water", time).reshape(-1, len(x)).mean(axis=0) for time in late])
    phase = omega * np.array(late, float)
    fit = np.linalg.lstsq(np.column_stack([np.cos(phase), np.sin(phase), np.ones(len(late))]), levels, rcond=None)[0]
    return float(2 * np.hypot(*fit[:2])[(x > 1.5) & (x < 3.5)].mean() / exact - 1)


def adapt(case: Case, levels: int = 2, **more: Any) -> Case:
    """Refines a case that has been filled, and lets it go on adapting. It must be at rest."""
    case.write("constant/dynamicMeshDict", **{**moving.refining(levels), **more})
    case.run("setVOFFields", "-refine")
    return case


_QUARTER = (("symmetryPlane", "noSlip"), "noSlip", ("symmetryPlane", "noSlip"))


def quarter_bubble(path: Path, n: int, levels: int = 0, **more: Any) -> Case:
    """A quarter of the bubble of Adelsberger et al. (2014). The finest cells have h = 1/n."""
    fluids, cells = Fluids((1000, 100), (10, 1), 24.5), [count >> levels for count in (n // 2, 2 * n, n // 2)]
    case = flows.new_flow(path, cells, (0.5, 2, 0.5), fluids, 3, (0, -0.98, 0), _QUARTER, 3)
    flows.fill(case, {"all": flows.level(3), "bubble": flows.ball((0, 0.5, 0), 0.25, action="subtract")})
    return adapt(case, levels, **more) if levels else case


def quarter_impact(path: Path, n: int, levels: int = 0, **more: Any) -> Case:
    """A quarter of flows.drop_impact, until its crater has formed. The box has n of the finest cells a side."""
    cells = [count >> levels for count in (n // 2, n, n // 2)]
    case = flows.new_flow(path, cells, (0.01, 0.02, 0.01), flows.WATER_AND_AIR, 0.005, (0, -GRAVITY, 0), _QUARTER)
    flows.fill(case, {"pool": flows.level(0.0071), "drop": flows.ball((0, 0.0102, 0), 0.002)})
    if levels:
        adapt(case, levels, **more)
    is_drop = (case.cells("alpha.water", "0") > 0) & (case.mesh_at("0").centres[:, 1] > 0.0078)
    text = (case.path / "0/U").read_bytes()
    falling = format_value(np.outer(is_drop, (0, -2.0, 0))).encode()
    text = re.sub(rb"(?s)internalField.*?boundaryField", b"internalField " + falling + b";\nboundaryField", text)
    (case.path / "0/U").write_bytes(text.replace(b"binary;", b"ascii;"))
    return case


def liquid_moments(case: Case, time: "str | int" = -1) -> Array:
    """On a mesh that may change: the water's volume, and its first moments."""
    mesh = case.mesh_at(time)
    liquid = case.cells("alpha.water", time) * mesh.volumes
    return np.array([liquid.sum(), *(liquid @ mesh.centres)])


def on_lattice(case: Case, cells: Any, time: "str | int" = -1) -> Array:
    """Alpha of a refined or uniform box, as its means over a lattice of cubes with these counts."""
    mesh = case.mesh_at(time)
    h = float(np.ptp(mesh.points[:, 0])) / cells[0]
    found = np.zeros(cells)
    alpha, widths = case.cells("alpha.water", time), np.cbrt(mesh.volumes) / h
    for width in np.unique(widths.round(3)):
        own = np.abs(widths - width) < 0.01
        low = (mesh.centres[own] / h - width / 2 + 1e-3).astype(int)
        for step in np.ndindex(*[max(round(width), 1)] * 3):
            np.add.at(found, tuple((low + step).T), alpha[own] * min(width, 1) ** 3)
    return found
