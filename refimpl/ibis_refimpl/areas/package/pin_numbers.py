"""[Pin Numbers]: the pins of a package model, and their stubs (IBIS 7.0 section 7.3)."""

import re
from collections.abc import Iterator

from ibis_refimpl.areas.package.grammar import pin_or_section
from ibis_refimpl.areas.package.sections import Section, flat, scan, warn, why_no_section
from ibis_refimpl.areas.package.views import PackageModel, PinNumbers, Stub, Stubs
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import body_reader, once, rule
from ibis_refimpl.model.records import Word
from ibis_refimpl.model.wording import plural, short
from ibis_refimpl.syntax.productions import grammar, reads

_SECTIONS, _DATA = PackageModel.number_of_sections, PackageModel.model_data
_HAS_VALUES = re.compile(r"(?<![^\s/])(?:Len|[LRC])\s*+=", re.I)


@body_reader("pin-numbers")
@reads(pin_or_section)
def read_pin_numbers(node: PinNumbers) -> Stubs:
    body = Stubs()
    if node.parent.lacks(_SECTIONS) and not _HAS_VALUES.search(node.text):
        body.stubs = [Stub(node, name) for name in node.words()]
        return body
    for part, found in scan(grammar(node.profile), node, pin_or_section):
        if part.kind == "name":
            body.stubs.append(Stub(node, found))
            continue
        body.first_use = body.first_use or (body.stubs[-1].name if body.stubs else found)
        if not body.stubs:
            body.faults.append((found, f'"{short(found.text)}" has no name of a pin before it'))
            continue
        warn(node, part, found)
        if part.kind == "Len":
            body.stubs[-1].add(Section._make((*part.value, found.line, found.column)))
        elif part.kind:
            body.stubs[-1].turn(part.kind, found)
        else:
            body.faults.append((found, why_no_section(node, found.text)))
    if body.faults:
        node.hide()
    return body


def stubs(model: PackageModel) -> list[Stub]:
    """The pins of a package model as far as they could be read, in its order."""
    numbers = model.pin_numbers
    return numbers.body.stubs if numbers else []


@once
def pin_order(model: PackageModel) -> dict[str, int] | None:
    """The index of each pin, the last if it has two. None if a fault leaves the list in doubt."""
    numbers = model.pin_numbers
    if numbers is None or numbers.hides() or _is_miscounted(numbers):
        return None
    return {each.name.text: index for index, each in enumerate(stubs(model))}


def _is_miscounted(numbers: PinNumbers) -> bool:
    return numbers.parent.number_of_pins not in (None, len(numbers.body.stubs))


@rule("pin-numbers/count")
def pins_are_as_many_as_declared(numbers: PinNumbers) -> Iterator[Fault]:
    if not numbers.hides() and _is_miscounted(numbers):
        listed, declared = len(numbers.body.stubs), numbers.parent.number_of_pins
        said = f"[Pin Numbers] lists {plural(listed, 'pin')}"
        yield Fault(numbers, f"{said}, but [Number Of Pins] is {declared}")


@rule("pin-numbers/too-long", "pin-numbers/duplicate")
def names_are_short_and_distinct(numbers: PinNumbers) -> Iterator[Fault]:
    most = numbers.profile.limits["pin-name-length"]
    seen: dict[str, Word] = {}
    for name in (each.name for each in numbers.body.stubs if not numbers.hides()):
        if len(name.text) > most:
            yield _too_long(numbers, name, most)
        if (first := seen.setdefault(name.text, name)) is not name:
            message = f"the pin {short(name.text)} is already on line {first.line}"
            yield Fault(name, message, "pin-numbers/duplicate")


def _too_long(numbers: PinNumbers, name: Word, most: int) -> Fault:
    said = f"the pin {short(name.text)} has {len(name.text)} characters"
    if numbers.profile.is_newer:
        message = f"{said}; the limit was {most}, and we lack the text of this version"
        return Fault(name, message, "keyword/unsupported")
    return Fault(name, f"{said}, and may have {most}")


@rule("pin-numbers/sections-not-allowed")
def sections_are_declared(numbers: PinNumbers) -> Iterator[Fault]:
    model = numbers.parent
    if numbers.body.first_use and model.lacks(_SECTIONS) and not model.lacks(_DATA):
        message = f"{model.title} has no {_SECTIONS}, so its pins may have no sections"
        yield Fault(numbers.body.first_use, message)


@rule("section/malformed")
def sections_can_be_read(numbers: PinNumbers) -> Iterator[Fault]:
    for found, message in numbers.body.faults if numbers.parent.members(_SECTIONS) else ():
        yield Fault(found, message)


def _stubs_with_sections(numbers: PinNumbers) -> list[Stub]:
    return numbers.body.stubs if not numbers.hides() and numbers.parent.members(_SECTIONS) else []


def _sections(stub: Stub) -> list[Section]:
    return [each for each in flat(stub.steps) if isinstance(each, Section)]


@rule("pin-numbers/sections-missing")
def each_pin_has_sections(numbers: PinNumbers) -> Iterator[Fault]:
    # With both kinds of data, the fault is that there are both.
    for stub in _stubs_with_sections(numbers) if numbers.parent.lacks(_DATA) else ():
        if not stub.steps:
            said = f"the pin {short(stub.name.text)} has no section"
            yield Fault(stub.name, f"{said}; with {_SECTIONS} it needs one, if only Len=0 /")


@rule("pin-numbers/too-many-sections")
def no_pin_has_too_many_sections(numbers: PinNumbers) -> Iterator[Fault]:
    most = numbers.parent.number_of_sections
    for stub in _stubs_with_sections(numbers):
        if most and (count := len(_sections(stub))) > most:
            said = f"the pin {short(stub.name.text)} has {count} sections"
            yield Fault(stub.name, f"{said}, but {_SECTIONS} is {most}")


@rule("section/no-values")
def a_length_has_values(numbers: PinNumbers) -> Iterator[Fault]:
    for stub in _stubs_with_sections(numbers):
        for section in _sections(stub):
            if section.length and len(section.values) == 1:
                yield Fault(section, f"a section with Len={section.length:g} needs L, R or C")


@rule("section/unbalanced-fork")
def forks_are_balanced(numbers: PinNumbers) -> Iterator[Fault]:
    for stub in _stubs_with_sections(numbers):
        pin = short(stub.name.text)
        yield from (Fault(each, f"this Fork of pin {pin} has no Endfork") for each in stub.open)
        yield from (Fault(each, f"this Endfork of pin {pin} has no Fork") for each in stub.unopened)
