"""The report of the MARIN dam break: its gauges beside the experiment of Kleefsman et al. (2005)."""

from pathlib import Path
from typing import Optional

import numpy as np

from . import plots
from .case import Case
from .foamfile import Array

# Each gauge's column in the file of measurements.
COLUMNS = {"H2": 10, "H4": 12, "P1": 1, "P3": 3}


def gauge(case: Case, name: str) -> tuple[Array, Array]:
    if name[0] == "H":
        (file,), column = case.path.glob(f"postProcessing/{name}/0/*.dat"), 1
    else:
        file, column = case.path / "postProcessing/pressures/0/p", int(name[1])
    times, values = np.loadtxt(file, usecols=(0, column), unpack=True)
    return times, values


def report(case: Case, measured: Optional[Path] = None) -> None:
    (times, depth), (_, pressure) = gauge(case, "H2"), gauge(case, "P1")
    print(f"{case.path.name}: {case.mesh.n_cells} cells, {len(times)} steps")
    print(f"    H2 passes 2 cm at {times[np.argmax(depth > 0.02)]:.3f} s (measured: 0.368)")
    print(f"    P1 peaks at {times[pressure.argmax()]:.3f} s (0.415), with {pressure.max() / 1000:.2f} kPa (11.24)")

    figure, axes = plots.panels(2, 3, 2.8)
    figure.set_figwidth(12)
    for place, time in zip(axes[:2], (case.times()[1:] * 2)[:2]):
        panel = plots.draw_surface(place, case, time)
        panel.set(xlim=(0, 3.22), ylim=(0, 1), zlim=(0, 1), yticks=(0, 1), zticks=(0, 1))
        panel.set_box_aspect((3.22, 1, 1), zoom=1.4)
        panel.view_init(22, -70)
    for panel, (name, column) in zip(axes[2:], COLUMNS.items()):
        times, values = gauge(case, name)
        panel.plot(times, values, label="computed")
        panel.set(xlabel="t, s", ylabel=f"{name}, {'m' if name[0] == 'H' else 'Pa'}")
        if measured:
            # A line of headings is read as not a number, and so is never early.
            at, exact = np.genfromtxt(measured, usecols=(0, column), unpack=True)
            early = at <= min(2, times[-1])
            panel.plot(at[early], exact[early], "k", linewidth=0.8, label="measured")
            error = np.sqrt(np.mean((np.interp(at[early], times, values) - exact[early]) ** 2))
            print(f"    RMS error of {name} up to {at[early][-1]:.1f} s: {error:.3g}")
    axes[2].plot(0.368, 0.02, "ro", label="measured arrival, and peak of P1")
    axes[4].plot(0.415, 11240, "ro")
    axes[2].legend()
    plots.save(figure, case.path / f"{case.path.name}.png")
