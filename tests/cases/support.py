"""Meshes, flows and checks that several tests share."""

import re
import shutil
from pathlib import Path

import numpy as np

from twovelocity import builders, foamfile, measures, moving
from twovelocity.case import SOLVER, Case, RunFailed

TOP = Path(__file__).resolve().parents[2]
WALLS_2D = ("wall", "wall", "empty")
CYCLIC_2D = ("cyclic", "cyclic", "empty")
CYCLIC_3D = ("cyclic", "cyclic", "cyclic")


def box(path, cells, kinds=None, shape=None, **settings):
    case = builders.new_case(path, **settings)
    builders.make_box(case, cells, kinds or (WALLS_2D if cells[2] == 1 else ("wall",) * 3), **(shape or {}))
    return case


def fill(case, shapes, water=None, air=None, **more):
    case.write("system/setVOFFieldsDict", shapes=shapes, Un={"water": water, "air": air} if water else None, **more)
    case.run("setVOFFields")


def sphere(centre, radius, **more):
    return {"type": "sphere", "centre": centre, "radius": radius, **more}


def below(point, normal, **more):
    return {"type": "halfSpace", "point": point, "normal": normal, **more}


def set_flow(case, end, steps, **flow):
    case.entries.pop("constant/flowProperties", None)
    case.write("constant/flowProperties", **flow)
    builders.set_steps(case, end, steps)


def forget_mesh(case):
    case.__dict__.pop("mesh", None)


def move_points(case, mapping):
    case.move_points(mapping(case.mesh.points.copy()))


def jitter(case, size, axes=(0, 1, 2)):
    """Moves the points of the unit box by a function that has its period, and keeps its walls flat."""

    def mapping(p):
        phase = (
            2 * np.pi * p[:, list(axes)] @ np.array([[37, 11, 23], [17, 41, 7], [5, 29, 43]])[: len(axes), : len(axes)]
        )
        inside = (p[:, list(axes)] > 1e-9) & (p[:, list(axes)] < 1 - 1e-9)
        p[:, list(axes)] += size * np.sin(phase + np.arange(1, len(axes) + 1)) * inside
        return p

    move_points(case, mapping)


def select_cells(case, low, high):
    actions = [
        {
            "name": "chosen",
            "type": "cellSet",
            "action": "new",
            "source": "boxToCell",
            "box": f"{foamfile.format_value(low)} {foamfile.format_value(high)}",
        }
    ]
    case.write("system/topoSetDict", actions=["{" + foamfile.format_entries(a) + "}" for a in actions])
    case.run("topoSet")


def cut_out(case, low, high):
    builders.cut_out(case, [(low, *np.diag(np.subtract(high, low)).tolist())], "bottom")


def add_baffle(case, origin, span, kind="wall"):
    builders.add_baffles(case, [(origin, span)], kind)


def vortex(x, y, z):
    return 0, 0, (np.sin(np.pi * x) * np.sin(np.pi * y)) ** 2 / np.pi


def courant_steps(mesh, flux, end, courant=0.5):
    return int(np.ceil(end * mesh.courant_rate(flux) / courant))


def adapt(case, courant=0.5):
    case.write("system/controlDict", adjustTimeStep=True, maxCo=courant, writeControl="adjustableRunTime")


def wobble(case, size=1.0):
    """A block of cells shakes and turns. Those about it deform, and in 3D their faces warp."""
    solid = "empty" not in case.mesh.patch_types.values()
    select_cells(case, (0.3, 0.3, 0.3 if solid else -1), (0.7, 0.7, 0.7))
    shake = {"amplitude": (0.02 * size, 0.025 * size, 0.015 * size * solid), "omega": 8}
    turn = {"origin": (0.5, 0.5, 0.5), "amplitude": (3 * size * solid, 2 * size * solid, 4 * size), "omega": 5}
    parts = {
        "shake": {"solidBodyMotionFunction": "oscillatingLinearMotion", **shake},
        "turn": {"solidBodyMotionFunction": "oscillatingRotatingMotion", **turn},
    }
    motion = moving.solid_body("multiMotion", cellSet="chosen", multiMotionCoeffs=parts)
    case.write("constant/dynamicMeshDict", **motion)


