"""Reports on the tutorial in the current folder. It can also run and clean one."""

import argparse
import re
import shutil
import sys
from pathlib import Path

from . import flowreports, flows, marin, meshreports, moving, reports
from .case import Case, RunFailed

# As in OpenFOAM's own damBreak tutorial.
STOCK_MULES = (
    "cAlpha 1; MULESCorr yes; nAlphaCorr 2; nLimiterIter 5; "
    "solver smoothSolver; smoother symGaussSeidel; tolerance 1e-8; relTol 0;"
)

# The lines that a variant changes: file, pattern, replacement.
VARIANTS = {
    "oneVelocity": [("system/fvSolution", r"twoVelocity;", "oneVelocity;")],
    "MULES": [
        ("system/fvSchemes", r"donatingRegion", "Gauss vanLeer"),
        ("system/fvSolution", r"(?s)cAlpha.*?nLimiterIter\s+1;", STOCK_MULES),
    ],
    "isoAdvector": [
        ("system/fvSchemes", r"donatingRegion", "Gauss vanLeer"),
        ("system/fvSolution", r"extremaCoeff\s+1", "clip no; reconstructionScheme isoAlpha"),
    ],
}


def clean(case: Case) -> None:
    folders = [
        *case.times(),
        "compare",
        "postProcessing",
        "constant/polyMesh",
        *(p.name for p in case.path.glob("processor*")),
    ]
    for folder in folders:
        shutil.rmtree(case.path / folder, ignore_errors=True)
    for pattern in ("log.*", "*.png", "*.msh", "*.obj", "*.foam"):
        for file in case.path.glob(pattern):
            file.unlink()


def run(case: Case, command: list[str]) -> None:
    print(f"Running {command[0]} on {case.path}", flush=True)
    case.run(*command)


def copy_to_compare(case: Case, name: str) -> Case:
    copy = Case(case.path / "compare" / name)
    for folder in ("0", "constant", "system"):
        shutil.copytree(case.path / folder, copy.path / folder)
    return copy


def would_blow_up(case: Case, solver: str) -> bool:
    """Debian's v1912 does so off the axes, and then shortens its step without end."""
    log = case.path / f"log.{flows.SOLVER}"
    text = log.read_text(errors="replace") if log.exists() else ""
    is_debians = Path(shutil.which(solver) or "").resolve().parent == Path("/usr/bin") and "OPENFOAM=1912" in text
    return is_debians and "polyhedral path" in text


def peer(case: Case, solver: str) -> None:
    """Runs a copy of a finished flow in another solver, which is held to our longest step."""
    if would_blow_up(case, solver):
        print(f"Debian's {solver} is miscompiled, and is left out on this mesh: see docs/installing.md")
        return
    copy = copy_to_compare(case, solver)
    if (copy.path / "0/Un.water").exists():
        flows.merge_velocities(copy)
    times = case.table()["Time"]
    with (copy.path / "system/controlDict").open("a") as file:
        file.write(f"\nmaxDeltaT {max(times[1:] - times[:-1])};\n")
    run(copy, [solver])


def variant(case: Case, name: str, solver: str) -> None:
    """Runs a copy of the case with other settings, in compare/<name>."""
    copy = copy_to_compare(case, name)
    for file, pattern, replacement in VARIANTS[name]:
        (copy.path / file).write_text(re.sub(pattern, replacement, (copy.path / file).read_text()))
    run(copy, [solver])


def main() -> None:
    parser = argparse.ArgumentParser(prog="twoVelocityTutorial", description=__doc__, add_help=False)
    parser.add_argument("-h", "-help", "--help", action="help")
    commands = parser.add_subparsers(dest="action", required=True)
    commands.add_parser("clean", help="remove the mesh, all times including 0, logs and pictures")
    commands.add_parser("run", help="run a program, logging to log.<program>").add_argument(
        "command", nargs=argparse.REMAINDER
    )
    other = commands.add_parser("variant", help="run a copy of the case with other settings")
    other.add_argument("name", choices=VARIANTS)
    other.add_argument("solver")
    commands.add_parser("peer", help="run a copy of a finished flow in another solver").add_argument("solver")
    kinds = {**reports.KINDS, **flowreports.KINDS, **meshreports.KINDS, **moving.KINDS}
    report = commands.add_parser("report", help="print the errors and draw the result")
    report.add_argument("kind", choices=[*kinds, "marinDamBreak"])
    report.add_argument("--measured", type=Path, help="a file of measurements, for marinDamBreak")
    options = parser.parse_args()

    case = Case(Path.cwd())
    if not (case.path / "system/controlDict").exists():
        sys.exit(f"{case.path} is not a case: it has no system/controlDict")
    try:
        if options.action == "clean":
            clean(case)
        elif options.action == "run":
            run(case, options.command)
        elif options.action == "variant":
            variant(case, options.name, options.solver)
        elif options.action == "peer":
            peer(case, options.solver)
        else:
            (case.path / f"{case.path.name}.foam").touch()
            if options.kind in kinds:
                kinds[options.kind](case)
            else:
                marin.report(case, options.measured)
    except (RunFailed, FileNotFoundError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
