"""Values that are no number, no choice, out of range, given twice or not defined."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import ceil, floor

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import with_value
from ibis_generators.engine.faults.general.sites import Spot, once_more, rewritten
from ibis_generators.values.written import Corners, Spelled, Value, number, words
from ibis_spec import Field
from ibis_spec.derived import NUMERIC, undefined_rule

# Each is read as a number by `float` or `strtod`, in whole or in part, or is a common slip.
_NOT_NUMBERS = ("1.2.3", "1,5", "--1", "1_0", ".")
_WORDS = ("abc", "nan", "inf")


def faults(spot: Spot, index: int) -> Iterator[Fault]:
    field, keyword = spot.line.fields[index], spot.site.keyword
    if not spot.reaches(index):
        return
    if field.type in NUMERIC:
        yield spot.fault("bad-number", "not-a-number", _set, index, _not_numbers(spot, index))
        if field.type in ("corners", "ramp") or not (field.na or _may_be_a_word(spot, index)):
            yield spot.fault("bad-number", "na-not-allowed", _set_first, index, None)
    # A text that we lack may have any choice.
    if field.type == "choice" and not spot.site.profile.is_newer:
        made_up = _short_enough(field, [Spelled("Bogus"), Spelled(field.choices[0] + "_x")])
        yield spot.fault("bad-choice", "made-up", _set, index, made_up)
        if field.later_choices:
            yield spot.fault(
                "bad-choice", "of-a-later-version", _set, index, [*field.later_choices]
            )
    if beyond := _short_enough(field, _beyond(field)):
        yield spot.fault("out-of-range", "past-the-bound", _set, index, beyond)
    if field.unique and spot.may_recur:
        yield spot.fault("duplicate", "given-twice", _duplicate, index)
    if field.refers_to:
        name = spot.parameter.name if spot.parameter else ""
        rule = undefined_rule(keyword, spot.line, field, name)
        yield spot.fault(rule, "dangling", _dangling, index)


def _may_be_a_word(spot: Spot, index: int) -> bool:
    """A word stands for the number, or at the start of a row is taken for a sub-parameter."""
    starts_row = spot.is_row and index == 0 and bool(spot.site.keyword.parameters)
    return starts_row or spot.line.fields[index].or_name


def _not_numbers(spot: Spot, index: int) -> list[Value]:
    field = spot.line.fields[index]
    texts = [*_NOT_NUMBERS, *(() if _may_be_a_word(spot, index) else _WORDS)]
    if field.type == "integer":
        texts.insert(0, "1.5")
    if field.type == "ramp":
        texts = ["1.5", *(form.format(each) for each in texts for form in ("{}/1n", "1/{}"))]
    return _short_enough(field, list(map(Spelled, texts))) or [Spelled(".")]


def _beyond(field: Field) -> list[Value]:
    """The nearest round amounts outside the bounds."""
    if field.type == "integer":
        return [
            *([] if field.minimum is None else [ceil(field.minimum) - 1]),
            *([] if field.above is None else [floor(field.above)]),
            *([] if field.maximum is None else [floor(field.maximum) + 1]),
        ]
    steps = [(field.minimum, "-1"), (field.above, "0"), (field.above, "-1"), (field.maximum, "1")]
    bounds = [(Decimal(str(bound)), Decimal(step)) for bound, step in steps if bound is not None]
    if field.type == "ramp":
        return []
    return [number(bound + step * (abs(bound) or 1) / 2) for bound, step in bounds]


def _short_enough(field: Field, values: Sequence[Value]) -> list[Value]:
    return [e for e in values if field.max_length is None or len(words(e)[0]) <= field.max_length]


def _set(spot: Spot, index: int, values: Sequence[Value], base: Base) -> Broken:
    return _put(spot, index, base.pick(values), base.pick(Corners._fields), base)


def _set_first(spot: Spot, index: int, value: Value, base: Base) -> Broken:
    return _put(spot, index, value, "typ", base)


def _put(spot: Spot, index: int, value: Value, corner: str, base: Base) -> Broken:
    node, entry = spot.find(base, index)
    if isinstance(old := entry.values[index], Corners):
        value = old._replace(**{corner: value})
    return rewritten(base, node, with_value(entry, index, value))


def _duplicate(spot: Spot, index: int, base: Base) -> Broken:
    node, entry = spot.find(base, index)
    return once_more(spot, node, entry, base)


def _dangling(spot: Spot, index: int, base: Base) -> Broken:
    node, entry = spot.find(base, index)
    field = spot.line.fields[index]
    new = with_value(entry, index, base.build.names.plain("none", field.max_length))
    # The lines may have to list every name, as those of [Pin Mapping] do.
    if field.unique and spot.may_recur:
        return once_more(spot, node, new, base)
    return rewritten(base, node, new)
