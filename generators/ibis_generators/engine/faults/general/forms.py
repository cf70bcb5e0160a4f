"""Lines of the wrong form: their count of entries, their `=`, their name and their headings."""

from collections.abc import Iterator
from dataclasses import replace

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import uses, with_words
from ibis_generators.engine.faults.general.sites import Spot, once_more, rewritten
from ibis_generators.output.tree import Entry, Node, Verbatim
from ibis_generators.values.written import words
from ibis_spec import Line

_OPEN_ENDED = ("text", "words")
_UNKNOWN = "Bogus"


def faults(spot: Spot) -> Iterator[Fault]:
    keyword = spot.site.keyword
    if _too_few(spot):
        yield spot.fault("malformed", "entry-dropped", _shorter, 0)
    if spot.line.fields[-1].type not in _OPEN_ENDED and not (spot.is_argument and keyword.headings):
        yield spot.fault("malformed", "entry-added", _longer, 0)
    if spot.parameter and spot.parameter.equals:
        yield spot.fault("malformed", "equals-dropped", _with_joint, 0, " ")
    elif spot.parameter and spot.line.fields[0].type not in _OPEN_ENDED:
        yield spot.fault("malformed", "equals-added", _with_joint, 0, " = ")
    # A text that we lack may have any sub-parameter.
    if spot.parameter and not spot.site.profile.is_newer and _can_tell_a_parameter(spot):
        yield spot.fault("unknown-parameter", "made-up", _unknown_parameter, 0)
    if spot.is_row:
        for index, heading in enumerate(keyword.headings[: len(spot.line.fields) - 1], 1):
            yield spot.fault("headings", "misspelled", _heading, index, [_UNKNOWN])
            if heading not in keyword.optional_headings:
                yield spot.fault("headings", "dropped", _heading, index, [])


def _widths(line: Line) -> list[int]:
    """How many words a line may have. An open end counts as one."""
    sizes = [3 if each.type in ("corners", "ramp") else 1 for each in line.fields]
    return [sum(sizes[:count]) for count in line.counts]


def _too_few(spot: Spot) -> list[int]:
    widths = _widths(spot.line)
    return [each for each in range(spot.is_row, min(widths)) if each not in widths]


def _written(entry: Entry) -> list[str]:
    """One item for each entry of a line: a text stays whole, and a run of words is its first."""
    values = [each[0] if type(each) is tuple else each for each in entry.values]
    return words(tuple(values))


def _shorter(spot: Spot, index: int, base: Base) -> Broken:
    node, entry = spot.find(base)
    written = _written(entry)
    widths = [each for each in range(spot.is_row, len(written)) if each not in _widths(spot.line)]
    kept = written[: base.pick(widths[::-1])]
    short = with_words(entry, kept)
    lost = [value for value in _defined(entry) if value not in kept]
    # A name must stay defined for the lines that use it, and a list or a text may hold any.
    is_needed = any(uses(base.valid, each) > 1 for each in lost) or (spot.parameter and not kept)
    if is_needed and _may_be_added(spot, len(kept)):
        return once_more(spot, node, short, base)
    return rewritten(base, node, short)


def _may_be_added(spot: Spot, width: int) -> bool:
    """Whether one more line, a shortened copy, is within every count and unique."""
    if spot.most is not None or not spot.parameter:
        return spot.most is None
    rules = spot.site.plan.rules.get(spot.site.keyword.id, ())
    counts = (each.counted for rule in rules for each in rule.checks if each.max is not None)
    is_counted = any(spot.parameter.name in each for each in counts)
    return not is_counted and not any(each.unique for each in spot.line.fields[:width])


def _defined(entry: Entry) -> list[str]:
    """The names on a line that refer to nothing."""
    pairs = zip(entry.form.fields if entry.form else (), entry.values, strict=False)
    return [
        value
        for field, value in pairs
        if isinstance(value, str)
        and (field.type == "word" or field.unique)
        and not (field.refers_to or value in field.reserved)
    ]


def _longer(spot: Spot, index: int, base: Base) -> Broken:
    node, entry = spot.find(base)
    written = [*_written(entry), "1"]
    while len(written) in _widths(spot.line):
        written.append("1")
    return rewritten(base, node, with_words(entry, written))


def _with_joint(spot: Spot, index: int, joint: str, base: Base) -> Broken:
    _, entry = spot.find(base)
    assert spot.parameter
    return base.changed(
        entry, Verbatim(spot.parameter.name + joint + " ".join(words(entry.values)))
    )


def _can_tell_a_parameter(spot: Spot) -> bool:
    """Beside rows of free text, any line is a row."""
    rows = spot.site.keyword.rows
    return not spot.site.keyword.body and not (rows and rows.line.fields[0].type in _OPEN_ENDED)


def _unknown_parameter(spot: Spot, index: int, base: Base) -> Broken:
    node, entry = spot.find(base)
    forms = [f"{_UNKNOWN} = 1", *([] if node.keyword.rows else [f"{_UNKNOWN} 1 2 3"])]
    line = Verbatim(base.pick(forms))
    return Broken(base.valid.swap(entry, [line, entry]), line)


def _heading(spot: Spot, index: int, instead: list[str], base: Base) -> Broken:
    """The heading of a column that is in use."""
    node: Node = spot.find(base, index)[0]
    wrong = node.keyword.headings[index - 1]
    headings = [new for each in node.headings for new in (instead if each == wrong else [each])]
    if wrong not in node.headings:
        headings += instead
    return base.changed(node, replace(node, headings=tuple(headings)))
