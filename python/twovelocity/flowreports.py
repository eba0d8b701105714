"""The figures that each tutorial of twoVelocityFoam prints, and its picture, beside interFoam's."""

import math
import re
from typing import Any, Callable

import numpy as np

from . import flowerrors, flows, plots
from .case import Case
from .foamfile import Array


def runs_of(case: Case) -> dict[str, Case]:
    peer = case.path / "compare/interFoam"
    return {flows.SOLVER: case, **({"interFoam": Case(peer)} if peer.exists() else {})}


def print_figures(case: Case, figures: dict[str, Callable[[Case], float]], closed: bool = True) -> None:
    def seconds(run: Case) -> float:
        (log,) = (path for name in runs_of(case) if (path := run.path / f"log.{name}").exists())
        return float(re.findall(r"ExecutionTime = (\S+)", log.read_text())[-1])

    def volume_change(run: Case) -> float:
        volumes = flows.history(run)[1] @ run.mesh.volumes
        return float(np.abs(volumes / volumes[0] - 1).max())

    print(f"{case.path.name:28}" + "".join(f"{name:>18}" for name in runs_of(case)))
    for title, measure in {
        **figures,
        **({"volume change": volume_change} if closed else {}),
        "seconds": seconds,
    }.items():
        print(f"    {title:24}" + "".join(f"{measure(run):18.4g}" for run in runs_of(case).values()))


def in_rows(case: Case, values: Array) -> tuple[Array, Array, Array]:
    """The x and y of a 2D lattice, and the values by y and x. Where it has no cell they are NaN."""
    (x, column), (y, row) = (np.unique(case.mesh.centres[:, i].round(9), return_inverse=True) for i in (0, 1))
    table = np.full((len(y), len(x)), np.nan)
    table[row, column] = values
    return x, y, table


def depths(case: Case, time: str) -> tuple[Array, Array]:
    """Each x, and the depth of liquid there. The rows must be equally high."""
    x, y, alpha = in_rows(case, case.cells("alpha.water", time))
    return x, np.nansum(alpha, axis=0) * (y[1] - y[0])


def inlet_discharge(case: Case) -> float:
    """Per width."""
    speed = re.findall(r"inlet .*uniform \((\S+)", (case.path / "0.orig/U").read_text())[0]
    return float(float(speed) * np.ptp(case.mesh.points[:, 1]) / 2)


def draw_field(panel: Any, case: Case, values: Array, time: str, title: str, **style: Any) -> Any:
    """Values on the cells of a 2D lattice, with the line on which alpha is 1/2."""
    image = panel.pcolormesh(*in_rows(case, values), **style)
    panel.contour(*in_rows(case, case.cells("alpha.water", time)), [0.5], colors="black", linewidths=0.8)
    panel.set(aspect="equal", title=f"{title}, t = {time}")
    return image


def draw_alpha(panel: Any, case: Case, time: str, title: str) -> None:
    draw_field(panel, case, case.cells("alpha.water", time), time, title, cmap="Blues", vmin=0, vmax=1.4)


def draw_curves(panel: Any, case: Case, curve: Callable[[Case], tuple[Array, Array]], label: str) -> None:
    for name, run in runs_of(case).items():
        panel.plot(*curve(run), label=name)
    panel.set(xlabel="t", ylabel=label)
    panel.legend()


def finish(case: Case, figure: Any) -> None:
    plots.save(figure, case.path / f"{case.path.name}.png")


def wind_on_water(case: Case) -> None:
    (liquid, gas), (sigma,) = flows.constants(case, "rho"), flows.constants(case, "sigma")
    table = case.table()
    water, air = (table[f"momentum_x.{phase}"][0] / table[f"volume.{phase}"][0] for phase in ("water", "air"))
    weber = liquid * gas * (air / gas - water / liquid) ** 2 / (2 * math.pi * sigma * (liquid + gas))
    print_figures(case, {"error of the amplitude": lambda run: flowerrors.sheet_error(run, weber)})

    figure, axes = plots.panels(3)
    times = flows.history(case)[0]
    axes[0].plot(times, flowerrors.sheet_theory(times, weber), "k.", label="linear theory")
    draw_curves(axes[0], case, lambda run: flowerrors.amplitudes(run, (2 * math.pi, 0, 0)), "amplitude")
    time = case.times()[-1]
    for panel, (name, run) in zip(axes[1:], runs_of(case).items()):
        image = draw_field(panel, run, run.cells("U")[:, 0], time, name, cmap="Oranges", vmin=0, vmax=1.1 * air / gas)
        panel.set(ylim=(1.2, 2))
    figure.colorbar(image, ax=axes[2], label="x component of U", shrink=0.7)
    finish(case, figure)


