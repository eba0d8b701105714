"""twoVelocityFoam in tanks of any shape, and on meshes that deform as they are told."""

import numpy as np
import pytest

from flowsupport import K_EPSILON, add_function, difference, from_time, refusal, repeats, set_turbulence, solved
from flowsupport import forces, with_steps
from support import clone, edit, wobble
from twovelocity import bodyflows, flowerrors, flows, meshflows, moving

TURN = {"origin": (0.3, 0.1, 0), "amplitude": (0, 0, 12), "omega": 4}
ROLLING = moving.solid_body(
    "multiMotion",
    roll={"solidBodyMotionFunction": "oscillatingRotatingMotion", **TURN},
    sway={"solidBodyMotionFunction": "oscillatingLinearMotion", "amplitude": (0.03, 0.02, 0), "omega": 3},
)


def rolling(path, top=bodyflows.STICKS, n=20, **settings):
    fluids = flows.Fluids((1000, 1), (2, 0.002))
    case = flows.new_flow(path, (n, n), (1, 1), fluids, 1, (0, -9.81, 0), **settings)
    flows.set_sides(case, {**dict.fromkeys(("left", "right", "bottom"), bodyflows.STICKS), "top": top})
    case.write("constant/dynamicMeshDict", **ROLLING)
    return with_steps(flows.fill(case, {"water": flows.level(0.51)}), 0.6, 0.005, 2)


def test_a_shaken_tank_follows_linear_theory(tmp_path):
    assert meshflows.shaken_error(solved(meshflows.shaken_box(tmp_path / "box", 32, 3, mesh="duals"))) < 0.025
    assert meshflows.shaken_error(solved(meshflows.shaken_cylinder(tmp_path / "cylinder", 8, 1.5))) < 0.04


@pytest.mark.parametrize("path", ["auto", "polyhedral"])
@pytest.mark.parametrize("top", [bodyflows.STICKS, "open"])
def test_the_frame_of_the_output_does_not_change_the_flow(tmp_path, path, top):
    tank, fixed = (
        solved(rolling(tmp_path / frame, top, meshPath=path, outputFrame=frame), closed=top != "open")
        for frame in ("tank", "fixed")
    )
    assert difference(tank, fixed) < (5e-8 if top != "open" else 0.01)
    assert np.abs(fixed.mesh_at().points - tank.mesh_at().points).max() > 0.1

    # The cells' velocities differ by those of their centres.
    further = clone(fixed, "further")
    with_steps(further, 0.60001, 1e-5, 60001).run(flows.SOLVER)
    own = (further.mesh_at().centres - fixed.mesh_at().centres) / 1e-5
    wet = fixed.cells("alpha.water") > 0.5
    relative = np.linalg.norm(fixed.cells("U") - own, axis=1)
    assert relative[wet] == pytest.approx(np.linalg.norm(tank.cells("U"), axis=1)[wet], abs=1e-3)


def test_both_paths_roll_alike(tmp_path):
    lattice, general = (solved(rolling(tmp_path / path, meshPath=path)) for path in ("auto", "polyhedral"))
    assert np.abs(lattice.cells("alpha.water") - lattice.cells("alpha.water", 0)).sum() > 10
    assert np.abs(lattice.cells("alpha.water") - general.cells("alpha.water")).sum() < 0.6
    assert not (lattice.path / "0.6/polyMesh").exists() and (general.path / "0.6/polyMesh").exists()


def test_the_forces_on_a_tank_are_interfoams_which_can_go_on(tmp_path):
    ours = rolling(tmp_path / "ours", "open", mesh="bent")
    add_function(ours, "forces", type="forces", patches=["left", "right", "bottom"], CofR=(0.5, 0, 0), rho="rho")
    peer = with_steps(clone(ours, "peer"), 0.6, 0.001, 2)
    peer.run("interFoam")
    found, expected = forces(solved(ours, closed=False))[9:, [0, 1, 5]], forces(peer)[49::5, [0, 1, 5]]

    # The vertical force varies by only a twentieth of the weight.
    assert (np.abs(found - expected).mean(axis=0) < (0.03, 0.1, 0.03) * np.ptp(expected, axis=0)).all()

    resumed = from_time(ours, "resumed", "0.3")
    resumed.run("interFoam")
    assert np.abs(resumed.mesh_at().points - ours.mesh_at().points).max() < 1e-12
    assert np.abs(resumed.cells("alpha.water") - ours.cells("alpha.water")).sum() < 5
    back = from_time(peer, "back", "0.3")
    back.run(flows.SOLVER)
    assert np.abs(back.cells("alpha.water") - ours.cells("alpha.water")).sum() < 5


