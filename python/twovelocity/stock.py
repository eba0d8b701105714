"""Copies of tutorials, OpenFOAM's or ours, that are ready for their solver."""

import gzip
import os
import re
import shutil
from pathlib import Path

from .case import Case

DEBIAN_TUTORIALS = "/usr/share/doc/openfoam-examples/examples"


def find_tutorials() -> Path:
    own = Path(os.environ["WM_PROJECT_DIR"]) / "tutorials"
    return own if (own / "multiphase").is_dir() and os.environ["FOAM_APPBIN"] != "/usr/bin" else Path(DEBIAN_TUTORIALS)


def unpack(case: Case) -> None:
    for packed in case.path.rglob("*.gz"):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()


def append(case: Case, name: str, entries: str) -> Case:
    """They take the place of any earlier ones."""
    with (case.path / name).open("a") as file:
        file.write(f"\n{entries}\n")
    return case


def coarsened(source: Path, path: Path, factor: float) -> Case:
    """A copy whose blocks have cells that are `factor` times as large."""
    shutil.rmtree(path, ignore_errors=True)
    blocks = shutil.copytree(source, path) / "system/blockMeshDict"
    blocks.write_text(
        re.sub(
            r"\((\d+ \d+ \d+)\)(?= simpleGrading)",
            lambda found: f"({' '.join(str(max(round(int(n) / factor), 1)) for n in found[1].split())})",
            blocks.read_text(),
        )
    )
    return Case(path)


def prepared(source: Path, path: Path) -> Case:
    """Runs what comes before the solver in a copy's Allrun."""
    shutil.rmtree(path, ignore_errors=True)
    case = Case(shutil.copytree(source, path))
    unpack(case)
    script = re.split(r"(?m)^.*(?:getApplication|\$application)", (case.path / "Allrun").read_text())[0]
    script = re.sub(r"(?m)^.*(decomposePar|-decompose|Allclean).*$", "", script)
    case.run("bash", "-c", script.replace("runParallel", "runApplication"), "./Allrun")
    unpack(case)

    # The wave tutorials write at nearly every step, which as text takes many times as long as the flow.
    return append(case, "system/controlDict", "writeFormat binary; purgeWrite 2;")
