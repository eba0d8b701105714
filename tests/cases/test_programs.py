"""The stress test, the geometry under sanitizers, the tutorials, and installation."""

import os
import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from flowsupport import difference, stream, with_steps
from support import TOP, append, clone, edit, tutorial
from twovelocity import builders, flows, measures
from twovelocity.case import OVERSUBSCRIBE, SOLVER, Case


def shell(command, folder, **changes):
    done = subprocess.run(
        command,
        shell=True,
        executable="bash",
        cwd=folder,
        text=True,
        capture_output=True,
        env={key: value for key, value in {**os.environ, **changes}.items() if value is not None},
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.mark.alone
@pytest.mark.parametrize("ranks", [2, 3, 4])
def test_random_cases(tmp_path, ranks):
    assert "120 passed, 0 failed" in shell(
        f"mpirun -np {ranks} stressTest {1000 * ranks} 120", tmp_path, **OVERSUBSCRIBE
    )


def exact_volume(tetrahedra, planes):
    """Clips the surface triangles, and closes each cut with a fan."""
    triangles = [t for a, b, c, d in tetrahedra for t in ((b, c, d), (a, d, c), (a, b, d), (a, c, b))]
    for *normal, shift in planes:
        kept, hub = [], None
        for triangle in triangles:
            heights = [np.dot(normal, p) - shift for p in triangle]
            outline, ends = [], {}
            for i in range(3):
                if (heights[i - 1] <= 0) != (heights[i] <= 0):
                    ends[heights[i] <= 0] = triangle[i] + (triangle[i - 1] - triangle[i]) * heights[i] / (
                        heights[i] - heights[i - 1]
                    )
                    outline.append(ends[heights[i] <= 0])
                outline += [triangle[i]] * (heights[i] <= 0)
            kept += [(outline[0], p, q) for p, q in zip(outline[1:], outline[2:])]
            if ends:
                hub = ends[True] if hub is None else hub
                kept.append((hub, ends[True], ends[False]))
        triangles = kept
    return sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for a, b, c in triangles for i in range(3)) / 6


def test_a_million_degenerate_cuts_under_sanitizers(tmp_path):
    lines = shell(
        f"g++ -std=c++17 -O2 -fsanitize=address,undefined,float-divide-by-zero -fno-sanitize-recover=all -I'{TOP}/src' "
        f"'{TOP}/tests/geometry/degenerateCuts.C' && ./a.out",
        tmp_path,
    ).splitlines()
    assert len(lines) == 400
    for line in lines[::4]:
        points, planes, volume = (
            np.array([Fraction(float.fromhex(x)) for x in part.split()]) for part in line.split("|")
        )
        assert abs(exact_volume(points.reshape(-1, 4, 3), planes.reshape(-1, 4)) - volume[0]) < 1e-15


@pytest.mark.parametrize(
    "name, cells, limit",
    [
        ("reversedVortex2D", 32, 1.2e-3),
        ("deformation3D", 16, 3e-3),
        ("thinSheet", 16, 1.6e-2),
        ("slidingLayers", 16, 1e-12),
        ("spinningDisc", 16, 2e-3),
        ("spinningSphere", 12, 2e-3),
        ("slottedDisc", 40, 1e-2),
        ("polyhedralDeformation", 6, 1.5e-2),
    ],
)
def test_tutorials(tmp_path, name, cells, limit):
    case = tutorial(tmp_path, name, cells)
    before = sorted(p for p in case.path.rglob("*") if p.parent != case.path and "postProcessing" not in p.parts)
    printed = float(re.findall(r"shape error +(\S+)", shell("./Allrun", case.path))[0])
    assert printed == pytest.approx(measures.shape_error(case), rel=1e-3) and printed < limit
    assert (case.path / f"{name}.png").stat().st_size > 10000
    shell("./Allclean", case.path)
    assert sorted(p for p in case.path.rglob("*") if p.parent != case.path) == before


@pytest.mark.parametrize(
    "name, cells, end, figure, limit",
    [
        ("windOnWater", 16, 2, "error of the amplitude", 0.1),
        ("risingBubble", 16, 3, "volume change", 1e-12),
        ("stillDrop", 32, 0.02, "largest speed, m/s", 1e-3),
        ("sloshing", 16, 6, "error of the amplitude", 0.1),
        ("breakingWave", 32, 0.27, "mixed cells", 80),
    ],
)
def test_flow_tutorials(tmp_path, name, cells, end, figure, limit):
    case = tutorial(tmp_path, name, cells, end)
    ours, peer = map(float, re.findall(rf"{figure} +(\S+) +(\S+)", shell("./Allrun", case.path))[0])
    assert ours < limit and ours < peer
    assert (case.path / f"{name}.png").stat().st_size > 10000
    shell("./Allclean", case.path)
    assert sorted(p.name for p in case.path.iterdir() if p.is_dir()) == ["0.orig", "constant", "system"]


