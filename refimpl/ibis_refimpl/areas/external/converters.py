"""D_to_A and A_to_D lines, and how they go together (IBIS 7.0 section 6.3)."""

from collections.abc import Hashable, Iterator

from ibis_refimpl.areas.external.definitions import (
    CONVERTERS,
    analog_ports,
    converters,
    is_model,
    is_whole,
)
from ibis_refimpl.areas.external.views import Converter, Definition
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import short

_REPEATED = "external/converter-repeated"
_POLARITIES = ("Non-Inverting", "Inverting")


def _drivers(definition: Definition) -> list[Converter]:
    return [each for each in converters(definition) if each.name == "D_to_A"]


def _is_drive(converter: Converter) -> bool:
    return converter.d_port.lower() == "d_drive"


@rule("external/converter-on-receive")
def receive_port_is_not_driven(circuit: Definition) -> Iterator[Fault]:
    for converter in _drivers(circuit):
        if converter.d_port == "D_receive":
            yield Fault(converter.at("d_port"), "D_receive takes an A_to_D, not a D_to_A")


@rule("external/converter-typ-missing")
def each_port_has_a_typ_converter(definition: Definition) -> Iterator[Fault]:
    lines = converters(definition)
    done = {(each.name, each.d_port) for each in lines if each.corner_name == "Typ"}
    whole = [each for each in CONVERTERS if is_whole(definition, each)]
    for converter in lines:
        kind, port = key = converter.name, converter.d_port
        if key not in done and kind in whole:
            done.add(key)
            yield Fault(converter, f"{short(port)} has no {kind} for the Typ corner")


@rule("external/converter-corner-undefined")
def converter_has_its_corner(definition: Definition) -> Iterator[Fault]:
    known = {each.corner_name for each in readable(definition.corners)}
    for converter in (
        converters(definition) if known and is_whole(definition, Definition.corners) else ()
    ):
        if (name := converter.corner_name) != "Typ" and name not in known:
            yield Fault(converter.at("corner_name"), f"there is no Corner line for {name}")


@rule("external/converter-shorted")
def converter_has_two_ports(definition: Definition) -> Iterator[Fault]:
    for converter in converters(definition):
        port1, port2 = analog_ports(definition, converter)
        if port1 == port2:
            yield Fault(converter.at("port2"), f"port1 and port2 are both {short(port1)}")


@rule("external/polarity-not-on-drive")
def only_drive_has_a_polarity(definition: Definition) -> Iterator[Fault]:
    for converter in _drivers(definition):
        if converter.polarity and not _is_drive(converter):
            message = f"only D_drive may have a polarity, not {short(converter.d_port)}"
            yield Fault(converter.at("polarity"), message)


@rule("external/polarity-unpaired")
def polarities_come_in_pairs(definition: Definition) -> Iterator[Fault]:
    drives = list(filter(_is_drive, _drivers(definition)))
    given = {each.polarity or _POLARITIES[0] for each in drives}
    first = next((each for each in drives if each.polarity), None)
    if first and len(given) == 1 and is_whole(definition, Definition.d_to_a):
        other = next(each for each in _POLARITIES if each not in given)
        message = f"with a polarity, D_drive also needs a D_to_A that is {other}"
        yield Fault(first.at("polarity"), message)


@rule("external/converter-conflict", _REPEATED)
def converters_are_distinct(definition: Definition) -> Iterator[Fault]:
    twins: dict[Hashable, Converter] = {}
    rivals: dict[Hashable, Converter] = {}
    in_circuit = not is_model(definition)
    for converter in converters(definition):
        kind, port, corner = converter.name, converter.d_port, converter.corner_name
        polarity = converter.polarity or _POLARITIES[0]
        twin = twins.setdefault(_identity(converter), converter)
        rival = rivals.setdefault((kind, port, corner, polarity), converter)
        if in_circuit and twin is not converter:
            shared = "port1, port2 and corner" if kind == "D_to_A" else "entries"
            yield Fault(
                converter, f"the {kind} of line {twin.line} has the same {shared}", _REPEATED
            )
        elif rival is not converter and not (in_circuit and kind == "A_to_D"):
            yield Fault(converter, f"{short(port)} has a {corner} {kind} on line {rival.line}")


def _identity(converter: Converter) -> Hashable:
    if converter.name == "A_to_D":
        return tuple(converter.values.values())
    return converter.port1, converter.port2, converter.corner_name
