"""Runs of the ready-made flows, each done once and kept on disk."""

import functools
import json
import math
import shutil
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional

import numpy as np

from twovelocity import dropflows, flowerrors, flows, measures, viscousflows, windflows
from twovelocity.case import Case, RunFailed

Result = dict[str, Any]
WITH_INFLOW = ("oblique_layers", "blown_drop")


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


def _drop_at_random(case: Case, _: dict[str, Any]) -> Result:
    return {"error": float(case.table()["max(U)"][-1]), "moved": flowerrors.drift(case)}


def _oblique_layers(case: Case, options: dict[str, Any]) -> Result:
    return {"error": viscousflows.oblique_error(case, options["driven"], options["slope"], options["offset"])}


_wave_theory = functools.lru_cache(windflows.wave_theory)

# By the name of the function that makes the flow: what is measured of the case and its options.
MEASURES: dict[str, Callable[[Case, dict[str, Any]], Result]] = {
    "sheet": lambda case, options: {"error": flowerrors.sheet_error(case, options["weber"])},
    "bubble": _bubble,
    "capillary_wave": lambda case, _: {"error": flowerrors.capillary_error(case)},
    "sloshing": lambda case, _: {"error": flowerrors.sloshing_error(case)},
    "vortex": lambda case, _: {"error": flowerrors.energy_loss(case)},
    "still_drop": lambda case, _: {"error": float(np.linalg.norm(case.cells("U"), axis=1).max())},
    "pool": lambda case, _: {"error": flowerrors.largest_speed(case)},
    "sessile_drop": lambda case, options: {"error": abs(flowerrors.cap_height_error(case, options["angle"]))},
    "carried_drop": lambda case, _: {"error": flowerrors.carried_error(case)},
    "drop_at_random": _drop_at_random,
    "film": lambda case, _: {"error": abs(viscousflows.film_error(case))},
    "creeping_wave": lambda case, _: {"error": abs(viscousflows.creeping_error(case))},
    "layers": lambda case, options: {"error": viscousflows.layers_error(case, options["driven"])},
    "ripple": lambda case, _: {"error": viscousflows.ripple_error(case)},
    "oblique_layers": _oblique_layers,
    "lamb_drop": lambda case, _: dict(zip(("error", "decay"), np.abs(dropflows.lamb_errors(case)))),
    "drifting_drop": lambda case, _: {"error": dropflows.drift_error(case)},
    "wind_wave": lambda case, options: {"error": windflows.wave_error(case, _wave_theory(options["reynolds"]))},
    "blown_drop": lambda case, _: {"error": windflows.drag_coefficient(case)},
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
        modules = (flows, viscousflows, dropflows, windflows)
        make = next(getattr(module, self.flow) for module in modules if hasattr(module, self.flow))
        if self.method == "interFoam":
            case = make(path, **self.options)
            flows.limit_step(case)
            case.run("interFoam")
            return MEASURES[self.flow](case, self.options)
        case = make(path, formulation=self.method, **self.options)
        case.run(flows.SOLVER)
        table = case.table()
        drift = 0 if self.flow in WITH_INFLOW else measures.volume_drift(table)
        sound = {"overshoot": measures.overshoot(table), "drift": drift}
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
