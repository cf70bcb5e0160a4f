"""A valid sub-parameter or keyword from its spec data alone."""

from typing import TYPE_CHECKING

from ibis_generators.engine import fields
from ibis_generators.output.tree import Entry
from ibis_generators.values import quantities
from ibis_generators.values.written import number
from ibis_spec import Line

if TYPE_CHECKING:
    from ibis_generators.engine.part import Part

# The most rows that are drawn one by one to reach a limit.
_LONGEST = 20


def make(parent: "Part", member: str) -> None:
    if member not in parent.menu.children:
        parent.set(member)
        return
    part = parent.add(member)
    part.settle()
    if part.keyword.body == "text":
        text(part)
    if part.keyword.rows:
        rows(part)
    part.fill()


def has_values(parent: "Part", member: str) -> bool:
    """Whether the unique fields of a member have values left for one more."""
    child = parent.menu.children.get(member)
    form = child.argument if child else parent.keyword.parameters[member].line
    return form is None or parent.members.count(member) < _capacity(form)


def text(part: "Part") -> None:
    """Text that starts on the keyword's line, and may go on below."""
    lines = [part.build.names.text()]
    part.dice.repeat(lambda: lines.append(part.build.names.text()), 1)
    part.body = "\n".join(lines)
    if not part.keyword.argument:
        part.argument = Entry((lines.pop(0),))
    for each in lines:
        part.line(each, rigid=True)


def rows(part: "Part") -> None:
    """One row or a few, and now and then as many as are allowed."""
    limits = part.keyword.rows
    assert limits
    most = min(_capacity(limits.line), _LONGEST + 1 if limits.max is None else limits.max)

    def add() -> None:
        if len(part.rows) >= max(most, limits.min):
            return
        if limits.table:
            x = number(len(part.rows))
            part.row(x, *quantities.corners(part.dice, quantities.amount(part.dice, "")))
        else:
            part.row()

    for _ in range(max(limits.min, 1)):
        add()
    part.dice.repeat(add, 3)
    if most <= _LONGEST and part.dice.one_in(8):
        for _ in range(int(most)):
            add()


def _capacity(form: Line) -> float:
    return min(map(fields.capacity, form.fields))
