"""twoVelocityFoam on viscous and turbulent flows whose answer is known, and the steps that it takes there."""

import re

import numpy as np
import pytest

from flowsupport import SHUT, fixed, solved, with_steps
from support import clone
from twovelocity import flowerrors, flows, viscousflows, windflows

FORMULATIONS = ["twoVelocity", "oneVelocity"]


@pytest.mark.parametrize(
    "ratio, offset, dims", [(50, 0.1, 2), (50, 0.9, 3), (1e3, 0, 2), (1e6, 0.5, 2), (1e6, 0.02, 3)]
)
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_nusselts_film(tmp_path, ratio, offset, dims, formulation):
    case = solved(viscousflows.film(tmp_path, ratio, offset, dims, formulation=formulation))
    assert abs(viscousflows.film_error(case)) < 0.017


@pytest.mark.parametrize(
    "offset, dims, formulation", [(0.1, 2, "twoVelocity"), (0.6, 2, "oneVelocity"), (0.9, 3, "twoVelocity")]
)
def test_a_creeping_wave_under_air(tmp_path, offset, dims, formulation):
    case = solved(viscousflows.creeping_wave(tmp_path, offset, dims=dims, formulation=formulation))
    assert abs(viscousflows.creeping_error(case)) < 0.005


@pytest.mark.parametrize("driven, limit", [(False, 0.002), (True, 0.02)])
@pytest.mark.parametrize("offset, density", [(0.3, 1), (0.8, 1), (0.3, 1000), (0.8, 10)])
def test_two_layers(tmp_path, driven, limit, offset, density):
    assert viscousflows.layers_error(solved(viscousflows.layers(tmp_path, driven, offset, density)), driven) < limit


def test_a_bubble_in_syrup_rises_as_one_over_the_viscosity(tmp_path):
    def rise(nu):
        fluids = flows.Fluids((1400, 1.2), (1400 * nu, 1.8e-5), 0.06)
        case = flows.new_flow(tmp_path / str(nu), (32, 32), (0.05, 0.05), fluids, 1, (0, -9.81, 0), ("slip",) * 2)
        flows.fill(case, {"all": flows.level(1), "bubble": flows.ball((0.025, 0.02), 0.0075, action="subtract")})
        return nu * np.ptp(flowerrors.bubble_heights(solved(with_steps(case, 0.2, 0.002)))[1])

    assert rise(100) == pytest.approx(rise(0.1), rel=0.01)


def test_a_column_of_pitch_stands_and_its_solves_stay_short(tmp_path):
    """g H^2/nu is 1e-6 m/s at the greater viscosity."""

    def iterations(n, nu):
        case = flows.dam_break(tmp_path / f"{n}-{nu}", n, end=0.1)
        case.write("constant/transportProperties", water={"transportModel": "Newtonian", "rho": 1000, "nu": nu})
        log = case.run(flows.SOLVER)
        assert (
            "Warning" not in log
            and np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() < 0.1 * n / nu
        )
        return np.median([int(count) for count in re.findall(r"viscous (\d+)", log)])

    counts = [iterations(n, nu) for n, nu in ((32, 10), (128, 10), (32, 1e6), (128, 1e6))]
    assert max(counts) < 30, counts


@pytest.mark.parametrize(
    "model, roughness", [("kOmegaSST", 0), ("kOmegaSST", 0.002), ("kEpsilon", 0), ("kEpsilon", 0.002)]
)
def test_uniform_turbulent_flow_is_as_in_interfoam(tmp_path, model, roughness):
    ours = viscousflows.turbulent_channel(tmp_path / "ours", model, roughness)
    peer = clone(ours, "peer")
    peer.run("interFoam")
    assert solved(ours).cells("U")[:, 0].mean() == pytest.approx(peer.cells("U")[:, 0].mean(), rel=0.015)


