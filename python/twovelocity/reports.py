"""The errors that each kind of tutorial prints, and its picture."""

import re

import numpy as np

from . import measures, plots
from .case import Case


def print_errors(case: Case, title: str) -> None:
    table = case.table()
    rows = {
        "shape error": measures.shape_error(case),
        "alpha outside [0, 1]": measures.overshoot(table),
        "relative change of volume": measures.volume_drift(table),
    }
    if (case.path / "0/Un.water").exists():
        rows["drift of liquid momentum"] = measures.momentum_drift(table, {"water": 1000})
        rows.update({f"L1 error of Un.{phase}": measures.velocity_errors(case, phase)[0] for phase in measures.PHASES})
    print(f"{title}: {case.mesh.n_cells} cells, {len(table['Time']) - 1} steps")
    for name, value in rows.items():
        print(f"    {name:28}{value:.3e}")


def reversal(case: Case) -> None:
    """A flow that ends where it began, drawn at its start, middle and end."""
    print_errors(case, case.path.name)
    times = case.times()
    solid = "empty" not in case.mesh.patch_types.values()
    figure, axes = plots.panels(3, 2 if solid else 1)
    for column, time in enumerate((times[0], times[len(times) // 2], times[-1])):
        plots.draw_section(axes[column + 3 * solid], case, time, f"t = {time}", 0.35 if solid else None)
        if solid:
            plots.draw_surface(axes[column], case, time)
    plots.save(figure, case.path / f"{case.path.name}.png")


def sheet(case: Case) -> None:
    """The same for an interface alone, seen from the side on which the deformation flow draws its sheet."""
    print_errors(case, case.path.name)
    times = case.times()
    figure, axes = plots.panels(3, 1, 4.2)
    for place, time in zip(axes, (times[0], times[len(times) // 2], times[-1])):
        panel = plots.draw_surface(place, case, time, lamp=(-0.2, 0.62, 0.75))
        panel.set(xlim=(0.22, 0.72), ylim=(0.22, 0.72), zlim=(0.22, 0.72))
        panel.view_init(35, 135)
        panel.set_axis_off()
    plots.save(figure, case.path / f"{case.path.name}.png")


def exact(case: Case) -> None:
    """A flow with a jump whose exact solution is the initial field, beside the oneVelocity result."""
    other = Case(case.path / "compare/oneVelocity")
    print_errors(case, "twoVelocity")
    print_errors(other, "oneVelocity")
    level = None if "empty" in case.mesh.patch_types.values() else 0.5
    figure, axes = plots.panels(3)
    plots.draw_section(axes[0], case, "0", "exact", level)
    for panel, result, title in zip(axes[1:], (case, other), ("twoVelocity", "oneVelocity")):
        plots.draw_section(panel, result, result.times()[-1], title, level)
    plots.save(figure, case.path / f"{case.path.name}.png")


def dam_break_figures(case: Case, solver: str) -> dict[str, float]:
    """Mixed cells are the mean over the written times. Volume is compared until water may leave."""
    log = (case.path / f"log.{solver}").read_text()
    extremes = np.array(re.findall(r"Min\(alpha.water\) = (\S+)\s+Max\(alpha.water\) = (\S+)", log), float)
    alphas = [case.cells("alpha.water", time) for time in case.times()]
    top = case.mesh.owner[case.mesh.patches["top"]]
    closed = next((i for i, alpha in enumerate(alphas) if alpha[top].max() > 1e-9), len(alphas))
    volumes = np.array(alphas[: max(closed - 1, 2)]) @ case.mesh.volumes
    return {
        "mixed cells": float(np.mean([((a > 0.01) & (a < 0.99)).sum() for a in alphas[1:]])),
        "overshoot": float(max(0, -extremes[:, 0].min(), extremes[:, 1].max() - 1)),
        "volume change": float(np.abs(volumes / volumes[0] - 1).max()),
        "steps": len(re.findall(r"(?m)^Time = ", log)),
        "seconds": float(re.findall(r"ExecutionTime = (\S+)", log)[-1]),
    }


def dam_break(case: Case) -> None:
    runs = {
        "donatingRegion": (case, "interFoam"),
        "MULES": (Case(case.path / "compare/MULES"), "interFoam"),
        "isoAdvector": (Case(case.path / "compare/isoAdvector"), "interIsoFoam"),
    }
    figures = {name: dam_break_figures(*run) for name, run in runs.items()}
    print(f"{'':16}" + "".join(f"{name:>16}" for name in runs) + f"{'ours / MULES':>16}")
    for key, peer in figures["MULES"].items():
        row = [*(run[key] for run in figures.values()), figures["donatingRegion"][key] / peer if peer else np.nan]
        print(f"{key:16}" + "".join(f"{value:16.3g}" for value in row))

    figure, axes = plots.panels(3, 2, 3)
    times = case.times()
    for line, time in enumerate((times[len(times) // 2], times[-1])):
        for panel, (name, (run, _)) in zip(axes[3 * line :], runs.items()):
            plots.draw_cells(panel, run.mesh, run.cells("alpha.water", time), cmap="Blues", vmin=0, vmax=1)
            panel.set_title(f"{name}: alpha.water at t = {time} s")
    plots.save(figure, case.path / f"{case.path.name}.png")


KINDS = {"reversal": reversal, "sheet": sheet, "exact": exact, "damBreak": dam_break}
