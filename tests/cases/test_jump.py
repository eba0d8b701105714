"""Flows whose velocity jumps across the interface, the projection, and the fluxing errors."""

import re

import numpy as np
import pytest

from support import (
    CYCLIC_2D,
    CYCLIC_3D,
    assert_same,
    assert_sound,
    assert_uniform,
    below,
    box,
    clone,
    fill,
    jitter,
    order,
    set_flow,
    sphere,
    vortex,
)
from twovelocity import builders, measures


def layers(normal, offset=0.0):
    """Slabs of liquid where normal . x - offset is within 0.25 of a whole number."""
    shapes = {}
    for k in range(5, -4, -1):
        for edge, action in ((0.25, "add"), (-0.25, "subtract")):
            level = min(max(k + edge + offset, 0.01), sum(normal) + 1)
            if k + edge + offset > 0:
                shapes[f"{action}{k}"] = below((level / normal[0], 0, 0), normal, action=action)
    return shapes


@pytest.mark.parametrize(
    "cells, normal, water, air",
    [
        ((24, 20, 1), (1, 2, 0), (1.0, -0.2, 0), (-0.8, 0.7, 0)),
        ((16, 18, 20), (1, 1, 1), (0.9, -0.5, 0.2), (-0.4, 0.3, 0.7)),
    ],
)
def test_oblique_layers_slide_exactly(tmp_path, cells, normal, water, air):
    case = box(tmp_path / "case", cells, CYCLIC_2D if cells[2] == 1 else CYCLIC_3D)
    exact = clone(case, "exact")
    fill(case, layers(normal, 0.03), water, air)
    fill(exact, layers(normal, 0.03 + 0.5 * np.dot(normal, water)))
    set_flow(case, 0.5, 25, type="uniform", water={"U": water}, air={"U": air})
    case.run()
    assert np.abs(case.cells("alpha.water") - exact.cells("alpha.water")).max() <= 1e-11
    assert_uniform(case, "water", water)
    assert_uniform(case, "air", air)


def spinning(path, dims, n):
    """Un depends on the radius and on one turning mode, so each phase has an exact solution."""
    case = box(path, (n, n, n if dims == 3 else 1), ("patch", "patch", "wall" if dims == 3 else "empty"))
    fill(
        case,
        {"ball": sphere((0.5, 0.5, 0.5), 0.25)},
        '"vector(sin(4*x + 3*y), 0, 0)"',
        '"vector(cos(3*x - 2*y), 0, 0)"',
    )
    turn = {"type": "rotation", "origin": (0.5, 0.5, 0.5), "axis": (0, 0, 1)}
    set_flow(case, 0.5, 2 * n, water={**turn, "omega": 2}, air={**turn, "omega": -1})
    return case


@pytest.mark.parametrize("dims, sizes", [(2, (48, 96)), (3, (20, 40))])
def test_a_spinning_drop_converges_in_both_phases(tmp_path, dims, sizes):
    errors = []
    for n in sizes:
        case = spinning(tmp_path / str(n), dims, n)
        case.run()
        assert_sound(case)
        z = (case.mesh.face_centres[:, 0] - 0.5) + 1j * (case.mesh.face_centres[:, 1] - 0.5)
        errors.append([])
        for phase, angle, field in (
            ("water", 1, lambda x, y: np.sin(4 * x + 3 * y)),
            ("air", -0.5, lambda x, y: np.cos(3 * x - 2 * y)),
        ):
            start = z * np.exp(-1j * angle)
            weight = (
                measures.staggered_volumes(case, phase) * (np.abs(case.mesh.normals[:, 0]) > 0.5) * (np.abs(z) < 0.42)
            )
            error = case.faces(f"Un.{phase}") * case.mesh.normals[:, 0] - field(start.real + 0.5, start.imag + 0.5)
            errors[-1].append(np.abs(error) @ weight / weight.sum())
    assert order(*errors).min() >= 1.5, errors


def test_values_where_a_phase_is_absent_never_matter(tmp_path):
    case = spinning(tmp_path / "case", 2, 32)
    mesh = case.mesh
    set_flow(case, 0.5, 64, type="fields")
    spin = mesh.flux_of(lambda x, y, z: (0, 0, -0.5 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)))
    case.write_faces("phi.water", 2 * spin)
    case.write_faces("phi.air", -spin)
    spoilt = clone(case, "spoilt")
    radius = np.hypot(*(mesh.face_centres[:, :2] - 0.5).T)
    noise = 1e200 * np.random.default_rng(1).normal(size=len(spin))
    for phase, absent in (("water", radius > 0.32), ("air", radius < 0.18)):
        spoilt.write_faces(f"phi.{phase}", np.where(absent, noise, case.faces(f"phi.{phase}", 0)))
        held = measures.staggered_volumes(case, phase, 0) > 0
        spoilt.write_faces(f"Un.{phase}", np.where(held | (radius > 0.48), case.faces(f"Un.{phase}", 0), noise))
    assert re.findall(r"Co = \S+", case.run()) == re.findall(r"Co = \S+", spoilt.run())
    assert_same(case, spoilt, 0)


