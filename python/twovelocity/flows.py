"""Ready-made flows. Each is an interFoam case, so twoVelocityFoam and its peers run it as it is."""

import math
import re
import shutil
from pathlib import Path
from typing import Any, NamedTuple, Optional, Sequence

import numpy as np

from . import builders, foamfile, skewmesh
from .case import Case
from .foamfile import Array, Entries

SOLVER = "twoVelocityFoam"
AMPLITUDE = 0.01


class Fluids(NamedTuple):
    """Pairs are liquid and gas."""

    rho: tuple[float, float]
    mu: tuple[float, float] = (0, 0)
    sigma: float = 0


WATER_AND_AIR = Fluids((998.2, 1.19), (9.982e-4, 1.821e-5), 0.07274)

# The conditions of alpha, U and p_rgh on each kind of side.
_SHUT = {"type": "fixedFluxPressure", "value": "uniform 0"}
SIDE_KINDS: dict[str, tuple[Entries, Entries, Entries]] = {
    "noSlip": ({"type": "zeroGradient"}, {"type": "noSlip"}, _SHUT),
    "slip": ({"type": "zeroGradient"}, {"type": "slip"}, _SHUT),
    "open": (
        {"type": "inletOutlet", "inletValue": "uniform 0", "value": "uniform 0"},
        {"type": "pressureInletOutletVelocity", "value": "uniform (0 0 0)"},
        {"type": "totalPressure", "p0": "uniform 0", "value": "uniform 0"},
    ),
}
_FIELDS = (
    ("alpha.water", "volScalarField", "[0 0 0 0 0 0 0]", "uniform 0"),
    ("U", "volVectorField", "[0 1 -1 0 0 0 0]", "uniform (0 0 0)"),
    ("p_rgh", "volScalarField", "[1 -1 -2 0 0 0 0]", "uniform 0"),
)


def _set_peer_methods(case: Case) -> None:
    """What interFoam and interIsoFoam need: the settings of their dam break tutorials."""
    case.write(
        "system/fvSchemes",
        ddtSchemes={"default": "Euler"},
        gradSchemes={"default": "Gauss linear"},
        divSchemes={
            "default": "Gauss linear",
            "div(rhoPhi,U)": "Gauss linearUpwind grad(U)",
            "div(phi,alpha)": "Gauss vanLeer",
        },
        laplacianSchemes={"default": "Gauss linear corrected"},
        interpolationSchemes={"default": "linear"},
        snGradSchemes={"default": "corrected"},
    )
    smooth: Entries = {"solver": "smoothSolver", "smoother": "symGaussSeidel", "tolerance": 1e-8, "relTol": 0}
    pressure = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-7, "relTol": 0}
    alpha = {"nAlphaCorr": 2, "nAlphaSubCycles": 1, "cAlpha": 1, "MULESCorr": True, "nLimiterIter": 5}
    case.write(
        "system/fvSolution",
        solvers={
            '"alpha.water.*"': {**smooth, **alpha, "reconstructionScheme": "isoAlpha"},
            '"pcorr.*"': {**pressure, "tolerance": 1e-5},
            "p_rgh": {**pressure, "relTol": 0.05},
            "p_rghFinal": pressure,
            '"(U|k|epsilon|omega).*"': smooth,
        },
        PIMPLE={"momentumPredictor": False, "nCorrectors": 3, "pRefCell": 0, "pRefValue": 0},
    )


def set_sides(case: Case, sides: dict[str, Any]) -> None:
    """Writes the fields at rest. A side has a name from SIDE_KINDS or three conditions of its own, and else no slip."""
    for i, (name, kind, dimensions, value) in enumerate(_FIELDS):
        given = {patch: SIDE_KINDS[side] if isinstance(side, str) else side for patch, side in sides.items()}
        boundary = {**case.boundary(SIDE_KINDS["noSlip"][i]), **{patch: side[i] for patch, side in given.items()}}
        entries = {"dimensions": dimensions, "internalField": value, "boundaryField": boundary}
        foamfile.write(case.path / "0" / name, entries, kind)


