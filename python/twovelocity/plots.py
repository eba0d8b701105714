"""What every picture of the project shares."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure


def panels(columns: int, rows: int = 1, height: float = 3.6, **options: Any) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(4.2 * columns, height * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, subplot_kw=options).flat)


def save(figure: Any, path: Path) -> None:
    figure.savefig(path, dpi=80)
    print(f"Wrote {path}")
