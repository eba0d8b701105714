"""twoVelocityFoam in parallel, through restarts, beside interFoam, and when a run goes wrong."""

import re
import shutil

import numpy as np
import pytest

from flowsupport import add_function, K_EPSILON, SHUT, ZERO_GRADIENT, difference, fixed, obstacle_course, refusal
from flowsupport import from_time, set_turbulence, solved, stream, with_steps
from support import append, clone, edit, run_split
from twovelocity import builders, flows, foamfile
from twovelocity.case import RunFailed


@pytest.mark.parametrize("dims, formulation", [(2, "twoVelocity"), (2, "oneVelocity"), (3, "twoVelocity")])
def test_any_decomposition_and_a_restart_repeat_a_serial_run(tmp_path, dims, formulation):
    serial = obstacle_course(tmp_path / "serial", dims, formulation=formulation)
    blocks, scattered, resumed = (clone(serial, name) for name in ("blocks", "scattered", "resumed"))
    assert np.abs(solved(serial).cells("alpha.water") - serial.cells("alpha.water", 0)).max() == pytest.approx(1)
    run_split(blocks, (2, 2, 1), flows.SOLVER)
    run_split(scattered, np.random.default_rng(1).integers(3, size=serial.mesh.n_cells), flows.SOLVER)
    shutil.copytree(serial.path / "0.06", resumed.path / "0.06")
    run_split(resumed, (1, 2, 1), flows.SOLVER)
    for other in (blocks, scattered, resumed):
        assert difference(serial, other) < 1e-5


def test_a_periodic_viscous_flow_in_parallel_and_resumed(tmp_path):
    serial = flows.capillary_wave(tmp_path / "serial", 16)
    serial.write("constant/transportProperties", water={"transportModel": "Newtonian", "rho": 2, "nu": 1})
    serial.write("system/controlDict", endTime=0.4, writeInterval=0.2)
    parallel, resumed = clone(serial, "parallel"), clone(serial, "resumed")
    assert re.search(r"viscous [1-9]", serial.run(flows.SOLVER))
    run_split(parallel, (2, 2, 1), flows.SOLVER)
    shutil.copytree(serial.path / "0.2", resumed.path / "0.2")
    resumed.run(flows.SOLVER)
    assert difference(serial, parallel) < 1e-6 and difference(serial, resumed) < 1e-6


def test_interfoam_and_we_go_on_from_each_other(tmp_path):
    whole = flows.dam_break(tmp_path / "whole", 32, end=0.21, writes=3)
    whole.write("system/controlDict", deltaT=0.001)
    mixed = clone(whole, "mixed")
    for solver, end in (("interFoam", 0.07), (flows.SOLVER, 0.14), ("interFoam", 0.21)):
        mixed.write("system/controlDict", endTime=end)
        mixed.run(solver)
    water = solved(whole).cells("alpha.water")
    assert np.abs(mixed.cells("alpha.water") - water).sum() < 0.08 * water.sum()
    assert np.abs(whole.cells("alpha.water", 0) - water).sum() > 0.5 * water.sum()


def test_the_order_of_the_phases_does_not_matter(tmp_path):
    first = flows.sessile_drop(tmp_path / "first", 60, 16)
    second = flows.sessile_drop(tmp_path / "second", 120, 16)
    fluids = first.entries["constant/transportProperties"]
    second.write("constant/transportProperties", water=fluids["air"], air=fluids["water"])
    drop = first.entries["system/setVOFFieldsDict"]["shapes"]["drop"]
    flows.fill(second, {"all": flows.level(9), "drop": {**drop, "action": "subtract"}})
    for case in (first, second):
        case.write("system/controlDict", endTime=0.3, writeInterval=0.3)
        case.write("constant/g", dimensions="[0 1 -2 0 0 0 0]", value=(1, -3, 0))
        edit(case, "constant/g", "dictionary", "uniformDimensionedVectorField")
        solved(case)
    assert np.abs(first.cells("alpha.water") + second.cells("alpha.water") - 1).max() < 1e-5


