"""The system folder."""

from . import functions1
from .cases import Conversion
from .entries import Entries, NotCarried, picked, renamed, without, word

CONTROLS = """startFrom startTime stopAt endTime deltaT writeControl writeInterval purgeWrite writeFormat writePrecision
    writeCompression timeFormat timePrecision runTimeModifiable adjustTimeStep maxCo maxAlphaCo maxDeltaT""".split()
TIMING = ("writeControl", "writeInterval", "executeControl", "executeInterval", "log", "enabled")

# The function objects that are the same in both lines: their library, and their entries.
FUNCTIONS = {
    "probes": ("sampling", ("fields", "probeLocations", "fixedLocations", "interpolationScheme")),
    "forces": ("forces", ("patches", "CofR", "rho", "rhoInf", "p", "U", "pRef")),
}


def function_objects(case: Conversion, file: str, given: Entries) -> Entries:
    made = {}
    for name, own in without(given, "FoamFile").items():
        with case.entry(file, name):
            if not isinstance(own, dict) or word(own, "type") not in FUNCTIONS:
                raise NotCarried("of the function objects only probes and forces are carried over")
            library, keys = FUNCTIONS[word(own, "type")]
            own = renamed(own, startTime="timeStart", endTime="timeEnd")
            made[name] = {
                "libs": [[f'"lib{library}.so"']],
                **picked(own, "type", "timeStart", "timeEnd", *TIMING, *keys),
            }
    return made


def convert_controls(case: Conversion) -> str:
    """Returns the name of the case's solver."""
    file = "system/controlDict"
    given = case.read(file, required=True)
    solver = word(given, "solver", "application", default="interFoam")
    if solver not in ("incompressibleVoF", "interFoam", "foamRun"):
        raise NotCarried(f"{file}: the solver is {solver}. Only cases of incompressibleVoF and interFoam are converted")
    made: Entries = {"application": ["twoVelocityFoam"], "startFrom": ["latestTime"], "stopAt": ["endTime"]}
    for key, value in picked(given, *CONTROLS).items():
        with case.entry(file, key):
            made[key] = functions1.constant_of(value)
    for key in picked(given, "libs", "userTime", "beginTime"):
        case.note(file, key, "it is for the Foundation's OpenFOAM. Left out")
    listed = given.get("functions", {})
    made["functions"] = {
        **function_objects(case, file, listed if isinstance(listed, dict) else {"functions": listed}),
        **function_objects(case, "system/functions", case.read("system/functions")),
    }
    case.write(file, made)
    return solver


def convert_numerics(case: Conversion) -> None:
    """Only a turbulence model, a motion solver and the reference pressure use these."""
    schemes: Entries = {f"{name}Schemes": {} for name in ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")}
    given: Entries = {"wallDist": {"method": ["meshWave"]}, **schemes, **case.read("system/fvSchemes", required=True)}
    if word(given["ddtSchemes"], "default") == "localEuler":
        case.note("system/fvSchemes", "ddtSchemes", "twoVelocityFoam has no local time steps, and says what to edit")
    case.write("system/fvSchemes", given)

    given = case.read("system/fvSolution", required=True)
    usual = {"solver": ["smoothSolver"], "smoother": ["symGaussSeidel"], "tolerance": ["1e-8"], "relTol": ["0"]}
    solvers = {'"(k|epsilon|omega|nuTilda).*"': usual, **given.get("solvers", {})}
    case.write("system/fvSolution", {"solvers": solvers, **picked(given, "PIMPLE", "relaxationFactors")})

    if given := case.read("system/decomposeParDict"):
        kept = without(renamed(given, decomposer="method"), "distributor", "libs")
        case.write("system/decomposeParDict", renamed(kept, simple="simpleCoeffs", hierarchical="hierarchicalCoeffs"))
