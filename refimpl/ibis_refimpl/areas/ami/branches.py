"""Parameter trees as the grammar reads them, and why it refuses a text."""

import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ibis_refimpl.areas.ami.grammar import GAP, atom, parameter_file
from ibis_refimpl.model import limits
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import Grammar, Lines, parse

_UNBALANCED = "ami/unbalanced-parentheses"
_FRAMES_PER_LEVEL = 15


class Atom(NamedTuple):
    """A word, or a string without its quotes."""

    text: str
    quoted: bool
    line: int
    column: int

    def __str__(self) -> str:
        """The atom as a message quotes it: on one line, short, and printable."""
        text = "".join(each if each.isprintable() else " " for each in short(self.text))
        return f'"{text}"' if self.quoted else text


@dataclass(slots=True, eq=False)
class Branch:
    """Whatever stands in one pair of parentheses: a branch, a leaf or a row."""

    line: int
    column: int
    items: list["Atom | Branch"] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The first word; empty if there is none."""
        head = self.items[0] if self.items else None
        return head.text if isinstance(head, Atom) and head.text.strip() else ""

    @property
    def title(self) -> str:
        """The name as a message quotes it."""
        return str(self.items[0]) if self.name else "this"

    @property
    def values(self) -> list[Atom]:
        """The words and strings after the name."""
        return [each for each in self.items[1:] if isinstance(each, Atom)]

    @property
    def children(self) -> list["Branch"]:
        return [each for each in self.items if isinstance(each, Branch)]


class Position(NamedTuple):
    line: int
    column: int


Place = Atom | Branch | Position


class Problem(Exception):
    """A fault met while reading. Raised where it stops the reading, else collected."""

    def __init__(self, rule: str, place: Place, message: str) -> None:
        super().__init__(rule, place, message)
        self.rule = rule
        self.place = place
        self.message = message


def parse_trees(g: Grammar, text: str) -> list[Atom | Branch]:
    """All that stands at the top level of a text. Raises `Problem` if it cannot be paired up."""
    reader = _Reader(g, text)
    try:
        found = _parse_deep(g, text)
    except RecursionError:
        found = None
    return reader.diagnose() if found is None else reader.items(found, 0)


def parse_tree(g: Grammar, text: str) -> Branch:
    """The one tree of an .ami file."""
    items = parse_trees(g, text)
    if not items:
        raise Problem("ami/not-one-tree", Position(1, 1), "the file holds no parameter tree")
    if isinstance(items[0], Atom):
        raise Problem("ami/not-one-tree", items[0], f"{items[0]} stands before the opening (")
    if len(items) > 1:
        message = "the tree is already closed; only comments may follow it"
        raise Problem("ami/not-one-tree", items[1], message)
    return items[0]


def _parse_deep(g: Grammar, text: str) -> Sequence[Any] | None:
    """pyparsing takes more frames for a tree of the greatest depth than Python usually allows."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(usual + _FRAMES_PER_LEVEL * limits.TREE_DEPTH)
    try:
        return parse(parameter_file(g), text)
    finally:
        sys.setrecursionlimit(usual)


class _Reader:
    def __init__(self, g: Grammar, text: str) -> None:
        self._text, self._place = text, Lines(text).place
        self._tokens = re.compile(rf'{GAP}({atom(g).pattern}|[()"]|\Z)').finditer

    def items(self, found: Iterable[Any], depth: int) -> list[Atom | Branch]:
        items: list[Atom | Branch] = []
        for each in found:
            if isinstance(each, list):
                items.append(branch := self._branch(each[0].start, depth))
                branch.items = self.items(each[1:], depth + 1)
                continue
            # A run of words, strings and leaves.
            holder = items
            for match in self._tokens(self._text, each.start, each.start + len(each.text)):
                if (token := match[1]) == "(":
                    items.append(leaf := self._branch(match.start(1), depth))
                    holder = leaf.items
                elif token == ")":
                    holder = items
                elif token:
                    holder.append(self._atom(token, match.start(1)))
        return items

    def diagnose(self) -> list[Atom | Branch]:
        """Raise if the text does not pair up. Else give its items: one is a word, not a tree."""
        stack, stray = [Branch(1, 1)], None
        for match in self._tokens(self._text):
            token, start = match[1], match.start(1)
            if token == '"':
                message = "this string is never closed; the missing quote may be an earlier one"
                raise Problem("ami/string-not-closed", Position(*self._place(start)), message)
            # Read on only to meet an unclosed string, which would explain the parenthesis.
            if stray or not token:
                continue
            if token == "(":
                stack[-1].items.append(branch := self._branch(start, len(stack) - 1))
                stack.append(branch)
            elif token != ")":
                stack[-1].items.append(self._atom(token, start))
            elif len(stack) > 1:
                stack.pop()
            else:
                stray = Position(*self._place(start))
        if stray:
            raise Problem(_UNBALANCED, stray, "this ) closes nothing")
        if len(stack) > 1:
            message = f"this ( is never closed: the file lacks {len(stack) - 1} )"
            raise Problem(_UNBALANCED, stack[-1], message)
        return stack[0].items

    def _branch(self, start: int, depth: int) -> Branch:
        branch = Branch(*self._place(start))
        if depth >= limits.TREE_DEPTH:
            raise UnreadableFile(
                f"the parameter tree is nested more than {limits.TREE_DEPTH} deep on line "
                f"{branch.line}, which is the checker's limit",
                hint="Look for missing closing parentheses before that line.",
            )
        return branch

    def _atom(self, token: str, start: int) -> Atom:
        if token[0] == '"':
            return Atom(token[1:-1], True, *self._place(start))
        return Atom(token, False, *self._place(start))
