"""What the tests of twoVelocityFoam share."""

import numpy as np

import support
from twovelocity import flows, measures

SHUT = flows.SIDE_KINDS["noSlip"][2]
ZERO_GRADIENT = {"type": "zeroGradient"}


def solved(case, closed=True):
    """Runs a case, and checks its bounds and volume at every step."""
    case.run(flows.SOLVER)
    table = case.table()
    assert measures.overshoot(table) <= 1e-10
    assert not closed or measures.volume_drift(table) <= 1e-12
    return case


def fixed(value):
    return {"type": "fixedValue", "value": f"uniform {value}"}


def refusal(case, *words):
    return support.refusal(case, *words, program=flows.SOLVER)


def difference(a, b, name="alpha.water"):
    assert float(a.times()[-1]) == float(b.times()[-1]) > 0
    return np.abs(a.cells(name) - b.cells(name)).max()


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
