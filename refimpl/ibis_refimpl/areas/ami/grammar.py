"""The syntax of parameter trees: words, strings and parentheses."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, NamedTuple

import pyparsing as pp

from ibis_refimpl.model import limits
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.wording import short

# Characters that may not be in the file separate words, so that each gives only its own finding.
_GAP: Final = r"(?:[^!-~]++|\|[^\n]*+)*+"
_WORD: Final = r"""[!#-'*-{}~](?:[^\x00-\x20"()|]*[!#-'*-{}~])?"""

# One flat token rather than a recursive `Forward`: pyparsing spends several Python frames on each
# level of nesting, and can say only where it stopped, not which parenthesis is unmatched.
_TOKEN: Final = (
    pp.Regex(
        rf"""{_GAP} (?P<token>
            [()]
          | "[^"]*+"?     # a string: it has no escapes and may span lines
          | {_WORD}
          | \Z )""",
        flags=re.VERBOSE,
    )
    .leave_whitespace()
    .parse_with_tabs()
)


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


def parse(text: str) -> list[Atom | Branch]:
    """All that stands at the top level of a text. Raises `Problem` if it cannot be paired up."""
    stack = [Branch(1, 1)]
    stray = None
    for token, position in _tokens(text):
        if stray:
            # Read on only to meet an unclosed string, which would explain the parenthesis.
            continue
        if token == "(":
            stack.append(_open(stack, position))
        elif token != ")":
            stack[-1].items.append(_atom(token, position))
        elif len(stack) > 1:
            stack.pop()
        else:
            stray = position
    if stray:
        raise Problem("ami/unbalanced-parentheses", stray, "this ) closes nothing")
    if len(stack) > 1:
        message = f"this ( is never closed: the file lacks {len(stack) - 1} )"
        raise Problem("ami/unbalanced-parentheses", stack[-1], message)
    return stack[0].items


def parse_tree(text: str) -> Branch:
    """The one tree of an .ami file."""
    items = parse(text)
    if not items:
        raise Problem("ami/not-one-tree", Position(1, 1), "the file holds no parameter tree")
    if isinstance(items[0], Atom):
        raise Problem("ami/not-one-tree", items[0], f"{items[0]} stands before the opening (")
    if len(items) > 1:
        message = "the tree is already closed; only comments may follow it"
        raise Problem("ami/not-one-tree", items[1], message)
    return items[0]


def _tokens(text: str) -> Iterator[tuple[str, Position]]:
    lines = _Lines(text)
    for match, _, end in _TOKEN.scan_string(text):
        if token := match["token"]:
            position = lines.position(end - len(token))
            if token.count('"') == 1:
                message = "this string is never closed; the missing quote may be an earlier one"
                raise Problem("ami/string-not-closed", position, message)
            yield token, position


def _open(stack: list[Branch], position: Position) -> Branch:
    if len(stack) > limits.TREE_DEPTH:
        raise UnreadableFile(
            f"the parameter tree is nested more than {limits.TREE_DEPTH} deep on line "
            f"{position.line}, which is the checker's limit",
            hint="Look for missing closing parentheses before that line.",
        )
    branch = Branch(*position)
    stack[-1].items.append(branch)
    return branch


def _atom(token: str, position: Position) -> Atom:
    if token.startswith('"'):
        return Atom(token[1:-1].replace("\r\n", "\n"), True, *position)
    return Atom(token, False, *position)


class _Lines:
    """Turns offsets into positions; `pp.lineno` would count from the start each time."""

    def __init__(self, text: str) -> None:
        self._starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset)
        return Position(line, offset - self._starts[line - 1] + 1)
