"""A valid value for any field, from its spec data."""

import math
from collections.abc import Collection
from decimal import Decimal
from typing import TYPE_CHECKING

from ibis_generators.engine import references
from ibis_generators.values import quantities
from ibis_generators.values.written import Corners, Number, Slope, Value, number, quoted, words
from ibis_spec import Field, IbisError
from ibis_spec.definitions import slug

if TYPE_CHECKING:
    from ibis_generators.engine.part import Part

# How many values are on offer for a field with bounds, beside those in use.
_STEPS = 40


def draw(part: "Part", field: Field, name: str, used: Collection[Value] = ()) -> Value:
    """`name` is what the value is called. A unique field avoids the values in `used`."""
    dice, names = part.dice, part.build.names
    used = used if field.unique else ()
    may_be_na = field.na and field.type not in ("corners", "ramp") and not field.unique
    if may_be_na and not part.wants(name) and dice.one_in(4):
        return None
    if field.refers_to:
        return references.draw(part, field, used)
    word = slug(name, " ").removesuffix(" name").rpartition(" ")[2] or "name"
    match field.type:
        case "word":
            return names.fancy(word, field.max_length)
        case "text" if field.unique:
            return names.fancy(word, field.max_length)
        case "text":
            return names.text(field.max_length)
        case "words":
            return tuple(names.plain(word, field.max_length) for _ in range(dice.between(1, 3)))
        case "file":
            return part.build.attach(part.build.file_name(".txt"), b"text\n")
        case "choice":
            return _choice(part, field, name, used)
        case "corners":
            return _corners(part, field, name)
        case "ramp":
            slope = Slope(quantities.amount(dice, "V"), quantities.amount(dice, "s"))
            present = quantities.columns(dice) if field.na else (True, True, True)
            return Corners(*(slope if each else None for each in present))
        case "value" if dice.one_in(3):
            return quoted(names.plain("s"))
    return _numeric(part, field, name, used)


def fits(field: Field, value: Value) -> bool:
    """Whether a value keeps the limits of its field, which a draft may have changed."""
    if value is None:
        return field.na
    if isinstance(value, Corners):
        return all(fits(field, each) for each in value)
    if field.choices and isinstance(value, str):
        return value in field.choices
    if field.max_length is not None and any(len(w) > field.max_length for w in words(value)):
        return False
    if not isinstance(value, Number | int):
        return True
    amount = float(value)
    return not (
        (field.minimum is not None and amount < field.minimum)
        or (field.above is not None and amount <= field.above)
        or (field.maximum is not None and amount > field.maximum)
    )


def capacity(field: Field) -> float:
    """How many lines of one keyword a field has values for."""
    if not field.unique:
        return math.inf
    if field.type == "integer" and field.maximum is not None:
        return len(_on_offer(field, "", ()))
    return len(field.choices) or math.inf


def _choice(part: "Part", field: Field, name: str, used: Collection[Value]) -> str:
    allows = part.build.plan.allows
    left = [each for each in field.choices if each not in used and allows(part.id, name, each)]
    if not left:
        raise _no_value(part, name)
    wanted = [each for each in left if part.wants(name, each)]
    return part.dice.pick(wanted or left)


def _corners(part: "Part", field: Field, name: str) -> Corners:
    typ = _numeric(part, field, name, ())
    assert isinstance(typ, Number)
    present = quantities.columns(part.dice) if field.na else (True, True, True)
    _, low, high = quantities.spread(typ, present)
    if field.ordered == "value" and typ.amount < 0:
        low, high = high, low
    return Corners(typ, *(each if fits(field, each) else typ for each in (low, high)))


def _numeric(part: "Part", field: Field, name: str, used: Collection[Value]) -> Number | int:
    unit = quantities.unit_of(name)
    if field.type != "integer" and field.maximum is None:
        usual = quantities.amount(part.dice, unit, name)
        if fits(field, usual) and usual not in used:
            return usual
    if not (offered := _on_offer(field, unit, used)):
        raise _no_value(part, name)
    return part.dice.pick(offered)


def _on_offer(field: Field, unit: str, used: Collection[Value]) -> list[Number | int]:
    """Values across the bounds of a field, with the bounds among them."""
    count = _STEPS + len(used)
    floors = [Decimal(str(each)) for each in (field.minimum, field.above) if each is not None]
    high = None if field.maximum is None else Decimal(str(field.maximum))
    low = max(floors, default=Decimal(0) if high is None or high > 0 else high - count)
    high = low + count if high is None else high
    values: list[Number | int]
    if field.type == "integer":
        first, last = math.ceil(low), math.floor(high)
        values = [*range(first, min(last, first + count)), last]
    else:
        steps = (float(low + (high - low) * step / count) for step in range(1, count))
        digits = min(4, max((field.max_length or 9) - 3, 1))
        values = [number(low, unit), *(number(each, unit, digits) for each in steps)]
        values.append(number(high, unit))
    return [each for each in dict.fromkeys(values) if each not in used and fits(field, each)]


def _no_value(part: "Part", name: str) -> IbisError:
    return IbisError(f"no value keeps all the limits of {name} in [{part.keyword.name}]")
