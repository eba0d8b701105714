"""Runs twoVelocityFoam in tanks, under a piston, about bodies and on adaptive meshes, for docs/flowValidation.md."""

import argparse
import re
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np

from twovelocity import bodyflows, flowerrors, flows, measures, meshflows
from twovelocity.case import Case

HEAVING: dict[str, Any] = {"constraints": bodyflows.along((0, 1, 0))}


def solved(case: Case) -> Case:
    case.run(flows.SOLVER)
    assert measures.overshoot(case.table()) <= 1e-10
    return case


def tanks(top: Path) -> Iterator[str]:
    for mesh in ("square", "bent", "prisms", "duals"):
        case = solved(meshflows.shaken_box(top / mesh, 48, mesh=mesh, meshPath="polyhedral"))
        yield f"box of 48 cells, {mesh}: {meshflows.shaken_error(case):.2g}"
    for n in (8, 16):
        case = solved(meshflows.shaken_cylinder(top / str(n), n))
        yield f"cylinder of {2 * n} cells: {meshflows.shaken_error(case):.2g}"


def piston(top: Path) -> Iterator[str]:
    yield f"height: {meshflows.piston_error(solved(meshflows.piston(top))):.2g}"


def bodies(top: Path) -> Iterator[str]:
    for ratio in (0.01, 0.1, 0.5, 2, 10):
        yield f"disc of ratio {ratio}: {bodyflows.disc_error(solved(bodyflows.disc(top / 'disc', ratio)), ratio):.2g}"
    for density in (100, 500, 900):
        case = bodyflows.floating_box(top / "box", density, 0.01, 0.04, end=12, mu=30, **HEAVING)
        case.write("system/controlDict", maxDeltaT=0.02)
        draught = bodyflows.draught_error(solved(case), density)
        periods = []
        for step, end in ((0.005, 1.5), (0.01, 6)):
            case = bodyflows.floating_box(top / "box", density, 0.01, 0.04, end=end, **HEAVING)
            case.write("system/controlDict", deltaT=step, maxDeltaT=step)
            periods.append(bodyflows.heave_period(solved(case)))
        energy = bodyflows.box_energy(case, density) / (0.5 * 9810 * 0.4 * 0.75 * 0.01**2)
        yield (
            f"box of density {density}: draught {draught:.2g}; period {periods[0] / periods[1] - 1:.2g};"
            f" energy gained {(energy - energy[0]).max():.2g}"
        )


def cost(case: Case) -> str:
    log = case.run("time", "-f", "Peak: %M kB, %U s", flows.SOLVER)
    memory, seconds = re.findall(r"Peak: (.*) kB, (.*) s", log)[0]
    return f"{case.mesh_at().n_cells} cells at the end, {int(memory) / 1024:.0f} MB, {seconds} s"


VARIANTS: list[tuple[int, dict[str, Any]]] = [(0, {}), (2, {}), (2, {"nBufferLayers": 3})]


def bubble(top: Path) -> Iterator[str]:
    """The figures are DROPS's."""
    for levels, more in VARIANTS:
        case = meshflows.quarter_bubble(top / f"{levels}{len(more)}", 32, levels, **more)
        spent = cost(case)
        water = meshflows.liquid_moments(case)
        height = (0.5 - water[2]) / (0.5 - water[0])
        peak = flowerrors.peak_rise_velocity(case, 100)
        yield f"{levels} levels {more}: centroid {height / 1.4710 - 1:.2g}, peak {peak / 0.357 - 1:.2g}; {spent}"


def impact(top: Path) -> Iterator[str]:
    """The error is the volume by which alpha differs from that of a mesh twice as fine, over the drop's."""
    expected = meshflows.on_lattice(solved(meshflows.quarter_impact(top / "finer", 96)), (24, 48, 24))
    for levels, more in [*VARIANTS, (0, {"meshPath": "polyhedral"})]:
        case = meshflows.quarter_impact(top / f"{levels}{len(more)}", 48, levels, **(more if levels else {}))
        case.write("system/fvSolution", twoVelocityVOF={} if levels else more)
        spent = cost(case)
        error = np.abs(meshflows.on_lattice(case, (24, 48, 24)) - expected).sum() / (np.pi / 3 * 4.8**3)
        yield f"{levels} levels {more}: {error:.3g}; {spent}"


def memory(top: Path) -> Iterator[str]:
    """The first steps of the bubble at h = 1/128."""
    for levels in (0, 2):
        case = meshflows.quarter_bubble(top / str(levels), 128, levels)
        case.write("system/controlDict", endTime=0.005, deltaT=0.001, writeInterval=0.005)
        yield f"{levels} levels: {cost(case)}"


STUDIES: list[Callable[[Path], Iterator[str]]] = [tanks, piston, bodies, bubble, impact, memory]


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun motion", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the studies' names")
    parser.add_argument("--output", type=Path, default=Path("build/validation/motion"))
    options = parser.parse_args()
    for study in STUDIES:
        for line in study(options.output / study.__name__) if re.search(options.pattern, study.__name__) else ():
            print(f"{study.__name__}, {line}", flush=True)


if __name__ == "__main__":
    main()
