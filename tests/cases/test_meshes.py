"""Every kind of mesh: bounds, conservation, cell fields, and planes."""

import re

import numpy as np
import pytest

import meshes
from stirring import stirred
from support import (
    CYCLIC_2D,
    CYCLIC_3D,
    adapt,
    add_baffle,
    assert_same,
    assert_sound,
    assert_uniform,
    below,
    box,
    clone,
    courant_steps,
    fill,
    jitter,
    order,
    set_flow,
    sphere,
)
from twovelocity import builders, measures


@pytest.mark.parametrize("make_mesh", meshes.LATTICES + meshes.POLYHEDRAL)
def test_bounded_and_conservative(tmp_path, make_mesh):
    case = stirred(tmp_path, make_mesh)
    lattice = make_mesh in meshes.LATTICES
    assert ("lattice path, because" if lattice else "polyhedral path, because") in case.run()
    assert_sound(case, 1e-12 if lattice else 1e-10)
    alpha = [case.cells("alpha.water", t) for t in (0, -1)]
    assert np.abs(alpha[1] - alpha[0]).max() > 0.3
    for name in ("T", "U"):
        content = [(a * case.mesh.volumes) @ case.cells(f"{name}.water", t) for a, t in zip(alpha, (0, -1))]
        assert content[1] == pytest.approx(content[0], rel=1e-12 if lattice else 1e-10)
    assert np.abs(case.cells("C.water") - 3.5)[alpha[1] > 1e-9].max() < 1e-12
    assert np.abs(case.cells("C.air") + 2)[alpha[1] < 1 - 1e-9].max() < 1e-12
    assert measures.momentum_drift(case.table(), {"water": 1000}) <= (1e-12 if lattice else 1e-10)


def divided_steps(path, make_mesh, courant):
    case = stirred(path, make_mesh)
    set_flow(case, 0.6, courant_steps(case.mesh, case.faces("phi", "0"), 0.6, courant), type="fields")
    log = case.run()
    assert_sound(case, 1e-10)
    return int(re.findall(r"(\d+) of \d+ steps were divided", log)[0]), re.findall(r"folds in the cell at \(", log)


@pytest.mark.parametrize("make_mesh", [meshes.dual, meshes.hanging, meshes.curved, meshes.stitched])
def test_no_step_is_divided_at_a_courant_number_of_a_half(tmp_path, make_mesh):
    assert divided_steps(tmp_path, make_mesh, 0.5) == (0, [])


def test_the_log_counts_the_divided_steps_and_names_their_cells(tmp_path):
    """The vertices on a curved wall are pinned, so images fold there near the Courant limit."""
    count, places = divided_steps(tmp_path, meshes.curved, 0.99)
    assert count > 0 and len(places) == 3


@pytest.mark.parametrize(
    "make_mesh",
    [
        meshes.graded3d,
        meshes.quadrilaterals,
        meshes.warped,
        meshes.tetrahedra,
        meshes.dual,
        meshes.hanging,
        meshes.stitched,
    ],
)
def test_a_plane_is_carried_exactly(tmp_path, make_mesh):
    """It cuts off the corner by which the flow leaves, so nothing but liquid enters near it."""
    case = builders.new_case(tmp_path / "case", formulation="interfaceOnly")
    dims = make_mesh(case)
    velocity, normal = np.array([0.8, 0.6, 0.5 * (dims == 3)]), (1, 1.3, 0.9 * (dims == 3))
    exact = clone(case, "exact")
    start = np.array([0.78, 0.8, 0.85])
    fill(case, {"liquid": below(start.tolist(), normal)})
    fill(exact, {"liquid": below((start + 0.03 * velocity).tolist(), normal)})
    set_flow(
        case, 0.03, courant_steps(case.mesh, case.mesh.areas @ velocity, 0.03), type="uniform", U=velocity.tolist()
    )
    case.run()
    assert np.abs(case.cells("alpha.water") - exact.cells("alpha.water")).max() < 1e-9


