"""Sorts the lines of a package into subcircuits."""

import re
from itertools import groupby
from operator import attrgetter

from ibis_refimpl.plugin import Node, Word, body_reader, one_of, plural, short, suggestion

from .entries import check_spelling, read_file_name, read_parameter, read_port
from .interfaces import PACKAGE, Subcircuit

_FILE = "ISS_Package_File"
_SUBCKT = "ISS_Package_Subckt"
_ARGUMENTS = "ISS_Package_Arguments"
# What follows the first word of each kind of line.
_ENTRIES = {
    _FILE: ["a file"],
    _SUBCKT: ["a name"],
    _ARGUMENTS: [],
    "Port": ["a number", "a pin or pad"],
    "Parameter": ["a name", "a value"],
}
_SPELLINGS = {each.lower(): each for each in _ENTRIES}
_WORD = re.compile(r'"[^"]*+"(?!\S)|\S+')


@body_reader("iss-interfaces")
def read_interfaces(node: Node) -> dict[str, list[Subcircuit]]:
    reader = _Reader(node)
    for _, words in groupby(node.words(_WORD), attrgetter("line")):
        reader.take(*words)
    reader.finish()
    return {"subcircuits": reader.subcircuits} if reader.subcircuits else {}


class _Reader:
    def __init__(self, node: Node) -> None:
        self._node, self._document = node, node.document
        self.subcircuits: list[Subcircuit] = []
        # The first line of each kind.
        self._firsts: dict[str, Word] = {}
        self._last_kind = ""
        # The file that holds, and its line while no subcircuit has taken it.
        self._file: Word | None = None
        self._idle_file: Word | None = None
        self._misplaced: list[tuple[Word, str]] = []

    def take(self, head: Word, *entries: Word) -> None:
        kind = _SPELLINGS.get(head.text.lower())
        if kind is None:
            self._unknown(head, entries)
            return
        check_spelling(self._document, head, kind)
        is_sound = self._has_its_entries(kind, head, entries)
        if kind == _FILE:
            self._take_file(head, read_file_name(self._document, entries[0]) if is_sound else None)
        elif kind == _SUBCKT:
            self._take_name(entries[0] if is_sound else None)
        else:
            self._take_argument(kind, head, entries if is_sound else ())
        self._firsts.setdefault(kind, head)
        self._last_kind = kind

    def finish(self) -> None:
        node, fault = self._node, self._document.fault
        if not node.complete or not (self._firsts or node.id == PACKAGE):
            return
        if self._idle_file:
            self._misplaced.append((self._idle_file, f"no {_SUBCKT} follows this {_FILE}"))
        if _SUBCKT not in self._firsts:
            node.complete = False
            fault("iss-package/no-subcircuit", node, f"{short(node.title)} has no {_SUBCKT}")
        elif _FILE not in self._firsts:
            message = f"{short(node.title)} has no {_FILE} to say where its subcircuit is"
            fault("iss-package/no-file", self._firsts[_SUBCKT], message)
        elif self._misplaced:
            fault("iss-package/order", *min(self._misplaced, key=lambda each: each[0].line))

    def _has_its_entries(self, kind: str, head: Word, entries: tuple[Word, ...]) -> bool:
        wanted = _ENTRIES[kind]
        if len(entries) == len(wanted):
            return True
        if kind == _ARGUMENTS:
            message = f"{kind} should stand alone, and what follows it is not read"
            self._document.fault("iss-package/text-after-arguments", entries[0], message)
        else:
            found = plural(len(entries), "entry", "entries") if entries else "nothing after it"
            message = f"{kind} has {found}, but takes {' and '.join(wanted)}"
            self._document.fault("iss-package/malformed", head, message)
        return False

    def _take_file(self, head: Word, file: Word | None) -> None:
        if self._idle_file:
            self._misplaced.append((self._idle_file, f"no {_SUBCKT} follows this {_FILE}"))
        owners = self.subcircuits[-1:] if self._last_kind == _SUBCKT else []
        if _FILE not in self._firsts and _SUBCKT in self._firsts:
            owners = self.subcircuits
        for each in owners:
            each.file = file
        if owners:
            self._misplaced.append((head, f"{_FILE} should come before its {_SUBCKT}"))
        self._file, self._idle_file = file, None if owners else head

    def _take_name(self, name: Word | None) -> None:
        # Lines ahead of the first name are those of its subcircuit.
        if _SUBCKT in self._firsts or not self.subcircuits or not self._node.complete:
            self.subcircuits.append(Subcircuit())
        self.subcircuits[-1].name, self.subcircuits[-1].file = name, self._file
        self._idle_file = None

    def _take_argument(self, kind: str, head: Word, entries: tuple[Word, ...]) -> None:
        if not self.subcircuits:
            self._misplaced.append((head, f"{kind} should come after its {_SUBCKT}"))
        if not self.subcircuits or not self._last_kind:
            self.subcircuits.append(Subcircuit())
        current = self.subcircuits[-1]
        if kind == "Port":
            port = read_port(self._document, *entries) if entries else None
            current.ports += [port] if port else []
            current.has_all_lines = current.has_all_lines and port is not None
        elif entries:
            current.parameters.append(read_parameter(self._document, *entries))

    def _unknown(self, head: Word, entries: tuple[Word, ...]) -> None:
        rule, document = "iss-package/unknown-parameter", self._document
        message = f"{short(head.text)} is not {one_of(_ENTRIES)}"
        advice = "" if document.is_flooded(rule) else suggestion(head.text, _ENTRIES)
        document.word_fault(rule, head, head.text, message + advice)
        document.hide(each.text for each in (head, *entries))
        # The line may be meant to start a subcircuit or to change the file, so neither goes on.
        self._node.complete, self._last_kind, self._file = False, "", None
