"""Ready-made cases: a box, and the paper's two benchmarks in it."""

import math
import shutil
from pathlib import Path
from typing import Any, Optional, Sequence

import numpy as np

from . import foamfile
from .case import Case
from .foamfile import Array, Entries, format_entries, format_value

SIDES = {
    "left": (0, 4, 7, 3),
    "right": (1, 2, 6, 5),
    "bottom": (0, 1, 5, 4),
    "top": (3, 7, 6, 2),
    "back": (0, 3, 2, 1),
    "front": (4, 5, 6, 7),
}


def new_case(path: Path, **settings: Any) -> Case:
    """Everything but the mesh, the flow and the fields. `settings` are twoVelocityVOF's."""
    shutil.rmtree(path, ignore_errors=True)
    case = Case(path)
    case.write(
        "system/controlDict",
        application="twoVelocityTransportFoam",
        startFrom="latestTime",
        stopAt="endTime",
        endTime=1,
        deltaT=0.01,
        writeControl="runTime",
        writeInterval=1,
        writeFormat="binary",
        writePrecision=17,
        timePrecision=8,
    )
    case.write(
        "system/fvSchemes",
        **{f"{kind}Schemes": {} for kind in ("ddt", "grad", "div", "laplacian", "interpolation", "snGrad")},
    )
    case.write("system/fvSolution", twoVelocityVOF=settings)
    case.write("constant/transportProperties", phases=["water", "air"], water={"rho": 1000}, air={"rho": 1})
    return case


def by_side(kinds: Sequence[Any]) -> list[str]:
    return [side for kind in kinds for side in ((kind, kind) if isinstance(kind, str) else kind)]


def make_box(
    case: Case,
    cells: Sequence[int],
    kinds: Sequence[Any] = ("wall", "wall", "wall"),
    low: Sequence[float] = (0, 0, 0),
    high: Sequence[float] = (1, 1, 1),
    grading: Sequence[Any] = (1, 1, 1),
) -> None:
    """`kinds` are the patch types along each axis: one for both sides, or a pair."""
    names = list(SIDES)
    types = by_side(kinds)
    patches = {
        name: {
            "type": types[i],
            "faces": [SIDES[name]],
            **({"neighbourPatch": names[i ^ 1]} if types[i] == "cyclic" else {}),
        }
        for i, name in enumerate(names)
    }
    corners = [
        (x, y, z)
        for z in (low[2], high[2])
        for x, y in ((low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1]))
    ]
    case.write(
        "system/blockMeshDict",
        vertices=corners,
        boundary=f"({format_entries(patches)})",
        blocks=["hex", tuple(range(8)), tuple(cells), "simpleGrading", format_value(grading)],
    )
    case.run("blockMesh")


def set_steps(case: Case, end: float, steps: int, writes: int = 1) -> None:
    case.write("system/controlDict", endTime=end, deltaT=end / steps, writeInterval=end / writes)


def peak_rate(dims: int, n: int) -> float:
    """The largest inflow per volume of a benchmark's flow on a uniform mesh, at its peak."""
    x = np.linspace(0, 1, n + 1)
    square = np.sin(np.pi * x) ** 2
    size = square[:-1] + square[1:]
    mean = np.abs(np.diff(square)) * n / np.pi
    if dims == 2:
        return float(0.5 * n * (np.outer(size, mean) + np.outer(mean, size)).max())
    pairs = np.outer(size, mean) + np.outer(mean, size)
    return 0.5 * n * max(float((2 * s * np.outer(mean, mean) + m * pairs).max()) for s, m in zip(size, mean))


def benchmark_steps(dims: int, n: int, period: float, courant: float = 0.5) -> int:
    """An even number, so that half the period is a step."""
    return 2 * math.ceil(0.5 * period * peak_rate(dims, n) / courant)


