"""What OpenFOAM's own code reads from twoVelocityFoam's fields, and what it does to them."""

import os
import re
import signal
import subprocess
import time

import numpy as np
import pytest

from flowsupport import IS_V1912, K_EPSILON, SHUT, ZERO_GRADIENT, add_function, difference, fixed, obstacle_course
from flowsupport import refusal, set_turbulence, solved, stream, with_steps
from support import append, clone, edit, run_split
from twovelocity import flows, moving


def probed(case):
    inside = case.mesh.centres[case.mesh.n_cells // 4].tolist()
    return add_function(case, "sampling", type="probes", fields=["p", "U"], probeLocations=[tuple(inside)])


def with_outlet(pressure):
    def make(path):
        case = flows.dam_break(path, 12, end=0.3)
        flows.set_sides(case, {"right": (ZERO_GRADIENT, ZERO_GRADIENT, pressure)})
        case.run("setVOFFields")
        return case

    return make


def rolling(path):
    case = obstacle_course(path)
    turn = {"origin": (0, 0, 0), "amplitude": (0, 0, 9), "omega": 5}
    case.write("constant/dynamicMeshDict", **moving.solid_body("oscillatingRotatingMotion", **turn))
    return case


def short_flume(path):
    case = flows.stokes_wave(path, 10)
    case.write("system/controlDict", endTime=3, writeInterval=3)
    return case


@pytest.mark.parametrize(
    "make",
    [
        obstacle_course,
        rolling,
        short_flume,
        lambda path: flows.sessile_drop(path, 60, 12),
        lambda path: flows.dam_break(path, 12, 3, 0.2, formulation="oneVelocity"),
        with_outlet({"type": "fixedMean", "meanValue": 0, "value": "uniform 0"}),
        with_outlet({"type": "prghTotalPressure", "p0": "uniform 0", "value": "uniform 0"}),
    ],
)
def test_looking_changes_no_bit(tmp_path, make):
    plain = make(tmp_path / "plain")
    watched = probed(clone(plain, "watched"))
    for case in (plain, watched):
        case.run(flows.SOLVER)
    assert np.abs(plain.cells("U")).max() > 0
    assert [difference(plain, watched, name) for name in ("alpha.water", "U", "p")] == [0, 0, 0]


def test_a_function_object_may_limit_the_velocity(tmp_path):
    case = stream(tmp_path / "serial")
    add_function(case, "fieldFunctionObjects", type="limitFields", fields=["U"], limit="max", max=0.1)
    parallel = clone(case, "parallel")
    alpha = solved(case).cells("alpha.water")
    assert alpha @ case.mesh.centres[:, 0] / alpha.sum() == pytest.approx(0.2 + 0.01 + 0.49 * 0.1)
    run_split(parallel, (2, 1, 1), flows.SOLVER)
    assert difference(case, parallel) < 1e-9


def test_a_function_object_may_change_alpha(tmp_path):
    """Water that is put into the air has the velocity of that air."""
    case = stream(tmp_path)
    add_function(case, "fieldFunctionObjects", type="limitFields", fields=["alpha.water"], limit="min", min=0.5)
    case.run(flows.SOLVER)
    table = case.table()
    assert table["volume.water"][-1] >= 2.9 * table["volume.water"][0]
    assert table["momentum_x.water"] == pytest.approx(1000 * table["volume.water"])


@pytest.mark.parametrize("control", [{}, {"writeControl": "adjustableRunTime", "writeInterval": 0.05}])
def test_a_function_object_may_set_the_step(tmp_path, control):
    case = flows.dam_break(tmp_path, 10, end=0.1)
    solved(add_function(case, "utilityFunctionObjects", type="setTimeStep", deltaT=0.002, **control))
    assert np.diff(case.table()["Time"]) == pytest.approx(np.full(50, 0.002))


@pytest.mark.parametrize("rho", [(1000, 1), (1, 1000)])
def test_the_fluxes_of_a_step_account_for_alpha_and_the_mass(tmp_path, rho):
    case = flows.new_flow(tmp_path, (16, 16), (1, 1), flows.Fluids(rho), 1, (0, -9.81, 0))
    flows.set_sides(case, {"top": "open", "left": (fixed(1), fixed("(0.5 0 0)"), SHUT)})
    with_steps(flows.fill(case, {"drop": flows.ball((0.5, 0.5), 0.3)}), 0.1, 0.01, 10)
    solved(add_function(case, "utilityFunctionObjects", type="writeObjects", objects=["rhoPhi"]), closed=False)
    mesh, gained = case.mesh, (case.cells("alpha.water") - case.cells("alpha.water", -2)) * case.mesh.volumes
    for name, scale in (("alphaPhi0.water", 1), ("rhoPhi", rho[0] - rho[1])):
        flux = 0.01 * case.faces(name) / scale
        entering = np.bincount(mesh.neighbour, flux[: len(mesh.neighbour)], 256) - np.bincount(mesh.owner, flux)
        assert entering == pytest.approx(gained, abs=1e-12 * gained.max())


@pytest.mark.parametrize("entries", [{"phase": "alpha.water", "bounded01": False}, {}])
def test_a_uniform_tracer_keeps_its_content(tmp_path, entries):
    case = with_steps(flows.dam_break(tmp_path, 12), 0.1, 0.002)
    case.write_cells("s", np.ones(144))
    append(
        case, "system/fvSolution", solvers={"s": {"solver": "PBiCGStab", "preconditioner": "DILU", "tolerance": 1e-14}}
    )
    solved(
        add_function(
            case, "solverFunctionObjects", type="scalarTransport", field="s", writeControl="writeTime", **entries
        )
    )
    assert case.cells("s").mean() == pytest.approx(1, abs=1e-9)
    assert (np.ptp(case.cells("s")) > 0.01) == ("phase" in entries)


def test_a_kinematic_pressure_that_is_left_over_is_ignored(tmp_path):
    case = flows.pool(tmp_path, 8)
    case.write_cells("p", np.zeros(64), "[0 2 -2 0 0 0 0]")
    assert np.ptp(solved(case).cells("p")) > 4000


def test_a_table_may_end_with_the_run(tmp_path):
    case = flows.new_flow(tmp_path, (8, 8), (1, 1), flows.Fluids((1000, 1)), 1)
    table = {"file": '"<constant>/u"', "outOfBounds": "error"}
    inlet = {"type": "uniformFixedValue", "uniformValue": "tableFile", "uniformValueCoeffs": table}
    flows.set_sides(case, {"bottom": (fixed(1), inlet, SHUT), "top": "open"})
    (case.path / "constant/u").write_text("((0 (0 0 0)) (1 (0 1 0)))")
    assert solved(with_steps(case, 1, 1 / 32), closed=False).cells("alpha.water").mean() == pytest.approx(0.5)


def decaying_turbulence(path):
    case = flows.new_flow(path, (4, 4), (1, 1), flows.WATER_AND_AIR, 1, sides=("cyclic",) * 2)
    values = {"nut": 0, "k": 1, "epsilon": 5}
    set_turbulence(case, "RAS", "kEpsilon", **{name: (K_EPSILON[name][0], values[name], "") for name in values})
    return with_steps(flows.fill(case, {"all": flows.level(2)}), 1, 0.001)


@pytest.mark.parametrize("solvers", ['"(k|epsilon).*"', '"(k|epsilon)"'])
def test_the_one_pass_of_a_turbulence_model_is_its_final_one(tmp_path, solvers):
    case = decaying_turbulence(tmp_path)
    edit(case, "system/fvSolution", re.escape('"(U|k|epsilon|omega).*"'), solvers)
    append(case, "system/fvSolution", relaxationFactors={"equations": {'"(k|epsilon)"': 0.5}})
    assert solved(case).cells("k") == pytest.approx(5.6 ** (-1 / 0.92), rel=0.02)


def test_turbulence_with_a_variable_density(tmp_path):
    """Where alpha is uniform it is the ordinary model."""
    case = decaying_turbulence(tmp_path)
    case.write("constant/turbulenceProperties", density="variable")
    if IS_V1912:
        refusal(case, "turbulenceProperties", "density", "v2412")
    else:
        assert solved(case).cells("k") == pytest.approx(5.6 ** (-1 / 0.92), rel=0.02)


def edited_while_running(case, change):
    """The solver cannot end before its pipe is read, and is held still so that it reads no half-written file."""
    case.write("system/controlDict", runTimeModifiable=True, OptimisationSwitches={"fileModificationSkew": 0})
    environment = {**os.environ, "PWD": str(case.path)}
    with subprocess.Popen(flows.SOLVER, cwd=case.path, env=environment, stdout=subprocess.PIPE, text=True) as solver:
        next(line for line in solver.stdout if line.startswith("Time = "))
        solver.send_signal(signal.SIGSTOP)
        change()
        for file in (*case.path.glob("system/*Dict"), *case.path.glob("constant/*Properties")):
            os.utime(file, (time.time() + 60,) * 2)
        solver.send_signal(signal.SIGCONT)
        log = solver.stdout.read()
    assert solver.returncode == 0, log[-2000:]


def test_a_density_that_is_edited_during_a_run_takes_effect(tmp_path):
    case = with_steps(flows.pool(tmp_path, 8, offset=0), 30, 0.01)
    edited_while_running(case, lambda: edit(case, "constant/transportProperties", "rho 998.2", "rho 500"))
    assert np.ptp(case.cells("p")) == pytest.approx(9.81 * 0.4375 * (500 + 1.19))
    assert case.table()["max(U)"].max() < 1e-9


def test_a_function_object_that_is_added_during_a_run_sees_current_fields(tmp_path):
    case = with_steps(stream(tmp_path, 0), 30, 0.01)
    case.write("constant/g", dimensions="[0 1 -2 0 0 0 0]", value=(0.1, 0, 0))
    edit(case, "constant/g", "dictionary", "uniformDimensionedVectorField")
    edited_while_running(case, lambda: probed(case))
    (file,) = case.path.glob("postProcessing/probes/*/U")
    rows = np.loadtxt(re.sub("[()]", "", file.read_text()).splitlines())
    assert 0 < rows[0, 0] < 29 and rows[:, 1] == pytest.approx(0.1 * (rows[:, 0] + 0.005))
