"""Times our transport and OpenFOAM's isoAdvection on the same mesh, flux and steps, one after the other."""

import argparse
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from twovelocity import builders, measures, plots
from twovelocity.case import SOLVER, Case, RunFailed

# Without these, glibc maps each of isoAdvection's mesh-sized temporaries anew at every step.
KEEP_MEMORY = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**36)}
CASES = {
    "2D-64": (2, 64),
    "2D-128": (2, 128),
    "2D-256": (2, 256),
    "3D-32": (3, 32),
    "3D-64": (3, 64),
    "3D-128": (3, 128),
    "refined": (3, 0),
    "snapped": (3, 0),
    "stitched": (3, 0),
    "tetrahedra": (3, 0),
    "polyhedra-coarse": (3, 0),
    "polyhedra": (3, 0),
}
GMSH_SIZES = {"tetrahedra": 0.0282, "polyhedra-coarse": 0.05, "polyhedra": 0.03125}
Record = dict[str, Any]


def timed(case: Case, program: str, settings: dict[str, str] = KEEP_MEMORY) -> Record:
    """The time in the loop, the peak memory and the shape error of a run from time 0."""
    for time in case.times()[1:]:
        shutil.rmtree(case.path / time)
    log = case.path / f"log.{program}"
    with log.open("w") as output:
        status = subprocess.call(
            ["time", "-f", "Peak: %M kB", program],
            cwd=case.path,
            stdout=output,
            stderr=output,
            env={**os.environ, **settings},
        )
    text = log.read_text()
    if status != 0:
        raise RunFailed(program, status, text)
    return {
        **loop_time(text),
        "MB": int(re.findall(r"Peak: (\d+)", text)[0]) / 1024,
        "shape": measures.shape_error(case),
    }


def loop_time(log: str) -> Record:
    steps, seconds = re.findall(r"Loop: (\d+) steps in (\S+) s", log)[0]
    return {"steps": int(steps), "seconds": float(seconds)}


def prepare_peer(case: Case, dims: int) -> float:
    """Gives isoAdvection our flux, and the exact velocity at the cell centres. Returns the peak Courant rate."""

    def square(x: Any) -> Any:
        return np.sin(np.pi * x) ** 2

    def wave(x: Any) -> Any:
        return np.sin(2 * np.pi * x)

    mesh = case.mesh
    x, y, z = mesh.centres.T
    if dims == 2:
        flux = mesh.flux_of(lambda x, y, z: (0, 0, square(x) * square(y) / np.pi))
        velocity = [square(x) * wave(y), -wave(x) * square(y), 0 * z]
    else:
        flux = mesh.flux_of(
            lambda x, y, z: (0, -square(x) * square(z) * wave(y) / np.pi, square(x) * square(y) * wave(z) / np.pi)
        )
        velocity = [2 * square(x) * wave(y) * wave(z), -wave(x) * square(y) * wave(z), -wave(x) * wave(y) * square(z)]
    case.write_faces("phi", flux)
    case.write_cells("U", np.stack(velocity, axis=1), "[0 1 -1 0 0 0 0]")
    case.write("system/fvSolution", solvers={"alpha.water": {"clip": False, "snapTol": 0}})
    case.write("system/fvSchemes", gradSchemes={"default": "Gauss linear"}, interpolationSchemes={"default": "linear"})
    case.run("foamFormatConvert")
    return mesh.courant_rate(flux)


def make_refined(case: Case) -> None:
    """32³ hexahedra, halved in a box about the drop's start, which it leaves and comes back to."""
    builders.make_box(case, (32, 32, 32), ("wall", "wall", "wall"))
    box = "{name fine; type cellSet; action new; source boxToCell; box (0.125 0.125 0.125) (0.625 0.625 0.625);}"
    case.write("system/topoSetDict", actions=[box])
    case.run("topoSet")
    case.run("refineHexMesh", "fine", "-overwrite")


