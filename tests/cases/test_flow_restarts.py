"""A restart of twoVelocityFoam goes on from what its files say."""

import re
import shutil

import numpy as np
import pytest

from flowsupport import SHUT, add_function, difference, fixed, from_time, obstacle_course, solved, with_steps
from support import TOP, append, clone, edit, run_split
from twovelocity import flows, moving
from twovelocity.case import Case

SHAKING = moving.shaking((0.05, 0, 0), 4)
ROLLING = moving.solid_body("oscillatingRotatingMotion", origin=(0.2, -0.5, 0), amplitude=(0, 0, 15), omega=4)
DROPPED = "are dropped"


def tank(path, motion=None):
    case = flows.new_flow(path, (20, 20), (1, 1), flows.Fluids((1000, 1)), 1, (0, -9.81, 0))
    wall = ({"type": "zeroGradient"}, {"type": "movingWallVelocity", "value": "uniform (0 0 0)"}, SHUT)
    flows.set_sides(case, dict.fromkeys(("left", "right", "bottom", "top"), wall))
    if motion:
        case.write("constant/dynamicMeshDict", **motion)
    return with_steps(flows.fill(case, {"water": flows.level(0.5)}), 0.3, 0.005, 3)


def filling(path, inlet):
    case = flows.new_flow(path, (10, 10), (1, 1), flows.WATER_AND_AIR, 1, (0, -9.81, 0))
    flows.set_sides(case, {"bottom": (fixed(1), {"value": "uniform (0 0 0)", **inlet}, SHUT), "top": "open"})
    return with_steps(case, 0.3, 0.005, 3)


def until(case, end, solver=flows.SOLVER):
    case.write("system/controlDict", endTime=end)
    return case.run(solver)


def set_fields(case, low, high, *values):
    region = f"boxToCell {{ box ({low} -1) ({high} 1); fieldValues ({' '.join(values)}); }}"
    case.write("system/setFieldsDict", regions=[region])
    case.run("setFields")


RAMP = {"type": "uniformFixedValue", "uniformValue": "table ((0 (0 0 0)) (1 (0 2 0)))"}


@pytest.mark.parametrize(
    "make", [lambda path: tank(path, SHAKING), lambda path: tank(path, ROLLING), lambda path: filling(path, RAMP)]
)
def test_a_run_whose_end_is_extended_is_an_unbroken_one(tmp_path, make):
    whole = make(tmp_path / "whole")
    extended = clone(whole, "extended")
    for case, end in ((whole, 0.3), (extended, 0.1), (extended, 0.2), (extended, 0.3)):
        assert DROPPED not in until(case, end)
    assert difference(whole, extended) < 1e-7 and difference(whole, extended, "U") < 1e-6


@pytest.mark.parametrize("digits", [4, 6, 12])
def test_our_files_outlast_text_another_numbering_and_ranks(tmp_path, digits):
    case = obstacle_course(tmp_path / "case")
    case.write("system/controlDict", writeFormat="ascii", writePrecision=digits)
    resumed = from_time(solved(case), "resumed", "0.06")
    resumed.run("renumberMesh", "-overwrite", "-latestTime")
    assert DROPPED not in run_split(resumed, (2, 1, 1), flows.SOLVER)
    assert resumed.table("0.06")["energy.water"][-1] == pytest.approx(case.table()["energy.water"][-1], rel=2e-3)


@pytest.mark.parametrize(
    "inlet, change, rate",
    [
        (fixed("(0 0.2 0)"), {"type": "noSlip"}, 0),
        (fixed("(0 0.2 0)"), fixed("(0 0.5 0)"), 0.5),
        ({"type": "flowRateInletVelocity", "volumetricFlowRate": 0.02}, {"volumetricFlowRate": 0.01}, 0.1),
    ],
)
def test_an_inlet_that_is_edited_acts_from_the_first_step(tmp_path, inlet, change, rate):
    case = filling(tmp_path, inlet)
    case.write("system/controlDict", writeFormat="ascii")
    until(case, 0.1)
    append(case, "0.1/U", boundaryField={"bottom": change})
    until(case, 0.3)
    assert case.cells("alpha.water").mean() == pytest.approx(0.1 * 0.2 + 0.2 * rate, rel=1e-9)


@pytest.mark.parametrize("first", [flows.SOLVER, "interFoam"])
def test_a_drop_that_is_added_has_its_velocity(tmp_path, first):
    case = with_steps(flows.new_flow(tmp_path, (20, 20), (1, 1), flows.Fluids((1000, 1)), 1), 0.3, 0.005, 3)
    until(case, 0.1, first)
    set_fields(case, "0.2 0.4", "0.4 0.6", "volScalarFieldValue alpha.water 1", "volVectorFieldValue U (1 0 0)")
    assert (DROPPED in until(case, 0.3)) == (first == flows.SOLVER)
    alpha = case.cells("alpha.water")
    assert alpha @ case.mesh.centres[:, 0] / alpha.sum() == pytest.approx(0.5, abs=1e-3)