def set_benchmark(case: Case, dims: int, period: float = 1, shapes: Optional[Entries] = None) -> None:
    """The flow and the initial fields of the paper's section 5, on the case's mesh."""
    case.write("constant/flowProperties", type="reversedVortex" if dims == 2 else "deformation", period=period)
    drop = (
        {"type": "cylinder", "centre": (0.5, 0.75, 0), "axis": (0, 0, 1)}
        if dims == 2
        else {"type": "sphere", "centre": (0.35, 0.35, 0.35)}
    )
    velocities = {
        phase: '"vector(' + "*".join(f"{wave}*pi()*{x})" for x in "xyz"[:dims]) + ', 0, 0)"'
        for phase, wave in (("water", "sin(4"), ("air", "cos(2"))
    }
    staggered = case.entries["system/fvSolution"]["twoVelocityVOF"].get("formulation") != "interfaceOnly"
    case.write(
        "system/setVOFFieldsDict",
        shapes=shapes or {"drop": {**drop, "radius": 0.15}},
        Un=velocities if staggered else None,
    )
    case.run("setVOFFields")


def benchmark(
    path: Path,
    dims: int,
    n: int,
    period: float = 1,
    courant: float = 0.5,
    shapes: Optional[Entries] = None,
    **settings: Any,
) -> Case:
    case = new_case(path, **settings)
    make_box(case, (n, n, n if dims == 3 else 1), ("wall", "wall", "wall" if dims == 3 else "empty"))
    set_steps(case, period, benchmark_steps(dims, n, period, courant))
    set_benchmark(case, dims, period, shapes)
    return case


def make_gmsh(case: Case, geometry: str) -> None:
    """Meshes a gmsh geometry. Its outer faces become the patch defaultFaces."""
    (case.path / "mesh.geo").write_text('SetFactory("OpenCASCADE");\n' + geometry)
    case.run("gmsh", "-3", "-format", "msh2", "mesh.geo")
    case.run("gmshToFoam", "mesh.msh")


def make_tetrahedra(case: Case, size: float) -> None:
    make_gmsh(
        case,
        f"Box(1) = {{0, 0, 0, 1, 1, 1}}; Physical Volume(1) = {{1}};\n"
        f"Mesh.MeshSizeMin = {size}; Mesh.MeshSizeMax = {size};\n",
    )


def make_dual(case: Case) -> None:
    case.run("polyDualMesh", "60", "-overwrite")
    (case.path / "constant/polyMesh/cellZones").unlink(missing_ok=True)


_LAYERS = {
    "relativeSizes": True,
    "expansionRatio": 1.3,
    "finalLayerThickness": 0.4,
    "minThickness": 0.05,
    "featureAngle": 120,
    "slipFeatureAngle": 30,
    "maxFaceThicknessRatio": 0.5,
    "maxThicknessToMedialRatio": 0.5,
    "minMedialAxisAngle": 90,
    "nLayerIter": 30,
    "nRelaxIter": 5,
    **dict.fromkeys(("nSmoothSurfaceNormals", "nSmoothNormals", "nSmoothThickness"), 2),
    **dict.fromkeys(("nGrow", "nBufferCellsNoExtrude"), 0),
}


def snap_to_sphere(
    case: Case,
    centre: Sequence[float],
    radius: float,
    filled: bool = False,
    layers: int = 0,
    layered: Sequence[str] = ("ball",),
) -> None:
    """Refines the unit box about a sphere and snaps to it. It is an obstacle, unless it is `filled` with cells.

    The patches in `layered` get the layers.
    """
    zone = {"faceZone": "ball", "cellZone": "ball", "cellZoneInside": "inside"}
    quality = {
        "maxNonOrtho": 65,
        "maxBoundarySkewness": 20,
        "maxInternalSkewness": 4,
        "maxConcave": 80,
        "minVol": 1e-13,
        "minTetQuality": 1e-15,
        "minArea": -1,
        "minTwist": 0.02,
        "minDeterminant": 0.001,
        "minFaceWeight": 0.05,
        "minVolRatio": 0.01,
        "minTriangleTwist": -1,
        "nSmoothScale": 4,
        "errorReduction": 0.75,
    }
    case.write(
        "system/snappyHexMeshDict",
        castellatedMesh=True,
        snap=True,
        addLayers=layers > 0,
        mergeTolerance=1e-6,
        geometry={"ball": {"type": "searchableSphere", "centre": centre, "radius": radius}},
        castellatedMeshControls={
            "maxLocalCells": 10**6,
            "maxGlobalCells": 10**6,
            "minRefinementCells": 0,
            "nCellsBetweenLevels": 1,
            "features": [],
            "refinementSurfaces": {"ball": {"level": (1, 1), **(zone if filled else {})}},
            "resolveFeatureAngle": 30,
            "refinementRegions": {},
            "locationInMesh": (0.05, 0.06, 0.07),
            "allowFreeStandingZoneFaces": False,
        },
        snapControls={"nSmoothPatch": 3, "tolerance": 2, "nSolveIter": 30, "nRelaxIter": 5},
        addLayersControls={"layers": dict.fromkeys(layered, {"nSurfaceLayers": layers}), **_LAYERS},
        meshQualityControls=quality,
    )
    case.run("snappyHexMesh", "-overwrite")


