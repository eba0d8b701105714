"""twoVelocityFoam on flows whose answer is known. docs/flowValidation.md has the larger runs."""

import numpy as np
import pytest

from flowsupport import solved
from twovelocity import flowerrors, flows, measures

FORMULATIONS = ["twoVelocity", "oneVelocity"]


@pytest.mark.parametrize("offset", [0, 0.5])
@pytest.mark.parametrize("ratio, weber, limit", [(1, 5, 0.03), (1000, 5, 0.025), (1, 0.5, 0.08), (1000, 0.5, 0.035)])
def test_sheet(tmp_path, ratio, weber, limit, offset):
    assert flowerrors.sheet_error(solved(flows.sheet(tmp_path, ratio, weber, offset=offset)), weber) < limit


def test_two_velocities_gain_on_an_oblique_sheet_in_3d(tmp_path):
    two, one = (
        flowerrors.sheet_error(solved(flows.sheet(tmp_path / name, 1, 0.5, 11, 0.5, 3, formulation=name)), 0.5)
        for name in FORMULATIONS
    )
    assert two < 0.3 and two < 0.5 * one


@pytest.mark.parametrize("number, gas, end, peak", [(1, 100, 1.0817, 0.2417), (2, 1, 1.1376, 0.2502)])
def test_hysings_bubbles(tmp_path, number, gas, end, peak):
    """The figures are MooNMD's, in Hysing et al. (2009)."""
    case = solved(flows.bubble(tmp_path, number))
    assert flowerrors.bubble_heights(case)[1][-1] - 0.5 == pytest.approx(end - 0.5, rel=0.016)
    assert flowerrors.peak_rise_velocity(case, gas) == pytest.approx(peak, rel=0.02)


def test_a_bubble_in_3d(tmp_path):
    """The figures are DROPS's, in Adelsberger et al. (2014). The radius is four cells."""
    case = solved(flows.bubble(tmp_path, 1, 16, 3))
    assert flowerrors.bubble_heights(case)[1][-1] == pytest.approx(1.4710, rel=0.04)
    assert flowerrors.peak_rise_velocity(case, 100) == pytest.approx(0.3570, rel=0.04)


@pytest.mark.parametrize("offset", [0, 0.5])
def test_capillary_wave(tmp_path, offset):
    assert flowerrors.capillary_error(solved(flows.capillary_wave(tmp_path, offset=offset))) < 0.01


@pytest.mark.parametrize("offset", [0, 0.5, 0.8])
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_sloshing(tmp_path, formulation, offset):
    assert flowerrors.sloshing_error(solved(flows.sloshing(tmp_path, offset=offset, formulation=formulation))) < 0.03


@pytest.mark.parametrize("offset", [(0.31, 0.17), (0.1, 0.45)])
def test_still_drop(tmp_path, offset):
    assert flowerrors.largest_speed(solved(flows.still_drop(tmp_path, offset=offset))) < 3e-8


@pytest.mark.parametrize("radius, seed", [(3, 1), (3, 2), (3, 7), (3.3, 6), (4, 1), (5, 1), (6.4, 2)])
def test_a_still_drop_stays_for_a_second(tmp_path, radius, seed):
    case = solved(flows.drop_at_random(tmp_path, radius, seed))
    assert flowerrors.largest_speed(case) < 1e-6 and flowerrors.drift(case) < 1e-5


def test_still_drop_in_3d(tmp_path):
    """The drop and the cells of the 32³ case, in a smaller box."""
    h = 0.01 / 32
    case = flows.new_flow(tmp_path, (12,) * 3, (12 * h,) * 3, flows.WATER_AND_AIR, 0.1)
    flows.fill(case, {"drop": flows.ball((6.31 * h, 6.17 * h, 6.43 * h), 0.001)})
    assert flowerrors.largest_speed(solved(case)) < 0.015


def test_still_drop_in_cells_that_are_not_cubes(tmp_path):
    case = flows.new_flow(tmp_path, (12, 24, 18), (0.00375,) * 3, flows.WATER_AND_AIR, 0.005)
    flows.fill(case, {"drop": flows.ball((0.0019, 0.00185, 0.00188), 0.001)})
    assert flowerrors.largest_speed(solved(case)) < 0.02


@pytest.mark.parametrize("dims, n", [(2, 32), (3, 10)])
@pytest.mark.parametrize("offset, tilt, limit", [(0, 0, 1e-13), (0.3, 0, 1e-13), (0.3, 0.4, 1e-13)])
def test_pool(tmp_path, dims, n, offset, tilt, limit):
    assert flowerrors.largest_speed(solved(flows.pool(tmp_path, n, dims, offset, tilt))) < limit


@pytest.mark.parametrize("angle", [30, 45, 90, 135, 170])
def test_drop_on_a_wall(tmp_path, angle):
    assert abs(flowerrors.cap_height_error(solved(flows.sessile_drop(tmp_path, angle)), angle)) < 0.007


@pytest.mark.parametrize("dims, n", [(2, 32), (3, 16)])
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_very_dense_drop_moves_with_its_gas(tmp_path, formulation, dims, n):
    assert flowerrors.carried_error(solved(flows.carried_drop(tmp_path, n, dims, formulation=formulation))) < 1e-14


def test_the_front_of_a_column(tmp_path):
    """Martin and Moyce (1952) found it 6.98 widths on at a time of 5.091."""
    assert np.interp(5.091, *flowerrors.column_front(solved(flows.column(tmp_path)))) == pytest.approx(6.98, rel=0.06)


@pytest.mark.parametrize("dims, n", [(2, 40), (3, 12)])
@pytest.mark.parametrize("flow", [flows.dam_break, flows.drop_impact, flows.breaking_wave])
def test_violence(tmp_path, flow, dims, n):
    two, one = (solved(flow(tmp_path / name, n, dims, formulation=name)) for name in FORMULATIONS)
    assert flowerrors.largest_speed(two) < 2 * flowerrors.largest_speed(one)
    for case in (two, one):
        energy, _ = flowerrors.energy(case)
        assert flowerrors.energy_gain(case) < 2e-3 and energy[-1] < energy[0]


@pytest.mark.parametrize("formulation, limit", [("oneVelocity", 1e-14), ("twoVelocity", 1e-4)])
def test_momentum_in_a_periodic_box(tmp_path, formulation, limit):
    """With two velocities the gas's volume is reset after each step, and its momentum with it."""
    fluids = flows.Fluids((1000, 1), (1, 0.01))
    case = flows.new_flow(tmp_path, (32, 32), (1, 1), fluids, 1, sides=("cyclic",) * 2, formulation=formulation)
    flows.fill(case, {"drop": flows.ball((0.5, 0.5), 0.2)}, [(1, 0.3, 0), (0, 0, 0)])
    assert measures.momentum_drift(solved(case).table(), {"water": 1000, "air": 1}) < limit
