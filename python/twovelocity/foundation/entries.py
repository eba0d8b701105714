"""A dictionary in memory, and its text.

An entry is a dictionary or a list of tokens. A token is a string, a dictionary, or the list of what stood between round
brackets. Files are read as Latin-1, so a binary list passes through as one string.
"""

import re
from typing import Any, Iterator, Optional

Entries = dict[str, Any]


class Units(str):
    """What stood between square brackets."""


class Unresolved(str):
    """A macro, directive or unit that could not be evaluated, as it was written."""


class NotCarried(Exception):
    """Says why an entry has no counterpart."""


def lookup(entries: Entries, key: str) -> Any:
    """As OpenFOAM does: the key itself, or else the last pattern that fits it. None if there is neither."""
    if key in entries:
        return entries[key]
    for pattern, value in reversed(entries.items()):
        if pattern.startswith('"') and re.fullmatch(pattern[1:-1], key):
            return value
    return None


def merge(entries: Entries, more: Entries) -> None:
    for key, value in more.items():
        if isinstance(value, dict):
            if not isinstance(entries.get(key), dict):
                entries[key] = {}
            merge(entries[key], value)
        else:
            entries[key] = value


def word(entries: Entries, *keys: str, default: str = "") -> str:
    """The last token of the first of these entries that is there, without quotes."""
    for key in keys:
        if isinstance(entries.get(key), list) and entries[key]:
            return to_text(entries[key][-1]).strip('"')
    return default


def need(entries: Entries, key: str) -> Any:
    if key not in entries:
        raise NotCarried(f"it has no entry {key}")
    return entries[key]


def picked(entries: Entries, *keys: str) -> Entries:
    return {key: entries[key] for key in keys if key in entries}


def without(entries: Entries, *keys: str) -> Entries:
    return {key: value for key, value in entries.items() if key not in keys}


def renamed(entries: Entries, **new_names: str) -> Entries:
    return {new_names.get(key, key): value for key, value in entries.items()}


def flattened(entries: Entries, model: str) -> Entries:
    """A model's coefficients may stand beside its name, or in a dictionary that is named after it."""
    nested = [key for key in (model, f"{model}Coeffs") if isinstance(entries.get(key), dict)]
    flat = without(entries, *nested)
    for key in nested:
        flat.update(entries[key])
    return flat


def number(token: Any) -> Optional[float]:
    is_number = isinstance(token, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", token)
    return float(token) if is_number else None


def scaled(token: Any, factor: float) -> Any:
    if isinstance(token, list):
        return [scaled(item, factor) for item in token]
    value = number(token)
    return token if value is None or factor == 1 else f"{value * factor:.15g}"


def unresolved(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """The path and the text of each."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from unresolved(item, f"{path}/{key}".lstrip("/"))
    elif isinstance(value, list):
        for item in value:
            yield from unresolved(item, path)
    elif isinstance(value, Unresolved):
        yield path, value


def to_text(token: Any, margin: str = "") -> str:
    if isinstance(token, dict):
        return f"\n{margin}{{\n{entries_text(token, margin + '    ')}{margin}}}"
    if isinstance(token, list):
        return "(" + (" " if len(token) < 20 else "\n").join(to_text(item, margin + "    ") for item in token) + ")"
    return f"[{token}]" if isinstance(token, Units) else str(token)


def entries_text(entries: Entries, margin: str = "") -> str:
    lines = []
    for key, value in entries.items():
        if isinstance(value, dict):
            lines.append(f"{margin}{key}{to_text(value, margin)}\n")
        else:
            lines.append(f"{margin}{key:15} {' '.join(to_text(token, margin) for token in value)};\n")
    return "".join(lines)