def test_a_long_wave_on_flat_cells_takes_long_steps(tmp_path):
    """The cells are 20 by 0.25 mm. Their thickness would allow 0.13 ms."""
    case = flows.new_flow(
        tmp_path, (25, 80), (0.5, 0.02), flows.Fluids((1000, 1), sigma=0.07), 8, (0, -9.81, 0), ("slip",) * 2
    )
    solved(flows.fill(case, {"sea": {**flows.wave(0.0101, 0.5), "amplitude": 1e-4}}))
    energy, kinetic = flowerrors.energy(case)
    assert len(energy) < 400 and case.table()["max(U)"].max() < 0.005 and kinetic[-80:].max() > 0.9 * kinetic[:80].max()


def test_thick_oil_in_a_microchannel_takes_the_steps_of_its_flow(tmp_path):
    """The inviscid capillary limit would ask for 2,000."""
    case = flows.new_flow(tmp_path, (20, 80), (1e-4, 4e-4), flows.Fluids((1000, 900), (1e-3, 9), 0.005), 0.004)
    flows.set_sides(case, {"bottom": (fixed(1), fixed("(0 0.01 0)"), SHUT), "top": "open"})
    solved(flows.fill(case, {"water": flows.level(1e-4)}), closed=False)
    assert len(case.table()["Time"]) < 60 and case.table()["max(U)"].max() < 0.05

    # Ahead of the water the oil has Poiseuille's gradient, 12 mu U/w^2.
    p = case.cells("p").reshape(80, 20)[:, 10]
    assert (p[50] - p[70]) / 1e-4 == pytest.approx(12 * 9 * 0.01 / 1e-8, rel=0.05)


@pytest.mark.parametrize("driven", [False, True])
@pytest.mark.parametrize("slope, offset", [(0.1, 0.8), (0.5, 0.8), (1, 0.3), (1, 0)])
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_two_layers_oblique_to_the_mesh(tmp_path, driven, slope, offset, formulation):
    case = solved(viscousflows.oblique_layers(tmp_path, driven, slope, offset, formulation=formulation), closed=False)
    assert viscousflows.oblique_error(case, driven, slope, offset) < (0.02 if driven else 0.006)


@pytest.mark.parametrize("reynolds, limit", [(3e3, 0.4), (3e4, 0.4), (3e5, 0.55)])
def test_two_velocities_gain_on_a_viscous_sheet(tmp_path, reynolds, limit):
    theory = windflows.wave_theory(reynolds, 32, 15)

    def error(name):
        cases = (windflows.wind_wave(tmp_path / f"{name}{o}", reynolds, offset=o, formulation=name) for o in (0.3, 0.8))
        return max(windflows.wave_error(solved(case), theory) for case in cases)

    assert error("twoVelocity") < min(limit, 0.55 * error("oneVelocity"))


@pytest.mark.parametrize("reynolds", [1e3, 1e5])
def test_two_velocities_gain_on_a_drop_in_a_fast_stream(tmp_path, reynolds):
    """One velocity has too much drag, since it gives the drop the gas of its mixed cells."""
    two, one = (
        windflows.drag_coefficient(solved(windflows.blown_drop(tmp_path / name, 16, reynolds, formulation=name), False))
        for name in FORMULATIONS
    )
    assert 2 < two < 0.95 * one


@pytest.mark.parametrize("mu, limit", [(1e-3, 0.07), (0.1, 0.025), (100, 0.012)])
@pytest.mark.parametrize("density, viscosity, flat", [(1, 100, 1), (10, 0.01, 1), (1e4, 1e4, 1), (1e3, 55, 4)])
def test_a_ripple_between_any_two_fluids(tmp_path, density, viscosity, flat, mu, limit):
    assert viscousflows.ripple_error(solved(viscousflows.ripple(tmp_path, density, viscosity, mu, flat))) < limit


def test_a_creeping_ripple_does_not_drive_itself_along_a_channel_without_friction(tmp_path):
    case = solved(viscousflows.ripple(tmp_path, 10, 0.01, 100, formulation="oneVelocity"))
    assert viscousflows.ripple_error(case) < 0.01 and abs(case.cells("U")[:, 0].mean()) < 1e-12
