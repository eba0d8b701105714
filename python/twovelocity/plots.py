"""Pictures of cases, and what every plot of the project shares."""

import re
from pathlib import Path
from typing import Any, Optional

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from . import foamfile
from .case import Case
from .foamfile import Array
from .polymesh import Mesh


def panels(columns: int, rows: int = 1, height: float = 3.6) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(4.2 * columns, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def save(figure: Any, path: Path) -> None:
    figure.savefig(path, dpi=80)
    print(f"Wrote {path}")


def interface_polygons(case: Case, time: str) -> list[Array]:
    """The reconstructed interface, from the twoVelocityInterface function object."""
    foamfile.write(
        case.path / "postProcessing/pictureDict",
        {
            "functions": {
                "picture": {
                    "type": "twoVelocityInterface",
                    "libs": ['"libtwoVelocityVOF.so"'],
                    "formatOptions": {"vtk": {"format": "ascii"}},
                }
            }
        },
    )
    case.run("postProcess", "-dict", "postProcessing/pictureDict", "-time", time)
    text = (case.path / "postProcessing/picture" / time / "interface.vtp").read_text()
    points, vertices, ends = (np.array(a.split(), float) for a in re.findall(r"<DataArray[^>]*>([^<]*)<", text)[-3:])
    return list(np.split(points.reshape(-1, 3)[vertices.astype(int)], ends.astype(int)[:-1]))


def draw_cells(panel: Any, mesh: Mesh, values: Array, level: Optional[float] = None, **style: Any) -> Any:
    """Each pixel of the plane z = level takes the value of the nearest cell centre."""
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    height = 0.5 * (low[2] + high[2]) if level is None else level
    size = np.cbrt(mesh.volumes.max())
    near = np.flatnonzero(np.abs(mesh.centres[:, 2] - height) <= size)
    columns = len(np.unique(mesh.centres[near, 0].round(9)))
    x, y = (low[i] + (np.arange(n) + 0.5) / n * (high[i] - low[i]) for i, n in enumerate([min(columns, 256)] * 2))
    centres = mesh.centres[near]
    rows = [
        values[
            near[
                (
                    np.subtract.outer(x, centres[:, 0]) ** 2 + (centres[:, 1] - at) ** 2 + (centres[:, 2] - height) ** 2
                ).argmin(axis=1)
            ]
        ]
        for at in y
    ]
    panel.set(xlabel="x", ylabel="y")
    return panel.imshow(
        rows, origin="lower", extent=(low[0], high[0], low[1], high[1]), interpolation="nearest", **style
    )


def carried_field(case: Case, time: str) -> tuple[str, Array]:
    """What the tutorial carries, taken in each cell from the phase that has most of it."""
    mesh = case.mesh
    alpha = case.cells("alpha.water", time)
    if (case.path / "0/Un.water").exists():
        water, air = (mesh.at_centres(case.faces(f"Un.{phase}", time))[:, 0] for phase in ("water", "air"))
        return "x component of Un", np.where(alpha > 0.5, water, air)
    if (case.path / "0/T.water").exists():
        return "T", np.where(alpha > 0.5, case.cells("T.water", time), case.cells("T.air", time))
    return "alpha.water", alpha


def draw_section(panel: Any, case: Case, time: str, title: str, level: Optional[float] = None) -> None:
    """The carried field and the interface in the plane z = level, or the middle of a 2D mesh."""
    label, values = carried_field(case, time)
    limit = float(np.abs(carried_field(case, "0")[1]).max())
    image = draw_cells(panel, case.mesh, values, level, cmap="RdBu_r", vmin=-limit, vmax=limit)
    panel.figure.colorbar(image, ax=panel, label=label)
    height = float(case.mesh.centres[0, 2]) if level is None else level + 1e-4
    segments = []
    for a in interface_polygons(case, time):
        b = np.roll(a, 1, axis=0)
        cut = (a[:, 2] < height) != (b[:, 2] < height)
        segments.append((a[cut] + (b - a)[cut] * ((height - a[cut, 2]) / (b - a)[cut, 2])[:, None])[:, :2])
    panel.add_collection(LineCollection([s for s in segments if len(s)], colors="black", linewidths=1.2))
    panel.set_title(title if level is None else f"{title}, z = {level}")


def draw_surface(place: Any, case: Case, time: str, lamp: tuple[float, float, float] = (0.3, -0.6, 0.74)) -> Any:
    panel = place.figure.add_subplot(place.get_subplotspec(), projection="3d")
    place.remove()
    polygons = interface_polygons(case, time)
    normals = np.array([np.cross(p - p[0], np.roll(p, -1, axis=0) - p[0]).sum(axis=0) for p in polygons])
    light = 0.6 + 0.4 * normals @ lamp / (np.linalg.norm(normals, axis=1) + 1e-30)
    panel.add_collection3d(Poly3DCollection(polygons, facecolors=np.outer(light, (0.45, 0.7, 1)), linewidths=0))
    limits = (0.1, 0.8)
    panel.set(xlim=limits, ylim=limits, zlim=limits, xlabel="x", ylabel="y", zlabel="z")
    panel.set_title(f"interface at t = {time}")
    panel.set_box_aspect((1, 1, 1))
    return panel
