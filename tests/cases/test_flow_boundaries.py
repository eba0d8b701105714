"""twoVelocityFoam with OpenFOAM's open boundaries, models and function objects."""

import shutil

import numpy as np
import pytest

from flowsupport import (
    IS_V1912,
    K_EPSILON,
    NUT,
    OUTLET,
    SHUT,
    ZERO_GRADIENT,
    after_v1912,
    difference,
    fixed,
    set_turbulence,
    solved,
    with_steps,
)
from support import clone, run_split
from twovelocity import flowerrors, flows, moving

AT_NO_PRESSURE = {"type": "prghPressure", "p": "uniform 0", "value": "uniform 0"}


def tank(path, inlet, dims=2, **settings):
    """It fills through its floor, and is open above."""
    cells, size = (8, 24, 4)[:dims], (0.5, 1, 0.25)[:dims]
    case = flows.new_flow(path, cells, size, flows.WATER_AND_AIR, 1, (0, -9.81, 0), writes=2, **settings)
    flows.set_sides(case, {"bottom": (fixed(1), {"value": "uniform (0 0 0)", **inlet}, SHUT), "top": "open"})
    return flows.fill(case, {"pool": flows.level(0.1)})


@pytest.mark.parametrize("dims, formulation", [(2, "twoVelocity"), (2, "oneVelocity"), (3, "twoVelocity")])
@pytest.mark.parametrize(
    "inlet, rise",
    [
        (fixed("(0.1 0.3 0)"), 0.3),
        ({"type": "uniformFixedValue", "uniformValue": "table ((0 (0 0 0)) (1 (0 0.4 0)))"}, 0.2),
        ({"type": "flowRateInletVelocity", "volumetricFlowRate": "constant 0.005"}, None),
    ],
)
def test_water_in_is_flow_rate_times_time(tmp_path, inlet, rise, dims, formulation):
    case = solved(tank(tmp_path, inlet, dims, formulation=formulation), closed=False)
    volume = case.table()["volume.water"]

    # A rate that varies is taken at the middle of a step only as long as the steps are equal.
    accuracy = 2e-4 if "uniformValue" in inlet else 1e-10
    assert volume[-1] - volume[0] == pytest.approx(rise * case.mesh.volumes.sum() if rise else 0.005, rel=accuracy)


def channel(path, water, outlet=OUTLET, end=3):
    case = flows.new_flow(path, (40, 16), (4, 1), flows.Fluids((1, 1), (1, 1)), end)
    case.write("constant/transportProperties", water={"rho": 1, **water})
    flows.set_sides(case, {"left": (fixed(1), fixed("(1 0 0)"), SHUT), "right": outlet})
    return solved(flows.fill(case, {"all": flows.level(2)}, [(1, 0, 0)] * 2), closed=False)


@pytest.mark.parametrize("outlet", [OUTLET, (ZERO_GRADIENT, ZERO_GRADIENT, ZERO_GRADIENT)])
def test_poiseuille_flow_leaves_undisturbed(tmp_path, outlet):
    case = channel(tmp_path, {"transportModel": "Newtonian", "nu": 1}, outlet)
    y = case.mesh.centres[::40, 1]
    U, p = case.cells("U").reshape(16, 40, 3), case.cells("p").reshape(16, 40)
    assert U[:, -1, 0] == pytest.approx(6 * y * (1 - y), abs=0.01)
    assert np.abs(U[:, -1, 1]).max() < 1e-3
    assert p[8, 20] - p[8, 30] == pytest.approx(12, rel=0.01)


def test_a_power_law_fluid_has_its_own_profile(tmp_path):
    """With n = 1/2 the profile is cubic, and its peak is 4/3 of the mean."""
    model = {"transportModel": "powerLaw", "powerLawCoeffs": {"k": 1, "n": 0.5, "nuMin": 1e-3, "nuMax": 100}}
    assert channel(tmp_path, model).cells("U").reshape(16, 40, 3)[8, 30, 0] == pytest.approx(4 / 3, rel=0.02)


def test_water_falls_freely_through_an_open_floor(tmp_path):
    case = flows.new_flow(tmp_path, (4, 32), (0.2, 1), flows.Fluids((1000, 1e-3)), 0.2, (0, -9.81, 0), ("slip",) * 2)
    flows.set_sides(case, {"top": "open", "bottom": OUTLET})
    case.write("system/controlDict", maxDeltaT=0.005)
    volume = solved(flows.fill(case, {"pool": flows.level(0.7)}), closed=False).table()["volume.water"]
    assert 0.7 * (1 - volume[-1] / volume[0]) == pytest.approx(0.5 * 9.81 * 0.2**2, rel=1e-3)


