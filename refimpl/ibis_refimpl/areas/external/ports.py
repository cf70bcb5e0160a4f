"""The ports of [External Model] and [External Circuit] (IBIS 7.0 section 6.3)."""

from collections.abc import Container, Iterator

from ibis_refimpl.areas.external.definitions import (
    CONVERTERS,
    DIFFERENTIAL_PORTS,
    analog_ports,
    converters,
    has_wrong_type,
    is_analog,
    is_digital,
    is_model,
    is_whole,
    lacks_port,
    port_lines,
    ports,
    required_ports,
    reserved_ports,
    spelled,
)
from ibis_refimpl.areas.external.views import Converter, Definition, ExternalModel
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Word
from ibis_refimpl.model.wording import all_of, closest, short, suggestion

_RECEIVER = "external/receiver-port-undeclared"
_UNDECLARED = "external/converter-port-undeclared"
_FIELDS = ("port1", "port2")


@once
def _missing_ports(definition: Definition) -> list[str]:
    digital = (
        () if is_digital(definition) else definition.profile.tables["reserved-ports"]["digital"]
    )
    needed = (each for each in required_ports(definition) if each not in digital)
    return [each for each in needed if lacks_port(definition, each)]


@rule("external/port-missing")
def required_ports_are_listed(external: ExternalModel) -> Iterator[Fault]:
    absent, reserved = _missing_ports(external), reserved_ports(external.root).values()
    # A misspelled port has the finding below.
    strangers = _strangers(external, reserved) if absent and is_digital(external) else ()
    meant = {closest(each.text, reserved) for each in strangers}
    if absent := [each for each in absent if each not in meant]:
        kind = external.parent.model_type
        yield Fault(external, f"Ports lacks {all_of(absent)}, which a model of type {kind} needs")


@rule("external/port-not-reserved")
def ports_are_reserved(external: ExternalModel) -> Iterator[Fault]:
    reserved = reserved_ports(external.root).values()
    for word in _strangers(external, set(reserved)) if is_digital(external) else ():
        advice = suggestion(word.text, reserved)
        yield Fault(word, f"{short(word.text)} is not a reserved port{advice}")
    yield from _letter_cases(external)


def _letter_cases(external: ExternalModel) -> Iterator[Fault]:
    named = (Word(each[f], *each.at(f)) for each in converters(external) for f in _FIELDS)
    for word in (*(each for line in port_lines(external) for each in line), *named):
        if (name := spelled(external, word.text)) != word.text:
            yield Fault(word, f"the standard writes {word.text} as {name}", "syntax/letter-case")


@rule("external/port-unconnected")
def own_ports_lead_to_converters(external: ExternalModel) -> Iterator[Fault]:
    is_sound = all(is_whole(external, each) for each in CONVERTERS)
    if not (is_analog(external) and is_sound and external.parent.model_type):
        return
    if any(each(external) for each in (_unconverted, _undeclared, _missing_ports, _not_analog)):
        return
    known = {port for each in converters(external) for port in analog_ports(external, each)}
    known.update(reserved_ports(external.root).values())
    for word in _strangers(external, known):
        yield Fault(word, f"{short(word.text)} is not a reserved port, and no converter uses it")


def _strangers(external: ExternalModel, known: Container[str]) -> Iterator[Word]:
    """The first name on each Ports line that is not known."""
    for line in port_lines(external):
        yield from [each for each in line if spelled(external, each.text) not in known][:1]


@rule("external/differential-type-needed")
def differential_ports_have_their_type(external: ExternalModel) -> Iterator[Fault]:
    if has_wrong_type(external):
        word = next(word for name, word in ports(external).items() if name in DIFFERENTIAL_PORTS)
        kind = external.parent.model_type
        yield Fault(word, f"{word.text} needs a Model_type that ends in _diff, not {kind}")


@once
def _unconverted(definition: Definition) -> list[str]:
    """The converters that are needed and absent, as a message names them."""
    given = {(each.name, each.d_port) for each in converters(definition)}
    used = {*ports(definition), *required_ports(definition)}
    absent = []
    for port in definition.profile.tables["reserved-ports"]["digital"]:
        kind = "A_to_D" if port == "D_receive" else "D_to_A"
        # A D_to_A on D_receive has a finding of its own.
        is_absent = given.isdisjoint({(kind, port), ("D_to_A", port)})
        if port in used and is_absent and is_whole(definition, kind):
            absent.append(f"{kind} for {port}")
    return absent


@rule("external/converter-missing")
def digital_ports_have_converters(definition: Definition) -> Iterator[Fault]:
    if is_analog(definition) and (absent := _unconverted(definition)):
        language = definition.language
        yield Fault(
            definition, f"{language} takes no digital signal, so {all_of(absent)} is needed"
        )


def _is_digital_port(definition: Definition, port: str) -> bool:
    return port in definition.profile.tables["reserved-ports"]["digital"]


@once
def _not_analog(definition: Definition) -> list[Fault]:
    faults = []
    for converter in converters(definition):
        named = zip(_FIELDS, analog_ports(definition, converter), strict=True)
        for field, port in [each for each in named if _is_digital_port(definition, each[1])][:1]:
            message = f"{port} is a digital port, but {field} of {converter.name} is an analog one"
            faults.append(Fault(converter.at(field), message))
    return faults


@rule("external/converter-port-digital")
def converter_ports_are_analog(definition: Definition) -> Iterator[Fault]:
    yield from _not_analog(definition)


@once
def _undeclared(definition: Definition) -> list[Fault]:
    """One fault for each port that converters name and Ports does not: the gravest, the first."""
    faults: dict[str, Fault] = {}
    for converter in converters(definition):
        for field, port in zip(_FIELDS, analog_ports(definition, converter), strict=True):
            broken = _rule_for(definition, converter, field, port)
            if not broken or not lacks_port(definition, port) or port in _missing_ports(definition):
                continue
            if port not in faults or (faults[port].rule, broken) == (_UNDECLARED, _RECEIVER):
                message = f"{converter.name} names {short(port)}, which Ports does not list"
                faults[port] = Fault(converter.at(field), message, broken)
    return list(faults.values())


def _rule_for(definition: Definition, converter: Converter, field: str, port: str) -> str | None:
    if _is_digital_port(definition, port):
        return None
    if converter.name == "D_to_A":
        return None if port == "A_gnd" else _UNDECLARED
    return (
        _RECEIVER if port != "A_gnd" and (field == "port1" or is_model(definition)) else _UNDECLARED
    )


def lacks_needed_port(definition: Definition) -> bool:
    """Whether Ports lacks a port that it must list. That error then stands for the warnings."""
    is_receiver = any(each.rule == _RECEIVER for each in _undeclared(definition))
    return is_receiver or bool(_missing_ports(definition))


@rule(_RECEIVER, _UNDECLARED)
def converter_ports_are_listed(definition: Definition) -> Iterator[Fault]:
    faults = _undeclared(definition)
    if faults and lacks_needed_port(definition):
        faults = [each for each in faults if each.rule == _RECEIVER]
    yield from faults
