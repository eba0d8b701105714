"""twoVelocityFoam on its polyhedral path. validation/anymesh.py has the same flows on more meshes, and longer."""

import math
import shutil

import numpy as np
import pytest

import meshes
from flowsupport import (
    ZERO_GRADIENT,
    add_function,
    difference,
    fixed,
    forces,
    from_time,
    obstacle_course,
    solved,
    with_steps,
)
from support import clone, edit, forget_mesh, run_split, select_cells
from twovelocity import dropflows, flowerrors, flows, viscousflows, wedgeflows

PLANE = ["bent", "prisms", "duals", "refined"]
SOLID = [meshes.tetrahedra, meshes.dual, meshes.hanging, meshes.layered, meshes.stitched, meshes.horseshoe]


def in_unit_box(path, mesher, end, shape, fluids=flows.WATER_AND_AIR):
    case = flows.new_flow(path, (2, 2, 2), (1, 1, 1), fluids, end, (0, -9.81, 0))
    shutil.rmtree(case.path / "0")
    shutil.rmtree(case.path / "constant/polyMesh")
    forget_mesh(case)
    mesher(case)
    forget_mesh(case)
    shutil.rmtree(case.path / "0", ignore_errors=True)
    flows.set_sides(case, {})
    return flows.fill(case, {"water": shape})


def test_the_log_says_which_path_runs_and_why(tmp_path):
    assert "lattice path" in flows.pool(tmp_path / "lattice", 8).run(flows.SOLVER)
    log = flows.pool(tmp_path / "forced", 8, meshPath="polyhedral").run(flows.SOLVER)
    assert "polyhedral path, because twoVelocityVOF/meshPath" in log and "one velocity" in log and "Warning" not in log
    assert "only the lattice path" in flows.pool(tmp_path / "two", 8, mesh="bent", formulation="twoVelocity").run(
        flows.SOLVER
    )
    lattice, forced = ({p.name for p in (tmp_path / name / "1").iterdir()} for name in ("lattice", "forced"))
    assert lattice == forced


def test_both_paths_give_one_flow(tmp_path):
    one, other = (
        solved(flows.column(tmp_path / path, 10, end=0.15, writes=3, meshPath=path)) for path in ("auto", "polyhedral")
    )
    assert np.abs(one.cells("alpha.water") - other.cells("alpha.water")).sum() < 0.02 * one.cells("alpha.water").sum()


@pytest.mark.parametrize("mesh", [*PLANE, "sheared"])
def test_a_pool_stays_at_rest(tmp_path, mesh):
    case = flows.pool(tmp_path, 16, tilt=0.3, mesh=mesh)
    case.write("system/controlDict", endTime=10, writeInterval=10)
    assert flowerrors.largest_speed(solved(case)) < 1e-7


@pytest.mark.parametrize("mesh", ["prisms", "refined"])
def test_the_walls_bear_the_weight_of_a_pool(tmp_path, mesh):
    case = flows.pool(tmp_path, 8, tilt=0.3, mesh=mesh)
    add_function(case, "forces", type="forces", patches=['".*"'], CofR=(0, 0, 0), rho="rho")
    mass = (1.19 + (998.2 - 1.19) * solved(case).cells("alpha.water")) @ case.mesh.volumes
    force = forces(case)[-1, :2]
    assert force == pytest.approx(-9.81 * mass * np.array([0.3, 1]) / math.hypot(0.3, 1), rel=1e-6)


@pytest.mark.parametrize("mesher", SOLID)
def test_a_pool_stays_at_rest_in_3d(tmp_path, mesher):
    case = in_unit_box(tmp_path, mesher, 0.5, flows.level(0.53), flows.WATER_AND_AIR._replace(sigma=0))
    assert flowerrors.largest_speed(solved(case)) < 1e-6


@pytest.mark.parametrize("mesh", PLANE)
def test_a_standing_wave_keeps_its_amplitude(tmp_path, mesh):
    case = solved(flows.sloshing(tmp_path, mesh=mesh))
    assert flowerrors.sloshing_error(case) < 0.07 and flowerrors.sloshing_amplitude(case) > 0.95


@pytest.mark.parametrize("mesh, limit", [(None, 0.007), ("bent", 0.008)])
def test_a_vortex_keeps_its_energy_at_a_long_step(tmp_path, mesh, limit):
    case = flows.vortex(tmp_path, mesh=mesh)
    case.write("system/controlDict", maxCo=0.8)
    assert 0 < flowerrors.energy_loss(solved(case)) < limit


