"""The benchmark runs that the paper's studies are made of, each done once and kept on disk."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, NamedTuple

from twovelocity import builders, measures
from twovelocity.case import Case, RunFailed

Result = dict[str, Any]


class Run(NamedTuple):
    n: int
    dims: int = 2
    formulation: str = "twoVelocity"
    interpolant: str = "Fromm"
    courant: float = 0.5
    alpha_min: float = 0.5
    interface: bool = True
    period: float = 1

    # A run that is drawn keeps its case, with the time T/2.
    drawn: bool = False

    def name(self) -> str:
        return "-".join(map(str, self))

    def cost(self) -> float:
        return float(self.n ** (self.dims + 1) * self.period / self.courant)


class RunStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)

    def case(self, run: Run) -> Case:
        return Case(self.folder / run.name())

    def _file(self, run: Run) -> Path:
        return self.folder / f"{run.name()}.json"

    def __getitem__(self, run: Run) -> Result:
        return dict(json.loads(self._file(run).read_text()))

    def _measure(self, run: Run) -> Result:
        everywhere = {"all": {"type": "halfSpace", "point": (0, 2, 0), "normal": (0, 1, 0)}}
        case = builders.benchmark(
            self.case(run).path,
            run.dims,
            run.n,
            run.period,
            run.courant,
            None if run.interface else everywhere,
            formulation=run.formulation,
            fluxInterpolant=run.interpolant,
            alphaMin=run.alpha_min,
        )
        case.write("system/controlDict", writeInterval=run.period / (2 if run.drawn else 1))
        try:
            case.run()
        except RunFailed as failed:
            if "sigFpe::sigHandler" not in failed.log:
                raise
            return {"diverged": True}
        table = case.table()
        every = max(len(table["Time"]) // 200, 1)
        result: Result = {
            "shape": measures.shape_error(case),
            "overshoot": measures.overshoot(table),
            "volume": measures.volume_drift(table),
            "time": table["Time"][::every].tolist(),
        }
        for phase in measures.PHASES[: 1 + run.interface] if run.formulation != "interfaceOnly" else ():
            result[f"L1.{phase}"], result[f"max.{phase}"] = measures.velocity_errors(case, phase)
            change = table[f"energy.{phase}"] / table[f"energy.{phase}"][0] - 1
            result[f"energy.{phase}"], result[f"history.{phase}"] = abs(float(change[-1])), change[::every].tolist()
        return result

    def complete(self, runs: list[Run], jobs: int) -> None:
        """Does the runs that are not on disk yet, the longest first."""

        def one(run: Run) -> Run:
            partial = self._file(run).with_suffix(".part")
            partial.write_text(json.dumps(self._measure(run)))
            partial.rename(self._file(run))
            if not run.drawn:
                shutil.rmtree(self.case(run).path)
            return run

        wanted = sorted(set(runs), key=Run.cost, reverse=True)
        missing = [run for run in wanted if not self._file(run).exists()]
        print(f"{len(wanted) - len(missing)} of {len(wanted)} runs are already done", flush=True)
        pool = ThreadPoolExecutor(jobs)
        try:
            for count, done in enumerate(as_completed([pool.submit(one, run) for run in missing]), 1):
                print(f"[{count}/{len(missing)}] {done.result().name()}", flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
