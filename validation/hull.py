"""The resistance of OpenFOAM's DTCHull tutorial on a coarse mesh: interFoam with local time steps, and ours without."""

import argparse
import re
import shutil
from pathlib import Path

from stocktutorials import series
from twovelocity import flows, stock
from twovelocity.case import Case


def coarsened(source: Path, path: Path, factor: float) -> Case:
    """It has no layers, whose thin cells would set our step."""
    shutil.rmtree(path, ignore_errors=True)
    blocks = shutil.copytree(source, path) / "system/blockMeshDict"
    blocks.write_text(
        re.sub(
            r"\((\d+ \d+ \d+)\)(?= simpleGrading)",
            lambda found: f"({' '.join(str(max(round(int(n) / factor), 1)) for n in found[1].split())})",
            blocks.read_text(),
        )
    )
    return stock.append(Case(path), "system/snappyHexMeshDict", "addLayers false;")


def report(case: Case, solver: str) -> None:
    """The means over the last two fifths of a run show how far it has settled."""
    case.run(solver)
    forces = series(case, "forces")
    for start in (0.6, 0.8):
        late = forces[abs(forces[:, 0] / forces[-1, 0] - start - 0.1) <= 0.1]
        whole, pressure, friction = -late[:, [1, 4, 7]].mean(axis=0)
        print(f"{solver}, from {start:.0%}: {whole:.1f} N, by pressure {pressure:.1f}, by friction {friction:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="validation/Allrun hull", description=__doc__)
    parser.add_argument("--coarser", type=float, default=3.5, help="the factor on the size of the cells")
    parser.add_argument("--seconds", type=float, default=10, help="the end time of our run")
    parser.add_argument("--output", type=Path, default=Path("build/validation/hull"))
    options = parser.parse_args()
    source = stock.find_tutorials() / "multiphase/interFoam/RAS/DTCHull"
    peer = stock.prepared(coarsened(source, options.output / "source", options.coarser).path, options.output / "peer")
    shutil.rmtree(options.output / "ours", ignore_errors=True)
    ours = Case(shutil.copytree(peer.path, options.output / "ours"))
    print(f"{peer.mesh.n_cells} cells", flush=True)
    report(stock.append(peer, "system/controlDict", "endTime 1000;"), "interFoam")

    stock.append(ours, "system/fvSchemes", "ddtSchemes { default Euler; }")
    steps = "adjustTimeStep yes; maxCo 0.8; deltaT 0.001; writeControl adjustableRunTime; writeInterval 1;"
    report(stock.append(ours, "system/controlDict", f"{steps} endTime {options.seconds};"), flows.SOLVER)


if __name__ == "__main__":
    main()
