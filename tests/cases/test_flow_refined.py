"""twoVelocityFoam on a mesh that dynamicRefineFvMesh adapts."""

import numpy as np
import pytest

from flowsupport import K_EPSILON, after_v1912, from_time, set_turbulence, solved, with_steps
from support import clone
from twovelocity import bodyflows, builders, flowerrors, flows, meshflows, moving

READ_MARK = {"type": "readFields", "libs": ['"libfieldFunctionObjects.so"'], "fields": ["mark"]}


def adapted(case, levels=1):
    case.write("constant/dynamicMeshDict", **moving.refining(levels))
    return case


def counts(case):
    return [case.mesh_at(time).n_cells for time in case.times()]


def test_a_pool_stays_at_rest_as_cells_split_and_merge(tmp_path):
    """A mark that is not alpha leads the refinement along the surface."""
    case = with_steps(flows.pool(tmp_path, 6, 3, tilt=0.3), 0.2, 0.02, 2)
    case.write_cells("mark", 1.0 * (case.mesh.centres[:, 0] < 0.5))
    case.write("constant/dynamicMeshDict", **{**moving.refining(2), "field": "mark", "unrefineLevel": 0.5})
    case.write("system/controlDict", endTime=0.1, functions={"mark": READ_MARK})
    assert "Refined" in solved(case).path.joinpath(f"log.{flows.SOLVER}").read_text()
    assert flowerrors.largest_speed(case) < 1e-7

    # With nothing marked, all are merged again.
    case.write("constant/dynamicMeshDict", field="alpha.water", lowerRefineLevel=5, unrefineLevel=10)
    case.write("system/controlDict", endTime=0.2, functions=None)
    assert "Warning" not in case.run(flows.SOLVER)
    assert case.table("0.1")["max(U)"].max() < 1e-7 and np.abs(moving.errors_from_start(case)).max() < 1e-8
    assert counts(case)[2] == 216 < counts(case)[1]


def test_momentum_is_kept_through_refinement(tmp_path):
    fluids = flows.Fluids((1000, 1), (1, 0.1))
    case = flows.new_flow(tmp_path, (16, 6, 6), (2, 0.75, 0.75), fluids, 0.4, sides=("cyclic", "slip", "slip"))
    flows.fill(adapted(case), {"drop": flows.ball((0.8, 0.35, 0.4), 0.17)}, [(1, 0.1, 0), (-0.5, 0, 0)])
    log = case.run(flows.SOLVER)
    table = solved_table(case)
    assert "Refined" in log and "Unrefined" in log and "Warning" not in log
    momentum = table["momentum_x.water"] + table["momentum_x.air"]
    assert np.ptp(momentum) < 1e-10 * momentum[0]


def solved_table(case):
    table = case.table()
    assert np.ptp(table["volume.water"]) < 1e-12 * table["volume.water"][0]
    assert table["min(alpha)"].min() > -1e-10 and table["max(alpha)"].max() < 1 + 1e-10
    return table


def test_an_adaptive_dam_break_is_that_of_the_fine_mesh(tmp_path):
    fine, coarse = (solved(flows.dam_break(tmp_path / str(n), n, 3, 0.15, meshPath="polyhedral")) for n in (16, 8))
    ours = meshflows.adapt(flows.dam_break(tmp_path / "ours", 8, 3, 0.15, writes=2), 1)
    scattered = clone(ours, "scattered")
    expected = meshflows.on_lattice(fine, (8,) * 3)
    found = meshflows.on_lattice(solved(ours), (8,) * 3)
    assert np.abs(found - expected).sum() < 0.3 * np.abs(meshflows.on_lattice(coarse, (8,) * 3) - expected).sum()
    assert flowerrors.energy_gain(ours) < 1e-3 and max(counts(ours)) < 0.7 * 16**3

    resumed = from_time(ours, "resumed", "0.075")
    assert "dropped" not in resumed.run(flows.SOLVER)
    assert np.abs(meshflows.on_lattice(resumed, (8,) * 3) - found).max() < 1e-4
    scattered.run(flows.SOLVER, ranks=builders.decompose(scattered, (2, 1, 1)))
    assert solved_table(scattered)["energy.water"][-1] == pytest.approx(ours.table()["energy.water"][-1], rel=0.005)


def test_turbulence_and_cell_fields_follow_the_refinement(tmp_path):
    case = adapted(flows.dam_break(tmp_path, 6, 3, 0.15, cellFields=["T"]))
    set_turbulence(case, "RAS", "kEpsilon", **K_EPSILON)
    case.write("system/setVOFFieldsDict", cellFields={"T": {"water": '"1 + y"', "air": 0}})
    case.run("setVOFFields")
    solved(case)
    heat = [case.cells("T.water", t) * case.cells("alpha.water", t) @ case.mesh_at(t).volumes for t in (0, -1)]
    assert heat[1] == pytest.approx(heat[0], rel=1e-10) and 0 < case.cells("k").min() < case.cells("k").max() < 1


@after_v1912
def test_a_mesh_may_move_and_be_refined_at_once(tmp_path):
    def tank(name, n):
        case = flows.new_flow(tmp_path / name, (n, n, n // 4), (1, 1, 0.25), flows.Fluids((1000, 1)), 1, (0, -9.81, 0))
        flows.set_sides(case, dict.fromkeys(case.mesh.patches, bodyflows.STICKS))
        return with_steps(flows.fill(case, {"water": flows.level(0.51)}), 0.3, 0.01)

    shake = moving.shaking((0.05, 0, 0), 5)
    rigid, both = tank("rigid", 16), tank("both", 8)
    rigid.write("constant/dynamicMeshDict", **shake)
    both.write("constant/dynamicMeshDict", **moving.refining(1), solvers={"shake": shake})
    found = meshflows.liquid_moments(solved(both)) / 0.1275 - (0, 0.5 + 0.05 * np.sin(1.5), 0, 0)
    expected = meshflows.liquid_moments(solved(rigid)) / 0.1275 - (0, 0.5, 0, 0)
    assert found[1] == pytest.approx(expected[1], rel=0.05) and counts(both)[-1] > 128
