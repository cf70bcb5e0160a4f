"""Sections and forks, which package stubs (IBIS 7.0 section 7.3) and boards (8.2) write alike."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import pyparsing as pp

from ibis_refimpl.model import limits
from ibis_refimpl.model.numerals import tail_doubt, without_tail
from ibis_refimpl.plugin import Located, Node, UnreadableFile, Word, short
from ibis_refimpl.syntax.grammar import EXPONENT, MANTISSA

FORK = "Fork"
_NAMES = ("Len", "L", "R", "C")

# Anything may follow the letter of a number, but a slash ends the section and = starts a value.
_VALUE = pp.Suppress("=") + pp.Regex(rf"{MANTISSA}(?:{EXPONENT})?+(?:[A-Za-z][!-.0-<>-~]*+)?+")
SECTION = (
    pp.CaselessLiteral("Len").suppress()
    + _VALUE
    + pp.ZeroOrMore(pp.Regex("[LRClrc]") + _VALUE)
    + pp.Suppress("/")
)("section")
FORK_WORD = pp.Regex(r"(?:End)?Fork(?!\S)", re.I)("fork")
# The rest of a line, and the lines over which an unfinished section goes on.
UNREADABLE = pp.Regex(r"(?:.*[^\s/][ \t]*+\n\s*+(?=[LRC]\s*=|/))*+.+", re.I)("unreadable")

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
        pairs = zip(_NAMES, (self.length, *self[1:4]), strict=False)
        return {name: value for name, value in pairs if value is not None}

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

    def turn(self, word: Word) -> None:
        """Take a Fork or an Endfork."""
        if word.text == FORK:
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


def scan(node: Node, grammar: pp.ParserElement) -> Iterator[tuple[pp.ParseResults, Word]]:
    """Each match in the lines below a keyword, with its text and place."""
    text, line, line_start, counted = node.text, node.line, 0, 0
    for tokens, start, end in grammar.scan_string(text):
        if breaks := text.count("\n", counted, start):
            line, line_start = line + breaks, text.rindex("\n", counted, start)
        counted = start
        yield tokens, Word(text[start:end], line, start - line_start)


def spelled(node: Node, word: Word) -> Word:
    """A sub-parameter as the standard writes it, after a warning if the file does not."""
    proper = word.text.capitalize()
    if proper != word.text and node.cache.get(spelled) != word.line:
        node.cache[spelled] = word.line
        message = f"the standard writes {word.text} as {proper}"
        node.document.fault("syntax/letter-case", word, message)
    return word._replace(text=proper)


def read_section(node: Node, tokens: Sequence[str], found: Word) -> Section | None:
    """The values of a match of SECTION. None if one is given twice or is too large."""
    document = node.document
    names, numbers = [found.text[:3], *tokens[1::2]], tokens[::2]
    values: dict[str, float] = {}
    for name, word in zip(names, numbers, strict=True):
        number = without_tail(word)
        value = document.numerals.read(number)
        if value is None or name.capitalize() in values:
            return None
        values[spelled(node, found._replace(text=name)).text] = value
        if doubt := tail_doubt(word):
            document.fault("number/text-after-unit", found, doubt)
        if doubt := document.numerals.doubt(number):
            document.fault("number/not-a-scale-letter", found, doubt)
    get = values.get
    return Section(values["Len"], get("L"), get("R"), get("C"), found.line, found.column)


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
        if node.document.numerals.read(without_tail(number)) is None:
            yield f"{name} needs a number"
        seen.add(name.capitalize())
