"""OpenFOAM's file format: dictionaries to write, and lists and fields to read or write."""

import gzip
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Entries = Mapping[str, Any]


def format_value(value: Any) -> str:
    """A sequence becomes a list in brackets, and an array a field's value."""
    if isinstance(value, np.ndarray):
        kind = "vector" if value.ndim == 2 else "scalar"
        return f"nonuniform List<{kind}> {len(value)} {format_value(value.tolist())}"
    if isinstance(value, (list, tuple)):
        return "(" + (" " if len(value) < 20 else "\n").join(map(format_value, value)) + ")"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return repr(float(value)) if isinstance(value, float) else str(value)


def format_entries(entries: Entries) -> str:
    return "".join(
        f"{key}\n{{\n{format_entries(value)}}}\n" if isinstance(value, Mapping) else f"{key} {format_value(value)};\n"
        for key, value in entries.items()
    )


def write(path: Path, content: "Entries | str", kind: str = "dictionary") -> None:
    header = {"FoamFile": {"version": "2.0", "format": "ascii", "class": kind, "object": path.name}}
    path.parent.mkdir(parents=True, exist_ok=True)
    body = content if isinstance(content, str) else format_entries(content)
    path.write_text(format_entries(header) + body, encoding="utf-8")


class Reader:
    """Walks through an ASCII or binary file, compressed or not."""

    def __init__(self, path: Path) -> None:
        packed = path.with_name(path.name + ".gz")
        self.data = path.read_bytes() if path.exists() else gzip.decompress(packed.read_bytes())
        self.at = 0
        self.header = self.expect(rb"FoamFile\s*\{([^}]*)\}")[1]
        self.binary = re.search(rb"format\s+binary", self.header) is not None

    def find(self, pattern: bytes) -> "Optional[re.Match[bytes]]":
        found = re.compile(pattern).search(self.data, self.at)
        self.at = found.end() if found else self.at
        return found

    def expect(self, pattern: bytes) -> "re.Match[bytes]":
        found = self.find(pattern)
        if found is None:
            raise ValueError(f"expected {pattern!r} after byte {self.at}")
        return found

    def numbers(self, kind: type, width: int = 1) -> Array:
        """The next list. A width of 0 reads the rows of an ASCII face list, sizes included."""
        start = self.expect(rb"(\d+)\s*([({;])")
        count = int(start[1])
        if start[2] == b"{":
            values = np.tile(_parse(self.expect(rb"([^}]*)\}")[1], kind), count)
        elif count == 0:
            values = np.zeros(0, kind)
        elif self.binary:
            label = "<i8" if b"label=64" in self.header else "<i4"
            values = np.frombuffer(self.data, "<f8" if kind is float else label, count * width, self.at)
            self.at += values.nbytes
        else:
            first = self.at
            values = _parse(self.data[first : self.expect(rb"\)" if width == 1 else rb"\)\s*\)").start()], kind)
        return values.reshape(-1, width) if width > 1 else values

    def value(self, width: int) -> Array:
        """The value that starts here. One that is uniform has a single row."""
        if self.expect(rb"(non)?uniform")[1]:
            return self.numbers(float, width)
        values = _parse(self.expect(rb"([^;]*);")[1], float)
        return values.reshape(1, width) if width > 1 else values


def _parse(text: bytes, kind: type) -> Array:
    return np.array(text.replace(b"(", b" ").replace(b")", b" ").split(), dtype=kind)


@dataclass
class Field:
    internal: Array
    patches: dict[str, Array]


def read_field(path: Path) -> Field:
    reader = Reader(path)
    width = 3 if b"Vector" in reader.header else 1
    reader.expect(rb"internalField")
    field = Field(reader.value(width), {})
    reader.expect(rb"boundaryField\s*\{")
    name = ""
    while found := reader.find(rb"(?m)^\s{0,4}([\w.]+)\s*\{|\s(value)\s|nonuniform"):
        if found[1]:
            name = found[1].decode()
        elif found[2]:
            field.patches[name] = reader.value(width)
        else:
            reader.numbers(float, width)
    return field
