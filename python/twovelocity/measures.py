"""The errors of a case whose exact solution ends where it began."""

import numpy as np

from .case import Case
from .foamfile import Array

PHASES = ("water", "air")


def shape_error(case: Case) -> float:
    """The sum of V |alpha(T) - alpha(0)|, per unit thickness in 2D."""
    change = np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0))
    return float(change @ case.mesh.volumes) / thickness(case)


def thickness(case: Case) -> float:
    mesh = case.mesh
    for name, kind in mesh.patch_types.items():
        if kind == "empty":
            return float(np.ptp(mesh.points @ mesh.normals[mesh.patches[name].start]))
    return 1.0


def staggered_volumes(case: Case, phase: str, time: "str | int" = -1) -> Array:
    """The phase's volume about each face, where it has more than round-off."""
    alpha = case.cells("alpha.water", time)
    fraction = alpha if phase == PHASES[0] else 1 - alpha
    return case.mesh.staggered(np.where(fraction > 1e-12, fraction, 0) * case.mesh.volumes)


def velocity_errors(case: Case, phase: str) -> tuple[float, float]:
    """Over the x-faces: the mean of |Un(T) - Un(0)| weighted by the phase's volume, and its maximum."""
    weight = staggered_volumes(case, phase) * (np.abs(case.mesh.normals[:, 0]) > 0.5)
    error = np.abs(case.faces(f"Un.{phase}") - case.faces(f"Un.{phase}", 0))
    return (float(error @ weight / weight.sum()), float(error[weight > 0].max())) if weight.any() else (0.0, 0.0)


def overshoot(table: dict[str, Array]) -> float:
    """How far alpha was outside [0, 1] at any step."""
    return float(max(0, -table["min(alpha)"].min(), table["max(alpha)"].max() - 1))


def volume_drift(table: dict[str, Array]) -> float:
    volume = table["volume.water"]
    return float(np.abs(volume / volume[0] - 1).max())


def momentum_drift(table: dict[str, Array], densities: dict[str, float]) -> float:
    """The largest change of these phases' summed momentum, over their mass times unit speed."""
    momentum = np.sum([[table[f"momentum_{x}.{phase}"] for x in "xyz"] for phase in densities], axis=0)
    mass = sum(rho * table[f"volume.{phase}"][0] for phase, rho in densities.items())
    return float(np.abs(momentum - momentum[:, :1]).max() / mass)