@pytest.mark.parametrize("mesh, dims", [("prisms", 2), ("duals", 2), ("tetrahedra", 3), ("bent", 3)])
def test_a_heavy_drop_moves_with_its_gas(tmp_path, mesh, dims):
    assert (
        flowerrors.carried_error(solved(flows.carried_drop(tmp_path, 20 if dims == 2 else 8, dims, mesh=mesh))) < 1e-12
    )


@pytest.mark.parametrize("mesh, dims, mu", [("prisms", 2, 0), ("duals", 2, 3), ("bent", 2, 1e4), ("bent", 3, 3)])
def test_a_periodic_box_keeps_its_momentum(tmp_path, mesh, dims, mu):
    fluids = flows.Fluids((1000, 1), (mu, mu / 100))
    case = flows.new_flow(
        tmp_path, (24 // (dims - 1),) * dims, (1,) * dims, fluids, 0.3, sides=("cyclic",) * 3, mesh=mesh
    )
    table = solved(flows.fill(case, {"drop": flows.ball((0.5,) * dims, 0.25)}, [(1, 0.5, 0), (-1, 0, 0)])).table()
    assert np.ptp(table["momentum_x.air"]) > 1e-4 * table["momentum_x.water"][0]
    for axis in "xy":
        momentum = table[f"momentum_{axis}.water"] + table[f"momentum_{axis}.air"]
        assert np.ptp(momentum) < 1e-10 * momentum[0]


@pytest.mark.parametrize("mesh, ratio", list(zip(PLANE, (1e6, 50, 1e3, 1e6))))
def test_nusselts_film(tmp_path, mesh, ratio):
    assert abs(viscousflows.film_error(solved(viscousflows.film(tmp_path, ratio, mesh=mesh)))) < 0.02


def test_a_wave_of_syrup_creeps_back(tmp_path):
    assert abs(viscousflows.creeping_error(solved(viscousflows.creeping_wave(tmp_path, mesh="bent")))) < 0.03


def test_the_log_law_is_interfoams(tmp_path):
    ours = viscousflows.turbulent_channel(tmp_path / "ours", "kOmegaSST", meshPath="polyhedral")
    peer = clone(ours, "peer")
    peer.run("interFoam")
    assert solved(ours).cells("U")[:, 0].mean() == pytest.approx(peer.cells("U")[:, 0].mean(), rel=0.005)


def test_a_still_drop(tmp_path):
    case = flows.drop_at_random(tmp_path, 6, 1, mesh="bent")
    case.write("system/controlDict", endTime=0.3, writeInterval=0.3)
    first, *_, last = np.array_split(solved(case).table()["max(U)"], 5)
    assert last.max() < first.max() < 1e-3


def test_a_still_drop_on_cubes(tmp_path):
    case = flows.drop_at_random(tmp_path, 6, 1, 3, meshPath="polyhedral")
    case.write("system/controlDict", endTime=0.06, writeInterval=0.06)
    first, *_, last = np.array_split(solved(case).table()["max(U)"], 5)
    assert last.max() < 0.5 * first.max() < 4e-4


def test_a_capillary_wave_on_triangles(tmp_path):
    case = flows.capillary_wave(tmp_path, 20, 0.3, mesh="prisms")
    case.write("system/controlDict", endTime=1.2)
    assert flowerrors.capillary_error(solved(case)) < 0.038


def test_one_narrow_column_does_not_set_the_capillary_step(tmp_path):
    """Equal cells take 168 steps, and have an error of 0.06."""
    case = flows.capillary_wave(tmp_path, 16, 0.3, "slip", mesh="square")
    x, y, z = case.mesh.points.T
    case.move_points(np.column_stack([np.where(np.isclose(x, 5 / 16), (4.1 + 0.01 * y) / 16, x), y, z]))
    solved(flows.fill(case, {"wave": flows.wave(1.02)}))
    assert len(case.table()["Time"]) < 200 and flowerrors.capillary_error(case) < 0.07


def test_a_bubble_rises(tmp_path):
    assert flowerrors.bubble_heights(solved(flows.bubble(tmp_path, 1, mesh="duals")))[1][-1] == pytest.approx(
        1.0817, abs=0.005
    )


@pytest.mark.parametrize("angle, bend", [(45, 2), (135, 0)])
def test_a_drop_meets_a_wall_at_its_angle(tmp_path, angle, bend):
    case = solved(dropflows.drop_on_wall(tmp_path, angle, bend, mesh="bent"))
    assert abs(dropflows.wall_drop_error(case, angle, bend)) < 0.02


def test_on_a_wedge(tmp_path):
    assert abs(wedgeflows.jet_error(solved(wedgeflows.jet(tmp_path / "jet", 8)))) < 0.02
    assert abs(wedgeflows.lamb_errors(solved(wedgeflows.lamb_drop(tmp_path / "drop")))[0]) < 0.03
    assert abs(wedgeflows.bucket_error(solved(wedgeflows.bucket(tmp_path / "bucket", mesh="bent")))) < 0.01
    assert abs(wedgeflows.jurin_error(solved(wedgeflows.capillary_tube(tmp_path / "tube"), closed=False))) < 0.03


@pytest.mark.parametrize("mesh", [*PLANE, "sheared"])
@pytest.mark.parametrize("flow", [flows.dam_break, flows.breaking_wave])
def test_violence_gains_no_energy(tmp_path, flow, mesh):
    case = solved(flow(tmp_path, 20, end=0.8, mesh=mesh))
    assert flowerrors.energy_gain(case) < 1e-3 and flowerrors.largest_speed(case) < 15


@pytest.mark.parametrize("mesher", SOLID)
def test_a_dam_break_in_3d(tmp_path, mesher):
    case = solved(in_unit_box(tmp_path, mesher, 0.6, {"type": "box", "min": (-1, -1, -1), "max": (0.4, 0.8, 0.7)}))
    assert flowerrors.energy_gain(case) < 1e-3 and 2 < flowerrors.largest_speed(case) < 15


@pytest.mark.parametrize("dims", [2, 3])
def test_ranks_and_a_restart_repeat_a_serial_run(tmp_path, dims):
    serial = obstacle_course(tmp_path / "serial", dims, meshPath="polyhedral")
    scattered = clone(serial, "scattered")
    resumed = from_time(solved(serial), "resumed", "0.06")
    run_split(scattered, np.random.default_rng(1).integers(3, size=serial.mesh.n_cells), flows.SOLVER)
    assert "dropped" not in run_split(resumed, (1, 2, 1), flows.SOLVER)
    assert max(difference(serial, scattered), difference(serial, resumed)) < 5e-5


def test_an_edit_before_a_restart_counts(tmp_path):
    whole = solved(flows.dam_break(tmp_path / "whole", 16, end=0.2, writes=2, mesh="prisms"))
    stopped = from_time(whole, "stopped", "0.1")
    shutil.copy(stopped.path / "0/U", stopped.path / "0.1/U")
    assert "U has changed" in stopped.run(flows.SOLVER)
    assert stopped.table("0.1")["max(U)"][0] == 0


def test_a_run_goes_on_from_the_other_path(tmp_path):
    whole = solved(flows.dam_break(tmp_path / "whole", 16, end=0.2, writes=2, meshPath="auto"))
    other = from_time(whole, "other", "0.1")
    edit(other, "system/fvSolution", "auto", "polyhedral")
    assert "the other path wrote them" in other.run(flows.SOLVER)
    assert 0 < difference(whole, other) < 0.2


def test_looking_changes_nothing(tmp_path):
    plain = flows.dam_break(tmp_path / "plain", 16, end=0.2, mesh="duals")
    watched = add_function(clone(plain, "watched"), "fieldFunctionObjects", type="fieldMinMax", fields=["U", "p"])
    assert difference(solved(plain), solved(watched)) == 0


def test_a_porous_plug_follows_darcy(tmp_path):
    case = flows.new_flow(
        tmp_path, (20, 6), (1, 0.3), flows.Fluids((1, 1), (1e-3, 1e-3)), 1, sides=("slip",) * 2, mesh="bent"
    )
    flows.set_sides(case, {name: (ZERO_GRADIENT, ZERO_GRADIENT, fixed(p)) for name, p in (("left", 1), ("right", 0))})
    axes = {"type": "cartesian", "origin": (0, 0, 0), "rotation": {"type": "axes", "e1": (1, 0, 0), "e2": (0, 1, 0)}}
    zone = {"type": "DarcyForchheimer", "d": (1e7,) * 3, "f": (0, 0, 0), "coordinateSystem": axes}
    select_zone(case)
    case.write(
        "constant/fvOptions",
        plug={
            "type": "explicitPorositySource",
            "explicitPorositySourceCoeffs": {**zone, "selectionMode": "cellZone", "cellZone": "zone"},
        },
    )
    solved(with_steps(flows.fill(case, {"all": flows.level(2)}), 0.2, 0.01), closed=False)
    assert case.cells("U")[:, 0] == pytest.approx(1e-4, rel=3e-4)


def select_zone(case, low=(-9, -9, -9), high=(9, 9, 9)):
    select_cells(case, low, high)
    case.write(
        "system/topoSetDict", actions=["{name zone; type cellZoneSet; action new; source setToCellZone; set chosen;}"]
    )
    case.run("topoSet")


def ring(path, mu):
    """A full annulus of radii 1 and 2, whose walls are `bottom` and `top`."""
    case = flows.new_flow(path, (48, 10), (1, 1), flows.Fluids((1, 1), (mu, mu)), 1, mesh="square")
    shutil.rmtree(case.path / "0")
    x, y, z = case.mesh.points.T
    angle = -2 * math.pi * (x % 1)
    case.move_points(np.column_stack([(1 + y) * np.cos(angle), (1 + y) * np.sin(angle), z]))
    case.run("stitchMesh", "-perfect", "-overwrite", "left", "right")
    shutil.rmtree(case.path / "0", ignore_errors=True)
    (case.path / "constant/polyMesh/meshModifiers").unlink(missing_ok=True)
    forget_mesh(case)
    flows.set_sides(case, {})
    return flows.fill(case, {"all": flows.level(3)})


def test_a_rotating_zone_gives_couettes_flow(tmp_path):
    case = ring(tmp_path, 1)
    select_zone(case)
    rotor = {"cellZone": "zone", "nonRotatingPatches": ["top"], "origin": (0, 0, 0), "axis": (0, 0, 1), "omega": 1}
    case.write("constant/MRFProperties", rotor=rotor)
    case.write("system/controlDict", maxDeltaT=0.005)
    assert "because constant/MRFProperties has the rotating zone rotor" in case.run(flows.SOLVER)
    r = np.hypot(*case.mesh.centres.T[:2])
    assert np.cross(case.mesh.centres, case.cells("U"))[:, 2] / r == pytest.approx((4 / r - r) / 3, abs=0.016)

    # The pressure holds the centrifugal force of the absolute velocity.
    rise = (np.ptp(-8 / r**2 - 8 * np.log(r) + r**2 / 2)) / 9
    assert np.ptp(case.cells("p")) == pytest.approx(rise, rel=0.02)


def test_a_2d_mesh_of_uneven_thickness_gets_a_warning(tmp_path):
    case = flows.pool(tmp_path, 8, mesh="bent")
    case.move_points(case.mesh.points * np.where([0, 0, 1], 1 + case.mesh.points[:, :1], 1))
    assert "flattenMesh" in case.run(flows.SOLVER)


def test_cell_fields_and_our_function_objects_ride_along(tmp_path):
    case = flows.dam_break(tmp_path, 16, end=0.2, mesh="duals", cellFields=["T"])
    case.write("system/setVOFFieldsDict", cellFields={"T": {"water": '"1 + y"', "air": 0}})
    case.run("setVOFFields")
    for kind in ("twoVelocityTotals", "twoVelocityInterface"):
        add_function(case, "twoVelocityVOF", type=kind)
    heat = [
        (solved(case) if time else case).cells("T.water", time) * case.cells("alpha.water", time) @ case.mesh.volumes
        for time in (0, -1)
    ]
    assert heat[1] == pytest.approx(heat[0], rel=1e-10) and np.ptp(case.cells("T.water")) > 0.1
    assert (case.path / "postProcessing/twoVelocityInterface/interface.pvd").exists()
    assert "Warning" not in case.run(flows.SOLVER, "-postProcess")

    # The scheme takes up the case from there, beside our Un.
    case.write("system/controlDict", endTime=0.25, writeInterval=0.05)
    case.write("system/fvSolution", twoVelocityVOF={})
    case.run("useDonatingRegion")
    case.run("interFoam")
    assert case.times()[-1] == "0.25"
