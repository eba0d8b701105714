"""Viscous and turbulent flows with exact answers. Each has a function that makes it, and one for its error."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from . import flowerrors, flows, foamfile
from .case import Case
from .flows import Fluids
from .foamfile import Array

AIR = (1, 1.5e-5)


def _fixed_steps(case: Case, step: float) -> Case:
    case.write("system/controlDict", adjustTimeStep=False, deltaT=step)
    return case


def film(path: Path, ratio: float, offset: float = 0.5, dims: int = 2, **settings: Any) -> Case:
    """Nusselt's film on a vertical wall, 8 cells and `offset` thick. Its viscosity is `ratio` times the air's."""
    mu = ratio * AIR[1]
    h = 0.05 * (mu / 1000) ** (2 / 3)
    end = 4 * ((8 + offset) * h) ** 2 * 1000 / mu
    cells, size = (4, 13, 2)[:dims], (4 * h, 13 * h, 2 * h)[:dims]
    gravity = (9.81, 0, 0) if dims == 2 else (0.8 * 9.81, 0, 0.6 * 9.81)
    sides = ("cyclic", "noSlip", "cyclic")
    case = flows.new_flow(path, cells, size, Fluids((1000, AIR[0]), (mu, AIR[1])), end, gravity, sides, **settings)
    flows.set_sides(case, {"top": "slip"})
    case.write("system/controlDict", maxDeltaT=end / 100)
    return flows.fill(case, {"film": flows.level((8 + offset) * h)})


def film_error(case: Case) -> float:
    """The flow rate over g d^3/(3 nu), less one."""
    liquid = case.cells("alpha.water") * case.mesh.volumes
    depth = liquid.sum() / case.mesh.volumes.sum() * np.ptp(case.mesh.points[:, 1])
    speed = np.linalg.norm(np.average(case.cells("U"), axis=0, weights=liquid))
    return float(speed / (9.81 * depth**2 / (3 * flows.constants(case, "nu")[0])) - 1)


def creeping_wave(path: Path, offset: float = 0.1, n: int = 32, dims: int = 2, **settings: Any) -> Case:
    """A wave of 0.03 wavelengths on syrup, under air."""
    cells, size = (n, n, 2)[:dims], (1, 1, 2 / n)[:dims]
    sides = ("cyclic", "noSlip", "cyclic")
    case = flows.new_flow(path, cells, size, Fluids((1000, AIR[0]), (1e4, AIR[1])), 7, (0, -9.81, 0), sides, **settings)
    flows.set_sides(case, {"top": "slip"})
    return _fixed_steps(flows.fill(case, {"sea": {**flows.wave(0.5 + offset / n), "amplitude": 0.03}}), 0.035)


def creeping_error(case: Case) -> float:
    """The rate at which it sinks back, over g/(2 nu k) (sinh kH cosh kH - kH)/(cosh^2 kH + (kH)^2), less one."""
    k = 2 * math.pi
    times, found = flowerrors.amplitudes(case, (k, 0, 0), 0.03)
    depth = k * np.average(case.cells("alpha.water"), weights=case.mesh.volumes)
    rate = 9.8 / (20 * k) * (math.sinh(depth) * math.cosh(depth) - depth) / (math.cosh(depth) ** 2 + depth**2)
    return float(math.log(found[0] / found[-1]) / times[-1] / rate - 1)


def layers(path: Path, driven: bool, offset: float = 0.3, density: float = 1, **settings: Any) -> Case:
    """Couette's or Poiseuille's flow over 16 cells. The lower layer is 100 times as viscous, and `density` as dense."""
    fluids = Fluids((density, 1), (100, 1))
    case = flows.new_flow(
        path, (4, 16), (0.25, 1), fluids, 2 + density / 50, (int(driven), 0, 0), ("cyclic", "noSlip"), **settings
    )
    if not driven:
        alpha, _, pressure = flows.SIDE_KINDS["noSlip"]
        flows.set_sides(case, {"top": (alpha, {"type": "fixedValue", "value": "uniform (0.1 0 0)"}, pressure)})
    case.write("system/controlDict", maxDeltaT=0.02)
    return flows.fill(case, {"lower": flows.level((8 + offset) / 16)})


def layers_error(case: Case, driven: bool) -> float:
    """The largest error of U in a cell with one phase, over the largest exact speed."""
    y = (np.arange(16000) + 0.5) / 16000
    alpha = case.cells("alpha.water")
    lower = y < alpha.mean()
    fluidity = np.where(lower, 0.01, 1) / len(y)
    weight = driven * np.cumsum(np.where(lower, flows.constants(case, "rho")[0], 1)) / len(y)
    stress = (0.1 * (not driven) + weight @ fluidity) / fluidity.sum() - weight
    exact = np.interp(case.mesh.centres[:, 1], y, np.cumsum(stress * fluidity))
    return float(np.abs(case.cells("U")[:, 0] - exact)[np.abs(alpha - 0.5) > 0.499].max() / exact.max())


def _across_layers(points: Array, slope: float, offset: float) -> Array:
    """The distance above an interface that passes `offset` of a cell over the middle of the unit box."""
    return np.asarray((points[:, 1] - 0.5 - offset / 16 - slope * (points[:, 0] - 0.5)) / math.hypot(1, slope))


def _oblique_velocity(points: Array, driven: bool, slope: float, offset: float) -> Array:
    d = _across_layers(points, slope, offset)
    speed = 1e-3 * np.where(d < 0, 0.01, 1) * (d * (0.5 - d) if driven else d)
    return np.outer(speed, (1, slope, 0)) / math.hypot(1, slope)


def oblique_layers(path: Path, driven: bool, slope: float, offset: float = 0.3, **settings: Any) -> Case:
    """The layers of `layers` at a slope to the mesh. All four sides have the exact velocity."""
    case = flows.new_flow(path, (16, 16), (1, 1), Fluids((1, 1), (100, 1)), 1, **settings)
    sides = {}
    for name in ("left", "right", "bottom", "top"):
        # Each face has the mean over its length, so that as much leaves as enters.
        centres = case.mesh.face_centres[case.mesh.patches[name]]
        along = np.outer(np.linspace(-0.495, 0.495, 100), (0, 1, 0) if name in ("left", "right") else (1, 0, 0)) / 16
        mean = np.mean([_oblique_velocity(centres + step, driven, slope, offset) for step in along], axis=0)
        given = {"type": "fixedValue", "value": foamfile.format_value(mean)}
        sides[name] = (flows.SIDE_KINDS["noSlip"][0], given, flows.SIDE_KINDS["noSlip"][2])
    flows.set_sides(case, sides)
    case.write("system/controlDict", maxDeltaT=0.02)
    lower = {**flows.level(0, (-slope, 1, 0)), "point": (0.5, 0.5 + offset / 16, 0)}
    return flows.fill(case, {"lower": lower})


def oblique_error(case: Case, driven: bool, slope: float, offset: float) -> float:
    """The relative L2 norm of the error of U, over the cells with one phase."""
    pure = np.abs(case.cells("alpha.water") - 0.5) > 0.499
    exact = _oblique_velocity(case.mesh.centres[pure], driven, slope, offset)
    return float(np.linalg.norm(case.cells("U")[pure] - exact) / np.linalg.norm(exact))


def ripple(
    path: Path, density: float, viscosity: float, mu: float, flat: int = 1, offset: float = 0.3, **settings: Any
) -> Case:
    """A capillary wave of 32 cells, for a period or as it creeps back. The liquid has `density` and `viscosity` times
    the gas's, and `mu` is its Ohnesorge number by the wavelength. Cells are `flat` times as long as high."""
    end = max(0.4 * math.sqrt(1 + 1 / density), 0.7 * mu * (1 + 1 / viscosity))
    fluids = Fluids((1, 1 / density), (mu, mu / viscosity), 1)
    case = flows.new_flow(path, (32, 48 * flat), (1, 1.5), fluids, end, sides=("cyclic", "slip"), writes=20, **settings)
    return flows.fill(case, {"wave": flows.wave(0.75 + offset / (32 * flat))})


