"""fvOptions and jumps of pressure in twoVelocityFoam."""

import numpy as np
import pytest

from flowsupport import K_EPSILON, OUTLET, ZERO_GRADIENT, difference, fixed, from_time, set_turbulence, solved
from flowsupport import stream, with_steps
from support import add_baffle, append, clone, refusal, run_split, select_cells
from twovelocity import builders, flows

FORMULATIONS = ["twoVelocity", "oneVelocity"]
EVERYWHERE = {"selectionMode": "all"}


def make_zone(case, low, high):
    select_cells(case, low, high)
    zone = "{ name plug; type cellZoneSet; action new; source setToCellZone; set chosen; }"
    case.write("system/topoSetDict", actions=[zone])
    case.run("topoSet")
    return {"selectionMode": "cellZone", "cellZone": "plug"}


def porous(case, low, high, d, f=(0, 0, 0), e1=(1, 0, 0)):
    axes = {"origin": (0, 0, 0), "e1": e1, "e3": (0, 0, 1)}
    model = {"type": "DarcyForchheimer", "d": d, "f": f, "coordinateSystem": axes, **make_zone(case, low, high)}
    case.write("constant/fvOptions", plug={"type": "explicitPorositySource", "explicitPorositySourceCoeffs": model})
    return case


def pipe(path, pressure, nu=1e-6, end=2, step=0.02, prepare=None):
    """Water between two pressures, with no friction at the walls."""
    fluids = flows.Fluids((1000, 1), (1000 * nu, 1e-5))
    case = flows.new_flow(path, (20, 4), (1, 0.2), fluids, end, sides=("slip",) * 2, grading=(2, 1, 1))
    if prepare:
        prepare(case)
    flows.set_sides(
        case, {"left": (fixed(1), ZERO_GRADIENT, fixed(pressure)), "right": OUTLET, "top": "slip", "bottom": "slip"}
    )
    return with_steps(flows.fill(case, {"all": flows.level(2)}), end, step, 2)


def length_of(case, low, high):
    x = case.mesh.centres[:, 0]
    return case.mesh.volumes[(x > low) & (x < high)].sum() / case.mesh.volumes.sum()


@pytest.mark.parametrize(
    "nu, d, f",
    [
        (1e-6, (1e8,) * 3, 0),
        (1e-6, (1e14,) * 3, 0),
        (1e-6, (1e8, -1000, -1000), 0),
        (1, (1e4,) * 3, 0),
        (1e-6, (1e7,) * 3, 900),
    ],
)
def test_a_porous_plug_follows_darcy_and_forchheimer(tmp_path, nu, d, f):
    case = porous(pipe(tmp_path, 1000, nu), (0.3, -1, -1), (0.6, 1, 1), d, (f,) * 3)
    u = solved(case, closed=False).cells("U")[:, 0]
    assert (nu * d[0] * u + 0.5 * f * u**2) * length_of(case, 0.3, 0.6) == pytest.approx(1, rel=1e-4)


def test_an_oblique_porous_medium_turns_the_flow(tmp_path):
    """u = K g/nu, with the permeability K ten times as large along (1, 1) as across it."""
    case = flows.new_flow(tmp_path, (4, 4), (1, 1), flows.Fluids((1, 1), (1, 1)), 1, (1, 0, 0), ("cyclic",) * 2)
    porous(flows.fill(case, {"all": flows.level(2)}), (-1, -1, -1), (2, 2, 2), (1e3, 1e4, 1e4), e1=(1, 1, 0))
    assert solved(with_steps(case, 2, 0.01)).cells("U")[0] == pytest.approx((0.55e-3, 0.45e-3, 0), rel=1e-4)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_stiff_porous_dam_does_not_leak(tmp_path, formulation):
    case = flows.dam_break(tmp_path / "serial", 24, end=1, writes=2, formulation=formulation)
    flows.set_sides(case, {"top": "open"})
    case.run("setVOFFields")
    porous(case, (0.3, -1, -1), (0.35, 1, 1), (1e16,) * 3)
    assert "Warning" not in case.run(flows.SOLVER)
    alpha = case.cells("alpha.water")
    assert case.table()["max(U)"].max() > 1 and alpha[case.mesh.centres[:, 0] > 0.32].sum() < 1e-8 * alpha.sum()

    # Regions that slide along its face exchange a little with its first cells.
    assert alpha[case.mesh.centres[:, 0] > 0.3].sum() < 2e-5 * alpha.sum()


def test_a_porous_block_in_parallel_and_through_a_restart(tmp_path):
    serial = porous(
        flows.dam_break(tmp_path / "serial", 24, end=0.2, writes=2),
        (0.25, -1, -1),
        (0.4, 0.2, 1),
        (1e7,) * 3,
        (100,) * 3,
    )
    free = clone(serial, "free")
    (free.path / "constant/fvOptions").unlink()
    resumed = from_time(solved(serial), "resumed", "0.1")
    run_split(resumed, (2, 1, 1), flows.SOLVER)
    assert difference(serial, resumed) < 1e-5 and difference(serial, solved(free)) > 0.5


def test_a_mean_velocity_force_drives_poiseuille_flow(tmp_path):
    case = flows.new_flow(tmp_path, (4, 20), (1, 1), flows.Fluids((10, 1), (1, 1)), 1, sides=("cyclic", "noSlip"))
    case.write(
        "constant/fvOptions", pump={"type": "meanVelocityForce", "fields": ["U"], "Ubar": (2, 0, 0), **EVERYWHERE}
    )
    with_steps(flows.fill(case, {"all": flows.level(2)}), 8, 0.02)
    y = case.mesh.centres[:, 1]
    assert solved(case).cells("U")[:, 0] == pytest.approx(12 * y * (1 - y), abs=0.01)
    gradient = (case.path / "8/uniform/pumpProperties").read_text().split("gradient")[1].split(";")[0]
    assert float(gradient) == pytest.approx(24, rel=0.01)


