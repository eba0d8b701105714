"""twoVelocityTransportFoam on meshes that move, deform or are refined."""

import numpy as np
import pytest

import meshes
from support import below, box, clone, fill, jitter, refusal, run_split, select_cells, set_flow, sphere, wobble
from twovelocity import builders, measures, moving

LEVEL = {"water": below((0.5, 0.47, 0.5), (0, 1, 0))}
TILTED = {"water": below((0.5, 0.47, 0.5), (0.3, 1, 0.2))}
UNIFORM = {"T": {"water": 3, "air": -2}}
VARYING = {"T": {"water": '"1 + x + y*y"', "air": '"2 - x*y"'}}


def carrying(path, cells, kinds=None, formulation="interfaceOnly"):
    return box(path, cells, kinds, formulation=formulation, cellFields=["T"])


def change(case, entries):
    case.write("constant/dynamicMeshDict", **entries)


def at_rest(case, shapes, steps=13):
    fill(case, shapes, cellFields=UNIFORM)
    set_flow(case, 1, steps, type="uniform", U=(0, 0, 0))


def contents(case, time):
    alpha, volumes = case.cells("alpha.water", time), case.mesh_at(time).volumes
    shares = {"water": alpha, "air": 1 - alpha}
    return np.array([alpha @ volumes, *(case.cells(f"T.{p}", time) * a @ volumes for p, a in shares.items())])


def assert_kept(case, phases=2):
    table = case.table()
    assert measures.overshoot(table) <= 1e-10
    assert measures.volume_drift(table) <= 1e-12
    assert np.abs(contents(case, -1) / contents(case, 0) - 1)[: 1 + phases].max() <= 1e-12


def assert_still(case):
    assert measures.overshoot(case.table()) <= 1e-10
    assert np.abs(moving.errors_from_start(case)).max() <= 1e-10
    alpha = case.cells("alpha.water")
    assert np.abs(case.cells("T.water") - 3)[alpha > 1e-9].max() <= 1e-12
    assert np.abs(case.cells("T.air") + 2)[alpha < 1 - 1e-9].max() <= 1e-12


@pytest.mark.parametrize("cells", [(12, 12, 1), (8, 8, 6)])
@pytest.mark.parametrize("path", ["lattice", "polyhedral"])
def test_a_level_surface_stays_under_a_mesh_that_shakes(tmp_path, cells, path):
    solid = cells[2] > 1
    case = carrying(tmp_path, cells, ("cyclic", "patch", "cyclic" if solid else "empty"))
    if path == "polyhedral":
        jitter(case, 0.015, (0, 1, 2)[: 2 + solid])
    change(case, moving.shaking((0.2, 0.15, 0.1 * solid), 5))
    at_rest(case, LEVEL)
    assert f"{path} path" in (log := case.run()) and "deforms" not in log
    assert_still(case)
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() > 0.9


def tumble(case, dims, omega=0.6):
    """The whole mesh shakes, and turns about an axis that is none of its own."""
    shake = {"amplitude": (0.04, 0.03, 0.02 * (dims == 3)), "omega": 4}
    turn = {"origin": (0.5, 0.5, 0.5), "axis": (1, 2, 3) if dims == 3 else (0, 0, 1), "omega": omega}
    parts = {
        "shake": {"solidBodyMotionFunction": "oscillatingLinearMotion", **shake},
        "turn": {"solidBodyMotionFunction": "rotatingMotion", **turn},
    }
    change(case, moving.solid_body("multiMotion", multiMotionCoeffs=parts))


@pytest.mark.parametrize(
    "cells, kinds, axis, level",
    [
        ((15, 15, 1), ("patch", "patch", "empty"), (0, 0, 1), 0.47),
        ((16, 12, 1), ("wall", "wall", "empty"), (0, 0, 1), 0.5),
        ((7, 7, 3), ("patch", "patch", "cyclic"), (0, 0, 1), 0.47),
        ((7, 7, 7), ("patch", "wall", "patch"), (0, 1, 0), 0.47),
    ],
)
def test_a_level_surface_stays_under_a_mesh_that_turns(tmp_path, cells, kinds, axis, level):
    """An odd count of cells leaves a face with no flux in the middle of each side. At 0.5 no cell is cut at first."""
    case = carrying(tmp_path, cells, kinds)
    change(case, moving.solid_body("rotatingMotion", origin=(0.5, 0.5, 0.5), axis=axis, omega=2))
    at_rest(case, {"water": below((0.5, level, 0.5), (0, 1, 0))}, 70)
    assert "polyhedral" not in case.run()
    assert_still(case)
    moved = np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max()
    assert (moved > 0.3) == (axis != (0, 1, 0))


