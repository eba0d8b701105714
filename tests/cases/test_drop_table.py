"""The function object twoVelocityDrops."""

import itertools
import re

import numpy as np
import pytest

from flowsupport import add_function, with_steps
from support import CYCLIC_2D, CYCLIC_3D, below, box, fill, jitter, sphere
from twovelocity import builders, flows


def rows(case, phase, time=None):
    """Each has the volume, the centroid, the velocity and the area."""
    (file,) = case.path.glob("postProcessing/twoVelocityDrops/*/drops*.dat")
    lines = [re.sub("[()]", "", line).split() for line in file.read_text().splitlines() if line[0] != "#"]
    time = time or lines[-1][0]
    return np.array([line[3:] for line in lines if line[:2] == [time, phase]], float)


def looked_at(case, split=None, **entries):
    add_function(case, "twoVelocityVOF", type="twoVelocityDrops", **entries)
    case.run("postProcess", ranks=builders.decompose(case, split) if split else 1)
    return case


@pytest.mark.parametrize("split", [None, (2, 2, 1)])
@pytest.mark.parametrize("is_lattice", [True, False])
def test_drops_across_a_corner_of_a_periodic_box(tmp_path, is_lattice, split):
    case = box(tmp_path, (20, 20, 20), CYCLIC_3D)
    if not is_lattice:
        jitter(case, 0.008)
    corner = np.array([0.95, 0.08, 0.97])
    images = itertools.product((0, -1), (0, 1), (0, -1))
    shapes = {f"image{i}": sphere((corner + shift).tolist(), 0.27) for i, shift in enumerate(images)}
    fill(case, {**shapes, "small": sphere((0.5, 0.45, 0.55), 0.2)})
    case.write_cells(
        "U", np.where(np.abs(case.mesh.centres[:, :1] - 0.5) < 0.3, (1.0, 2, 3), (1.0, 2, -3)), "[0 1 -1 0 0 0 0]"
    )
    water = rows(looked_at(case, split), "water")
    radii = np.array([0.27, 0.2])
    assert water[:, 0] == pytest.approx(4 / 3 * np.pi * radii**3, rel=1e-6)
    assert water[:, 1:4] == pytest.approx(np.array([corner, (0.5, 0.45, 0.55)]), abs=2e-4)
    assert water[1, 4:7] == pytest.approx((1, 2, 3)) and water[0, 6] < -2
    assert water[:, 7] == pytest.approx(4 * np.pi * radii**2, rel=0.03)
    (air,) = rows(case, "air")
    assert air[[0, 7]] == pytest.approx([1 - water[:, 0].sum(), water[:, 7].sum()])


def test_a_bubble_in_a_film_without_end(tmp_path):
    case = box(tmp_path, (32, 32, 1), ("cyclic", "wall", "empty"))
    hole = {"type": "cylinder", "centre": (0.3, 0.25, 0), "axis": (0, 0, 1), "radius": 0.15, "action": "subtract"}
    fill(case, {"film": below((0, 0.5, 0), (0, 1, 0)), "hole": hole})
    above, bubble = rows(looked_at(case, (3, 1, 1)), "air")
    assert above[[0, 1, 2, 7]] == pytest.approx((0.5, 0.5, 0.75, 1))
    assert bubble[:3] == pytest.approx((np.pi * 0.15**2, 0.3, 0.25), abs=1e-4)
    assert len(rows(case, "water")) == 1


@pytest.mark.parametrize("least, count", [(0, 2), (0.1, 1)])
def test_drops_in_neighbouring_cells_stay_apart(tmp_path, least, count):
    case = box(tmp_path, (10, 10, 1), CYCLIC_2D)
    slabs = [{"type": "box", "min": (a, -1, -1), "max": (b, 2, 2)} for a, b in ((0.1, 0.42), (0.58, 0.67))]
    fill(case, dict(zip("ab", slabs)))
    assert rows(looked_at(case, minVolume=least), "water")[:, 0] == pytest.approx([0.32, 0.09][:count])


@pytest.mark.parametrize("path", ["auto", "polyhedral"])
def test_flow_carries_a_drop_through_its_cyclic_patch(tmp_path, path):
    case = flows.new_flow(
        tmp_path, (24, 24), (1, 1), flows.Fluids((1000, 1)), 0.3, sides=("cyclic",) * 2, meshPath=path
    )
    flows.fill(case, {"drop": flows.ball((0.75, 0.5), 0.2)}, [(1, 0, 0)] * 2)
    add_function(with_steps(case, 0.3, 0.01), "twoVelocityVOF", type="twoVelocityDrops").run(flows.SOLVER)
    for time, x in (("0.2", 0.95), ("0.3", 0.05)):
        (drop,) = rows(case, "water", time)
        assert drop[[1, 2, 4, 5]] == pytest.approx((x, 0.5, 1, 0), abs=1e-3)
