"""Writes a copy of a case of the Foundation line of OpenFOAM that twoVelocityFoam runs, and lists what is lost.

The case is for incompressibleVoF or interFoam, of versions 8 to 13. It must be meshed and filled, and is left alone.
"""

import argparse
import re
import shutil
import sys
import tempfile
from pathlib import Path

from . import controls, fields, models, motion
from .cases import Conversion
from .entries import NotCarried, number
from .reader import BadFile

LIST = "notCarriedOver"

# What served to mesh and fill the case.
SPENT = r"geometry|triSurface|extendedFeatureEdgeMesh|polyMesh|.*\.orig"


def copy_the_rest(case: Conversion) -> None:
    """Conditions and motions may read data from there."""
    for path in sorted((case.source / "constant").iterdir()):
        if path in case.used or re.fullmatch(SPENT, path.name):
            continue
        if path.is_dir():
            shutil.copytree(path, case.target / "constant" / path.name)
        elif b"FoamFile" in path.read_bytes()[:4000]:
            case.note(f"constant/{path.name}", "", "twoVelocityFoam does not read this file. Left out")
        else:
            shutil.copyfile(path, case.target / "constant" / path.name)
    if any(case.source.glob("processor*")):
        case.note("processor*", "", "left out. Run reconstructPar first if they hold later times")


def convert(case: Conversion) -> None:
    solver = controls.convert_controls(case)
    alpha = f"alpha.{models.convert_fluids(case)[0]}"
    if not all(case.has(f"constant/polyMesh/{name}") for name in ("boundary", "points", "faces")):
        raise NotCarried(
            "constant/polyMesh: there is no mesh. Mesh and fill the case with the Foundation's tools first"
        )
    fields.convert_mesh(case, "constant")
    times = sorted((path.name for path in case.source.iterdir() if number(path.name) is not None), key=float)
    if not any(case.has(f"{time}/{alpha}") for time in times):
        raise NotCarried(f"0/{alpha}: no time folder has this field. Fill the case first")
    for time in times:
        fields.convert_time(case, time, alpha)
    models.convert_turbulence(case)
    models.convert_sources(case)
    models.convert_rotating_zones(case, walls_stand=solver != "interFoam")
    motion.convert_motion(case)
    controls.convert_numerics(case)
    copy_the_rest(case)


def main() -> None:
    parser = argparse.ArgumentParser(prog="convertFoundationCase", description=__doc__, add_help=False)
    parser.add_argument("-h", "-help", "--help", action="help", help="show this")
    parser.add_argument("case", type=Path, help="the Foundation's case")
    parser.add_argument("copy", type=Path, help="a new folder, outside that case")
    options = parser.parse_args()
    source, target = options.case.resolve(), options.copy.resolve()
    if source in (target, *target.parents) or (target.exists() and (target.is_file() or any(target.iterdir()))):
        sys.exit(f"{options.copy}: the copy must be a new or empty folder outside the case. Nothing was written")

    # The copy appears whole or not at all.
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as draft:
            case = Conversion(source, Path(draft) / "case")
            convert(case)
            if case.notes:
                (case.target / LIST).write_text("\n".join(case.notes) + "\n", encoding="utf-8")
            case.target.rename(target)
    except (NotCarried, BadFile, OSError) as cause:
        sys.exit(f"{cause}. Nothing was written")

    print(f"Wrote {options.copy}. Run twoVelocityFoam there.")
    heading = f"Not carried over, as {options.copy / LIST} lists too:" if case.notes else "All of it was carried over."
    print(heading, *case.notes, sep="\n    ")


main()