@pytest.mark.parametrize("pressure", [flows.SIDE_KINDS["open"][2], AT_NO_PRESSURE])
@pytest.mark.parametrize("formulation", ["twoVelocity", "oneVelocity"])
def test_a_full_pipe_with_open_ends_empties_in_free_fall(tmp_path, pressure, formulation):
    fluids = flows.Fluids((1000, 1e-3))
    case = flows.new_flow(tmp_path, (2, 20), (0.1, 1), fluids, 1, (0, -9.81, 0), ("slip",) * 2, formulation=formulation)
    alpha, U, _ = flows.SIDE_KINDS["open"]
    flows.set_sides(
        case, {"left": "slip", "right": "slip", "top": (alpha, U, pressure), "bottom": (ZERO_GRADIENT, U, pressure)}
    )
    solved(with_steps(flows.fill(case, {"all": flows.level(2)}, [(0, -0.01, 0)] * 2), 0.2, 1e-3), closed=False)
    assert case.cells("U")[0, 1] == pytest.approx(-0.01 - 9.81 * 0.2005, rel=2e-3)


def flume(path, depth, inlet):
    case = flows.new_flow(
        path, (40, 20), (2, 0.4), flows.WATER_AND_AIR._replace(sigma=0), 4, (0, -9.81, 0), ("slip",) * 2
    )
    leaving = {"type": "inletOutlet", "inletValue": "uniform (0 0 0)", "value": "uniform (0 0 0)"}
    flows.set_sides(
        case, {"left": inlet, "right": (ZERO_GRADIENT, leaving, AT_NO_PRESSURE), "bottom": "slip", "top": "open"}
    )
    case.write("system/setVOFFieldsDict", patches=["left"] if inlet != "slip" else None)
    return solved(flows.fill(case, {"water": flows.level(depth)}), closed=False)


def test_a_free_outfall_drives_no_jet(tmp_path):
    case = flume(tmp_path, 0.21, (fixed(0), fixed("(0.3 0 0)"), SHUT))
    assert case.table()["max(U)"].max() < 3
    assert case.faces("alphaPhi0.water")[case.mesh.patches["right"]].sum() > 0.3 * 0.21 * 0.05


def test_a_layer_thinner_than_a_cell_runs_over_an_outfall(tmp_path):
    """Ritter's solution has 8/27 h sqrt(g h) at the brink."""
    volume = flume(tmp_path, 0.008, "slip").table()["volume.water"]
    assert volume[0] - volume[-1] == pytest.approx(4 * 0.05 * 8 / 27 * 0.008 * np.sqrt(9.81 * 0.008), rel=0.3)


@pytest.mark.parametrize("pressure", [fixed(0), AT_NO_PRESSURE])
def test_a_shaken_tube_with_open_ends_leaves_its_water_at_rest(tmp_path, pressure):
    case = flows.new_flow(tmp_path, (10, 4), (1, 1), flows.Fluids((1000, 1)), 1, sides=("slip",) * 2)
    end = (ZERO_GRADIENT, ZERO_GRADIENT, pressure)
    flows.set_sides(case, {"left": end, "right": end, "top": "slip", "bottom": "slip"})
    case.write("constant/dynamicMeshDict", **moving.shaking((0.1, 0, 0), 2))
    solved(with_steps(flows.fill(case, {"all": flows.level(2)}), 0.8, 0.01), closed=False)
    assert case.cells("U")[:, 0] == pytest.approx(-0.2 * np.cos(2 * 0.805), abs=1e-4)


def test_an_empty_tank_fills_through_a_patch_of_type_wall(tmp_path):
    case = flows.new_flow(tmp_path, (10, 10), (1, 1), flows.WATER_AND_AIR, 1, (0, -9.81, 0))
    flows.set_sides(case, {"bottom": (fixed(1), fixed("(0 0.2 0)"), SHUT), "top": "open"})
    assert case.mesh.patch_types["bottom"] == "wall"
    assert solved(with_steps(case, 1, 0.01), closed=False).cells("alpha.water").mean() == pytest.approx(0.2, rel=1e-12)


@pytest.mark.parametrize("value, angle", [(0, 170), (0.75, 60)])
def test_a_wall_with_a_fixed_alpha_is_wetted_by_that_phase(tmp_path, value, angle):
    by_angle = flows.sessile_drop(tmp_path / "angle", angle, 16)
    by_angle.write("system/controlDict", endTime=0.5, writeInterval=0.5)
    by_value = clone(by_angle, "value")
    flows.set_sides(by_value, {"bottom": (fixed(value), *flows.SIDE_KINDS["noSlip"][1:])})
    by_value.run("setVOFFields")
    assert difference(solved(by_angle), solved(by_value)) < 1e-9
    assert np.abs(by_value.cells("alpha.water") - by_value.cells("alpha.water", 0)).max() > 0.4


