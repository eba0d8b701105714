"""twoVelocityFoam with floating bodies."""

import math

import numpy as np
import pytest

from flowsupport import OUTLET, refusal, repeats, solved, with_steps
from support import clone, edit
from twovelocity import bodyflows, flows, meshflows
from twovelocity.bodyflows import motion

PLANAR = ("Px", "Py", "Rz")
HEAVING = {"constraints": bodyflows.along((0, 1, 0))}
KIND = "sixDoFRigidBodyMotionRestraint"


@pytest.mark.parametrize("ratio, joints", [(1e-5, ()), (0.01, ()), (0.01, PLANAR), (0.5, ("Pxyz", "Rs")), (10, ())])
def test_a_disc_has_its_added_mass(tmp_path, ratio, joints):
    assert abs(bodyflows.disc_error(solved(bodyflows.disc(tmp_path, ratio, joints=joints)), ratio)) < 0.013


@pytest.mark.parametrize("ratio, mu", [(0.1, 1e4), (0.01, 1e6), (5, 1e8)])
def test_a_disc_in_syrup_has_its_drag(tmp_path, ratio, mu):
    case = solved(with_steps(bodyflows.disc(tmp_path, ratio, mu, 32), 0.8, 0.02))
    assert abs(bodyflows.sinking_error(case, ratio, mu)) < 0.025


@pytest.mark.parametrize("mu", [1e3, 1e6])
def test_a_light_disc_turns_against_couettes_torque(tmp_path, mu):
    """Its tank turns, and takes it along."""
    case = bodyflows.disc(tmp_path, 0.01, mu, 32, ("Rz",))
    wall = {"type": "rotatingWallVelocity", "origin": (0, 0, 0), "axis": (0, 0, 1), "omega": 0.01}
    alpha, _, pressure = bodyflows.STICKS
    flows.set_sides(case, {"body": bodyflows.STICKS, "tank": (alpha, wall, pressure)})
    flows.fill(case, {"all": flows.level(5)})
    assert motion(solved(with_steps(case, 20, 0.5)))["angular"][-1, 2] == pytest.approx(0.01, rel=0.01)


@pytest.mark.parametrize("density", [100, 500, 900])
def test_a_box_settles_at_its_draught_and_gains_no_energy(tmp_path, density):
    case = bodyflows.floating_box(tmp_path, density, 0.01, 0.05, end=10, mu=30, **HEAVING)
    case.write("system/controlDict", maxDeltaT=0.025)
    energy = bodyflows.box_energy(solved(case), density)
    assert abs(bodyflows.draught_error(case, density)) < 0.002
    assert (energy - np.minimum.accumulate(energy)).max() < 1e-3 * np.ptp(energy)


def test_a_light_box_in_water_gains_no_energy_and_its_period_does_not_follow_the_step(tmp_path):
    """Velocities are half a step ahead, so the energy is known only to the square of the step."""
    coarse, fine = (
        solved(with_steps(bodyflows.floating_box(tmp_path / str(step), 100, 0.01, 0.05, **HEAVING), end, step))
        for step, end in ((0.02, 1.2), (0.01, 6))
    )
    energy = bodyflows.box_energy(fine, 100) / (0.5 * 9810 * 0.4 * 0.75 * 0.01**2)
    assert (energy - energy[0]).max() < 0.005 and energy[-1] < energy[0] - 0.1
    assert bodyflows.heave_period(coarse) == pytest.approx(bodyflows.heave_period(fine), rel=0.005)


def tilting(path, density, dims=2, joints=(), **more):
    """The box is let go over a sloping surface."""
    case = bodyflows.floating_box(path, density, 0.01, 0.025 * dims, dims, joints=joints, **more)
    return flows.fill(case, {"water": flows.level(bodyflows.DEPTH, (0.05, 1, 0.04 * (dims - 2)))})


def test_a_heavy_box_moves_as_in_interfoam(tmp_path):
    ours = with_steps(tilting(tmp_path / "ours", 800, joints=PLANAR, accelerationRelaxation=0.5), 0.8, 0.005)
    peer = clone(ours, "peer")
    pimple = peer.entries["system/fvSolution"]["PIMPLE"]
    peer.write("system/fvSolution", PIMPLE={**pimple, "nOuterCorrectors": 4, "moveMeshOuterCorrectors": True})
    peer.run("interFoam")
    found, expected = motion(solved(ours)), motion(peer, "interFoam")
    for name, part in (("centre", 0), ("centre", 1), ("orientation", 1)):
        assert np.abs(found[name] - expected[name])[:, part].max() < 0.1 * np.ptp(expected[name][:, part])