SOLIDS = ("tetrahedra", "warped", "polyhedra", "snapped", "layered")


def _make_solid(case: Case, kind: str, cells: Sequence[int], size: Sequence[float], types: Sequence[str]) -> None:
    """The duals of tetrahedra, or cubes that are refined about a ball off the middle and snapped to it. If they are
    `layered`, each wall has two layers."""
    unit = [length / size[0] for length in size]
    if kind == "polyhedra":
        skewmesh.make(case.path / "constant/polyMesh", "tetrahedra", [round((n - 1) / 0.6) for n in cells], unit, types)
        builders.make_dual(case)
    else:
        builders.make_box(case, cells, list(zip(types[::2], types[1::2])), high=unit)
        walls = [side for side, side_type in zip(builders.SIDES, types) if side_type == "wall" and kind == "layered"]

        # snappyHexMesh fails on layers that meet a cyclic patch, so the wall's cells are split there.
        layers = 2 if walls and "cyclic" not in types else 0
        builders.snap_to_sphere(case, (0.41, 0.5 * unit[1], 0.5 * unit[2]), 0.2, True, layers, walls)
        if walls and not layers:
            case.run("refineWallLayer", "-overwrite", f"({' '.join(walls)})", "0.35")
    shutil.rmtree(case.path / "0", ignore_errors=True)

    # Layers lift the points of the other sides off their planes a little.
    mesh, points = case.mesh, case.mesh.points.copy()
    for i, faces in enumerate(mesh.patches[side] for side in builders.SIDES if kind == "layered"):
        points[mesh.vertices[mesh.starts[faces.start] : mesh.starts[faces.stop]], i // 2] = i % 2 * unit[i // 2]
    case.move_points(size[0] * points)


def new_flow(
    path: Path,
    cells: Sequence[int],
    size: Sequence[float],
    fluids: Fluids,
    end: float,
    gravity: Sequence[float] = (0, 0, 0),
    sides: Sequence[Any] = ("noSlip", "noSlip", "noSlip"),
    writes: int = 1,
    grading: Sequence[Any] = (1, 1, 1),
    mesh: Optional[str] = None,
    is_wedge: bool = False,
    **settings: Any,
) -> Case:
    """An empty box from the origin, 2D with two cell counts. Each axis has a constraint, a kind of side or a pair.

    `mesh` is one of skewmesh's kinds or of SOLIDS, in place of a lattice. On the second a 2D flow runs in a slab
    between planes of symmetry. A wedge turns about the x axis.
    """
    if mesh in SOLIDS and len(cells) == 2:
        cells, size, sides = (*cells, 3), (*size, 3 * size[0] / cells[0]), (*sides[:2], "symmetryPlane")
    case = builders.new_case(path, **settings)
    case.write(
        "system/controlDict",
        application=SOLVER,
        endTime=end,
        deltaT=end / writes,
        adjustTimeStep=True,
        maxCo=0.5,
        maxAlphaCo=0.5,
        maxDeltaT=end,
        writeControl="adjustableRunTime",
        writeInterval=end / writes,
    )
    _set_peer_methods(case)
    phases = {
        name: {"transportModel": "Newtonian", "rho": rho, "nu": mu / rho}
        for name, rho, mu in zip(("water", "air"), fluids.rho, fluids.mu)
    }
    case.write("constant/transportProperties", sigma=fluids.sigma, **phases)
    case.write("constant/turbulenceProperties", simulationType="laminar")
    g = {"dimensions": "[0 1 -2 0 0 0 0]", "value": tuple(gravity)}
    foamfile.write(case.path / "constant/g", g, "uniformDimensionedVectorField")

    kinds = builders.by_side([*sides[: len(cells)], "wedge" if is_wedge else "empty"][:3])
    types = ["wall" if kind in SIDE_KINDS else kind for kind in kinds]
    pairs = list(zip(types[::2], types[1::2]))
    counts, high = [*cells, 1][:3], [*size, size[0] / cells[0]][:3]
    if mesh in ("polyhedra", "snapped", "layered"):
        _make_solid(case, mesh, counts, high, types)
    elif mesh or is_wedge:
        skewmesh.make(case.path / "constant/polyMesh", mesh or "square", counts, high, types)
    else:
        builders.make_box(case, counts, pairs, high=high, grading=grading)
    set_sides(case, {name: kind for name, kind in zip(builders.SIDES, kinds) if kind in SIDE_KINDS})
    return case


def constants(case: Case, key: str) -> list[float]:
    """Each value of a key in transportProperties."""
    text = re.sub(r"//.*", "", (case.path / "constant/transportProperties").read_text())
    return [float(value) for value in re.findall(rf"\b{key}\s+([^;]+);", text)]


def merge_velocities(case: Case) -> None:
    """Gives U, which must be at rest, the mean by mass of the phases' Un. The peers start from U."""
    alpha = case.cells("alpha.water", "0")[:, None]
    liquid, gas = constants(case, "rho")
    share = alpha * liquid / (alpha * liquid + (1 - alpha) * gas)
    mean = share * case.mesh.at_centres(case.faces("Un.water", "0"))
    mean += (1 - share) * case.mesh.at_centres(case.faces("Un.air", "0"))
    text = (case.path / "0/U").read_text()
    (case.path / "0/U").write_text(text.replace("uniform (0 0 0)", foamfile.format_value(mean), 1))


def fill(case: Case, shapes: Entries, velocities: Optional[Sequence[Any]] = None) -> Case:
    """`velocities` are those of the liquid and the gas."""
    case.write("system/setVOFFieldsDict", shapes=shapes, Un=velocities and dict(zip(("water", "air"), velocities)))
    case.run("setVOFFields")
    if velocities:
        merge_velocities(case)
    return case


def ball(centre: Sequence[float], radius: float, **more: Any) -> Entries:
    """A sphere, or with two coordinates a circle."""
    if len(centre) == 3:
        return {"type": "sphere", "centre": tuple(centre), "radius": radius, **more}
    return {"type": "cylinder", "centre": (*centre, 0), "axis": (0, 0, 1), "radius": radius, **more}


def level(height: float, normal: Sequence[float] = (0, 1, 0)) -> Entries:
    return {"type": "halfSpace", "point": (0, height, 0), "normal": tuple(normal)}


def wave(height: float, wavelength: float = 1, direction: Sequence[float] = (1, 0, 0)) -> Entries:
    shape = {"amplitude": AMPLITUDE, "wavelength": wavelength, "direction": tuple(direction)}
    return {**level(height), "type": "wave", **shape}


def sheet(
    path: Path, ratio: float, weber: float, n: int = 32, offset: float = 0, dims: int = 2, **settings: Any
) -> Case:
    """Kelvin-Helmholtz, with n cells a wavelength and the surface `offset` of a cell above a face.

    In 3D the wave and the flow run along the diagonal of the box.
    """
    k, gas = 2 * math.pi, 1 / ratio
    fluids = Fluids((1, gas), sigma=(1 + gas) / k**3)
    slip = math.sqrt(weber * fluids.sigma * k * (1 + gas) / gas)
    side = math.sqrt(dims - 1)
    cells = (round(n * side), 3 * n, round(n * side))[:dims]
    end = 0.658 if weber > 1 else 4
    sides = ("cyclic", "slip", "cyclic")
    case = new_flow(path, cells, (side, 3, side)[:dims], fluids, end, sides=sides, writes=20, **settings)
    height = 1.5 + offset / n
    phase = f"{k / side}*(x + {dims - 2}*z)"

    def potential_flow(speed: float, up: int) -> str:
        wiggle = f"{AMPLITUDE * k}*exp({-up * k}*(y - {height}))"
        along = f"{speed / side}*(1 + {up}*{wiggle}*cos({phase}))"
        return f'"vector({along}, {-speed}*{wiggle}*sin({phase}), {dims - 2}*{along})"'

    velocities = [potential_flow(-slip * gas / (1 + gas), -1), potential_flow(slip / (1 + gas), 1)]
    return fill(case, {"sheet": wave(height, 1, (1, 0, dims - 2))}, velocities)


def bubble(path: Path, number: int, n: int = 32, dims: int = 2, offset: float = 0, **settings: Any) -> Case:
    """Hysing et al. (2009), cases 1 and 2, with h = 1/n. In 3D, Adelsberger et al. (2014)."""
    fluids = Fluids((1000, 100), (10, 1), 24.5) if number == 1 else Fluids((1000, 1), (10, 0.1), 1.96)
    sides = ("slip" if dims == 2 else "noSlip", "noSlip", "noSlip")
    case = new_flow(path, (n, 2 * n, n)[:dims], (1, 2, 1)[:dims], fluids, 3, (0, -0.98, 0), sides, 30, **settings)
    centre = (0.5, 0.5 + offset / n, 0.5)[:dims]
    return fill(case, {"all": level(3), "bubble": ball(centre, 0.25, action="subtract")})


def capillary_wave(path: Path, n: int = 32, offset: float = 0, ends: str = "cyclic", **settings: Any) -> Case:
    """Prosperetti (1981)."""
    fluids = Fluids((1, 1), (0.0182571749, 0.0182571749), 1)
    case = new_flow(path, (n, 2 * n), (1, 2), fluids, 2.24, sides=(ends, "slip"), writes=56, **settings)
    return fill(case, {"wave": wave(1 + offset / n)})


def sloshing(path: Path, n: int = 32, offset: float = 0.096, end: float = 12, **settings: Any) -> Case:
    fluids = Fluids((1000, 1))
    case = new_flow(path, (n, n), (1, 1), fluids, end, (0, -9.81, 0), ("slip",) * 2, round(8 * end), **settings)
    return fill(case, {"wave": wave(0.5 + offset / n, 2)})


def still_drop(
    path: Path, n: int = 32, dims: int = 2, offset: Sequence[float] = (0.31, 0.17, 0.43), **settings: Any
) -> Case:
    """2 mm of water, `offset` of a cell from the middle of a 10 mm box of air."""
    case = new_flow(path, (n,) * dims, (0.01,) * dims, WATER_AND_AIR, 0.1, **settings)
    return fill(case, {"drop": ball([0.005 + 0.01 * o / n for o in offset[:dims]], 0.001)})


def drop_at_random(path: Path, radius: float, seed: int, dims: int = 2, **settings: Any) -> Case:
    """Water in air for a second, with a radius in cells of 0.3125 mm. The seed says where in its cell it is."""
    h, n = 0.01 / 32, int(2 * radius + 7)
    case = new_flow(path, (n,) * dims, (n * h,) * dims, WATER_AND_AIR, 1, **settings)
    centre = (n / 2 - 0.5 + np.random.default_rng(seed).random(dims)) * h
    return fill(case, {"drop": ball(centre.tolist(), radius * h)})


def pool(path: Path, n: int = 32, dims: int = 2, offset: float = 0.3, tilt: float = 0, **settings: Any) -> Case:
    """Water at rest in a box of 1 m. `tilt` turns gravity off the mesh's axes."""
    up = (tilt, 1, 0.6 * tilt * (dims - 2))
    gravity = [-9.81 * part / math.hypot(*up) for part in up]
    case = new_flow(path, (n,) * dims, (1,) * dims, WATER_AND_AIR._replace(sigma=0), 1, gravity, **settings)
    return fill(case, {"pool": {**level(0, up), "point": (0.5, 0.5 + offset / n, 0.5)}})


def serpentine(path: Path, n: int, slope: float = 0) -> Case:
    """Water enters a square that seven baffles fold into one long channel. Walls that slope are two cells thick."""
    case = new_flow(path, (n, n), (1, 1), WATER_AND_AIR._replace(sigma=0), 1)
    shutil.rmtree(case.path / "0")
    origins = [(0.125 * (i % 2), 0.125 * i, -1) for i in range(1, 8)]
    if slope:
        builders.cut_out(case, [(origin, (0.875, 0.875 * slope, 0), (0, 2 / n, 0), (0, 0, 3)) for origin in origins])
    else:
        builders.add_baffles(case, [(origin, (0.875, 0, 3)) for origin in origins])
    inflow = {"type": "fixedValue", "value": "uniform (0 0.1 0)"}
    set_sides(case, {"top": "open", "bottom": (SIDE_KINDS["open"][0], inflow, _SHUT)})
    return fill(case, {"water": level(0.06)})


def vortex(path: Path, n: int = 32, **settings: Any) -> Case:
    """Taylor and Green's, in a box of inviscid liquid. It is steady."""
    case = new_flow(path, (n, n), (1, 1), Fluids((1000, 1)), 3, sides=("slip", "slip"), **settings)
    x, y = f"({math.pi}*x)", f"({math.pi}*y)"
    return fill(case, {"all": level(2)}, [f'"vector(sin{x}*cos{y}, -cos{x}*sin{y}, 0)"'] * 2)


CARRIED = (1, 0.6, 0.3)


def carried_drop(path: Path, n: int = 32, dims: int = 2, **settings: Any) -> Case:
    """A drop a million times as dense as its gas. Both cross a periodic box at one velocity."""
    case = new_flow(path, (n,) * dims, (1,) * dims, Fluids((1e6, 1)), 1, sides=("cyclic",) * 3, **settings)
    velocity = (*CARRIED[:dims], 0)[:3]
    return fill(case, {"drop": ball((0.51, 0.47, 0.5)[:dims], 0.2)}, [velocity, velocity])


def sessile_drop(path: Path, angle: float, n: int = 32, dims: int = 2, offset: float = 0.3, **settings: Any) -> Case:
    """Half a ball of radius 1/4 on the floor, which it comes to meet at an angle in degrees."""
    fluids = Fluids((1, 0.1), (0.05, 0.005), 1)
    width, end = (1.5, 4) if 40 < angle < 140 else (2, 40) if angle < 90 else (1.5, 12)
    cells = (round(width * n), n // 2, round(width * n))
    case = new_flow(path, cells[:dims], (width, 0.5, width)[:dims], fluids, end, **settings)
    contact = {"type": "constantAlphaContactAngle", "theta0": angle, "limit": "gradient", "value": "uniform 0"}
    set_sides(case, {"bottom": (contact, *SIDE_KINDS["noSlip"][1:])})
    return fill(case, {"drop": ball((width / 2 + offset / n, 0, width / 2 + 0.5 * offset / n)[:dims], 0.25)})


COLUMN_WIDTH = 0.05715


def column(path: Path, n: int = 14, dims: int = 2, end: float = 0.27, writes: int = 27, **settings: Any) -> Case:
    """Martin and Moyce (1952), with n cells across the column."""
    a = COLUMN_WIDTH
    cells, size = (8 * n, 3 * n, n)[:dims], (8 * a, 3 * a, a)[:dims]
    case = new_flow(path, cells, size, WATER_AND_AIR, end, (0, -9.81, 0), writes=writes, **settings)
    return fill(case, {"column": {"type": "box", "min": (-1, -1, -1), "max": (a, 2 * a, 1)}})


def dam_break(path: Path, n: int, dims: int = 2, end: float = 1.5, **settings: Any) -> Case:
    """A block of water in the corner of a closed tank, 0.584 m each way."""
    case = new_flow(path, (n,) * dims, (0.584,) * dims, WATER_AND_AIR, end, (0, -9.81, 0), **settings)
    return fill(case, {"column": {"type": "box", "min": (-1, -1, -1), "max": (0.205, 0.355, 0.35)}})


def drop_impact(path: Path, n: int, dims: int = 2, end: float = 0.03, **settings: Any) -> Case:
    """A drop of 4 mm hits a pool at 2 m/s, in a box of 20 mm."""
    case = new_flow(path, (n,) * dims, (0.02,) * dims, WATER_AND_AIR, end, (0, -9.81, 0), **settings)
    shapes = {"pool": level(0.0071), "drop": ball((0.0101, 0.012, 0.0098)[:dims], 0.002)}
    return fill(case, shapes, ['"vector(0, y > 0.0085 ? -2 : 0, 0)"', (0, 0, 0)])


def breaking_wave(path: Path, n: int, dims: int = 2, end: float = 1.2, **settings: Any) -> Case:
    """A third-order Stokes wave of steepness 0.55, which is 0.27 m long and plunges in its first period."""
    length, steepness = 0.27, 0.55
    cells, size = (n, n, n // 4)[:dims], (length, length, length / 4)[:dims]
    case = new_flow(path, cells, size, WATER_AND_AIR, end, (0, -9.81, 0), ("cyclic", "slip", "cyclic"), **settings)
    k = 2 * math.pi / length
    a = steepness / k

    # In 3D the crest is slightly bent, so that the flow does not stay 2D.
    x = f"({k}*x + {0.1 * (dims - 2)}*sin({4 * k}*z))"
    surface = f"{a}*(cos({x}) + {steepness / 2}*cos(2*{x}) + {3 * steepness**2 / 8}*cos(3*{x}))"
    shape = {"type": "expression", "expression": f'"y - {length / 2} - {surface}"'}
    speed = f"{a * math.sqrt(9.81 * k * (1 + steepness**2))}*exp({k}*(min(y, {0.7 * length}) - {length / 2}))"
    return fill(case, {"wave": shape}, [f'"vector({speed}*cos({x}), {speed}*sin({x}), 0)"', (0, 0, 0)])


STOKES_LENGTH = 1.936


def stokes_wave(path: Path, n: int = 48, **settings: Any) -> Case:
    """A wave of 5 cm and 1.2 s enters water 0.4 m deep, in a flume of eleven wavelengths with n cells each."""
    size = (11 * STOKES_LENGTH, 0.5)
    case = new_flow(path, (11 * n, 5 * n // 6), size, WATER_AND_AIR, 22, (0, 0, -9.81), ("slip", "slip"), **settings)

    # OpenFOAM's wave models are upside down unless z is the vertical.
    case.move_points(case.mesh.points[:, [0, 2, 1]] * (1, -1, 1))
    maker = {"waveModel": "StokesII", "waveHeight": 0.05, "wavePeriod": 1.2, "waveAngle": 0, "rampTime": 2.4}
    both = {"alpha": "alpha.water", "nPaddle": 1}
    ends: Entries = {"left": {**maker, **both, "activeAbsorption": True}}
    case.write("constant/waveProperties", **ends, right={"waveModel": "shallowWaterAbsorption", **both})
    moved = {"type": "waveVelocity", "value": "uniform (0 0 0)"}
    inlet, outlet = ({"type": "waveAlpha", "value": "uniform 0"}, moved, _SHUT), (SIDE_KINDS["slip"][0], moved, _SHUT)
    set_sides(case, {"left": inlet, "right": outlet, "bottom": "slip", "top": "open"})
    case.write("system/controlDict", libs=['"libwaveModels.so"'], maxDeltaT=0.6 / n)
    return fill(case, {"water": {**level(0, (0, 0, 1)), "point": (0, 0, 0.4)}})


def limit_step(case: Case) -> None:
    """The peers do not keep the capillary and gravity limits of the step by themselves."""
    inertia, (sigma,) = sum(constants(case, "rho")), constants(case, "sigma")
    h = float(np.diff(np.unique(case.mesh.points[:, 1].round(12))).min())
    capillary = math.sqrt(inertia * h**3 / (4 * math.pi * sigma)) if sigma else math.inf
    step = min(capillary, math.sqrt(h / 19.62))
    case.write("system/controlDict", deltaT=0.1 * step, maxDeltaT=step)


def history(case: Case) -> tuple[Array, Array]:
    """The written times, and alpha at each."""
    times = case.times()
    return np.array(times, float), np.array([case.cells("alpha.water", time) for time in times])
