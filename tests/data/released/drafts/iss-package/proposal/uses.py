"""The ISS_Package lines of components and models."""

from collections.abc import Iterator
from typing import NamedTuple

import pyparsing as pp

from ibis_refimpl.plugin import (
    Fault,
    Node,
    Record,
    Word,
    ami_parameter_names,
    once,
    rule,
    short,
    suggestion,
)

from .entries import read_parameter
from .interfaces import PACKAGE, SECTION, Parameter, ami_parameters, holders, named, subcircuits
from .netlists import parameter_keys, unknown_parameters
from .packages import repeats

BOARD = "Begin Board Description"

_ASSIGNMENT = pp.Regex(r"[^\s=]++") + pp.Suppress("=") + pp.Regex(r'(?:"[^"]*+"|[^\s=]++)(?!\S)')
_ASSIGNMENTS = pp.ZeroOrMore(pp.Group(_ASSIGNMENT)).parse_with_tabs()


class Use(NamedTuple):
    record: Record
    # None if no package has the name.
    package: Node | None
    # None if they cannot be read.
    assignments: list[Parameter] | None


@once
def uses(user: Node) -> list[Use]:
    records = (each for each in user.parameters_named("ISS_Package") if not each.broken)
    known = named(user.document.root)
    return [Use(each, known.get(each["name"]), _assignments(user, each)) for each in records]


@once
def packages_of(user: Node) -> dict[Node, Use]:
    """The packages that a component or a model uses, each with its first ISS_Package."""
    found: dict[Node, Use] = {}
    for use in uses(user):
        if use.package:
            found.setdefault(use.package, use)
    return found


def _assignments(user: Node, record: Record) -> list[Parameter] | None:
    place = record.at("assignments")
    text = record.text[place.column - 1 :] if "assignments" in record else ""
    try:
        pairs = _ASSIGNMENTS.parse_string(text, parse_all=True)
    except pp.ParseException as error:
        message = f'"{short(text[error.loc :])}" is not an assignment such as Td=99ps'
        user.document.fault("iss-package/bad-assignment", place, message)
        return None
    return [read_parameter(user.document, Word(n, *place), Word(v, *place)) for n, v in pairs]


@rule("iss-package/undefined", "iss-package/bad-assignment")
def package_is_defined(user: Node) -> Iterator[Fault]:
    document = user.document
    for record in (each.record for each in uses(user) if each.package is None):
        name = record["name"]
        if name not in document.shadow:
            known = () if document.is_flooded("iss-package/undefined") else named(document.root)
            message = f"this file has no [{PACKAGE}] {short(name)}{suggestion(name, known)}"
            yield Fault(record.at("name"), message)


@rule("iss-package/unused")
def packages_are_used(root: Node) -> Iterator[Fault]:
    lines = [use for id in ("Component", "Model") for each in root.all(id) for use in uses(each)]
    used = {each.record["name"] for each in lines}
    if not (root.document.complete and all(each.package for each in lines)):
        return
    for each in holders(root):
        if each.id == PACKAGE and each.name not in used:
            yield Fault(each, f"no ISS_Package names {short(each.name)}, so no pin has it")
        elif each.id == SECTION and subcircuits(each):
            yield Fault(each, f"these lines need an [{PACKAGE}] with a name for ISS_Package to use")


@rule("iss-package/parameter-repeated")
def parameter_has_one_value(node: Node) -> Iterator[Fault]:
    if node.id in (PACKAGE, SECTION):
        lists = [each.parameters for each in subcircuits(node)]
    else:
        lists = [each.assignments or [] for each in uses(node)]
    for parameters in lists:
        for later, first in repeats(parameters, lambda each: each.key):
            yield Fault(later, f"{short(later.name)} already has a value on line {first.line}")


@rule("iss-package/parameter-not-in-subcircuit")
def parameters_are_those_of_the_subcircuit(node: Node) -> Iterator[Fault]:
    if node.id in (PACKAGE, SECTION):
        yield from unknown_parameters(node)
    for _, package, assignments in uses(node):
        for each in assignments or ():
            if package and (keys := parameter_keys(package)) is not None and each.key not in keys:
                said = f"no subcircuit of {short(package.title)}"
                yield Fault(each, f"{said} has the parameter {short(each.name)}")


def _from_ami(use: Use) -> list[Parameter]:
    """The assignments, and the Parameter lines that none replaces, whose value is AMI(name)."""
    if use.package is None or use.assignments is None:
        return []
    assigned = {each.key for each in use.assignments}
    kept = (each for each in ami_parameters(use.package) if each.key not in assigned)
    return [*(each for each in use.assignments if each.ami), *kept]


@rule("iss-package/no-ami-file")
def ami_value_has_a_file(user: Node) -> Iterator[Fault]:
    why = "has no value, as only a model with an [Algorithmic Model] has an .ami file"
    if user.id == BOARD:
        for first in (one for each in holders(user) for one in ami_parameters(each)[:1]):
            yield Fault(first, f"AMI({short(str(first.ami))}) {why}")
    elif user.id == "Component" or user.lacks("[Algorithmic Model]"):
        for use in uses(user):
            if wanted := _from_ami(use):
                yield Fault(use.record, f"AMI({short(str(wanted[0].ami))}) {why}")


@rule("iss-package/undefined-ami-parameter")
def ami_value_is_defined(model: Node) -> Iterator[Fault]:
    for each in (parameter for use in uses(model) for parameter in _from_ami(use)):
        name, names = str(each.ami), ami_parameter_names(model)
        if names is not None and name not in names:
            is_flooded = model.document.is_flooded("iss-package/undefined-ami-parameter")
            said = f"no .ami file of {short(model.title)} has the parameter {short(name)}"
            yield Fault(each, said if is_flooded else said + suggestion(name, sorted(names)))
