"""Parameters of external models and circuits, and their files: IBIS 7.0 section 6.3.6."""

import re
from collections.abc import Callable
from functools import partial

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.text import TreeFile
from ibis_generators.areas.ami.valid.tree import (
    RESERVED,
    SPECIFIC,
    Atom,
    Format,
    Group,
    Parameter,
    leaf,
    word,
)
from ibis_generators.areas.ami.valid.vocabulary import ami_versions, vocabulary_of
from ibis_generators.areas.external.faults.units import (
    CIRCUIT,
    UnitMaker,
    in_unit,
    keep_change,
    keep_line,
    with_line,
)
from ibis_generators.areas.external.valid.assignments import FIRST_WITH_VALUES
from ibis_generators.areas.external.valid.circuits import CALL
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_value
from ibis_generators.engine.faults.lines import lines_of, new_line
from ibis_generators.output.tree import Entry, Node, Raw
from ibis_generators.values.written import number
from ibis_spec import Profile

faults = Faults()
unit_fault = partial(in_unit, faults)

_CONVERTER = "Converter_Parameters"
# What follows a name, and is no assignment of one value.
_NO_VALUES = (" =", " = fast", ' = "open', " = 1 2", " = a.par(tree")


@unit_fault("external/parameters-with-spice", "Language=SPICE")
def parameter_of_spice(base: Base, unit: Node) -> Broken:
    return with_line(base, unit, new_line(unit, "Parameters", "gain"))


@unit_fault("external/parameter-not-in-subcircuit", "Language=IBIS-ISS")
def parameter_that_the_subcircuit_lacks(base: Base, unit: Node) -> Broken:
    return with_line(base, unit, new_line(unit, "Parameters", base.pick(["gain", "gain = 2"])))


def _calls_take_values(profile: Profile) -> bool:
    return _CONVERTER in profile.keywords[CALL].parameters


@faults.add(
    "external/parameters-with-spice",
    having=f"{CIRCUIT}.Language=SPICE",
    size="least",
    applies=_calls_take_values,
)
@faults.add(
    "external/parameter-not-in-subcircuit",
    having=f"{CIRCUIT}.Language=IBIS-ISS",
    size="least",
    applies=_calls_take_values,
)
def parameter_of_a_call_alone(base: Base) -> Broken:
    call = base.node(CALL)
    return with_line(base, call, new_line(call, "Parameters", "gain = 2"))


def _followed_by(base: Base, unit: Node, rest: str) -> Broken:
    """A line of Parameters with something else after its first name."""
    line = base.pick(lines_of(unit, "Parameters"))
    name = re.split("[ =]", str(line.value))[0]
    return base.changed(line, with_value(line, 0, name + rest))


@unit_fault("external/parameter-syntax", "Parameters", since=FIRST_WITH_VALUES)
def no_single_value(base: Base, unit: Node) -> Broken:
    return _followed_by(base, unit, base.pick(_NO_VALUES))


@unit_fault("external/parameter-value-too-new", "Parameters")
def value_before_its_version(base: Base, unit: Node) -> Broken:
    return _followed_by(base, unit, " = 1")


def _spare(base: Base, unit: Node, value: str) -> Entry:
    """A converter parameter of the twin, whose name no source file need have."""
    return keep_line(base, unit, _CONVERTER, f"probe = {value}")


@unit_fault("external/converter-parameter-syntax", "D_to_A", since=FIRST_WITH_VALUES)
def no_single_number(base: Base, unit: Node) -> Broken:
    line, rest = _spare(base, unit, "1"), base.pick(["", " = True", ' = "1"', *_NO_VALUES])
    return base.changed(line, with_value(line, 0, f"probe{rest}"))


@unit_fault("external/undefined-converter-parameter", "D_to_A")
@unit_fault("external/undefined-converter-parameter", "A_to_D", size="least")
def name_never_set(base: Base, unit: Node) -> Broken:
    line = base.pick(lines_of(unit, "D_to_A") or lines_of(unit, "A_to_D"))
    return base.changed(line, line.with_field(base.pick(["vlow", "vhigh"]), "none"))


def _using_spare(base: Base, unit: Node, field: str, value: str) -> tuple[Entry, Entry]:
    """A converter parameter, and a D_to_A from 0 V up that takes one value from it."""
    line = base.pick(lines_of(unit, "D_to_A"))
    line = line.with_field("vlow", number(0, "V")).with_field("vhigh", number(1, "V"))
    return _spare(base, unit, value), keep_change(base, line.with_field(field, "probe"))


