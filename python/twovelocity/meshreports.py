"""The figures and pictures of the tutorials that run twoVelocityFoam on its polyhedral path."""

from typing import Any, Callable

import numpy as np
from matplotlib.collections import PolyCollection

from . import bodyflows, moving, plots, wedgeflows
from .case import Case
from .flowreports import finish, print_figures, runs_of
from .foamfile import Array


def draw_front(panel: Any, case: Case, values: Array, flip: tuple[float, float] = (1, 1), **style: Any) -> Any:
    """The cells of a mesh that is one cell thick in z, each as it is."""
    mesh = case.mesh
    faces = [f for f in range(len(mesh.neighbour), len(mesh.owner)) if mesh.normals[f, 2] > 0.9]
    outlines = [mesh.points[mesh.vertices[mesh.starts[f] : mesh.starts[f + 1]], :2] * flip for f in faces]
    cells = PolyCollection(outlines, array=values[mesh.owner[faces]], **style)
    panel.add_collection(cells)
    panel.autoscale_view()
    panel.set(aspect="equal")
    return cells


def discharge_coefficient(case: Case) -> float:
    """By the mean depth over the last half of the run, two to four heads upstream."""
    mesh = case.mesh
    upstream = mesh.volumes * (np.abs(mesh.centres[:, 0] + 3) < 1)
    late = [time for time in case.times() if 2 * float(time) > float(case.times()[-1])]
    depth = np.mean([np.average(case.cells("alpha.water", t), weights=upstream) for t in late]) * np.ptp(
        mesh.points[:, 1]
    )
    discharge = -case.faces("phi")[mesh.patches["inlet"]].sum() / np.ptp(mesh.points[:, 2])
    head = mesh.points[:, 1].min() + depth + (discharge / depth) ** 2 / 19.62
    return float(discharge / head**1.5)


def spillway(case: Case) -> None:
    figures = {
        "discharge coefficient": discharge_coefficient,
        "error against 2.18": lambda run: abs(discharge_coefficient(run) / 2.18 - 1),
    }
    print_figures(case, figures, closed=False)
    figure, axes = plots.panels(2)
    figure.set_figwidth(10)
    for panel, (name, run) in zip(axes, runs_of(case).items()):
        speed = np.where(run.cells("alpha.water") > 0.5, np.linalg.norm(run.cells("U"), axis=1), np.nan)
        image = draw_front(panel, run, speed, cmap="YlGnBu", clim=(0, 6), edgecolors="0.7", linewidths=0.3)
        panel.set(title=f"{name}, t = {case.times()[-1]}", xlim=(-2.5, 1.5), ylim=(-1.5, 1.5))
    figure.colorbar(image, ax=axes, label="speed of the water, m/s")
    finish(case, figure)


def breaking_jet(case: Case) -> None:
    print_figures(case, {"error of the rate": lambda run: abs(wedgeflows.jet_error(run))})
    figure, axes = plots.panels(3, 2, 2)
    for line, (name, run) in enumerate(runs_of(case).items()):
        for panel, time in zip(axes[3 * line :], case.times()[-3:]):
            for flip in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                draw_front(
                    panel, run, run.cells("alpha.water", time), flip, cmap="Blues", clim=(0, 1.4), edgecolors="face"
                )
            panel.set(title=f"{name}, t = {time}", xlim=(-4.5, 4.5), ylim=(-2.1, 2.1))
    finish(case, figure)


def adaptive_dam_break(case: Case) -> None:
    def fields(run: Case) -> list[tuple[Array, Array]]:
        return [(run.cells("alpha.water", time), run.mesh_at(time).volumes) for time in run.times()]

    def mixed_volume(run: Case) -> float:
        """That of the cells with 0.01 < alpha < 0.99, over the water's, as a mean of the written times."""
        return float(np.mean([v[np.abs(alpha - 0.5) < 0.49].sum() / (alpha @ v) for alpha, v in fields(run)[1:]]))

    figures = {
        "mixed volume": mixed_volume,
        "overshoot": lambda run: max(max(float(np.abs(alpha - 0.5).max()) for alpha, _ in fields(run)) - 0.5, 0),
        "last cell count": lambda run: run.mesh_at().n_cells,
    }
    print_figures(case, figures, closed=False)
    figure, axes = plots.panels(3, 2, 3)
    times = case.times()
    for line, (name, run) in enumerate(runs_of(case).items()):
        for panel, time in zip(axes[3 * line :], (times[len(times) // 3], times[2 * len(times) // 3], times[-1])):
            moving.draw_faces(panel, run, time, "back", f"{name} at t = {time} s")
    finish(case, figure)


def light_buoy(case: Case) -> None:
    curves = {}
    for name, run in runs_of(case).items():
        found = bodyflows.motion(run, name)
        surge, _, heave = (found["centre"] - found["centre"][0]).T
        curves[run.path] = (name, found["time"], surge, heave, np.degrees(np.arcsin(found["orientation"][:, 2])))
    titles = ("surge, m", "heave, m", "pitch, degrees")

    def range_of(i: int) -> Callable[[Case], float]:
        return lambda run: float(np.ptp(curves[run.path][2 + i]))

    print_figures(case, {f"range of {title}": range_of(i) for i, title in enumerate(titles)}, closed=False)
    figure, axes = plots.panels(2, 2, 2.6)
    figure.set_figwidth(11)
    for name, time, *motions in curves.values():
        for panel, title, values in zip(axes[1:], titles, motions):
            panel.plot(time, values, label=name, linewidth=1)
            panel.set(xlabel="t (s)", ylabel=title)
    axes[1].legend(fontsize="small")
    moving.draw_faces(axes[0], case, case.times()[-1], "sides", f"twoVelocityFoam at t = {case.times()[-1]} s", (0, 2))
    axes[0].set(xlim=(1.5, 3.3), ylim=(0.15, 0.85))
    finish(case, figure)


KINDS = {
    "spillway": spillway,
    "breakingJet": breaking_jet,
    "adaptiveDamBreak": adaptive_dam_break,
    "lightBuoy": light_buoy,
}
