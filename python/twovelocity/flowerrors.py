"""What is measured of each flow, and the theory that it is compared with."""

import math

import numpy as np

from .case import Case
from .flows import AMPLITUDE, CARRIED, COLUMN_WIDTH, history
from .foamfile import Array


def amplitudes(case: Case, wave_vector: tuple[float, float, float], first: float = AMPLITUDE) -> tuple[Array, Array]:
    """The written times, and the surface's cosine mode at each, which starts at `first`."""
    times, alphas = history(case)
    mode = alphas @ (case.mesh.volumes * np.cos(case.mesh.centres @ wave_vector))
    if case.mesh.is_lattice:
        return times, first * mode / mode[0]

    # On uneven cells a level surface has a mode too.
    section = case.mesh.volumes.sum() / np.ptp(case.mesh.points[:, 1])
    return times, first + 2 * (mode - mode[0]) / section


def sheet_theory(times: Array, weber: float) -> Array:
    return np.asarray(AMPLITUDE * np.cosh(times * np.sqrt(complex(weber - 1))).real)


def sheet_error(case: Case, weber: float) -> float:
    """The relative L2 norm over time."""
    solid = "empty" not in case.mesh.patch_types.values()
    k = 2 * math.pi / float(np.ptp(case.mesh.points[:, 0]))
    times, found = amplitudes(case, (k, 0, k * solid))
    exact = sheet_theory(times, weber)
    return float(np.linalg.norm(found - exact) / np.linalg.norm(exact))


def _rms(difference: Array) -> float:
    return float(np.sqrt(np.mean(difference**2)) / AMPLITUDE)


def sloshing_theory(case: Case, times: Array) -> Array:
    depth = float(case.cells("alpha.water", 0) @ case.mesh.volumes / case.mesh.volumes.sum())
    inertia = 1000 / math.tanh(math.pi * depth) + 1 / math.tanh(math.pi * (1 - depth))
    return np.asarray(AMPLITUDE * np.cos(times * math.sqrt(9.81 * math.pi * 999 / inertia)))


def sloshing_error(case: Case) -> float:
    times, found = amplitudes(case, (math.pi, 0, 0))
    return _rms(found - sloshing_theory(case, times))


def sloshing_amplitude(case: Case) -> float:
    """Over its last two periods, as a share of the first."""
    times, found = amplitudes(case, (math.pi, 0, 0))
    late = times > times[-1] - 2.4
    quarter = 0.5 * math.pi / math.sqrt(9.81 * math.pi * math.tanh(math.pi / 2))
    modes = [sloshing_theory(case, times[late] + shift) for shift in (0, quarter)]
    return float(np.hypot(*np.linalg.lstsq(np.column_stack(modes), found[late], rcond=None)[0]))


def capillary_theory(times: Array, nu: float = 0.0182571749) -> Array:
    """Prosperetti's solution for two like fluids, by inverting its Laplace transform along a line."""
    k, step = 2 * math.pi, 0.05
    s = 2 + 1j * step * (np.arange(40000) + 0.5)
    damping = k * s / (np.sqrt(k**2 + s / nu) - k)
    change = -0.5 * k**3 / (s * (s**2 + damping * s + 0.5 * k**3))
    return np.asarray(AMPLITUDE * (1 + (np.exp(np.outer(times, s)) @ change).real * step / math.pi))


def capillary_error(case: Case) -> float:
    times, found = amplitudes(case, (2 * math.pi, 0, 0))
    return _rms(found - capillary_theory(times))


def bubble_heights(case: Case) -> tuple[Array, Array]:
    """The written times, and the height of the gas's centroid at each."""
    times, alphas = history(case)
    gas = (1 - alphas) * case.mesh.volumes
    return times, gas @ case.mesh.centres[:, 1] / gas.sum(axis=1)


def peak_rise_velocity(case: Case, gas_density: float) -> float:
    table = case.table()
    return float((table["momentum_y.air"] / table["volume.air"]).max() / gas_density)


def drift(case: Case) -> float:
    """How far the liquid's centroid has moved, in cells of a uniform mesh."""
    first, last = (case.cells("alpha.water", time) for time in (0, -1))
    return float(np.linalg.norm((last - first) @ case.mesh.centres) / first.sum() / np.cbrt(case.mesh.volumes[0]))


def largest_speed(case: Case) -> float:
    return float(case.table()["max(U)"].max())


def carried_error(case: Case) -> float:
    """The most that any cell's velocity has changed."""
    dims = 2 if "empty" in case.mesh.patch_types.values() else 3
    return float(np.abs(case.cells("U")[:, :dims] - CARRIED[:dims]).max())


def cap_height_error(case: Case, angle: float) -> float:
    """The drop's height over that of the exact cap with its volume, less one."""
    mesh = case.mesh
    solid = "empty" not in mesh.patch_types.values()
    liquid = case.cells("alpha.water") * mesh.volumes
    _, columns = np.unique(mesh.centres[:, [0, 2]].round(9), axis=0, return_inverse=True)
    rise = 1 - math.cos(math.radians(angle))
    if solid:
        radius = (3 * liquid.sum() / (math.pi * rise**2 * (3 - rise))) ** (1 / 3)
    else:
        section = math.radians(angle) - math.sin(math.radians(2 * angle)) / 2
        radius = math.sqrt(liquid.sum() / np.ptp(mesh.points[:, 2]) / section)
    fraction = np.bincount(columns.ravel(), liquid) / np.bincount(columns.ravel(), mesh.volumes)
    return float(fraction.max() * np.ptp(mesh.points[:, 1]) / (radius * rise) - 1)


def column_front(case: Case) -> tuple[Array, Array]:
    """Martin and Moyce's time, with 0.175 for their gate, and the wet length of the floor over the column's width."""
    times, alphas = history(case)
    floor = case.mesh.owner[case.mesh.patches["bottom"]]
    x = case.mesh.centres[floor, 0]
    half = float(x.min())
    fronts = [x[alpha[floor] > 0.5].max() + half for alpha in alphas]
    return times * math.sqrt(2 * 9.81 / COLUMN_WIDTH) + 0.175, np.array(fronts) / COLUMN_WIDTH


def wave_heights(case: Case) -> Array:
    """At the last time: from trough to crest in each wavelength of the flume."""
    columns = len(np.unique(case.mesh.centres[:, 0].round(9)))
    depth = 0.5 * case.cells("alpha.water").reshape(-1, columns).mean(axis=0)
    return np.asarray(np.ptp(depth.reshape(11, -1), axis=1))


def energy(case: Case) -> tuple[Array, Array]:
    """At each step: the whole energy, and its kinetic part."""
    table = case.table()
    kinetic = table["energy.water"] + table["energy.air"]
    return kinetic + table["potentialEnergy"] + table["surfaceEnergy"], kinetic


def energy_loss(case: Case) -> float:
    """The share of its kinetic energy that a flow has lost at its end."""
    kinetic = energy(case)[1]
    return float(1 - kinetic[-1] / kinetic[0])


def energy_gain(case: Case) -> float:
    """The most that the energy was ever above its start, over the largest kinetic energy."""
    whole, kinetic = energy(case)
    return float((whole - whole[0]).max() / kinetic.max())