def test_a_moving_wall_drags_two_layers(tmp_path):
    """Viscosity crosses 1,000 cells in a step. Its ratio is 4, so the liquid has a fifth of the shear."""
    fluids = flows.Fluids((1000, 1), (4e5, 1e5))
    case = flows.new_flow(tmp_path, (4, 16), (1, 1), fluids, 1, sides=("cyclic", "noSlip"), grading=(1, 1, 1))
    flows.set_sides(case, {"top": (ZERO_GRADIENT, fixed("(1 0 0)"), SHUT)})
    solved(flows.fill(case, {"pool": flows.level(0.5)}))
    y = case.mesh.centres[:, 1]
    assert len(case.table()["Time"]) < 30
    assert case.cells("U")[:, 0] == pytest.approx(np.where(y < 0.5, 0.4 * y, 1.6 * y - 0.6), abs=1e-4)


def test_a_symmetry_plane_gives_half_of_the_whole_flow(tmp_path):
    fluids = flows.Fluids((1000, 100), (10, 1), 24.5)
    halves = []
    for name, n, side in (("whole", 32, "slip"), ("half", 16, "symmetryPlane")):
        case = flows.new_flow(tmp_path / name, (n, 48), (n / 32, 1.5), fluids, 1, (0, -0.98, 0), (side, "noSlip"))
        flows.fill(case, {"all": flows.level(3), "bubble": flows.ball((0.5, 0.5), 0.25, action="subtract")})
        halves.append(solved(case).cells("alpha.water").reshape(48, n)[:, :16])
    assert np.abs(halves[0] - halves[1]).max() < 0.005


def test_the_written_pressure_is_hydrostatic(tmp_path):
    case = flows.pool(tmp_path, 16, offset=0)
    flows.set_sides(case, {"top": "open"})
    solved(flows.fill(case, {"pool": flows.level(0.5)}))
    y = case.mesh.centres[:, 1]
    assert case.cells("p") == pytest.approx(9.81 * (997.01 * np.maximum(0.5 - y, 0) - 1.19 * y), abs=1e-6)


@pytest.mark.parametrize("mesh", [None, "bent"])
def test_a_write_time_leaves_no_spike_in_the_pressure(tmp_path, mesh):
    """A vortex has a steady pressure. A write comes every 40.1 steps, so the steps before it must be shortened."""
    case = flows.vortex(tmp_path, 16, mesh=mesh)
    case.write("system/controlDict", deltaT=0.01, maxDeltaT=0.01, writeInterval=0.401, endTime=1.203)
    points = [(0.03, 0.03, 0.03), (0.53, 0.53, 0.03)]
    solved(add_function(case, "sampling", type="probes", fields=["p"], probeLocations=points))
    _, corner, middle = np.loadtxt(case.path / "postProcessing/probes/0/p")[5:].T
    assert len(corner) > 110
    assert corner - middle == pytest.approx(1000, rel=0.1)
    assert np.abs(np.diff(corner - middle)).max() < 0.015 * 1000


def test_a_run_that_diverges_says_where_and_restarts(tmp_path):
    """The fixed step is far above the capillary limit."""
    case = flows.drop_impact(tmp_path, 32, end=0.04)
    case.write("constant/transportProperties", sigma=50)
    case.write("system/controlDict", adjustTimeStep=False, deltaT=1e-4, writeControl="timeStep", writeInterval=1)
    with pytest.raises(RunFailed) as failed:
        case.run(flows.SOLVER)
    assert failed.value.status == 1 and "capillary limit" in failed.value.log
    assert re.search(r"Time \S+: the flow has diverged.* in the cell at \(.*\n.*adjustTimeStep yes", failed.value.log)

    last = float(case.times()[-1])
    case.write("system/controlDict", adjustTimeStep=True, endTime=last + 2e-4)
    case.run(flows.SOLVER)
    assert float(case.times()[-1]) > last > 0


def test_steps_above_the_courant_limit_stay_bounded(tmp_path):
    case = flows.dam_break(tmp_path, 32, end=0.3)
    case.write("system/controlDict", adjustTimeStep=False, deltaT=0.012)
    assert "parts" in (solved(case).path / f"log.{flows.SOLVER}").read_text()


