"""Drops that swing, drift and are blown along. Each has a function that makes it, and one for what is measured."""

import math
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from . import flows
from .case import Case
from .flows import Fluids
from .foamfile import Array

LAMB_RADIUS = 0.001


def _in_box(
    path: Path, half: Sequence[int], h: float, mirrored: Sequence[int], fluids: Fluids, end: float, **settings: Any
) -> tuple[Case, list[float]]:
    """A box with `half` cells on each side of its centre, less what is below a plane of symmetry. Also that centre."""
    cells = [n if axis in mirrored else 2 * n for axis, n in enumerate(half)]
    sides = [("symmetryPlane", "slip") if axis in mirrored else "slip" for axis in range(len(half))]
    case = flows.new_flow(path, cells, [n * h for n in cells], fluids, end, sides=sides, **settings)
    return case, [0 if axis in mirrored else n * h for axis, n in enumerate(half)]


def lamb_drop(
    path: Path, radius: float = 8, mirrored: Sequence[int] = (0, 1, 2), periods: float = 6, **settings: Any
) -> Case:
    """A drop of water in air, 4% longer along x than its `radius` in cells."""
    end = periods * 2 * math.pi / lamb_frequency()
    half = (round(radius + 5),) * 3
    case, centre = _in_box(
        path, half, LAMB_RADIUS / radius, mirrored, flows.WATER_AND_AIR, end, writes=round(16 * periods), **settings
    )
    radii = (1.04 * LAMB_RADIUS, *[LAMB_RADIUS / math.sqrt(1.04)] * 2)
    return flows.fill(case, {"drop": {"type": "ellipsoid", "centre": tuple(centre), "radii": radii}})


def lamb_frequency() -> float:
    (liquid, gas), _, sigma = flows.WATER_AND_AIR
    return math.sqrt(24 * sigma / ((3 * liquid + 2 * gas) * LAMB_RADIUS**3))


def lamb_errors(case: Case) -> tuple[float, float]:
    """The frequency over Lamb's, and the rate of decay over 5 nu/R^2, each less one."""
    times, alphas = flows.history(case)
    planes = [case.mesh.patch_types[name] == "symmetryPlane" for name in ("left", "bottom", "back")]
    x, y, z = (case.mesh.centres - np.where(planes, 0, 0.5 * np.ptp(case.mesh.points, axis=0))).T
    return swing_errors(case, times, alphas @ (2 * x**2 - y**2 - z**2))


def swing_errors(case: Case, times: Array, mode: Array) -> tuple[float, float]:
    """The same from the history of the drop's second moment."""

    decay = 5 * flows.constants(case, "nu")[0] / LAMB_RADIUS**2

    # The Gauss-Newton method fits c + Re(a exp(rate t)).
    rate = complex(-decay, lamb_frequency())
    for _ in range(30):
        wave = np.exp(rate * times)
        basis = np.column_stack([wave.real, -wave.imag, np.ones(len(times))])
        fitted = np.linalg.lstsq(basis, mode, rcond=None)[0]
        slope = times * complex(*fitted[:2]) * wave
        rate += complex(*np.linalg.lstsq(np.column_stack([slope.real, -slope.imag, basis]), mode, rcond=None)[0][:2])
    return rate.imag / lamb_frequency() - 1, -rate.real / decay - 1


def rising_bubble(path: Path, dims: int = 2, mirrored: Sequence[int] = (), n: int = 12, **settings: Any) -> Case:
    """Air rises through water on the planes of symmetry x and z, with n cells on each side of them."""
    fluids = Fluids((1000, 1), (2, 0.02), 10)
    case, centre = _in_box(path, (n, n + 4, n)[:dims], 0.5 / n, mirrored, fluids, 1, gravity=(0, -1, 0), **settings)
    centre[1] = 0.43
    return flows.fill(case, {"all": flows.level(3), "bubble": flows.ball(centre, 0.26, action="subtract")})


