"""Meshes that change: OpenFOAM's tutorials under our scheme and under MULES, and a drop on an adaptive mesh."""

import argparse
import os
import re
from pathlib import Path

import numpy as np

from twovelocity import builders, measures, moving
from twovelocity.case import SOLVER
from twovelocity.stock import DEBIAN_TUTORIALS, prepared

# Each tutorial's folder, the time to which it runs here, and how many times it is written.
TUTORIALS = {
    "sloshingTank2D": ("laminar", 40, 10),
    "sloshingTank3D": ("laminar", 40, 10),
    "testTubeMixer": ("laminar", 1, 10),
    "damBreakWithObstacle": ("laminar", 0.2, 10),
    "floatingObject": ("RAS", 6, 10),
    "waveMakerPiston": ("laminar/waves", 4, 4),
}


def compare_with_mules(name: str, top: Path, output: Path) -> None:
    folder, end, writes = TUTORIALS[name]
    for method in ("MULES", "donatingRegion"):
        case = prepared(top / folder / name, output / name / method)
        with (case.path / "system/controlDict").open("a") as file:
            file.write(f"endTime {end}; writeControl adjustableRunTime; writeInterval {end / writes};\n")
            file.write("purgeWrite 0; writePrecision 16; writeCompression off;\n")
        if method != "MULES":
            case.run("useDonatingRegion")
        divided = re.findall(r"(\d+) of \d+ steps were divided", case.run("interFoam"))
        figures = "; ".join(f"{key} {value:.4g}" for key, value in moving.host_figures(case).items())
        print(f"{name} to {end} s, {method}: {figures}", *(f"; divided {n}" for n in divided[-1:]), flush=True)


def deformation(output: Path, levels: int, n: int = 128) -> None:
    """The paper's 3D flow with T = 1, on n cells a side or refined to that size. Both take the same steps."""
    case = builders.new_case(output / f"deformation{levels}", formulation="interfaceOnly")
    builders.make_box(case, (n >> levels,) * 3)
    builders.set_steps(case, 1, builders.benchmark_steps(3, n, 1))
    builders.set_benchmark(case, 3)
    if levels:
        case.write("constant/dynamicMeshDict", **moving.refining(levels, 2, 1e-6))
        case.run("setVOFFields", "-refine")
    log = case.run("time", "-f", "Peak: %M kB", SOLVER)
    error = np.abs(moving.errors_from_start(case)) @ case.mesh_at().volumes if levels else measures.shape_error(case)
    table = case.table()
    print(
        f"deformation, {n >> levels} cells a side and {levels} levels: shape error {error:.4g};",
        f"at most {max(map(int, re.findall(r'Refined from .* to (.*) cells', log)), default=n**3)} cells;",
        f"{int(re.findall(r'Peak: (.*) kB', log)[0]) / 1024:.0f} MB;",
        f"{re.findall(r'ExecutionTime = (.*?) s', log)[0]} s;",
        f"overshoot {measures.overshoot(table):.1e}; volume change {measures.volume_drift(table):.1e}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun moving", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the cases' names")
    parser.add_argument("--tutorials", type=Path, default=os.environ.get("FOAM_TUTORIALS", DEBIAN_TUTORIALS))
    parser.add_argument("--output", type=Path, default=Path("build/validation/moving"))
    options = parser.parse_args()
    top = options.tutorials / "multiphase/interFoam"
    for name in filter(re.compile(options.pattern).search, TUTORIALS):
        if not top.is_dir():
            parser.error(f"there is no {top}. Install openfoam-examples, or give --tutorials")
        compare_with_mules(name, top, options.output)
    if re.search(options.pattern, "deformation"):
        for levels in (0, 2):
            deformation(options.output, levels)


if __name__ == "__main__":
    main()