@after_v1912
def test_a_permeable_wall_holds_water_and_lets_air_out(tmp_path):
    """The tank fills through its floor, and has no other opening."""
    case = tank(tmp_path / "serial", fixed("(0 0.3 0)"))
    both = {"alpha": "alpha.water", "alphaMin": 0.01}
    U = {"type": "permeableAlphaPressureInletOutletVelocity", "value": "uniform (0 0 0)", **both}
    p_rgh = {"type": "prghPermeableAlphaTotalPressure", "p": "uniform 0", "value": "uniform 0", **both}
    flows.set_sides(case, {"bottom": (fixed(1), fixed("(0 0.3 0)"), SHUT), "right": (ZERO_GRADIENT, U, p_rgh)})
    case.write("system/controlDict", maxDeltaT=0.005)
    case.run("setVOFFields")
    parallel = clone(case, "parallel")
    assert solved(case, closed=False).cells("alpha.water").mean() == pytest.approx(0.4, rel=0.01)
    run_split(parallel, (1, 2, 1), flows.SOLVER)
    assert difference(case, parallel) < 1e-4


def test_conditions_may_name_the_mass_flux(tmp_path):
    by_volume = flows.dam_break(tmp_path / "volume", 16, end=0.2)
    flows.set_sides(by_volume, {"top": "open"})
    by_mass = clone(by_volume, "mass")
    flows.set_sides(by_mass, {"top": [{**entries, "phi": "rhoPhi"} for entries in flows.SIDE_KINDS["open"]]})
    for case in (by_volume, by_mass):
        case.run("setVOFFields")
        solved(case)
    assert np.abs(by_mass.cells("U")).max() > 1 and difference(by_volume, by_mass, "U") < 1e-9


def test_water_rises_between_plates(tmp_path):
    """To Jurin's height, 2 sigma cos(theta)/(rho g gap), in the mean over the gap."""
    case = flows.new_flow(tmp_path, (8, 40), (1, 5), flows.Fluids((1, 1e-3), (0.2, 1e-3), 1), 100, (0, -0.5, 0))
    wall = ({"type": "constantAlphaContactAngle", "theta0": 45, "limit": "gradient", "value": "uniform 0"},)
    wall += flows.SIDE_KINDS["noSlip"][1:]
    below = ({"type": "inletOutlet", "inletValue": "uniform 1", "value": "uniform 1"}, *OUTLET[1:])
    flows.set_sides(case, {"left": wall, "right": wall, "top": "open", "bottom": below})
    solved(flows.fill(case, {"pool": flows.level(2)}), closed=False)
    assert 5 * case.cells("alpha.water").mean() == pytest.approx(2 * np.sqrt(2) / 0.999, rel=0.02)


def test_a_dynamic_contact_angle_acts_as_in_interfoam(tmp_path):
    """In OpenFOAM's model these settings lower the angle where the drop advances."""

    def wetted(solver, name, **more):
        case = flows.sessile_drop(tmp_path / solver / name, 70)
        angle = {"type": f"{name}AlphaContactAngle", "theta0": 70, "limit": "none", "value": "uniform 0", **more}
        flows.set_sides(case, {"bottom": (angle, *flows.SIDE_KINDS["noSlip"][1:])})
        case.write("system/controlDict", endTime=0.1, writeInterval=0.1, deltaT=1e-3, maxDeltaT=1e-3)
        case.run("setVOFFields")
        case.run(solver)
        return case.cells("alpha.water")[:48].sum()

    for solver in (flows.SOLVER, "interFoam"):
        assert wetted(solver, "dynamic", uTheta=0.3, thetaA=90, thetaR=50) > wetted(solver, "constant") + 0.3


def test_a_stokes_wave_keeps_its_height_over_five_wavelengths(tmp_path):
    heights = flowerrors.wave_heights(solved(flows.stokes_wave(tmp_path, 24), closed=False))
    assert heights[1] == pytest.approx(0.05, rel=0.05)
    assert heights[6] == pytest.approx(heights[1], rel=0.03)