def rising_bubble(case: Case) -> None:
    print_figures(case, {"height of the centroid": lambda run: float(flowerrors.bubble_heights(run)[1][-1])})
    figure, axes = plots.panels(3)
    axes[0].plot(3, 1.0817, "ko", label="Hysing et al., case 1")
    draw_curves(axes[0], case, flowerrors.bubble_heights, "height of the centroid")
    for panel, (name, run) in zip(axes[1:], runs_of(case).items()):
        draw_alpha(panel, run, case.times()[-1], name)
        panel.set(ylim=(0.6, 1.5))
    finish(case, figure)


def still_drop(case: Case) -> None:
    def speeds(run: Case) -> tuple[Array, Array]:
        times = run.times()[1:]
        return np.array(times, float), np.array([np.linalg.norm(run.cells("U", t), axis=1).max() for t in times])

    print_figures(case, {"largest speed, m/s": lambda run: float(speeds(run)[1][-1])})
    figure, axes = plots.panels(3)
    draw_curves(axes[0], case, speeds, "largest speed, m/s")
    axes[0].set(yscale="log")
    for panel, (name, run) in zip(axes[1:], runs_of(case).items()):
        speed = np.linalg.norm(run.cells("U"), axis=1)
        image = draw_field(panel, run, speed, case.times()[-1], name, cmap="Oranges", vmin=0, vmax=0.5)
    figure.colorbar(image, ax=axes[2], label="speed, m/s")
    finish(case, figure)


def sloshing(case: Case) -> None:
    print_figures(case, {"error of the amplitude": flowerrors.sloshing_error})
    figure, (panel,) = plots.panels(1, 1, 3)
    figure.set_figwidth(12.6)
    times = flows.history(case)[0]
    panel.plot(times, flowerrors.sloshing_theory(case, times), "k.", markersize=4, label="linear theory")
    draw_curves(panel, case, lambda run: flowerrors.amplitudes(run, (math.pi, 0, 0)), "amplitude")
    finish(case, figure)


def breaking_wave(case: Case) -> None:
    print_figures(case, {"mixed cells": lambda run: float((np.abs(run.cells("alpha.water") - 0.5) < 0.49).sum())})
    figure, axes = plots.panels(3, 2, 2.3)
    times = case.times()
    for line, (name, run) in enumerate(runs_of(case).items()):
        for panel, time in zip(axes[3 * line :], (times[len(times) // 2], times[2 * len(times) // 3], times[-1])):
            draw_alpha(panel, run, time, name)
            panel.set(ylim=(0.08, 0.2))
    finish(case, figure)


def falling_film(case: Case) -> None:
    along = float(re.findall(r"value +\((\S+)", (case.path / "constant/g").read_text())[0])
    exact = (3 * flows.constants(case, "nu")[0] * inlet_discharge(case) / along) ** (1 / 3)

    def profile(run: Case) -> tuple[Array, Array]:
        return depths(run, run.times()[-1])

    def error(run: Case) -> float:
        return float(abs(np.array_split(profile(run)[1], 3)[1].mean() / exact - 1))

    print_figures(case, {"error of the thickness": error}, closed=False)
    figure, (panel,) = plots.panels(1, 1, 3)
    figure.set_figwidth(12.6)
    panel.axhline(exact, color="black", linestyle=":", label="Nusselt")
    draw_curves(panel, case, profile, "thickness, m")
    panel.set(xlabel="x, m")
    finish(case, figure)


def turbulent_weir(case: Case) -> None:
    discharge, crest = inlet_discharge(case), 0.25

    def coefficient(run: Case) -> float:
        """By the mean depth over the last third of the run, three to six heads upstream."""
        late = [depths(run, time) for time in run.times() if 3 * float(time) > 2 * float(run.times()[-1])]
        depth = np.mean([d[np.abs(x + 0.675) < 0.225] for x, d in late])
        head = depth - crest + (discharge / depth) ** 2 / 19.62
        return float(discharge / (math.sqrt(9.81) * (2 * head / 3) ** 1.5))

    figures = {"discharge coefficient": coefficient, "error against 0.85": lambda run: abs(coefficient(run) / 0.85 - 1)}
    print_figures(case, figures, closed=False)
    figure, axes = plots.panels(1, 2, 2.4)
    figure.set_figwidth(10)
    for panel, (name, run) in zip(axes, runs_of(case).items()):
        speed = np.linalg.norm(run.cells("U"), axis=1)
        image = draw_field(panel, run, speed, case.times()[-1], name, cmap="Oranges", vmin=0, vmax=3)
    figure.colorbar(image, ax=axes, label="speed, m/s")
    finish(case, figure)


KINDS = {
    "windOnWater": wind_on_water,
    "risingBubble": rising_bubble,
    "stillDrop": still_drop,
    "sloshing": sloshing,
    "breakingWave": breaking_wave,
    "fallingFilm": falling_film,
    "turbulentWeir": turbulent_weir,
}
