"""[Algorithmic Model] and [Repeater Pin]: IBIS 7.0 sections 10.1.2 and 10.8."""

from collections.abc import Sequence
from dataclasses import replace

from ibis_generators.areas.ami.valid.algorithmic import EXECUTABLES, SECTION, add_executables
from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.vocabulary import ami_versions, vocabulary_of
from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import add_pair
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import start_model
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import renamed
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Raw
from ibis_spec import Profile

faults = Faults()

_REPEATER = "Repeater Pin"
_PLATFORMS = ("Solaris_cc", "Solaris_cc_16", "Solaris_cc_5_32", "Solaris__32", "Solaris-cc-32")
_TYPES = {"Rx": types.INPUTS, "Tx": ("Output", "3-state", "Open_sink")}

# A section has a direction, which these types lack.
faults.not_general("algorithmic-model/model-type")
# The pin must also be in [Pin] and [Diff Pin].
faults.not_general("repeater-pin/too-long")


def _line(base: Base) -> Entry:
    return base.pick(base.node(SECTION).parameters)


def _section(base: Base, kinds: Sequence[str]) -> Part:
    """That of a new model of one of these types. In the least file, it has a single line."""
    model = use_model(base.part("Component"), kinds, paired=False)
    model.need(f"[{SECTION}]")
    base.keep()
    return model.all(SECTION)[0]


def _newest_file(base: Base, section: Part, direction: str) -> AmiFile:
    """A file of the newest AMI version, which has no direction yet, for that of a section."""
    vocabulary = vocabulary_of(base.profile, ami_versions(base.profile)[0], direction)
    return AmiFile(base.build, vocabulary, str(section.parameters[0]["ami_file"])).fill(0)


def _keep_file(base: Base, file: AmiFile) -> None:
    file.attach()
    base.keep()


def _with_file(base: Base, section: Part, file: AmiFile) -> Broken:
    file.attach()
    return base.rebuilt(section.parameters[0])


@faults.add("algorithmic-model/model-type", size="least")
def section_of_a_passive_model(base: Base) -> Broken:
    model = use_model(base.part("Component"), ["Terminator", *types.SERIES], paired=False)
    base.keep()
    section = model.add(f"[{SECTION}]", files={})
    add_executables(section, "Executable", None)
    return base.rebuilt(section)


@faults.add("algorithmic-model/platform", having=SECTION)
def platform_of_another_form(base: Base) -> Broken:
    line = _line(base)
    return base.changed(line, line.with_field("platform", base.pick(_PLATFORMS)))


@faults.add("algorithmic-model/duplicate-executable", having=SECTION)
def line_twice(base: Base) -> Broken:
    line = _line(base)
    return base.added(line.copy(), after=line)


@faults.add("algorithmic-model/executable-not-found", having=SECTION)
def executable_absent(base: Base) -> Broken:
    line = _line(base)
    return Broken(base.valid.with_source(str(line["executable_file"]), None), line)


@faults.add("algorithmic-model/ami-extension", having=SECTION, size="least")
def parameter_file_of_another_extension(base: Base) -> Broken:
    line = _line(base)
    old = str(line["ami_file"])
    new = old.removesuffix("ami") + base.pick(["txt", "par", "amix"])
    example = base.valid.with_source(old, None).with_source(new, base.valid.sources[old])
    return Broken(renamed(example, old, new), line)


@faults.add("algorithmic-model/ami-not-found", having=SECTION, size="least")
def parameter_file_absent(base: Base) -> Broken:
    line = _line(base)
    return Broken(base.valid.with_source(str(line["ami_file"]), None), line)


@faults.add("algorithmic-model/not-an-ami-file", having=SECTION, size="least")
def parameter_file_that_is_no_text(base: Base) -> Broken:
    line, data = _line(base), base.pick([b"", b"PK\x05\x06" + bytes(18)])
    return Broken(base.valid.with_source(str(line["ami_file"]), Raw(data)), line)


def _as(line: Entry, name: str, base: Base) -> Entry:
    """The same entries, as another sub-parameter."""
    parameter = base.profile.keywords[SECTION].parameters[name]
    return replace(line.copy(), form=parameter.line, parameter=parameter)


@faults.add("algorithmic-model/executable-on-io", size="least")
def plain_line_of_an_io_model(base: Base) -> Broken:
    line = _section(base, ["I/O", "I/O_open_drain", "I/O_ECL"]).parameters[-1]
    return base.added(_as(line, "Executable", base), after=line)


