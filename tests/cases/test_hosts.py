"""Stock interFoam with our flux, and the function objects."""

import re
import shutil
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from support import (
    add_baffle,
    append,
    assert_same,
    below,
    box,
    clone,
    edit,
    fill,
    refusal,
    run_split,
    set_flow,
    sphere,
    tutorial,
)
from twovelocity import builders, foamfile, reports
from twovelocity import tutorial as scripts

LIBRARY = ['"libtwoVelocityVOF.so"']


def dam(path, end=0.2, prepare=None):
    case = tutorial(path, "damBreak", 24, end)
    shutil.copytree(case.path / "0.orig", case.path / "0")
    case.run("blockMesh")
    if prepare:
        prepare(case)
    case.run("setVOFFields")
    return case


def assert_sharp_and_sound(case):
    figures = reports.dam_break_figures(case, "interFoam")
    assert figures["overshoot"] < 1e-5
    assert figures["volume change"] < 1e-9
    assert 10 < figures["mixed cells"] < 45
    return figures


def test_the_interface_is_sharper_than_under_mules(tmp_path):
    case = dam(tmp_path, 0.4)
    scripts.variant(case, "MULES", "interFoam")
    assert "lattice path" in case.run("interFoam")
    peer = reports.dam_break_figures(scripts.Case(case.path / "compare/MULES"), "interFoam")
    assert assert_sharp_and_sound(case)["mixed cells"] <= 0.8 * peer["mixed cells"]


def sub_cycles(case):
    edit(case, "system/fvSolution", r"nAlphaSubCycles 1", "nAlphaSubCycles 3")


def outer_correctors(case):
    edit(case, "system/fvSolution", r"nOuterCorrectors +1", "nOuterCorrectors 2")


def contact_angle(case):
    edit(
        case,
        "0/alpha.water",
        "type zeroGradient;",
        "type constantAlphaContactAngle; theta0 50; limit alpha; value uniform 0;",
    )


def baffle(case):
    add_baffle(case, (0.3, -1, -1), (0, 1.1, 3))
    for field in ("alpha.water", "U", "p_rgh"):
        edit(case, f"0/{field}", r"\(left\|", "(near|far|left|")


def turbulence(case):
    foamfile.write(
        case.path / "constant/turbulenceProperties",
        {"simulationType": "RAS", "RAS": {"RASModel": "kEpsilon", "turbulence": True}},
    )
    for name, dimensions, value in (("k", "2 -2", 1e-3), ("epsilon", "2 -3", 1e-2), ("nut", "2 -1", 0.0)):
        case.write_cells(name, np.full(case.mesh.n_cells, value), f"[0 {dimensions} 0 0 0 0]")
    edit(case, "system/fvSolution", r'"U\.\*"', '"(U|k|epsilon).*"')
    edit(case, "system/fvSchemes", r"div\(rhoPhi,U\)", r'"div\\(phi,(k|epsilon)\\)" Gauss upwind; div(rhoPhi,U)')


def loose_pressure(case):
    edit(case, "system/fvSolution", r"tolerance +1e-8", "tolerance 1e-3")


@pytest.mark.parametrize("prepare", [sub_cycles, outer_correctors, contact_angle, baffle, turbulence])
def test_interfoam_features(tmp_path, prepare):
    case = dam(tmp_path, prepare=prepare)
    case.run("interFoam")
    assert_sharp_and_sound(case)


def test_a_loose_pressure_tolerance_does_not_unbound_alpha(tmp_path):
    case = dam(tmp_path, prepare=loose_pressure)
    case.run("interFoam")
    assert reports.dam_break_figures(case, "interFoam")["overshoot"] < 2e-4


def test_interfoam_in_parallel_and_after_a_restart(tmp_path):
    whole = dam(tmp_path)
    edit(whole, "system/fvSolution", r"tolerance +1e-8;\s*relTol +[\d.]+", "tolerance 1e-12; relTol 0")
    append(whole, "system/controlDict", adjustTimeStep=False, deltaT=0.002)
    parts = clone(whole, "parts")
    whole.run("interFoam")
    append(parts, "system/controlDict", endTime=0.1)
    run_split(parts, (2, 2, 1), "interFoam")
    append(parts, "system/controlDict", endTime=0.2)
    parts.run("interFoam")
    assert_same(whole, parts, 5e-3)


