"""Reads a dictionary as the Foundation's OpenFOAM does, with its includes, macros, #calc and units."""

import gzip
import math
import os
import re
from pathlib import Path
from typing import Any, Optional

from .calc import calculate, unit_factor
from .entries import Entries, NotCarried, Units, Unresolved, lookup, merge, number, scaled, to_text

BLANKS = re.compile(r"(?:\s+|//[^\n]*|/\*.*?\*/)*", re.S)
MACRO = r"\$(?:<[\w<>]+>)?(?:\{[^{}]*\}|[!:^]?[\w./!]+)"
TOKEN = re.compile(rf'#\{{.*?#\}}|"(?:[^"\\]|\\.)*"|\[[^\]]*\]|{MACRO}|[(){{}};]|(?:[^\s(){{}};"\[/]|/(?![/*]))+', re.S)
LONG_LIST = re.compile(r"List<(\w+)>\s*(\d+)\s*\(")
BYTES = {"label": 4, "scalar": 8, "vector": 24, "symmTensor": 48, "tensor": 72}

# The entries that are in degrees when they have no units.
IN_DEGREES = ("theta0", "thetaAdv", "thetaRec", "thetaA", "thetaR", "amplitude")

# It stands for the conditions of the constraint patches, which are added by name instead.
CONSTRAINT_TYPES = "caseDicts/setConstraintTypes"


class BadFile(Exception):
    pass


def found(path: Path) -> Optional[Path]:
    """The Foundation's programs read a file's .orig if it is not there itself."""
    copies = (path.with_name(path.name + end) for end in ("", ".gz", ".orig", ".orig.gz"))
    return next((copy for copy in copies if copy.is_file()), None)


def read_text(path: Path) -> str:
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode("latin-1").removeprefix("\xef\xbb\xbf")


def in_si(key: str, tokens: list[Any]) -> list[Any]:
    """Takes named units into the numbers. A set of dimensions stays."""
    named = [t for t in tokens if isinstance(t, Units) and re.search("[A-Za-z%]", t)]
    if not named or key == "dimensions" or key.lower().endswith("units"):
        return tokens
    try:
        if len(named) > 1 or "nonuniform" in tokens or "table" in tokens:
            raise NotCarried("units of a list")
        factor = unit_factor(named[0])
    except NotCarried:
        return [Unresolved(f"[{t}]") if t in named else t for t in tokens]
    is_angle = key in IN_DEGREES and named[0].strip() in ("deg", "rad", "rot")
    return [scaled(t, math.degrees(factor) if is_angle else factor) for t in tokens if t is not named[0]]


