"""Runs OpenFOAM's own interFoam tutorials in twoVelocityFoam and in interFoam, and prints the manual's table.

They run as they are, but in serial, writing binary in the fixed frame, and with function objects that measure them.
"""

import argparse
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from twovelocity import flows, foamfile, measures, stock
from twovelocity.case import Case, RunFailed
from twovelocity.foamfile import Array, Entries

TIMED_OUT = 124


class Span(NamedTuple):
    """Where a run ends, if before the tutorial does. With `calm`, both solvers run that long with short steps.

    A mesh that would take hours has `coarser` cells.
    """

    end: float = 0
    calm: float = 0
    coarser: float = 1


SPANS = {
    "nozzleFlow2D": Span(1e-5),
    "angledDuct": Span(1),
    "waterChannel": Span(100),
    "damBreakLeakage": Span(1),
    "electrostaticDeposition": Span(2, 0.5),
    "floatingObject": Span(0, 2),
    "damBreakWithObstacle": Span(0.6, 0.2, 2),
    "oscillatingBox": Span(0, 0.1),
    "sloshingCylinder": Span(0.4, 0.024),
    "sloshingTank2D": Span(0, 6),
    "sloshingTank2D3DoF": Span(0, 3),
    "sloshingTank3D": Span(12, 3),
    "sloshingTank3D3DoF": Span(12, 2),
    "sloshingTank3D6DoF": Span(20, 2),
    "testTubeMixer": Span(0, 0.1),
    "waveMakerFlap": Span(4),
    "waveMakerPiston": Span(4),
    "waveMakerMultiPaddleFlap": Span(4, coarser=4),
    "waveMakerMultiPaddlePiston": Span(4, coarser=4),
}


def instruments(case: Case) -> Entries:
    alpha = "alpha." + re.findall(r"phases\s*\(\s*(\w+)", (case.path / "constant/transportProperties").read_text())[0]
    often = {"executeControl": "timeStep", "executeInterval": 4, "writeControl": "timeStep", "writeInterval": 4}
    field = {**often, "libs": ['"libfieldFunctionObjects.so"'], "log": False}
    in_cells = {**field, "type": "volFieldValue", "writeFields": False}
    walls = {"patches": ['".*"'], "rho": "rho", "CofR": (0, 0, 0), "log": False}
    return {
        "force": {**often, "type": "forces", "libs": ['"libforces.so"'], **walls},
        "velocity": {**in_cells, "operation": "weightedVolAverage", "weightField": alpha, "fields": ["U"]},
        "volume": {**in_cells, "operation": "volIntegrate", "fields": [alpha]},
        "speed": {**field, "type": "fieldMinMax", "mode": "magnitude", "location": False, "fields": ["U"]},
    }


def series(case: Case, name: str) -> Array:
    """The times, and then an instrument's columns."""
    path = min((case.path / "postProcessing" / name / "0").glob("*.dat"))
    lines = [re.sub(r"[()]", " ", line).split() for line in path.read_text().splitlines() if not line.startswith("#")]
    return np.array([line for line in lines if len(line) == len(lines[0])], float)


def difference(ours: Array, peer: Array, columns: slice) -> float:
    """The RMS difference over the range of the peer's value, which leaves out its highest and lowest 2%."""
    times = np.linspace(max(ours[0, 0], peer[0, 0]), min(ours[-1, 0], peer[-1, 0]), 400)
    a, b = (np.array([np.interp(times, run[:, 0], part) for part in run[:, columns].T]) for run in (ours, peer))
    return float(np.linalg.norm(a - b) / len(times) ** 0.5 / np.linalg.norm(np.diff(np.percentile(b, (2, 98), 1).T)))


def solved(source: Path, path: Path, solver: str, controls: str, seconds: int) -> Case:
    """A run that is there is kept, so that the study resumes."""
    if (path / "done").exists():
        return Case(path)
    case = stock.prepared(source, path)
    stock.append(case, "system/controlDict", controls + foamfile.format_entries({"functions": instruments(case)}))
    stock.append(case, "system/fvSolution", "twoVelocityVOF { outputFrame fixed; }")
    try:
        case.run("timeout", str(seconds), solver)
    except RunFailed as error:
        if error.status != TIMED_OUT:
            raise
    (path / "done").touch()
    return case


def outcome(source: Path, top: Path, seconds: int) -> str:
    end, calm, coarser = SPANS.get(source.name, Span())
    source = stock.coarsened(source, top / "coarse", coarser).path if coarser > 1 else source
    own = f"endTime {end};" if end else ""
    ours = solved(source, top / "ours", flows.SOLVER, own, seconds)
    table = ours.table()
    ran = f"{table['Time'][-1]:.3g} | {table['max(U)'].max():.3g} | {measures.overshoot(table):.0e}"

    short = f"endTime {calm}; maxCo 0.25; maxAlphaCo 0.25; deltaT {calm / 1000}; maxDeltaT {calm / 200};"
    ours = solved(source, top / "short", flows.SOLVER, short, seconds) if calm else ours
    peer = solved(source, top / "interFoam", "interFoam", short if calm else own, seconds)
    force, velocity, volume, speed = ([series(run, name) for run in (ours, peer)] for name in instruments(ours))
    both = min(run[-1, 0] for run in volume)
    volumes = [np.interp(both, run[:, 0], run[:, -1]) for run in volume]
    speeds = "; ".join(f"{run[run[:, 0] <= both, -1].max():.3g}" for run in speed)
    return (
        f"{ran} | {both:.3g} | {difference(force[0], force[1], slice(1, 4)):.3f}"
        f" | {difference(velocity[0], velocity[1], slice(-3, None)):.3f} | {volumes[0] / volumes[1]:.3f} | {speeds}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun stock", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the tutorials' paths")
    parser.add_argument("--tutorials", type=Path, default=stock.find_tutorials())
    parser.add_argument("--seconds", type=int, default=900, help="the longest that a run may take")
    parser.add_argument("--output", type=Path, default=Path("build/validation/stock"))
    options = parser.parse_args()
    top = options.tutorials / "multiphase/interFoam"
    if not top.is_dir():
        parser.error(f"there is no {top}. Install openfoam-examples, or give --tutorials")
    print("| tutorial | ran to | largest speed | overshoot | compared to | force | velocity | volume | speeds |")
    for source in sorted(system.parent for system in top.rglob("system")):
        name = str(source.relative_to(top))
        if re.search(options.pattern, name) and "/lagrangian" not in name:
            try:
                found = outcome(source, options.output / name, options.seconds)
            except RunFailed as error:
                found = " ".join([str(error).splitlines()[0], *re.split("FATAL.*", error.log)[-1][-600:].split()])
            print(f"| {name} | {found} |", flush=True)


if __name__ == "__main__":
    main()
