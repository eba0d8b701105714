"""The function objects."""

import re
import shutil
import xml.etree.ElementTree as xml

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from hosts import LIBRARY, dam, edit_during_run, fixed_steps, outer_correctors, sub_cycles
from support import (
    adapt,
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
    vortex,
)
from twovelocity import builders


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


@pytest.mark.parametrize("how", ["serial", "parallel", "postProcess", "collated", "collated parallel"])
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
    if "collated" in how:
        case.write("system/controlDict", OptimisationSwitches={"fileHandler": "collated"})
    if "parallel" in how:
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


def dyed(path, end=0.2, scheme="donatingRegion", **entries):
    case = dam(path, end)
    fixed_steps(case)
    edit(case, "system/fvSchemes", "donatingRegion", scheme)
    append(case, "system/setVOFFieldsDict", cellFields={"T": {"water": '"1 + y"', "air": -5}})
    case.run("setVOFFields")
    dye = {"type": "twoVelocityTransport", "cellFields": ["T"], **entries}
    append(case, "system/controlDict", functions={"dye": dye})
    return case


def content(case, time):
    return case.cells("alpha.water", time) @ case.cells("T.water", time)


@pytest.mark.parametrize("scheme", ["donatingRegion", "Gauss vanLeer"])
def test_the_dye_moves_only_between_time_start_and_time_end(tmp_path, scheme):
    """The reference is a run that is restarted at timeStart, with the dye of time zero."""
    case = dyed(tmp_path, 0.3, scheme, timeStart=0.1, timeEnd=0.2, deltaTCoeff=1.1)
    restarted = clone(case, "restarted")
    case.run("interFoam")
    dye = [case.cells("T.water", time) for time in range(4)]
    assert np.array_equal(dye[0], dye[1]) and np.array_equal(dye[2], dye[3])
    assert np.abs(dye[2] - dye[1]).max() > 0.02
    assert scheme != "donatingRegion" or content(case, "0.2") == pytest.approx(content(case, "0.1"), rel=1e-6)

    shutil.copytree(case.path / "0.1", restarted.path / "0.1")
    append(restarted, "system/controlDict", endTime=0.2)
    restarted.run("interFoam")
    assert np.abs(restarted.cells("T.water") - dye[2])[case.cells("alpha.water", "0.2") > 0.01].max() < 1e-4


def test_the_scheme_may_be_given_for_the_compression_flux_too(tmp_path):
    case = dyed(tmp_path)
    append(case, "system/fvSchemes", divSchemes={"div(phirb,alpha)": "donatingRegion"})
    case.run("interFoam")
    assert content(case, -1) == pytest.approx(content(case, 0), rel=1e-6)


def test_a_missing_field_stops_the_run(tmp_path):
    case = dyed(tmp_path)
    (case.path / "0/T.air").unlink()
    refusal(case, "0/T.air", "cellFields", program="interFoam")
    append(case, "system/controlDict", functions={"dye": {"errors": "warn"}})
    assert "0/T.air" in case.run("interFoam")


def ending_at(time):
    return {
        "type": "runTimeControl",
        "libs": ['"libutilityFunctionObjects.so"'],
        "conditions": {"late": {"type": "maxDuration", "duration": time}},
    }


@pytest.mark.parametrize("first", [True, False])
def test_a_run_that_run_time_control_ends_has_its_dye(tmp_path, first):
    case = dyed(tmp_path)
    if first:
        edit(case, "system/controlDict", "application", "functions { end {} } application")
    append(case, "system/controlDict", functions={"end": ending_at(0.05)})
    case.run("interFoam")
    assert 0.05 <= float(case.times()[-1]) < 0.06
    assert content(case, -1) == pytest.approx(content(case, 0), rel=1e-6)


def test_a_run_of_our_solver_that_run_time_control_ends_has_all_its_fields(tmp_path):
    case = builders.benchmark(tmp_path, 2, 16, writeApertures=True)
    case.write("system/controlDict", functions={"end": ending_at(0.3)})
    case.run()
    assert float(case.times()[-1]) < 0.5
    for name in ("alpha.water", "Un.air", "velocity_water", "aperture_air"):
        assert (case.path / case.times()[-1] / name).exists()


@pytest.mark.parametrize("scheme", ["donatingRegion", "Gauss vanLeer"])
def test_adding_write_control_during_a_run_changes_nothing(tmp_path, scheme):
    plain = dyed(tmp_path, scheme=scheme)
    edited = clone(plain, "edited")
    edit_during_run(edited, 0.05, "system/controlDict", "cellFields", "writeControl writeTime; cellFields")
    plain.run("interFoam")
    assert "Re-reading object controlDict" in edited.run("interFoam")
    assert_same(plain, edited, 0, ["T"])


def test_edits_during_a_run_take_effect(tmp_path):
    case = dyed(tmp_path, cellFields=[])
    surface = {"type": "twoVelocityInterface", "writeControl": "writeTime", "surfaceFormat": "vtk"}
    append(case, "system/controlDict", functions={"surface": surface})
    edit_during_run(case, 0.15, "system/controlDict", r"cellFields \(\)", "cellFields (T)")
    edit(case, "edited", "vtk", "obj")
    case.run("interFoam")
    assert not (case.path / "0.1/T.water").exists()
    assert np.abs(case.cells("T.water") - case.cells("T.water", 0)).max() > 0.01
    written = sorted(case.path.glob("postProcessing/surface/*/interface.*"))
    assert [file.suffix for file in written] == [".vtp", ".obj"]


def test_a_flux_of_another_name(tmp_path):
    case = box(tmp_path, (16, 16, 1), formulation="interfaceOnly")
    fill(case, {"drop": sphere((0.5, 0.7, 0.5), 0.2)})
    case.write_cells("alpha.oil", case.cells("alpha.water"))
    case.write_faces("phi", case.mesh.flux_of(vortex))
    shutil.copy(case.path / "0/phi", case.path / "0/phiOil")
    set_flow(case, 0.25, 10, type="fields")
    reference = clone(case, "reference")
    reference.run()

    phases = {"phases": ["oil", "gas"], "oil": {"rho": 2}, "gas": {"rho": 1}}
    oil = {"type": "twoVelocityTransport", "phi": "phiOil", **phases}
    set_flow(case, 0.25, 10, type="uniform", U=(0, 0, 0))
    case.write("system/controlDict", functions={"oil": oil})
    refusal(case, "'phi'", "no flux phiOil")
    read = {"type": "readFields", "libs": ['"libfieldFunctionObjects.so"'], "fields": ["phiOil"]}
    case.write("system/controlDict", functions={"read": read, "oil": oil})
    case.run()
    assert np.abs(case.cells("alpha.oil") - reference.cells("alpha.water")).max() < 1e-13


@pytest.mark.parametrize("prefix", ["write", "execute"])
def test_our_solver_stops_at_the_times_of_a_function_object(tmp_path, prefix):
    case = builders.benchmark(tmp_path, 2, 16)
    adapt(case)
    totals = {"type": "twoVelocityTotals", f"{prefix}Control": "adjustableRunTime", f"{prefix}Interval": 0.1001}
    case.write("system/controlDict", writeInterval=0.2, endTime=0.55, functions={"totals": totals})
    case.run()
    wanted = 0.1001 * np.arange(1, 6)
    assert np.abs(case.table()["Time"][:, None] - wanted).min(axis=0).max() < 1e-12
    assert prefix == "execute" or read_totals(case)[:, 0] == pytest.approx(wanted, abs=1e-8)
    assert case.times() == ["0", "0.2", "0.4"]
