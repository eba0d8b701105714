"""The fluids, turbulence, sources and rotating zones."""

from typing import Callable

from . import functions1
from .cases import Conversion
from .entries import Entries, NotCarried, Units, flattened, need, picked, renamed, without, word

VISCOSITY = {
    "powerLaw": ("k", "n", "nuMin", "nuMax"),
    "HerschelBulkley": ("k", "n", "tau0", "nu0"),
    "BirdCarreau": ("nu0", "nuInf", "k", "n", "a"),
    "CrossPowerLaw": ("nu0", "nuInf", "m", "n"),
    "Casson": ("m", "tau0", "nuMin", "nuMax"),
}
TURBULENCE = """kEpsilon RNGkEpsilon realizableKE LaunderSharmaKE kOmega kOmegaSST kOmegaSSTSAS SpalartAllmaras
    Smagorinsky WALE kEqn dynamicKEqn
    SpalartAllmarasDES SpalartAllmarasDDES SpalartAllmarasIDDES kOmegaSSTDES""".split()


def viscosity(model: str, given: Entries) -> Entries:
    """From version 10 a model that thins with shear takes its nu0 from the fluid's nu."""
    if model in ("constant", "Newtonian"):
        return {"transportModel": ["Newtonian"], "nu": need(given, "nu")[-1:]}
    coefficients = flattened(given, model)
    if model not in VISCOSITY or "tauStar" in coefficients:
        raise NotCarried(f"there is no viscosity model like this {model}" if model else "it names no viscosity model")
    coefficients = picked({"nu0": given.get("nu"), **coefficients}, *VISCOSITY[model])
    return {"transportModel": [model], f"{model}Coeffs": {key: value[-1:] for key, value in coefficients.items()}}


def own_transport(case: Conversion, phase: str, fluid: Entries) -> Entries:
    """Under twoPhaseTransport each phase has a model of its stress."""
    file = f"constant/momentumTransport.{phase}"
    given = case.read(file)
    laminar = given.get("laminar", {})
    model = word(laminar, "model", "laminarModel", default="Stokes")
    with case.entry(file, "", "The phase is Newtonian and laminar in the copy"):
        if word(given, "simulationType", default="laminar") != "laminar":
            raise NotCarried("one phase cannot have a turbulence model of its own")
        if model in ("generalisedNewtonian", "generalizedNewtonian"):
            laminar = flattened(laminar, model)
            return viscosity(word(laminar, "viscosityModel"), {**picked(fluid, "nu"), **laminar})
        if model != "Stokes":
            raise NotCarried(f"there is no {model} model")
    return {}


def convert_fluids(case: Conversion) -> list[str]:
    """Returns the names of the phases."""
    is_split = case.has("constant/phaseProperties")
    file = "constant/phaseProperties" if is_split else "constant/transportProperties"
    given = case.read(file, required=True)
    phases = list(given.get("phases", [[]])[-1])
    if len(phases) != 2:
        raise NotCarried(f"{file}: phases: twoVelocityFoam needs two")
    made: Entries = {"phases": [phases]}
    for phase in phases:
        own = f"constant/physicalProperties.{phase}" if is_split else file
        fluid = case.read(own, required=True) if is_split else given.get(phase, {})
        try:
            made[phase] = {
                **viscosity(word(fluid, "viscosityModel", "transportModel"), fluid),
                "rho": need(fluid, "rho")[-1:],
                **own_transport(case, phase, fluid),
            }
        except NotCarried as cause:
            raise NotCarried(f"{own}: {cause}") from None
    made["sigma"] = ["0"]
    with case.entry(file, "sigma", "It is 0 in the copy"):
        sigma = need(given, "sigma")
        if isinstance(sigma, dict) and word(sigma, "type") != "constant":
            raise NotCarried("twoVelocityFoam has only a constant surface tension")
        made["sigma"] = (need(sigma, "sigma") if isinstance(sigma, dict) else sigma)[-1:]
    case.write("constant/transportProperties", made)

    for name, dimensions in (("g", "0 1 -2 0 0 0 0"), ("hRef", "0 1 0 0 0 0 0")):
        if given := case.read(f"constant/{name}", required=name == "g"):
            kind = f"uniformDimensioned{'Vector' if name == 'g' else 'Scalar'}Field"
            case.write(f"constant/{name}", {"dimensions": [Units(dimensions)], **picked(given, "value")}, kind)
    return phases


def with_coeffs(entries: Entries) -> Entries:
    """Version 12 and later may name a dictionary of coefficients without the ending Coeffs."""
    return {
        (key.removesuffix("Coeffs") + "Coeffs" if isinstance(value, dict) else key): (
            with_coeffs(value) if isinstance(value, dict) else value
        )
        for key, value in entries.items()
    }


def convert_turbulence(case: Conversion) -> None:
    file = "constant/momentumTransport" if case.has("constant/momentumTransport") else "constant/turbulenceProperties"
    given = case.read(file)
    kind = word(given, "simulationType", default="laminar")
    settings = given.get(kind, {})
    model = word(settings, "model", f"{kind}Model", default="Stokes")
    made: Entries = {"simulationType": ["laminar"]}
    with case.entry(file, f"{kind}/model", "The copy is laminar"):
        if model not in (*TURBULENCE, "Stokes"):
            raise NotCarried(f"twoVelocityFoam has no {model} model for the mixture")
        if kind in ("RAS", "LES"):
            own = with_coeffs(without(settings, "model", "viscosityModel"))
            made = {"simulationType": [kind], kind: {f"{kind}Model": [model], "turbulence": ["on"], **own}}
    if kind in ("RAS", "LES") and word(settings, "viscosityModel", default="Newtonian") != "Newtonian":
        case.note(file, f"{kind}/viscosityModel", "give it to a phase in transportProperties. Left out")
    case.write("constant/turbulenceProperties", made)


