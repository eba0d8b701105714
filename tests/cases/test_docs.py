"""What the manual shows, and the time folders that releases have written."""

import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader

from support import TOP, append, tutorial
from twovelocity import builders, foamfile
from twovelocity.case import Case

PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]


def blocks(language):
    found = [block for page in PAGES for block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text())]
    return [text for kind, text in found if kind == language]


@pytest.mark.parametrize("text", [b for b in blocks("") if "of interFoam" not in b], ids=lambda text: text.split()[1])
def test_snippets_for_the_solver(tmp_path, text):
    case = builders.benchmark(tmp_path, 2, 16)
    foamfile.write(case.path / text.split()[1], text)
    case.run("setVOFFields")
    case.run()
    assert case.table()["Time"][-1] == pytest.approx(1)


def test_snippets_for_interfoam(tmp_path):
    case = tutorial(tmp_path, "damBreak", 16, 0.1)
    shutil.copytree(case.path / "0.orig", case.path / "0")
    for name, pattern in (
        ("controlDict", r"libs.*"),
        ("fvSchemes", r"div\(phi,alpha\).*"),
        ("fvSolution", r"extremaCoeff.*"),
    ):
        file = case.path / "system" / name
        file.write_text(re.sub(pattern, "", file.read_text()))
    for text in blocks(""):
        if "of interFoam" in text:
            with (case.path / text.split()[1].strip(",")).open("a") as file:
                file.write(text)
    append(case, "system/setVOFFieldsDict", cellFields={"T": {"water": 1, "air": 0}})
    for program in ("blockMesh", "setVOFFields", "interFoam"):
        case.run(program)
    for product in ("0.1/T.water", "postProcessing/surface/interface.pvd", "postProcessing/drops/0/drops.dat"):
        assert (case.path / product).exists()
    shutil.rmtree(case.path / "postProcessing")
    for command in (["postProcess"], ["interFoam", "-postProcess"]):
        assert "Warning" not in case.run(*command)
        assert (case.path / "postProcessing/surface/0.1/interface.vtp").exists()


def test_the_cpp_snippet(tmp_path):
    (text,) = blocks("cpp")
    (tmp_path / "a.C").write_text(text)
    subprocess.run(["g++", "-std=c++11", f"-I{TOP}/src/geometry", "a.C"], cwd=tmp_path, check=True)
    assert subprocess.call(tmp_path / "a.out") == 0


def test_the_first_case(tmp_path):
    """Runs the page's commands on a copy, and finds each line that it says will be printed."""
    page = (TOP / "docs/firstCase.md").read_text()
    commands = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", page)).replace("../firstCase", f"'{tmp_path}/case'")
    log = subprocess.check_output(["bash", "-ec", commands], cwd=TOP, text=True)
    for line in "".join(re.findall(r"(?ms)^```text\n(.*?)^```", page)).splitlines():
        assert line in log
    assert (tmp_path / "case/postProcessing/surface/interface.pvd").exists()

    paraview = vtkOpenFOAMReader()
    paraview.SetFileName(str(tmp_path / "case/firstCase.foam"))
    paraview.UpdateInformation()
    paraview.UpdateTimeStep(3)
    cells = paraview.GetOutput().GetBlock(0).GetCellData()
    assert cells.GetArray("alpha.water").GetRange() == pytest.approx((0, 1), abs=1e-6)
    assert cells.GetArray("velocity_water").GetRange(-1)[1] > 4


def test_the_drawings_show_what_the_method_page_says(tmp_path):
    shapes = json.loads(subprocess.check_output("drawingShapes"))
    committed = {kind: [error > 1e-12 for error in shapes[kind]["errors"]] for kind in ("naive", "EMFPA", "MEMFPA")}
    assert committed == {"naive": [0, 0, 0, 1], "EMFPA": [0, 0, 1, 0], "MEMFPA": [0, 0, 0, 0]}
    subprocess.run([sys.executable, TOP / "docs/drawings/draw.py", tmp_path], check=True)
    assert len([file for file in tmp_path.iterdir() if file.name in (TOP / "docs/method.md").read_text()]) == 3


def test_scripts_and_files_that_are_named_exist():
    for text in blocks("sh"):
        for command in (
            line.split()[0]
            for line in text.splitlines()
            if line and not line.startswith((".", "#", "cd ")) or line[:2] == "./" and line != "./Allclean"
        ):
            assert os.access(TOP / command, os.X_OK) or shutil.which(command), command
    for page in [*PAGES, *(folder.parent / "README.md" for folder in TOP.glob("tutorials/*/system"))]:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), link
        for name in re.findall(r"`(\w+/[\w/]+\.[CH])`", page.read_text()):
            assert (TOP / name).exists() or (TOP / "src" / name).exists(), name


@pytest.mark.parametrize("folder", sorted((TOP / "tests/formats").iterdir()), ids=lambda folder: folder.name)
def test_released_time_folders_resume(tmp_path, folder):
    """Each holds a run that was stopped half way, and the last row that the release logged."""
    case = Case(shutil.copytree(folder, tmp_path / "case"))
    case.run("blockMesh")
    start = case.times()[-1]
    assert "dropped" not in case.run(re.findall(r"application (\w+);", (folder / "system/controlDict").read_text())[0])
    logged = np.loadtxt(folder / "lastRow")
    for (name, column), value in zip(case.table(start).items(), logged):
        assert name == "pressureIterations" or column[0] == pytest.approx(value, rel=1e-12, abs=1e-12), name
    assert len(case.table(start)) >= len(logged)
    assert case.times()[-1] == "1" and np.ptp(case.cells("T.water")) > 0.1
