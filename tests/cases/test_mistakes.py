"""Each mistake stops the run before anything is written, and names the file, the entry and the cause."""

import re

import numpy as np
import pytest

from support import below, box, edit, forget_mesh, jitter, move_points, refusal, set_flow, sphere, vortex
from twovelocity import builders, flows
from twovelocity.case import RunFailed


@pytest.fixture
def case(tmp_path):
    return builders.benchmark(tmp_path, 2, 8)


@pytest.mark.parametrize(
    "file, entries, words",
    [
        (
            "system/fvSolution",
            {"twoVelocityVOF": {"fluxInterpolant": "From"}},
            ["fluxInterpolant", "Did you mean 'Fromm'", "LaxWendroff, MC"],
        ),
        (
            "system/fvSolution",
            {"twoVelocityVOF": {"formulaton": "oneVelocity"}},
            ["formulaton", "Did you mean 'formulation'"],
        ),
        ("system/fvSolution", {"twoVelocityVOF": None, "twoVelocityVof": {}}, ["Did you mean 'twoVelocityVOF'"]),
        ("system/fvSolution", {"twoVelocityVOF": {"alphaMin": 1.5}}, ["alphaMin", "at most 1"]),
        ("system/fvSolution", {"twoVelocityVOF": {"alphaMin": 0}}, ["alphaMin", "above 0"]),
        ("constant/transportProperties", {"air": {"rho": -1}}, ["rho", "positive"]),
        ("constant/transportProperties", {"air": {"rho": "[0 1 0 0 0 0 0] 1"}}, ["dimensions"]),
        ("constant/transportProperties", {"phases": ["water"]}, ["phases", "two"]),
        ("constant/flowProperties", {"period": 0}, ["period", "positive"]),
        ("constant/flowProperties", {"period": None, "peroid": 1}, ["Did you mean 'period'"]),
        ("constant/flowProperties", {"type": "vortex"}, ["reversedVortex, deformation, fields"]),
        ("constant/flowProperties", {"type": "deformation"}, ["3D mesh"]),
        (
            "constant/flowProperties",
            {"type": "expression", "period": None, "U": '"vector(x, y"'},
            ["'U'", "cannot evaluate"],
        ),
        ("constant/flowProperties", {"type": "expression", "period": None, "U": '"x"'}, ["'U'", "must give a vector"]),
        (
            "constant/flowProperties",
            {"type": "expression", "period": None, "U": '"vector(sqrt(x - 2), 0, 0)"'},
            ["'U'", "NaN"],
        ),
        ("system/controlDict", {"adjustTimeStep": True, "maxCo": -1}, ["maxCo", "positive"]),
        ("constant/dynamicMeshDict", {"dynamicFvMesh": "movingConeTopoFvMesh"}, ["layer addition", "staticFvMesh"]),
    ],
)
def test_bad_entries(case, file, entries, words):
    case.write(file, **entries)
    refusal(case, file, *words)


def test_a_word_that_is_no_slip_gets_no_guess(case):
    case.write("system/setVOFFieldsDict", shapes={"drop": {"type": "torus"}})
    assert "Did you mean" not in refusal(case, "'torus'", "sphere, cylinder", program="setVOFFields")


@pytest.mark.parametrize(
    "file, encoding, cause",
    [
        ("system/controlDict", "utf-8-sig", "byte-order mark"),
        ("system/fvSolution", "utf-16", "UTF-16"),
        ("system/fvSchemes", "utf-16-be", "UTF-16"),
        ("constant/flowProperties", "utf-8-sig", "byte-order mark"),
        ("constant/transportProperties", "utf-16-le", "UTF-16"),
        ("system/setVOFFieldsDict", "utf-8-sig", "byte-order mark"),
        ("0/alpha.water", "utf-8-sig", "byte-order mark"),
        ("system/included", "utf-16", "UTF-16"),
    ],
)
def test_encodings_that_openfoam_cannot_read(case, file, encoding, cause):
    case.write_cells("alpha.water", np.zeros(64))
    (case.path / "system/included").write_text("a 1;")
    edit(case, "system/fvSolution", "twoVelocityVOF", '#include "included"\ntwoVelocityVOF')
    (case.path / file).write_text((case.path / file).read_text(), encoding)
    refusal(case, file, cause, program="setVOFFields" if "setVOF" in file else "twoVelocityTransportFoam")