@pytest.mark.parametrize("settings", [{"mesh": "prisms", "n": 12}, {"outputFrame": "fixed"}])
def test_a_tank_repeats_on_ranks_and_through_a_restart(tmp_path, settings):
    assert repeats(rolling(tmp_path, **settings), "0.3") < 5e-5


def test_the_reference_point_goes_with_its_tank(tmp_path):
    """By the restart the tank has left the place where the point was given."""
    whole = rolling(tmp_path, mesh="bent")
    whole.write("constant/dynamicMeshDict", **moving.solid_body("linearMotion", velocity=(0, 4, 0)))
    middle = tuple(whole.mesh.centres[5])
    whole.write("system/fvSolution", PIMPLE={"pRefPoint": middle, "pRefValue": 7})
    whole.run(flows.SOLVER)
    assert solved(from_time(whole, "resumed", "0.3")).cells("p")[5] == pytest.approx(7)


def test_a_tank_goes_on_from_text_in_the_other_frame(tmp_path):
    whole = rolling(tmp_path / "whole", mesh="bent", outputFrame="fixed")
    whole.write("system/controlDict", writeFormat="ascii", writePrecision=6)
    whole.run(flows.SOLVER)
    for frame in ("fixed", "tank"):
        resumed = from_time(whole, frame, "0.3")
        edit(resumed, "system/fvSolution", "fixed", frame)
        assert "dropped" not in resumed.run(flows.SOLVER)
        assert difference(whole, resumed) < 1e-3


def test_walls_that_stick_move_with_a_turbulent_tank(tmp_path):
    plain = set_turbulence(rolling(tmp_path / "plain", mesh="bent"), "RAS", "kEpsilon", **K_EPSILON)
    mended = clone(plain, "mended")
    edit(mended, "0/U", "movingWallVelocity", "noSlip")
    assert "so U has movingWallVelocity" in mended.run(flows.SOLVER)
    assert difference(solved(plain), mended) < 1e-6 and difference(plain, mended, "k") < 1e-6


@pytest.mark.parametrize("dims, mesh, mu", [(2, None, 1e-3), (2, "prisms", 1e4), (3, None, 1e-3)])
def test_fluid_stays_at_rest_while_the_mesh_deforms(tmp_path, dims, mesh, mu):
    fluids = flows.Fluids((1000, 1), (mu, 1.5e-5))
    case = flows.new_flow(tmp_path, (20 - 4 * dims,) * dims, (1,) * dims, fluids, 1, (0, -9.81, 0), mesh=mesh)
    wobble(case, 0.5)
    case.write("system/controlDict", deltaT=0.02)
    assert "the mesh deforms" in flows.fill(case, {"pool": flows.level(0.51)}).run(flows.SOLVER)
    assert flowerrors.largest_speed(case) < 1e-7 and np.abs(moving.errors_from_start(case)).max() < 1e-7
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() > 0.1


def test_a_uniform_flow_stays_uniform_through_a_deforming_mesh(tmp_path):
    case = flows.carried_drop(tmp_path, 12)
    wobble(case)
    assert flowerrors.carried_error(solved(case)) < 1e-8


def test_a_piston_makes_the_wave_of_its_theory(tmp_path):
    assert abs(meshflows.piston_error(solved(meshflows.piston(tmp_path, 0.08)))) < 0.03


def test_a_piston_repeats_on_ranks_and_through_a_restart(tmp_path):
    assert repeats(with_steps(meshflows.piston(tmp_path, 0.15), 2, 0.05, 2), "1", (1, 2, 1)) < 5e-5


def test_a_piston_cannot_squeeze_a_closed_tank(tmp_path):
    case = meshflows.piston(tmp_path, 0.2)
    flows.set_sides(case, {"left": bodyflows.STICKS})
    meshflows.deform(case, left={"type": "uniformFixedValue", "uniformValue": "table ((0 (0 0 0)) (10 (5 0 0)))"})
    refusal(case, "closed region", "walls sweep")


@pytest.mark.parametrize("kind", ["dynamicOversetFvMesh", "dynamicMotionSolverFvMeshAMI", "movingConeTopoFvMesh"])
def test_other_changes_of_the_mesh_are_refused_by_name(tmp_path, kind):
    case = flows.pool(tmp_path, 8)
    case.write("constant/dynamicMeshDict", dynamicFvMesh=kind)
    refusal(case, "dynamicMeshDict", kind, "not supported")