def clone(case, name):
    copy = Case(case.path.parent / f"{case.path.name}-{name}")
    shutil.copytree(case.path, copy.path)
    copy.entries = {key: dict(value) for key, value in case.entries.items()}
    return copy


def run_split(case, split, program=SOLVER):
    log = case.run(program, ranks=builders.decompose(case, split))
    case.run("reconstructPar", "-latestTime")
    return log


def assert_sound(case, bound=1e-12, drift=1e-13):
    """Bounds at every step, and the volume both as logged and as written."""
    table = case.table()
    assert measures.overshoot(table) <= bound
    assert measures.volume_drift(table) <= drift
    first, last = (case.cells("alpha.water", t) for t in (0, -1))
    assert abs((last - first) @ case.mesh.volumes) <= drift * (first @ case.mesh.volumes)


def present(case, phase):
    mesh = case.mesh
    faces = measures.staggered_volumes(case, phase) > 0
    for name, kind in mesh.patch_types.items():
        faces[mesh.patches[name]] &= kind != "empty"
    return faces


def assert_same(a, b, tolerance, cell_fields=()):
    assert float(a.times()[-1]) == float(b.times()[-1]) > 0
    alpha = a.cells("alpha.water")
    assert np.abs(alpha - b.cells("alpha.water")).max() <= tolerance
    for phase, fraction in (("water", alpha), ("air", 1 - alpha)):
        if (a.path / "0" / f"Un.{phase}").exists():
            assert np.abs(a.faces(f"Un.{phase}") - b.faces(f"Un.{phase}"))[present(a, phase)].max() <= tolerance
        for name in cell_fields:
            assert np.abs(a.cells(f"{name}.{phase}") - b.cells(f"{name}.{phase}"))[fraction > 1e-9].max() <= tolerance


def assert_uniform(case, phase, velocity, tolerance=1e-10):
    assert np.abs(case.faces(f"Un.{phase}") - case.mesh.normals @ velocity)[present(case, phase)].max() <= tolerance


def refusal(case, *words, program=SOLVER, ranks=1):
    """Runs a case that must stop cleanly, having written nothing, with these words in the message."""

    def contents():
        return {p: p.stat().st_mtime_ns for p in case.path.rglob("*") if p.is_file() and not p.name.startswith("log.")}

    before = contents()
    try:
        case.run(program, ranks=ranks)
    except RunFailed as failed:
        assert failed.status == 1, failed.log
        assert "printStack" not in failed.log and "FOAM FATAL" in failed.log
        for word in words:
            assert word in failed.log[failed.log.index("FOAM FATAL") :]
        assert contents() == before
        return failed.log
    raise AssertionError("the case was not refused")


def order(coarse, fine):
    return np.log2(np.asarray(coarse) / np.asarray(fine))


def tutorial(path, name, cells=None, end=None):
    """A coarser copy of one of the tutorials."""
    case = Case(path / name)
    results = shutil.ignore_patterns("compare", "polyMesh", "processor*", "[0-9]", "[0-9].[0-9]*")
    shutil.copytree(TOP / "tutorials" / name, case.path, ignore=results)
    if cells:
        file = "box.geo" if (case.path / "box.geo").exists() else "system/blockMeshDict"
        edit(case, file, r"(?m)^N( =)? \d+;", rf"N\1 {cells};")
    if end:
        edit(case, "system/controlDict", r"endTime +[\d.]+;", f"endTime {end};")
    return case


def edit(case, name, pattern, replacement):
    text, count = re.subn(pattern, replacement, (case.path / name).read_bytes().decode("latin-1"))
    assert count > 0
    (case.path / name).write_bytes(text.encode("latin-1"))


def append(case, name, **entries):
    with (case.path / name).open("a") as file:
        file.write(foamfile.format_entries(entries))
