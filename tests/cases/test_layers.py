"""The table of docs/architecture.md is true of the code."""

import re

from support import TOP

SOURCE = TOP / "src"
ROWS = re.findall(r"(?m)^\| `([\w/]+)` \|[^|]*\| (.*) \|$", (TOP / "docs/architecture.md").read_text())
LAYERS = [name for name, _ in ROWS]
FILES = [file for file in SOURCE.rglob("*.[CH]") if not {"lnInclude", "Make"} & set(file.relative_to(SOURCE).parts)]


def layer_of(file):
    """The longest name in the table that the file's path starts with."""
    path = file.relative_to(SOURCE).with_suffix("").as_posix() + "/"
    names = [name for name in LAYERS if path.startswith(name + "/")]
    assert names, f"{file} is in no folder of the table"
    return max(names, key=len)


def includes(file):
    """Our own files that it includes, and the names of the others in quotes, which are OpenFOAM's."""
    names = re.findall(r'(?m)^#include "(.*)"', file.read_text())
    ours = {name: top / name for name in names for top in (SOURCE, file.parent) if (top / name).is_file()}
    return list(ours.values()), [name for name in names if name not in ours]


def test_the_table_lists_the_folders_that_there_are():
    assert {layer_of(file) for file in FILES} == set(LAYERS)


def test_no_include_runs_down_the_table():
    backwards = [
        f"{file.name} includes {other.name}"
        for file in FILES
        for other in includes(file)[0]
        if LAYERS.index(layer_of(other)) > LAYERS.index(layer_of(file))
    ]
    assert not backwards


def test_openfoam_is_included_only_where_the_table_says():
    for layer, allowed in ROWS:
        users = sorted(f"`{file.name}`" for file in FILES if layer_of(file) == layer and includes(file)[1])
        assert bool(users) if allowed == "yes" else (", ".join(users) or "no") == allowed, layer


def test_no_header_hides_one_of_openfoams():
    """wmake links all our headers into one folder, which it searches first."""
    assert not {file.name for file in FILES} & {name for file in FILES for name in includes(file)[1]}
