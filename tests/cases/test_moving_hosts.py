"""interFoam and twoVelocityFoam on meshes that move, deform or are refined."""

import re
import shutil

import numpy as np
import pytest

import flowsupport
from hosts import LIBRARY, outer_correctors, sub_cycles
from support import TOP, append, clone, edit, select_cells, tutorial
from twovelocity import builders, flows, moving
from twovelocity import tutorial as scripts

FUNCTIONS = {
    "carry": {"type": "twoVelocityTransport", "libs": LIBRARY, "cellFields": ["T"]},
    "totals": {"type": "twoVelocityTotals", "libs": LIBRARY, "writePrecision": 16},
}


def prepared(path, kind, prepare=None):
    """A short run in a closed tank. `kind` says how its mesh changes."""
    refines = kind == "refines"
    case = tutorial(path, "adaptiveDamBreak" if refines else "sloshingTank", 6 if refines else 20, 0.2)
    shutil.copytree(case.path / "0.orig", case.path / "0")
    case.run("blockMesh")
    if refines:
        for name in ("fvSchemes", "fvSolution", "fvSolution.MULES"):
            shutil.copy(TOP / "tutorials/sloshingTank/system" / name, case.path / "system")
        edit(case, "system/controlDict", "application .*", 'libs  ("libtwoVelocityVOF.so");\napplication interFoam;')
    if kind == "rolls":
        rolling = {"origin": (0.5, -1, 0), "amplitude": (0, 0, 8), "omega": 6}
        case.write("constant/dynamicMeshDict", **moving.solid_body("oscillatingRotatingMotion", **rolling))
    elif kind == "deforms":
        select_cells(case, (-1, -1, -1), (0.1, 1, 1))
        case.write("constant/dynamicMeshDict", **moving.shaking((0.03, 0, 0), 7, cellSet="chosen"))
        flows.set_sides(case, {"top": "open"})
        edit(case, "0/U", r"type +noSlip;", "type movingWallVelocity; value uniform (0 0 0);")
    append(case, "system/setVOFFieldsDict", cellFields={"T": {"water": '"1 + x + y"', "air": 5}})
    append(case, "system/controlDict", functions=FUNCTIONS)
    if prepare:
        prepare(case)
    case.run("setVOFFields")
    return case


def heat(case, time):
    return case.cells("T.water", time) * case.cells("alpha.water", time) @ case.mesh_at(time).volumes


def assert_sound(case):
    figures = moving.host_figures(case)
    assert figures["overshoot"] < 1e-10 and figures["volume change"] < 1e-12
    assert heat(case, -1) == pytest.approx(heat(case, 0), rel=1e-10)


def totals(case):
    """Each row of the function object's table, as plain numbers."""
    lines = (case.path / "postProcessing/totals/0/totals.dat").read_text().splitlines()
    return np.array([re.sub("[()]", " ", line).split() for line in lines if line[0] != "#"], float)


@pytest.mark.parametrize("kind", ["rolls", "deforms", "refines"])
@pytest.mark.parametrize("prepare", [None, sub_cycles, outer_correctors])
def test_interfoam_keeps_bounds_and_contents(tmp_path, kind, prepare):
    case = prepared(tmp_path, kind, prepare)
    log = case.run("interFoam")
    assert ("polyhedral path" in log) == (kind != "rolls")
    assert_sound(case)
    rows = totals(case)
    assert np.ptp(rows[:, 1]) < 1e-12 * rows[0, 1]

    # The function object finds the water where the mesh has taken it.
    mesh = case.mesh_at()
    water = case.cells("alpha.water") * mesh.volumes
    assert rows[-1, 6:9] == pytest.approx(water @ mesh.centres / water.sum(), abs=3e-3)