@pytest.mark.parametrize("make", [meshes.graded3d, meshes.curved, meshes.warped, meshes.tetrahedra, meshes.hanging])
def test_a_tilted_plane_stays_under_any_mesh_that_tumbles(tmp_path, make):
    case = builders.new_case(tmp_path, formulation="interfaceOnly", cellFields=["T"])
    tumble(case, make(case))
    fill(case, TILTED, cellFields=UNIFORM)
    set_flow(case, 0.2, 16, type="uniform", U=(0, 0, 0))
    run_split(case, (2, 1, 1))
    assert_still(case)
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() > 0.1


@pytest.mark.parametrize("fields", [{}, {"cellFields": ["T"]}])
def test_a_closed_drum_that_turns_keeps_its_liquid(tmp_path, fields):
    case = builders.new_case(tmp_path, formulation="interfaceOnly", **fields)
    meshes.many_sided(case, 16)
    change(case, moving.solid_body("rotatingMotion", origin=(0.5, 0.5, 0.5), axis=(0, 0, 1), omega=0.5))
    at_rest(case, TILTED, 8)
    case.run()
    assert measures.overshoot(case.table()) <= 1e-10 and measures.volume_drift(case.table()) <= 1e-12
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() > 0.9


def test_a_plane_stays_under_open_patches_that_deform(tmp_path):
    case = carrying(tmp_path, (12, 12, 1), ("patch", "patch", "empty"))
    select_cells(case, (-1, 0.3, -1), (0.4, 0.7, 2))
    change(case, moving.shaking((0.03, 0.03, 0), 8, cellSet="chosen"))
    at_rest(case, TILTED)
    assert "the mesh deforms" in case.run()
    assert_still(case)


@pytest.mark.parametrize("make", [meshes.graded3d, meshes.quadrilaterals, meshes.warped])
def test_a_drop_that_crosses_moving_patches_is_bounded_and_the_same_on_ranks(tmp_path, make):
    case = builders.new_case(tmp_path / "case", formulation="interfaceOnly", cellFields=["T"])
    tumble(case, make(case), 1.5)
    fill(case, {"drop": sphere((0.7, 0.2, 0.5), 0.4)}, cellFields=VARYING)
    set_flow(case, 0.3, 16, type="uniform", U=(-0.2, 0.1, 0))
    split = clone(case, "split")
    assert "0 of 16 steps were divided" in case.run()
    run_split(split, (2, 2, 1))
    assert measures.overshoot(case.table()) <= 1e-10
    assert np.abs(split.cells("alpha.water") - case.cells("alpha.water")).max() < 1e-9


def test_a_patch_that_gives_its_inflow_keeps_it_on_a_moving_mesh(tmp_path):
    case = carrying(tmp_path, (30, 10, 1), ("patch", "wall", "empty"))
    change(case, moving.solid_body("linearMotion", velocity=(0.3, 0, 0)))
    at_rest(case, LEVEL)
    dry = {"type": "inletOutlet", "inletValue": "uniform 0", "value": "uniform 0"}
    case.write_cells("alpha.water", case.cells("alpha.water"), right=dry)
    case.run()
    assert case.cells("alpha.water").mean() == pytest.approx(0.7 * 0.47, abs=1e-10)


@pytest.mark.parametrize("path", ["lattice", "polyhedral"])
def test_a_drop_keeps_its_contents_under_a_mesh_that_tumbles(tmp_path, path):
    case = carrying(tmp_path, (10, 10, 10))
    if path == "polyhedral":
        jitter(case, 0.015)
    tumble(case, 3, 1.5)
    fill(case, {"drop": sphere((0.45, 0.55, 0.5), 0.21)}, cellFields=VARYING)
    set_flow(case, 0.3, 10, type="uniform", U=(0, 0, 0))
    case.run()
    assert_kept(case, 1)


def test_a_drop_stays_under_a_mesh_that_turns(tmp_path):
    case = carrying(tmp_path, (48, 48, 1), ("patch", "patch", "empty"))
    change(case, moving.solid_body("rotatingMotion", origin=(0.5, 0.5, 0), axis=(0, 0, 1), omega=2))
    at_rest(case, {"drop": sphere((0.5, 0.72, 0.5), 0.15)}, 120)
    assert "polyhedral" not in case.run()
    assert_kept(case, 1)
    assert np.abs(moving.errors_from_start(case)).mean() < 4e-4


def test_a_flow_that_moves_with_the_mesh_changes_nothing(tmp_path):
    case = carrying(tmp_path, (10, 10, 1))
    change(case, moving.solid_body("linearMotion", velocity=(30, 0.7, 0)))
    fill(case, TILTED, cellFields=VARYING)
    set_flow(case, 1, 10, type="uniform", U=(30, 0.7, 0))
    case.run()
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() < 1e-12