@faults.add("algorithmic-model/io-without-executable", size="least")
def no_line_of_an_io_model(base: Base) -> Broken:
    section = _section(base, ["I/O", "I/O_open_sink", "I/O_ECL"]).frozen()
    return base.dropped(*section.parameters, at=section)


@faults.add("algorithmic-model/direction-on-non-io", size="least")
def directed_line_of_a_one_way_model(base: Base) -> Broken:
    direction = base.pick(list(_TYPES))
    line = _section(base, _TYPES[direction]).parameters[0]
    return base.changed(line, _as(line, f"Executable_{direction}", base))


@faults.add(
    "algorithmic-model/shared-ami-file",
    having=[f"{SECTION}.{each}" for each in EXECUTABLES[1:]],
    size="least",
)
def one_file_for_both_directions(base: Base) -> Broken:
    first, second = base.node(SECTION, where=lambda each: len(each.parameters) == 2).parameters
    return base.changed(second, second.with_field("ami_file", first["ami_file"]))


@faults.add("algorithmic-model/wrong-direction", size="least")
def parameter_of_the_other_direction(base: Base) -> Broken:
    own, other = base.pick([("Rx", "Tx"), ("Tx", "Rx")])
    section = _section(base, _TYPES[own])
    file = _newest_file(base, section, other)
    _keep_file(base, file)
    file.reserve(base.pick([f"{other}_DCD", f"{other}_Rj"]))
    return _with_file(base, section, file)


def _has_pam4(profile: Profile) -> bool:
    return vocabulary_of(profile, ami_versions(profile)[0], "Rx").can_have("Modulation")


@faults.add("algorithmic-model/direction-needs-parameter", size="least", applies=_has_pam4)
def pam4_receiver_without_thresholds(base: Base) -> Broken:
    section = _section(base, _TYPES["Rx"])
    file = _newest_file(base, section, "Rx")
    file.reserve("PAM4_UpperThreshold", lambda shape: shape.usage != "Dep")
    _keep_file(base, file)
    file.reserved.discard("PAM4_UpperThreshold", "PAM4_LowerThreshold")
    return _with_file(base, section, file)


@faults.add("algorithmic-model/not-a-repeater", size="least")
def repeater_type_of_a_plain_receiver(base: Base) -> Broken:
    section = _section(base, ["Input"])
    file = _newest_file(base, section, "Rx")
    _keep_file(base, file)
    file.reserve("Repeater_Type")
    return _with_file(base, section, file)


def _channel(base: Base) -> tuple[Part, Entry]:
    """A component, and the last row of its [Repeater Pin]."""
    part = base.part(_REPEATER)
    return part.lineage[1], part.rows[-1]


def _row_of(component: Part, id: str, pin: object) -> Entry:
    return next(each for each in component.all(id)[0].rows if each.value == pin)


def _section_of(base: Base, component: Part, pin: object) -> Part:
    name = _row_of(component, "Pin", pin)["model_name"]
    return base.part("Model", where=lambda each: each.name == name).all(SECTION)[0]


@faults.add("repeater-pin/pin-reused", having=_REPEATER)
def row_twice(base: Base) -> Broken:
    _, row = _channel(base)
    return base.added(row.copy(), after=row)


@faults.add("repeater-pin/not-a-diff-pin", having=_REPEATER)
def inverting_pin(base: Base) -> Broken:
    component, row = _channel(base)
    pair = _row_of(component, "Diff Pin", row["tx_non_inv_pin"])
    return base.changed(row, row.with_field("tx_non_inv_pin", pair.values[1]))


@faults.add("repeater-pin/model-type", having=_REPEATER, size="least")
def transmitter_of_another_type(base: Base) -> Broken:
    component, row = _channel(base)
    model = start_model(component.root, ["3-state", "I/O", "Input"], paired=True)
    model.need(f"[{SECTION}]")
    pin, _ = add_pair(component, model.name, model.fill())
    base.keep()
    return base.changed(row, row.with_field("tx_non_inv_pin", pin))


@faults.add("repeater-pin/no-algorithmic-model", having=_REPEATER, size="least")
def section_dropped(base: Base) -> Broken:
    component, row = _channel(base)
    return base.dropped(_section_of(base, component, base.pick(row.values)).frozen(), at=row)


@faults.add("repeater-pin/no-repeater-type", having=_REPEATER, size="least")
def repeater_type_dropped(base: Base) -> Broken:
    component, row = _channel(base)
    file = _section_of(base, component, row.value).facts["files"]["Executable"]
    file.reserved.discard("Repeater_Type")
    file.attach()
    return base.rebuilt(row)