def from_whole(part: Case, whole: Case, name: str = "alpha.water") -> float:
    """The largest difference between a flow with planes of symmetry and that part of the whole."""
    shapes = [[len(np.unique(x.round(12))) for x in case.mesh.centres.T][::-1] for case in (part, whole)]
    kept = whole.cells(name).reshape(*shapes[1], -1)[tuple(slice(-n, None) for n in shapes[0])]
    return float(np.abs(part.cells(name).reshape(kept.shape) - kept).max())


DRIFT = 1


def drifting_drop(path: Path, n: int = 64, direction: Sequence[float] = (1, 0), **settings: Any) -> Case:
    """Popinet (2009): a drop moves its own diameter with a like fluid, at La = 12,000 and We = 0.4."""
    diameter, sigma = 0.4, 1
    fluids = Fluids((1, 1), (math.sqrt(sigma * diameter / 12000),) * 2, sigma)
    dims = len(direction)
    case = flows.new_flow(
        path, (n,) * dims, (1,) * dims, fluids, diameter, sides=("cyclic",) * 3, writes=20, **settings
    )
    velocity = (*(DRIFT * part / math.hypot(*direction) for part in direction), 0)[:3]
    return flows.fill(case, {"drop": flows.ball((0.5,) * dims, diameter / 2)}, [velocity] * 2)


def drift_error(case: Case) -> float:
    """The most that any cell's velocity has differed from its start, over the speed."""
    start = case.cells("U", 0)
    return max(float(np.linalg.norm(case.cells("U", time) - start, axis=1).max()) for time in case.times()) / DRIFT


def drop_on_wall(path: Path, angle: float, bend: float = 0, n: int = 32, dims: int = 2, **settings: Any) -> Case:
    """Half a ball of radius 1/4 comes to meet the floor at an angle. In 2D the floor may be a cylinder, whose
    curvature is `bend` and whose top is at the origin."""
    width = 1.25 if angle < 90 else 0.875
    cells = (round(width * n), n // 2, round(width * n))
    case = flows.new_flow(
        path, cells[:dims], (width, 0.5, width)[:dims], Fluids((1, 0.1), (0.05, 0.005), 1), 2, **settings
    )
    x, y, z = (case.mesh.points - (width / 2, 0, width / 2 * (dims - 2))).T
    if bend:
        x, y = (y + 1 / bend) * np.sin(bend * x), (y + 1 / bend) * np.cos(bend * x) - 1 / bend
    case.move_points(np.column_stack([x, y, z]))
    contact = {"type": "constantAlphaContactAngle", "theta0": angle, "limit": "gradient", "value": "uniform 0"}
    flows.set_sides(case, {"bottom": (contact, *flows.SIDE_KINDS["noSlip"][1:])})
    return flows.fill(case, {"drop": flows.ball((0.3 / n, 0, 0.1 / n)[:dims], 0.25)})


def wall_drop_error(case: Case, angle: float, bend: float = 0) -> float:
    """The mean height of the drop's liquid over the floor, over that of the exact cap of its volume, less one."""
    mesh, theta, wall = case.mesh, math.radians(angle), 1 / (bend or 1e-4)
    solid = np.ptp(mesh.points[:, 2]) > 0.5
    liquid = case.cells("alpha.water") * mesh.volumes / (1 if solid else np.ptp(mesh.points[:, 2]))
    found = np.average(np.hypot(mesh.centres[:, 0], mesh.centres[:, 1] + wall) - wall, weights=liquid)

    # The cap is summed in layers of one height. Its radius comes by bisection.
    heights = (np.arange(4000) + 0.5) / 4000
    radii = [0.05, 1.0]
    for _ in range(40):
        radius = sum(radii) / 2
        apart = math.sqrt(wall**2 + radius**2 - 2 * wall * radius * math.cos(theta))
        squared = np.maximum(radius**2 - (wall + heights - apart) ** 2, 0) / (apart * (wall + heights))
        half = 2 * (wall + heights) * np.arcsin(np.minimum(np.sqrt(squared) / 2, 1))
        layers = (math.pi * half**2 if solid else 2 * half) / len(heights)
        radii[int(layers.sum() > liquid.sum())] = radius
    return float(found / np.average(heights, weights=layers) - 1)
