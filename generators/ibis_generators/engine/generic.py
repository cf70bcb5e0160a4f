"""A valid value, sub-parameter or keyword from its spec data alone."""

from collections.abc import Collection

from hypothesis import strategies as st

from ibis_generators.engine import fields, references
from ibis_generators.engine.assertions import asserted
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import COLUMNS, amounts, corners, unit_of
from ibis_generators.values.written import Corners, Slope, Value, number, quoted
from ibis_spec import Field, IbisError, Line
from ibis_spec.definitions import slug

# The most rows of a keyword that has no limit, or whose rows may each call for a definition.
_LONGEST = 100


def make(parent: Part, member: str) -> None:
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


def has_values(parent: Part, member: str) -> bool:
    """Whether the unique fields of a member have values left for one more."""
    child = parent.menu.children.get(member)
    form = child.argument if child else parent.keyword.parameters[member].line
    if form and not all(references.can_refer(parent, each) for each in form.fields):
        return False
    return form is None or parent.members.count(member) < _capacity(form)


def text(part: Part) -> None:
    """Text that starts on the keyword's line, and may go on below."""
    lines = [part.build.names.text()]
    part.draw.repeat(lambda: lines.append(part.build.names.text()), 1)
    part.body = "\n".join(lines)
    if not part.keyword.argument:
        part.argument = Entry((lines.pop(0),))
    for each in lines:
        part.line(each, rigid=True)


def rows(part: Part) -> None:
    """One row or a few, and now and then any number up to the limit."""
    limits = part.keyword.rows
    assert limits
    most = max(int(min(_capacity(limits.line), limits.max or _LONGEST, _LONGEST)), limits.min)

    def add() -> None:
        if len(part.rows) < most and limits.table:
            part.row(number(len(part.rows)), *part.draw(corners(amounts("", signed=True))))
        elif len(part.rows) < most:
            part.row()

    part.draw.repeat(add, limits.min + 3, least=max(limits.min, 1))
    # A search for files that keep expressions would not get through so many.
    if not asserted(part.profile) and part.draw(one_in(12)):
        part.draw.bulk(add, part.draw(st.integers(1, most) | st.just(most)))


def _capacity(form: Line) -> float:
    return min(map(fields.capacity, form.fields))


def value(part: Part, field: Field, name: str, used: Collection[Value]) -> Value:
    draw, names = part.draw, part.build.names
    used = used if field.unique else ()
    may_be_na = field.na and field.type not in ("corners", "ramp") and not field.unique
    if may_be_na and not part.wants(name) and draw(one_in(4)):
        return None
    if field.refers_to:
        found = references.draw(part, field, used)
        return (found,) if field.type == "words" else found
    word = slug(name, " ").removesuffix(" name").rpartition(" ")[2] or "name"
    match field.type:
        case "word" | "text" if field.unique or field.type == "word":
            return names.drawn(word, field.max_length)
        case "text":
            return names.text(field.max_length)
        case "words":
            return tuple(names.plain(word, field.max_length) for _ in range(draw.choice([1, 2, 3])))
        case "file":
            return part.build.attach(part.build.file_name(".txt"), b"text\n")
        case "choice":
            return part.choose(part.id, name, (each for each in field.choices if each not in used))
        case "ramp":
            present = draw(COLUMNS) if field.na else (True, True, True)
            slopes = (Slope(draw(amounts("V")), draw(amounts("s"))) if e else None for e in present)
            return Corners(*slopes)
        case "value" if draw(one_in(3)):
            return quoted(names.plain("s"))
        case "integer" if (integers := fields.integers(field, used)) is not None:
            return draw(integers)
    if field.type == "integer" or (numbers := fields.numbers(field, unit_of(name), used)) is None:
        raise IbisError(f"no value keeps all the limits of {name} in [{part.keyword.name}]")
    if field.type == "corners":
        return draw(corners(numbers, na=field.na, ordered=field.ordered or ""))
    return draw(numbers)
