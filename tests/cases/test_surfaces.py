"""Closed STL and OBJ surfaces as shapes of setVOFFields."""

import gzip
import itertools

import numpy as np
import pytest

import meshes
from support import below, box, clone, fill, move_points, refusal, sphere
from twovelocity import builders, foamfile


def grid_triangles(points):
    """Of a grid of points that is periodic in both directions."""
    right, up = np.roll(points, -1, 0), np.roll(points, -1, 1)
    far = np.roll(right, -1, 1)
    return np.concatenate([np.stack(t, 2).reshape(-1, 3, 3) for t in ((points, right, far), (points, far, up))])


def torus(n=24):
    u, v = np.meshgrid(*[2 * np.pi * np.arange(n) / n] * 2, indexing="ij")
    r = 0.3 + 0.12 * np.cos(v)
    return grid_triangles(0.5 + np.stack([r * np.cos(u), r * np.sin(u), 0.12 * np.sin(v)], 2))


def brick(low, high):
    corners = np.array(list(itertools.product(*zip(low, high))))
    sides = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    return corners[[t for a, b, c, d in sides for t in ((a, b, c), (a, c, d))]]


def enclosed(triangles):
    return np.linalg.det(triangles).sum() / 6


def surface(case, name, triangles, binary=False, **entries):
    file = case.path / "constant/triSurface" / name
    file.parent.mkdir(exist_ok=True)
    rows = [[" ".join(map(repr, p)) for p in t] for t in triangles.tolist()]
    if binary:
        records = [bytes(12) + t.astype("<f4").tobytes() + bytes(2) for t in triangles]
        file.write_bytes(bytes(80) + len(rows).to_bytes(4, "little") + b"".join(records))
    elif name.endswith(".obj"):
        file.write_text("".join("v {}\nv {}\nv {}\n".format(*row) for row in rows))
        with file.open("a") as faces:
            faces.writelines(f"f {i} {i + 1} {i + 2}\n" for i in range(1, 3 * len(rows), 3))
    else:
        facet = "facet normal 0 0 0\nouter loop\nvertex {}\nvertex {}\nvertex {}\nendloop\nendfacet\n"
        loops = [facet.format(*row) for row in rows]
        file.write_text(f"solid a\n{''.join(loops)}endsolid a\n")
    return {"type": "triSurfaceMesh", "file": f'"{name}"', **entries}


def volume(case, *shapes, **more):
    fill(case, {f"shape{i}": shape for i, shape in enumerate(shapes)}, **more)
    alpha = case.cells("alpha.water")
    assert -1e-13 < alpha.min() and alpha.max() < 1 + 1e-13
    return alpha @ case.mesh.volumes


@pytest.mark.parametrize("make_mesh", [meshes.graded3d, meshes.dual, meshes.hanging])
def test_the_volume_is_that_of_the_triangles(tmp_path, make_mesh):
    case = builders.new_case(tmp_path)
    make_mesh(case)
    assert volume(case, surface(case, "ring.obj", torus())) == pytest.approx(enclosed(torus()), rel=1e-11)


@pytest.mark.parametrize("binary", [False, True])
def test_stl_in_millimetres_with_triangles_that_face_both_ways(tmp_path, binary):
    case = box(tmp_path, (8, 8, 8))
    triangles = 1000 * torus(60)
    flipped = np.random.default_rng(1).random(len(triangles)) < 0.5
    triangles[flipped] = triangles[flipped, ::-1]
    shape = surface(case, "ring.stl", triangles, binary, scale=0.001)
    assert volume(case, shape) == pytest.approx(enclosed(torus(60)), rel=1e-6)


@pytest.mark.parametrize("cells", [(8, 8, 8), (16, 8, 1)])
@pytest.mark.parametrize("low, high", [((0, 0.25, 0), (0.5, 1, 1)), ((-1, 0.13, 0.2), (0.61, 0.77, 3))])
def test_each_cell_and_face_is_as_for_the_same_box(tmp_path, cells, low, high):
    case = box(tmp_path, cells)
    case.write_cells("alpha.water", np.zeros(np.prod(cells)), left={"type": "fixedValue", "value": "uniform 0"})
    results = []
    for shape in ({"type": "box", "min": low, "max": high}, surface(case, "box.obj", brick(low, high))):
        volume(case, shape, patches=["left"])
        field = foamfile.read_field(case.path / "0/alpha.water")
        results.append(np.append(field.internal, field.patches["left"]))
    assert np.abs(results[0] - results[1]).max() < 1e-11


def test_a_section_through_a_row_of_points(tmp_path):
    case = box(tmp_path, (17, 20, 1))
    ring = 12 * np.sin(np.pi / 12) * (0.42**2 - 0.18**2)
    assert volume(case, surface(case, "ring.obj", torus())) == pytest.approx(ring, rel=1e-9)


def test_a_cavity_and_other_shapes(tmp_path):
    case = box(tmp_path, (7, 6, 5))
    outer = brick((0.05, 0.05, 0.1), (0.95, 0.95, 0.9))
    hollow = surface(case, "hollow.obj", np.concatenate([outer, torus()]))
    whole = enclosed(outer) - enclosed(torus())
    assert volume(case, hollow) == pytest.approx(whole, rel=1e-11)
    half = below((0.5, 0.5, 0.5), (1, 1, 0), action="subtract")
    assert volume(case, hollow, half) == pytest.approx(whole / 2, rel=1e-11)
    assert volume(case, hollow, surface(case, "ring.obj", torus())) == pytest.approx(enclosed(outer), rel=1e-11)
    dent = sphere((0.5, 0.5, 0.9), 0.2, action="subtract")
    assert volume(case, hollow, dent) == pytest.approx(whole - 2 / 3 * np.pi * 0.2**3, rel=1e-9)


