"""Reads the steps of a board's [Path Description] (IBIS 7.0 section 8.2)."""

import re
from itertools import islice
from typing import Any, NamedTuple

import pyparsing as pp

from ibis_refimpl.areas.package.sections import (
    FORK_WORD,
    SECTION,
    UNREADABLE,
    Nesting,
    Step,
    flat,
    read_section,
    scan,
    spelled,
    why_no_section,
)
from ibis_refimpl.plugin import Node, Record, Word, body_reader, once, parent, short

# An argument is on the line of its sub-parameter.
_ARGUMENT_FOLLOWS = r"(?=[ \t]++[^\s=])"
_PART = (
    SECTION
    | FORK_WORD
    | (pp.Regex("Pin" + _ARGUMENT_FOLLOWS, re.I) + pp.Regex(r"\S+"))("pin")
    | (pp.Regex("Node" + _ARGUMENT_FOLLOWS, re.I) + pp.Regex(r"[^\s.]++\.\S+"))("node")
    | pp.Regex(r"NC(?!\S)", re.I)("nc")
    | UNREADABLE
).parse_with_tabs()

# No designator is long enough to have so many periods, and a faulty line may have any number.
_MOST_PERIODS = 16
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
    board: Node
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


class Route(Nesting):
    def to_json(self) -> dict[str, Any]:
        return {"steps": [each.to_json() for each in self.steps]}


@body_reader("path")
def read_path(path: Node) -> Route:
    route = Route(path)
    turn = Word("", 0, 0)
    for tokens, found in scan(path, _PART):
        if "fork" in tokens:
            previous, turn = turn, spelled(path, found)
            if previous.line == turn.line and previous.text != turn.text:
                _refuse(path, found, "Fork and Endfork must stand on separate lines")
            route.turn(turn)
        elif step := _step(path, tokens, found):
            route.add(step)
        else:
            _refuse(path, found, _why_no_step(path, found.text))
    return route


def _step(path: Node, tokens: pp.ParseResults, found: Word) -> Step | None:
    place = found.line, found.column
    if "section" in tokens:
        return None if "\n" in found.text else read_section(path, list(tokens), found)
    if "unreadable" in tokens:
        return None
    if "nc" not in tokens:
        spelled(path, found._replace(text=tokens[0]))
    if "node" in tokens:
        return PartPin(tokens[1], *place)
    return Pin(tokens[1], parent(path), *place) if "pin" in tokens else NoConnect(*place)


def _refuse(path: Node, found: Word, message: str) -> None:
    path.complete = False
    if path.cache.get(_refuse) != found.line:
        path.cache[_refuse] = found.line
        path.document.word_fault("path/syntax", found, found.text, message)


def _why_no_step(path: Node, text: str) -> str:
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
def listed_pins(board: Node) -> dict[str, Record]:
    return {row["pin"]: row for row in reversed(board.rows_of("Pin List"))}


def steps_of(path: Node) -> list[Step]:
    """Every step that could be read, those in forks too, in file order."""
    return list(flat(path.body.steps))
