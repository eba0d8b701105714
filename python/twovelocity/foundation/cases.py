"""The case that is read, the copy that is written, and the list of what is lost between them."""

from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from . import reader
from .entries import Entries, NotCarried, entries_text, unresolved, without


class Conversion:
    def __init__(self, source: Path, target: Path) -> None:
        self.source, self.target = source, target
        self.notes: list[str] = []

        # The files that something has dealt with.
        self.used: set[Path] = set()

        # The mesh's patches with their entries, and the names of its cell zones.
        self.patches: dict[str, Entries] = {}
        self.zones: list[str] = []

        # The patches whose velocity turns with an MRF zone.
        self.turning: set[str] = set()

    def has(self, name: str) -> bool:
        return reader.found(self.source / name) is not None

    def read(self, name: str, required: bool = False) -> Entries:
        """Empty if there is no such file."""
        path = reader.found(self.source / name)
        if not path and required:
            raise reader.BadFile(f"{self.source / name}: there is no such file")
        if not path:
            return {}
        self.used.add(path)
        return reader.read(path, self.source)

    def write_text(self, name: str, text: str) -> None:
        (self.target / name).parent.mkdir(parents=True, exist_ok=True)
        (self.target / name).write_bytes(text.encode("latin-1"))

    def write(self, name: str, entries: Entries, kind: str = "dictionary") -> None:
        """OpenFOAM v1912 needs a version in the header, and the Foundation has dropped it."""
        header = {"version": ["2.0"], "format": ["ascii"], "class": [kind], **entries.get("FoamFile", {})}
        body = without(entries, "FoamFile")
        for path, text in unresolved(body):
            self.note(name, path, f"{' '.join(text.split())} cannot be evaluated here. Write its value in the copy")
        self.write_text(name, entries_text({"FoamFile": {**header, "object": [Path(name).name]}, **body}))

    def note(self, file: str, entry: str, what: str) -> None:
        self.notes.append(f"{file}: {entry + ': ' if entry else ''}{what}.")

    @contextmanager
    def entry(self, file: str, entry: str, outcome: str = "Left out") -> Iterator[None]:
        """What cannot be carried over within this is noted, and the conversion goes on after it."""
        try:
            yield
        except NotCarried as cause:
            self.note(file, entry, f"{cause}. {outcome}")