@pytest.mark.parametrize("cells", [(24, 24, 1), (10, 10, 10)])
@pytest.mark.parametrize(
    "shape", [sphere((0.5, 0.55, 0.5), 0.27), below((0, 0.43, 0), (0.2, 1, 0)), below((0, 2, 0), (0, 1, 0))]
)
def test_a_divergent_liquid_flux_is_projected(tmp_path, cells, shape):
    case = box(tmp_path, cells)
    fill(case, {"liquid": shape}, (1, 0, 0), (0, 1, 0))
    mesh = case.mesh
    flux = mesh.flux_of(vortex)
    inner = np.arange(len(flux)) < len(mesh.neighbour)
    case.write_faces("phi.air", flux)
    case.write_faces(
        "phi.water", flux + 0.3 * inner * np.random.default_rng(2).normal(size=len(flux)) / cells[0] / cells[2]
    )
    set_flow(case, 0.2, 20, type="fields")
    case.run()
    assert_sound(case, 1e-10)
    assert_uniform(case, "water", (1, 0, 0))


def test_projection_takes_the_solver_of_fvsolution(tmp_path):
    case = box(tmp_path / "case", (32, 32, 1))
    fill(case, {"drop": sphere((0.5, 0.5, 0.5), 0.25)}, (1, 0, 0), (0, 1, 0))
    set_flow(case, 0.1, 10, type="expression", U='"vector(sin(pi()*x)*sin(7*y), 0, 0)"')
    other = clone(case, "gamg")
    other.write("system/fvSolution", twoVelocityVOF={"projection": {"solver": "GAMG"}})
    case.run()
    other.run()
    assert measures.shape_error(case) > 1e-3
    assert_same(case, other, 1e-9)


@pytest.mark.parametrize("warp", [0, 0.01])
def test_apertures_and_cut_cell_divergence_of_sliding_layers(tmp_path, warp):
    case = box(tmp_path, (12, 12, 1), ("patch", "patch", "empty"), writeApertures=True, cellFields=["T"])
    jitter(case, warp, (0, 1))
    fill(
        case,
        {"layer": below((0.5, 0.47, 0), (-1, 2, 0))},
        *([] if warp else [(0, 0, 0)] * 2),
        cellFields={"T": {"water": 1, "air": 0}},
    )
    set_flow(case, 1e-13, 1, type="uniform", water={"U": (2, 1, 0)}, air={"U": (-4, -2, 0)})
    case.run()
    mesh = case.mesh
    face, a, _ = mesh.edges
    height = (a - (0.5, 0.47, 0)) @ (-1, 2, 0)
    low, high = (f.reduceat(height, mesh.starts[:-1]) for f in (np.minimum, np.maximum))
    inner = slice(len(mesh.neighbour))
    assert np.abs(case.faces("aperture_water") - np.clip(low / (low - high), 0, 1))[inner].max() < 1e-9
    assert np.abs(case.faces("aperture_water") + case.faces("aperture_air") - 1)[inner].max() < 1e-14
    assert np.abs(case.cells("cutCellDivergence")).max() < 1e-7


def audit(case):
    errors = {}
    for name, rest in re.findall(r"Fluxing errors of (\w+): (.*)", case.run()):
        errors[name] = {kind for kind, value in zip(rest.split()[::2], rest.split()[1::2]) if float(value) > 1e-13}
    return errors


def test_audit_shows_the_papers_claims(tmp_path):
    found = audit(builders.benchmark(tmp_path / "2", 2, 16, audit=True))
    assert found["MEMFPA"] == set() and found["naive"] == {"volume"}
    assert "transit" in found["EMFPA"] and not found["EMFPA"] & {"volume", "gap"}
    assert audit(builders.benchmark(tmp_path / "3", 3, 8, audit=True)) == {"MEMFPA": set(), "naive": {"volume"}}


def test_audit_leaves_out_cells_without_liquid(tmp_path):
    case = box(tmp_path, (16, 16, 1), audit=True)
    fill(case, {"drop": sphere((0.5, 0.5, 0.5), 0.25)}, (0, 0, 0), (0, 0, 0))
    spin = {"origin": (0.5, 0.5, 0), "axis": (0, 0, 1)}
    set_flow(case, 0.02, 1, type="rotation", water={**spin, "omega": 3}, air={**spin, "omega": -1})
    assert audit(case)["MEMFPA"] == set()


@pytest.mark.parametrize("regions", ["naive", "EMFPA"])
def test_other_regions_conserve_and_warn_of_their_bounds(tmp_path, regions):
    case = builders.benchmark(tmp_path, 2, 32, donatingRegion=regions)
    assert "alpha may leave [0, 1]" in case.run()
    assert measures.volume_drift(case.table()) < 1e-13
    assert measures.overshoot(case.table()) < 0.05
    assert regions != "naive" or measures.overshoot(case.table()) > 1e-9
    assert measures.shape_error(case) < 2e-3


def test_courant_number_covers_the_faster_phase(tmp_path):
    case = box(tmp_path, (10, 10, 1), ("cyclic", "wall", "empty"))
    fill(case, {"film": below((0, 0.45, 0), (0, 1, 0))}, (1, 0, 0), (1, 0, 0))
    set_flow(case, 0.01, 1, type="uniform", water={"U": (1, 0, 0)}, air={"U": (-7, 0, 0)})
    assert float(re.findall(r"Co = (\S+)", case.run())[0]) == pytest.approx(0.7)
