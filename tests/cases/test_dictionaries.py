"""Expressions, macros and regions, on meshes of many batches and in parallel."""

import shutil

import numpy as np
import pytest

import meshes
from support import append, assert_same, below, box, clone, edit, fill, refusal, run_split, set_flow, sphere
from twovelocity import builders, foamfile


def uneven(case):
    """One rank has more than a batch of cells and of faces, and one has almost none."""
    return np.digitize(case.mesh.centres[:, 0], [0.02, 0.2])


def test_expressions_on_ranks_of_different_sizes(tmp_path):
    serial = box(tmp_path, (96, 96, 1))
    serial.write(
        "system/setVOFFieldsDict",
        shapes={"blob": {"type": "expression", "expression": '"pow(x - 0.6, 4) + sqr(y - average(y)) - 0.01"'}},
        Un={"water": '"vector(x/max(x), 0, 0)"', "air": '"vector(0, y - average(sqr(x)), 0)"'},
    )
    swirl = '"vector(0, 0, (1 + t)*sqr(sin(pi()*x)*sin(pi()*y))/(3*max(x)))"'
    set_flow(serial, 0.02, 5, type="expression", potential=swirl)
    parallel = clone(serial, "parallel")
    serial.run("setVOFFields")
    serial.run()
    (parallel.path / "0").mkdir()
    ranks = builders.decompose(parallel, uneven(parallel))
    parallel.run("setVOFFields", ranks=ranks)
    parallel.run(ranks=ranks)
    parallel.run("reconstructPar", "-withZero")
    assert_same(serial, parallel, 1e-9)


def test_reductions_are_over_the_whole_mesh(tmp_path):
    case = box(tmp_path, (96, 96, 1), formulation="interfaceOnly", shape={"grading": (3, 1, 1)})
    x, y, _ = case.mesh.centres.T
    values = {"water": '"max(x, 0.5) + max(x - min(y)) + sum(y)"', "air": '"mag(pos() - average(pos()))"'}
    fill(case, {"pool": {"type": "expression", "expression": '"y - 0.5*(max(y) + min(y))"'}}, cellFields={"T": values})
    assert case.cells("alpha.water") @ case.mesh.volumes == pytest.approx(0.5, rel=1e-12)
    assert case.cells("T.water") == pytest.approx(np.maximum(x, 0.5) + x.max() - y.min() + y.sum(), rel=1e-12)
    assert case.cells("T.air") == pytest.approx(np.hypot(x - x.mean(), y - y.mean()), abs=1e-12)


MACROS = """
speed 0.5;
drift (0.5 0 0);
water { type uniform; U (${/speed} 0 0); }
air { type expression; U "$[(vector)drift]"; }
"""


@pytest.mark.parametrize("ranks", [1, 2])
def test_macros(tmp_path, ranks):
    case = box(tmp_path, (8, 8, 1), ("cyclic", "wall", "empty"))
    shapes = {"r": 0.2, "drop": sphere((0.3, 0.5, 0.5), "$r")}
    fill(case, shapes, (1, 0, 0), (1, 0, 0), cellFields={"hot": 350, "T": {"water": "$hot", "air": 0}})
    plain = clone(case, "plain")
    set_flow(plain, 0.5, 10, type="uniform", U=(0.5, 0, 0))
    plain.run()

    builders.set_steps(case, 0.5, 10)
    foamfile.write(case.path / "constant/flowProperties", MACROS)
    case.write("system/fvSolution", twoVelocityVOF={"least": 0.5, "alphaMin": "$least"})
    totals = {"type": "twoVelocityTotals", "small": 1e-8, "tolerance": "$small"}
    case.write("system/controlDict", functions={"totals": totals})
    run_split(case, (ranks, 1, 1)) if ranks > 1 else case.run()
    assert_same(case, plain, 1e-12)
    assert (case.path / "postProcessing/totals/0/totals.dat").exists()

    edit(case, "system/controlDict", r"\$small", "1e-8")
    append(case, "system/controlDict", endTime=1)
    refusal(case, "unknown entry 'small'", ranks=ranks)


def test_a_mesh_region(tmp_path):
    plain = builders.benchmark(tmp_path, 2, 16)
    case = clone(plain, "region")
    plain.run()
    shutil.rmtree(case.path / "0")
    for folder in (case.path / "constant", case.path / "system"):
        files = [file for file in folder.iterdir() if file.name != "controlDict"]
        (folder / "tank").mkdir()
        for file in files:
            file.rename(folder / "tank" / file.name)
    surface = {"type": "twoVelocityInterface", "region": "tank", "writeControl": "writeTime"}
    case.write("system/controlDict", functions={"surface": surface})
    case.run("setVOFFields", "-region", "tank")
    case.run("twoVelocityTransportFoam", "-region", "tank")
    assert np.array_equal(case.cells("tank/alpha.water"), plain.cells("alpha.water"))
    for product in ("twoVelocityVOF/0/transport.dat", "surface/interface.pvd"):
        assert (case.path / "postProcessing/tank" / product).exists()


def test_swirl_turns_the_vectors_on_a_wedge(tmp_path):
    """A radial vector that has come a quarter of the way round points against the swirl."""
    case = builders.new_case(tmp_path, formulation="interfaceOnly", cellFields=["V"])
    meshes.wedge(case)
    fill(case, {"pool": below((0.52, 0, 0), (1, 0, 0))}, cellFields={"V": {"water": (2, 1, 0), "air": (0, 0, 1)}})
    set_flow(case, 1, 10, type="rotation", origin=(0, 0, 0), axis=(1, 0, 0), omega=np.pi / 2)
    case.run()
    alpha = case.cells("alpha.water")
    assert np.abs(case.cells("V.water") - (2, 0, -1))[alpha > 0.1].max() < 5e-3
    assert np.abs(case.cells("V.air") - (0, 1, 0))[alpha < 0.9].max() < 5e-3
