"""Cases that are valid but awkward. Floating-point traps are on, as OpenFOAM has them by default."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import (
    CYCLIC_2D,
    append,
    assert_same,
    assert_sound,
    assert_uniform,
    box,
    clone,
    edit,
    fill,
    jitter,
    move_points,
    set_flow,
    sphere,
    vortex,
)
from twovelocity import builders, foamfile, measures


def swirl(path, **settings):
    case = builders.benchmark(path, 2, 16, **settings)
    builders.set_steps(case, 0.25, 12)
    return case


def test_no_flow(tmp_path):
    case = swirl(tmp_path)
    set_flow(case, 1, 1, type="uniform", U=(0, 0, 0))
    case.write("system/controlDict", adjustTimeStep=True, maxCo=0.5)
    assert "trapping enabled" in case.run()
    assert np.array_equal(case.cells("alpha.water"), case.cells("alpha.water", 0)) and case.times() == ["0", "1"]


@pytest.mark.parametrize("kind", ["empty", "full", "nearly", "random", "onFaces", "speck"])
@pytest.mark.parametrize("formulation", ["twoVelocity", "oneVelocity"])
def test_awkward_fractions(tmp_path, kind, formulation):
    case = swirl(tmp_path, formulation=formulation)
    fill(case, {"speck": sphere((0.4, 0.7, 0.5), 0.004)}, (1, 2, 0), (1, 2, 0))
    half = case.mesh.centres[:, 1] < 0.5
    alpha = {
        "empty": 0.0 * half,
        "full": 1 + 0.0 * half,
        "nearly": np.where(half, 1 - 1e-14, 1e-14),
        "onFaces": 1.0 * half,
        "random": np.random.default_rng(0).random(256),
        "speck": case.cells("alpha.water"),
    }[kind]
    case.write_cells("alpha.water", alpha)
    case.run()
    assert measures.overshoot(case.table()) <= 1e-12
    assert case.cells("alpha.water").sum() == pytest.approx(alpha.sum(), rel=1e-13)
    assert kind in ("empty", "full") or np.abs(case.cells("alpha.water") - alpha).max() > 0.5 * alpha.max()
    for phase in {"empty": ["air"], "full": ["water"]}.get(kind, measures.PHASES):
        assert_uniform(case, phase, (1, 2, 0))


@pytest.mark.parametrize(
    "kinds", [("cyclic", "wall", "wall"), ("cyclic", "cyclic", "cyclic"), ("cyclic", "empty", "empty"), CYCLIC_2D]
)
def test_one_cell_in_a_direction(tmp_path, kinds):
    case = box(tmp_path, (10, 1, 1), kinds)
    fill(case, {"slab": {"type": "box", "min": (0.23, -1, -1), "max": (0.56, 2, 2)}}, (1, 0, 0), (2, 0, 0))
    set_flow(case, 0.2, 7, type="uniform", U=(1, 0.3 * (kinds[1] == "cyclic"), 0))
    case.run()
    assert np.abs(case.cells("alpha.water") - np.roll(case.cells("alpha.water", 0), 2)).max() < 1e-13


def test_alpha_a_little_outside_its_bounds(tmp_path):
    case = swirl(tmp_path)
    case.write_cells("alpha.water", case.cells("alpha.water") + 1e-6 * np.random.default_rng(0).normal(size=256))
    assert "is outside [0, 1] by" in case.run()
    table = case.table()
    assert measures.volume_drift(table) <= 1e-13
    assert (
        np.diff(table["min(alpha)"]).min() > -1e-13
        and table["max(alpha)"].max() < max(table["max(alpha)"][0], 1) + 1e-13
    )


@pytest.mark.parametrize("formulation", ["twoVelocity", "oneVelocity", "interfaceOnly"])
def test_a_flux_of_six_digits(tmp_path, formulation):
    exact = swirl(tmp_path / "case", formulation=formulation)
    set_flow(exact, 0.25, 12, type="fields")
    rounded = clone(exact, "rounded")
    flux = exact.mesh.flux_of(vortex)
    exact.write_faces("phi", flux)
    rounded.write_faces("phi", np.array([float(f"{x:.6g}") for x in flux]))
    exact.run()
    rounded.run()
    assert_sound(rounded)
    assert_same(exact, rounded, 1e-3)


@pytest.mark.parametrize("size, origin", [(1e-5, 0), (1, 1000)])
@pytest.mark.parametrize("warp", [0, 0.01])
def test_units_and_place_do_not_matter(tmp_path, size, origin, warp):
    unit = swirl(tmp_path / "case", formulation="interfaceOnly" if warp else "twoVelocity")
    jitter(unit, warp, (0, 1))
    moved = clone(unit, "moved")
    move_points(moved, lambda p: origin + size * p)
    moved.write("constant/flowProperties", origin=(origin,) * 3, size=size)
    unit.run()
    assert ("lattice path" in moved.run()) == (warp == 0)
    assert measures.overshoot(moved.table()) <= 1e-12
    assert_same(unit, moved, 1e-8)


def test_rounded_points_are_still_a_lattice(tmp_path):
    case = box(tmp_path, (21, 13, 7), shape={"grading": (3, 1, 1)})
    noise = 1e-7 * np.random.default_rng(0).normal(size=case.mesh.points.shape)
    move_points(case, lambda p: np.vectorize(lambda x: float(f"{x:.6g}"))(p * (1 + noise * (p < 1))))
    builders.set_benchmark(case, 3)
    builders.set_steps(case, 0.1, 10)
    assert "lattice path" in case.run()
    assert measures.overshoot(case.table()) <= 1e-12 and measures.volume_drift(case.table()) <= 1e-13


def test_any_phase_names_in_either_order(tmp_path):
    first = swirl(tmp_path / "case")
    second = clone(first, "swapped")
    second.write(
        "constant/transportProperties",
        phases=["steam", "oil"],
        water=None,
        air=None,
        steam={"rho": "[1 -3 0 0 0 0 0] 1"},
        oil={"rho": "rho [1 -3 0 0 0 0 0] 1000", "nu": 1},
    )
    second.write_cells("alpha.steam", 1 - first.cells("alpha.water"))
    for old, new in (("water", "oil"), ("air", "steam")):
        second.write_faces(f"Un.{new}", first.faces(f"Un.{old}"))
    first.run()
    assert "the liquid is oil" in second.run()
    assert np.abs(first.cells("alpha.water") + second.cells("alpha.steam") - 1).max() < 1e-10
    for old, new in (("water", "oil"), ("air", "steam")):
        assert first.table()[f"energy.{old}"] == pytest.approx(second.table()[f"energy.{new}"], rel=1e-10)


def compressed(case):
    case.write("system/controlDict", writeFormat="ascii", writeCompression=True)
    case.run("foamFormatConvert")


def macros(case):
    (case.path / "constant/shared").write_text("unused 3; turn 1;\n")
    foamfile.write(case.path / "constant/flowProperties", '#include "shared"\ntype reversedVortex; period $turn;\n')
    case.write("system/fvSolution", twoVelocityVOF={"half": 0.5, "alphaMin": "$half"})


def windows(case):
    for name in ("system/controlDict", "system/fvSolution", "constant/flowProperties", "constant/transportProperties"):
        (case.path / name).write_bytes((case.path / name).read_bytes().replace(b"\n", b"\r\n"))


@pytest.mark.parametrize("change", [compressed, macros, windows])
def test_other_ways_to_write_the_same_case(tmp_path, change):
    plain = swirl(tmp_path / "case")
    other = clone(plain, "größe-水")
    change(other)
    plain.run()
    other.run()
    assert_same(plain, other, 1e-14)


def test_collated_files(tmp_path, monkeypatch):
    plain = swirl(tmp_path / "case")
    set_flow(plain, 0.25, 12, type="fields")
    plain.write_faces("phi", plain.mesh.flux_of(vortex))
    other = clone(plain, "collated")
    plain.run()
    monkeypatch.setenv("FOAM_FILEHANDLER", "collated")
    other.run(ranks=builders.decompose(other, (2, 1, 1)))
    assert (other.path / "processors2").is_dir()
    other.run("reconstructPar")
    assert_same(plain, other, 1e-10)


def test_a_step_above_the_courant_limit_is_taken_in_parts(tmp_path):
    case = swirl(tmp_path)
    builders.set_steps(case, 1, 6)
    assert len(re.findall("FOAM Warning", case.run())) == 1
    assert_sound(case)
    assert measures.shape_error(case) < 0.01


def test_long_runs_grow_neither_memory_nor_wisps(tmp_path):
    """One process's own memory, early and late. The least leak, 32 bytes a step, would add 2,800 kB."""
    case = box(tmp_path, (20, 20, 1), CYCLIC_2D)
    fill(case, {"drop": sphere((0.5, 0.5, 0.5), 0.3)}, (1, 0, 0), (0, 1, 0))
    set_flow(case, 1300, 100000, type="uniform", U=(1, 0.61, 0))
    kilobytes = []
    with subprocess.Popen("twoVelocityTransportFoam", cwd=case.path, stdout=subprocess.PIPE, text=True) as solver:
        for step, _ in enumerate(line for line in solver.stdout if line.startswith("Time = ")):
            if step in (5000, 95000):
                kilobytes.append(int(re.findall(r"VmData:\s+(\d+)", Path(f"/proc/{solver.pid}/status").read_text())[0]))
    assert solver.returncode == 0 and kilobytes[1] - kilobytes[0] < 300
    assert_sound(case)
    mixed = [(np.abs(case.cells("alpha.water", t) - 0.5) < 0.5 - 1e-13).sum() for t in (0, -1)]
    assert mixed[1] <= 1.25 * mixed[0]


def test_a_failed_step_leaves_the_last_time_whole(tmp_path):
    case = swirl(tmp_path / "case")
    builders.set_steps(case, 0.25, 12, 2)
    whole = clone(case, "whole")
    append(case, "constant/flowProperties", scale="table ((0 1) (0.17 1) (0.18 1e5) (1 1e5))")
    with pytest.raises(RuntimeError, match="too long"):
        case.run()
    assert case.times() == ["0", "0.125"]
    edit(case, "constant/flowProperties", "1e5", "1")
    case.run()
    whole.run()
    assert_same(whole, case, 1e-12)
