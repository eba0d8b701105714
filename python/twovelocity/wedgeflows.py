"""Flows about an axis, on a wedge along x. Each has a function that makes it, and one for its error."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from . import dropflows, flows
from .case import Case
from .flows import Fluids

JET_NUMBER = 0.7


def jet(path: Path, n: int = 12, end: float = 8, writes: int = 8, **settings: Any) -> Case:
    """Rayleigh's jet with n cells in its radius of 1, over half of the wave that grows fastest."""
    length = math.pi / JET_NUMBER
    cells = (round(length * n), round(2.5 * n))
    case = flows.new_flow(
        path,
        cells,
        (length, 2.5),
        Fluids((1, 0.001), sigma=1),
        end,
        sides=("slip", "slip"),
        writes=writes,
        is_wedge=True,
        **settings,
    )
    surface = f'"y - 1.02 - 0.01*cos({JET_NUMBER}*x)"'
    return flows.fill(case, {"jet": {"type": "expression", "expression": surface}})


def jet_error(case: Case) -> float:
    """The rate at which its wave grows, as cosh(rate t) up to t = 8, over Rayleigh's, less one."""
    times, alphas = flows.history(case)
    times, alphas = times[times <= 8], alphas[times <= 8]
    mode = alphas @ (case.mesh.volumes * np.cos(JET_NUMBER * case.mesh.centres[:, 0]))
    first = 0.01 * 1.02 * case.mesh.volumes.sum() / 2.5**2
    return float(math.acosh(1 + (mode[-1] - mode[0]) / first) / times[-1] / (0.3433 / 1.02**1.5) - 1)


def lamb_drop(path: Path, radius: float = 8, periods: float = 3, **settings: Any) -> Case:
    """The drop of dropflows, of which this is the half beyond its equator."""
    n, r = round(radius + 5), dropflows.LAMB_RADIUS
    end = periods * 2 * math.pi / dropflows.lamb_frequency()
    sides = (("symmetryPlane", "slip"), "slip")
    case = flows.new_flow(
        path,
        (n, n),
        (n * r / radius,) * 2,
        flows.WATER_AND_AIR,
        end,
        sides=sides,
        writes=round(16 * periods),
        is_wedge=True,
        **settings,
    )
    radii = (1.04 * r, *[r / math.sqrt(1.04)] * 2)
    return flows.fill(case, {"drop": {"type": "ellipsoid", "centre": (0, 0, 0), "radii": radii}})


def lamb_errors(case: Case) -> tuple[float, float]:
    times, alphas = flows.history(case)
    shape = 2 * case.mesh.centres[:, 0] ** 2 - case.mesh.centres[:, 1] ** 2
    return dropflows.swing_errors(
        case, times, alphas @ (case.mesh.volumes * shape) / (case.mesh.volumes @ np.abs(shape))
    )


def capillary_tube(path: Path, angle: float = 45, n: int = 8, **settings: Any) -> Case:
    """A tube of radius 1 stands in a pool, whose surface is at its foot. Jurin's height is 4 cos(angle)."""
    fluids = Fluids((1, 0.001), (0.1, 0.001), 1)
    case = flows.new_flow(path, (5 * n, n), (5, 1), fluids, 40, (-0.5, 0, 0), is_wedge=True, **settings)
    alpha, *others = flows.SIDE_KINDS["open"]
    contact = {"type": "constantAlphaContactAngle", "theta0": angle, "limit": "gradient", "value": "uniform 0"}
    foot = ({**alpha, "inletValue": "uniform 1"}, *others)
    flows.set_sides(case, {"left": foot, "right": "open", "top": (contact, *flows.SIDE_KINDS["noSlip"][1:])})
    return flows.fill(case, {"column": {"type": "halfSpace", "point": (2.03, 0, 0), "normal": (1, 0, 0)}})


def jurin_error(case: Case, angle: float = 45) -> float:
    """The liquid's mean height over 2 sigma cos(angle)/(rho g R), less one."""
    height = 5 * np.average(case.cells("alpha.water"), weights=case.mesh.volumes)
    return float(height * 0.999 / (4 * math.cos(math.radians(angle))) - 1)


BUCKET_SPIN = 2.5


def bucket(path: Path, n: int = 24, **settings: Any) -> Case:
    """A bucket of radius 1 and half full of oil begins to spin."""
    case = flows.new_flow(
        path, (n, n), (1, 1), Fluids((1000, 1), (100, 0.1)), 8, (-9.81, 0, 0), is_wedge=True, **settings
    )
    alpha, _, pressure = flows.SIDE_KINDS["noSlip"]
    turning = {"type": "rotatingWallVelocity", "origin": (0, 0, 0), "axis": (1, 0, 0), "omega": BUCKET_SPIN}
    flows.set_sides(case, {side: (alpha, turning, pressure) for side in ("left", "right", "top")})
    return flows.fill(case, {"oil": {"type": "halfSpace", "point": (0.51, 0, 0), "normal": (1, 0, 0)}})


def bucket_error(case: Case) -> float:
    """How much higher the surface is at the rim than on the axis, over omega^2 R^2/(2 g), less one."""
    change = (case.cells("alpha.water") - case.cells("alpha.water", 0)) * case.mesh.volumes
    rise = 12 * change @ (case.mesh.centres[:, 1] ** 2 - 0.5) / case.mesh.volumes.sum()
    return float(rise / (BUCKET_SPIN**2 / 19.62) - 1)
