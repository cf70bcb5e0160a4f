"""The rules between the reserved parameters of an .ami file (IBIS 7.0 §10.4 to §10.12)."""

from collections.abc import Iterator

from ibis_refimpl.areas.ami import RESERVED, SPECIFIC
from ibis_refimpl.areas.ami.document import content
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import all_of

_NEEDS_GETWAVE: dict[str, bool | str] = {
    "Init_Returns_Impulse": False,
    "Use_Init_Output": False,
    "Repeater_Type": "Retimer",
}


@rule("ami-reserved/later-version")
def version_is_known(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if ami.is_after(ami.language.later_versions[-1]):
        newest = ami.language.versions[-1]
        message = f"we do not know AMI_Version {ami.version}, and check the file as {newest}"
        yield Fault(ami.present["AMI_Version"], message)


@rule("ami-reserved/missing")
def required_parameters_are_there(file: Node) -> Iterator[Fault]:
    ami = content(file)
    required = (name for name, each in ami.language.reserved.items() if each.required)
    if (group := ami.group(RESERVED)) and (absent := [*filter(ami.lacks, required)]):
        yield Fault(group.branch, f"{RESERVED} must have {all_of(absent)}")


@rule("ami-reserved/version-not-first")
def version_comes_first(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if (version := ami.present.get("AMI_Version")) and next(iter(ami.present)) != version.name:
        yield Fault(version, f"AMI_Version must be the first parameter of {RESERVED}")


@rule("ami-reserved/in-model-specific")
def reserved_parameter_is_in_its_branch(file: Node) -> Iterator[Fault]:
    ami = content(file)
    for name, member in ami.members(SPECIFIC).items():
        definition = ami.language.reserved.get(name)
        if definition and ami.version and definition.exists_in(ami.version):
            yield Fault(member.branch, f"{name} has its reserved meaning only under {RESERVED}")


@rule("ami-reserved/getwave-needed")
def getwave_exists_where_needed(file: Node) -> Iterator[Fault]:
    ami = content(file)
    causes = [
        f"{name} is {each}" for name, each in _NEEDS_GETWAVE.items() if ami.offers(name, each)
    ]
    if causes and ami.value("GetWave_Exists") is False:
        message = f"GetWave_Exists must be True, as {all_of(causes)}"
        yield Fault(ami.present["GetWave_Exists"], message)


@rule("ami-reserved/mixed-directions", "ami-reserved/mixed-directions-before-6-1")
def parameters_have_one_direction(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if len(ami.directions) < 2:
        return
    (one, first), (other, second) = ami.directions.items()
    message = f"{second.name} is {other}-only, but {first.name} on line {first.line} is {one}-only"
    if ami.is_from(ami.language.first_version_with_directions):
        yield Fault(second, message)
    elif ami.version:
        yield Fault(second, message, "ami-reserved/mixed-directions-before-6-1")


@rule("ami-reserved/companion-missing")
def companions_are_there(file: Node) -> Iterator[Fault]:
    ami = content(file)
    for leader, absent in ami.companions_missing(ami.direction).items():
        yield Fault(ami.present[leader], f"{leader} needs {all_of(absent)} beside it in this file")


@rule("ami-reserved/companion-alone")
def companions_are_not_alone(file: Node) -> Iterator[Fault]:
    ami = content(file)
    alone: dict[str, list[str]] = {}
    for name in ami.present:
        if (leader := ami.language.reserved[name].only_with) and ami.lacks(leader):
            alone.setdefault(leader, []).append(name)
    for leader, names in alone.items():
        yield Fault(ami.present[names[0]], f"{all_of(names)} may stand only beside {leader}")


@rule("ami-reserved/jitter-table-type")
def jitter_table_types_each_column(file: Node) -> Iterator[Fault]:
    ami = content(file)
    for name, each in ami.readable.items():
        definition, (first, *others) = ami.language.reserved[name], each.types
        if each.table and definition.column_types and first in definition.types and not others:
            message = f"the Table of {name} should have Type Integer {first} Float"
            yield Fault(each.leaves["Type"], message)


@rule("ami-reserved/negative")
def magnitude_is_not_negative(file: Node) -> Iterator[Fault]:
    ami = content(file)
    for name, each in ami.reserved.items():
        if ami.language.reserved[name].non_negative and each.usage not in ("Out", "Dep"):
            # The step is no value of the parameter, and has a rule of its own.
            negative = [one for one in each.offered if one is not each.step and one.number < 0]
            if negative:
                atom = negative[0].atom
                yield Fault(atom, f"{name} makes no sense below zero, but may be {atom}")


@rule("ami-reserved/noise-twice")
def parameter_has_one_of_its_names(file: Node) -> Iterator[Fault]:
    ami = content(file)
    earlier = set()
    for name, branch in ami.present.items():
        if (synonym := ami.language.reserved[name].synonym) in earlier:
            yield Fault(branch, f"{name} is another name of {synonym}, which is already given")
        earlier.add(name)


@rule("ami-reserved/special-name-undefined")
def special_names_are_defined(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if special := ami.reserved.get("Special_Param_Names"):
        defined = {each.branch.name for each in ami.specific()}
        for atom in (each.atom for each in special.values if each.value not in defined):
            yield Fault(atom, f"there is no parameter {atom} under {SPECIFIC}")


@rule("ami-reserved/bci-states")
def all_states_are_listed(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if state := ami.reserved.get("BCI_State"):
        states = ami.language.reserved[state.name].choices
        if absent := [each for each in states if not ami.offers(state.name, each)]:
            yield Fault(state.format_leaf, f"BCI_State should also list {all_of(absent)}")


@rule("ami-reserved/bci-without-getwave")
def training_has_getwave(file: Node) -> Iterator[Fault]:
    ami = content(file)
    protocol = ami.present.get("BCI_Protocol")
    is_needed = ami.version and not ami.is_after(ami.language.last_version_training_in_getwave)
    if protocol and is_needed and ami.value("GetWave_Exists") is False:
        yield Fault(protocol, "BCI_Protocol has no effect unless GetWave_Exists is True")


@rule("ami-reserved/bci-training-short")
def training_spans_two_messages(file: Node) -> Iterator[Fault]:
    ami = content(file)
    training, interval = ami.value("BCI_Training_UI"), ami.value("BCI_Message_Interval_UI")
    # A negative count has its own finding.
    if isinstance(training, int) and isinstance(interval, int) and 0 <= training < 2 * interval:
        message = f"BCI_Training_UI is {training}, but should be at least {2 * interval}"
        yield Fault(ami.present["BCI_Training_UI"], f"{message}, twice BCI_Message_Interval_UI")


@rule("ami-reserved/ignored")
def parameter_has_an_effect(file: Node) -> Iterator[Fault]:
    ami = content(file)
    if "Tx_Sj" in ami.present and ami.lacks("Tx_Sj_Frequency"):
        yield Fault(ami.present["Tx_Sj"], "Tx_Sj is ignored unless the user gives a frequency")
    is_nrz = "Modulation" in ami.reserved and not ami.offers("Modulation", "PAM4")
    pam4 = [branch for name, branch in ami.present.items() if name.startswith("PAM4_")]
    if pam4 and (is_nrz or ami.lacks("Modulation")):
        yield Fault(pam4[0], "the PAM4 parameters are ignored, as Modulation does not offer PAM4")