@pytest.mark.parametrize("kind", ["rolls", "deforms", "refines"])
def test_a_mesh_that_changes_again_in_each_outer_corrector(tmp_path, kind):
    case = prepared(tmp_path, kind, outer_correctors)
    append(case, "system/fvSolution", PIMPLE={"moveMeshOuterCorrectors": True})
    case.run("interFoam")
    assert_sound(case)


@pytest.mark.parametrize("kind", ["rolls", "deforms", "refines"])
def test_interfoam_on_several_ranks_and_through_a_restart(tmp_path, kind):
    case = prepared(tmp_path, kind)
    ranks = builders.decompose(case, (3, 1, 1))
    for end in (0.1, 0.2):
        append(case, "system/controlDict", endTime=end)
        case.run("interFoam", ranks=ranks)
    if kind == "refines":
        case.run("reconstructParMesh")
    case.run("reconstructPar")
    assert float(case.times()[-1]) == 0.2
    assert_sound(case)


@pytest.mark.parametrize("kind", ["rolls", "deforms", "refines"])
def test_a_start_and_a_restart_without_correctphi(tmp_path, kind):
    case = prepared(tmp_path, kind)
    append(case, "system/fvSolution", PIMPLE={"correctPhi": False})
    for end in (0.1, 0.2):
        append(case, "system/controlDict", endTime=end)
        case.run("interFoam")
    assert_sound(case)


def test_a_rigid_tank_resumes_from_rounded_points(tmp_path):
    case = prepared(tmp_path, "rolls")
    for end in (0.1, 0.2):
        append(case, "system/controlDict", endTime=end, writeFormat="ascii", writePrecision=6)
        log = case.run("interFoam")
    assert "polyhedral" not in log
    assert moving.host_figures(case)["overshoot"] < 1e-10


@pytest.mark.parametrize("kind", ["rolls", "deforms", "refines"])
def test_cell_fields_follow_mules(tmp_path, kind):
    case = prepared(tmp_path, kind)
    scripts.variant(case, "MULES", "interFoam")
    peer = scripts.Case(case.path / "compare/MULES")
    assert heat(peer, -1) == pytest.approx(heat(peer, 0), rel=0.03)
    assert np.abs(peer.cells("T.air") - 5)[peer.cells("alpha.water") < 0.5].max() < 1e-10


def test_post_processing_follows_the_written_meshes(tmp_path):
    case = prepared(tmp_path, "refines")
    case.run("interFoam")
    last = totals(case)[-1]
    for command in (["postProcess"], ["interFoam", "-postProcess"]):
        shutil.rmtree(case.path / "postProcessing")
        case.run(*command)
        rows = [line for file in case.path.glob("postProcessing/totals/*/*") for line in file.read_text().splitlines()]
        (found,) = [row.split() for row in rows if row.split()[0] != "#" and float(row.split()[0]) == 0.2]
        assert float(found[-1]) == pytest.approx(last[-1], rel=1e-9)


def test_a_library_that_is_loaded_too_late_is_named(tmp_path):
    case = prepared(tmp_path, "refines")
    edit(case, "system/controlDict", r"(?m)^libs  .*", "")
    edit(case, "system/fvSchemes", "donatingRegion;", "Gauss vanLeer;")
    append(case, "system/controlDict", functions={"totals": {"enabled": False}})
    with pytest.raises(scripts.RunFailed, match="before the mesh is made"):
        case.run("interFoam")


def test_refining_leaves_other_fields_readable(tmp_path):
    case = prepared(tmp_path, "refines")
    shutil.copy(case.path / "0/T.water", case.path / "0/salt")
    with pytest.raises(scripts.RunFailed, match="salt"):
        case.run("setVOFFields", "-refine")
    assert not (case.path / "0/polyMesh").exists()


def tank(path, motion, end, n=32, **settings):
    fluids = flows.Fluids((1000, 1.2))
    case = flows.new_flow(path, (n, n), (1, 0.6), fluids, end, (0, -9.81, 0), ("slip", "slip"), 20, **settings)
    case.write("constant/dynamicMeshDict", **motion)
    case.write("system/controlDict", maxDeltaT=0.01)
    return flows.fill(case, {"water": flows.level(0.305)})


