"""Cases whose mesh moves or is refined: their dictionaries, their figures and their tutorials' reports."""

import math
import re
import shutil
from typing import Any, Sequence

import numpy as np
from matplotlib.collections import PolyCollection

from . import flows, plots
from .case import Case
from .foamfile import Array, Entries


def solid_body(function: str, **coeffs: Any) -> Entries:
    """The entries of a dynamicMeshDict."""
    motion = {"dynamicFvMesh": "dynamicMotionSolverFvMesh", "motionSolver": "solidBody"}
    return {**motion, "solidBodyMotionFunction": function, **coeffs}


def shaking(amplitude: Sequence[float], omega: float, **more: Any) -> Entries:
    return solid_body("oscillatingLinearMotion", amplitude=tuple(amplitude), omega=omega, **more)


def refining(levels: int, interval: int = 1, least: float = 0.001) -> Entries:
    """Cells are refined where alpha is further than `least` from 0 and 1."""
    fluxes = ("phi", "nHatf", "rhoPhi", "alphaPhi0.water", "ghf", "alphaPhiUn")
    return {
        "dynamicFvMesh": "dynamicRefineFvMesh",
        "refineInterval": interval,
        "field": "alpha.water",
        "lowerRefineLevel": least,
        "upperRefineLevel": 1 - least,
        "unrefineLevel": 10,
        "nBufferLayers": 1,
        "maxRefinement": levels,
        "maxCells": 10**7,
        "correctFluxes": [(name, "none") for name in fluxes],
        "dumpLevel": False,
    }


def errors_from_start(case: Case) -> Array:
    """Alpha at the last time, less the fractions that the shapes of setVOFFieldsDict have on that time's mesh."""
    exact = Case(case.path / "exact")
    shutil.rmtree(exact.path, ignore_errors=True)
    for folder in ("constant", "system", *case.times()):
        shutil.copytree(case.path / folder, exact.path / folder)
    exact.run("setVOFFields")
    return np.asarray(case.cells("alpha.water") - exact.cells("alpha.water"))


def host_figures(case: Case) -> dict[str, float]:
    """Of a run of interFoam. The mixed cells' volume, over the water's, is the mean over the written times."""
    log = (case.path / "log.interFoam").read_text()
    extremes = np.array(re.findall(r"Min\(alpha.water\) = (\S+)\s+Max\(alpha.water\) = (\S+)", log), float)
    fields = [(case.cells("alpha.water", time), case.mesh_at(time).volumes) for time in case.times()]
    water = np.array([alpha @ volumes for alpha, volumes in fields])
    return {
        "mixed volume": float(np.mean([v[np.abs(alpha - 0.5) < 0.49].sum() for alpha, v in fields[1:]]) / water[0]),
        "overshoot": float(max(0, -extremes[:, 0].min(), extremes[:, 1].max() - 1)),
        "volume change": float(np.abs(water / water[0] - 1).max()),
        "steps": len(re.findall(r"(?m)^Time = ", log)),
        "seconds": float(re.findall(r"ExecutionTime = (\S+)", log)[-1]),
    }


def print_beside_mules(case: Case) -> dict[str, Case]:
    runs = {"donatingRegion": case, "MULES": Case(case.path / "compare/MULES")}
    figures = [host_figures(run) for run in runs.values()]
    print(f"{'':16}" + "".join(f"{name:>16}" for name in runs))
    for key in figures[0]:
        print(f"{key:16}" + "".join(f"{run[key]:16.3g}" for run in figures))
    return runs


def shaken_wave(case: Case) -> tuple[Array, Array, Array]:
    """A box from the origin, shaken along x: the written times, and the lowest mode's height as found and in theory.

    With the tank at A sin(omega t), the mode a cos(pi x/L) obeys a'' + w^2 a = 4 L w^2/(pi^2 g) d2(A sin(omega t))/dt2.
    The fluids start at rest, so the tank's first speed is a kick.
    """
    text = re.sub(r"//.*", "", (case.path / "constant/dynamicMeshDict").read_text())
    amplitude, omega = (float(re.findall(rf"{key}[\s(]+([^\s;]+)", text)[0]) for key in ("amplitude", "omega"))
    length, height, thickness = case.mesh.points.max(axis=0)
    k = math.pi / length
    times, alphas = flows.history(case)
    found = alphas @ (case.mesh.volumes * np.cos(k * case.mesh.centres[:, 0])) / (0.5 * length * thickness)
    depth = alphas[0] @ case.mesh.volumes / (length * thickness)
    liquid, gas = flows.constants(case, "rho")
    w = math.sqrt(9.81 * k * (liquid - gas) / (liquid / math.tanh(k * depth) + gas / math.tanh(k * (height - depth))))
    gain = 4 * length * w**2 / (math.pi**2 * 9.81) * amplitude * omega / (w**2 - omega**2)
    return times, found, gain * (w * np.sin(w * times) - omega * np.sin(omega * times))


def shaken_error(case: Case) -> float:
    """The relative L2 norm over time."""
    _, found, theory = shaken_wave(case)
    return float(np.linalg.norm(found - theory) / np.linalg.norm(theory))


def sloshing_tank(case: Case) -> None:
    runs = {f"interFoam, {name}": run for name, run in print_beside_mules(case).items()}
    runs[flows.SOLVER] = Case(case.path / "compare" / flows.SOLVER)
    figure, axes = plots.panels(2, 1, 3.4)
    figure.set_figwidth(12.6)
    times, _, theory = shaken_wave(case)
    axes[0].plot(times, theory, "k.", markersize=4, label="linear theory")
    print("Error against linear theory:")
    for name, run in runs.items():
        print(f"    {name:28}{shaken_error(run):.4f}")
        axes[0].plot(*shaken_wave(run)[:2], label=name, linewidth=1)
    axes[0].set(xlabel="t (s)", ylabel="height of the lowest mode (m)")
    axes[0].legend(fontsize="small")
    highest = case.times()[int(np.abs(theory).argmax())]
    draw_faces(axes[1], case, highest, "back", f"donatingRegion at t = {highest} s")
    plots.save(figure, case.path / f"{case.path.name}.png")


def draw_faces(panel: Any, case: Case, time: str, patch: str, title: str, axes: Sequence[int] = (0, 1)) -> None:
    """Alpha in the cells along a patch that lies along two axes, with their outlines."""
    mesh = case.mesh_at(time)
    faces = np.arange(len(mesh.owner))[mesh.patches[patch]]
    outlines = [mesh.points[mesh.vertices[mesh.starts[f] : mesh.starts[f + 1]]][:, axes] for f in faces]
    cells = PolyCollection(outlines, cmap="Blues", edgecolors="0.6", linewidths=0.25)
    cells.set(array=case.cells("alpha.water", time)[mesh.owner[faces]], clim=(0, 1.2))
    panel.add_collection(cells)
    panel.autoscale(tight=True)
    panel.set(aspect="equal", title=title)


KINDS = {"sloshingTank": sloshing_tank}
