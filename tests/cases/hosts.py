"""Cases for stock interFoam, and edits to a case while it runs."""

import os
import shutil

from support import append, edit, tutorial

LIBRARY = ['"libtwoVelocityVOF.so"']


def dam(path, end=0.2, prepare=None):
    case = tutorial(path, "damBreak", 24, end)
    shutil.copytree(case.path / "0.orig", case.path / "0")
    case.run("blockMesh")
    if prepare:
        prepare(case)
    case.run("setVOFFields")
    return case


def sub_cycles(case):
    edit(case, "system/fvSolution", r"nAlphaSubCycles 1", "nAlphaSubCycles 3")


def outer_correctors(case):
    edit(case, "system/fvSolution", r"nOuterCorrectors +1", "nOuterCorrectors 2")


def fixed_steps(case, step=0.002):
    edit(case, "system/fvSolution", r"tolerance +1e-8", "tolerance 1e-11")
    append(case, "system/controlDict", adjustTimeStep=False, deltaT=step)


def edit_during_run(case, time, name, pattern, replacement):
    """Has OpenFOAM itself replace the file at a time, so that no test depends on the clock."""
    update = {
        "type": "timeActivatedFileUpdate",
        "libs": ['"libutilityFunctionObjects.so"'],
        "fileToUpdate": f'"<case>/{name}"',
        "timeVsFile": f'(({time} "<case>/edited"))',
    }
    append(case, "system/controlDict", runTimeModifiable=True, functions={"update": update})
    shutil.copy(case.path / name, case.path / "edited")
    edit(case, "edited", pattern, replacement)
    os.utime(case.path / name, (1e9, 1e9))