def test_missing_fields(case):
    case.write("system/fvSolution", twoVelocityVOF={"cellFields": ["T"]})
    refusal(case, "0/T.water", "cellFields")
    (case.path / "0/Un.air").unlink()
    refusal(case, "0/Un.air", "interfaceOnly")
    case.write("system/fvSolution", twoVelocityVOF={"formulation": "interfaceOnly"})
    set_flow(case, 1, 10, type="fields")
    refusal(case, "0/phi", "phi.water and phi.air")


def test_bad_fields(case):
    alpha = case.cells("alpha.water")
    case.write_cells("alpha.water", 100 * alpha)
    refusal(case, "0/alpha.water", "percent")
    case.write_cells("alpha.water", alpha, left={"type": "fixedValue", "value": "uniform 1.5"})
    refusal(case, "0/alpha.water", "patch left", "1.5")
    case.write_cells("alpha.water", alpha, "[0 1 0 0 0 0 0]")
    refusal(case, "0/alpha.water", "dimensions")
    case.write_cells("alpha.water", np.where(alpha > 0, np.nan, alpha))
    refusal(case, "0/alpha.water", "nan")


@pytest.mark.parametrize("ranks", [1, 3])
def test_nan_in_a_binary_field_of_one_rank(case, ranks):
    case.write_cells("alpha.water", np.where(np.arange(64) == 63, 0.123, 0))
    case.run("foamFormatConvert")
    if ranks > 1:
        builders.decompose(case, (ranks, 1, 1))
    for file in case.path.rglob("alpha.water"):
        file.write_bytes(file.read_bytes().replace(np.float64(0.123).tobytes(), np.float64(np.nan).tobytes()))
    refusal(case, "0/alpha.water", "NaN", ranks=ranks)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_flux_that_is_far_from_solenoidal(case, ranks):
    flux = case.mesh.flux_of(vortex)
    flux[np.flatnonzero(case.mesh.owner == 54)[0]] += 0.02
    case.write_faces("phi", flux)
    set_flow(case, 1, 30, type="fields")
    case.write("system/fvSolution", twoVelocityVOF={"formulation": "oneVelocity"})
    if ranks > 1:
        builders.decompose(case, (ranks, 1, 1))
    assert re.search(
        r"1\.28\d* 1/s in the cell at \(0\.(8125|9375) 0\.8125",
        refusal(case, "0/phi", "far from solenoidal", ranks=ranks),
    )


def test_an_unoriented_flux_in_parallel(case):
    case.write_faces("phi", case.mesh.flux_of(vortex))
    edit(case, "0/phi", "oriented oriented;", "")
    set_flow(case, 1, 30, type="fields")
    builders.decompose(case, (2, 1, 1))
    refusal(case, "0/phi", "oriented", ranks=2)


def test_a_step_that_is_far_too_long_names_one_that_would_do(case):
    case.write("constant/flowProperties", period=1000)
    builders.set_steps(case, 10, 1)
    step = float(re.findall(r"Set 'deltaT (\S+);", refusal(case, "system/controlDict", "at most 64 parts"))[0])
    builders.set_steps(case, 2 * step, 2)
    assert 0.99 < float(re.findall(r"Co = (\S+)", case.run())[0]) < 1.001


def test_staggered_momentum_off_the_lattice(case):
    jitter(case, 0.01, (0, 1))
    refusal(case, "polyhedral", "cellFields", "interfaceOnly")


def test_emfpa_in_3d(tmp_path):
    refusal(builders.benchmark(tmp_path, 3, 4, donatingRegion="EMFPA"), "donatingRegion", "2D")


