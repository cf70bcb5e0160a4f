"""Corners, ports and converters of external models and circuits: IBIS 7.0 section 6.3.6."""

from dataclasses import replace
from functools import partial

from ibis_generators.areas.external.faults.units import (
    CIRCUIT,
    MODEL,
    in_unit,
    keep_change,
    keep_line,
    ports_of,
    with_ports,
)
from ibis_generators.areas.external.valid.units import POLARITY, UNITS
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_value
from ibis_generators.engine.faults.lines import lines_of
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import number

faults = Faults()
unit_fault = partial(in_unit, faults)

_CONVERTERS = ("D_to_A", "A_to_D")


@unit_fault("external/typ-corner-missing")
def no_typ_corner(base: Base, unit: Node) -> Broken:
    corners = lines_of(unit, "Corner")
    typ = next(each for each in corners if each.value == "Typ")
    if len(corners) > 1:
        return base.dropped(typ, at=unit)
    return base.changed(typ, with_value(typ, 0, base.pick(["Min", "Max"])), at=unit)


@unit_fault("external/source-outside-folder")
def source_after_a_dot(base: Base, unit: Node) -> Broken:
    corner = base.pick(lines_of(unit, "Corner"))
    return base.changed(corner, with_value(corner, 1, f"./{corner['file_reference']}"))


@unit_fault("external/source-in-subfolder")
def source_in_a_folder(base: Base, unit: Node) -> Broken:
    corner = base.pick(lines_of(unit, "Corner"))
    old = str(corner["file_reference"])
    example = base.valid.with_source(f"sources/{old}", base.valid.sources[old])
    return Broken(example.swap(corner, [with_value(corner, 1, f"sources/{old}")]), corner)


# An A_to_D would need the port too, and the tables have no row for Input_ECL.
@faults.add(
    "external/port-missing",
    having=MODEL,
    without=(f"{MODEL}.A_to_D", "Model.Model_type=Input_ECL"),
    size="least",
)
def supply_in_place_of_a_needed_port(base: Base) -> Broken:
    unit = base.node(MODEL)
    kind = lines_of(base.parent(unit), "Model_type")[0].value
    needed = base.profile.tables["required-ports"][kind]
    places = [(line, each) for line in lines_of(unit, "Ports") for each in ports_of(line)]
    line, port = base.pick([each for each in places if each[1] in needed])
    ports = ("A_puref" if each == port else each for each in ports_of(line))
    return base.changed(line, with_ports(line, *ports), at=unit)


@unit_fault("external/port-not-reserved", "Language=VHDL-AMS", among=MODEL)
@unit_fault("external/port-not-reserved", "Language=Verilog-AMS", among=MODEL)
def port_of_the_authors_own(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, "Ports"))
    return base.changed(line, with_ports(line, *ports_of(line), "my_port"))


@faults.add(
    "external/differential-type-needed", having="Model.Model_type=Output_diff", size="least"
)
@faults.add(
    "external/differential-type-needed", having="Model.Model_type=3-state_diff", size="least"
)
def single_ended_type_with_two_pads(base: Base) -> Broken:
    unit = base.node(MODEL)
    kind = lines_of(base.parent(unit), "Model_type")[0]
    pads = {"A_signal_pos", "A_signal_neg"}
    first = next(each for each in lines_of(unit, "Ports") if pads.intersection(ports_of(each)))
    return base.changed(kind, with_value(kind, 0, str(kind.value).removesuffix("_diff")), at=first)


def _of_one_port(base: Base, unit: Node) -> list[Entry]:
    """All converter lines of one digital port."""
    port = base.pick(lines_of(unit, *_CONVERTERS)).value
    return [each for each in lines_of(unit, *_CONVERTERS) if each.value == port]


@unit_fault("external/converter-missing", "D_to_A", among=MODEL)
@unit_fault("external/converter-missing", "A_to_D", among=MODEL, size="least")
def converter_dropped(base: Base, unit: Node) -> Broken:
    lines = _of_one_port(base, unit)
    kind = lines_of(base.parent(unit), "Model_type")[0]
    # The tables have no row for Input_ECL, so only Ports can ask for its converter.
    if kind.value == "Input_ECL":
        keep_line(base, unit, "Ports", ("D_receive",))
    return base.dropped(*lines, at=unit)


