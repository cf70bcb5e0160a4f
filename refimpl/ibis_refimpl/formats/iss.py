"""The subcircuits that an IBIS-ISS file defines, itself or through `.include`.

Only `.subckt`, `.ends` and `.include` are read, so this serves for other SPICE files too.
"""

import os
import re
from collections import deque
from collections.abc import Iterator, Mapping
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PureWindowsPath
from typing import Literal, NamedTuple, TextIO

import pyparsing as pp

from ibis_refimpl.formats.opening import as_stored, open_text
from ibis_refimpl.model import limits
from ibis_refimpl.model.findings import UnreadableFile

_GROUND_NAMES = frozenset({"gnd", "gnd!", "!gnd", "ground"})

# "not-read" is what this reader does not follow. The other kinds are faults of the files.
ProblemKind = Literal["not-found", "leaves-folder", "cycle", "not-read"]


class Subcircuit(NamedTuple):
    name: str
    terminals: tuple[str, ...]
    # The text of each default, by the parameter's name in lower case.
    parameters: Mapping[str, str]

    @property
    def ground_name(self) -> str | None:
        """The first terminal whose name some SPICE dialects take for node 0."""
        return next((each for each in self.terminals if each.lower() in _GROUND_NAMES), None)


class Problem(NamedTuple):
    kind: ProblemKind
    message: str


class Library(NamedTuple):
    # By name in lower case. One inside another is local to that one, and is not here.
    subcircuits: Mapping[str, Subcircuit]
    problems: tuple[Problem, ...]
    # A message on each included file that is there only in another letter case. It is read.
    letter_cases: tuple[str, ...] = ()

    def find(self, name: str) -> Subcircuit | None:
        return self.subcircuits.get(name.lower())

    @property
    def is_complete(self) -> bool:
        """Whether all was read, so that a subcircuit which is not found does not exist."""
        return all(each.kind == "cycle" for each in self.problems)


def read_library(path: Path, folder: Path | None = None) -> Library:
    """Reads nothing outside `folder`, by default that of the file.

    Raises `UnreadableFile` past a limit. Any other trouble is one of the library's problems.
    """
    walk = _Walk(Path(os.path.realpath(folder or path.parent)))
    walk.enqueue(path, path.name, depth=0, is_local=False)
    while walk.queue:
        walk.read(*walk.queue.popleft())
    walk.find_cycle()
    return Library(walk.subcircuits, tuple(walk.problems), tuple(walk.letter_cases))


# The grammar. Blanks, commas and parentheses all separate nodes. A run of nodes is one token, as
# a package may have tens of thousands.
_WORD = r"[^\s,()='\"]++"
_QUOTED = r"""'[^']*+'|"[^"]*+"|\{[^{}]*+\}"""
_ASSIGNED = rf"{_WORD}\s*+=(?!=)"
_SEPARATORS = re.compile(r"[\s,()]+")

_NODES = pp.Regex(rf"(?:[\s,()]*+(?!{_ASSIGNED}|params?:){_WORD})++", re.IGNORECASE)
_VALUE = pp.Regex(rf"(?:[\s,]*+(?!{_ASSIGNED})(?:{_QUOTED}|{_WORD}|[^\s,]))++")
_GAP = pp.Opt(pp.Regex(r"[\s,()]++")).suppress()
_PARAMETER = pp.Group(_GAP + pp.Regex(_WORD) + pp.Suppress("=") + pp.Opt(_VALUE, ""))
_HEADER = (
    pp.Regex(_WORD)
    + pp.Opt(_NODES, "")
    + _GAP
    + pp.Opt(pp.Regex(r"params?:", re.IGNORECASE)).suppress()
    + pp.ZeroOrMore(_PARAMETER)
).parse_with_tabs()
_FILE_NAME = (
    pp.Regex(r"'(?P<name>[^']++)'") | pp.Regex(r'"(?P<name>[^"]++)"') | pp.Regex(r"(?P<name>\S++)")
).parse_with_tabs()

_COMMAND = re.compile(
    r"\.(?:(?P<subckt>subckt|macro)|(?P<ends>ends|eom)|(?P<lib>lib)"
    r"|(?P<include>inc(?:l(?:u(?:de?)?)?)?))(?![^\s'\"\\])",
    re.IGNORECASE | re.ASCII,
)
# A `$` starts a comment unless it is in a word or in quotes.
_BEFORE_COMMENT = re.compile(r"""(?:'[^']*+'|"[^"]*+"|[^$]|(?<=[^\s,+])\$)*+""")


class _Statement(NamedTuple):
    command: str
    line: int
    # What follows the command, or None if that is too long to keep.
    text: str | None


