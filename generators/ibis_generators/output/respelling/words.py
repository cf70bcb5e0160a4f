"""Keywords, reserved words and numbers: IBIS 7.0 section 3.2, items 1, 7 and 8."""

import re
from collections.abc import Callable
from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.output.rendering import are_alike
from ibis_generators.output.respelling.places import Places
from ibis_generators.output.tree import Element, Entry, Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.written import Corners, Number, Slope, Spelled, Value, scaled
from ibis_spec import Field

_NUMBER = re.compile(r"(?P<sign>[+-]?)(?P<digits>[0-9.]+)(?P<rest>.*)")
# More digits than this make no reader's life harder, and only fill the line.
_LONGEST = 30
_Change = Callable[[Value, Field | None], Value]


def _keywords(tree: Node, places: Places, spell: Callable[[str], str]) -> Node:
    def change(element: Element) -> Element:
        if not isinstance(element, Node):
            return element
        old = element.spelling or element.keyword.name
        return (
            replace(element, spelling=spell(old))
            if spell(old) != old and places.touches()
            else element
        )

    return places.each_line(tree, change)


def keyword_case(tree: Node, places: Places) -> Node:
    return _keywords(
        tree,
        places,
        places.draw.choice([str.lower, str.upper, str.swapcase, str.capitalize]),
    )


def keyword_underscores(tree: Node, places: Places) -> Node:
    if not are_alike(places.profile):
        return tree
    count = places.draw.choice([-1, 1])
    return _keywords(tree, places, lambda name: name.replace(" ", "_", count))


def _values(tree: Node, places: Places, change: _Change) -> Node:
    def value(old: Value, field: Field | None) -> Value:
        if isinstance(old, Corners):
            return Corners(*(value(each, field) for each in old))
        if isinstance(old, tuple):
            return tuple(value(each, field) for each in old)
        if isinstance(old, Slope):
            dv, dt = change(old.dv, field), change(old.dt, field)
            return Slope(dv, dt) if isinstance(dv, Number) and isinstance(dt, Number) else old
        return change(old, field)

    def entry(old: Entry) -> Entry:
        fields = old.form.fields if old.form else [None] * len(old.values)
        values = old.values if old.rigid else tuple(map(value, old.values, fields))
        return old if values == old.values else replace(old, values=values)

    def line(element: Element) -> Element:
        if isinstance(element, Node) and element.argument:
            argument = entry(element.argument)
            return element if argument is element.argument else replace(element, argument=argument)
        return entry(element) if isinstance(element, Entry) else element

    return places.each_line(tree, line)


def reserved_case(tree: Node, places: Places) -> Node:
    spell = places.draw.choice([str.lower, str.capitalize])

    def change(value: Value, field: Field | None) -> Value:
        is_reserved = value is None or (field and value in field.reserved)
        return (
            Spelled(spell(str(value or "NA")), value) if is_reserved and places.touches() else value
        )

    return _values(tree, places, change)


def _numbers(tree: Node, places: Places, spell: Callable[[Number], str]) -> Node:
    def change(value: Value, field: Field | None) -> Value:
        if not isinstance(value, Number) or not places.touches():
            return value
        text = spell(value)
        fits = len(text) <= ((field and field.max_length) or _LONGEST)
        return replace(value, text=text) if fits else value

    return _values(tree, places, change)


def _digits(tree: Node, places: Places, spell: Callable[[str], str]) -> Node:
    def whole(number: Number) -> str:
        parts = _NUMBER.fullmatch(number.text)
        return f"{parts['sign']}{spell(parts['digits'])}{parts['rest']}" if parts else number.text

    return _numbers(tree, places, whole)


def exponent(tree: Node, places: Places) -> Node:
    form = places.draw.choice(["e{:d}", "E{:d}", "e{:+03d}", "E{:+04d}"])
    shift = places.draw.choice([0, 1, -2])

    def spell(number: Number) -> str:
        power = number.amount.adjusted() + shift
        return scaled(number.amount, power) + form.format(power)

    return _numbers(tree, places, spell)


def scale_letter(tree: Node, places: Places) -> Node:
    """One of the version's letters: for each number with an exponent, or only for those near it."""
    letters = places.profile.tables["scale-letters"]
    letter: str = places.draw.choice(sorted(letters, key=lambda each: abs(letters[each] + 4)))
    has_exponent = places.draw(one_in(4))

    def spell(number: Number) -> str:
        power, size = letters[letter], number.amount.adjusted()
        if not number.unit:
            return number.text
        if has_exponent:
            return f"{scaled(number.amount, size)}e{size - power}{letter}"
        return scaled(number.amount, power) + letter

    return _numbers(tree, places, spell)


def units(tree: Node, places: Places) -> Node:
    longer: dict[str, str] = places.draw.choice(
        [{}, {"Ohm": "ohms", "s": "sec", "V": "v", "A": "a"}]
    )
    letters = "".join(places.profile.tables["scale-letters"])
    in_thousandths = places.draw(st.booleans())

    def spell(number: Number) -> str:
        if in_thousandths and number.unit and -3 <= number.amount.adjusted() <= 0:
            number = replace(number, text=scaled(number.amount, -3) + "m")
        unit: str = longer.get(number.unit, number.unit)
        end = number.text[-1]
        is_bare = end in "0123456789."
        is_scaled = end in letters and number.text[-2] in "0123456789."
        # Straight after the digits, the first letter of a unit may be read as a scale.
        is_safe = is_scaled or (is_bare and unit[:1] in "VvAaOoFHs")
        return number.text + unit if is_safe else number.text

    return _numbers(tree, places, spell)


def plus_sign(tree: Node, places: Places) -> Node:
    return _numbers(
        tree, places, lambda each: each.text if each.text[0] in "+-" else "+" + each.text
    )


def bare_point(tree: Node, places: Places) -> Node:
    """`.5` and `5.`"""

    def spell(digits: str) -> str:
        if "." not in digits:
            return digits + "."
        return digits[1:] if re.match(r"0\.[0-9]", digits) else digits

    return _digits(tree, places, spell)


def zeros(tree: Node, places: Places) -> Node:
    if places.draw(one_in(3)):
        return _digits(tree, places, lambda digits: "0" + digits)
    return _digits(tree, places, lambda digits: digits + ("00" if "." in digits else ".0"))
