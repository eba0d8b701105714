"""Runs twoVelocityFoam's benchmarks and violent flows, and writes their tables and the plots of the sheets."""

import argparse
import math
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence

import numpy as np

from flowruns import FlowRun, Result, read_curve
from twovelocity import plots, windflows

METHODS = ("twoVelocity", "oneVelocity", "interFoam")
HEIGHTS = (0, 0.25, 0.5, 0.75)
DROP_OFFSETS = ((0.31, 0.17, 0.43), (0.05, 0.5, 0.2), (0, 0, 0))
SHEETS = {"growing": 5, "stable": 0.5}
WAVELENGTHS = (8, 16, 32, 64)
PAIRS = [
    dict(zip(("density", "viscosity", "flat"), values))
    for values in ((1, 1), (1, 100), (1, 0.01), (10, 10), (10, 0.01), (1e3, 55), (1e3, 55, 4), (1e3, 1e6), (1e4, 1e4))
]
WINDS = (1e3, 3e3, 3e4, 3e5, 3e6, 3e7)

# By flow and number of dimensions: the cells along a side.
VIOLENT = {
    ("dam_break", 2): (32, 64, 128),
    ("dam_break", 3): (16, 24, 32),
    ("drop_impact", 2): (32, 64, 128),
    ("drop_impact", 3): (16, 24, 32),
    ("breaking_wave", 2): (32, 64, 128),
    ("breaking_wave", 3): (24, 32, 48),
}


class Row(NamedTuple):
    """The largest error of a flow over some variations of it, for the first few of METHODS."""

    title: str
    flow: str
    variations: Sequence[dict[str, Any]]
    methods: int = 3
    error: Callable[[Result], float] = lambda result: float(result["error"])

    def runs(self, method: str) -> list[FlowRun]:
        return [FlowRun(self.flow, options, method) for options in self.variations]


def at_heights(offsets: Sequence[Any] = HEIGHTS, **options: Any) -> list[dict[str, Any]]:
    return [{"offset": offset, **options} for offset in offsets]


def bubble_error(curve: Any, end: float) -> Callable[[Result], float]:
    """The largest error in the centroid's height over the height risen. With no curve, that at the end."""

    def error(result: Result) -> float:
        exact = np.interp(result["times"], *curve) - 0.5 if curve is not None else None
        difference = result["risen"][-1] - (end - 0.5) if exact is None else result["risen"] - exact
        return float(np.abs(difference).max() / (end - 0.5))

    return error


def front_error(curve: Any) -> Callable[[Result], float]:
    """The mean over the measured points before the front nears the far wall. With no curve, at one of them."""
    times, fronts = curve[:, curve[1] < 7.5] if curve is not None else (5.091, 6.98)
    return lambda result: float(np.mean(np.abs(np.interp(times, result["times"], result["front"]) / fronts - 1)))


def viscous_sheets() -> list[Row]:
    return [Row(f"Viscous sheet, Re = {r:.0e}", "wind_wave", at_heights((0.3, 0.8), reynolds=r), 2) for r in WINDS]


def benchmarks(options: argparse.Namespace) -> list[Row]:
    rows = [
        Row(f"Sheet, {name}, ratio {ratio}", "sheet", at_heights(n=32, ratio=ratio, weber=weber))
        for name, weber in SHEETS.items()
        for ratio in (1, 1000)
    ]
    for ratio in (1, 1000):
        oblique = at_heights((0, 0.5), dims=3, ratio=ratio, weber=0.5)
        rows.append(Row(f"Sheet, stable, 3D, ratio {ratio}", "sheet", oblique, 1))

    # The single figures are MooNMD's in Hysing et al. (2009), and DROPS's in Adelsberger et al. (2014).
    for number, end in ((1, 1.0817), (2, 1.1376)):
        error = bubble_error(read_curve(options.hysing and options.hysing[number - 1], (0, 3)), end)
        for n, offsets, methods in ((32, (0, 0.5), 3), (64, (0,), 1), (128, (0,), 1)):
            variations = at_heights(offsets, number=number, n=n)
            rows.append(Row(f"Bubble {number}, h = 1/{n}", "bubble", variations, methods, error))
    at_random = [{"radius": 3 + (seed % 5) ** 2 * 0.625, "seed": seed} for seed in range(20)]
    solid = [{"number": 1, "dims": 3}]
    rows += [
        Row("3D bubble, final centroid", "bubble", solid, 1, lambda r: abs(float(r["risen"][-1] + 0.5) / 1.4710 - 1)),
        Row("3D bubble, peak velocity", "bubble", solid, 1, lambda r: abs(float(r["peak"]) / 0.3570 - 1)),
        Row("Capillary wave", "capillary_wave", at_heights()),
        Row("Vortex", "vortex", [{}], 2),
        Row("Sloshing", "sloshing", at_heights()),
        Row("Still drop, 32², m/s", "still_drop", at_heights(DROP_OFFSETS)),
        Row("Still drop, 64², m/s", "still_drop", at_heights(DROP_OFFSETS, n=64), 2),
        Row("Still drop, 32³, m/s", "still_drop", at_heights(DROP_OFFSETS, dims=3), 1),
        Row("Pool, m/s", "pool", at_heights() + at_heights(n=16, dims=3), 2),
        Row("Pool, oblique, m/s", "pool", at_heights(tilt=0.4) + at_heights(n=16, dims=3, tilt=0.4), 2),
        Row("Drop on a wall", "sessile_drop", [v for a in (45, 90, 135) for v in at_heights((0, 0.3), angle=a)], 2),
        Row("Drop on a wall, flat", "sessile_drop", [v for a in (15, 170) for v in at_heights((0, 0.3), angle=a)], 2),
        Row("Still drop after 1 s, m/s", "drop_at_random", at_random, 2),
        Row("Its drift, cells", "drop_at_random", at_random, 2, lambda r: float(r["moved"])),
        Row(
            "Nusselt's film",
            "film",
            [v for r in (50, 1e3, 1e6) for d in (2, 3) for v in at_heights(ratio=r, dims=d)],
            2,
        ),
        Row("Creeping wave", "creeping_wave", at_heights() + at_heights(dims=3), 2),
        *(
            Row(
                f"Two layers, {name}", "layers", [v for r in (1, 1000) for v in at_heights(driven=driven, density=r)], 2
            )
            for name, driven in (("Couette", False), ("Poiseuille", True))
        ),
        *(
            Row(
                f"Oblique layers, {name}",
                "oblique_layers",
                [v for s in (0.1, 0.5, 1) for v in at_heights(driven=driven, slope=s)],
                2,
            )
            for name, driven in (("Couette", False), ("Poiseuille", True))
        ),
        *(
            Row(f"Ripple, {name}", "ripple", [{**fluids, "mu": mu} for fluids in PAIRS for mu in numbers], 2)
            for name, numbers in (("swinging", (1e-4, 1e-3, 1e-2)), ("damped", (0.1, 1, 100)))
        ),
        Row("Lamb's drop, frequency", "lamb_drop", [{}], 2),
        Row("Lamb's drop, decay", "lamb_drop", [{}], 2, lambda r: float(r["decay"])),
        Row("Drifting drop", "drifting_drop", [{"direction": (1, y)} for y in (0, 0.6, 1)], 2),
        *(Row(f"Drag of a drop, {n} cells across", "blown_drop", [{"across": n}], 2) for n in (16, 32, 64)),
        *viscous_sheets(),
        Row("Carried drop, m/s", "carried_drop", [{"dims": 2}, {"dims": 3}], 2),
        Row("Column's front", "column", [{}], 3, front_error(read_curve(options.column, (0, 1)))),
    ]
    return rows


