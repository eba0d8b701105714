"""The paper's two benchmarks, and its claims on order and energy."""

import numpy as np
import pytest

from support import adapt, assert_same, assert_sound, below, box, clone, fill, order, set_flow, sphere
from twovelocity import builders, measures

EVERYWHERE = {"all": below((0, 2, 0), (0, 1, 0))}


def run(path, *arguments, **settings):
    case = builders.benchmark(path, *arguments, **settings)
    case.run()
    return case


@pytest.mark.parametrize(
    "dims, n, period, limit",
    [
        (2, 64, 1, 2.6e-4),
        (2, 128, 1, 5e-5),
        (2, 64, 8, 1e-2),
        (2, 128, 8, 1.85e-3),
        (3, 32, 3, 8.5e-3),
        (3, 64, 3, 3e-3),
    ],
)
def test_shape_error(tmp_path, dims, n, period, limit):
    case = run(tmp_path, dims, n, period, formulation="interfaceOnly")
    assert_sound(case)
    assert measures.shape_error(case) <= limit


def test_two_velocities_keep_the_gas_second_order(tmp_path):
    errors = {}
    for formulation, conserved in (("twoVelocity", {"water": 1000}), ("oneVelocity", {"water": 1000, "air": 1})):
        for n in (64, 128):
            case = run(tmp_path / f"{formulation}{n}", 2, n, formulation=formulation)
            assert_sound(case)
            assert measures.momentum_drift(case.table(), conserved) <= 1e-12
            errors[formulation, n] = np.array([measures.velocity_errors(case, p)[0] for p in measures.PHASES])
    assert all(errors["twoVelocity", 64] <= [3.6e-2, 1.3e-3])
    assert errors["twoVelocity", 64][1] <= 0.1 * errors["oneVelocity", 64][1]
    assert all(order(errors["twoVelocity", 64], errors["twoVelocity", 128]) > 1.8)
    assert order(errors["oneVelocity", 64], errors["oneVelocity", 128])[1] < 1


@pytest.mark.parametrize(
    "formulation, conserved", [("twoVelocity", {"water": 1000}), ("oneVelocity", {"water": 1000, "air": 1})]
)
def test_momentum_is_conserved_in_3d(tmp_path, formulation, conserved):
    case = builders.benchmark(tmp_path, 3, 16, formulation=formulation)
    fill(case, {"drop": sphere((0.35, 0.35, 0.35), 0.2)}, '"vector(1 + y, z*x, sin(5*x))"', '"vector(z, -2, x*y)"')
    case.run()
    assert_sound(case)
    assert measures.momentum_drift(case.table(), conserved) <= 1e-12
    weights = [rho * measures.staggered_volumes(case, p) * case.faces(f"Un.{p}") for p, rho in conserved.items()]
    logged = [sum(case.table()[f"momentum_{x}.{p}"][0] for p in conserved) for x in "xyz"]
    assert sum(weights) @ case.mesh.normals == pytest.approx(logged, rel=1e-9)


def test_interpolants_without_an_interface(tmp_path):
    lost = {}
    for name, least in (("LaxWendroff", 2.8), ("Fromm", 2.8), ("MC", 2.1), ("upwind", 0.5), ("CTU", 0.5)):
        cases = [run(tmp_path / f"{name}{n}", 2, n, shapes=EVERYWHERE, fluxInterpolant=name) for n in (64, 128)]
        assert order(*(measures.velocity_errors(c, "water")[0] for c in cases)) > least
        energy = cases[0].table()["energy.water"]
        lost[name] = 1 - energy[-1] / energy[0]
    assert 0 < lost["LaxWendroff"] < lost["Fromm"] < lost["MC"] < lost["upwind"]


def test_lax_wendroff_energy_loss_vanishes_with_the_step(tmp_path):
    lost = []
    for limit in (0.5, 0.1, 0.02):
        energy = run(
            tmp_path / str(limit), 2, 32, courant=limit, fluxInterpolant="LaxWendroff", alphaMin=limit
        ).table()["energy.air"]
        lost.append(abs(1 - energy[-1] / energy[0]))
    assert lost[0] > 2 * lost[1] > 4 * lost[2]


@pytest.mark.parametrize("axis", [0, 1])
def test_any_direction_may_be_empty(tmp_path, axis):
    def placed(a, b, across):
        return tuple([a, b][:axis] + [across] + [a, b][axis:])

    reference = run(tmp_path / "z", 2, 24)
    case = box(tmp_path / "turned", placed(24, 24, 1), placed("wall", "wall", "empty"))
    a, b, _ = ("yzx", "xzy")[axis]
    velocities = [
        '"vector(' + ", ".join(placed(f"{w}*pi()*{a})*{w}*pi()*{b})", "0", "0")) + ')"' for w in ("sin(4", "cos(2")
    ]
    fill(case, {"drop": sphere(placed(0.5, 0.75, 0.5), 0.15)}, *velocities)
    set_flow(case, 1, builders.benchmark_steps(2, 24, 1), type="reversedVortex", period=1)
    case.run()
    assert np.abs(case.cells("alpha.water") - reference.cells("alpha.water")).max() < 1e-9
    assert case.table()["energy.air"][-1] == pytest.approx(reference.table()["energy.air"][-1], rel=1e-9)


def test_adaptive_steps_honour_the_limit_and_do_not_leap(tmp_path):
    case = builders.benchmark(tmp_path, 2, 32)
    adapt(case, 0.6)
    case.write("system/controlDict", writeInterval=0.25)
    log = case.run()
    time = case.table()["Time"]
    courant = [float(line.split()[5]) for line in log.splitlines() if line.startswith("Time =")]
    assert 0.55 < max(courant) <= 0.6 * (1 + 1e-9)
    assert np.diff(time).max() < 3 * np.diff(time)[0]
    assert [float(t) for t in case.times()] == [0, 0.25, 0.5, 0.75, 1]
    assert measures.shape_error(case) < 1.3e-3


def test_the_reported_courant_number_is_the_per_cell_inflow(tmp_path):
    log = builders.benchmark(tmp_path, 3, 12, formulation="interfaceOnly").run()
    step = 1 / builders.benchmark_steps(3, 12, 1)
    first = next(line for line in log.splitlines() if line.startswith("Time ="))
    assert float(first.split()[5]) == pytest.approx(
        builders.peak_rate(3, 12) * step * np.cos(np.pi * step / 2), rel=1e-3
    )


def test_vector_and_plain_kernels_give_the_same_bits(tmp_path, monkeypatch):
    case = builders.benchmark(tmp_path / "case", 3, 14)
    plain = clone(case, "plain")
    case.run()
    monkeypatch.setenv("TWO_VELOCITY_VOF_SIMD", "plain")
    assert "plain kernels" in plain.run()
    assert_same(case, plain, 0)


@pytest.mark.parametrize("method", ["ELVIRA", "LVIRA"])
def test_other_reconstructions_are_second_order(tmp_path, method):
    errors = [
        measures.shape_error(run(tmp_path / str(n), 2, n, formulation="interfaceOnly", reconstruction=method))
        for n in (32, 64)
    ]
    assert order(*errors) > 1.7
