"""Times whole runs of twoVelocityFoam and interFoam: the same mesh, end time and Courant number."""

import argparse
import re
import shutil
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from flowspeed import PRESSURE_SOLVERS, TIMED_OUT, open_dam_break
from speed import KEEP_MEMORY
from twovelocity import flowerrors, flows, foamfile, stock
from twovelocity.case import OVERSUBSCRIBE, Case, RunFailed

TUTORIALS = Path(__file__).resolve().parents[1] / "tutorials"


class Run(NamedTuple):
    """The seconds are the processor's, or on several ranks the clock's."""

    seconds: float
    steps: int
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.steps} steps, {self.megabytes:.0f} MB"


def timed(case: Case, solver: str, limit: float = 0, ranks: int = 1) -> Run:
    for time in case.times()[1:]:
        shutil.rmtree(case.path / time)
    shutil.rmtree(case.path / "postProcessing", ignore_errors=True)
    command = [solver] if ranks == 1 else ["mpirun", "-np", str(ranks), solver, "-parallel"]

    # Ranks that share cores sleep while they wait. These have a core each, and would take twice as long.
    settings = [*(f"--unset={name}" for name in OVERSUBSCRIBE), *(f"{k}={v}" for k, v in KEEP_MEMORY.items())]
    log = case.run("time", "-f", "Whole: %e %U %S %M", "timeout", str(limit), "env", *settings, *command)
    (case.path / "log.time").rename(case.path / f"log.{solver}")
    clock, user, system, kilobytes = map(float, re.findall(r"Whole: (.*)", log)[0].split())
    return Run(user + system if ranks == 1 else clock, len(re.findall(r"(?m)^Time = ", log)), kilobytes / 1024)


def copy_of(case: Case, name: str) -> Case:
    shutil.rmtree(f"{case.path}-{name}", ignore_errors=True)
    return Case(shutil.copytree(case.path, f"{case.path}-{name}"))


def fastest_peer(case: Case, controls: str = "") -> tuple[Run, Case]:
    """The pressure keeps the case's tolerances. A run is stopped once it is slower than the one before."""
    best: Optional[tuple[Run, Case]] = None
    for name, settings in PRESSURE_SOLVERS.items():
        peer = stock.append(copy_of(case, name), "system/controlDict", controls)
        method = {**{key: value for key, value in settings.items() if key != "tolerance"}, "maxIter": 1000}
        stock.append(peer, "system/fvSolution", foamfile.format_entries({"solvers": {"p_rgh": method}}))
        final = peer.run("foamDictionary", "system/fvSolution", "-entry", "solvers.p_rghFinal", "-value")
        kept = dict(re.findall(r"(?m)^ {0,4}(tolerance|relTol) +(\S+);", final))
        stock.append(
            peer, "system/fvSolution", foamfile.format_entries({"solvers": {"p_rghFinal": {**method, **kept}}})
        )
        try:
            run = timed(peer, "interFoam", 1.1 * best[0].seconds + 1 if best else 0)
        except RunFailed as error:
            print(f"    interFoam with {name}: {'slower' if error.status == TIMED_OUT else 'failed'}", flush=True)
            continue
        print(f"    interFoam with {name}: {run}", flush=True)
        best = best if best and best[0] < run else (run, peer)
    if not best:
        raise SystemExit(f"interFoam did not finish in {case.path}")
    return best


def compare(case: Case) -> None:
    """Where the case allows a Courant number above 1, which we do not, interFoam runs both ways."""
    ours = timed(case, flows.SOLVER)
    print(f"    {flows.SOLVER}: {ours}", flush=True)
    courant = float(case.run("foamDictionary", "system/controlDict", "-entry", "maxCo", "-value"))
    for controls in ("maxCo 1; maxAlphaCo 1;", "") if courant > 1 else ("",):
        peer = fastest_peer(case, controls)[0]
        print(
            f"    ours over interFoam's at a Courant number of {1 if controls else courant:g}:"
            f" time {ours.seconds / peer.seconds:.2f}, memory {ours.megabytes / peer.megabytes:.2f}",
            flush=True,
        )


def tutorial(name: str, end: float = 0) -> Callable[[Path], Case]:
    """One of ours, or with a slash one of OpenFOAM's."""

    def prepare(path: Path) -> Case:
        case = stock.prepared(
            stock.find_tutorials() / "multiphase/interFoam" / name if "/" in name else TUTORIALS / name, path
        )
        return stock.append(case, "system/controlDict", f"endTime {end};" if end else "")

    return prepare


def solid_dam_break(path: Path, mesh: str, n: int, end: float) -> Case:
    case = flows.dam_break(path, n, 3, end, mesh=mesh)
    case.write("system/controlDict", deltaT=0.001, maxDeltaT=0.004)
    return case


