"""setVOFFields against volumes in closed form."""

import numpy as np
import pytest

import meshes
from support import below, box, fill, refusal, set_flow, sphere
from twovelocity import builders, foamfile

CENTRE = (0.5, 0.45, 0.52)
SHAPES = {
    "sphere": (sphere(CENTRE, 0.3), 4 / 3 * np.pi * 0.3**3),
    "speck": (sphere((0.51, 0.47, 0.53), 1e-3), 4 / 3 * np.pi * 1e-9),
    "octant": (sphere((0, 0, 1), 0.6), np.pi / 6 * 0.6**3),
    "ellipsoid": ({"type": "ellipsoid", "centre": CENTRE, "radii": (0.4, 0.1, 0.25)}, 4 / 3 * np.pi * 0.01),
    "rod": (
        {"type": "cylinder", "point1": (0.3, 0.3, 0.2), "point2": (0.6, 0.7, 0.8), "radius": 0.15},
        np.pi * 0.15**2 * 0.61**0.5,
    ),
    "pipe": ({"type": "cylinder", "centre": CENTRE, "axis": (0, 2, 0), "radius": 0.25}, np.pi / 16),
    "box": ({"type": "box", "min": (0.11, 0.25, -1), "max": (0.71, 0.5, 0.33)}, 0.6 * 0.25 * 0.33),
    "corner": (below((0.8, 0, 0), (1, 2, 4)), 0.8 * 0.4 * 0.2 / 6),
    "wave": (
        {
            "type": "wave",
            "point": (0, 0.4, 0),
            "normal": (0, 1, 0),
            "direction": (1, 0, 0),
            "amplitude": 0.05,
            "wavelength": 0.8,
        },
        0.4 + 0.05 * 0.8 / (2 * np.pi),
    ),
    "expression": (
        {"type": "expression", "expression": '"magSqr(pos() - vector(0.5, 0.45, 0.52)) - 0.09"'},
        4 / 3 * np.pi * 0.3**3,
    ),
}


def volume(case, shapes):
    fill(case, shapes)
    alpha = case.cells("alpha.water")
    assert -1e-15 <= alpha.min() and alpha.max() <= 1 + 1e-15
    return alpha @ case.mesh.volumes


@pytest.mark.parametrize("make_mesh", [meshes.graded3d, meshes.dual])
@pytest.mark.parametrize("name", SHAPES)
def test_a_single_shape(tmp_path, make_mesh, name):
    case = builders.new_case(tmp_path)
    make_mesh(case)
    assert volume(case, {name: SHAPES[name][0]}) == pytest.approx(SHAPES[name][1], rel=1e-9, abs=0)


def test_a_wave_shorter_than_a_cell(tmp_path):
    wave = {**SHAPES["wave"][0], "wavelength": 0.08}
    assert volume(box(tmp_path, (4, 4, 1)), {"wave": wave}) == pytest.approx(0.4, rel=1e-9)


def test_shapes_joined_and_subtracted(tmp_path):
    case = box(tmp_path, (9, 10, 11))
    ball = sphere(CENTRE, 0.3)
    assert volume(case, {"a": ball, "b": below(CENTRE, (1, 1, 0), action="subtract")}) == pytest.approx(
        SHAPES["sphere"][1] / 2, rel=1e-9
    )
    lens = np.pi * (4 * 0.3 + 0.15) * (2 * 0.3 - 0.15) ** 2 / 12
    assert volume(case, {"a": ball, "b": sphere((0.65, 0.45, 0.52), 0.3)}) == pytest.approx(
        2 * SHAPES["sphere"][1] - lens, rel=1e-5
    )


def test_boundary_conditions_are_kept(tmp_path):
    case = box(tmp_path, (4, 4, 1))
    case.write_cells("alpha.water", np.zeros(16), left={"type": "fixedValue", "value": "uniform 0.25"})
    fill(case, {"pool": below((0, 0.5, 0), (0, 1, 0))}, '"vector(x + y, 2, 0)"', (0, 0, 0))
    assert b"uniform 0.25" in (case.path / "0/alpha.water").read_bytes()
    x, y, _ = case.mesh.face_centres.T
    assert np.allclose(case.faces("Un.water"), (x + y) * case.mesh.normals[:, 0] + 2 * case.mesh.normals[:, 1])


FIXED = {"type": "fixedValue", "value": "uniform 0"}


@pytest.mark.parametrize("inlet", [FIXED, {**FIXED, "type": "inletOutlet", "inletValue": "uniform 0"}])
def test_an_inlet_is_filled_on_request_and_named_otherwise(tmp_path, inlet):
    case = box(tmp_path, (10, 10, 1), ("patch", "wall", "empty"), formulation="interfaceOnly")
    case.write_cells("alpha.water", np.zeros(100), left=inlet)
    sea = {"sea": {"type": "box", "min": (0, 0, 0), "max": (1, 0.45, 1)}}
    fill(case, sea)
    assert "add 'patches (left);'" in (case.path / "log.setVOFFields").read_text()
    fill(case, sea, patches=["left"])
    set_flow(case, 1, 20, type="uniform", U=(1, 0, 0))
    case.run()
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() < 1e-11


@pytest.mark.parametrize(
    "make_mesh, patch, centre, area",
    [
        (meshes.graded3d, "left", (0.1, 0.5, 0.45), np.pi * 0.08),
        (meshes.dual, "defaultFaces", (0.1, 0.5, 0.45), np.pi * 0.08),
        (meshes.quadrilaterals, "left", (0.1, 0.5, 0.5), 2 * 0.08**0.5),
        (meshes.wedge, "walls", (0.1, 0, 0), 0.04 * 0.08),
    ],
)
def test_face_fractions_are_exact(tmp_path, make_mesh, patch, centre, area):
    case = builders.new_case(tmp_path)
    make_mesh(case)
    case.write_cells("alpha.water", np.zeros(case.mesh.n_cells), **{patch: FIXED})
    fill(case, {"jet": sphere(centre, 0.3)}, patches=[f'"{patch[:3]}.*"'])
    fractions = foamfile.read_field(case.path / "0/alpha.water").patches[patch]
    areas = np.linalg.norm(case.mesh.areas[case.mesh.patches[patch]], axis=1)
    assert fractions @ areas == pytest.approx(area, rel=1e-9)


@pytest.mark.parametrize("patch, cause", [("inlet", "no patch inlet"), ("left", "is zeroGradient in 0/alpha.water")])
def test_patches_that_cannot_be_filled(tmp_path, patch, cause):
    case = box(tmp_path, (4, 4, 1))
    case.write("system/setVOFFieldsDict", shapes={"pool": below((0, 0.5, 0), (0, 1, 0))}, patches=[patch])
    refusal(case, "setVOFFieldsDict", "'patches'", cause, program="setVOFFields")