@pytest.mark.parametrize(
    "file, pattern, wrong, line",
    [
        ("fvSolution", r"cAlpha +0", "cAlpha 1", "cAlpha 0;"),
        ("fvSolution", r"MULESCorr +no", "MULESCorr yes; solver smoothSolver; smoother GaussSeidel", "MULESCorr no;"),
        ("fvSolution", r"nAlphaCorr +1", "nAlphaCorr 2", "nAlphaCorr 1;"),
        ("fvSolution", r"extremaCoeff +1;", "", "extremaCoeff 1;"),
        ("fvSchemes", "Euler", "CrankNicolson 0.9", "default Euler;"),
        ("fvSchemes", "Euler", "localEuler", "default Euler;"),
        ("controlDict", r"Co +0.5", "Co 3", "maxAlphaCo 1;"),
    ],
)
def test_settings_that_would_spoil_the_flux_are_refused(tmp_path, file, pattern, wrong, line):
    case = dam(tmp_path)
    edit(case, f"system/{file}", pattern, wrong)
    refusal(case, f"system/{file}", line, program="interFoam")


@pytest.mark.parametrize("scheme", ["donatingRegion", "Gauss vanLeer"])
def test_cell_fields_follow_the_interface_of_interfoam(tmp_path, scheme):
    case = dam(tmp_path, prepare=lambda c: (sub_cycles(c), outer_correctors(c)))
    edit(case, "system/fvSchemes", "donatingRegion", scheme)
    edit(case, "system/fvSolution", r"tolerance +1e-8", "tolerance 1e-11")
    append(case, "system/setVOFFieldsDict", cellFields={"T": {"water": '"1 + y"', "air": -5}})
    case.run("setVOFFields")
    append(case, "system/controlDict", functions={"dye": {"type": "twoVelocityTransport", "cellFields": ["T"]}})
    case.run("interFoam")
    alpha, dye = case.cells("alpha.water"), case.cells("T.water")
    assert np.abs(case.cells("T.air") + 5).max() < 1e-12
    assert 0.99 < dye[alpha > 1e-3].min() and dye[alpha > 1e-3].max() < 1.4
    assert np.abs(dye - case.cells("T.water", 0))[alpha > 0.5].max() > 0.05
    assert alpha @ dye == pytest.approx(
        case.cells("alpha.water", 0) @ case.cells("T.water", 0), rel=1e-6 if scheme == "donatingRegion" else 5e-3
    )


def test_an_interface_of_its_own_in_a_single_phase_solver(tmp_path):
    case = box(tmp_path, (24, 24, 1))
    fill(case, {"drop": sphere((0.5, 0.7, 0.5), 0.2)})
    case.write_cells(
        "U",
        np.zeros((576, 3)),
        "[0 1 -1 0 0 0 0]",
        top={"type": "fixedValue", "value": "uniform (1 0 0)"},
        **{side: {"type": "noSlip"} for side in ("left", "right", "bottom")},
    )
    case.write_cells("p", np.zeros(576), "[0 2 -2 0 0 0 0]")
    case.write("constant/transportProperties", nu=0.05, phases=None)
    case.write(
        "system/fvSchemes",
        ddtSchemes={"default": "Euler"},
        gradSchemes={"default": "Gauss linear"},
        divSchemes={"default": "Gauss linear"},
        laplacianSchemes={"default": "Gauss linear orthogonal"},
        interpolationSchemes={"default": "linear"},
    )
    case.write(
        "system/fvSolution",
        PISO={"nCorrectors": 2, "pRefCell": 0, "pRefValue": 0},
        solvers={
            '"p.*"': {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-7},
            "U": {"solver": "smoothSolver", "smoother": "GaussSeidel"},
        },
    )
    case.write(
        "system/controlDict",
        functions={
            "drop": {
                "type": "twoVelocityTransport",
                "libs": LIBRARY,
                "phases": ["water", "air"],
                "water": {"rho": 2},
                "air": {"rho": 1},
            }
        },
    )
    case.run("icoFoam")
    first, last = case.cells("alpha.water", 0), case.cells("alpha.water")
    assert np.abs(last - first).max() > 0.9
    assert last.sum() == pytest.approx(first.sum(), rel=1e-13)
    assert -1e-12 < last.min() and last.max() < 1 + 1e-12


