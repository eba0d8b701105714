"""Stock interFoam with our flux."""

import re
import shutil

import numpy as np
import pytest

import meshes
from hosts import dam, edit_during_run, fixed_steps, outer_correctors, sub_cycles
from support import (
    add_baffle,
    append,
    assert_same,
    below,
    clone,
    edit,
    fill,
    forget_mesh,
    jitter,
    move_points,
    refusal,
    run_split,
    select_cells,
)
from twovelocity import foamfile, reports
from twovelocity import tutorial as scripts
from twovelocity.case import RunFailed


def assert_sharp_and_sound(case):
    figures = reports.dam_break_figures(case, "interFoam")
    assert figures["overshoot"] < 1e-10
    assert figures["volume change"] < 1e-9
    assert 10 < figures["mixed cells"] < 45
    return figures


def test_the_interface_is_sharper_than_under_mules(tmp_path):
    case = dam(tmp_path, 0.4)
    scripts.variant(case, "MULES", "interFoam")
    assert "lattice path" in case.run("interFoam")
    peer = reports.dam_break_figures(scripts.Case(case.path / "compare/MULES"), "interFoam")
    assert assert_sharp_and_sound(case)["mixed cells"] <= 0.8 * peer["mixed cells"]


def contact_angle(case):
    edit(
        case,
        "0/alpha.water",
        "type zeroGradient;",
        "type constantAlphaContactAngle; theta0 50; limit alpha; value uniform 0;",
    )


def baffle(case):
    add_baffle(case, (0.3, -1, -1), (0, 1.1, 3))
    for field in ("alpha.water", "U", "p_rgh"):
        edit(case, f"0/{field}", r"\(left\|", "(near|far|left|")


def turbulence(case):
    foamfile.write(
        case.path / "constant/turbulenceProperties",
        {"simulationType": "RAS", "RAS": {"RASModel": "kEpsilon", "turbulence": True}},
    )
    for name, dimensions, value in (("k", "2 -2", 1e-3), ("epsilon", "2 -3", 1e-2), ("nut", "2 -1", 0.0)):
        case.write_cells(name, np.full(case.mesh.n_cells, value), f"[0 {dimensions} 0 0 0 0]")
    edit(case, "system/fvSolution", r'"U\.\*"', '"(U|k|epsilon).*"')
    edit(case, "system/fvSchemes", r"div\(rhoPhi,U\)", r'"div\\(phi,(k|epsilon)\\)" Gauss upwind; div(rhoPhi,U)')


def loose_pressure(case):
    edit(case, "system/fvSolution", r"tolerance +1e-8", "tolerance 1e-3")


@pytest.mark.parametrize("prepare", [sub_cycles, outer_correctors, contact_angle, baffle, turbulence])
def test_interfoam_features(tmp_path, prepare):
    case = dam(tmp_path, prepare=prepare)
    case.run("interFoam")
    assert_sharp_and_sound(case)


def test_a_loose_pressure_tolerance_does_not_unbound_alpha(tmp_path):
    case = dam(tmp_path, prepare=loose_pressure)
    assert case.run("interFoam").count("projected away") == 1
    assert reports.dam_break_figures(case, "interFoam")["overshoot"] < 1e-10


def closed_and_warped(case):
    size = np.ptp(case.mesh.points[:, 0])
    move_points(case, lambda p: p / size)
    jitter(case, 0.005, (0, 1))
    move_points(case, lambda p: p * size)
    case.write_cells("U", 0 * case.mesh.centres, "[0 1 -1 0 0 0 0]")
    edit(case, "0/U", "zeroGradient", "noSlip")
    case.write_cells("p_rgh", 0 * case.mesh.volumes, "[1 -1 -2 0 0 0 0]")
    edit(case, "0/p_rgh", "zeroGradient;", "fixedFluxPressure; value uniform 0;")
    append(case, "system/fvSolution", PIMPLE={"pRefCell": 0, "pRefValue": 0})


@pytest.mark.parametrize("prepare", [None, closed_and_warped])
@pytest.mark.parametrize("tolerance", [1e-4, 1e-6])
def test_bounds_hold_at_any_tolerance_in_parallel(tmp_path, prepare, tolerance):
    case = dam(tmp_path, prepare=prepare)
    edit(case, "system/fvSolution", r"tolerance +1e-8", f"tolerance {tolerance}")
    run_split(case, (2, 1, 1), "interFoam")
    assert_sharp_and_sound(case)


