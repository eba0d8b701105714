"""The mesh, and the fields with their boundary conditions."""

import re
from pathlib import Path
from typing import Any

from . import functions1, reader
from .cases import Conversion
from .entries import Entries, NotCarried, Units, entries_text, flattened, lookup, need, picked, renamed, scaled
from .entries import without, word

CONSTRAINTS = ("empty", "wedge", "cyclic", "cyclicSlip", "symmetry", "symmetryPlane")

# Version 12 and later may give dimensions by name.
DIMENSIONS = {
    "alpha": "0 0 0 0 0 0 0",
    "U": "0 1 -1 0 0 0 0",
    "p": "1 -1 -2 0 0 0 0",
    "p_rgh": "1 -1 -2 0 0 0 0",
    "phi": "0 3 -1 0 0 0 0",
    "k": "0 2 -2 0 0 0 0",
    "epsilon": "0 2 -3 0 0 0 0",
    "omega": "0 0 -1 0 0 0 0",
    "nut": "0 2 -1 0 0 0 0",
    "nuTilda": "0 2 -1 0 0 0 0",
    "pointDisplacement": "0 1 0 0 0 0 0",
    "pointMotionU": "0 1 -1 0 0 0 0",
}

NEED_NO_VALUE = (*CONSTRAINTS, "zeroGradient", "noSlip", "slip", "fixedValue", "inletOutlet", "uniformFixedValue")
SAME = (
    *NEED_NO_VALUE,
    *"""calculated fixedGradient outletInlet partialSlip fixedNormalSlip surfaceNormalFixedValue uniformInletOutlet
    movingWallVelocity rotatingWallVelocity translatingWallVelocity pressureInletOutletVelocity pressureInletVelocity
    pressureInletOutletParSlipVelocity pressureNormalInletOutletVelocity pressureDirectedInletOutletVelocity
    flowRateInletVelocity flowRateOutletVelocity variableHeightFlowRateInletVelocity variableHeightFlowRate
    outletPhaseMeanVelocity fixedFluxPressure fixedFluxExtrapolatedPressure totalPressure uniformTotalPressure
    prghPressure prghTotalPressure fixedMean porousBafflePressure fixedJump constantAlphaContactAngle
    dynamicAlphaContactAngle timeVaryingAlphaContactAngle kqRWallFunction kLowReWallFunction epsilonWallFunction
    omegaWallFunction nutkWallFunction nutkRoughWallFunction nutUWallFunction nutURoughWallFunction
    nutUSpaldingWallFunction nutLowReWallFunction turbulentIntensityKineticEnergyInlet
    turbulentMixingLengthDissipationRateInlet turbulentMixingLengthFrequencyInlet oscillatingDisplacement
    angularOscillatingDisplacement timeVaryingMappedFixedValue""".split(),
)
RENAMED = {
    "MRFnoSlip": "noSlip",
    "MRFslip": "slip",
    "movingWallSlipVelocity": "slip",
    "turbulentIntensityKineticEnergy": "turbulentIntensityKineticEnergyInlet",
    "turbulentMixingLengthDissipationRate": "turbulentMixingLengthDissipationRateInlet",
    "turbulentMixingLengthFrequency": "turbulentMixingLengthFrequencyInlet",
}
NEAREST = {
    "interfaceCompression": "zeroGradient",
    "entrainmentPressure": "totalPressure",
    "prghEntrainmentPressure": "prghTotalPressure",
}
OF_TIME = ("uniformValue", "uniformInletValue", "volumetricFlowRate", "massFlowRate", "omega")


def with_version(text: str) -> str:
    header = re.search(r"FoamFile\s*\{([^}]*)\}", text[:4000])
    if not header or re.search(r"\bversion\s", header[1]):
        return text
    return f"{text[:header.start(1)]}\n    version     2.0;{text[header.start(1):]}"


def copy_file(case: Conversion, path: Path) -> None:
    text = with_version(reader.read_text(path))
    name = str(path.relative_to(case.source)).removesuffix(".gz")
    if kind := re.search(r"polyMesh/(cell|face|point)Zones$", name):
        # Version 12 and later write no type, and may leave out which way a zone's faces point.
        text = re.sub(rf"\{{(?=\s*{kind[1]}Labels)", f"{{\n    type {kind[1]}Zone;", text)
        text = re.sub(r"class\s+\w+ZoneList;", "class regIOobject;", text)
        if text.count("faceLabels") > text.count("flipMap"):
            return case.note(name, "", "a zone has no flipMap. All the face zones are left out")
        case.zones += re.findall(r"([^\s(]+)\s*\{\s*type\s+cellZone", text)
    case.write_text(name, text)


