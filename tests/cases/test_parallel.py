"""No result depends on the decomposition, the numbering, or a restart."""

import re

import numpy as np
import pytest

import meshes
from stirring import CELL_FIELDS, stirred
from support import (
    CYCLIC_2D,
    CYCLIC_3D,
    adapt,
    assert_same,
    assert_sound,
    box,
    clone,
    fill,
    forget_mesh,
    jitter,
    run_split,
    set_flow,
    sphere,
)
from twovelocity import builders


def scattered(case, ranks):
    return np.random.default_rng(ranks).integers(ranks, size=case.mesh.n_cells)


def checkers(case, ranks):
    """Blocks of one rank touch at edges and points only."""
    return (np.floor(case.mesh.centres * 3.99).astype(int) @ (1, 2, 3)) % ranks


def corner(case, ranks):
    """The last rank never has an interface."""
    return np.where(case.mesh.centres[:, :2].min(axis=1) > 0.8, ranks - 1, checkers(case, ranks - 1))


@pytest.mark.parametrize(
    "make_mesh, divide, ranks",
    [
        (meshes.graded, corner, 3),
        (meshes.graded3d, checkers, 4),
        (meshes.graded3d, scattered, 2),
        (meshes.obstacle, scattered, 3),
        (meshes.baffle, scattered, 2),
        (meshes.quadrilaterals, scattered, 4),
        (meshes.tetrahedra, checkers, 3),
        (meshes.hanging, scattered, 2),
        (meshes.dual, corner, 2),
        (meshes.wedge, checkers, 2),
        (meshes.many_sided, checkers, 2),
    ],
)
def test_any_decomposition_gives_the_serial_result(tmp_path, make_mesh, divide, ranks):
    serial = stirred(tmp_path / "case", make_mesh, 0.15)
    parallel = clone(serial, "parallel")
    serial.run()
    run_split(parallel, divide(serial, ranks))
    assert_sound(serial, 1e-10, 1e-12)
    assert_same(serial, parallel, 1e-10, CELL_FIELDS)


@pytest.mark.parametrize("dims, formulation", [(2, "twoVelocity"), (3, "oneVelocity")])
def test_benchmarks_with_the_drop_where_four_ranks_meet(tmp_path, dims, formulation):
    serial = builders.benchmark(
        tmp_path / "case",
        dims,
        32 if dims == 2 else 14,
        2,
        formulation=formulation,
        shapes={"drop": sphere((0.5, 0.5, 0.5), 0.3)},
    )
    parallel = clone(serial, "parallel")
    serial.run()
    ranks = builders.decompose(parallel, (2, 2, 1))
    for field in parallel.path.glob("processor*/0/*"):
        field.unlink()
    parallel.run("setVOFFields", ranks=ranks)
    log = parallel.run(ranks=ranks)
    parallel.run("reconstructPar")
    assert_same(serial, parallel, 1e-10)
    assert float(re.findall(r"(\S+) reductions", log)[0]) <= 2


@pytest.mark.parametrize("cells, warp", [((14, 12, 1), 0), ((8, 7, 2), 0), ((14, 12, 1), 0.01), ((6, 6, 6), 0.015)])
def test_cyclic_patches_cut_by_ranks(tmp_path, cells, warp):
    serial = box(tmp_path / "case", cells, CYCLIC_2D if cells[2] == 1 else CYCLIC_3D, cellFields=["T"])
    jitter(serial, warp, (0, 1) if cells[2] == 1 else (0, 1, 2))
    fill(
        serial,
        {"drop": sphere((0.7, 0.7, 0.6), 0.28)},
        *([] if warp else ['"vector(y, x, z)"', (1, 2, 3)]),
        cellFields={"T": CELL_FIELDS["T"]}
    )
    set_flow(serial, 0.5, 20, type="uniform", U=(1, 0.7, 0.6 * (cells[2] > 1)))
    parallel = clone(serial, "parallel")
    serial.run()
    run_split(parallel, scattered(serial, 3))
    assert_sound(serial, 1e-10 if warp else 1e-12)
    assert_same(serial, parallel, 1e-10, ["T"])


def test_two_fluxes_and_the_projection(tmp_path):
    serial = box(tmp_path / "case", (24, 24, 1), ("cyclic", "patch", "empty"))
    fill(serial, {"drop": sphere((0.8, 0.3, 0.5), 0.22)}, '"vector(y, x, 0)"', '"vector(1, x*y, 0)"')
    set_flow(
        serial,
        0.3,
        30,
        water={"type": "expression", "U": '"vector(1 + 0.3*sin(2*pi()*x), -0.5, 0)"'},
        air={"type": "uniform", "U": (0.6, -0.4, 0)},
    )
    parallel = clone(serial, "parallel")
    serial.run()
    run_split(parallel, checkers(serial, 3))
    assert_same(serial, parallel, 1e-10)


@pytest.mark.parametrize("make_mesh", [meshes.graded3d, meshes.prisms])
def test_renumbering_changes_nothing(tmp_path, make_mesh):
    first = stirred(tmp_path / "case", make_mesh)
    second = clone(first, "renumbered")
    second.write("system/renumberMeshDict", method="random", writeMaps=False)
    second.run("renumberMesh", "-overwrite", "-dict", "system/renumberMeshDict")
    forget_mesh(second)
    results = []
    for case in (first, second):
        case.run()
        by_place = np.argsort(case.mesh.centres @ (1, np.pi, np.e**2))
        results.append(np.append(case.cells("alpha.water")[by_place], case.table()["energy.air"]))
    assert not np.array_equal(first.mesh.owner, second.mesh.owner)
    assert np.abs(results[0] - results[1]).max() <= 1e-10


def interrupted(whole):
    part = clone(whole, "resumed")
    end = whole.entries["system/controlDict"]["endTime"]
    for case in (whole, part):
        case.write("system/controlDict", writeInterval=end / 2, timePrecision=5)
    whole.run()
    part.write("system/controlDict", endTime=end / 2)
    return part, end


@pytest.mark.parametrize(
    "formulation, adaptive", [("twoVelocity", False), ("oneVelocity", False), ("twoVelocity", True)]
)
def test_a_restart_equals_an_unbroken_run(tmp_path, formulation, adaptive):
    whole = builders.benchmark(tmp_path / "case", 2, 24, 2, formulation=formulation)
    builders.set_steps(whole, 2 / 3, 60)
    if adaptive:
        adapt(whole)
    part, end = interrupted(whole)
    part.run()
    part.write("system/controlDict", endTime=end)
    part.run()
    assert_same(whole, part, 1e-12)


@pytest.mark.parametrize("make_mesh", [meshes.baffle, meshes.quadrilaterals])
def test_a_restart_under_another_decomposition(tmp_path, make_mesh):
    whole = stirred(tmp_path / "case", make_mesh)
    part, end = interrupted(whole)
    run_split(part, (2, 1, 1))
    part.write("system/controlDict", endTime=end)
    run_split(part, (1, 3, 1))
    assert_same(whole, part, 1e-12, CELL_FIELDS)


def test_a_restart_from_six_digits(tmp_path):
    whole = builders.benchmark(tmp_path / "case", 2, 24)
    part, end = interrupted(whole)
    part.write("system/controlDict", writeFormat="ascii", writePrecision=6)
    part.run()
    part.write("system/controlDict", endTime=end)
    part.run()
    assert np.abs(whole.cells("alpha.water") - part.cells("alpha.water")).max() < 1e-4
