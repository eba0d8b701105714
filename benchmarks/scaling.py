"""Start-up time and peak memory as the mesh grows, beside what OpenFOAM needs to read and measure that mesh."""

import argparse
import re
import shutil
from pathlib import Path

from twovelocity import builders
from twovelocity.case import SOLVER, Case

# The cells along each side of a lattice, or the edges along it of the tetrahedra whose dual is taken.
CASES = {"lattice-1M": 100, "lattice-10M": 215, "polyhedra-0.1M": 50, "polyhedra-1M": 110}


def cost(case: Case, *command: str) -> tuple[float, float]:
    """Seconds of the processor, and bytes."""
    user, system, peak = re.findall(r"Cost: (\S+) (\S+) (\S+)", case.run("time", "-f", "Cost: %U %S %M", *command))[0]
    return float(user) + float(system), 1024 * float(peak)


def measure(folder: Path, name: str, n: int) -> str:
    """A whole run of one step that writes nothing."""
    case = builders.new_case(folder, formulation="interfaceOnly")
    if name.startswith("lattice"):
        builders.make_box(case, (n, n, n))
    else:
        builders.make_tetrahedra(case, 1 / n)
        builders.make_dual(case)
    with (case.path / "constant/polyMesh/owner").open("rb") as owner:
        cells = int(re.findall(rb"nCells:\s*(\d+)", owner.read(2000))[0])
    builders.set_benchmark(case, 3)
    case.write("system/controlDict", endTime=1e-4, deltaT=1e-4)
    seconds, memory = cost(case, SOLVER)
    peer = cost(case, "postProcess", "-func", "writeCellVolumes")
    shutil.rmtree(folder)
    return (
        f"{name}: {cells} cells; {seconds:.1f} s, or {1e6 * seconds / cells:.2f} us a cell ({seconds / peer[0]:.2f});"
        f" {memory / 2**20:.0f} MB, or {memory / cells:.0f} bytes a cell ({memory / peer[1]:.2f})"
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/Allrun scaling", description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help="of: " + " ".join(CASES))
    parser.add_argument("--output", type=Path, default=Path("build/scaling"))
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"unknown case {unknown.pop()}. Valid choices: {' '.join(CASES)}")
    print("In brackets: the ratio to postProcess -func writeCellVolumes.")
    for name in options.cases:
        print(measure(options.output / name, name, CASES[name]), flush=True)


if __name__ == "__main__":
    main()