def test_a_turbulent_channel_is_as_in_interfoam(tmp_path):
    """It is periodic and left to slow down, so the wall functions set its speed."""
    fluids = flows.Fluids((1, 1), (1e-5, 1e-5))
    ours = flows.new_flow(tmp_path / "ours", (2, 20), (2, 1), fluids, 100, sides=("cyclic", "noSlip"))
    set_turbulence(ours, "RAS", "kEpsilon", **K_EPSILON)
    ours.write("system/controlDict", deltaT=0.01, maxDeltaT=0.1)
    flows.fill(ours, {"all": flows.level(2)}, [(1, 0, 0), (1, 0, 0)])
    peer = clone(ours, "peer")
    peer.run("interFoam")
    U = solved(ours).cells("U")[:, 0]
    assert U.mean() < 0.85
    assert U == pytest.approx(peer.cells("U")[:, 0], rel=0.02)


@pytest.mark.parametrize(
    "kind, model, fields", [("RAS", "kEpsilon", K_EPSILON), ("LES", "Smagorinsky", {"nut": (*NUT[:2], "zeroGradient")})]
)
def test_eddy_viscosity_slows_a_dam_break_alike_in_parallel(tmp_path, kind, model, fields):
    laminar = flows.dam_break(tmp_path / "laminar", 12, 3, 0.2)
    serial = clone(laminar, "serial")
    set_turbulence(serial, kind, model, **fields)
    parallel = clone(serial, "parallel")
    assert solved(serial).table()["energy.water"][-1] < 0.999 * solved(laminar).table()["energy.water"][-1]
    run_split(parallel, (2, 1, 1), flows.SOLVER)
    assert difference(serial, parallel) < 1e-5


def test_function_objects_while_running_and_afterwards(tmp_path):
    case = flows.pool(tmp_path, 16)
    flows.set_sides(case, {"top": "open"})
    flows.fill(case, {"pool": flows.level(0.5)})
    mean = "(p { mean on; prime2Mean off; base time; })"
    plane = {"type": "cuttingPlane", "planeType": "pointAndNormal"}
    plane["pointAndNormalDict"] = {"point": (0, 0.2, 0), "normal": (0, 1, 0)}
    height = {"type": "interfaceHeight", "alpha": "alpha.water", "locations": [(0.4, 0, 0.03)]}
    functions = {
        "probes": ("sampling", {"type": "probes", "fields": ["p"], "probeLocations": [(0.5, 0.03125, 0.03)]}),
        "forces": ("forces", {"type": "forces", "patches": ["bottom"], "CofR": (0, 0, 0)}),
        "height": ("fieldFunctionObjects", height),
        "mean": ("fieldFunctionObjects", {"type": "fieldAverage", "fields": mean, "writeControl": "writeTime"}),
        "cut": ("sampling", {"type": "surfaces", "surfaceFormat": "raw", "fields": ["p"], "surfaces": {"y": plane}}),
        "surface": ("twoVelocityVOF", {"type": "twoVelocityInterface"}),
        "totals": ("twoVelocityVOF", {"type": "twoVelocityTotals"}),
    }
    if IS_V1912:
        del functions["height"]
    entries = {name: {"libs": [f'"lib{library}.so"'], **more} for name, (library, more) in functions.items()}
    case.write("system/controlDict", functions=entries, endTime=0.2, writeInterval=0.1)

    def last(pattern, column):
        (file,) = (case.path / "postProcessing").glob(pattern)
        return float(file.read_text().replace("(", " ").splitlines()[-1].split()[column])

    for arguments in ([], ["-postProcess", "-time", "0.1:"]):
        shutil.rmtree(case.path / "postProcessing", ignore_errors=True)
        assert "Warning" not in case.run(flows.SOLVER, *arguments)
        assert last("probes/*/p", 1) == pytest.approx(9.81 * (997.01 * 0.46875 - 1.19 * 0.03125))
        assert last("forces/*/force.dat", 2) == pytest.approx(-9.81 * 997.01 * 0.5 / 16)
        assert "height" not in functions or last("height/*/height.dat", 1) == pytest.approx(0.5)
        assert last("totals/*/totals.dat", 1) == pytest.approx(0.5 / 16)
        assert case.cells("pMean") == pytest.approx(case.cells("p"))
        assert list(case.path.glob("postProcessing/cut/0.2/*")) and list(case.path.glob("postProcessing/surface/0.2/*"))


def test_cell_fields_ride_along(tmp_path):
    case = flows.dam_break(tmp_path, 24, end=0.3, cellFields=["T"])
    case.write("system/setVOFFieldsDict", cellFields={"T": {"water": '"y"', "air": 7}})
    case.run("setVOFFields")
    solved(case)
    before, after = (case.cells("alpha.water", t) @ case.cells("T.water", t) for t in (0, -1))
    assert after == pytest.approx(before, rel=1e-12)
    assert case.cells("T.air")[case.cells("alpha.water") < 0.999] == pytest.approx(7)
