"""The levels and times of converters, in place or as parameters (IBIS 7.0 section 6.3)."""

from collections import ChainMap
from collections.abc import Callable, Iterator

from ibis_refimpl.areas.external.assignments import CONVERTER_PARAMETERS, assignments
from ibis_refimpl.areas.external.definitions import calls_of, converters, definition_of
from ibis_refimpl.areas.external.values import (
    LEVELS,
    TIMES,
    Values,
    converter_values,
    names_in,
    numbers,
)
from ibis_refimpl.areas.external.views import Converter, Definition, Parameterized
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import all_of, short, suggestion

# What is wrong with a D_to_A under some converter parameters, if anything is.
_Judge = Callable[[Converter, Values], str | None]


def _may_set(node: Parameterized, name: str) -> bool:
    return name in converter_values(node) or name in assignments(node).hidden


@once
def _set_by_every_call(definition: Definition) -> set[str]:
    given = [{*converter_values(each), *assignments(each).hidden} for each in calls_of(definition)]
    return set.intersection(*given) if given else set()


@rule("external/undefined-converter-parameter")
def names_are_set(definition: Definition) -> Iterator[Fault]:
    by_calls, hides = _set_by_every_call(definition), definition.document.hides
    for converter in converters(definition):
        unset = (each for each in names_in(converter) if not _may_set(definition, each))
        if absent := [name for name in unset if name not in by_calls and not hides(name)]:
            advice = suggestion(absent[0], converter_values(definition))
            message = f"no Converter_Parameters line sets {all_of(map(short, absent))}{advice}"
            yield Fault(converter, message)


@rule("external/converter-levels")
def vhigh_is_above_vlow(node: Parameterized) -> Iterator[Fault]:
    yield from _judge(node, LEVELS, _wrong_levels)


def _wrong_levels(converter: Converter, given: Values) -> str | None:
    low, high = numbers(converter, LEVELS, given)
    if low is None or high is None or high > low:
        return None
    return f"vhigh is {high:g} V, and must be greater than vlow, which is {low:g} V"


@rule("external/converter-time")
def times_are_positive(node: Parameterized) -> Iterator[Fault]:
    yield from _judge(node, TIMES, _wrong_time)


def _wrong_time(converter: Converter, given: Values) -> str | None:
    for field, time in zip(TIMES, numbers(converter, TIMES, given), strict=True):
        if time is not None and time <= 0:
            return f"{field} is {time:g} s, and must be above 0"
    return None


def _judge(node: Parameterized, fields: tuple[str, ...], judge: _Judge) -> Iterator[Fault]:
    definition = definition_of(node)
    if isinstance(node, Definition):
        for converter in converters(node):
            if message := _wrong_by_default(node, converter, fields, judge):
                yield Fault(converter, message)
    elif definition and converter_values(node):
        yield from _judge_call(node, definition, fields, judge)


def _wrong_by_default(
    definition: Definition, converter: Converter, fields: tuple[str, ...], judge: _Judge
) -> str | None:
    """A value that every call replaces is never in effect, and is not judged."""
    replaced = _set_by_every_call(definition)
    given = converter_values(definition)
    kept = {name: given.get(name) for name in names_in(converter, fields) if name not in replaced}
    return judge(converter, kept) if converter.name == "D_to_A" else None


def _judge_call(
    call: Parameterized, circuit: Definition, fields: tuple[str, ...], judge: _Judge
) -> Iterator[Fault]:
    given = ChainMap(converter_values(call), converter_values(circuit))
    done: set[Record] = set()
    for record, (name,), _ in assignments(call).of(CONVERTER_PARAMETERS):
        for converter in _drivers_by_name(circuit).get(name, ()):
            if converter in done or name not in names_in(converter, fields):
                continue
            done.add(converter)
            message = judge(converter, given)
            if message and not _wrong_by_default(circuit, converter, fields, judge):
                yield Fault(record, f"in the D_to_A of line {converter.line}, {message}")
                return


@once
def _drivers_by_name(circuit: Definition) -> dict[str, list[Converter]]:
    found: dict[str, list[Converter]] = {}
    for converter in (each for each in converters(circuit) if each.name == "D_to_A"):
        for name in names_in(converter):
            found.setdefault(name, []).append(converter)
    return found


@rule("external/thresholds-reversed")
def thresholds_are_in_order(definition: Definition) -> Iterator[Fault]:
    for converter in (each for each in converters(definition) if each.name == "A_to_D"):
        low, high = numbers(converter, LEVELS, converter_values(definition))
        if low is not None and high is not None and low > high:
            message = f"vlow is {low:g} V, which is above the {high:g} V of vhigh"
            yield Fault(converter.at("vlow"), message)