def make_stitched(case: Case, left: Sequence[int], right: Sequence[int]) -> None:
    """Two halves of the unit box, with these cells along y, z and x. Slivers join them where they do not match."""
    corners = [(x, y, z) for x in (0, 0.5, 0.5, 1) for y, z in ((0, 0), (1, 0), (1, 1), (0, 1))]
    sides = [[3, 2, 1, 0], [4, 5, 6, 7], [11, 10, 9, 8]]
    case.write(
        "system/blockMeshDict",
        vertices=corners,
        blocks=[
            f"hex (0 1 2 3 4 5 6 7) {format_value(left)} simpleGrading (1 1 1)",
            f"hex (8 9 10 11 12 13 14 15) {format_value(right)} simpleGrading (1 1 1)",
        ],
        defaultPatch={"name": "walls", "type": "wall"},
        boundary=[f"p{i} {{type wall; faces (({' '.join(map(str, face))}));}}" for i, face in enumerate(sides)],
        mergePatchPairs=["(p1 p2)"],
    )
    case.run("blockMesh")


def decompose(case: Case, split: "Sequence[int] | Array") -> int:
    """Three numbers cut along the axes, and an array names each cell's rank. Returns the ranks."""
    if isinstance(split, np.ndarray):
        ranks = int(split.max()) + 1
        foamfile.write(case.path / "constant/ranks", f"{len(split)} {format_value(split.tolist())}", "labelList")
        case.write("system/decomposeParDict", numberOfSubdomains=ranks, method="manual", coeffs={"dataFile": '"ranks"'})
    else:
        ranks = math.prod(split)
        case.write("system/decomposeParDict", numberOfSubdomains=ranks, method="hierarchical", coeffs={"n": split})
    case.run("decomposePar", "-force", "-latestTime")
    return ranks


def add_baffles(case: Case, plates: Sequence[tuple[Sequence[float], Sequence[float]]], kind: str = "wall") -> None:
    """Each plate has an origin and a span. Their two sides are the patches near and far."""

    def side(name: str, other: str) -> dict[str, str]:
        return {"name": name, "type": kind, **({"neighbourPatch": other} if kind == "cyclic" else {})}

    patches = {"master": side("near", "far"), "slave": side("far", "near")}
    common: dict[str, Any] = {"type": "searchableSurface", "surface": "searchablePlate", "patches": patches}
    baffles = {f"plate{i or ''}": {**common, "origin": origin, "span": span} for i, (origin, span) in enumerate(plates)}
    case.write("system/createBafflesDict", internalFacesOnly=True, noFields=True, baffles=baffles)
    case.run("createBaffles", "-overwrite")
    case.__dict__.pop("mesh", None)


def cut_out(case: Case, boxes: Sequence[Sequence[Sequence[float]]], patch: str = "left") -> None:
    """Each box has an origin and three edges. The faces that it lays bare join the patch."""
    chosen: Entries = {"name": "kept", "type": "cellSet"}
    actions = [
        dict(chosen, action="add" if n else "new", source="rotatedBoxToCell", origin=origin, i=i, j=j, k=k)
        for n, (origin, i, j, k) in enumerate(boxes)
    ]
    actions.append({**chosen, "action": "invert"})
    case.write("system/topoSetDict", actions=["{" + foamfile.format_entries(action) + "}" for action in actions])
    case.run("topoSet")
    case.run("subsetMesh", "kept", "-overwrite", "-patch", patch)
    case.__dict__.pop("mesh", None)