@pytest.mark.parametrize("cells, steps", [((12, 12, 1), 13), ((9, 9, 9), 13), ((9, 9, 9), 2)])
@pytest.mark.parametrize("formulation", ["interfaceOnly", "twoVelocity"])
def test_a_tilted_plane_stays_under_a_mesh_that_deforms(tmp_path, cells, steps, formulation):
    case = carrying(tmp_path, cells, formulation=formulation)
    wobble(case)
    at_rest(case, TILTED, steps)
    assert "the mesh deforms" in case.run()
    assert_kept(case)
    assert_still(case)
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() > 0.1


def test_a_plane_stays_under_a_wedge_that_deforms(tmp_path):
    case = builders.new_case(tmp_path, formulation="interfaceOnly", cellFields=["T"])
    meshes.wedge(case)
    select_cells(case, (0.3, -1, -1), (0.7, 0.6, 1))
    change(case, moving.shaking((0.03, 0, 0), 8, cellSet="chosen"))
    at_rest(case, {"water": below((0.47, 0.5, 0), (1, 0.4, 0))})
    case.run()
    assert_kept(case)
    assert_still(case)


def stirred(path, kind, steps=24):
    case = carrying(path, (20, 20, 1) if kind == "deforms in 2D" else (10, 10, 10))
    if kind == "refines":
        change(case, moving.refining(1, 3))
    elif kind == "shakes":
        change(case, moving.shaking((0.03, 0.02, 0.01), 7))
    else:
        wobble(case, 0.5 if kind == "deforms in 2D" else 1)
    fill(case, {"drop": sphere((0.42, 0.4, 0.45), 0.21)}, cellFields=VARYING)
    set_flow(case, 0.4, steps, type="reversedVortex" if kind == "deforms in 2D" else "deformation", period=1)
    return case


@pytest.mark.parametrize("kind", ["deforms in 2D", "deforms", "refines"])
@pytest.mark.parametrize("steps", [24, 4])
def test_a_stirred_drop_keeps_its_bounds_and_contents(tmp_path, kind, steps):
    case = stirred(tmp_path, kind, steps)
    log = case.run()
    assert_kept(case)
    assert ("parts" in log) == (steps == 4)
    assert kind != "refines" or steps == 4 or "Unrefined" in log


def in_first_cells(case):
    """Alpha, averaged over the cells that the unit box had before it was refined."""
    mesh = case.mesh_at()
    return np.bincount((10 * mesh.centres).astype(int) @ (1, 10, 100), 1000 * mesh.volumes * case.cells("alpha.water"))


def by_position(case, name):
    return case.cells(name)[np.lexsort(case.mesh_at().centres.round(7).T)]


@pytest.mark.parametrize("kind", ["shakes", "deforms in 2D", "deforms", "refines"])
def test_ranks_and_restarts_give_the_same(tmp_path, kind):
    case = stirred(tmp_path / "case", kind, 12)
    split, resumed = clone(case, "split"), clone(case, "resumed")
    case.run()
    if kind == "refines":
        split.run(ranks=builders.decompose(split, (2, 2, 1)))
        split.run("reconstructParMesh", "-latestTime")
        split.run("reconstructPar", "-latestTime")
    else:
        run_split(split, (2, 2, 1))
    for end in (0.2, 0.4):
        resumed.write("system/controlDict", endTime=end, writeInterval=0.2)
        resumed.run()
    assert float(split.times()[-1]) == float(resumed.times()[-1]) == 0.4
    if kind == "refines":
        # OpenFOAM chooses other cells to refine beside a processor patch.
        assert np.abs(in_first_cells(split) - in_first_cells(case)).max() < 1e-3
        assert np.abs(contents(split, -1) / contents(split, 0) - 1).max() <= 1e-12
    for other in (resumed, split)[: 1 if kind == "refines" else 2]:
        assert np.abs(by_position(other, "alpha.water") - by_position(case, "alpha.water")).max() < 1e-9


def test_a_deforming_mesh_with_cyclics_on_several_ranks(tmp_path):
    case = carrying(tmp_path, (12, 12, 1), ("cyclic", "wall", "empty"))
    select_cells(case, (-1, 0.3, -1), (2, 0.7, 2))
    change(case, moving.shaking((0.03, 0.03, 0), 8, cellSet="chosen"))
    fill(case, LEVEL, cellFields=UNIFORM)
    set_flow(case, 1, 20, type="uniform", U=(0.6, 0, 0))
    run_split(case, (3, 1, 1))
    assert_kept(case)
    assert_still(case)


