"""Reads the steps of a board's [Path Description] (IBIS 7.0 section 8.2)."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from ibis_refimpl.areas.board.grammar import path_line, path_step
from ibis_refimpl.areas.board.views import Board, BoardPin, PathDescription, Route
from ibis_refimpl.areas.package.sections import (
    Part,
    Section,
    Step,
    flat,
    part,
    scan,
    warn,
    why_no_section,
)
from ibis_refimpl.model.functions import body_reader, once
from ibis_refimpl.model.records import Word
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import Grammar, LineParser, grammar, reads, shared

# No designator is long enough to have so many periods, and a faulty line may have any number.
_MOST_PERIODS = 16
# How many lexemes a step has, where that is more than one. A section goes on to its slash.
_LEXEMES = {"Pin": 2, "Node": 2, "Len": 4}
_FIRST_WORD = re.compile(r"[A-Za-z]*")
_HINTS = {
    "Pin": "Pin takes a blank and then the name of a pin",
    "Node": "Node takes a blank and then designator.pin",
    "Fork": "Fork takes no argument",
    "Endfork": "Endfork takes no argument",
}


class Pin(NamedTuple):
    """A Pin line: a pin of the board itself, or NC."""

    name: str
    board: Board
    line: int
    column: int

    @property
    def is_open(self) -> bool:
        """NC may be the name of a pin too (section 3.2 item 2), and is then that pin."""
        return self.name.upper() == "NC" and self.name not in listed_pins(self.board)

    def to_json(self) -> dict[str, Any]:
        return {"nc": True} if self.is_open else {"pin": self.name}


class PartPin(NamedTuple):
    """A Node: a pin of something that is mounted on the board."""

    text: str
    line: int
    column: int

    def readings(self) -> list[tuple[str, str]]:
        """The designator and the pin, for each period that may be the one between them."""
        text = self.text
        designator, _, pin = text.partition(".")
        if pin and "." not in pin:
            return [(designator, pin)]
        periods = (index for index, each in enumerate(text[:-1]) if each == ".")
        return [(text[:index], text[index + 1 :]) for index in islice(periods, _MOST_PERIODS)]

    def to_json(self) -> dict[str, Any]:
        ref_des, _, pin = self.text.partition(".")
        return {"node": {"ref_des": ref_des, "pin": pin}}


class NoConnect(NamedTuple):
    line: int
    column: int

    def to_json(self) -> dict[str, Any]:
        return {"nc": True}


@body_reader("path")
@reads(path_line)
def read_path(path: PathDescription) -> Route:
    route, board = Route(path), path.parent
    last_turn = ("", 0)
    for found, place in _parts(path):
        kind, (_, line, column) = found.kind, place
        if "\n" in found.text:
            kind = ""
        elif found.warnings:
            warn(path, found, place)
        if kind == "Node":
            route.add(PartPin(found.value, line, column))
        elif kind == "Len":
            route.add(Section._make((*found.value, line, column)))
        elif kind in ("Pin", "NC"):
            route.add(
                Pin(found.value, board, line, column) if kind == "Pin" else NoConnect(line, column)
            )
        elif kind:
            if last_turn[1] == line and last_turn[0] != kind:
                _refuse(path, place, "Fork and Endfork must stand on separate lines")
            last_turn = kind, line
            route.turn(kind, place)
        else:
            _refuse(path, place, _why_no_step(path, found.text))
    return route


def _parts(path: PathDescription) -> Iterable[tuple[Part, Word]]:
    g = grammar(path.profile)
    parts, read = [], _line_reader(g)
    for number, line in enumerate(path.text.split("\n"), path.line):
        if (found := read(line)) is None:
            # A fault may reach over several lines.
            return scan(g, path, path_step)
        for each in found:
            parts.append((each, Word(each.text, number, each.start + 1)))
    return parts


@shared
def _line_reader(g: Grammar) -> Callable[[str], list[Part] | None]:
    parse = LineParser(path_line(g))

    @lru_cache(maxsize=1024)
    def read(line: str) -> list[Part] | None:
        if (lexemes := parse(line) if line.strip() else []) is None:
            return None
        parts, start = [], 0
        while start < len(lexemes):
            end = start + _LEXEMES.get(lexemes[start].value, 1)
            while lexemes[start].value == "Len" and lexemes[end - 1].text != "/":
                end += 1
            parts.append(part(g, line, lexemes[start:end]))
            start = end
        return parts

    return read


def _refuse(path: PathDescription, found: Word, message: str) -> None:
    path.hide()
    if path.cache.get(_refuse) != found.line:
        path.cache[_refuse] = found.line
        path.document.word_fault("path/syntax", found, found.text, message)


def _why_no_step(path: PathDescription, text: str) -> str:
    first = _FIRST_WORD.findall(text)[0].capitalize()
    if first not in ("Len", "L", "R", "C"):
        hint = _HINTS.get(first, "a step is a section, Pin, Node, Fork, Endfork or NC")
        return f'"{short(text.splitlines()[0])}" is no step of a path: {hint}'
    if "\n" in text:
        return "a section of a path must be on one line, from Len to /"
    return why_no_section(path, text)


def is_pin(step: Step) -> bool:
    return isinstance(step, Pin)


def is_open(step: Step) -> bool:
    return isinstance(step, NoConnect) or (isinstance(step, Pin) and step.is_open)


@once
def listed_pins(board: Board) -> dict[str, BoardPin]:
    return {row.pin: row for row in reversed(board.pin_rows)}


@once
def steps_of(path: PathDescription) -> list[Step]:
    """Every step that could be read, those in forks too, in file order."""
    return list(flat(path.body.steps))
