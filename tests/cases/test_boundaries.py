"""Inlets, outlets and walls."""

import numpy as np
import pytest

from support import (
    assert_same,
    assert_uniform,
    below,
    box,
    clone,
    fill,
    jitter,
    move_points,
    present,
    run_split,
    set_flow,
)
from twovelocity import measures

CHANNEL = ("patch", "wall", "empty")
OUTLET = {"type": "inletOutlet", "inletValue": "uniform 0", "value": "uniform 0"}


def channel(path, warp=0, **settings):
    case = box(path, (20, 10, 1), CHANNEL, **settings)
    jitter(case, warp, (0, 1))
    set_flow(case, 0.5, 25, type="uniform", U=(1, 0, 0))
    return case


@pytest.mark.parametrize("warp", [0, 0.01])
@pytest.mark.parametrize("inlet", ["constant", "profile", "ramp"])
def test_the_liquid_that_enters_is_flow_rate_times_time(tmp_path, inlet, warp):
    case = channel(tmp_path, warp, formulation="interfaceOnly")
    faces = case.mesh.patches["left"]
    profile = np.clip(3 - 5 * case.mesh.face_centres[faces, 1], 0, 1)
    condition, mean = {
        "constant": ({"type": "fixedValue", "value": "uniform 1"}, 1),
        "profile": ({"type": "fixedValue", "value": profile}, -profile @ case.mesh.areas[faces, 0]),
        "ramp": ({"type": "uniformFixedValue", "uniformValue": "table ((0 0.2) (0.5 1))"}, 0.6),
    }[inlet]
    case.write_cells("alpha.water", np.zeros(200), left=condition, right=OUTLET)
    case.run()
    assert case.cells("alpha.water") @ case.mesh.volumes == pytest.approx(0.5 * mean, rel=1e-12)
    assert measures.overshoot(case.table()) <= 1e-12


def test_an_outlet_takes_its_inlet_value_when_the_flow_turns(tmp_path):
    case = channel(tmp_path, formulation="interfaceOnly")
    case.write("constant/flowProperties", scale="table ((0 1) (0.5 -1))")
    case.write("system/controlDict", deltaT=0.025)
    case.write_cells("alpha.water", np.ones(200), right=OUTLET)
    case.run()
    assert case.table()["volume.water"][-1] == pytest.approx(1 - 0.125, rel=1e-12)


@pytest.mark.parametrize(
    "kinds, angle",
    [
        (("cyclic", "wall", "empty"), 0),
        (CHANNEL, 0),
        (("patch", "symmetry", "wall"), 0),
        (("cyclic", "wall", "empty"), 0.4),
    ],
)
@pytest.mark.parametrize("height", [0.03, 0.2, 0.37])
def test_a_flat_film_slides_along_a_wall(tmp_path, kinds, angle, height):
    case = box(tmp_path, (10, 10, 1 if kinds[2] == "empty" else 3), kinds, cellFields=["T"])
    along, up = (np.cos(angle), np.sin(angle), 0), (-np.sin(angle), np.cos(angle), 0)
    move_points(case, lambda p: p @ np.array([along, up, (0, 0, 1)]))
    fill(
        case,
        {"film": below((height * np.array(up)).tolist(), up)},
        *([] if angle else [(2, 0, 0), (-1, 0, 0)]),
        cellFields={"T": {"water": 1, "air": 0}}
    )
    set_flow(case, 0.5, 12, type="uniform", water={"U": along}, air={"U": (-1.5 * np.array(along)).tolist()})
    case.run()
    assert np.abs(case.cells("alpha.water") - case.cells("alpha.water", 0)).max() <= 1e-11
    if not angle:
        assert_uniform(case, "water", (2, 0, 0))
        assert_uniform(case, "air", (-1, 0, 0))


def jet(path, **settings):
    case = channel(path, cellFields=["T"], **settings)
    case.write_cells(
        "alpha.water",
        np.zeros(200),
        right=OUTLET,
        left={
            "type": "fixedValue",
            "value": np.clip(3 - 5 * case.mesh.face_centres[case.mesh.patches["left"], 1], 0, 1),
        },
    )
    case.write_cells("T.water", np.zeros(200), left={"type": "fixedValue", "value": "uniform 7"})
    case.write_cells("T.air", np.full(200, 2.0))
    case.write_faces("Un.air", case.mesh.normals @ (1, 0, 0))
    return case


def test_a_fixed_un_flows_in(tmp_path):
    case = jet(tmp_path)
    case.write_faces("Un.water", np.where(case.mesh.face_centres[:, 0] < 1e-9, -3.0, 99), left="fixedValue")
    case.run()
    assert_uniform(case, "water", (3, 0, 0))
    assert_uniform(case, "air", (1, 0, 0))
    assert np.abs(case.cells("T.water") - 7)[case.cells("alpha.water") > 1e-9].max() < 1e-12


def test_an_inflow_velocity_that_varies_in_time(tmp_path):
    case = jet(tmp_path / "case")
    case.write_faces("Un.water", np.zeros(len(case.mesh.owner)))
    case.write_cells(
        "Uinflow.water",
        np.zeros((200, 3)),
        "[0 1 -1 0 0 0 0]",
        left={"type": "uniformFixedValue", "uniformValue": "table ((0 (1 2 0)) (0.5 (3 -4 0)))"},
    )
    parallel = clone(case, "parallel")
    case.run()
    table = case.table()
    mass = 1000 * table["volume.water"][-1]
    assert (table["momentum_x.water"][-1], table["momentum_y.water"][-1]) == pytest.approx((2 * mass, -mass), rel=1e-12)
    run_split(parallel, (1, 3, 1))
    assert_same(case, parallel, 1e-10, ["T"])


def test_a_wave_of_momentum_leaves_by_the_outlet(tmp_path):
    case = channel(tmp_path)
    fill(case, {"film": below((0, 0.45, 0), (0, 1, 0))}, '"vector(1 + exp(-100*sqr(x - 0.7)), 0, 0)"', (1, 0, 0))
    set_flow(case, 1, 50, type="uniform", U=(1, 0, 0))
    case.run()
    assert np.abs(case.faces("Un.water") - case.mesh.normals[:, 0])[present(case, "water")].max() < 1e-3
