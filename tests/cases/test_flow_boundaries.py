"""twoVelocityFoam with OpenFOAM's open boundaries, models and function objects."""

import os
import shutil

import numpy as np
import pytest

from flowsupport import SHUT, ZERO_GRADIENT, difference, fixed, solved
from support import clone, run_split
from twovelocity import flowerrors, flows, foamfile

OUTLET = (ZERO_GRADIENT, ZERO_GRADIENT, fixed(0))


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
    assert heights[1] == pytest.approx(0.05, rel=0.1)
    assert heights[6] == pytest.approx(heights[1], rel=0.03)


def set_turbulence(case, kind, model, **fields):
    """Each field has its dimensions, its value and its wall function."""
    settings = {f"{kind}Model": model, "turbulence": True, "delta": "cubeRootVol", "cubeRootVolCoeffs": {}}
    case.write("constant/turbulenceProperties", simulationType=kind, **{kind: settings})
    for name, (dimensions, value, wall) in fields.items():
        boundary = case.boundary({"type": wall, "value": f"uniform {value}"})
        entries = {"dimensions": dimensions, "internalField": f"uniform {value}", "boundaryField": boundary}
        foamfile.write(case.path / "0" / name, entries, "volScalarField")


NUT = ("[0 2 -1 0 0 0 0]", 0, "nutkWallFunction")
K_EPSILON = {
    "nut": NUT,
    "k": ("[0 2 -2 0 0 0 0]", 0.01, "kqRWallFunction"),
    "epsilon": ("[0 2 -3 0 0 0 0]", 0.002, "epsilonWallFunction"),
}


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
    if os.environ["WM_PROJECT_VERSION"] == "v1912":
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