def test_a_sphere_travels_along_the_axis_of_a_wedge(tmp_path):
    case = builders.new_case(tmp_path / "case", formulation="interfaceOnly")
    meshes.wedge(case)
    exact = clone(case, "exact")
    fill(case, {"drop": sphere((0.35, 0, 0), 0.25)})
    fill(exact, {"drop": sphere((0.65, 0, 0), 0.25)})
    set_flow(case, 0.3, 15, type="uniform", U=(1, 0, 0))
    case.run()
    assert_sound(case, 1e-10)
    volume = exact.cells("alpha.water") @ case.mesh.volumes
    assert volume == pytest.approx(4 / 3 * 0.04 * 0.25**3, rel=1e-9)
    assert np.abs(case.cells("alpha.water") - exact.cells("alpha.water")) @ case.mesh.volumes < 0.02 * volume


@pytest.mark.parametrize("cells", [(24, 20, 1), (12, 10, 11)])
def test_a_very_dense_drop_leaves_a_uniform_velocity_uniform(tmp_path, cells):
    case = box(
        tmp_path, cells, CYCLIC_2D if cells[2] == 1 else CYCLIC_3D, {"grading": (4, 0.3, 2)}, formulation="oneVelocity"
    )
    case.write("constant/transportProperties", water={"rho": 1e6})
    velocity = (1, -0.7, 0.4 * (cells[2] > 1))
    fill(case, {"drop": sphere((0.5, 0.5, 0.5), 0.25)}, velocity, velocity)
    set_flow(case, 1, 1, type="uniform", U=velocity)
    adapt(case, 0.8)
    case.run()
    assert_sound(case)
    assert_uniform(case, "water", velocity)
    assert_uniform(case, "air", velocity)


def test_a_high_aspect_ratio_changes_nothing(tmp_path):
    square = builders.benchmark(tmp_path / "square", 2, 24, formulation="interfaceOnly")
    flat = box(tmp_path / "flat", (24, 24, 1), shape={"high": (1, 1e-4, 1)}, formulation="interfaceOnly")
    flat.write_cells("alpha.water", square.cells("alpha.water"))
    set_flow(
        flat,
        1,
        builders.benchmark_steps(2, 24, 1),
        type="expression",
        scale="one",
        potential='"vector(0, 0, 1e-4*cos(pi()*t)*sqr(sin(pi()*x)*sin(1e4*pi()*y))/pi())"',
    )
    square.run()
    flat.run()
    assert_same(square, flat, 1e-9)


def test_a_cyclic_baffle_is_no_obstacle(tmp_path):
    plain = builders.benchmark(tmp_path / "plain", 2, 20, formulation="interfaceOnly")
    case = clone(plain, "baffle")
    add_baffle(case, (0.6, 0.5, -1), (0, 1, 3), "cyclic")
    case.write_cells("alpha.water", plain.cells("alpha.water"))
    plain.run()
    assert "lattice path" in case.run()
    assert_same(plain, case, 1e-12)


@pytest.mark.parametrize(
    "warp, interpolant, least", [(0, "Fromm", 1.5), (0, "MC", 1.5), (0.2, "Fromm", 1.5), (0, "LaxWendroff", 4 / 3)]
)
def test_cell_fields_converge(tmp_path, warp, interpolant, least):
    """Lax-Wendroff's dispersion spreads CTU's error over a layer of h^(2/3), which sets its order."""
    errors = []
    for n in (32, 64):
        case = box(
            tmp_path / str(n), (n, n, 1), formulation="interfaceOnly", cellFields=["T"], fluxInterpolant=interpolant
        )
        jitter(case, warp / n, (0, 1))
        fill(
            case,
            {"drop": sphere((0.5, 0.7, 0.5), 0.2)},
            cellFields={"T": {"water": '"sin(4*pi()*x)*sin(4*pi()*y)"', "air": '"cos(2*pi()*x)*cos(2*pi()*y)"'}},
        )
        set_flow(case, 1, 3 * n, type="reversedVortex", period=1)
        case.run()
        alpha = case.cells("alpha.water")
        errors.append(
            [
                np.abs(case.cells(f"T.{p}") - case.cells(f"T.{p}", 0)) @ (a * case.mesh.volumes)
                for p, a in (("water", alpha), ("air", 1 - alpha))
            ]
            + [measures.shape_error(case)]
        )
    assert order(*errors).min() >= least, errors