def ripple_error(case: Case) -> float:
    """The RMS over time, over the first amplitude, against the solution of Prosperetti (1981) for any two fluids."""
    k = 2 * math.pi
    times, found = flowerrors.amplitudes(case, (k, 0, 0))
    (r1, r2), (nu1, nu2) = flows.constants(case, "rho"), flows.constants(case, "nu")
    s = (2 + 0.2j * (np.arange(20000) + 0.5)) / times[-1]
    a, b, jump = k - np.sqrt(k**2 + s / nu1), k - np.sqrt(k**2 + s / nu2), k * (r1 * nu1 - r2 * nu2)
    damping = 4 * k * (jump * (r1 * b - r2 * a) + jump**2 * a * b / s - r1 * r2 * s) / ((r1 + r2) * (r1 * b + r2 * a))
    stiffness = k**3 / (r1 + r2)
    change = -stiffness / (s * (s**2 + damping * s + stiffness))
    exact = 1 + (np.exp(np.outer(times, s)) @ change).real * 0.2 / (math.pi * times[-1])
    return float(np.sqrt(np.mean((found / flows.AMPLITUDE - exact) ** 2)))


def turbulent_channel(
    path: Path, model: str, roughness: float = 0, along: int = 2, cell: float = 0.8, end: float = 600, **settings: Any
) -> Case:
    """Uniform flow 0.2 m deep over 16 cells, on a slope of 0.001, with wall functions. `cell` is their length."""
    fluids, sides = Fluids((1000, 1), (1e-3, 1.5e-5)), ("cyclic", "noSlip")
    case = flows.new_flow(path, (along, 16), (cell * along, 0.2), fluids, end, sides=sides, **settings)
    flows.set_sides(case, {"top": "slip"})
    push = {"volumeMode": "specific", "injectionRateSuSp": {"U": ((9.81, 0, 0), 0)}, "selectionMode": "all"}
    case.write("constant/fvOptions", slope={"type": "vectorSemiImplicitSource", **push})
    case.write("constant/turbulenceProperties", simulationType="RAS", RAS={"RASModel": model, "turbulence": True})
    case.write("system/fvSchemes", wallDist={"method": "meshWave"})
    rough = {"type": "nutkRoughWallFunction", "Ks": f"uniform {roughness}", "Cs": "uniform 0.5"}
    for name, dimensions, value, wall in (
        ("k", "0 2 -2", 0.002, {"type": "kqRWallFunction"}),
        ("omega", "0 0 -1", 3, {"type": "omegaWallFunction"}),
        ("epsilon", "0 2 -3", 5e-4, {"type": "epsilonWallFunction"}),
        ("nut", "0 2 -1", 0, rough if roughness else {"type": "nutkWallFunction"}),
    ):
        bottom = {**wall, "value": f"uniform {value}"}
        case.write_cells(name, np.full(case.mesh.n_cells, float(value)), f"[{dimensions} 0 0 0 0]", bottom=bottom)
    return _fixed_steps(flows.fill(case, {"all": flows.level(1)}, [(0.8, 0, 0)] * 2), 0.3125 * cell)
