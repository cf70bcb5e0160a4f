"""Whether a format offers a value (IBIS 7.0 §10.3.4)."""

from fractions import Fraction

from ibis_refimpl.areas.ami.language import Language
from ibis_refimpl.areas.ami.literals import Value
from ibis_refimpl.areas.ami.parameter import Parameter


def why_not_offered(parameter: Parameter, value: Value, language: Language) -> str | None:
    """The end of a message. None if the value is offered, or the format's own numbers are wrong."""
    entries, step = parameter.entries, parameter.step
    if "min" not in entries:
        is_listed = any(each.value == value.value for each in parameter.values)
        return None if is_listed else f"is not an entry of its {parameter.format}"
    if not parameter.bounds_hold(entries["typ"]) or (step and step.number <= 0):
        return None
    if not parameter.bounds_hold(value):
        return f"is outside {entries['min'].atom} to {entries['max'].atom}"
    if step and not _is_on_a_step(parameter, value, step, language):
        return f"is not a whole number of steps from typ, {entries['typ'].atom}"
    return None


def _is_on_a_step(parameter: Parameter, value: Value, step: Value, language: Language) -> bool:
    typ, least, most = map(_exact, parameter.values[:3])
    if least == most:
        return True
    delta = (most - least) / _exact(step) if parameter.format == "Steps" else _exact(step)
    count = (_exact(value) - typ) / delta
    is_integer = parameter.types == ["Integer"]
    tolerance = 0 if is_integer else language.step_tolerance[str(parameter.format)]
    return abs(count - round(count)) <= tolerance


def _exact(value: Value) -> Fraction:
    # In binary arithmetic the error grows with the count of steps, and the count can overflow.
    return Fraction(repr(value.value))