@pytest.mark.parametrize(
    "nu, words, counts",
    [
        (
            1e-6,
            ["a pressure solve ended at its most", "the spanning tree moves"],
            r"[1-9]\d* pressure .* [1-9]\d* large",
        ),
        (0.1, ["the viscous solve ended at its most"], r"[1-9]\d* viscous"),
    ],
)
def test_solves_that_end_at_their_cap_say_so(tmp_path, nu, words, counts):
    case = flows.dam_break(tmp_path / "free", 32, end=0.1, formulation="oneVelocity")
    case.write("constant/transportProperties", water={"transportModel": "Newtonian", "rho": 1000, "nu": nu})
    capped = clone(case, "capped")
    edit(capped, "system/fvSolution", "formulation", r"maxIterations 1; \g<0>")
    assert "Warning" not in case.run(flows.SOLVER)
    log = (solved(capped).path / f"log.{flows.SOLVER}").read_text()
    assert all(text in log for text in words) and re.search("Warnings: .*" + counts, log)


def test_a_step_that_fails_gives_its_own_cause(tmp_path):
    """The lid opens to an inflow that the closed tank cannot take."""
    case = flows.pool(tmp_path, 8)
    blowing = {"type": "uniformFixedValue", "uniformValue": "table ((0 (0 0 0)) (0.5 (0 0 0)) (1 (0 -1 0)))"}
    flows.set_sides(case, {"top": (ZERO_GRADIENT, blowing, SHUT)})
    case.write("system/controlDict", maxDeltaT=0.02)
    with pytest.raises(RunFailed, match=r"Time 0.5\d*: .* into a closed region") as failed:
        case.run(flows.SOLVER)
    assert "diverged" not in failed.value.log


STRESS = ("[0 2 -2 0 0 0 0]", "(0.01 0 0 0.01 0 0.01)", "kqRWallFunction")


def write_constant(name, **entries):
    return lambda case: case.write(f"constant/{name}", **entries)


def set_top(*conditions):
    return lambda case: flows.set_sides(case, {"top": conditions})


@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda case: (case.path / "0/p_rgh").unlink(), ["0/p_rgh"]),
        (lambda case: (case.path / "constant/g").unlink(), ["constant/g"]),
        (write_constant("transportProperties", sigma=-1), ["transportProperties", "sigma", "negative"]),
        (write_constant("porosityProperties", porosityEnabled=True), ["porosityProperties", "porosityEnabled"]),
        (lambda case: set_turbulence(case, "RAS", "LRR", R=STRESS, **K_EPSILON), ["turbulenceProperties", "LRR"]),
        (lambda case: set_turbulence(case, "RAS", "ShihQuadraticKE", **K_EPSILON), ["ShihQuadraticKE", "eddy"]),
        (write_constant("turbulenceProperties", density="varying"), ["turbulenceProperties", "density", "uniform"]),
        (lambda case: edit(case, "system/fvSolution", "formulation", r"maxIterations 0; \g<0>"), ["maxIterations"]),
        (write_constant("dynamicMeshDict", dynamicFvMesh="dynamicRefineFvMesh"), ["dynamicMeshDict"]),
        (lambda case: edit(case, "system/fvSolution", "oneVelocity", "interfaceOnly"), ["fvSolution", "formulation"]),
        (set_top(ZERO_GRADIENT, fixed("(0 -1 0)"), SHUT), ["closed region", "totalPressure"]),
        (
            set_top(ZERO_GRADIENT, {"type": "noSlip"}, {"type": "fixedGradient", "gradient": "uniform 1"}),
            ["0/p_rgh", "top", "fixedGradient"],
        ),
    ],
)
def test_refusals(tmp_path, spoil, words):
    case = flows.pool(tmp_path, 8, formulation="oneVelocity")
    spoil(case)
    refusal(case, *words)