@pytest.mark.parametrize(
    "name, cells, end, figure, limit",
    [
        ("fallingFilm", 5, 2, "error of the thickness", 0.02),
        ("turbulentWeir", 10, 12, "error against 0.85", 0.045),
        ("spillway", None, 12, "error against 2.18", 0.01),
        ("breakingJet", None, 16, "error of the rate", 0.015),
    ],
)
def test_tutorials_against_a_formula(tmp_path, name, cells, end, figure, limit):
    case = tutorial(tmp_path, name, cells, end)
    assert float(re.findall(rf"{figure} +(\S+)", shell("./Allrun", case.path))[0]) < limit
    assert (case.path / f"{name}.png").stat().st_size > 10000


@pytest.mark.skipif(os.environ["FOAM_APPBIN"] != "/usr/bin", reason="This is not Debian's OpenFOAM")
def test_a_tutorial_off_the_axes_leaves_debians_interfoam_out(tmp_path):
    case = tutorial(tmp_path, "spillway", None, 0.5)
    output = shell("./Allrun", case.path, PATH=f"/usr/bin:{os.environ['PATH']}")
    assert "miscompiled" in output and "discharge coefficient" in output
    assert not (case.path / "compare").exists()


def test_the_marin_tutorial_meets_the_obstacle_on_time(tmp_path):
    case = tutorial(tmp_path, "marinDamBreak", end=0.6)
    arrival, peak, pressure = map(float, re.findall(r"(\S+) (?:s|kPa) \(", shell("./Allrun", case.path)))
    assert arrival == pytest.approx(0.368, abs=0.03) and peak == pytest.approx(0.415, abs=0.06)
    assert pressure == pytest.approx(11.24, rel=0.25)
    assert (case.path / "marinDamBreak.png").stat().st_size > 10000


def test_the_other_commands_of_the_tutorial_script(tmp_path):
    case = tutorial(tmp_path, "slidingLayers", 16)
    commands = ["run blockMesh", "run setVOFFields", f"variant oneVelocity {SOLVER}", f"run {SOLVER}", "report exact"]
    report = shell(" && ".join(f"twoVelocityTutorial {command}" for command in commands), case.path)
    two, one = map(float, re.findall(r"Un.air +(\S+)", report))
    assert two < 1e-12 and one > 0.1
    shell("twoVelocityTutorial clean", case.path)
    assert sorted(p.name for p in case.path.iterdir() if p.is_dir()) == ["constant", "system"]


@pytest.mark.parametrize("name, cells, end", [("sloshingTank", 24, 1.5), ("adaptiveDamBreak", 6, 0.3)])
def test_tutorials_on_meshes_that_change(tmp_path, name, cells, end):
    case = tutorial(tmp_path, name, cells, end)
    report = shell("./Allrun", case.path)
    ours, peer = map(float, re.findall(r"mixed volume +(\S+) +(\S+)", report)[0])
    assert ours < peer and float(re.findall(r"overshoot +(\S+)", report)[0]) < 1e-10
    assert (case.path / f"{name}.png").stat().st_size > 10000
    shell("./Allclean", case.path)
    assert sorted(p.name for p in case.path.iterdir() if p.is_dir()) == ["0.orig", "constant", "system"]


def test_the_light_buoy_moves_as_in_interfoam(tmp_path):
    report = shell("./Allrun", tutorial(tmp_path, "lightBuoy", end=2.4).path)
    for motion, limit in (("surge", 0.1), ("heave", 0.06), ("pitch", 0.2)):
        ours, peer = map(float, re.findall(rf"range of {motion}, \w+ +(\S+) +(\S+)", report)[0])
        assert ours == pytest.approx(peer, rel=limit)
    assert (tmp_path / "lightBuoy/lightBuoy.png").stat().st_size > 10000


def test_the_dam_break_tutorial(tmp_path):
    case = tutorial(tmp_path, "damBreak", 20, 0.2)
    assert float(re.findall(r"mixed cells .* (\S+)\n", shell("./Allrun", case.path))[0]) < 0.8


@pytest.mark.parametrize(
    "program",
    [
        *(p.name for p in sorted(TOP.glob("applications/*"))),
        "twoVelocityTutorial",
        "convertFoundationCase",
        TOP / "Allwmake",
        TOP / "Allwclean",
    ],
)
def test_help(tmp_path, program):
    assert "usage" in shell(f"'{program}' -help", tmp_path).lower()


