"""Values that are one character too long. Where it can, the twin has them at the limit."""

from collections.abc import Iterator

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import entries, renamed, with_entry, with_value
from ibis_generators.engine.faults.general.sites import Spot, once_more, rewritten
from ibis_generators.output.tree import Entry
from ibis_generators.values.written import Corners, Number, Spelled, Value, meaning, words
from ibis_spec import Field

_NAMES = ("word", "text")
_AMOUNTS = ("number", "integer", "corners")


def faults(spot: Spot, index: int) -> Iterator[Fault]:
    field = spot.line.fields[index]
    # A reference that is too long is not defined, or is too long where it is defined.
    if not field.refuses_longer or field.refers_to:
        return
    if spot.reaches(index) and field.type in (*_NAMES, *_AMOUNTS):
        make = _long_name if field.type in _NAMES else _long_number
        yield spot.fault("too-long", "one-over", make, index, field.max_length)


def _long_number(spot: Spot, index: int, most: int, base: Base) -> Broken:
    node, entry = spot.find(base, index)
    value = entry.values[index]
    if value is None:
        return rewritten(base, node, with_value(entry, index, _padded(1, most + 1)))
    at_limit = with_value(entry, index, _padded(value, most))
    base.valid = base.valid.swap(node, [with_entry(node, at_limit)])
    return rewritten(base, node, with_value(entry, index, _padded(value, most + 1)))


def _padded(value: Value, length: int) -> Value:
    """The same amount, with zeros before its digits."""
    if isinstance(value, Corners):
        return value._replace(typ=_padded(value.typ, length))
    assert isinstance(value, Number | int | Spelled)
    return Spelled(words(value)[0].zfill(length), meaning(value))


def _long_name(spot: Spot, index: int, most: int, base: Base) -> Broken:
    node, entry = spot.find(base, index)
    field, old = spot.line.fields[index], entry.values[index]
    name = base.build.names.plain("long", most).ljust(most, "x")
    too_long = with_value(entry, index, name + "x")
    others = [holder for each in entries(base.valid) for holder in _holders(each, old, field)]
    others.remove(field)
    is_name = isinstance(old, str) and old not in field.reserved
    if is_name and (field.type == "word" or field.unique or not others):
        if not any((each.max_length or most + 1) <= most for each in others):
            faulty = renamed(base.valid, str(old), name + "x")
            base.valid = renamed(base.valid, str(old), name)
            return Broken(faulty, too_long)
        if field.unique and spot.may_recur:
            return once_more(spot, node, too_long, base)
    return rewritten(base, node, too_long)


def _holders(entry: Entry, value: Value, own: Field) -> Iterator[Field]:
    """The fields of a line that have a value. A free-form body may limit a defined name too."""
    for index, each in enumerate(entry.values):
        if each == value:
            yield (
                entry.form.fields[index] if entry.form else own if own.unique else Field("", "word")
            )
