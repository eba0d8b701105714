"""Runs OpenFOAM's own interFoam tutorials in twoVelocityFoam: as they are, but in serial and writing binary."""

import argparse
import re
from pathlib import Path

from twovelocity import flows, measures
from twovelocity.case import RunFailed
from twovelocity.stock import find_tutorials, prepared

TIMED_OUT = 124


def outcome(source: Path, path: Path, seconds: int) -> str:
    try:
        case = prepared(source, path)
    except RunFailed:
        return "OpenFOAM's own programs could not set it up"
    verb = "ran to its end,"
    try:
        case.run("timeout", str(seconds), flows.SOLVER)
    except RunFailed as error:
        if error.status != TIMED_OUT:
            return f"status {error.status}: {' '.join(re.split('FATAL.*', error.log)[-1][-600:].split())}"
        verb = "was stopped at"
    table = case.table()
    return (
        f"{verb} {table['Time'][-1]:.3g} s,"
        f" in {len(table['Time']) - 1} steps; alpha outside [0, 1] by {measures.overshoot(table):.1e};"
        f" largest speed {table['max(U)'].max():.3g} m/s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun stock", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the tutorials' paths")
    parser.add_argument("--tutorials", type=Path, default=find_tutorials())
    parser.add_argument("--seconds", type=int, default=900, help="the longest that a run may take")
    parser.add_argument("--output", type=Path, default=Path("build/validation/stock"))
    options = parser.parse_args()
    top = options.tutorials / "multiphase/interFoam"
    if not top.is_dir():
        parser.error(f"there is no {top}. Install openfoam-examples, or give --tutorials")
    for source in sorted(system.parent for system in top.rglob("system")):
        name = str(source.relative_to(top))
        if re.search(options.pattern, name) and "/lagrangian" not in name:
            print(f"{name}: {outcome(source, options.output / name, options.seconds)}", flush=True)


if __name__ == "__main__":
    main()
