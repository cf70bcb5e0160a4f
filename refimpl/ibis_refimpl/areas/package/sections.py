"""Sections and forks, which package stubs (IBIS 7.0 section 7.3) and boards (8.2) write alike."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import pyparsing as pp

from ibis_refimpl.areas.package.grammar import refused
from ibis_refimpl.model import limits
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.records import Located, Word
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.grammar import numerals
from ibis_refimpl.syntax.productions import Grammar, Lexeme, Lines, shared

FORK = "Fork"
_NAMES = ("Len", "L", "R", "C")
_LETTER_CASE = "syntax/letter-case"

_UNEQUAL = re.compile(r"(?<![^\s/])(Len|[LRC])(?:\s++(?!=)|$)", re.I)
_ASSIGNMENT = re.compile(r"(?<![^\s/])([^\s=/]++)\s*+=\s*+([^\s/]*+)")


class Step(Located, Protocol):
    """A part of a stub or a path."""

    def to_json(self) -> dict[str, Any]: ...


class Section(NamedTuple):
    """The values are for a unit of length, or in all if `length` is zero. None is left out."""

    length: float
    inductance: float | None
    resistance: float | None
    capacitance: float | None
    line: int
    column: int

    @property
    def values(self) -> dict[str, float]:
        """Len and those of L, R and C that it has."""
        values = {"Len": self.length, "L": self[1], "R": self[2], "C": self[3]}
        return {name: value for name, value in values.items() if value is not None}

    def to_json(self) -> dict[str, Any]:
        return {name.lower(): value for name, value in self.values.items()}


class Fork(NamedTuple):
    """A branch, placed at its word Fork."""

    steps: list[Step]
    line: int
    column: int

    def to_json(self) -> dict[str, Any]:
        return {"fork": [each.to_json() for each in self.steps]}


class Nesting:
    """Puts steps into the forks that they stand in."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self.steps: list[Step] = []
        # The forks that have had no Endfork, the outermost first, and each Endfork with no Fork.
        self.open: list[Fork] = []
        self.unopened: list[Word] = []

    def add(self, step: Step) -> None:
        (self.open[-1].steps if self.open else self.steps).append(step)

    def turn(self, kind: str, word: Word) -> None:
        """Take a Fork or an Endfork."""
        if kind == FORK:
            self._open(Fork([], word.line, word.column))
        elif self.open:
            self.open.pop()
        else:
            self.unopened.append(word)

    def _open(self, fork: Fork) -> None:
        if len(self.open) == limits.FORK_DEPTH:
            raise UnreadableFile(
                f"{self._node.document.path}:{fork.line}: forks are nested deeper than "
                f"{limits.FORK_DEPTH}, which is the checker's limit"
            )
        self.add(fork)
        self.open.append(fork)


def flat(steps: Iterable[Step]) -> Iterator[Step]:
    """Every step, those in forks too, in file order."""
    for step in steps:
        yield step
        if isinstance(step, Fork):
            yield from flat(step.steps)


class Part(NamedTuple):
    """What the grammar made of one step, wherever it stands."""

    # Its first word as the standard writes it, or "name". Empty if the grammar refuses it.
    kind: str
    text: str
    start: int
    # The values of a section, or the argument of any other step.
    value: Any
    warnings: Sequence[tuple[str, str]]


def part(g: Grammar, source: str, lexemes: Sequence[Lexeme], *, is_sound: bool = True) -> Part:
    first, last = lexemes[0], lexemes[-1]
    value: Any = last.text
    warnings = []
    if len(lexemes) > 2:
        values: dict[str, float] = {}
        for name, number in zip(lexemes[::3], lexemes[2::3], strict=False):
            if not is_sound and (name.value in values or numerals(g).parse(number.text) is None):
                break
            values[name.value] = number.value
            warnings += [*_spelling(name), *numerals(g).doubts(number.text)]
        value = tuple(map(values.get, _NAMES))
    elif is_sound and first.value not in ("name", "NC"):
        warnings = _spelling(first)
    text = source[first.start : last.start + len(last.text)]
    return Part(first.value if is_sound else "", text, first.start, value, warnings)


def _spelling(word: Lexeme) -> list[tuple[str, str]]:
    if word.text == word.value:
        return []
    return [(_LETTER_CASE, f"the standard writes {word.text} as {word.value}")]


@shared
def _or_refused(g: Grammar, step: Callable[[Grammar], pp.ParserElement]) -> pp.ParserElement:
    return (step(g) | refused(g)("refused")).parse_with_tabs()


def scan(
    g: Grammar, node: Node, step: Callable[[Grammar], pp.ParserElement]
) -> Iterator[tuple[Part, Word]]:
    """Each step in the lines below a keyword and each text that is none, with its place."""
    lines = Lines(node.text, node.line)
    for lexemes, start, _ in _or_refused(g, step).scan_string(node.text):
        found = part(g, node.text, list(lexemes), is_sound="refused" not in lexemes)
        yield found, Word(found.text, *lines.place(start))


def warn(node: Node, found: Part, place: Word) -> None:
    """Report the warnings on a step. A line gets one on letter case."""
    for rule, message in found.warnings:
        if rule == _LETTER_CASE:
            if node.cache.get(warn) == place.line:
                continue
            node.cache[warn] = place.line
        node.document.fault(rule, place, message)


def why_no_section(node: Node, text: str) -> str:
    """A message on text that is meant as a section and is none."""
    shown = short(" ".join(text.split()))
    reason = next(_flaws(node, text.partition("/")[0]), "it must end with / after its last value")
    return f'"{shown}" is not a section such as Len=1.2 L=2n C=1p /: {reason}'


def _flaws(node: Node, text: str) -> Iterator[str]:
    if bare := _UNEQUAL.search(text):
        yield f"{bare[1]} needs = and a number"
    if text[:3].capitalize() != "Len":
        yield "it must start with Len"
    seen = set()
    for name, number in _ASSIGNMENT.findall(text):
        if name.capitalize() not in _NAMES:
            yield f"{short(name)} is not Len, L, R or C"
        if name.capitalize() in seen:
            yield f"{name} comes again before the /"
        if node.document.numerals.parse(number) is None:
            yield f"{name} needs a number"
        seen.add(name.capitalize())
