"""Runs twoVelocityFoam's polyhedral path on each kind of mesh, and prints its table for the manual."""

import argparse
import json
import re
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from twovelocity import dropflows, flowerrors, flows, measures, viscousflows, wedgeflows
from twovelocity.case import Case

PLANE = ("bent", "prisms", "duals", "refined")
MESHES = (*PLANE, *flows.SOLIDS)

# polyDualMesh keeps no cyclic patch.
CYCLIC = (*PLANE, "tetrahedra", "warped", "snapped", "layered")


class Row(NamedTuple):
    title: str
    make: Callable[[Path, str], Case]
    measure: Callable[[Case], list[float]]
    meshes: tuple[str, ...] = MESHES


def fifths(case: Case) -> list[float]:
    """The largest speed in the first and in the last fifth of a run."""
    first, *_, last = np.array_split(case.table()["max(U)"], 5)
    return [float(first.max()), float(last.max())]


def bubble_error(case: Case) -> list[float]:
    return [float(flowerrors.bubble_heights(case)[1][-1] - 1.0817) / 0.5817]


def still_drop(path: Path, mesh: str) -> Case:
    """In 3D it has a tenth of a second."""
    is_solid = mesh in flows.SOLIDS
    case = flows.drop_at_random(path, 6, 1, 2 + is_solid, mesh=mesh)
    case.write("system/controlDict", **({"endTime": 0.1, "writeInterval": 0.1, "deltaT": 0.1} if is_solid else {}))
    return case


def log_law(path: Path, mesh: str) -> Case:
    """k and omega have central differences. Upwind ones would spread the wall's omega across a skewed mesh."""
    case = viscousflows.turbulent_channel(path, "kOmegaSST", along=8, cell=0.05, end=150, mesh=mesh)
    case.write("system/fvSchemes", gradSchemes={"default": "leastSquares"})
    return case


def against_peer(case: Case) -> list[float]:
    """The bulk speed over interFoam's on rectangles, less one. On triangles interFoam diverges."""
    peer = log_law(case.path.with_name("rectangles"), "square")
    peer.run("interFoam")
    ours, theirs = (np.average(run.cells("U")[:, 0], weights=run.mesh.volumes) for run in (case, peer))
    return [float(ours / theirs - 1)]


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
        lambda path, mesh: flows.carried_drop(path, *((12, 3) if mesh in flows.SOLIDS else ()), mesh=mesh),
        lambda case: [flowerrors.carried_error(case)],
        CYCLIC,
    ),
    Row(
        "Nusselt's film",
        lambda path, mesh: viscousflows.film(path, 1e6, dims=2 + (mesh in flows.SOLIDS), mesh=mesh),
        lambda case: [viscousflows.film_error(case)],
        CYCLIC,
    ),
    Row("Vortex", lambda path, mesh: flows.vortex(path, mesh=mesh), lambda case: [flowerrors.energy_loss(case)], PLANE),
    Row("Log law", log_law, against_peer, CYCLIC),
    Row(
        "Creeping wave",
        lambda path, mesh: viscousflows.creeping_wave(path, mesh=mesh),
        lambda case: [viscousflows.creeping_error(case)],
        PLANE,
    ),
    Row(
        "Lamb's drop",
        lambda path, mesh: wedgeflows.lamb_drop(path, mesh=mesh),
        lambda case: [wedgeflows.lamb_errors(case)[0]],
        PLANE,
    ),
    Row(
        "Spinning bucket",
        lambda path, mesh: wedgeflows.bucket(path, mesh=mesh),
        lambda case: [wedgeflows.bucket_error(case)],
        PLANE,
    ),
    Row(
        "Jurin's height",
        lambda path, mesh: wedgeflows.capillary_tube(path, mesh=mesh),
        lambda case: [wedgeflows.jurin_error(case)],
        PLANE,
    ),
    Row(
        "Rayleigh's jet",
        lambda path, mesh: wedgeflows.jet(path, 8, mesh=mesh),
        lambda case: [wedgeflows.jet_error(case)],
        PLANE,
    ),
    Row("Bubble 1", lambda path, mesh: flows.bubble(path, 1, mesh=mesh), bubble_error),
    Row(
        "Capillary wave",
        lambda path, mesh: flows.capillary_wave(path, 32, 0.3, "cyclic" if mesh in CYCLIC else "slip", mesh=mesh),
        lambda case: [flowerrors.capillary_error(case)],
    ),
    Row("Still drop", still_drop, fifths),
    on_wall(45, 0),
    on_wall(135, 2),
]


def result(row: Row, mesh: str, folder: Path) -> list[float]:
    """Kept in a file, so that the study resumes."""
    if mesh not in row.meshes:
        return []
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
    parser.add_argument("--meshes", nargs="+", choices=MESHES, default=MESHES)
    options = parser.parse_args()
    print(f"| flow | {' | '.join(options.meshes)} |")
    for row in ROWS:
        if re.search(options.pattern, row.title):
            found = ["; ".join(f"{abs(x):.2g}" for x in result(row, mesh, options.output)) for mesh in options.meshes]
            print(f"| {row.title} | {' | '.join(found)} |", flush=True)


if __name__ == "__main__":
    main()