@unit_fault("external/converter-missing", "D_to_A", among=CIRCUIT, size="least")
@unit_fault("external/converter-missing", "A_to_D", among=CIRCUIT, size="least")
def converter_of_a_listed_port_dropped(base: Base, unit: Node) -> Broken:
    lines = _of_one_port(base, unit)
    keep_line(base, unit, "Ports", (lines[0].value,))
    return base.dropped(*lines, at=unit)


@unit_fault("external/converter-on-receive", "D_to_A", among=CIRCUIT, size="least")
def receive_port_driven(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, "D_to_A"))
    return base.changed(line, with_value(line, 0, "D_receive"))


def _for_corner(line: Entry, *rest: str) -> Entry:
    """The line with other entries from its corner_name on."""
    assert line.form
    index = [each.name for each in line.form.fields].index("corner_name")
    return replace(line, values=(*line.values[:index], *rest))


@unit_fault("external/converter-typ-missing", "D_to_A", size="least")
@unit_fault("external/converter-typ-missing", "A_to_D", size="least")
def converter_for_another_corner_only(base: Base, unit: Node) -> Broken:
    corner, line = base.pick(["Min", "Max"]), base.pick(lines_of(unit, *_CONVERTERS))
    keep_line(base, unit, "Corner", corner, *lines_of(unit, "Corner")[0].values[1:])
    return base.changed(line, _for_corner(line, corner))


# A pseudo-differential receiver must be measured at its pad.
@faults.add("external/receiver-port-undeclared", having=f"{MODEL}.A_to_D", without="Diff Pin")
@faults.add("external/receiver-port-undeclared", having=f"{CIRCUIT}.A_to_D", without="Diff Pin")
def measured_port_misnamed(base: Base) -> Broken:
    unit = base.node(*UNITS, where=lambda each: lines_of(each, "A_to_D"))
    line = base.pick(lines_of(unit, "A_to_D"))
    return base.changed(line, line.with_field("port1", "none"))


@unit_fault("external/converter-port-digital", "D_to_A")
def digital_port_on_the_analog_side(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, "D_to_A"))
    return base.changed(line, line.with_field(base.pick(["port1", "port2"]), "D_drive"))


@unit_fault("external/converter-levels", "D_to_A")
def vhigh_not_above_vlow(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, "D_to_A")).with_field("vlow", number(1, "V"))
    keep_change(base, line.with_field("vhigh", number("1.01", "V")))
    return base.changed(line, line.with_field("vhigh", number(base.pick([1, 0]), "V")))


@unit_fault("external/polarity-not-on-drive", "D_to_A=D_enable", among=MODEL)
@unit_fault("external/polarity-not-on-drive", "D_to_A=D_switch", among=MODEL)
def polarity_of_another_port(base: Base, unit: Node) -> Broken:
    line = base.pick([each for each in lines_of(unit, "D_to_A") if each.value != "D_drive"])
    corner = str(line.fields.get("corner_name", "Typ"))
    return base.changed(line, _for_corner(line, corner, base.pick(["Non-Inverting", "Inverting"])))


def _polarized(unit: Node) -> list[Entry]:
    return [each for each in lines_of(unit, "D_to_A") if "polarity" in each.fields]


@faults.add("external/polarity-unpaired", having=POLARITY, without=MODEL)
@faults.add("external/polarity-unpaired", having=POLARITY, without=CIRCUIT)
def one_polarity_dropped(base: Base) -> Broken:
    lines = _polarized(base.node(*UNITS, where=_polarized))
    polarity = base.pick(["Inverting", "Non-Inverting"])
    first = next(each for each in lines if each["polarity"] != polarity)
    return base.dropped(*(each for each in lines if each["polarity"] == polarity), at=first)


@unit_fault("external/converter-repeated", "D_to_A", among=CIRCUIT)
@unit_fault("external/converter-repeated", "A_to_D", among=CIRCUIT)
def converter_twice(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, *_CONVERTERS))
    return base.added(line.copy(), after=line)
