"""Repeats every study of the paper, and writes a table and a plot for each. Run it again to resume."""

import argparse
import csv
import math
import os
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from twovelocity import plots
from runs import Run, RunStore

INTERPOLANTS = ("LaxWendroff", "Fromm", "MC", "upwind")
QUANTITIES = {"L1": "L1 error", "max": "maximum error", "energy": "|relative change of energy|", "shape": "shape error"}


class Panel(NamedTuple):
    title: str
    quantity: str
    curves: dict[str, list[Run]]


def refinement_studies(sizes: dict[int, Sequence[int]]) -> dict[str, list[Panel]]:
    def refined(dims: int = 2, among: Sequence[int] = (), **choices: Any) -> list[Run]:
        return [Run(n, dims, **choices) for n in among or sizes[dims]]

    formulations = {
        f"{d}D, {name}": refined(d, formulation=name) for d in (2, 3) for name in ("twoVelocity", "oneVelocity")
    }
    limits = {
        f"Co {co}, alphaMin {least}, {name}": refined(interpolant=name, courant=co, alpha_min=least)
        for name in INTERPOLANTS[:2]
        for least in (0.1, 0.5)
        for co in (0.1, 0.5, 1.0)
        if name == "LaxWendroff" or (least == 0.1 and co < 1)
    }
    return {
        "formulations": [Panel("liquid", "L1.water", formulations), Panel("gas", "L1.air", formulations)],
        "interpolants": [
            Panel(
                "liquid, " + ("with an interface" if interface else "no interface"),
                quantity,
                {name: refined(interpolant=name, interface=interface) for name in INTERPOLANTS},
            )
            for quantity in ("L1.water", "energy.water")
            for interface in (False, True)
        ],
        "limits": [Panel("gas", quantity, limits) for quantity in ("max.air", "energy.air")],
        "shape": [
            Panel(
                "interface",
                "shape",
                {
                    "2D, T = 1": refined(),
                    "2D, T = 8": refined(2, sizes[2][1:5], formulation="interfaceOnly", period=8),
                    "3D, T = 1": refined(3),
                    "3D, T = 3": refined(3, sizes[3][:3], formulation="interfaceOnly", period=3),
                },
            )
        ],
    }


def write_table(path: Path, rows: list[list[Any]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [f"{x:.3g}" if isinstance(x, float) else x for x in row] for row in rows
        )


def report_refinement(store: RunStore, study: list[Panel], path: Path) -> None:
    figure, axes = plots.panels(min(len(study), 2), (len(study) + 1) // 2, 4)
    rows: list[list[Any]] = [["panel", "quantity", "curve", "N", "value", "order"]]
    for place, panel in zip(axes, study):
        for label, runs in panel.curves.items():
            values = [store[run].get(panel.quantity, math.nan) for run in runs]
            place.loglog(
                [run.n for run in runs], values, "s--" if "Fromm" in label and "Co" in label else "o-", label=label
            )
            orders = ["", *(math.log2(a / b) for a, b in zip(values, values[1:]))]
            rows += [
                [panel.title, panel.quantity, label, run.n, *figures] for run, *figures in zip(runs, values, orders)
            ]
        place.set(title=panel.title, xlabel="cells a side", ylabel=QUANTITIES[panel.quantity.split(".")[0]])
        place.set_xscale("log", base=2)
        place.legend(fontsize=7)
    write_table(path.with_suffix(".csv"), rows)
    plots.save(figure, path.with_suffix(".png"))


def report_small_steps(store: RunStore, runs: list[Run], path: Path) -> None:
    figure, axes = plots.panels(3, 1, 4)
    rows: list[list[Any]] = [["interpolant", "Co = alphaMin", "energy.air", "max.air"]]
    for place, name in zip(axes, INTERPOLANTS[:2]):
        results = {run.courant: store[run] for run in runs if run.interpolant == name}
        for limit, result in results.items():
            place.plot(result.get("time", []), result.get("history.air", []), label=f"Co = alphaMin = {limit:g}")
            rows.append([name, limit, result.get("energy.air", math.nan), result.get("max.air", math.nan)])
        place.set(title=f"{name}, gas", xlabel="time", ylabel="relative change of energy")
        place.legend(fontsize=7)
        axes[2].loglog(
            list(results), [result.get("max.air", math.nan) for result in results.values()], "o-", label=name
        )
    axes[2].set(title="gas", xlabel="Co = alphaMin", ylabel=QUANTITIES["max"])
    axes[2].legend(fontsize=7)
    write_table(path.with_suffix(".csv"), rows)
    plots.save(figure, path.with_suffix(".png"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun", description=__doc__)
    parser.add_argument("mode", choices=("quick", "full"), nargs="?", default="quick")
    parser.add_argument("--output", type=Path, default=Path("build/validation"))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()

    full = options.mode == "full"
    sizes: dict[int, Sequence[int]] = {
        2: (16, 32, 64, 128, 256, 512)[: 6 if full else 4],
        3: (16, 32, 64, 128)[: 4 if full else 3],
    }
    studies = refinement_studies(sizes)
    drawn = [
        Run(128, formulation=formulation, interpolant=name, drawn=True)
        for formulation, name in (
            ("twoVelocity", "LaxWendroff"),
            ("oneVelocity", "LaxWendroff"),
            ("oneVelocity", "Fromm"),
        )
    ]
    small_steps = [
        Run(64, interpolant=name, courant=limit, alpha_min=limit)
        for name in INTERPOLANTS[:2]
        for limit in (1.0, 0.1, 0.01, 0.001)
    ]

    store = RunStore(options.output / "runs")
    refined = [run for study in studies.values() for panel in study for runs in panel.curves.values() for run in runs]
    store.complete(drawn + small_steps + refined, options.jobs)

    figure, axes = plots.panels(3)
    for place, run in zip(axes, drawn):
        plots.draw_section(place, store.case(run), store.case(run).times()[1], f"{run.formulation}, {run.interpolant}")
    plots.save(figure, options.output / "fields.png")
    for name, study in studies.items():
        report_refinement(store, study, options.output / name)
    report_small_steps(store, small_steps, options.output / "smallSteps")


if __name__ == "__main__":
    main()
