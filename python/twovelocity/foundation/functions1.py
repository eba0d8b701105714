"""Functions of time, which OpenFOAM calls Function1."""

import csv
import math
from typing import Any

from . import reader
from .calc import unit_factor
from .cases import Conversion
from .entries import Entries, NotCarried, flattened, need, number, picked, scaled, word

RAMPS = ("linearRamp", "quadraticRamp", "halfCosineRamp", "quarterSineRamp", "quarterCosineRamp")


def rows_in_file(case: Conversion, table: Entries) -> list[Any]:
    path = case.source / word(table, "file").replace("$FOAM_CASE", str(case.source))
    if not path.is_file():
        raise NotCarried(f"there is no file {path}")
    case.used.add(path)
    if word(table, "format") != "csv":
        first, second = map(int, table.get("columns", [["0", "1"]])[-1])
        return [[row[first], row[second]] for row in reader.read_list(path, case.source)]

    lines = reader.read_text(path).splitlines()[int(word(table, "nHeaderLine", default="0")) :]
    rows = [row for row in csv.reader(lines, delimiter=word(table, "separator", default=",")) if row]
    time, columns = table["columns"][-1] if "columns" in table else (word(table, "refColumn"), None)
    columns = columns or need(table, "componentColumns")[-1]
    parts = [[row[int(c)].strip() for c in (columns if isinstance(columns, list) else [columns])] for row in rows]
    return [[row[int(time)].strip(), part if len(part) > 1 else part[0]] for row, part in zip(rows, parts)]


def rows_of(case: Conversion, table: Entries, in_degrees: bool = False) -> list[Any]:
    """Each has a time and a value."""
    rows = rows_in_file(case, table) if "file" in table else need(table, "values")[-1]
    if "units" not in table:
        return list(rows)
    of_time, of_value = map(unit_factor, table["units"][-1])
    return [[scaled(t, of_time), scaled(x, math.degrees(of_value) if in_degrees else of_value)] for t, x in rows]


def constant_of(value: Any) -> list[Any]:
    """For an entry that cannot vary in the copy."""
    tokens = value.get("value") if isinstance(value, dict) and word(value, "type") == "constant" else value
    if not isinstance(tokens, list) or tokens[:-1] not in ([], ["constant"], ["uniform"]):
        raise NotCarried("it varies in time, and here it must be a constant")
    return tokens[-1:]


def converted(case: Conversion, entries: Entries, key: str) -> Any:
    """The type and its coefficients may stand in the entry, beside it, or in a dictionary named after it."""
    value = need(entries, key)
    if isinstance(value, list) and (len(value) > 1 or isinstance(value[0], list) or number(value[0]) is not None):
        return value
    given = value if isinstance(value, dict) else {**flattened(entries, key), "type": value}
    kind = word(given, "type")
    if kind in ("constant", "uniform"):
        return ["constant", *need(given, "value")]
    if kind in ("table", "tableFile"):
        if word(given, "interpolationScheme", default="linear") != "linear":
            raise NotCarried(f"{key} is a table that is not interpolated linearly")
        if "outOfBounds" in given:
            return {"type": ["table"], "values": [rows_of(case, given)], **picked(given, "outOfBounds")}
        return ["table", rows_of(case, given)]
    if kind in RAMPS:
        return picked(given, "type", "start", "duration")
    if kind == "scale" and "xScale" not in given:
        return {"type": [kind], "scale": converted(case, given, "scale"), "value": converted(case, given, "value")}
    if kind in ("sine", "square"):
        return {
            **picked(given, "type", "frequency", "markSpace"),
            "t0": given.get("start", ["0"]),
            "amplitude": ["1"],
            "scale": converted(case, given, "amplitude"),
            "level": converted(case, given, "level"),
        }
    raise NotCarried(f"{key} is a function of type {kind}")