def one_fluid(path, speed=0, **settings):
    case = flows.new_flow(path, (4, 4), (1, 1), flows.Fluids((1000, 1)), 1, sides=("cyclic",) * 2, **settings)
    return with_steps(flows.fill(case, {"all": flows.level(2)}, [(speed, 0, 0)] * 2), 1, 0.002)


def test_a_semi_implicit_source(tmp_path):
    case = one_fluid(tmp_path)
    source = {"volumeMode": "specific", "injectionRateSuSp": {"U": ((3000, 0, 0), -2000)}, **EVERYWHERE}
    case.write("constant/fvOptions", push={"type": "vectorSemiImplicitSource", **source})
    assert solved(case).cells("U")[:, 0] == pytest.approx(1.5 * (1 - np.exp(-2)), rel=2e-3)


def test_mangroves_have_their_drag_and_their_inertia(tmp_path):
    """(1 + C) du/dt = -k u^2."""
    case = one_fluid(tmp_path, 1)
    make_zone(case, (-1, -1, -1), (2, 2, 2))
    trees = {"cellZone": "plug", "a": 0.05, "N": 100, "Cm": 1, "Cd": 1.5}
    case.write("system/fvOptions", forest={"type": "multiphaseMangrovesSource", "regions": {"one": trees}})
    k, inertia = 0.5 * 1.5 * 0.05 * 100, 0.5 * np.pi * 0.05**2 * 100
    assert solved(case).cells("U")[:, 0] == pytest.approx(1 / (1 + k / (1 + inertia)), rel=2e-3)


@pytest.mark.parametrize(
    "option, speed",
    [
        ({"type": "limitVelocity", "max": 0.25}, 0.25),
        ({"type": "vectorFixedValueConstraint", "fieldValues": {"U": (0.4, 0, 0)}}, 0.4),
    ],
)
def test_limits_and_constraints_of_the_velocity(tmp_path, option, speed):
    case = stream(tmp_path)
    case.write("constant/fvOptions", limit={**option, **EVERYWHERE})
    alpha = solved(case).cells("alpha.water")
    assert alpha @ case.mesh.centres[:, 0] / alpha.sum() == pytest.approx(0.2 + 0.5 * speed, rel=1e-6)


def test_an_option_that_acts_only_on_turbulence(tmp_path):
    plain = set_turbulence(flows.sloshing(tmp_path / "plain", 16, end=2), "RAS", "kEpsilon", **K_EPSILON)
    plain.write(
        "constant/transportProperties",
        **{p: {**plain.entries["constant/transportProperties"][p], "nu": 1e-6} for p in ("water", "air")}
    )
    plain.write("system/controlDict", maxDeltaT=0.01)
    append(plain, "system/fvSchemes", divSchemes={"default": "Gauss upwind"})
    stabilised = clone(plain, "stabilised")
    stabilised.write("constant/fvOptions", calm={"type": "multiphaseStabilizedTurbulence"})
    assert solved(stabilised).cells("nut").mean() < 0.5 * solved(plain).cells("nut").mean()


def with_baffle(path, pressure, jump):
    def prepare(case):
        for name in ("alpha.water", "U", "p_rgh"):
            (case.path / "0" / name).unlink()
        add_baffle(case, (np.unique(case.mesh.points[:, 0])[10], -1, -1), (0, 2, 2), "cyclic")

    case = pipe(path, pressure, prepare=prepare)
    both = {"patchType": "cyclic", "value": "uniform 0", "jump": "uniform 0", **jump}
    append(case, "0/p_rgh", boundaryField={"near": both, "far": both})
    return case


@pytest.mark.parametrize("D, inertial, uniform", [(1e9, 0, False), (1e3, 500, False), (1e7, 1e6, True)])
def test_a_porous_baffle(tmp_path, D, inertial, uniform):
    jump = {"type": "porousBafflePressure", "D": D, "I": inertial, "length": 0.15, "uniformJump": uniform}
    u = solved(with_baffle(tmp_path, 1000, jump), closed=False).cells("U")[:, 0]
    assert (1e-6 * D * u + 0.5 * inertial * u**2) * 0.15 == pytest.approx(1, rel=1e-4)


def test_a_fixed_jump_drives_the_flow_as_in_interfoam(tmp_path):
    case = with_baffle(tmp_path / "ours", 0, {"type": "fixedJump", "jump": "uniform 100"})
    peer = clone(case, "peer")
    peer.run("interFoam")
    u = solved(case, closed=False).cells("U")[:, 0]
    assert np.abs(u) == pytest.approx(0.1 * 2.01) and u == pytest.approx(peer.cells("U")[:, 0], rel=0.01)


def test_a_jump_that_the_decomposition_would_lose_is_refused(tmp_path):
    case = with_baffle(tmp_path / "serial", 0, {"type": "fixedJump", "jump": "uniform 100"})
    along, across = clone(case, "along"), stream(tmp_path / "across")
    jump = {"type": "fixedJump", "patchType": "cyclic", "jump": "uniform 100", "value": "uniform 0"}
    append(across, "0/p_rgh", boundaryField={"left": jump, "right": jump})
    run_split(along, (1, 2, 1), flows.SOLVER)
    assert difference(solved(case, closed=False), along, "U") < 1e-8
    ranks = builders.decompose(across, (2, 1, 1))
    refusal(across, "p_rgh", "preservePatches", program=flows.SOLVER, ranks=ranks)
