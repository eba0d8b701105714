"""What the tests of twoVelocityFoam share."""

import os
import re
import shutil

import numpy as np
import pytest

import support
from twovelocity import flows, foamfile, measures

SHUT = flows.SIDE_KINDS["noSlip"][2]
ZERO_GRADIENT = {"type": "zeroGradient"}

OUTLET = (ZERO_GRADIENT, ZERO_GRADIENT, {"type": "fixedValue", "value": "uniform 0"})
IS_V1912 = os.environ["WM_PROJECT_VERSION"] == "v1912"
after_v1912 = pytest.mark.skipif(IS_V1912, reason="OpenFOAM v1912 does not have this")


def solved(case, closed=True):
    """Runs a case, and checks its bounds and volume at every step."""
    case.run(flows.SOLVER)
    table = case.table()
    assert measures.overshoot(table) <= 1e-12
    assert not closed or measures.volume_drift(table) <= 1e-13
    return case


def fixed(value):
    return {"type": "fixedValue", "value": f"uniform {value}"}


def refusal(case, *words):
    return support.refusal(case, *words, program=flows.SOLVER)


def difference(a, b, name="alpha.water"):
    assert float(a.times()[-1]) == float(b.times()[-1]) > 0
    return np.abs(a.cells(name) - b.cells(name)).max()


def with_steps(case, end, step, writes=1):
    case.write("system/controlDict", adjustTimeStep=False, deltaT=step, endTime=end, writeInterval=end / writes)
    return case


def add_function(case, library, **entries):
    functions = case.entries["system/controlDict"].get("functions", {})
    own = {entries["type"]: {"libs": [f'"lib{library}.so"'], **entries}}
    case.write("system/controlDict", functions={**functions, **own})
    return case


def forces(case):
    """The force and the moment on the walls, at each step."""
    tables = []
    for name in ("force", "moment"):
        text = (case.path / f"postProcessing/forces/0/{name}.dat").read_text()
        tables.append(np.loadtxt(re.sub(r"[()]", " ", text).splitlines())[:, 1:4])
    return np.hstack(tables)


def from_time(case, name, time):
    """A copy that has only the start and that time."""
    copy = support.clone(case, name)
    for other in copy.times()[1:]:
        if other != time:
            shutil.rmtree(copy.path / other)
    return copy


def repeats(serial, middle, split=(2, 1, 1)):
    """Runs a case whole, on ranks, and on ranks from a time that it wrote. Returns how far their alphas differ."""
    scattered = support.clone(serial, "scattered")
    serial.run(flows.SOLVER)
    resumed = from_time(serial, "resumed", middle)
    support.run_split(scattered, split, flows.SOLVER)
    assert "dropped" not in support.run_split(resumed, split, flows.SOLVER)
    return max(difference(serial, scattered), difference(serial, resumed))


def stream(path, speed=1, end=0.5, **settings):
    """A slab of water, carried along a periodic channel."""
    case = flows.new_flow(path, (20, 4), (1, 0.2), flows.Fluids((1000, 1)), end, sides=("cyclic", "slip"), **settings)
    slab = {"type": "box", "min": (0.1, -1, -1), "max": (0.3, 1, 1)}
    return with_steps(flows.fill(case, {"slab": slab}, [(speed, 0, 0)] * 2), end, 0.01)


def set_turbulence(case, kind, model, **fields):
    """Each field has its dimensions, its value and its wall function."""
    settings = {f"{kind}Model": model, "turbulence": True, "delta": "cubeRootVol", "cubeRootVolCoeffs": {}}
    case.write("constant/turbulenceProperties", simulationType=kind, **{kind: settings})
    for name, (dimensions, value, wall) in fields.items():
        boundary = case.boundary({"type": wall, "value": f"uniform {value}"})
        entries = {"dimensions": dimensions, "internalField": f"uniform {value}", "boundaryField": boundary}
        foamfile.write(case.path / "0" / name, entries, "volSymmTensorField" if name == "R" else "volScalarField")
    return case


NUT = ("[0 2 -1 0 0 0 0]", 0, "nutkWallFunction")
K_EPSILON = {
    "nut": NUT,
    "k": ("[0 2 -2 0 0 0 0]", 0.01, "kqRWallFunction"),
    "epsilon": ("[0 2 -3 0 0 0 0]", 0.002, "epsilonWallFunction"),
}


def obstacle_course(path, dims=2, end=0.12, **settings):
    """A short dam break on a graded mesh, open above, with a block and a baffle in its way."""
    cells = (32, 24) if dims == 2 else (14, 12, 8)
    size = (0.6, 0.5, 0.3)[:dims]
    case = flows.new_flow(
        path, cells, size, flows.WATER_AND_AIR, end, (0, -9.81, 0), writes=2, grading=(2, 1.5, 1), **settings
    )
    for name in ("alpha.water", "U", "p_rgh"):
        (case.path / "0" / name).unlink()
    support.cut_out(case, (0.22, -1, -1), (0.29, 0.07, 0.2))
    x = np.unique(case.mesh.points[:, 0])
    support.add_baffle(case, (x[np.searchsorted(x, 0.1)], 0.1, -1), (0, 0.1, 2))
    flows.set_sides(case, {"top": "open"})
    return flows.fill(case, {"column": {"type": "box", "min": (-1, -1, -1), "max": (0.19, 0.31, 0.23)}})
