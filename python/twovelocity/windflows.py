"""Gas that blows past a liquid, with viscosity: where two velocities should gain, and must not lose."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from . import flows
from .case import Case
from .flows import Fluids
from .foamfile import Array

WIND = 3.56
WAVE_END = 18
_K = 2 * math.pi


def _wave_fluids(reynolds: float, ratio: float = 1000) -> Fluids:
    """The liquid has water's kinematic viscosity for air's. The wind has half of the critical Weber number."""
    nu = WIND / reynolds
    return Fluids((1, 1 / ratio), (0.055 * nu, nu / ratio), 4.03547 / ratio)


def wind_wave(path: Path, reynolds: float, n: int = 32, offset: float = 0.3, **settings: Any) -> Case:
    """Wind starts over a wave on still liquid, and blows for two periods. `reynolds` is by the wavelength."""
    sides = ("cyclic", "slip")
    case = flows.new_flow(path, (n, n), (1, 1), _wave_fluids(reynolds), WAVE_END, sides=sides, writes=36, **settings)
    case.write("system/controlDict", deltaT=1e-3, maxDeltaT=0.1)
    height = 0.5 + offset / n
    size = 0.5 * _K * flows.AMPLITUDE / math.sinh(_K * (1 - height))
    up, down = f"exp({_K}*(1 - y))", f"exp({_K}*(y - 1))"
    along, across = f"1 + {size}*({up} + {down})*cos({_K}*x)", f"{-size}*({up} - {down})*sin({_K}*x)"
    return flows.fill(case, {"sea": flows.wave(height)}, [(0, 0, 0), f'"{WIND}*vector({along}, {across}, 0)"'])


def layer_thickness(reynolds: float, n: int = 32) -> float:
    """That of the gas's viscous layer half way through, sqrt(pi nu t), in cells."""
    return n * math.sqrt(math.pi * WIND / reynolds * WAVE_END / 2)


def _chebyshev(count: int, sign: int, cluster: float) -> tuple[Array, Array]:
    """Points from the surface to a wall 1/2 away, closer together at the surface, and d/dy on them."""
    x = np.cos(np.pi * np.arange(count) / (count - 1))
    weights = np.r_[2, np.ones(count - 2), 2] * (-1) ** np.arange(count)
    d = np.outer(weights, 1 / weights) / (x[:, None] - x + np.eye(count))
    d -= np.diag(d.sum(axis=1))
    y = sign * cluster * (1 - x) / (1 + x + 4 * cluster)
    return y, d * (-sign * (1 + x + 4 * cluster) ** 2 / (cluster * (2 + 4 * cluster)))[:, None]