def _not_positive(base: Base, unit: Node, field: str, amount: str) -> Broken:
    """The wrong value is in the keyword itself, or else in one call of it."""
    spare, converter = _using_spare(base, unit, field, amount)
    wrong = "probe = " + base.pick(["0", f"-{amount}"])
    calls = [each for each in base.valid.find(CALL) if each.name == unit.name]
    if calls and _calls_take_values(base.profile) and base.draw(st.booleans()):
        line = _spare(base, base.pick(calls), amount)
        return base.changed(line, with_value(line, 0, wrong))
    return base.changed(spare, with_value(spare, 0, wrong), at=converter)


@unit_fault("external/converter-levels", "D_to_A", since=FIRST_WITH_VALUES)
def level_from_a_parameter(base: Base, unit: Node) -> Broken:
    return _not_positive(base, unit, "vhigh", "1")


@unit_fault("external/converter-time", "D_to_A")
def time_from_a_parameter(base: Base, unit: Node) -> Broken:
    return _not_positive(base, unit, base.pick(["trise", "tfall"]), "1n")


class _Reference:
    """A valid line that takes its value from a new file, which a fault then changes."""

    def __init__(self, base: Base, unit: Node, *, is_ami: bool = False) -> None:
        self._base = base
        value = Format("Value", [Atom("1", 1.0)], ("value",))
        leaves = [leaf("Usage", word("Info")), leaf("Type", word("Float")), value]
        self.parameter = Parameter("gain", [*leaves])
        self.name = "values.ami" if is_ami else "values.par"
        if is_ami:
            vocabulary = vocabulary_of(base.profile, ami_versions(base.profile)[0], None)
            self.file = AmiFile(base.build, vocabulary, self.name).fill(0).file
        else:
            self.file = TreeFile([Group("tree")])
        self.file.root.items.append(Group(SPECIFIC, [self.parameter]))
        base.valid = base.valid.with_source(self.name, self.file.raw())
        self._path = f"({self.file.root.name}({SPECIFIC}(gain)))"
        self._line = _spare(base, unit, self.name + self._path)

    def broken(self, name: str = "") -> Broken:
        """With the file as it is now, and perhaps under another name."""
        name = name or self.name
        example = self._base.valid.with_source(self.name, None)
        line = with_value(self._line, 0, f"probe = {name}{self._path}")
        return Broken(example.with_source(name, Raw(self.file.data())).swap(line, [line]), line)


def _reference_fault(rule: str) -> Callable[[UnitMaker], UnitMaker]:
    return unit_fault(f"external/{rule}", "D_to_A", since=FIRST_WITH_VALUES)


@_reference_fault("parameter-file-kind")
def extension_of_an_ibis_file(base: Base, unit: Node) -> Broken:
    return _Reference(base, unit).broken(base.pick(["values.ibs", "values.ebd"]))


@_reference_fault("parameter-file-syntax")
def leaf_dropped(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit)
    reference.parameter.discard(base.pick(["Usage", "Type", "Value"]))
    return reference.broken()


@_reference_fault("parameter-file-syntax")
def text_after_the_tree(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit)
    reference.file.trees.append(Atom(base.pick(["end", ")", "(open"])))
    return reference.broken()


@_reference_fault("parameter-file-branches")
def reserved_parameters_outside_ami(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit)
    reference.file.root.items.insert(0, Group(RESERVED, [reference.parameter.copy()]))
    return reference.broken()


@_reference_fault("parameter-file-usage")
def usage_other_than_info(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit)
    reference.parameter["Usage"].items = [word(base.pick(["In", "Out", "InOut"]))]
    return reference.broken()


@_reference_fault("parameter-usage")
def output_of_an_ami_file(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit, is_ami=True)
    reference.parameter["Usage"].items = [word(base.pick(["Out", "InOut"]))]
    return reference.broken()


@_reference_fault("parameter-not-found")
def name_on_the_way_changed(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit, is_ami=base.draw(st.booleans()))
    base.pick([reference.parameter, reference.file.root]).name = "other"
    return reference.broken()


@_reference_fault("parameter-format")
def table_or_distribution(base: Base, unit: Node) -> Broken:
    reference = _Reference(base, unit, is_ami=base.draw(st.booleans()))
    one = word("1")
    reference.parameter.items[-1] = base.pick(
        [
            Format("Table", [leaf("", one)]),
            leaf("Gaussian", one, one),
            leaf("Dual-Dirac", one, one, one),
            leaf("DjRj", one, one, one),
        ]
    )
    return reference.broken()
