"""twoVelocityFoam on drops that stand, swing and drift, and on flows that planes of symmetry cut in parts."""

import shutil

import numpy as np
import pytest

from flowsupport import difference, solved
from support import clone, run_split
from twovelocity import dropflows, flowerrors, flows

FORMULATIONS = ["twoVelocity", "oneVelocity"]


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_half_of_a_rising_bubble(tmp_path, formulation):
    half, whole = (
        solved(dropflows.rising_bubble(tmp_path / str(len(planes)), 2, planes, formulation=formulation))
        for planes in ((0,), ())
    )
    assert dropflows.from_whole(half, whole) < 1e-6 and dropflows.from_whole(half, whole, "U") < 1e-5


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_quarter_of_a_rising_bubble(tmp_path, formulation):
    quarter, whole = (
        solved(dropflows.rising_bubble(tmp_path / str(len(planes)), 3, planes, 9, formulation=formulation))
        for planes in ((0, 2), ())
    )
    assert dropflows.from_whole(quarter, whole) < 1e-5


def test_a_plane_of_symmetry_on_the_high_side_of_a_graded_mesh(tmp_path):
    def drop(name, cells, width, far, grading):
        sides = (("slip", far), "noSlip")
        case = flows.new_flow(
            tmp_path / name,
            (cells, 24),
            (width, 1),
            flows.Fluids((10, 1), (0.02, 0.01), 0.3),
            1,
            (0, -1, 0),
            sides,
            grading=(grading, 1, 1),
        )
        return solved(flows.fill(case, {"drop": flows.ball((0.5, 0.7), 0.2)})).cells("alpha.water").reshape(24, cells)

    half = drop("half", 12, 0.5, "symmetry", 0.5)
    whole = drop("whole", 24, 1, "slip", ((1, 1, 0.5), (1, 1, 2)))
    assert np.abs(half - whole[:, :12]).max() < 1e-5


def test_planes_of_symmetry_in_parallel_and_through_a_restart(tmp_path):
    serial = dropflows.lamb_drop(tmp_path / "serial", 5.3, periods=0.5)
    scattered, resumed = clone(serial, "scattered"), clone(serial, "resumed")
    middle = solved(serial).times()[4]
    run_split(scattered, np.random.default_rng(1).integers(2, size=serial.mesh.n_cells), flows.SOLVER)
    shutil.copytree(serial.path / middle, resumed.path / middle)
    run_split(resumed, (1, 2, 1), flows.SOLVER)
    assert difference(serial, scattered) < 1e-5 and difference(serial, resumed) < 1e-5


@pytest.mark.parametrize("radius", [4, 7.4])
def test_an_eighth_of_a_swinging_drop(tmp_path, radius):
    eighth, whole = (
        dropflows.lamb_drop(tmp_path / str(len(planes)), radius, planes, 0.5) for planes in ((0, 1, 2), ())
    )
    assert dropflows.from_whole(solved(eighth), solved(whole)) < 1e-4


def test_lambs_drop(tmp_path):
    frequency, decay = dropflows.lamb_errors(solved(dropflows.lamb_drop(tmp_path)))
    assert abs(frequency) < 0.005 and abs(decay) < 1.5


@pytest.mark.parametrize("direction", [(1, 0), (1, 0.6)])
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_drop_that_drifts_with_its_gas_is_not_stirred(tmp_path, formulation, direction):
    assert (
        dropflows.drift_error(solved(dropflows.drifting_drop(tmp_path, 64, direction, formulation=formulation))) < 0.004
    )


@pytest.mark.parametrize("nu", [1e-3, 1e-2])
@pytest.mark.parametrize("sides, centre", [("noSlip", (8.31, 8.17)), ("cyclic", (0.31, 15.17))])
def test_a_drop_of_syrup_does_not_spin(tmp_path, nu, sides, centre):
    h = 0.01 / 32
    fluids = flows.Fluids((1000, 1), (1000 * nu, 1.5e-5), 0.07)
    case = flows.new_flow(tmp_path, (16, 16), (16 * h, 16 * h), fluids, 1, sides=(sides,) * 2)
    copies = [(0, 0), (16, 0), (0, -16), (16, -16)][: 4 if sides == "cyclic" else 1]
    flows.fill(case, {f"copy{i}": flows.ball((np.add(centre, by) * h).tolist(), 0.001) for i, by in enumerate(copies)})
    parallel = clone(case, "parallel")
    run_split(parallel, (2, 1, 1), flows.SOLVER)
    assert flowerrors.largest_speed(solved(case)) < 1e-9 and flowerrors.largest_speed(parallel) < 1e-9