def wave_theory(reynolds: float, count: int = 48, steps: int = 50) -> Array:
    """The complex amplitude over its start, every 0.5, by the equations linearised about the spreading layer.

    In each phase the unknowns are the mean flow U, the vertical velocity v, and w = (D^2 - k^2) v, with
    (d/dt + i k U) w - i k U'' v = nu (D^2 - k^2) w. Time goes by backward differences of second order.
    """
    rho, mu, sigma = _wave_fluids(reynolds)
    grids = [_chebyshev(count, sign, 0.04) for sign in (-1, 1)]
    one, n, ik = np.eye(count), count, 1j * _K
    y, d = grids[1]

    # The layer starts as thin as the points allow, and follows the surface.
    blowing = WIND * np.tanh(y / y[4])
    start = ik * blowing * np.sinh(_K * (0.5 - y)) / math.sinh(_K / 2)
    mean = [np.r_[np.zeros(n), blowing]] * 2
    state = [np.r_[np.zeros(2 * n), start, d @ d @ start - _K**2 * start, 1]] * 2
    found, dt = [complex(1)], 0.5 / steps
    for step in range(2 * WAVE_END * steps):
        new, old = (1 / dt, (1 / dt, 0)) if step == 0 else (1.5 / dt, (2 / dt, -0.5 / dt))
        diffusion = np.zeros((2 * n, 2 * n))
        given = old[0] * mean[0] + old[1] * mean[1]
        for i, (_, d) in enumerate(grids):
            own = slice(i * n, (i + 1) * n)
            diffusion[own, own] = new * one - mu[i] / rho[i] * d @ d
            diffusion[own.stop - 1, own], given[[own.start, own.stop - 1]] = d[-1], 0
        diffusion[0], diffusion[n] = np.r_[one[0], -one[0]], np.r_[mu[0] * grids[0][1][0], -mu[1] * grids[1][1][0]]
        mean = [np.linalg.solve(diffusion, given), mean[0]]

        matrix = np.zeros((4 * n + 1, 4 * n + 1), complex)
        past = old[0] * state[0] + old[1] * state[1]
        right = np.zeros(4 * n + 1, complex)
        jumps = np.zeros((4, 4 * n + 1), complex)
        normal_past = 0
        for i, (_, d) in enumerate(grids):
            v, w = slice(2 * i * n, (2 * i + 1) * n), slice((2 * i + 1) * n, (2 * i + 2) * n)
            u, sign, laplace = mean[0][i * n : (i + 1) * n], 2 * i - 1, d @ d - _K**2 * one  # noqa: E203
            matrix[v, v], matrix[v, w] = laplace, -one
            matrix[w, v] = -ik * np.diag(d @ d @ u)
            matrix[w, w], right[w] = np.diag(new + ik * u) - mu[i] / rho[i] * laplace, past[w]
            for part in (v, w):
                matrix[part.stop - 1], right[part.stop - 1] = np.eye(1, 4 * n + 1, part.stop - 1), 0

            # Across the surface: v, the tangential velocity, and the two stresses.
            jumps[0, v] = sign * one[0]
            jumps[1, v], jumps[1, -1] = sign * d[0], jumps[1, -1] - sign * ik * (d[0] @ u)
            jumps[2, v], jumps[2, w] = sign * mu[i] * 2 * _K**2 * one[0], sign * mu[i] * one[0]
            jumps[2, -1] -= sign * mu[i] * ik * (d @ d @ u)[0]
            jumps[3, v] = sign * (
                rho[i] * ((new + ik * u[0]) * d[0] - ik * (d[0] @ u) * one[0]) + 2 * mu[i] * _K**2 * d[0]
            )
            jumps[3, w] = -sign * mu[i] * d[0]
            normal_past += sign * rho[i] * d[0] @ past[v]
        jumps[3, -1] = -sigma * _K**4
        matrix[::n][:4], right[: 4 * n : n] = jumps, (0, 0, 0, normal_past)  # noqa: E203
        matrix[-1, [0, -1]], right[-1] = (-1, new + ik * mean[0][0]), past[-1]
        state = [np.linalg.solve(matrix, right), state[0]]
        found += [state[0][-1]] * ((step + 1) % steps == 0)
    return np.array(found)


def wave_error(case: Case, theory: Array) -> float:
    """The relative L2 norm, over time, of the complex amplitude's error."""
    wave = flows.history(case)[1] @ np.exp(-1j * _K * case.mesh.centres[:, 0])
    return float(np.linalg.norm(wave / abs(wave[0]) - theory) / np.linalg.norm(theory))


def blown_drop(path: Path, across: int = 16, reynolds: float = 1000, ratio: float = 1000, **settings: Any) -> Case:
    """Half of a 2D drop of unit diameter, at rest in a unit stream at We = 30, until it has begun to flatten."""
    fluids = Fluids((ratio, 1), (55 / reynolds, 1 / reynolds), 1 / 30)
    sides = ("slip", ("symmetryPlane", "slip"))
    case = flows.new_flow(path, (10 * across, 3 * across), (10, 3), fluids, 0.5 * ratio**0.5, sides=sides, **settings)
    inlet = ({"type": "fixedValue", "value": "uniform 0"}, {"type": "fixedValue", "value": "uniform (1 0 0)"})
    flows.set_sides(case, {"left": (*inlet, flows.SIDE_KINDS["slip"][2]), "right": "open", "top": "slip"})
    case.write("system/controlDict", deltaT=0.01)
    return flows.fill(case, {"drop": flows.ball((3.01, 0), 0.5)}, [(0, 0, 0), (1, 0, 0)])


def drag_coefficient(case: Case) -> float:
    """The mean over the last nine tenths of the run, by the drop's first diameter."""
    table = case.table()
    times = table["Time"][-1] * np.array([0.1, 1])
    gain = np.diff(np.interp(times, table["Time"], table["momentum_x.water"]))[0]
    return float(gain / np.diff(times)[0] / (0.25 * np.ptp(case.mesh.points[:, 2])))
