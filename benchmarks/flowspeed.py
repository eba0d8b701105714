"""Times twoVelocityFoam and interFoam on the same cases, one after the other."""

import argparse
import re
import shutil
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from speed import KEEP_MEMORY
from twovelocity import builders, flowerrors, flows
from twovelocity.case import Case, RunFailed
from twovelocity.foamfile import Entries

PRESSURE_SOLVERS: dict[str, Entries] = {
    "GAMG": {"solver": "GAMG", "smoother": "DIC", "tolerance": 1e-7},
    "PCG": {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-7},
}
TIMED_OUT = 124


class Timing(NamedTuple):
    seconds: float
    steps: int
    per_step: float
    megabytes: float


def timed(case: Case, solver: str, ranks: int = 1, limit: float = 0) -> Timing:
    """A whole run from time 0. The time per step leaves out the start."""
    for time in case.times()[1:]:
        shutil.rmtree(case.path / time)
    command = [solver] if ranks == 1 else ["mpirun", "-np", str(ranks), solver, "-parallel"]
    settings = [f"{name}={value}" for name, value in KEEP_MEMORY.items()]
    log = case.run("time", "-f", "Whole: %e s %M kB", "timeout", str(limit), "env", *settings, *command)
    seconds, kilobytes = re.findall(r"Whole: (\S+) s (\d+)", log)[0]
    steps = len(re.findall(r"(?m)^Time = ", log))
    if solver == flows.SOLVER:
        per_step = float(re.findall(r"steps in (\S+) s", log)[0]) / steps
    else:
        clock = re.findall(r"ExecutionTime = (\S+)", log)
        per_step = (float(clock[-1]) - float(clock[0])) / (steps - 1)
    return Timing(float(seconds), steps, per_step, int(kilobytes) / 1024)


def fastest_peer(case: Case, measure: Callable[[Case], None] = lambda case: None) -> Timing:
    """A run is stopped once it has taken longer than the one before it."""
    timings: list[Timing] = []
    for name, settings in PRESSURE_SOLVERS.items():
        solvers = case.entries["system/fvSolution"]["solvers"]
        pressure = {"p_rgh": {**settings, "relTol": 0.05}, "p_rghFinal": {**settings, "relTol": 0}}
        case.write("system/fvSolution", solvers={**solvers, **pressure})
        try:
            timings.append(timed(case, "interFoam", limit=min(timings).seconds if timings else 0))
        except RunFailed as error:
            if error.status != TIMED_OUT:
                raise
            print(f"    interFoam with {name}: slower", flush=True)
            continue
        measure(case)
        print(f"    interFoam with {name}: {timings[-1]}", flush=True)
    return min(timings)


def open_dam_break(path: Path, n: int, dims: int, end: float, mesh: Optional[str] = None) -> Case:
    case = flows.dam_break(path, n, dims, end, mesh=mesh)
    flows.set_sides(case, {"top": "open"})
    case.run("setVOFFields")
    if not mesh:
        flows.limit_step(case)
    return case


def compare(case: Case) -> None:
    ours = timed(case, flows.SOLVER)
    print(f"    {flows.SOLVER}: {ours}", flush=True)
    peer = fastest_peer(case)
    print(
        f"    ours over interFoam: whole run {ours.seconds / peer.seconds:.3f},"
        f" per step {ours.per_step / peer.per_step:.3f}, peak memory {ours.megabytes / peer.megabytes:.2f}"
    )


def bubble(path: Path) -> None:
    """Ours on ever finer meshes, until its final centroid is as near to Hysing's as interFoam's at h = 1/128."""

    def prepared(n: int) -> Case:
        case = flows.bubble(path, 1, n)
        case.write("system/controlDict", writeInterval=3)
        flows.limit_step(case)
        return case

    def error(case: Case) -> float:
        return abs(float(flowerrors.bubble_heights(case)[1][-1]) - 1.0817) / 0.5817

    errors: list[float] = []
    peer = fastest_peer(prepared(128), lambda case: errors.append(error(case)))
    goal = errors[-1]
    for n in (16, 24, 32, 48, 64, 96, 128):
        case = prepared(n)
        ratio = timed(case, flows.SOLVER).seconds / peer.seconds
        print(f"    h = 1/{n}: error {error(case):.4f} against {goal:.4f}, in {ratio:.4f} of interFoam's time")
        if error(case) <= goal:
            break


def two_ranks(path: Path) -> None:
    case = open_dam_break(path, 64, 3, 0.2)
    one = timed(case, flows.SOLVER)
    for time in case.times()[1:]:
        shutil.rmtree(case.path / time)
    two = timed(case, flows.SOLVER, builders.decompose(case, (1, 1, 2)))
    print(f"    speed-up per step {one.per_step / two.per_step:.2f}")
    print("   ", *re.findall(r"(?m)^.*messages.*$", (case.path / "log.time").read_text()))


def iterations(path: Path) -> None:
    """Over the first 20 steps, each at the same Courant number on every mesh."""
    for n in (32, 64, 128):
        case = open_dam_break(path, n, 3, 1)
        step = 0.004 * (32 / n) ** 0.5
        case.write("system/controlDict", adjustTimeStep=False, deltaT=step, endTime=20 * step)
        case.run(flows.SOLVER)
        print(f"    {n}³: {case.table()['pressureIterations'][1:].mean():.1f} pressure iterations a step", flush=True)


def million(path: Path) -> None:
    case = open_dam_break(path, 100, 3, 1)
    case.write("system/controlDict", adjustTimeStep=False, deltaT=0.002, endTime=0.024)
    compare(case)


def pressure_solvers(path: Path) -> None:
    for n, dims, mesh in ((200, 2, None), (64, 3, None), (40, 3, "snapped"), (40, 3, "tetrahedra")):
        case = open_dam_break(path, n, dims, 0.01 if mesh else 0.15, mesh)
        case.run(flows.SOLVER)
        lines = re.findall(r"(?m)^(?:Ours|Over ours):.*", case.run("pressureSolvers"))
        print(f"    {n} cells a side in {dims}D, {mesh or 'lattice'}", *lines, sep="\n        ", flush=True)


CASES: dict[str, Callable[[Path], None]] = {
    "damBreak2D": lambda path: compare(open_dam_break(path, 200, 2, 0.5)),
    "damBreak3D": lambda path: compare(open_dam_break(path, 51, 3, 0.5)),
    "million": million,
    "bubble": bubble,
    "twoRanks": two_ranks,
    "iterations": iterations,
    "pressureSolvers": pressure_solvers,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/Allrun flows", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(CASES)}")
    parser.add_argument("--output", type=Path, default=Path("build/speed"))
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(unknown)}")
    for name in options.cases or CASES:
        print(name, flush=True)
        CASES[name](options.output / name)


if __name__ == "__main__":
    main()