def zone_of(case: Conversion, given: Entries) -> str:
    """Empty for the whole mesh, which later versions call the zone `all`."""
    mode = word(given, "select", "selectionMode", default="cellZone")
    zone = word(given, "cellZone", default="all")
    if isinstance(given.get("cellZone"), dict) or mode not in ("all", "cellZone") or "cellSet" in given:
        raise NotCarried("its cells must be a cellZone of the mesh, or all")
    if mode == "all" or (zone == "all" and zone not in case.zones):
        return ""
    if zone not in case.zones:
        raise NotCarried(f"the mesh has no cellZone {zone}. Run createZones or topoSet first")
    return zone


def porosity(given: Entries) -> Entries:
    model = word(given, "type")
    if model not in ("DarcyForchheimer", "fixedCoeff", "powerLaw"):
        raise NotCarried(f"there is no porosity model {model}")
    given = flattened(given, model)
    frame = given.get("coordinateSystem", {})
    if not isinstance(frame, dict) or word(frame, "type", default="cartesian") != "cartesian":
        raise NotCarried("its coordinateSystem must be cartesian, and written out in the entry")
    axes = picked(frame.get("coordinateRotation", frame), "e1", "e2", "e3")
    if frame and len(axes) < 2:
        raise NotCarried("its coordinateSystem must give two axes")
    return {
        "type": [model],
        **{key: value[-1:] for key, value in picked(given, "d", "f", "alpha", "beta", "C0", "C1", "rhoRef").items()},
        "coordinateSystem": {"origin": ["(0 0 0)"], **(axes or {"e1": ["(1 0 0)"], "e2": ["(0 1 0)"]})},
    }


def momentum_source(given: Entries) -> Entries:
    sources = need(given, "sources")
    if list(sources) != ["U"]:
        raise NotCarried("only a source of U is carried over")
    rates = [functions1.constant_of(need(sources["U"], part))[0] for part in ("explicit", "implicit")]
    return {**picked(given, "volumeMode"), "injectionRateSuSp": {"U": [rates]}}


def speed_limit(given: Entries) -> Entries:
    if word(given, "field", default="U") != "U":
        raise NotCarried("only U can be limited")
    return picked(given, "max")


# Their types, and ours with its coefficients.
SOURCES: dict[str, tuple[str, Callable[[Entries], Entries]]] = {
    "explicitPorositySource": ("explicitPorositySource", porosity),
    "porosityForce": ("explicitPorositySource", porosity),
    "semiImplicitSource": ("vectorSemiImplicitSource", momentum_source),
    "meanVelocityForce": (
        "meanVelocityForce",
        lambda given: {"fields": ["(U)"], **picked(given, "Ubar", "relaxation")},
    ),
    "limitVelocity": ("limitVelocity", speed_limit),
    "limitMag": ("limitVelocity", speed_limit),
}


def convert_sources(case: Conversion) -> None:
    made = {}
    for file in ("constant/fvOptions", "system/fvOptions", "constant/fvModels", "system/fvConstraints"):
        for name, given in without(case.read(file), "FoamFile").items():
            with case.entry(file, name):
                if not isinstance(given, dict):
                    if given and str(given[0]).startswith("#"):
                        raise NotCarried("it is one of the Foundation's own templates")
                    continue
                kind = word(given, "type")
                if kind not in SOURCES:
                    raise NotCarried(f"there is no model {kind}")
                given = flattened(given, kind)
                zone = zone_of(case, given)
                ours, coefficients = SOURCES[kind]
                cells = {"selectionMode": ["cellZone"], "cellZone": [zone]} if zone else {"selectionMode": ["all"]}
                if not zone and coefficients is porosity:
                    raise NotCarried("a porous zone must be a cellZone of the mesh")
                made[name] = {
                    "type": [ours],
                    **picked(given, "active"),
                    f"{ours}Coeffs": {**cells, **coefficients(given)},
                }
    if made:
        case.write("constant/fvOptions", made)


def convert_rotating_zones(case: Conversion, walls_stand: bool) -> None:
    """Where walls stand, as from version 10, one turns only if its condition on U says so."""
    file = "constant/MRFProperties"
    made = {}
    for name, given in without(case.read(file), "FoamFile").items():
        with case.entry(file, name):
            if not isinstance(given, dict):
                continue
            given = renamed(given, zone="cellZone")
            if not zone_of(case, given):
                raise NotCarried("a rotating zone must be a cellZone of the mesh")

            # OpenFOAM overruns its arrays if an empty patch is among them.
            solid = [patch for patch, entries in case.patches.items() if word(entries, "type") != "empty"]
            standing = [patch for patch in solid if patch not in case.turning and (walls_stand or case.turning)]
            made[name] = {
                "nonRotatingPatches": [standing],
                **picked(given, "cellZone", "active", "nonRotatingPatches", "origin", "axis"),
                "omega": functions1.converted(case, given, "omega"),
            }
    if made:
        case.write(file, made)