def refined_sheets() -> dict[str, list[Row]]:
    return {
        f"{name}, density ratio {ratio}": [
            Row(str(n), "sheet", at_heights((0, 0.5), n=n, ratio=ratio, weber=weber)) for n in WAVELENGTHS
        ]
        for name, weber in SHEETS.items()
        for ratio in (1, 1000)
    }


def violent_flows() -> list[Row]:
    return [
        Row(f"{flow}, {dims}D, {n}", flow, [{"n": n, "dims": dims}], 2)
        for (flow, dims), sizes in VIOLENT.items()
        for n in sizes
    ]


def plot_layers(largest: Callable[[Row, str], float], folder: Path) -> None:
    figure, (panel,) = plots.panels(1)
    for method in METHODS[:2]:
        errors = [largest(row, method) for row in viscous_sheets()]
        panel.semilogx([windflows.layer_thickness(reynolds) for reynolds in WINDS], errors, "o-", label=method)
    panel.set(xlabel="thickness of the gas's layer over the cell's", ylabel="error of the amplitude", ylim=(0, 2))
    panel.legend()
    plots.save(figure, folder / "layerErrors.png")


def report(options: argparse.Namespace, results: dict[str, Result]) -> None:
    def largest(row: Row, method: str) -> float:
        found = [results[run.name()] for run in row.runs(method)]
        return max(math.inf if result.get("error") == math.inf else row.error(result) for result in found)

    lines = ["| flow | " + " | ".join(METHODS) + " |", "| --- " * 4 + "|"]
    for row in benchmarks(options):
        errors = [f"{largest(row, method):.2g}" if i < row.methods else "" for i, method in enumerate(METHODS)]
        lines.append(f"| {row.title} | {' | '.join(errors)} |")
    lines += ["", "| flow | largest speed | with one velocity | energy gain | with one velocity |", "| --- " * 5 + "|"]
    for row in violent_flows():
        pair = [results[row.runs(method)[0].name()] for method in METHODS[:2]]
        lines.append(f"| {row.title} | " + " | ".join(f"{r[k]:.3g}" for k in ("speed", "gain") for r in pair) + " |")
    lines += ["", *(f"Largest {k}: {max(r.get(k, 0) for r in results.values()):.2g}" for k in ("overshoot", "drift"))]
    (options.output / "flows.md").write_text("\n".join(lines) + "\n")
    print("\n".join(lines))

    figure, axes = plots.panels(2, 2, 3)
    for panel, (title, rows) in zip(axes, refined_sheets().items()):
        for method in METHODS:
            panel.loglog(WAVELENGTHS, [largest(row, method) for row in rows], "o-", label=method)
        panel.set(title=title, xlabel="cells per wavelength", ylabel="error of the amplitude", ylim=(1e-3, 2))
        panel.set_xticks(WAVELENGTHS, map(str, WAVELENGTHS))
        panel.set_xticks([], minor=True)
    axes[0].legend()
    plots.save(figure, options.output / "sheetErrors.png")

    plot_layers(largest, options.output)


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun flows", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("build/validation"))
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--hysing", type=Path, nargs=2, help="the two bubbles' curves, with the centroid in column 4")
    parser.add_argument("--column", type=Path, help="Martin and Moyce's times and fronts")
    options = parser.parse_args()

    folder = options.output.resolve() / "flows"
    folder.mkdir(parents=True, exist_ok=True)
    rows = violent_flows() + benchmarks(options) + [row for rows in refined_sheets().values() for row in rows]
    runs = {run.name(): run for row in rows for method in METHODS[: row.methods] for run in row.runs(method)}
    with ThreadPoolExecutor(options.jobs) as pool:
        results = dict(zip(runs, pool.map(FlowRun.result, runs.values(), [folder] * len(runs))))
    report(options, results)


if __name__ == "__main__":
    main()
