"""The resistance of OpenFOAM's DTCHull tutorial on a coarse mesh: interFoam with local time steps, and ours without."""

import argparse
import shutil
from pathlib import Path

from stocktutorials import series
from twovelocity import flows, stock
from twovelocity.case import Case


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
    coarse = stock.coarsened(source, options.output / "source", options.coarser)

    # The thin cells of layers would set our step.
    stock.append(coarse, "system/snappyHexMeshDict", "addLayers false;")
    peer = stock.prepared(coarse.path, options.output / "peer")
    shutil.rmtree(options.output / "ours", ignore_errors=True)
    ours = Case(shutil.copytree(peer.path, options.output / "ours"))
    print(f"{peer.mesh.n_cells} cells", flush=True)
    report(stock.append(peer, "system/controlDict", "endTime 1000;"), "interFoam")

    stock.append(ours, "system/fvSchemes", "ddtSchemes { default Euler; }")
    steps = "adjustTimeStep yes; maxCo 0.8; deltaT 0.001; writeControl adjustableRunTime; writeInterval 1;"
    report(stock.append(ours, "system/controlDict", f"{steps} endTime {options.seconds};"), flows.SOLVER)


if __name__ == "__main__":
    main()
