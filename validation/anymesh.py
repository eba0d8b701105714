"""Runs twoVelocityFoam's polyhedral path on each kind of mesh, and prints the table of docs/anyMesh.md."""

import argparse
import json
import re
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from twovelocity import dropflows, flowerrors, flows, measures, viscousflows, wedgeflows
from twovelocity.case import Case

MESHES = ("bent", "prisms", "duals", "refined")


class Row(NamedTuple):
    title: str
    make: Callable[[Path, str], Case]
    measure: Callable[[Case], list[float]]


def fifths(case: Case) -> list[float]:
    """The largest speed in the first and in the last fifth of a run."""
    first, *_, last = np.array_split(case.table()["max(U)"], 5)
    return [float(first.max()), float(last.max())]


def bubble_error(case: Case) -> list[float]:
    return [float(flowerrors.bubble_heights(case)[1][-1] - 1.0817) / 0.5817]


def on_wall(angle: float, bend: float) -> Row:
    return Row(
        f"Drop on a {'curved' if bend else 'flat'} wall at {angle}°",
        lambda path, mesh: dropflows.drop_on_wall(path, angle, bend, mesh=mesh),
        lambda case: [dropflows.wall_drop_error(case, angle, bend)],
    )


ROWS = [
    Row(
        "Pool at rest",
        lambda path, mesh: flows.pool(path, tilt=0.3, mesh=mesh),
        lambda case: [flowerrors.largest_speed(case)],
    ),
    Row(
        "Standing wave",
        lambda path, mesh: flows.sloshing(path, mesh=mesh),
        lambda case: [flowerrors.sloshing_error(case), flowerrors.sloshing_amplitude(case)],
    ),
    Row(
        "Heavy drop",
        lambda path, mesh: flows.carried_drop(path, mesh=mesh),
        lambda case: [flowerrors.carried_error(case)],
    ),
    Row(
        "Nusselt's film",
        lambda path, mesh: viscousflows.film(path, 1e6, mesh=mesh),
        lambda case: [viscousflows.film_error(case)],
    ),
    Row(
        "Creeping wave",
        lambda path, mesh: viscousflows.creeping_wave(path, mesh=mesh),
        lambda case: [viscousflows.creeping_error(case)],
    ),
    Row(
        "Lamb's drop",
        lambda path, mesh: wedgeflows.lamb_drop(path, mesh=mesh),
        lambda case: [wedgeflows.lamb_errors(case)[0]],
    ),
    Row(
        "Spinning bucket",
        lambda path, mesh: wedgeflows.bucket(path, mesh=mesh),
        lambda case: [wedgeflows.bucket_error(case)],
    ),
    Row(
        "Jurin's height",
        lambda path, mesh: wedgeflows.capillary_tube(path, mesh=mesh),
        lambda case: [wedgeflows.jurin_error(case)],
    ),
    Row(
        "Rayleigh's jet",
        lambda path, mesh: wedgeflows.jet(path, 8, mesh=mesh),
        lambda case: [wedgeflows.jet_error(case)],
    ),
    Row("Bubble 1", lambda path, mesh: flows.bubble(path, 1, mesh=mesh), bubble_error),
    Row(
        "Capillary wave",
        lambda path, mesh: flows.capillary_wave(path, offset=0.3, mesh=mesh),
        lambda case: [flowerrors.capillary_error(case)],
    ),
    Row("Still drop", lambda path, mesh: flows.drop_at_random(path, 6, 1, mesh=mesh), fifths),
    on_wall(45, 0),
    on_wall(135, 2),
]


def result(row: Row, mesh: str, folder: Path) -> list[float]:
    """Kept in a file, so that the study resumes."""
    path = folder / re.sub(r"\W+", "_", f"{row.title} {mesh}")
    kept = path.with_suffix(".json")
    if not kept.exists():
        case = row.make(path, mesh)
        case.run(flows.SOLVER)
        kept.write_text(json.dumps({"errors": row.measure(case), "overshoot": measures.overshoot(case.table())}))
    return list(json.loads(kept.read_text())["errors"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun meshes", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the rows' titles")
    parser.add_argument("--output", type=Path, default=Path("build/validation/meshes"))
    options = parser.parse_args()
    print(f"| flow | {' | '.join(MESHES)} |")
    for row in ROWS:
        if re.search(options.pattern, row.title):
            found = ["; ".join(f"{abs(x):.2g}" for x in result(row, mesh, options.output)) for mesh in MESHES]
            print(f"| {row.title} | {' | '.join(found)} |", flush=True)


if __name__ == "__main__":
    main()
