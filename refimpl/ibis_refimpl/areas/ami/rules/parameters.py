"""The rules on any AMI parameter whose leaves can be made out (IBIS 7.0 §10.3.3, §10.3.4)."""

from collections.abc import Iterator

from ibis_refimpl.areas.ami.branches import Atom
from ibis_refimpl.areas.ami.document import content
from ibis_refimpl.areas.ami.literals import is_number
from ibis_refimpl.areas.ami.offers import why_not_offered
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import plural


@rule(
    "ami-parameter/default-not-allowed",
    "ami-parameter/value-and-default",
    "ami-parameter/default-not-offered",
)
def default_suits_the_format(file: Node) -> Iterator[Fault]:
    ami = content(file)
    for each in ami.parameters():
        if each.default is None:
            continue
        leaf = each.leaves["Default"]
        if each.format == "Value":
            message = f"{each.title} has both Value and Default; keep one of them"
            yield Fault(leaf, message, "ami-parameter/value-and-default")
        elif each.usage == "Out":
            yield Fault(leaf, f"{each.title} is of Usage Out, so it may not have a Default")
        elif each.format and not ami.language.formats[each.format].default:
            yield Fault(leaf, f"{each.title} is a {each.format}, so it may not have a Default")
        elif each.format and (why := why_not_offered(each, each.default, ami.language)):
            message = f"the Default of {each.title}, {each.default.atom}, {why}"
            yield Fault(leaf, message, "ami-parameter/default-not-offered")


@rule("ami-parameter/corner-with-out")
def output_has_no_corners(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        if each.usage == "Out" and each.format == "Corner":
            yield Fault(each.format_leaf, f"{each.title} is of Usage Out, which may not use Corner")


@rule("ami-parameter/typ-out-of-bounds")
def typ_is_within_bounds(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        if "min" in each.entries and not each.bounds_hold(each.entries["typ"]):
            typ, least, most = (value.atom for value in each.values[:3])
            message = f"{each.title} has typ {typ}, min {least} and max {most}"
            yield Fault(each.format_leaf, f"{message}, but needs min <= typ <= max")


@rule("ami-parameter/step-not-positive", "ami-parameter/fractional-steps")
def step_is_positive(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        if (step := each.step) is None:
            continue
        what = "count of steps" if each.format == "Steps" else "delta"
        message = f"the {what} of {each.title} is {step.atom}"
        if step.number <= 0:
            yield Fault(each.format_leaf, f"{message}, but must be above zero")
        elif each.format == "Steps" and not step.number.is_integer():
            message += ", but should be a whole number"
            yield Fault(each.format_leaf, message, "ami-parameter/fractional-steps")


@rule("ami-parameter/odd-distribution")
def distribution_makes_sense(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        entries = each.entries
        if "sigma" in entries and entries["sigma"].number < 0:
            yield Fault(each.format_leaf, f"the sigma of {each.title} is negative")
        elif "min_dj" in entries and entries["min_dj"].number > entries["max_dj"].number:
            yield Fault(each.format_leaf, f"the minDj of {each.title} is above its maxDj")


@rule(
    "ami-parameter/list-tip-entries",
    "ami-parameter/list-tip-without-list",
    "ami-parameter/list-tip-not-matching",
)
def tips_match_the_list(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        if (leaf := each.leaves.get("List_Tip")) is None:
            continue
        tips = leaf.values
        if each.format != "List":
            message = f"{each.title} has a List_Tip, but no List"
            yield Fault(leaf, message, "ami-parameter/list-tip-without-list")
        elif len(tips) != len(each.values):
            entries = plural(len(each.values), "entry", "entries")
            yield Fault(leaf, f"List_Tip has {plural(len(tips), 'tip')}, but the List {entries}")
        elif wrong := [tip for tip in tips if not (tip.quoted and tip.text)]:
            yield Fault(leaf, f"the tip {wrong[0]} is not a non-empty string in double quotes")
        elif mismatch := _mismatch(each, tips):
            yield Fault(leaf, mismatch, "ami-parameter/list-tip-not-matching")


def _mismatch(parameter: Parameter, tips: list[Atom]) -> str | None:
    tip_of: dict[object, str] = {}
    entry_of: dict[str, object] = {}
    for entry, tip in zip(parameter.values, tips, strict=True):
        if tip_of.setdefault(entry.value, tip.text) != tip.text:
            return f"the entry {entry.atom} is in the List twice, with different tips"
        if entry_of.setdefault(tip.text, entry.value) != entry.value:
            return f"the tip {tip} is given to two different entries of the List"
    return None


@rule("ami-parameter/tap-name")
def tap_is_named_by_a_number(file: Node) -> Iterator[Fault]:
    for each in content(file).parameters():
        if each.types == ["Tap"] and not is_number(content(file).language.grammar, each.name):
            message = f"{each.title} is of Type Tap, so its name must be its number, such as -1"
            yield Fault(each.branch, message)


@rule("ami-parameter/dep-without-resolve", "ami-parameter/dep-before-6-1")
def dependent_parameter_can_be_resolved(file: Node) -> Iterator[Fault]:
    ami = content(file)
    since = ami.language.first_version_with_dep
    cannot_resolve = ami.lacks("Resolve_Exists") or ami.value("Resolve_Exists") is False
    for leaf in (each.leaves["Usage"] for each in ami.parameters() if each.usage == "Dep"):
        if ami.is_before(since):
            message = f"Usage Dep needs AMI_Version {since} or later, not {ami.version}"
            yield Fault(leaf, message, "ami-parameter/dep-before-6-1")
        elif ami.is_from(since) and cannot_resolve:
            yield Fault(leaf, "Usage Dep needs the reserved parameter Resolve_Exists to be True")