class Reader:
    def __init__(self, path: Path, case: Path, scopes: list[Entries], depth: int = 0) -> None:
        """`scopes` are the dictionaries that are open, from the outermost."""
        self.path, self.case, self.scopes, self.depth = path, case, scopes, depth
        self.text = read_text(path)
        self.at = 0

    def fail(self, cause: str) -> BadFile:
        return BadFile(f"{self.path}, line {self.text.count(chr(10), 0, self.at) + 1}: {cause}")

    def peek(self) -> str:
        blanks = BLANKS.match(self.text, self.at)
        self.at = blanks.end() if blanks else self.at
        return self.text[self.at : self.at + 1]

    def next(self) -> str:
        self.peek()
        start = self.at
        long_list = LONG_LIST.match(self.text, start)
        token = TOKEN.match(self.text, start)
        if long_list and long_list[1] in BYTES:
            is_binary = self.scopes[0].get("FoamFile", {}).get("format") == ["binary"]
            self.at = self.text.find(";", long_list.end() + is_binary * int(long_list[2]) * BYTES[long_list[1]])
        else:
            self.at = token.end() if token else -1
        if self.at < 0:
            self.at = start
            raise self.fail("the file ends, or cannot be read, in the middle of an entry")

        # A word takes its brackets along: div(phi,U).
        depth = 0
        while self.text[start].isalpha() and self.at < len(self.text) and (depth or self.text[self.at] == "("):
            depth += (self.text[self.at] == "(") - (self.text[self.at] == ")")
            self.at += 1
        return self.text[start : self.at]

    def file(self, name: str) -> Path:
        name = re.sub(r"\$\{?FOAM_CASE\}?|<case>", str(self.case), name.strip('"'))
        name = re.sub(r"<(constant|system)>", rf"{self.case}/\1", name)
        return self.path.parent / os.path.expandvars(name)

    def macro(self, text: str) -> Any:
        name = re.sub(r"^\$(<[\w<>]+>)?", "", text).strip("{}")
        scopes = self.scopes
        if "!" in name[1:]:
            file, name = name.split("!", 1)
            path = found(self.file(file))
            scopes = [read(path, self.case, self.depth + 1) if path else {}]
        if name.startswith(("!", ":", "^", "/")):
            scopes, name = scopes[:1], name[1:]
        while name.startswith(".."):
            scopes, name = scopes[:-1], name[3:] if name.startswith("../") else name[1:]
        for keys in ([name], name.split("/"), name.lstrip(".").split(".")):
            for scope in reversed(scopes):
                value: Any = scope
                for key in keys:
                    value = lookup(value, key) if isinstance(value, dict) else None
                if value is not None:
                    return value
        raise NotCarried("there is no such entry")

    def operand(self, macro: "re.Match[str]") -> str:
        name = macro[0] if "<" in macro[0] or "{" in macro[0] else re.split(r"(?<=\w)(?=[./])", macro[0])[0]
        value = self.macro(name)
        if not isinstance(value, list) or not value:
            raise NotCarried("it is no number")
        last = value[-1]
        text = f"vector({','.join(map(to_text, last))})" if isinstance(last, list) else str(last)
        return ("scalar" if "<scalar>" in name else "") + f"({text})" + macro[0][len(name) :]

    def expanded(self, token: str) -> list[Any]:
        """The tokens that one stands for. A directive takes its argument from the file."""
        start = self.at - len(token)
        try:
            if token[0] == "$":
                value = self.macro(token)
                return value if isinstance(value, list) else [value]
            if token == "#neg":
                return [scaled(part, -1) for part in self.item()]
            if token == "#calc":
                return [calculate(re.sub(MACRO, self.operand, self.next().strip('"#{}')))]
            if token == "#codeStream":
                self.item()
            if token[0] == "#" and token[:2] != "#{":
                raise NotCarried("a directive")
        except NotCarried:
            return [Unresolved(self.text[start : self.at])]
        return [Units(token[1:-1]) if token[0] == "[" else token]

    def item(self) -> list[Any]:
        token = self.next()
        if token == "(":
            return [self.tokens(")")]
        return [self.dictionary({})] if token == "{" else self.expanded(token)

    def tokens(self, end: str) -> list[Any]:
        items: list[Any] = []
        while self.peek() != end:
            if self.peek() in ("}", ")", ";"):
                raise self.fail(f"expected '{end}' and found '{self.peek()}'")
            items += self.item()
        self.at += 1
        return items

    def dictionary(self, entries: Entries) -> Entries:
        self.scopes.append(entries)
        self.entries()
        if self.next() != "}":
            raise self.fail("expected '}'")
        return self.scopes.pop()

    def condition(self, directive: str) -> None:
        """Reads the branch that holds, and drops the other."""
        values = [to_text(self.item()[-1]).strip('"') for _ in range(1 + (directive == "#ifeq"))]
        if directive == "#ifeq":
            holds = values[0] == values[1] or number(values[0]) == number(values[1]) is not None
        elif values[0] in ("true", "on", "yes", "1", "false", "off", "no", "0"):
            holds = values[0] in ("true", "on", "yes", "1")
        else:
            raise self.fail(f"cannot evaluate {directive} {values[0]}. Write out the branch that holds")
        for is_read in (holds, not holds):
            self.scopes.append(self.scopes[-1] if is_read else {})
            end = self.entries()
            self.scopes.pop()
            if end != "#else":
                break

    def directive(self, name: str) -> None:
        scope = self.scopes[-1]
        if name in ("#if", "#ifeq"):
            return self.condition(name)
        argument = to_text(self.item()[0])
        if name != "#include" and self.peek() == "(":
            argument += to_text(self.item()[0])
        path = found(self.file(argument)) if name in ("#include", "#includeIfPresent", "#includeFunc") else None
        if name == "#remove":
            for key in argument.strip("()").split():
                scope.pop(key, None)
        elif path and name != "#includeFunc":
            if self.depth > 50:
                raise self.fail(f"{argument} includes itself")
            header = scope.get("FoamFile")
            scope.pop("FoamFile", None)
            Reader(path, self.case, self.scopes, self.depth + 1).entries()
            scope.pop("FoamFile", None)
            scope.update({"FoamFile": header} if header else {})
        elif path:
            scope[argument] = read(path, self.case, self.depth + 1)
        elif name == "#include":
            raise self.fail(f"there is no file {self.file(argument)} to include")
        elif name not in ("#inputMode", "#includeIfPresent") and CONSTRAINT_TYPES not in argument:
            scope[argument.strip('"')] = [Unresolved(f"{name} {argument}")]

    def entries(self) -> str:
        """Up to the end of a dictionary or of a branch. Returns the directive that ended it, if any."""
        while self.peek() not in ("", "}"):
            key = self.next()
            scope = self.scopes[-1]
            if key in ("#else", "#endif"):
                return key
            if key[0] == "#":
                self.directive(key)
            elif key[0] == "$" and self.peek() != "{":
                value = self.expanded(key)
                merge(scope, value[0] if isinstance(value[0], dict) else {key: value})
            elif self.peek() == "{":
                self.at += 1
                name = to_text(self.expanded(key)[0])
                merge(scope, {name: {}})
                self.dictionary(scope[name])
            elif key != ";":
                value = self.tokens(";")
                merge(scope, {key: value[0] if value and isinstance(value[0], dict) else in_si(key, value)})
        return ""


def read(path: Path, case: Path, depth: int = 0) -> Entries:
    if depth > 50:
        raise BadFile(f"{path}: it refers to itself")
    top: Entries = {}
    reader = Reader(path, case, [top], depth)
    if reader.entries() or reader.peek():
        raise reader.fail("something is closed here that was not opened")
    return top


def read_list(path: Path, case: Path) -> list[Any]:
    """Of a file that holds one list, after any header and length."""
    reader = Reader(path, case, [{}])
    while not isinstance(token := reader.item()[0], list):
        pass
    return token