def test_a_run_goes_on_from_the_fields_of_mules(tmp_path):
    case = dam(tmp_path, 0.1)
    edit(case, "system/fvSolution", r"tolerance +1e-8", "tolerance 1e-6")
    scripts.variant(case, "MULES", "interFoam")
    shutil.copytree(case.path / "compare/MULES/0.1", case.path / "0.1")
    append(case, "system/controlDict", startFrom="latestTime", endTime=0.2)
    case.run("interFoam")
    first, last = (case.cells("alpha.water", time) for time in ("0.1", "0.2"))
    assert 1e-9 < first.max() - 1 and np.abs(last - 0.5).max() < np.abs(first - 0.5).max() + 3e-6
    assert last.sum() == pytest.approx(first.sum(), rel=1e-9) and np.abs(last - first).max() > 0.9


def test_interfoam_in_parallel_and_after_a_restart(tmp_path):
    whole = dam(tmp_path)
    edit(whole, "system/fvSolution", r"tolerance +1e-8;\s*relTol +[\d.]+", "tolerance 1e-12; relTol 0")
    append(whole, "system/controlDict", adjustTimeStep=False, deltaT=0.002)
    parts = clone(whole, "parts")
    whole.run("interFoam")
    append(parts, "system/controlDict", endTime=0.1)
    run_split(parts, (2, 2, 1), "interFoam")
    append(parts, "system/controlDict", endTime=0.2)
    assert "does not grow" not in parts.run("interFoam")
    assert_same(whole, parts, 5e-3)


@pytest.mark.parametrize(
    "file, pattern, wrong, line",
    [
        ("fvSolution", r"cAlpha +0", "cAlpha 1", "cAlpha 0;"),
        ("fvSolution", r"MULESCorr +no", "MULESCorr yes; solver smoothSolver; smoother GaussSeidel", "MULESCorr no;"),
        ("fvSolution", r"nAlphaCorr +1", "nAlphaCorr 2", "nAlphaCorr 1;"),
        ("fvSolution", r"extremaCoeff +1;", "", "extremaCoeff 1;"),
        ("fvSchemes", "Euler", "CrankNicolson 0.9", "default Euler;"),
        ("fvSchemes", "Euler", "localEuler", "default Euler;"),
        ("fvSchemes", "Euler;", "Euler; ddt(alpha) CrankNicolson 0.9;", "ddt(alpha) Euler;"),
        ("fvSchemes", "Euler;", "localEuler; ddt(alpha) Euler;", "default Euler;"),
        ("controlDict", r"Co +0.5", "Co 3", "maxAlphaCo 1;"),
    ],
)
def test_settings_that_would_spoil_the_flux_are_refused(tmp_path, file, pattern, wrong, line):
    case = dam(tmp_path)
    edit(case, f"system/{file}", pattern, wrong)
    refusal(case, f"system/{file}", line, program="interFoam")


def test_stock_programs_load_the_library_without_a_warning(tmp_path):
    case = dam(tmp_path, 0.01)
    edit(case, "system/fvSchemes", "donatingRegion", "Gauss vanLeer")
    edit(case, "system/fvSolution", "cAlpha", "reconstructionScheme isoAlpha; cAlpha")
    for program in ("blockMesh", "checkMesh", "interIsoFoam", "foamToVTK", "postProcess"):
        assert not re.search("Warning|Duplicate|could not load", case.run(program), re.IGNORECASE)


def test_a_setting_that_is_spoilt_during_the_run(tmp_path):
    case = dam(tmp_path)
    implicit = "MULESCorr yes; solver smoothSolver; smoother GaussSeidel"
    edit_during_run(case, 0.11, "system/fvSolution", "MULESCorr +no", implicit)
    with pytest.raises(RunFailed, match="MULESCorr no;"):
        case.run("interFoam")
    assert case.times() == ["0", "0.1"]


def test_a_wall_value_beyond_one_is_not_inflow(tmp_path):
    case = dam(tmp_path, 0.1)
    edit(case, "constant/transportProperties", r"sigma\s+[\d.]+", "sigma 0.07")
    angle = "type constantAlphaContactAngle; theta0 20; limit none; value uniform 0;"
    shutil.copy(case.path / "0.orig/alpha.water", case.path / "0")
    edit(case, "0/alpha.water", "type zeroGradient;", angle)
    case.run("setVOFFields")
    case.run("interFoam")
    first, last = (case.cells("alpha.water", time) for time in (0, -1))
    assert last.sum() == pytest.approx(first.sum(), rel=1e-10) and -1e-10 < last.min() and last.max() < 1 + 1e-10


def test_a_mesh_off_the_axes_runs_as_one_on_them(tmp_path):
    """Debian's own interFoam blows up here."""
    straight = dam(tmp_path)
    fixed_steps(straight)
    move_points(straight, lambda p: p * (1, 0.4, 1))
    turned = clone(straight, "turned")
    turn = np.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]])
    move_points(turned, lambda p: p @ turn)
    append(turned, "constant/g", value=tuple(turn.T @ (0, -9.81, 0)))
    straight.run("interFoam")
    turned.run("interFoam")
    assert np.abs(turned.cells("alpha.water") - straight.cells("alpha.water")).mean() < 2e-3