def make_polyhedral(case: Case, name: str) -> None:
    """The drop starts across the snapped sphere, and passes through the stitched plane."""
    if name == "refined":
        make_refined(case)
    elif name == "snapped":
        builders.make_box(case, (28, 28, 28))
        builders.snap_to_sphere(case, (0.55, 0.45, 0.45), 0.25, filled=True)
    elif name == "stitched":
        builders.make_stitched(case, (32, 32, 16), (37, 27, 16))
    else:
        builders.make_tetrahedra(case, GMSH_SIZES[name])
        if name.startswith("polyhedra"):
            builders.make_dual(case)
    case.run("renumberMesh", "-overwrite")


def compare(folder: Path, name: str, period: float) -> Record:
    dims, n = CASES[name]
    case = builders.new_case(folder)
    if n:
        builders.make_box(case, (n, n, n if dims == 3 else 1), ("wall", "wall", "wall" if dims == 3 else "empty"))
    else:
        case.write("system/fvSolution", twoVelocityVOF={"formulation": "interfaceOnly"})
        make_polyhedral(case, name)
    builders.set_benchmark(case, dims, period)
    builders.set_steps(case, period, 2 * int(np.ceil(period * prepare_peer(case, dims))))

    record: Record = {"cells": case.mesh.n_cells, "isoAdvection": timed(case, "isoAdvectionDriver")}
    for formulation in ("interfaceOnly", "twoVelocity")[: 2 if n else 1]:
        case.write("system/fvSolution", twoVelocityVOF={"formulation": formulation})
        record[formulation] = timed(case, "advanceDriver")
        if n:
            record[f"{formulation}, kept flux"] = timed(case, SOLVER)
    if name == "3D-64":
        record["twoVelocity, default malloc"] = timed(case, "advanceDriver", {})
    if name == "3D-128":
        shutil.rmtree(case.path / case.times()[-1])

        # The flow is symmetric about y = z, so that cut gives each rank half of the interface.
        _, y, z = case.mesh.centres.T
        for cut, ranks in (("y = z", y > z + 1e-3 * (z - 0.35)), ("x = 0.5", case.mesh.centres[:, 0] > 0.5)):
            log = case.run(ranks=builders.decompose(case, ranks.astype(int)))
            record[f"two ranks, cut at {cut}"] = {**loop_time(log), "traffic": re.findall(r"Per rank.*", log)[0]}
    return record


def report(name: str, record: Record) -> None:
    peer = record["isoAdvection"]
    print(f"{name}: {record['cells']} cells, {peer['steps']} steps")
    for code, run in record.items():
        if code != "cells":
            figures = [
                f"{run[key]:9.4g} {key} ({run[key] / peer[key]:5.3f})"
                for key in ("seconds", "MB", "shape")
                if key in run
            ]
            print(f"  {code:28}", *figures, run.get("traffic", ""), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/Allrun", description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help="of: " + " ".join(CASES))
    parser.add_argument("--period", type=float, default=1)
    parser.add_argument("--output", type=Path, default=Path("build/speed"))
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"unknown case {unknown.pop()}. Valid choices: {' '.join(CASES)}")

    print("In brackets: the ratio to isoAdvection.")
    saved = options.output / "speed.json"
    records = json.loads(saved.read_text()) if saved.exists() else {}
    for name in options.cases:
        records[name] = compare(options.output / name, name, options.period)
        report(name, records[name])
        saved.write_text(json.dumps(records, indent=1))

    figure, axes = plots.panels(2)
    for panel, prefix in zip(axes, ("2D", "3D")):
        for code in ("isoAdvection", "interfaceOnly, kept flux", "twoVelocity, kept flux"):
            runs = [records[name][code] for name in CASES if name.startswith(prefix) and name in records]
            panel.loglog([r["seconds"] for r in runs], [r["shape"] for r in runs], "o-", label=code.split(",")[0])
        panel.set(title=f"{prefix}, T = {options.period:g}", xlabel="time in the loop (s)", ylabel="shape error")
        panel.legend()
    plots.save(figure, options.output / "speed.png")


if __name__ == "__main__":
    main()