def test_a_model_of_phase_change_gets_a_warning(tmp_path):
    case = flows.pool(tmp_path, 8)
    append(case, "constant/transportProperties", phaseChangeTwoPhaseMixture="SchnerrSauer")
    assert "transportProperties, entry phaseChangeTwoPhaseMixture: there is no phase change" in case.run(flows.SOLVER)


@pytest.mark.parametrize("slope, most", [(0, 15), (0.05, 22)])
def test_long_baffles_cost_the_pressure_few_iterations(tmp_path, slope, most):
    """The first keeps the geometric cycle. Walls that slant make the solver go over to aggregates."""
    case = with_steps(flows.serpentine(tmp_path, 200, slope), 0.004, 0.001)
    split = clone(case, "split")
    assert solved(case, closed=False).table()["pressureIterations"][2:].max() < most
    run_split(split, (2, 1, 1), flows.SOLVER)
    assert split.table()["pressureIterations"][2:].max() < most + 3 and difference(case, split) < 1e-5


def test_dense_piles_cost_the_pressure_few_iterations(tmp_path):
    case = flows.new_flow(tmp_path, (48,) * 3, (1,) * 3, flows.WATER_AND_AIR._replace(sigma=0), 1, (0, -9.81, 0))
    shutil.rmtree(case.path / "0")
    edges, places = ((1 / 24, 0, 0), (0, 3, 0), (0, 0, 1 / 24)), np.arange(1, 48, 4) / 48
    builders.cut_out(case, [((x, -1, z), *edges) for x in places for z in places])
    flows.set_sides(case, {"top": "open"})
    flows.fill(case, {"column": {"type": "box", "min": (-1, -1, -1), "max": (0.3, 0.6, 0.45)}})
    assert solved(with_steps(case, 0.006, 0.003), closed=False).table()["pressureIterations"].max() < 15


def test_a_case_needs_no_linear_solver_and_no_scheme(tmp_path):
    case = flows.dam_break(tmp_path, 16, end=0.05)
    foamfile.write(case.path / "system/fvSolution", {})
    kinds = ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")
    foamfile.write(case.path / "system/fvSchemes", {f"{kind}Schemes": {} for kind in kinds})
    assert solved(case).table()["energy.water"][-1] > 0


@pytest.mark.parametrize(
    "sigma, controls, limit",
    [
        (0, {"maxCo": 0.05}, "maxCo"),
        (0, {"maxAlphaCo": 0.02}, "maxAlphaCo"),
        (0, {"maxDeltaT": 0.002}, "maxDeltaT"),
        (0, {"deltaT": 1e-5, "endTime": 1e-3}, "growth"),
        (1e4, {}, "capillary"),
        (0, {"adjustTimeStep": False, "deltaT": 0.01}, "deltaT"),
    ],
)
def test_the_log_has_the_limit_of_the_step_and_the_progress(tmp_path, sigma, controls, limit):
    case = stream(tmp_path)
    case.write("constant/transportProperties", sigma=sigma)
    case.write("system/controlDict", **{"adjustTimeStep": True, "endTime": 0.05, **controls})
    log = case.run(flows.SOLVER)
    limits, done, left = zip(*re.findall(r"limit = (\w+)  done = (\d+)%  left = (\d+:\d\d:\d\d)", log))
    times = case.table()["Time"][1:]
    assert limits[len(limits) // 2] == limit and left[-1] == "0:00:00"
    assert np.array(done, float) == pytest.approx(100 * times / times[-1] - 0.5, abs=0.51)


def test_a_run_without_derived_fields_restarts(tmp_path):
    whole = with_steps(flows.dam_break(tmp_path / "whole", 12, writeDerived=False), 0.1, 0.005, 2)
    whole.run(flows.SOLVER)
    written = {file.name for file in (whole.path / "0.05").iterdir()}
    assert written == {"alpha.water", "U", "p_rgh", "phi", "Un.water", "Un.air", "acceleration", "uniform"}
    assert all(foamfile.Reader(whole.path / "0.05" / name).binary for name in ("acceleration", "Un.air"))
    resumed = from_time(whole, "resumed", "0.05")
    assert "dropped" not in resumed.run(flows.SOLVER) and difference(whole, resumed) < 1e-6
