"""Cases of the Foundation line: our programs name them, and convertFoundationCase gives their twin."""

import gzip
import re
import subprocess

import numpy as np
import pytest

from flowsupport import K_EPSILON, difference, set_turbulence, solved, with_steps
from support import clone, edit, refusal, select_cells
from twovelocity import bodyflows, flows, foamfile, moving
from twovelocity.case import Case
from twovelocity.foundation import reader
from twovelocity.foundation.entries import Unresolved


def put(case, name, text):
    foamfile.write(case.path / name, text)


def as_foundation(ours, version=13):
    """A dam break's files, as that version has them. Its headers have no version from 9 on."""
    case = clone(ours, f"v{version}")
    (case.path / "constant/turbulenceProperties").rename(case.path / "constant/momentumTransport")
    text = (case.path / "constant/momentumTransport").read_text()
    (case.path / "constant/momentumTransport").write_text(text.replace("RASModel", "model"))
    edit(
        case,
        "system/controlDict",
        r"application \w+",
        "solver incompressibleVoF" if version > 10 else "application interFoam",
    )
    if version >= 10:
        fluids = ours.entries["constant/transportProperties"]
        (case.path / "constant/transportProperties").unlink()
        put(case, "constant/phaseProperties", f"phases (water air); sigma {fluids['sigma']};")
        for phase in ("water", "air"):
            nu = f"{1e6 * fluids[phase]['nu']} [cSt]" if version > 11 else fluids[phase]["nu"]
            put(
                case,
                f"constant/physicalProperties.{phase}",
                f"viscosityModel constant; nu {nu}; rho {fluids[phase]['rho']};",
            )
    for file in case.path.rglob("*"):
        if file.is_file() and version > 8:
            file.write_bytes(re.sub(rb"version\s+2.0;|type\s+cellZone;", b"", file.read_bytes()))
    if version > 11:
        edit(case, "0/alpha.water", r"dimensions\s+\[.*\]", "dimensions []")
    return case


def contents(case):
    return {file: file.read_bytes() for file in case.path.rglob("*") if file.is_file()}


def convert(case):
    return subprocess.run(["convertFoundationCase", case.path, f"{case.path}-copy"], text=True, capture_output=True)


def converted(case, *lost):
    """The copy, after its run. Each line of what is lost starts as given."""
    before = contents(case)
    done = convert(case)
    assert done.returncode == 0 and contents(case) == before, done.stderr
    lines = [line.strip() for line in done.stdout.splitlines()[2:]]
    assert len(lines) == len(lost) and all(map(str.startswith, lines, lost)), lines
    copy = Case(f"{case.path}-copy")
    copy.run(flows.SOLVER)
    return copy


@pytest.fixture
def dam(tmp_path):
    case = with_steps(flows.dam_break(tmp_path / "ours", 12), 0.1, 0.005)
    for name in ("Un.water", "Un.air"):
        (case.path / "0" / name).unlink(missing_ok=True)

    # The converter writes 15 digits, and the pressure's tolerance would magnify the rest.
    air = case.entries["constant/transportProperties"]["air"]
    case.write("constant/transportProperties", air={**air, "nu": 1.5e-5})
    return case


def assert_twins(ours, theirs, *lost):
    copy = converted(theirs, *lost)
    assert difference(solved(ours, closed=False), copy, "U") < 1e-7 and np.abs(copy.cells("U")).max() > 0.01


@pytest.mark.parametrize(
    "version, program",
    [
        (8, flows.SOLVER),
        (9, flows.SOLVER),
        (9, "useDonatingRegion"),
        *((13, name) for name in (flows.SOLVER, "setVOFFields", "useDonatingRegion", "twoVelocityTransportFoam")),
    ],
)
def test_each_program_names_the_cause(dam, version, program):
    refusal(as_foundation(dam, version), "Foundation", "convertFoundationCase", program=program)


def test_a_mover_is_not_passed_over(dam):
    put(dam, "constant/dynamicMeshDict", "mover { type motionSolver; }")
    refusal(dam, "dynamicMeshDict", "Foundation", "mover", program=flows.SOLVER)


@pytest.mark.parametrize("version", [8, 9, 10, 13])
def test_a_turbulent_dam_break(dam, version):
    set_turbulence(dam, "RAS", "kEpsilon", **K_EPSILON)
    assert_twins(dam, as_foundation(dam, version))


