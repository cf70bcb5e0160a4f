"""The text of a file of parameter trees, and its respellings: IBIS 7.0 section 10.3.2."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.tree import (
    RESERVED,
    Atom,
    Branch,
    Format,
    Group,
    Item,
    Parameter,
)
from ibis_generators.output.tree import Raw
from ibis_generators.values.drawing import Draw
from ibis_generators.values.written import scaled


class Style(NamedTuple):
    """All that is in the text and means nothing."""

    # The members of each of these start a line.
    broken: tuple[type[Branch], ...] = (Group,)
    indent: str = "  "
    gap: str = " "
    # Inside each parenthesis, and before an opening one.
    padding: str = ""
    lead: str = " "
    trailing: str = ""
    comment: str = ""
    # A line that stands before each line.
    above: str | None = None
    newline: str = "\n"


BREAKS = ((Group,), (Group,), (Group, Parameter, Format), ())
_LAYOUTS: Mapping[str, Sequence[Mapping[str, Any]]] = {
    "spacing": [{"gap": "   ", "lead": "   "}, {"lead": ""}, {"padding": " "}],
    "tabs": [{"gap": "\t", "lead": "\t", "indent": "\t"}],
    "indentation": [{"indent": ""}, {"indent": "     "}],
    "trailing-blanks": [{"trailing": " "}, {"trailing": "\t"}],
    "blank-lines": [{"above": ""}, {"above": "  "}],
    "comments": [{"comment": each} for each in (" | note", "|", " | (Usage In", ' | 5" )')],
    "comment-lines": [{"above": each} for each in ("| note", " |) (", '| "')],
    "crlf": [{"newline": "\r\n"}],
}


@dataclass
class TreeFile:
    trees: list[Item]
    style: Style = field(default=Style())
    # The effective values of the whole file.
    effective: Mapping[str, Any] = field(default_factory=dict)

    @property
    def root(self) -> Group:
        return next(each for each in self.trees if isinstance(each, Group))

    def walk(self) -> Iterator[Branch]:
        return (each for tree in self.trees if isinstance(tree, Branch) for each in tree.walk())

    def copy(self) -> "TreeFile":
        return replace(self, trees=[e.copy() if isinstance(e, Branch) else e for e in self.trees])

    def raw(self) -> Raw:
        """The file as it is now, with its values."""
        values = self.root.meaning_as_root() | {"effective": self.effective}
        return Raw(self.data(), values, self.copy())

    def data(self) -> bytes:
        text = "".join(text for text, _ in self._pieces())
        return text.replace("\n", self.style.newline).encode("latin-1")

    def line_of(self, item: Item) -> int:
        """The line on which an item starts."""
        line = 1
        for text, each in self._pieces():
            if each is item:
                return line
            line += text.count("\n")
        raise LookupError("the item is not in this file")

    def respelled(self, name: str, draw: Draw) -> Raw:
        file = self.copy()
        if name in _LAYOUTS:
            file.style = file.style._replace(**draw.choice(_LAYOUTS[name]))
        elif name in _NUMBERS:
            for branch in file.walk():
                branch.items = [_number(each, _NUMBERS[name]) for each in branch.items]
        elif name in _ORDERS:
            _shuffle(draw, [each for each in file.walk() if isinstance(each, _ORDERS[name])])
        return file.raw()

    def _pieces(self) -> Iterator[tuple[str, Item | None]]:
        style = self.style
        above = "" if style.above is None else style.above + "\n"
        end = style.trailing + style.comment + "\n"

        def pieces(item: Item, depth: int) -> Iterator[tuple[str, Item | None]]:
            if isinstance(item, Atom):
                yield item.text, item
                return
            format = f"Format{style.gap}" if isinstance(item, Format) and item.has_word else ""
            yield f"({style.padding}{format}{item.name}", item
            for index, each in enumerate(item.items):
                if isinstance(each, Atom):
                    yield style.gap if index or item.name else "", None
                elif isinstance(item, style.broken):
                    yield end + above + style.indent * depth, None
                else:
                    yield style.lead, None
                yield from pieces(each, depth + 1)
            yield f"{style.padding})", None

        for tree in self.trees:
            yield above, None
            yield from pieces(tree, 1)
            yield end, None


def _exponent(atom: Atom) -> str:
    amount = Decimal(atom.text).normalize()
    if isinstance(atom.value, float):
        return f"{scaled(amount, amount.adjusted())}E{amount.adjusted():+03d}"
    # The exponent of an Integer must be positive.
    return f"{atom.value // 10}e1" if atom.value and atom.value % 10 == 0 else atom.text


def _of_floats(spell: Callable[[str], str]) -> Callable[[Atom], str]:
    """The text has no sign, point or further zero to offer for an Integer."""

    def whole(atom: Atom) -> str:
        digits, mark, power = atom.text.upper().partition("E")
        return spell(digits) + mark + power if isinstance(atom.value, float) else atom.text

    return whole


def _bare_point(digits: str) -> str:
    if "." not in digits:
        return digits + "."
    return digits.replace("0", "", 1) if digits.lstrip("+-")[:-1].startswith("0.") else digits


_NUMBERS: Mapping[str, Callable[[Atom], str]] = {
    "exponent": _exponent,
    "plus-sign": _of_floats(lambda digits: digits if digits[0] in "+-" else "+" + digits),
    "bare-point": _of_floats(_bare_point),
    "zeros": _of_floats(lambda digits: digits + ("00" if "." in digits else ".0")),
}
_ORDERS: Mapping[str, type[Branch]] = {"parameter-order": Parameter, "sibling-order": Group}


def _number(item: Item, spell: Callable[[Atom], str]) -> Item:
    if isinstance(item, Atom) and type(item.value) in (int, float):
        return Atom(spell(item), item.value)
    return item


def _shuffle(draw: Draw, holders: Sequence[Branch]) -> None:
    """Reserved_Parameters and AMI_Version stay before the other members of their group."""
    step, turn = draw.choice([-1, 1]), draw(st.integers(0, 3))
    for holder in holders:
        branches = holder.branches[::step]
        branches = branches[turn:] + branches[:turn]
        members = [each for each in branches if isinstance(each, Group | Parameter)]
        ranked = iter(sorted(members, key=lambda each: each.name not in (RESERVED, "AMI_Version")))
        holder.items = [next(ranked) if isinstance(e, Group | Parameter) else e for e in branches]
