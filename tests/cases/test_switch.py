"""useDonatingRegion, which switches an interFoam case to our scheme and back."""

import re

import pytest

from hosts import dam
from support import append, assert_same, clone, edit, refusal

PROGRAM = "useDonatingRegion"


def texts(case):
    return {file.name: file.read_bytes() for file in (case.path / "system").iterdir()}


def under_mules(case):
    edit(case, "system/controlDict", r"libs.*", "")
    edit(case, "system/fvSchemes", "donatingRegion;", "Gauss /* limited */ vanLeer; // my note")
    edit(case, "system/fvSchemes", "Euler", "CrankNicolson 0.9")
    edit(case, "system/fvSolution", r"cAlpha +0", "cAlpha 1")
    edit(case, "system/fvSolution", r"nAlphaCorr +1", "nAlphaCorr 2")
    edit(case, "system/fvSolution", r"extremaCoeff +1;", "")


def on_one_line(case):
    edit(case, "system/fvSolution", r"(//.*)?\s+", " ")


def windows_lines(case):
    for file in (case.path / "system").iterdir():
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))


def included(case):
    (case.path / "system/fvSolution").rename(case.path / "system/shared")
    (case.path / "system/fvSolution").write_text(
        'FoamFile { version 2.0; format ascii; class dictionary; object fvSolution; }\n#include "shared"\n'
    )


def overridden_by_a_macro(case):
    edit(case, "system/fvSolution", "solvers", "compress { cAlpha 2; }\nsolvers")
    edit(case, "system/fvSolution", r"nAlphaSubCycles 1;", "nAlphaSubCycles 1; $compress;")


def other_libraries(case):
    append(case, "system/controlDict", libs=['"libsampling.so"'])


def for_iso_advector(case):
    edit(case, "system/controlDict", "interFoam", "interIsoFoam")
    edit(case, "system/fvSolution", r"nAlphaCorr 2;", "")
    stress = "div(((rho*nuEff)*dev2(T(grad(U))))) Gauss linear;"
    edit(case, "system/fvSchemes", r"default {2,}Gauss linear;", "default none; " + stress)


@pytest.mark.parametrize(
    "layout", [None, on_one_line, windows_lines, included, overridden_by_a_macro, other_libraries, for_iso_advector]
)
def test_switching_and_undoing(tmp_path, layout):
    ours = dam(tmp_path, 0.1)
    case = clone(ours, "switched")
    under_mules(case)
    if layout:
        layout(case)
    before = texts(case)

    log = case.run(PROGRAM)
    assert re.search(r"system/fvSchemes:\d+\n  - div\S+ +Gauss.*\n  \+ div\(phi,alpha\) +donatingRegion;", log)
    after = texts(case)
    for name, text in before.items():
        assert all(comment in after[name] for comment in re.findall(rb"//[^\r\n]*", text))
    assert (b'libsampling.so" "libtwo' in after["controlDict"]) == (layout is other_libraries)
    assert "already" in case.run(PROGRAM) and texts(case) == after

    ours.run("interFoam")
    case.run("interFoam")
    assert_same(ours, case, 0)
    assert "+ div(phi,alpha)" in case.run(PROGRAM, "-undo")
    assert texts(case) == before


def test_undoing_keeps_later_edits(tmp_path):
    case = dam(tmp_path)
    under_mules(case)
    expected = clone(case, "expected")
    case.run(PROGRAM)
    for each in (case, expected):
        edit(each, "system/fvSolution", r"nCorrectors +3", "nCorrectors 2")
    case.run(PROGRAM, "-undo")
    assert texts(case) == texts(expected)


def entry(case, file, name):
    return case.run("foamDictionary", f"system/{file}", "-entry", name, "-value").strip()


@pytest.mark.parametrize("layout", [None, included, other_libraries])
def test_undoing_after_foamdictionary_has_dropped_the_comments(tmp_path, layout):
    case = dam(tmp_path)
    under_mules(case)
    if layout:
        layout(case)
    expected = clone(case, "expected")
    case.run(PROGRAM)
    files = ("controlDict", "fvSchemes", "fvSolution")
    for each in (case, expected):
        for file in files:
            each.run("foamDictionary", f"system/{file}", "-entry", "mine", "-set", "1")
    assert "as it was" in case.run(PROGRAM, "-undo")
    assert texts(case).keys() == texts(expected).keys()
    for file in files:
        assert sorted(texts(case)[file].split()) == sorted(texts(expected)[file].split())


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize("libraries", [False, True])
def test_undoing_keeps_edits_of_the_entries_that_it_set(tmp_path, libraries, has_record):
    """Earlier releases kept no record."""
    case = dam(tmp_path)
    under_mules(case)
    if libraries:
        other_libraries(case)
    case.run(PROGRAM)
    edit(case, "system/controlDict", r'VOF.so"\)', 'VOF.so" "libforces.so")')
    edit(case, "system/fvSolution", "cAlpha 0;", "cAlpha 0.5;")
    if not has_record:
        (case.path / "system/useDonatingRegion.record").unlink()
    log = case.run(PROGRAM, "-undo")
    assert "cAlpha keeps your later edit. It was '1'" in log and "as it was" not in log
    assert re.findall(r"lib(\w+)", entry(case, "controlDict", "libs")) == ["sampling"] * libraries + ["forces"]
    assert b"cAlpha 0.5;" in texts(case)["fvSolution"] and b"nAlphaCorr 2" in texts(case)["fvSolution"]
    assert not any(b"/* useDonatingRegion" in text for text in texts(case).values())


def test_a_mesh_with_ami_is_not_switched(tmp_path):
    case = dam(tmp_path)
    under_mules(case)
    edit(case, "constant/polyMesh/boundary", r"type +patch;", "type cyclicAMI;")
    refusal(case, "polyMesh/boundary", "cyclicAMI", program=PROGRAM)


@pytest.mark.parametrize(
    "file, entries, cause",
    [
        ("system/controlDict", {"application": "interPhaseChangeFoam"}, "one phase changes"),
        ("system/fvSchemes", {"ddtSchemes": {"default": "localEuler"}}, "local time stepping"),
        ("constant/dynamicMeshDict", {"dynamicFvMesh": "dynamicOversetFvMesh"}, "overset"),
    ],
)
def test_cases_that_cannot_be_switched(tmp_path, file, entries, cause):
    case = dam(tmp_path)
    under_mules(case)
    append(case, file, **entries)
    refusal(case, file, cause, program=PROGRAM)


def test_the_porosity_of_interisofoam_is_not_dropped_in_silence(tmp_path):
    case = dam(tmp_path, prepare=under_mules)
    case.write("constant/porosityProperties", porosityEnabled=True)
    refusal(case, "porosityProperties", "porosityEnabled", "fvOptions", program=PROGRAM)