def convert_mesh(case: Conversion, folder: str) -> None:
    for path in sorted((case.source / folder / "polyMesh").rglob("*")):
        if path.is_file():
            copy_file(case, path)
    if boundary := reader.found(case.source / folder / "polyMesh/boundary"):
        items = reader.read_list(boundary, case.source)
        given = dict(zip(items[::2], items[1::2]))

        # An internal patch with no faces is only there for the Foundation's balancing of loads.
        case.patches = {
            name: p for name, p in given.items() if (word(p, "type"), word(p, "nFaces")) != ("internal", "0")
        }
        if case.patches != given:
            header = {"version": ["2.0"], "format": ["ascii"], "class": ["polyBoundaryMesh"], "object": ["boundary"]}
            text = f"{entries_text({'FoamFile': header})}{len(case.patches)}\n(\n{entries_text(case.patches)})\n"
            case.write_text(f"{folder}/polyMesh/boundary", text)
        for name, patch in case.patches.items():
            if word(patch, "type") not in (*CONSTRAINTS, "patch", "wall"):
                cause = f"twoVelocityFoam has no patch of type {word(patch, 'type')}, and will refuse the copy"
                case.note(f"{folder}/polyMesh/boundary", name, cause)


def contact_angle(given: Entries) -> Entries:
    model = given.get("contactAngle", {**given, "type": ["constant"]})
    kind = word(model, "type")
    if kind not in ("constant", "dynamic"):
        raise NotCarried(f"its contact angle is of type {kind}")
    angles = renamed(flattened(model, kind), thetaAdv="thetaA", thetaRec="thetaR")
    return {
        "type": [f"{kind}AlphaContactAngle"],
        **picked(angles, "theta0", "uTheta", "thetaA", "thetaR"),
        **picked(given, "limit", "gradient", "value"),
    }


def condition(case: Conversion, given: Entries, file: str, where: str) -> Entries:
    kind = word(given, "type")
    if kind == "contactAngle":
        return contact_angle(given)
    if kind in NEAREST:
        case.note(file, where, f"there is no {kind}. The copy has {NEAREST[kind]}")
    kind = {**RENAMED, **NEAREST}.get(kind, kind)
    if kind not in SAME:
        raise NotCarried(f"the condition {kind} is not known to be the same")
    made = {**renamed(without(given, "profile", "libs"), UnMean="Umean"), "type": [kind]}
    if "profile" in given:
        case.note(file, f"{where}/profile", "the copy's inflow is uniform")
    for key in OF_TIME:
        if key in made:
            made[key] = functions1.converted(case, made, key)
    for key in ("flowRate", "Umean"):
        if key in made:
            made[key] = functions1.constant_of(made[key])
    if "meanVelocity" in made:
        outward = scaled(functions1.constant_of(made["meanVelocity"]), -1)
        return {"type": ["surfaceNormalFixedValue"], "refValue": ["uniform", *outward]}
    return made


def condition_on(name: str, patch: Entries, boundary: Entries) -> Any:
    """A patch's own name comes first, then its groups, and then patterns."""
    groups = [*patch.get("inGroups", [[]])[-1], word(patch, "type")]
    if name in boundary:
        return boundary[name]
    if word(patch, "type") in CONSTRAINTS:
        return {"type": patch["type"]}
    return next((boundary[key] for key in reversed(boundary) if key in groups), lookup(boundary, name))


def convert_field(case: Conversion, file: str) -> None:
    field = case.read(file)
    kind = word(need(field, "FoamFile"), "class")
    inside = need(field, "internalField")
    zero = ["uniform", ["0", "0", "0"] if "Vector" in kind else "0"]
    boundary = {}
    for name, patch in case.patches.items():
        given = condition_on(name, patch, need(field, "boundaryField"))
        if not isinstance(given, dict):
            case.note(file, f"boundaryField/{name}", "this patch has no condition. Give it one in the copy")
            continue
        if word(given, "type").startswith("MRF"):
            case.turning.add(name)
        boundary[name] = given
        with case.entry(file, f"boundaryField/{name}", "Copied as it is: check or replace it"):
            boundary[name] = condition(case, given, file, f"boundaryField/{name}")
        if word(boundary[name], "type") not in NEED_NO_VALUE:
            boundary[name] = {**boundary[name], "value": given.get("value", inside if "uniform" in inside else zero)}
    if "sources" in field:
        case.note(file, "sources", "the values that sources bring are left out")
    case.write(
        file,
        {
            "FoamFile": field["FoamFile"],
            "dimensions": [Units(DIMENSIONS[Path(file).name.split(".")[0]])],
            **({"oriented": ["oriented"]} if kind.startswith("surface") else {}),
            "internalField": inside,
            "boundaryField": boundary,
        },
    )


def convert_time(case: Conversion, time: str, alpha: str) -> None:
    """Only what twoVelocityFoam reads. What the Foundation's solver derives from it needs no note."""
    convert_mesh(case, time)
    folder = case.source / time
    for path in sorted((folder / "uniform").glob("*")):
        if path.is_file():
            copy_file(case, path)
    names = {re.sub(r"(\.orig)?(\.gz)?$", "", path.name) for path in folder.iterdir() if path.is_file()}
    for name in sorted(names):
        if name == alpha or name in DIMENSIONS:
            with case.entry(f"{time}/{name}", ""):
                convert_field(case, f"{time}/{name}")
        elif not re.fullmatch(r"alphaPhi.*|rho|Uf|meshPhi|cellLevel|.*_0|cellDisplacement|cellMotionU", name):
            case.note(f"{time}/{name}", "", "twoVelocityFoam does not solve for this field. Left out")