def test_both_motion_solvers_give_one_motion_in_3d(tmp_path):
    free, jointed = (
        motion(solved(with_steps(tilting(tmp_path / str(len(joints)), 300, 3, joints), 0.3, 0.02)))
        for joints in ((), ("Pxyz", "Rxyz"))
    )
    for name in ("centre", "angular"):
        assert np.abs(free[name] - jointed[name]).max() < 0.01 * np.ptp(free[name], axis=0).max()
    assert np.abs(free["angular"][:, [0, 2]]).max(axis=0).min() > 0.01


@pytest.mark.parametrize("joints", [(), PLANAR])
def test_a_body_repeats_on_ranks_and_through_a_restart(tmp_path, joints):
    assert repeats(with_steps(tilting(tmp_path, 100, joints=joints), 0.4, 0.01, 2), "0.2") < 5e-5


def moored(path, stiffness, damping, joints):
    """A light disc on a spring, which starts with its own length."""
    spring = {"anchor": (0, -1, 0.5), "stiffness": stiffness, "damping": damping, "restLength": 1}
    own = {"type": "linearSpring", "body": "body", "refAttachmentPt": (0, 0, 0)}
    own = own if joints else {KIND: "linearSpring", "refAttachmentPt": (0, 0, 0.5)}
    return bodyflows.disc(path, 0.01, joints=joints, restraints={"spring": {**spring, **own}})


@pytest.mark.parametrize("joints", [(), PLANAR])
def test_a_mooring_holds_a_light_disc_at_any_stiffness(tmp_path, joints):
    displaced = 500 * 64 * math.sin(math.pi / 32)
    lift = 0.99 * 9.81 * displaced
    swinging = motion(solved(with_steps(moored(tmp_path / "soft", 1e6, 0, joints), 0.3, 0.004)))
    omega = math.sqrt(1e6 / (displaced * (0.01 + 17 / 15)))
    assert swinging["centre"][:, 1] * 1e6 / lift == pytest.approx(1 - np.cos(omega * swinging["time"]), abs=0.05)

    # Explicitly, either the spring or the damper would need a step many times shorter. It rings about its place.
    held = motion(solved(with_steps(moored(tmp_path / "stiff", 1e9, 1e7, joints), 0.6, 0.02)))
    assert held["centre"][-3:, 1] @ (0.25, 0.5, 0.25) == pytest.approx(lift / 1e9, rel=0.002)
    assert np.ptp(held["centre"][-2:, 1]) < 0.2 * np.ptp(held["centre"][:2, 1])


@pytest.mark.parametrize("joints", [(), PLANAR])
def test_a_relaxation_of_zero_holds_a_body(tmp_path, joints):
    found = motion(solved(bodyflows.disc(tmp_path, 0.5, around=16, joints=joints, accelerationRelaxation=0)))
    assert np.abs(found["centre"][:, :2]).max() == 0


def test_a_body_may_be_a_condition_of_the_points(tmp_path):
    case = bodyflows.disc(tmp_path, 0.01)
    own = case.entries.pop("constant/dynamicMeshDict")
    body = {key: own[key] for key in ("mass", "centreOfMass", "momentOfInertia", "report", "solver")}
    meshflows.deform(case, body={"type": "sixDoFRigidBodyDisplacement", **body, "value": "uniform (0 0 0)"})
    assert abs(bodyflows.disc_error(solved(case), 0.01)) < 0.013


def test_a_body_needs_a_wall(tmp_path):
    case = bodyflows.disc(tmp_path / "open", 0.5, around=16, joints=PLANAR)
    lost = clone(case, "lost")
    flows.set_sides(case, {"body": OUTLET})
    refusal(case, "0/U", "body", "movingWallVelocity")
    edit(lost, "constant/dynamicMeshDict", r"\(body\)", "(hull)")
    refusal(lost, "dynamicMeshDict", "patches")
