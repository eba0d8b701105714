"""Runs of the ready-made flows, each done once and kept on disk."""

import json
import math
import shutil
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional

import numpy as np

from twovelocity import flowerrors, flows, measures, viscousflows
from twovelocity.case import Case, RunFailed

Result = dict[str, Any]


def _violence(case: Case, _: dict[str, Any]) -> Result:
    return {"speed": flowerrors.largest_speed(case), "gain": flowerrors.energy_gain(case)}


def _bubble(case: Case, options: dict[str, Any]) -> Result:
    times, heights = flowerrors.bubble_heights(case)
    found = {"times": times.tolist(), "risen": (heights - heights[0]).tolist()}
    if not (case.path / "postProcessing").exists():
        return found
    return {**found, "peak": flowerrors.peak_rise_velocity(case, 100 if options["number"] == 1 else 1)}


def _column(case: Case, _: dict[str, Any]) -> Result:
    return dict(zip(("times", "front"), (values.tolist() for values in flowerrors.column_front(case))))


# By the name of the function in `flows` or `viscousflows`: what is measured of the case and its options.
MEASURES: dict[str, Callable[[Case, dict[str, Any]], Result]] = {
    "sheet": lambda case, options: {"error": flowerrors.sheet_error(case, options["weber"])},
    "bubble": _bubble,
    "capillary_wave": lambda case, _: {"error": flowerrors.capillary_error(case)},
    "sloshing": lambda case, _: {"error": flowerrors.sloshing_error(case)},
    "still_drop": lambda case, _: {"error": float(np.linalg.norm(case.cells("U"), axis=1).max())},
    "pool": lambda case, _: {"error": flowerrors.largest_speed(case)},
    "sessile_drop": lambda case, options: {"error": abs(flowerrors.cap_height_error(case, options["angle"]))},
    "carried_drop": lambda case, _: {"error": flowerrors.carried_error(case)},
    "drop_at_random": lambda case, _: {"error": float(case.table()["max(U)"][-1])},
    "film": lambda case, _: {"error": abs(viscousflows.film_error(case))},
    "creeping_wave": lambda case, _: {"error": abs(viscousflows.creeping_error(case))},
    "layers": lambda case, options: {"error": viscousflows.layers_error(case, options["driven"])},
    "column": _column,
    "dam_break": _violence,
    "drop_impact": _violence,
    "breaking_wave": _violence,
}


class FlowRun(NamedTuple):
    flow: str
    options: dict[str, Any]

    # A formulation, or interFoam.
    method: str = "twoVelocity"

    def name(self) -> str:
        options = (f"{key}{value}" for key, value in sorted(self.options.items()))
        return "-".join([self.flow, self.method, *options]).replace(" ", "")

    def _measure(self, path: Path) -> Result:
        if self.method == "interFoam":
            case = getattr(flows, self.flow)(path, **self.options)
            flows.limit_step(case)
            case.run("interFoam")
            return MEASURES[self.flow](case, self.options)
        make = getattr(flows, self.flow, None) or getattr(viscousflows, self.flow)
        case = make(path, formulation=self.method, **self.options)
        case.run(flows.SOLVER)
        table = case.table()
        sound = {"overshoot": measures.overshoot(table), "drift": measures.volume_drift(table)}
        return {**MEASURES[self.flow](case, self.options), **sound}

    def result(self, folder: Path) -> Result:
        """A run that fails keeps its case, and has no finite figure."""
        path = folder / self.name().translate(str.maketrans("(,)", "___"))
        file = folder / f"{path.name}.json"
        if not file.exists():
            try:
                file.write_text(json.dumps(self._measure(path)))
            except RunFailed:
                print(f"{path} failed", flush=True)
                return dict.fromkeys(("error", "speed", "gain"), math.inf)
            shutil.rmtree(path)
        return dict(json.loads(file.read_text()))


def read_curve(file: Optional[Path], columns: tuple[int, int]) -> Optional[Any]:
    return np.loadtxt(file, usecols=columns, unpack=True) if file else None