def test_a_spinning_bucket_has_a_parabolic_surface(tmp_path):
    """The axis is x. The water starts flat and in solid rotation, and its viscosity damps the waves."""
    omega, radius, depth = 10, 0.1, 0.05
    case = dam(tmp_path, 1.5)
    meshes.wedge(case)
    forget_mesh(case)
    move_points(case, lambda p: radius * p)
    append(case, "constant/g", value=(-9.81, 0, 0))
    append(case, "constant/transportProperties", sigma=0, water={"nu": 1e-3}, air={"nu": 1e-3})
    append(case, "system/fvSolution", PIMPLE={"pRefCell": 0, "pRefValue": 0})
    wall = {"type": "rotatingWallVelocity", "origin": (0, 0, 0), "axis": (1, 0, 0), "omega": omega}
    _, r, _ = case.mesh.centres.T
    case.write_cells("U", np.outer(r, (0, 0, omega)), "[0 1 -1 0 0 0 0]", walls=wall)
    case.write_cells("p_rgh", 0 * r, "[1 -1 -2 0 0 0 0]", walls={"type": "fixedFluxPressure", "value": "uniform 0"})
    case.write_cells("alpha.water", 0 * r)
    fill(case, {"water": below((depth, 0, 0), (1, 0, 0))})
    case.run("interFoam")

    heights = radius * case.cells("alpha.water").reshape(20, 20).mean(axis=1)
    rise = np.polyfit(r[::20] ** 2, heights, 1)[0]
    assert rise == pytest.approx(omega**2 / (2 * 9.81), rel=0.05)


def test_a_turning_frame(tmp_path):
    """The middle of the tank is an MRF zone. Its flux is relative, and still solenoidal."""
    case = dam(tmp_path)
    middle, size = case.mesh.points.mean(axis=0), np.ptp(case.mesh.points, axis=0)
    select_cells(case, tuple(middle - size * (0.4, 0.4, 1)), tuple(middle + size * (0.4, 0.4, 1)))
    zone = "{name rotor; type cellZoneSet; action new; source setToCellZone; set chosen;}"
    case.write("system/topoSetDict", actions=[zone])
    case.run("topoSet")
    frame = {"cellZone": "rotor", "origin": tuple(middle), "axis": (0, 0, 1), "omega": 0.5}
    case.write("constant/MRFProperties", frame=frame)
    assert "creating MRF zone" in case.run("interFoam")
    assert_sharp_and_sound(case)


def renamed(case, program, name):
    if not shutil.which(program):
        pytest.skip(f"this OpenFOAM has no {program}")
    # conda-forge's programs find their libraries in ../lib.
    beside = case.path.parent / "lib"
    if not beside.is_symlink():
        beside.symlink_to(f"{shutil.which(program).rsplit('/', 2)[0]}/lib")
    return shutil.copy(shutil.which(program), str(case.path / name))


def test_a_solver_derived_from_interfoam(tmp_path):
    case = dam(tmp_path)
    assert "It takes myFoam to have" in case.run(renamed(case, "interFoam", "myFoam"))
    (case.path / "log.myFoam").rename(case.path / "log.interFoam")
    assert_sharp_and_sound(case)


@pytest.mark.parametrize(
    "name, reason",
    [
        ("interCondensatingEvaporatingFoam", "one phase changes into the other"),
        ("compressibleInterFoam", "compressible"),
        ("multiphaseInterFoam", "more than two phases"),
    ],
)
def test_other_hosts_are_refused_by_name(tmp_path, name, reason):
    case = dam(tmp_path)
    refusal(case, "system/fvSchemes", name, reason, program=renamed(case, "interFoam", name))


def test_phase_change_is_refused_under_any_name(tmp_path):
    case = dam(tmp_path)
    model = {"phaseChangeTwoPhaseMixture": "SchnerrSauer", "pSat": -1e5}
    model["SchnerrSauerCoeffs"] = {"n": 1e11, "dNuc": 2e-6, "Cc": 1, "Cv": 1}
    append(case, "constant/transportProperties", **model)
    refusal(case, "myFoam", "one phase changes", program=renamed(case, "interPhaseChangeFoam", "myFoam"))


def test_a_dry_run_checks_the_settings(tmp_path):
    case = dam(tmp_path)
    kinds = ("Transport", "Interface", "Totals")
    append(case, "system/controlDict", functions={kind: {"type": f"twoVelocity{kind}"} for kind in kinds})
    assert "End" in case.run("interFoam", "-dry-run")
    edit(case, "system/fvSolution", r"cAlpha +0", "cAlpha 1")
    with pytest.raises(RunFailed, match="cAlpha 0;"):
        case.run("interFoam", "-dry-run")