def test_in_parallel(tmp_path):
    case = box(tmp_path, (19, 19, 19))
    case.write_cells("alpha.water", np.zeros(19**3))
    case.write("system/setVOFFieldsDict", shapes={"ring": surface(case, "ring.obj", torus())})
    parts = clone(case, "parts")
    case.run("setVOFFields")
    parts.run("setVOFFields", ranks=builders.decompose(parts, (3, 1, 1)))
    parts.run("reconstructPar", "-withZero")
    assert np.array_equal(case.cells("alpha.water"), parts.cells("alpha.water"))


@pytest.mark.parametrize(
    "triangles, cause",
    [
        (torus()[1:], "not closed"),
        (np.concatenate([torus(), torus() + 0.05]), "crosses itself"),
        (np.concatenate([brick((0, 0, 0), (0.6, 1, 1)), brick((0.3, 0, 0), (0.9, 1, 1))]), "overlap"),
        (None, "constant/triSurface"),
    ],
)
def test_bad_surfaces(tmp_path, triangles, cause):
    case = box(tmp_path, (8, 8, 8))
    shape = surface(case, "bad.obj", torus() if triangles is None else triangles)
    if triangles is None:
        (case.path / "constant/triSurface/bad.obj").unlink()
    case.write("system/setVOFFieldsDict", shapes={"hull": shape})
    refusal(case, "setVOFFieldsDict", "bad.obj", cause, program="setVOFFields")


BLOCK = brick((0.25, 0.25, 0.125), (0.75, 0.625, 0.875))


def rewritten(case, shape, change, name=None):
    file = case.path / "constant/triSurface" / shape["file"].strip('"')
    data = change(file.read_bytes())
    file.unlink()
    file.with_name(name or file.name).write_bytes(data)
    return {**shape, "file": f'"{name or file.name}"'}


@pytest.mark.parametrize(
    "binary, change, name",
    [
        (True, lambda data: b"solid part" + data[10:], None),
        (True, lambda data: data + b"\n", "PART.STL"),
        (True, gzip.compress, "part.stl.gz"),
        (False, lambda data: data.upper().replace(b"\n", b"\r\n"), None),
        (False, lambda data: data.replace(b"solid a", b"solid vertex cover"), None),
    ],
)
def test_stl_files_as_programs_write_them(tmp_path, binary, change, name):
    case = box(tmp_path, (5, 5, 5))
    shape = rewritten(case, surface(case, "part.stl", BLOCK, binary), change, name)
    assert volume(case, shape) == pytest.approx(enclosed(BLOCK), rel=1e-12)


def test_an_obj_file_with_relative_indices_and_a_face_that_is_not_convex(tmp_path):
    case = box(tmp_path, (5, 5, 5))
    outline = [(0.9, 0.1), (0.9, 0.4), (0.4, 0.4), (0.4, 0.9), (0.1, 0.9), (0.1, 0.1)]
    points = "".join(f"v {x} {y} {z}\n" for z in (0.2, 0.7) for x, y in outline)
    sides = "".join(f"f {i + 1}/1 {(i + 1) % 6 + 1}//2 {(i + 1) % 6 + 7} \\\n{i + 7}\n" for i in range(6))
    text = f"{points}{sides}f 1 2 3 4 5 6 # floor\nf -6 -5 -4 -3 -2 -1\n"
    shape = rewritten(case, surface(case, "part.obj", BLOCK), lambda _: text.encode())
    assert volume(case, shape) == pytest.approx(0.39 * 0.5, rel=1e-12)


def test_an_stl_file_in_map_coordinates(tmp_path):
    case, origin = box(tmp_path, (5, 5, 5)), np.array([612345, 5432101, 100])
    move_points(case, lambda p: 4 * p + origin)
    triangles = 4 * torus() + origin
    fill(case, {"ring": surface(case, "ring.stl", triangles)})
    assert case.cells("alpha.water").mean() == pytest.approx(enclosed(torus()), rel=1e-7)
    case.write("system/setVOFFieldsDict", shapes={"block": surface(case, "block.stl", 3.3 * BLOCK + origin, True)})
    assert "block.stl: a binary STL file has single precision" in case.run("setVOFFields")


@pytest.mark.parametrize(
    "name, binary, change, cause",
    [
        ("a.obj", False, lambda data: data + b"f 1 2 99999999\n", "line 49: a face has the corner '99999999'"),
        ("a.obj", False, lambda data: data.replace(b"0.75", b"nan", 1), "NaN"),
        ("a.stl", False, lambda data: data.replace(b"0.25", b"NaN", 1), "line 4: a coordinate is NaN"),
        ("a.stl", False, lambda data: data.replace(b"0.25", b"0,25"), "three numbers"),
        ("a.stl", False, lambda data: b"", "no triangles"),
        ("a.stl", True, lambda data: data[:96] + np.float32("nan").tobytes() + data[100:], "point 1 is NaN"),
        ("a.stl", True, lambda data: data[:-20], "ends after"),
    ],
)
def test_damaged_files(tmp_path, name, binary, change, cause):
    case = box(tmp_path, (4, 4, 4))
    case.write("system/setVOFFieldsDict", shapes={"a": rewritten(case, surface(case, name, BLOCK, binary), change)})
    refusal(case, "setVOFFieldsDict", name, cause, program="setVOFFields")