CASES: dict[str, Callable[[Path], Case]] = {
    "lattice": lambda path: open_dam_break(path, 51, 3, 0.5),
    "marin": tutorial("marinDamBreak"),
    "sloshingTank2D": tutorial("laminar/sloshingTank2D"),
    "sloshingTank3D": tutorial("laminar/sloshingTank3D", 10),
    "sloshingCylinder": tutorial("laminar/sloshingCylinder"),
    "spillway": tutorial("spillway"),
    "floatingObject": tutorial("RAS/floatingObject"),
    "damBreakWithObstacle": tutorial("laminar/damBreakWithObstacle", 0.4),
    "weirOverflow": tutorial("RAS/weirOverflow", 20),
    "waterChannel": tutorial("RAS/waterChannel", 40),
    "nozzleFlow2D": tutorial("LES/nozzleFlow2D", 2e-6),
    "tetrahedra": lambda path: solid_dam_break(path, "tetrahedra", 24, 0.5),
}


def first_steps(case: Case, step: float, steps: int) -> Case:
    case.write("system/controlDict", adjustTimeStep=False, deltaT=step, endTime=steps * step)
    return case


def memory(path: Path) -> None:
    """Over the first steps, with a million cells."""
    compare(first_steps(open_dam_break(path / "lattice", 100, 3, 1), 0.002, 4))
    compare(first_steps(solid_dam_break(path / "snapped", "snapped", 97, 1), 0.001, 4))


def two_ranks(path: Path) -> None:
    for case in (open_dam_break(path / "lattice", 51, 3, 0.25), solid_dam_break(path / "snapped", "snapped", 32, 0.25)):
        one = timed(case, flows.SOLVER)
        case.write("system/controlDict", startFrom="startTime", startTime=0)
        shutil.rmtree(case.path / case.times()[-1])
        case.write("system/decomposeParDict", numberOfSubdomains=2, method="scotch")
        case.run("decomposePar", "-force")
        print(f"    {case.path.name}: {one.seconds / timed(case, flows.SOLVER, ranks=2).seconds:.2f} times as fast")


def iterations(path: Path) -> None:
    """Over the first 20 steps, each at the same Courant number on every mesh."""
    studies: tuple[tuple[str, Callable[[int], Case], tuple[int, ...]], ...] = (
        ("serpentine", lambda n: first_steps(flows.serpentine(path, n), 0.2 / n, 20), (32, 128, 384)),
        ("snapped", lambda n: first_steps(solid_dam_break(path, "snapped", n, 1), 0.02 / n**0.5, 20), (20, 44)),
        ("tetrahedra", lambda n: first_steps(solid_dam_break(path, "tetrahedra", n, 1), 0.01 / n**0.5, 20), (20, 44)),
    )
    for name, make, sizes in studies:
        for n in sizes:
            case = make(n)
            case.run(flows.SOLVER)
            mean = case.table()["pressureIterations"][1:].mean()
            print(f"    {name}, {case.mesh.n_cells} cells: {mean:.1f} pressure iterations a step", flush=True)


def equal_accuracy(path: Path) -> None:
    """On snapped meshes: ours on ever finer ones, until it is as accurate as interFoam on the finest."""

    def bubble_error(case: Case) -> float:
        return abs(float(flowerrors.bubble_heights(case)[1][-1]) - 1.0817) / 0.5817

    studies: tuple[tuple[str, Callable[[int], Case], Callable[[Case], float]], ...] = (
        ("standing wave", lambda n: flows.sloshing(path, n, mesh="snapped"), flowerrors.sloshing_error),
        ("bubble", lambda n: flows.bubble(path, 1, n, mesh="snapped"), bubble_error),
    )
    for name, make, error in studies:
        case = make(32)
        case.write("system/controlDict", deltaT=0.001, maxDeltaT=0.01)
        spent, peer = fastest_peer(case)
        peer.entries = case.entries
        for n in (12, 16, 24, 32, 40):
            case = make(n)
            ratio = timed(case, flows.SOLVER).seconds / spent.seconds
            print(f"    {name}, {n} cells: {error(case):.3f} against {error(peer):.3f}, in {ratio:.3f} of the time")
            if error(case) <= error(peer):
                break


def writing(path: Path) -> None:
    """The time that 20 steps take longer when each is written as text."""
    case = open_dam_break(path, 40, 3, 1)
    first_steps(case, 0.003, 20).write("system/controlDict", writeFormat="ascii", writePrecision=6)
    spent = []
    for solver in (flows.SOLVER, "interFoam"):
        times = []
        for interval in (1, 100):
            case.write("system/controlDict", writeControl="timeStep", writeInterval=interval)
            times.append(timed(case, solver).seconds)
        spent.append(times[0] - times[1])
    print(f"    {spent[0]:.1f} s against {spent[1]:.1f} s: {spent[0] / spent[1]:.2f}")


STUDIES = {study.__name__: study for study in (memory, two_ranks, iterations, equal_accuracy, writing)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/Allrun whole", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join([*CASES, *STUDIES])}")
    parser.add_argument("--output", type=Path, default=Path("build/speed"))
    options = parser.parse_args()
    if unknown := set(options.cases) - {*CASES, *STUDIES}:
        parser.error(f"no such case: {', '.join(unknown)}")
    for name in options.cases or [*CASES, *STUDIES]:
        print(name, flush=True)
        if name in CASES:
            compare(CASES[name](options.output / name))
        else:
            STUDIES[name](options.output / name)


if __name__ == "__main__":
    main()