@pytest.mark.parametrize(
    "kind, words", [("cyclicAMI", "AMI is not supported"), ("cyclic", "rotational cyclic"), ("overset", "overset")]
)
def test_unsupported_patches(tmp_path, kind, words):
    case = box(tmp_path, (4, 4, 1), formulation="interfaceOnly")
    move_points(
        case, lambda p: np.stack([(2 - p[:, 1]) * np.cos(p[:, 0]), (2 - p[:, 1]) * np.sin(p[:, 0]), p[:, 2]], axis=1)
    )
    for side, other in (("left", "right"), ("right", "left")):
        edit(
            case,
            "constant/polyMesh/boundary",
            rf"{side}\s*\{{\s*type\s+wall;\s*inGroups[^;]*;",
            f"{side} {{ type {kind}; neighbourPatch {other}; "
            "transform rotational; rotationAxis (0 0 1); rotationCentre (0 0 0);",
        )
    forget_mesh(case)
    refusal(case, "polyMesh", "left", words)


@pytest.mark.parametrize(
    "shape, words",
    [
        (sphere((5, 5, 0.5), 0.1), ["outside the mesh"]),
        (below((0, -1, 0), (0, 1, 0)), ["outside the mesh"]),
        (sphere((0.5, 0.5, 0.5), -1), ["radius", "positive"]),
        ({"type": "spher"}, ["Did you mean 'sphere'"]),
        (sphere((0.5, 0.5, 0.5), 0.1, center=(0, 0, 0)), ["Did you mean 'centre'"]),
    ],
)
def test_bad_shapes(case, shape, words):
    case.write("system/setVOFFieldsDict", shapes={"drop": shape})
    refusal(case, "setVOFFieldsDict", "drop", *words, program="setVOFFields")


@pytest.mark.parametrize("cells", [(8, 8, 1), (24, 24, 24)])
@pytest.mark.parametrize(
    "expression, cause",
    [("1/(x - 0.5)", "infinite"), ("sin(1e6*x*y + 3e5*z)", "noise"), ("y - 0.5 + 0.01*rand()", "noise")],
)
def test_expressions_that_bound_no_shape(tmp_path, cells, expression, cause):
    case = box(tmp_path, cells)
    case.write("system/setVOFFieldsDict", shapes={"blob": {"type": "expression", "expression": f'"{expression}"'}})
    refusal(case, "setVOFFieldsDict", "blob", cause, program="setVOFFields")


@pytest.fixture
def dam(tmp_path):
    case = flows.dam_break(tmp_path, 8)
    flows.set_sides(case, {"top": "open"})
    case.run("setVOFFields")
    return case


@pytest.mark.parametrize("adjusts", [False, True])
@pytest.mark.parametrize("step", [0, -0.01])
def test_a_step_that_is_not_positive(dam, step, adjusts):
    dam.write("system/controlDict", deltaT=step, adjustTimeStep=adjusts)
    refusal(dam, "controlDict", "deltaT", "positive", program=flows.SOLVER)


@pytest.mark.parametrize(
    "old, new, words",
    [
        (r"dimensions +\[0 0", "dimensions [0 1", ["dimensions"]),
        (r"inletValue +uniform 0", "inletValue uniform 100", ["patch top", "inletValue", "percent"]),
    ],
)
def test_a_bad_alpha_in_a_flow(dam, old, new, words):
    edit(dam, "0/alpha.water", old, new)
    refusal(dam, "0/alpha.water", *words, program=flows.SOLVER)


def test_an_inlet_value_that_goes_wrong_later(dam):
    later = "uniformFixedValue; uniformValue table ((0 0) (0.01 0) (0.02 100));"
    edit(dam, "0/alpha.water", "inletOutlet;", later)
    with pytest.raises(RunFailed, match="alpha.water: patch top: its value is"):
        dam.run(flows.SOLVER)


def test_several_cells_between_empty_patches(tmp_path):
    case = box(tmp_path, (4, 4, 3), ("wall", "wall", "empty"), formulation="interfaceOnly")
    refusal(case, "polyMesh", "one cell thick", "back, front")