def read_series(folder):
    for entry in xml.parse(folder / "interface.pvd").iter("DataSet"):
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(folder / entry.get("file")))
        sizes = vtkCellSizeFilter()
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        surface = sizes.GetOutput()
        yield float(entry.get("timestep")), vtk_to_numpy(surface.GetPoints().GetData()), vtk_to_numpy(
            surface.GetCellData().GetArray("Area")
        ).sum()


def read_totals(case):
    lines = next((case.path / "postProcessing/totals").glob("*/totals.dat")).read_text().splitlines()
    return np.array([re.sub("[()]", " ", line).split() for line in lines if not line.startswith("#")], float)


@pytest.mark.parametrize("how", ["serial", "parallel", "postProcess"])
def test_polygons_and_totals_of_a_moving_sphere(tmp_path, how):
    case = box(tmp_path, (20, 20, 20), ("cyclic", "wall", "wall"))
    fill(case, {"drop": sphere((0.35, 0.5, 0.5), 0.25)}, (2, 0, 1), (0, 3, 0))
    set_flow(case, 0.2, 10, type="uniform", U=(1, 0, 0))
    builders.set_steps(case, 0.2, 10, 2)
    if how == "postProcess":
        case.run()
    case.write(
        "system/controlDict",
        libs=LIBRARY,
        functions={
            "surface": {"type": "twoVelocityInterface", "writeControl": "writeTime"},
            "totals": {"type": "twoVelocityTotals", "writeControl": "writeTime"},
        },
    )
    if how == "parallel":
        run_split(case, (2, 1, 2))
    else:
        case.run(*["postProcess", "-noZero"] * (how == "postProcess"))

    series = list(read_series(case.path / "postProcessing/surface"))
    assert [time for time, _, _ in series] == [0.1, 0.2]
    volume = 4 / 3 * np.pi * 0.25**3
    for (time, points, area), row in zip(series, read_totals(case), strict=True):
        assert np.abs(np.linalg.norm(points - (0.35 + time, 0.5, 0.5), axis=1) - 0.25).max() < 0.01
        assert area == pytest.approx(row[-1], rel=1e-5) and area == pytest.approx(np.pi / 4, rel=0.02)
        assert row[:6] == pytest.approx(
            [time, volume, 2000 * volume, 0, 1000 * volume, 2500 * volume], rel=1e-9, abs=1e-9
        )
        assert row[6:9] == pytest.approx([0.35 + time, 0.5, 0.5], abs=1e-3)
        assert row[9:14] == pytest.approx(np.array([1, 0, 3, 0, 4.5]) * (1 - volume), rel=1e-9, abs=1e-9)


def test_an_interface_on_faces_is_drawn(tmp_path):
    case = box(tmp_path, (4, 4, 1), formulation="interfaceOnly")
    fill(case, {"pool": below((0, 0.5, 0), (0, 1, 0))})
    case.write("system/controlDict", libs=LIBRARY, functions={"surface": {"type": "twoVelocityInterface"}})
    case.run("postProcess")
    ((_, points, area),) = read_series(case.path / "postProcessing/surface")
    assert area == pytest.approx(1) and np.allclose(points[:, 1], 0.5)


def test_stock_programs_load_the_library_without_a_warning(tmp_path):
    case = dam(tmp_path, 0.01)
    edit(case, "system/fvSchemes", "donatingRegion", "Gauss vanLeer")
    for program in ("blockMesh", "checkMesh", "interIsoFoam", "foamToVTK", "postProcess"):
        assert not re.search("Warning|Duplicate|could not load", case.run(program), re.IGNORECASE)