def test_a_flow_that_is_stopped_starts_from_rest(tmp_path):
    case = with_steps(flows.dam_break(tmp_path, 16), 0.2, 0.002, 2)
    until(case, 0.1)
    set_fields(case, "-1 -1", "1 1", "volVectorFieldValue U (0 0 0)")
    assert "because U is not what Un gives" in until(case, 0.2)
    assert case.table()["energy.water"][-1] > 0 == case.table("0.1")["energy.water"][0]


def test_format_2_has_no_checksum_and_yet_shows_an_edit(tmp_path):
    case = Case(shutil.copytree(TOP / "tests/formats/2", tmp_path / "case"))
    case.run("blockMesh")
    set_fields(case, "-9 -9", "9 9", "volVectorFieldValue U (0 0 0)")
    assert DROPPED in case.run(flows.SOLVER) and case.table("0.5")["energy.water"][0] == 0


def test_a_un_that_is_supplied_at_a_restart_replaces_u(tmp_path):
    case = flows.new_flow(tmp_path, (8, 8), (1, 1), flows.Fluids((1000, 1)), 1, sides=("cyclic", "slip"))
    with_steps(flows.fill(case, {"water": flows.level(0.5)}, [(1, 0, 0)] * 2), 0.2, 0.01, 2)
    until(case, 0.1)
    case.write("system/setVOFFieldsDict", Un={"water": (3, 0, 0), "air": (3, 0, 0)})
    case.run("setVOFFields")
    assert "starts from Un" in until(case, 0.2)
    assert case.cells("U")[:, 0] == pytest.approx(3)


@pytest.mark.parametrize(
    "lost, limit", [("uniform/twoVelocityFoam", 1e-5), ("acceleration", 1e-5), ("Un.water", 0.06), ("Un.air", 0.06)]
)
def test_a_restart_file_may_be_lost(tmp_path, lost, limit):
    """Without Un the slip is lost, as it is when a run goes on from interFoam."""
    whole = solved(tank(tmp_path / "whole", SHAKING))
    resumed = from_time(whole, "resumed", "0.1")
    (resumed.path / "0.1" / lost).unlink()
    assert f"{lost} is missing" in resumed.run(flows.SOLVER)
    assert difference(whole, resumed) < limit


def test_a_time_that_a_function_object_writes_restarts(tmp_path):
    whole = with_steps(flows.dam_break(tmp_path / "whole", 16), 0.3, 0.002)
    stopped = clone(whole, "stopped")
    conditions = {"long": {"type": "maxDuration", "duration": 0.2}}
    add_function(stopped, "utilityFunctionObjects", type="runTimeControl", conditions=conditions).run(flows.SOLVER)
    assert 0.19 < float(stopped.times()[-1]) < 0.21
    stopped.write("system/controlDict", functions=None, writeControl="timeStep", writeInterval=150)
    assert DROPPED not in stopped.run(flows.SOLVER)
    assert difference(solved(whole), stopped) < 1e-7


@pytest.mark.parametrize("motion", [SHAKING, ROLLING])
def test_a_tank_goes_on_from_interfoam(tmp_path, motion):
    """interFoam has moved the mesh, and its U is in the fixed frame."""
    whole = tank(tmp_path / "whole", motion)
    mixed = clone(whole, "mixed")
    until(mixed, 0.1, "interFoam")
    until(mixed, 0.2)
    assert DROPPED not in until(mixed, 0.3)
    moved = np.abs(solved(whole).cells("alpha.water") - whole.cells("alpha.water", 0)).sum()
    assert np.abs(whole.cells("alpha.water") - mixed.cells("alpha.water")).sum() < 0.1 * moved
    assert mixed.mesh_at(-1).points == pytest.approx(whole.mesh.points)


def test_a_tank_that_begins_to_move_at_a_restart_kicks_its_fluids(tmp_path):
    """It is periodic, so they stay at rest in the fixed frame."""
    case = flows.new_flow(tmp_path, (8, 8), (1, 1), flows.Fluids((1000, 1)), 1, sides=("cyclic", "slip"))
    until(with_steps(flows.fill(case, {"water": flows.level(0.5)}), 0.3, 0.01, 3), 0.1)
    case.write("constant/dynamicMeshDict", **moving.solid_body("linearMotion", velocity=(2, 0, 0)))
    until(case, 0.2)
    assert case.cells("U")[:, 0] == pytest.approx(-2)
    edit(case, "constant/dynamicMeshDict", re.escape("(2 0 0)"), "(0.5 0 0)")
    until(case, 0.3)
    assert case.cells("U")[:, 0] == pytest.approx(-0.5)