def add_the_manuals_methods(checkout):
    interpolant, method, force = re.findall(
        r"(?ms)^```c\+\+\n(.*?)^```", (checkout / "docs/architecture.md").read_text()
    )
    source = Case(checkout / "src")
    (source.path / "momentum/interpolants/minmod.H").write_text(interpolant)
    edit(source, "momentum/interpolants/interpolantList.H", '(#include.*)MC.H"', r'\g<0>\n\1minmod.H"')
    (source.path / "reconstruction/lattice/gradient.C").write_text(method)
    edit(source, "Make/files", "(.*)ELVIRA.C", r"\g<0>\n\1gradient.C")
    (source.path / "solver/sources/sponge.C").write_text(force)
    edit(source, "solver/Make/files", "(.*)patchJumps.C", r"\g<0>\n\1sponge.C")


def check_own_flow_solver(tmp_path, run):
    """The example takes twoVelocityFoam's steps and may change U. The manual's sponge acts in it."""
    own = tmp_path / "example/flow/ownFlowFoam"
    run("wmake", Case(own.parent))
    ours = with_steps(flows.dam_break(tmp_path / "ours", 16), 0.2, 0.002)
    theirs = clone(ours, "theirs")
    run(flows.SOLVER, ours)
    run(own, theirs)
    assert difference(ours, theirs, "U") == 0

    case = stream(tmp_path / "stream")
    case.write("system/controlDict", decayRate=1)
    case.write("constant/transportProperties", sponge={"from": -1, "rate": 0.2})
    run(own, case)
    assert case.cells("U")[:, 0] == pytest.approx(np.exp(-0.5 - 0.2 * 0.505), rel=1e-3)


def test_an_installed_copy_needs_no_checkout(tmp_path):
    """Builds a copy under a prefix, removes the copy, and then uses what was installed.

    The copy also has the methods that the manual shows how to add, which saves a build.
    """
    copy, prefix = tmp_path / "checkout", tmp_path / "prefix"
    shutil.copytree(
        TOP, copy, symlinks=True, ignore=shutil.ignore_patterns(".git", ".cache", "build", "platforms", "compare")
    )
    hosts = {"TWO_VELOCITY_VOF_FOAM": None, "FOAM_USER_LIBBIN": "/nonexistent", "FOAM_USER_APPBIN": "/nonexistent"}
    add_the_manuals_methods(copy)
    shell(f"./Allwmake -j 2 -prefix='{prefix}'", copy, **hosts)
    shutil.copytree(prefix, tmp_path / "kept")
    shutil.copytree(copy / "example", tmp_path / "example")
    shell(f"./Allwclean -prefix='{prefix}'", copy, **hosts)
    assert not [p for p in prefix.rglob("*") if p.is_file()]
    shutil.rmtree(copy)

    prefix = tmp_path / "kept"
    paths = {
        name: ":".join(p for p in os.environ.get(name, "").split(":") if str(TOP / "platforms") not in p)
        for name in ("PATH", "LD_LIBRARY_PATH", "PYTHONPATH")
    }
    assert "shape error" in shell("share/twoVelocityVOF/tutorials/reversedVortex2D/Allrun", prefix, **paths)
    if os.environ["FOAM_APPBIN"] == "/usr/bin":
        # Debian's OpenFOAM as it is installed, with no source package beside it.
        script = "share/twoVelocityVOF/tutorials/slidingLayers/Allrun"
        assert "shape error" in shell(script, prefix, WM_PROJECT_DIR=None, **paths)

    errors = {}
    for interpolant, method in (("MC", "ELVIRA"), ("minmod", "gradient"), ("upwind", "ELVIRA")):
        case = builders.benchmark(tmp_path / interpolant, 2, 32, fluxInterpolant=interpolant, reconstruction=method)
        shell(f". '{prefix}/share/twoVelocityVOF/etc/bashrc' && {SOLVER}", case.path, **paths)
        errors[interpolant] = measures.velocity_errors(case, "air")[0], measures.shape_error(case)
    assert errors["MC"][0] < errors["minmod"][0] < errors["upwind"][0]
    assert errors["MC"][1] < errors["minmod"][1] < 1e-2

    shell("wmake", tmp_path / "example", TWO_VELOCITY_VOF_PREFIX=str(prefix))
    case = tutorial(tmp_path, "slidingLayers", 16)
    append(case, "system/controlDict", deltaT=0.0125)
    shell(
        f". '{prefix}/share/twoVelocityVOF/etc/bashrc' && blockMesh && setVOFFields && ../example/exampleFoam",
        case.path,
        **paths,
    )
    assert np.abs(case.cells("alpha.water", "0.5") + case.cells("alpha.water", 0) - 1).max() < 1e-11

    check_own_flow_solver(
        tmp_path,
        lambda command, case: shell(
            f". '{prefix}/share/twoVelocityVOF/etc/bashrc' && {command}",
            case.path,
            TWO_VELOCITY_VOF_PREFIX=str(prefix),
            **paths,
        ),
    )