def test_a_rigid_mesh_resumes_from_rounded_points(tmp_path):
    case = stirred(tmp_path, "shakes", 12)
    for end in (0.2, 0.4):
        case.write("system/controlDict", endTime=end, writeInterval=0.2, writeFormat="ascii", writePrecision=6)
        assert "polyhedral" not in case.run()
    assert measures.overshoot(case.table("0.2")) <= 1e-10


def test_the_step_follows_max_co_on_a_moving_mesh(tmp_path):
    case = stirred(tmp_path, "deforms", 400)
    case.write("system/controlDict", adjustTimeStep=True, maxCo=0.5, writeControl="adjustableRunTime")
    courant = [float(line.split()[5]) for line in case.run().splitlines() if line.startswith("Time =")]
    assert 0.45 < max(courant) < 0.55


@pytest.mark.parametrize("turned", [False, True])
def test_children_are_cut_by_their_parents_plane(tmp_path, turned):
    case = carrying(tmp_path, (6, 6, 6))
    if turned:
        case.run("transformPoints", "-rollPitchYaw", "(10 20 30)")
    change(case, moving.refining(2))
    at_rest(case, TILTED, 3)
    case.run()
    assert case.mesh_at().volumes.min() == pytest.approx(1 / 24**3)
    assert_kept(case)
    assert_still(case)


def test_set_vof_fields_refines_about_the_shapes(tmp_path):
    case = carrying(tmp_path / "case", (8, 8, 8))
    change(case, moving.refining(2))
    case.write("system/setVOFFieldsDict", shapes={"drop": sphere((0.4, 0.45, 0.5), 0.2)}, cellFields=VARYING)
    case.run("setVOFFields", "-refine")
    again = clone(case, "again")
    again.write("constant/dynamicMeshDict", dumpLevel=True)
    for centre in ((0.6, 0.6, 0.4), (0.4, 0.45, 0.5)):
        again.write("system/setVOFFieldsDict", shapes={"drop": sphere(centre, 0.2)})
        again.run("setVOFFields", "-refine")
    assert again.mesh_at().n_cells < 1.2 * case.mesh_at().n_cells
    assert again.cells("alpha.water") @ again.mesh_at().volumes == pytest.approx(4 / 3 * np.pi * 0.2**3, rel=1e-6)
    assert len(again.cells("T.water")) == again.mesh_at().n_cells

    alpha, volumes = case.cells("alpha.water"), case.mesh_at().volumes
    assert volumes[np.abs(alpha - 0.5) < 0.499] == pytest.approx(1 / 32**3)
    assert volumes.max() == pytest.approx(1 / 8**3)
    assert alpha @ volumes == pytest.approx(4 / 3 * np.pi * 0.2**3, rel=1e-6)
    set_flow(case, 0.1, 12, type="deformation", period=1)
    split = clone(case, "split")
    assert "Unrefined" in split.run(ranks=builders.decompose(split, (2, 1, 1)))
    assert measures.overshoot(split.table()) <= 1e-10 and measures.volume_drift(split.table()) <= 1e-12
    case.run()
    assert_kept(case)


@pytest.mark.parametrize(
    "cells, entries, words",
    [
        ((6, 6, 1), moving.refining(1), ["dynamicMeshDict", "one cell thick"]),
        ((6, 6, 6), {"dynamicFvMesh": "dynamicOversetFvMesh"}, ["dynamicMeshDict", "overset"]),
        ((6, 6, 6), {"dynamicFvMesh": "dynamicMotionSolverTopoFvMesh"}, ["dynamicMeshDict", "layer addition"]),
        ((6, 6, 6), {"dynamicFvMesh": "dynamicMotionSolverFvMeshAMI"}, ["dynamicMeshDict", "AMI"]),
    ],
)
def test_changes_that_are_refused(tmp_path, cells, entries, words):
    case = carrying(tmp_path, cells)
    at_rest(case, LEVEL)
    change(case, entries)
    refusal(case, *words)


def test_staggered_momentum_is_refused_on_a_mesh_that_moves(tmp_path):
    case = builders.benchmark(tmp_path, 2, 8)
    change(case, moving.shaking((0.1, 0, 0), 1))
    refusal(case, "fvSolution", "staggered momentum", "static mesh")


def test_a_flux_from_a_file_is_refused_on_a_mesh_that_moves(tmp_path):
    case = carrying(tmp_path, (6, 6, 1))
    at_rest(case, LEVEL)
    change(case, moving.shaking((0.1, 0, 0), 1))
    set_flow(case, 1, 4, type="fields")
    refusal(case, "flowProperties", "moves")