def test_files_in_binary_compressed_or_orig_and_patches_by_group(dam):
    dam.write("system/controlDict", writeFormat="binary")
    dam.run("foamFormatConvert")
    case = as_foundation(dam)
    alpha = case.path / "0/alpha.water"
    alpha.with_name("alpha.water.gz").write_bytes(gzip.compress(alpha.read_bytes()))
    alpha.unlink()
    (case.path / "0/U").unlink()
    patches = '#includeEtc "caseDicts/setConstraintTypes"\n wall { type noSlip; }'
    text = f"dimensions [velocity]; internalField uniform (0 0 0); boundaryField {{ {patches} }}"
    foamfile.write(case.path / "0/U.orig", text, "volVectorField")
    assert_twins(dam, case)


def test_the_patch_for_balancing_loads_is_dropped(dam):
    case = as_foundation(dam)
    file = case.path / "constant/polyMesh/boundary"
    start = re.findall(r"startFace +(\d+)", file.read_text())[0]
    patch = f"internal {{ type internal; nFaces 0; startFace {start}; }}"
    file.write_text(re.sub(r"(\d+)\s*\(", lambda count: f"{int(count[1]) + 1}({patch}", file.read_text(), 1))
    assert_twins(dam, case)


@pytest.mark.parametrize(
    "theirs, ours",
    [
        ("theta0 0.5 [rad];", {"type": "constantAlphaContactAngle", "theta0": np.degrees(0.5)}),
        (
            "contactAngle { type dynamic; theta0 70; uTheta 1; thetaAdv 100; thetaRec 40; }",
            {"type": "dynamicAlphaContactAngle", "theta0": 70, "uTheta": 1, "thetaA": 100, "thetaR": 40},
        ),
    ],
)
def test_contact_angles(dam, theirs, ours):
    case = as_foundation(dam)
    wall = r"bottom\s*\{[^}]*\}"
    edit(case, "0/alpha.water", wall, f"bottom {{ type contactAngle; limit gradient; {theirs} }}")
    given = {**ours, "limit": "gradient", "value": "uniform 0"}
    edit(dam, "0/alpha.water", wall, foamfile.format_entries({"bottom": given}))
    assert_twins(dam, case)


def with_zone(case):
    select_cells(case, (0.1, -1, -1), (0.4, 0.3, 1))
    actions = "{name zone; type cellZoneSet; action new; source setToCellZone; set chosen;}"
    case.write("system/topoSetDict", actions=[actions])
    case.run("topoSet")


def test_a_porous_zone(dam):
    with_zone(dam)
    case = as_foundation(dam)
    law = "cellZone zone; type DarcyForchheimer; d (2e7 1e6 0); f (0 0 0);"
    axes = "e1 (0.6 0.8 0); e2 (0 0 1);"
    frame = f"type cartesian; origin (0 0 0); coordinateRotation {{ type axesRotation; {axes} }}"
    put(
        case,
        "constant/fvModels",
        f"a {{ type porosityForce; porosityForceCoeffs {{ {law} coordinateSystem {{ {frame} }} }} }}",
    )
    ours = f"selectionMode cellZone; {law} coordinateSystem {{ origin (0 0 0); {axes} }}"
    put(dam, "constant/fvOptions", f"a {{ type explicitPorositySource; explicitPorositySourceCoeffs {{ {ours} }} }}")
    assert_twins(dam, case)


def test_a_tank_that_turns_ever_faster(dam):
    case = as_foundation(dam)
    turn = "solidBodyMotionFunction rotatingMotion; origin (0 0 0); axis (0 0 1);"
    omega = "omega { type table; units ([ms] [rpm]); values ((0 0) (1000 30)); }"
    put(
        case,
        "constant/dynamicMeshDict",
        f"mover {{ type motionSolver; motionSolver solidBody; cellZone all; {turn} {omega} }}",
    )
    ours = moving.solid_body("rotatingMotion", origin=(0, 0, 0), axis=(0, 0, 1), omega=f"table ((0 0) (1 {np.pi}))")
    dam.write("constant/dynamicMeshDict", **ours)
    assert_twins(dam, case)


def test_a_ships_motion(dam):
    case = as_foundation(dam)
    sda = {"CofG": (0, 0, 0), "rollAmax": 0.2, "rollAmin": 0.1, "heaveA": 1, "swayA": 2, "Q": 2, "Tp": 9, "Tpn": 8}
    sda.update(dTi=0.1, dTp=-0.001)
    mover = {"type": "motionSolver", "motionSolver": "solidBody", "solidBodyMotionFunction": "SDA", "lambda": 50}
    foamfile.write(case.path / "constant/dynamicMeshDict", {"mover": {**mover, **sda}})
    dam.write("constant/dynamicMeshDict", **moving.solid_body("SDA", lamda=50, **sda))
    assert_twins(dam, case)


