"""The values that parameters and converters have, in a definition and in each call of it."""

from collections.abc import Mapping

from ibis_refimpl.areas.external.assignments import (
    CONVERTER_PARAMETERS,
    PARAMETERS,
    Literal,
    assignments,
)
from ibis_refimpl.areas.external.grammar import Reference
from ibis_refimpl.areas.external.trees import lookups
from ibis_refimpl.areas.external.views import Converter, Parameterized
from ibis_refimpl.model.functions import once

LEVELS = ("vlow", "vhigh")
TIMES = ("trise", "tfall")

# By name. A value that cannot be told is None.
Values = Mapping[str, Literal | None]


@once
def values(node: Parameterized) -> dict[str, dict[str, Literal | None]]:
    """What a keyword itself assigns, for Parameters and for Converter_Parameters."""
    found: dict[str, dict[str, Literal | None]] = {PARAMETERS: {}, CONVERTER_PARAMETERS: {}}
    for record, names, value in assignments(node).lines:
        if value is None:
            continue
        if isinstance(value, Reference):
            value = lookups(node).values.get(record)
        given = found[record.name]
        # The text does not say which of two assignments counts.
        given[names[0]] = value if given.get(names[0], value) == value else None
    return found


def converter_values(node: Parameterized) -> dict[str, Literal | None]:
    return values(node)[CONVERTER_PARAMETERS]


def names_in(converter: Converter, fields: tuple[str, ...] = LEVELS + TIMES) -> list[str]:
    """The converter parameters that stand for some values of a converter."""
    entries = (converter.get(each) for each in fields)
    return list(dict.fromkeys(each for each in entries if isinstance(each, str)))


def numbers(converter: Converter, fields: tuple[str, ...], given: Values) -> list[float | None]:
    """Some values of a converter; None for each that cannot be told."""
    entries = (converter.get(each) for each in fields)
    found = (given.get(each) if isinstance(each, str) else each for each in entries)
    return [each if isinstance(each, int | float) else None for each in found]
