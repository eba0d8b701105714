"""Draws the pictures of the method page, from the shapes that the program drawingShapes builds."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.patches import Polygon, Rectangle

from twovelocity import plots

Shapes = dict[str, Any]
COLOURS = ("tab:orange", "tab:green", "tab:purple", "tab:red")


def outline(region: Shapes) -> Any:
    """donatingRegion::points() has the two vertices, their traced positions, and the apex."""
    return np.array(region["points"])[[0, 1, 3, 4, 2]]


def draw_cells(panel: Any, shapes: Shapes, x: tuple[float, float], y: tuple[float, float]) -> None:
    for low, high in np.array(shapes["cells"]):
        panel.add_patch(Rectangle(low, *(high - low), fill=False, edgecolor="0.45", linewidth=0.8))
    panel.set(xlim=x, ylim=y, aspect="equal")
    panel.axis("off")


def draw_region(panel: Any, region: Shapes, colour: str) -> Any:
    panel.plot(*outline(region)[[0, 1, 2, 3, 4, 0]].T, color=colour, linewidth=1.2)
    return panel.add_patch(Polygon(outline(region), facecolor=colour, alpha=0.25))


def label(panel: Any, text: str, at: Any, offset: tuple[float, float]) -> None:
    line = {"arrowstyle": "-", "linewidth": 0.6}
    panel.annotate(text, at, np.add(at, offset), arrowprops=line, ha="center", va="center")


def donating_region(shapes: Shapes, path: Path) -> None:
    figure, (whole, parts) = plots.panels(2, 1, 4)
    face = shapes["face"]
    points = np.array(face["region"]["points"])
    for panel in (whole, parts):
        draw_cells(panel, shapes, (-0.1, 1.7), (0.3, 2.3))
        patch = draw_region(panel, face["region"], COLOURS[0])
        panel.plot(*points[:2].T, "k-o", linewidth=2.5)

    whole.plot(*points[2:].T, "o", color=COLOURS[0])
    for vertex, traced in zip(points[:2], points[2:4]):
        whole.annotate("", traced, vertex, arrowprops={"arrowstyle": "->"})
    label(whole, "face f", points[:2].mean(axis=0), (0.35, 0))
    label(whole, "vertex", points[1], (0.35, 0.15))
    label(whole, "traced back", points[2], (-0.1, -0.25))
    label(whole, "apex", points[4], (-0.3, 0.1))
    whole.set_title(f"the region has the volume of the flux, {face['region']['volume']:.3f}", fontsize=10)

    x = np.array([-1.0, 3.0])
    surface = (face["shift"] - face["normal"][0] * x) / face["normal"][1]
    parts.fill_between(x, surface, -1, color="tab:blue", alpha=0.15)
    parts.fill_between(x, surface, -1, color="tab:blue", alpha=0.6).set_clip_path(patch)
    parts.plot(x, surface, color="tab:blue")
    parts.text(1.3, 0.6, "liquid", color="tab:blue")
    for (_, high), volume in zip(shapes["cells"], face["byDonor"]):
        if abs(volume) > 1e-12:
            above = high[1] > 1
            at = (0.93, 1.08) if above else (0.7, 0.94)
            label(parts, f"$F_{{fb}}$ = {volume:.3f}", at, (0.42, 0.62) if above else (-0.2, -0.4))
    parts.set_title("its liquid, by donor cell b", fontsize=10)
    plots.save(figure, path)


def kinds_of_region(shapes: Shapes, path: Path) -> None:
    figure, axes = plots.panels(3, 1, 4)
    for panel, kind in zip(axes, ("naive", "EMFPA", "MEMFPA")):
        draw_cells(panel, shapes, (0.2, 2.2), (0.35, 2.2))
        for region, colour in zip(shapes[kind]["regions"], COLOURS):
            draw_region(panel, region, colour)
            panel.plot(*np.array(region["points"])[2:4].T, ".", color=colour)
        panel.add_patch(Rectangle(shapes["cells"][4][0], 1, 1, fill=False, linewidth=2))
        errors = zip(("overlap", "gap", "transit", "volume"), shapes[kind]["errors"])
        committed = ", ".join(f"{name} {size:.2g}" for name, size in errors if size > 1e-12)
        panel.set_title(f"{kind}\nerrors: {committed or 'none'}", fontsize=10)
    plots.save(figure, path)


def staggered_volume(shapes: Shapes, path: Path) -> None:
    figure, (panel,) = plots.panels(1, 1, 4)
    figure.set_figwidth(6)
    draw_cells(panel, shapes, (-0.6, 2.5), (0.3, 2.3))
    owner, neighbour = np.array(shapes["staggered"]["cells"])
    (left, middle), (right, _) = owner.mean(axis=0), neighbour.mean(axis=0)
    (_, bottom), (face, top) = owner
    panel.add_patch(Rectangle((left, bottom), right - left, top - bottom, color="tab:blue", alpha=0.25))
    for x in (owner[0, 0], face, neighbour[1, 0]):
        panel.arrow(x - 0.12, middle, 0.16, 0, width=0.015, color="k" if x == face else "0.6")
    for region, colour, name in zip(shapes["staggered"]["regions"], COLOURS, ("$F_1$", "$F_2$")):
        draw_region(panel, region, colour)
        panel.text(*outline(region).mean(axis=0), name, ha="center", va="center")
    panel.plot([left, right], [bottom, bottom], "k", linewidth=3)
    panel.text(face + 0.05, middle + 0.08, "$u_f$")
    label(panel, "staggered volume of f", (face - 0.25, top - 0.15), (0, 0.35))
    label(panel, "side g: $F_g = (F_1 + F_2)/2$", (right - 0.1, bottom), (0.4, -0.58))
    plots.save(figure, path)


def main() -> None:
    folder = Path(sys.argv[1])
    shapes = json.loads(subprocess.check_output("drawingShapes"))
    donating_region(shapes, folder / "donatingRegion.png")
    kinds_of_region(shapes, folder / "regionKinds.png")
    staggered_volume(shapes, folder / "staggeredVolume.png")


if __name__ == "__main__":
    main()
