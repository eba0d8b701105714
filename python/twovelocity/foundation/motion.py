"""constant/dynamicMeshDict: tanks, floating bodies, other motion solvers and refinement."""

from . import functions1
from .cases import Conversion
from .entries import Entries, NotCarried, flattened, need, picked, renamed, to_text, without, word
from .models import zone_of

FILE = "constant/dynamicMeshDict"
LIBRARIES = {
    "solidBody": "fvMotionSolvers",
    "displacementLaplacian": "fvMotionSolvers",
    "displacementSBRStress": "fvMotionSolvers",
    "velocityLaplacian": "fvMotionSolvers",
    "sixDoFRigidBodyMotion": "sixDoFRigidBodyMotion",
    "rigidBodyMotion": "rigidBodyMeshMotion",
}
MOTIONS = {
    "linearMotion": ("velocity",),
    "rotatingMotion": ("origin", "axis"),
    "axisRotationMotion": ("origin", "radialVelocity"),
    "oscillatingLinearMotion": ("amplitude", "omega"),
    "oscillatingRotatingMotion": ("origin", "amplitude", "omega"),
    "SDA": ("CofG", "lamda", "rollAmax", "rollAmin", "heaveA", "swayA", "Q", "Tp", "Tpn", "dTi", "dTp"),
    "tabulated6DoFMotion": ("CofG", "timeDataFileName"),
}
REFINEMENT = "refineInterval field lowerRefineLevel upperRefineLevel nBufferLayers maxRefinement maxCells".split()


def tabulated(case: Conversion, given: Entries) -> Entries:
    tables = [need(given, key) for key in ("translation", "rotation")]
    if not all(isinstance(table, dict) and word(table, "type") == "table" for table in tables):
        raise NotCarried("sixDoFMotion needs a table for its translation and one for its rotation")
    moves, turns = functions1.rows_of(case, tables[0]), functions1.rows_of(case, tables[1], in_degrees=True)
    if [row[0] for row in moves] != [row[0] for row in turns]:
        raise NotCarried("the tables of sixDoFMotion must have the same times")
    name = f"constant/motion{len(list(case.target.glob('constant/motion*.dat')))}.dat"
    case.write_text(name, to_text([[t, [move, turn]] for (t, move), (_, turn) in zip(moves, turns)]) + "\n")
    case.note(FILE, "sixDoFMotion", "the copy has a spline through the rows of its tables, and not straight lines")
    return {**picked(given, "CofG"), "timeDataFileName": [f'"<case>/{name}"']}


def solid_body(case: Conversion, given: Entries) -> Entries:
    kind = word(given, "solidBodyMotionFunction")
    given = renamed(flattened(given, kind), **{"lambda": "lamda"})
    if kind == "multiMotion":
        own = {key: solid_body(case, part) for key, part in given.items() if "solidBodyMotionFunction" in part}
    elif kind == "sixDoFMotion":
        kind, own = "tabulated6DoFMotion", tabulated(case, given)
    elif kind in MOTIONS:
        own = {key: need(given, key) for key in MOTIONS[kind]}
    else:
        raise NotCarried(f"there is no motion function {kind}")
    if kind == "rotatingMotion":
        own["omega"] = functions1.converted(case, given, "omega")
    return {"solidBodyMotionFunction": [kind], f"{kind}Coeffs": own}


def mover(case: Conversion, given: Entries) -> Entries:
    solver = word(given, "motionSolver", "solver")
    if solver not in LIBRARIES:
        raise NotCarried(f"there is no motion solver {solver or word(given, 'type')}")
    own = without(flattened(given, solver), "type", "libs", "motionSolver", "motionSolverLibs", "dynamicFvMesh")
    own = without(own, "FoamFile") if isinstance(own.get("solver"), dict) else without(own, "FoamFile", "solver")
    if solver == "solidBody":
        zone = zone_of(case, own)
        own = {**({"cellZone": [zone]} if zone else {}), **solid_body(case, own)}
    return {
        "dynamicFvMesh": ["dynamicMotionSolverFvMesh"],
        "motionSolverLibs": [[f'"lib{LIBRARIES[solver]}.so"']],
        "motionSolver": [solver],
        f"{solver}Coeffs": own,
    }


def refiner(given: Entries) -> Entries:
    if word(given, "type", default="refiner") != "refiner" or {"cellZone", "refinementRegions"} & set(given):
        raise NotCarried("only refinement by one field in the whole mesh is carried over")
    return {
        "dynamicFvMesh": ["dynamicRefineFvMesh"],
        **{key: need(given, key) for key in REFINEMENT},
        "unrefineLevel": given.get("unrefineLevel", ["10"]),
        "dumpLevel": given.get("dumpLevel", ["false"]),
        "correctFluxes": [[[name, "none"] for name in ("phi", "rhoPhi", "nHatf", "ghf")]],
    }


def convert_motion(case: Conversion) -> None:
    """Up to version 9 the file has one dynamicFvMesh. Later ones have a mover and a topoChanger."""
    given = case.read(FILE)
    kind = word(given, "dynamicFvMesh", default="staticFvMesh")
    made: Entries = {}
    with case.entry(FILE, "mover" if "mover" in given else "dynamicFvMesh", "The copy's mesh stands still"):
        if kind == "dynamicRefineFvMesh":
            made = refiner(flattened(given, kind))
        elif kind != "staticFvMesh":
            made = mover(case, flattened(given, kind))
        elif word(given.get("mover", {}), "type", default="none") != "none":
            made = mover(case, given["mover"])
    with case.entry(FILE, "topoChanger"):
        if word(given.get("topoChanger", {}), "type", default="none") != "none":
            if made:
                raise NotCarried("a mesh that moves cannot be refined too")
            made = refiner(given["topoChanger"])
    if "distributor" in given:
        case.note(FILE, "distributor", "cells stay on their ranks. Left out")
    if made:
        case.write(FILE, made)