class _Walk:
    """Reads the included files breadth first, so that each is read at its least depth."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.subcircuits: dict[str, Subcircuit] = {}
        self.problems: dict[Problem, None] = {}
        self.letter_cases: dict[str, None] = {}
        self.names_in = cache(self._names_in)
        self.queue: deque[tuple[Path, str, int, bool]] = deque()
        self.seen: set[tuple[Path, bool]] = set()
        self.includes: dict[Path, dict[Path, None]] = {}

    def enqueue(self, path: Path, origin: str, depth: int, is_local: bool) -> Path | None:
        real = self._inside(path, origin)
        if real and (real, is_local) not in self.seen:
            self.seen.add((real, is_local))
            self.queue.append((real, origin, depth, is_local))
        return real

    def _inside(self, path: Path, origin: str) -> Path | None:
        """Where a path leads, or None after a problem if that is not within the folder."""
        try:
            real = Path(os.path.realpath(path))
        except (OSError, ValueError, RecursionError):
            self._report("not-found", f"{origin} is not the name of a file")
            return None
        if not real.is_relative_to(self.folder):
            self._report("leaves-folder", f"{origin} is outside the folder, and is not opened")
            return None
        return real

    def read(self, path: Path, origin: str, depth: int, is_local: bool) -> None:
        if depth > limits.INCLUDE_DEPTH:
            raise UnreadableFile(
                f"{origin} is more than {limits.INCLUDE_DEPTH} includes deep, "
                "which is the checker's limit"
            )
        try:
            with open_text(path) as stream:
                self._take(path, _statements(stream), depth, is_local)
        except OSError as error:
            self._report("not-found", f"{origin} cannot be read: {error.strerror}")

    def find_cycle(self) -> None:
        try:
            TopologicalSorter(self.includes).prepare()
        except CycleError as error:
            names = [self._name(each) for each in reversed(error.args[1])]
            self._report("cycle", " includes ".join(names))

    def _take(self, path: Path, found: Iterator[_Statement], depth: int, is_local: bool) -> None:
        nesting = 0
        for command, line, text in found:
            is_hidden = is_local or nesting > 0
            nesting = max(0, nesting + (command == "subckt") - (command == "ends"))
            if text is None:
                raise UnreadableFile(
                    f"{path}:{line}: the statement has more than {limits.STATEMENT_LENGTH:,} "
                    "characters, which is the checker's limit"
                )
            if command == "lib":
                message = f"line {line} of {self._name(path)} is .lib, which is not followed"
                self._report("not-read", message)
            elif command == "include":
                self._include(path, line, text, depth + 1, is_hidden)
            elif command == "subckt" and not is_hidden and (subcircuit := _subcircuit(text)):
                self.subcircuits.setdefault(subcircuit.name.lower(), subcircuit)

    def _include(self, path: Path, line: int, text: str, depth: int, is_local: bool) -> None:
        place = f"line {line} of {self._name(path)}"
        try:
            name = _FILE_NAME.parse_string(text)["name"]
        except pp.ParseException:
            self._report("not-found", f".include on {place} names no file")
            return
        origin = f"{name[:200]}, included on {place},"
        if len(name) > 4096:
            self._report("not-found", f"{origin} is not the name of a file")
        elif PureWindowsPath(name).anchor:
            self._report("leaves-folder", f"{origin} is an absolute path, and is not opened")
        elif real := self._follow(path.parent, name.replace("\\", "/"), origin, depth, is_local):
            self.includes.setdefault(path, {})[real] = None

    def _follow(
        self, folder: Path, name: str, origin: str, depth: int, is_local: bool
    ) -> Path | None:
        stored = as_stored(folder, name, self.names_in)
        if stored is None:
            if self._inside(folder / name, origin):
                self._report("not-found", f"{origin} cannot be read: there is no such file")
            return None
        real = self.enqueue(stored, origin, depth, is_local)
        if real and str(stored) != str(folder / name):
            message = f"{origin} is there only in another letter case, as {self._name(real)}"
            self.letter_cases[message] = None
        return real

    def _names_in(self, folder: Path) -> list[str]:
        try:
            inside = Path(os.path.realpath(folder)).is_relative_to(self.folder.parent)
            return os.listdir(folder) if inside else []  # noqa: PTH208
        except (OSError, ValueError, RecursionError):
            return []

    def _name(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def _report(self, kind: ProblemKind, message: str) -> None:
        self.problems[Problem(kind, message)] = None


def _subcircuit(text: str) -> Subcircuit | None:
    try:
        name, nodes, *parameters = _HEADER.parse_string(text)
    except pp.ParseException:
        return None
    terminals = tuple(filter(None, _SEPARATORS.split(nodes)))
    return Subcircuit(name, terminals, {key.lower(): value for key, value in parameters})


def _statements(stream: TextIO) -> Iterator[_Statement]:
    """The commands that we read, each with its continuation lines and without comments."""
    command, start, length, goes_on = "", 0, 0, False
    parts: list[str] = []

    def finished() -> _Statement:
        return _Statement(
            command, start, "".join(parts) if length <= limits.STATEMENT_LENGTH else None
        )

    for number, (is_indented, line) in enumerate(_lines(stream), 1):
        if not line or line[0] in "*$":
            continue
        if not goes_on and line[0] != "+":
            if command:
                yield finished()
            found = _COMMAND.match(line)
            command, start, length, parts = (found and found.lastgroup) or "", number, 0, []
            line = line[found.end() :] if found else line
            length += found.end() if found else 0
        if command:
            length += len(line)
            text, goes_on = _content(line)
            if length <= limits.STATEMENT_LENGTH:
                parts.append(" " + text if is_indented and parts else text)
    if command:
        yield finished()


def _content(line: str) -> tuple[str, bool]:
    """What a line adds to its statement, and whether a backslash says that more follows."""
    if "$" in line and (found := _BEFORE_COMMENT.match(line)):
        line = found[0].rstrip()
    text = " " + line[1:] if line.startswith("+") else line
    # A backslash joins two lines as they are, so it can stand inside a word.
    return (text.rstrip("\\"), True) if text.endswith("\\") else (text + " ", False)


def _lines(stream: TextIO) -> Iterator[tuple[bool, str]]:
    """Whether each line is indented, and its text. Of a line that is too long, only the start."""
    while line := stream.readline(limits.STATEMENT_LENGTH + 2):
        rest = line
        while rest and not rest.endswith("\n"):
            rest = stream.readline(1 << 16)
        text = line if len(line) > limits.STATEMENT_LENGTH + 1 else line.strip().strip("\x1a")
        yield line[0].isspace(), text