@pytest.mark.parametrize("formulation", ["twoVelocity", "oneVelocity"])
def test_a_gently_shaken_tank_follows_linear_theory(tmp_path, formulation):
    case = flowsupport.solved(tank(tmp_path, moving.shaking((0.003, 0, 0), 3.5), 4, formulation=formulation))
    assert moving.shaken_error(case) < 0.05


def test_a_rolling_tank_sloshes_as_in_interfoam(tmp_path):
    rolling = moving.solid_body("oscillatingRotatingMotion", origin=(0.2, -0.5, 0), amplitude=(0, 0, 2), omega=3.5)
    case = tank(tmp_path / "case", rolling, 1.5)
    peer, resumed = clone(case, "peer"), clone(case, "resumed")
    edit(peer, "0/U", r"type +slip;", "type movingWallVelocity; value uniform (0 0 0);")
    peer.write("system/controlDict", maxDeltaT=0.002)
    peer.run("interFoam")
    mode = case.mesh.volumes * np.cos(np.pi * case.mesh.centres[:, 0])
    ours, theirs = (flows.history(run)[1] @ mode for run in (flowsupport.solved(case), peer))
    assert np.linalg.norm(ours - theirs) < 0.05 * np.linalg.norm(theirs)

    for end in (0.75, 1.5):
        resumed.write("system/controlDict", endTime=end)
        resumed.run(flows.SOLVER, ranks=builders.decompose(resumed, (2, 2, 1)))
        resumed.run("reconstructPar", "-latestTime")
    assert flowsupport.difference(case, resumed) < 1e-3


def spinning(path, omega, end, shapes, eddy=0):
    """The fluids start with the tank's rotation, and an eddy of the stream function sin(pi x) sin(pi y)/pi."""
    case = flows.new_flow(path, (32, 32), (1, 1), flows.Fluids((1000, 1.2)), end, sides=("slip", "slip"))
    turning = moving.solid_body("rotatingMotion", origin=(0.5, 0.5, 0), axis=(0, 0, 1), omega=omega)
    case.write("constant/dynamicMeshDict", **turning)
    u = f"{omega}*(0.5 - y) + {eddy}*sin(pi()*x)*cos(pi()*y)"
    v = f"{omega}*(x - 0.5) - {eddy}*cos(pi()*x)*sin(pi()*y)"
    return flowsupport.solved(flows.fill(case, shapes, [f'"vector({u}, {v}, 0)"'] * 2))


def test_fluids_that_spin_with_their_tank_rest_in_its_frame(tmp_path):
    """Planes miss the round surface by a little, which stirs it. The corners move at 2.8 m/s."""
    case = spinning(tmp_path, 4, 0.5, {"all": flows.level(2), "core": flows.ball((0.5, 0.5), 0.25, action="subtract")})
    assert np.abs(case.cells("U")).max() < 0.15
    radius = np.linalg.norm(case.mesh.centres[:, :2] - 0.5, axis=1)
    assert np.ptp((case.cells("p") - 0.5 * 1000 * 16 * radius**2)[radius > 0.3]) < 0.01 * np.ptp(case.cells("p"))


def test_the_pressure_of_an_eddy_balances_the_coriolis_force(tmp_path):
    still, case = (spinning(tmp_path / str(omega), omega, 0.2, {"all": flows.level(2)}, 0.3) for omega in (0, 4))
    x, y, _ = case.mesh.centres.T
    coriolis = -2 * 1000 * 4 * 0.3 * np.sin(np.pi * x) * np.sin(np.pi * y) / np.pi
    assert np.ptp(case.cells("p_rgh") - still.cells("p_rgh") - coriolis) < 0.04 * np.ptp(coriolis)
    assert flowsupport.difference(case, still, "U") < 5e-3