def test_a_rotating_zone_in_2d(dam):
    select_cells(dam, (-9, -9, -9), (9, 9, 9))
    zone = "{name zone; type cellZoneSet; action new; source setToCellZone; set chosen;}"
    dam.write("system/topoSetDict", actions=[zone])
    dam.run("topoSet")
    case = as_foundation(dam)
    turn = {"cellZone": "zone", "origin": (0, 0, 0), "axis": (0, 0, 1)}
    foamfile.write(case.path / "constant/MRFProperties", {"rotor": {**turn, "omega": "6 [rpm]"}})
    walls = ["left", "right", "bottom", "top"]
    dam.write("constant/MRFProperties", rotor={**turn, "omega": round(np.pi / 5, 15), "nonRotatingPatches": walls})
    assert_twins(dam, case)


def test_a_floating_body(tmp_path):
    ours = with_steps(bodyflows.floating_box(tmp_path / "ours", 500, 0.01, 0.08), 0.1, 0.01)
    case = as_foundation(ours)
    body = {k: v for k, v in ours.entries["constant/dynamicMeshDict"].items() if k != "dynamicFvMesh"}
    foamfile.write(case.path / "constant/dynamicMeshDict", {"mover": {"type": "motionSolver", **body}})
    assert_twins(ours, case)


def test_what_is_lost_is_listed_by_file_and_entry(dam):
    case = as_foundation(dam)
    put(case, "constant/fvModels", "beach { type waveForcing; }")
    put(case, "constant/waveProperties", "waves ();")
    put(
        case,
        "system/functions",
        "#includeFunc residuals(p_rgh)\n gauge { type probes; fields (p); probeLocations (); }",
    )
    (case.path / "0/T").write_bytes((case.path / "0/p_rgh").read_bytes())
    lost = ("system/functions: residuals", "0/T", "constant/fvModels: beach", "constant/waveProperties")
    copy = converted(case, *lost)
    assert "gauge" in (copy.path / "system/controlDict").read_text()
    assert len((copy.path / "notCarriedOver").read_text().splitlines()) == len(lost)
    assert "new or empty" in convert(case).stderr


def test_an_empty_field_is_listed(dam):
    case = as_foundation(dam)
    (case.path / "0/U").write_text("")
    done = convert(case)
    assert done.returncode == 0 and re.search(r"0/U.*it has no entry FoamFile", done.stdout)


@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda case: (case.path / "constant/polyMesh/boundary").unlink(), "no mesh"),
        (lambda case: edit(case, "system/controlDict", "incompressibleVoF", "compressibleVoF"), "compressibleVoF"),
        (lambda case: edit(case, "0/U", r"noSlip;", "noSlip"), "0/U, line"),
        (
            lambda case: edit(case, "constant/physicalProperties.air", "rho.*;", ""),
            "physicalProperties.air: it has no entry rho",
        ),
        (lambda case: put(case, "constant/physicalProperties.air", ""), "air: it names no viscosity model"),
    ],
)
def test_a_case_that_cannot_be_converted_leaves_nothing(dam, spoil, words):
    case = as_foundation(dam)
    spoil(case)
    before = sorted(case.path.parent.iterdir())
    done = convert(case)
    assert done.returncode == 1 and words in done.stderr and sorted(case.path.parent.iterdir()) == before


@pytest.mark.parametrize(
    "text, value",
    [
        ('L (1 2 3); rho 5; x #calc "$rho*cmptProduct($<vector>L)";', [30]),
        ('h 3; x #calc "$<scalar>{h}/2";', [1.5]),
        ('h 3; x #calc "$h/2";', [1]),
        ('L (1 2 3); x #calc "(tensor::one-tensor::I)&cmptSqr($<vector>L)";', [13, 10, 5]),
        ("u 2; x (#neg $u 0 0);", [-2, 0, 0]),
        ("a { b 4; } c { d $!a/b; e $../a/b; } x ($c/d $c.e);", [4, 4]),
        ("x (36 0 0) [km/hr];", [10, 0, 0]),
        ("x [l/min] 60;", [1e-3]),
        ("m one;\n#ifeq $m two\nx 2;\n#else\nx 1;\n#endif", [1]),
    ],
)
def test_macros_and_units(tmp_path, text, value):
    (tmp_path / "file").write_text(text)
    assert np.array(reader.read(tmp_path / "file", tmp_path)["x"], float).ravel() == pytest.approx(value)


def test_code_is_not_run(tmp_path):
    (tmp_path / "file").write_text('x #calc "exit(1)"; y #codeStream { code #{ os << 1; #}; };')
    assert all(isinstance(value[0], Unresolved) for value in reader.read(tmp_path / "file", tmp_path).values())
