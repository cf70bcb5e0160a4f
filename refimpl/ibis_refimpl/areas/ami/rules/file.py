"""The reader of .ami files, and the rules on their trees (IBIS 7.0 §10.3.2, §10.3.4)."""

from collections.abc import Iterator

from ibis_refimpl.areas.ami import RESERVED, SPECIFIC
from ibis_refimpl.areas.ami.document import AmiFile, content
from ibis_refimpl.areas.ami.grammar import ami_boolean, ami_float, ami_integer, parameter_file
from ibis_refimpl.areas.ami.reader import read
from ibis_refimpl.model.document import Document, Fault, Node
from ibis_refimpl.model.functions import file_reader, rule
from ibis_refimpl.model.wording import closest
from ibis_refimpl.syntax.productions import reads


@file_reader("ami")
@reads(parameter_file, ami_float, ami_integer, ami_boolean)
def read_ami(document: Document, data: bytes) -> AmiFile:
    return read(document, data)


@rule(
    "ami/bad-character",
    "ami/string-not-closed",
    "ami/unbalanced-parentheses",
    "ami/not-one-tree",
    "ami/name-missing",
    "ami/stray-value",
    "ami/unknown-branch",
    "ami/duplicate-name",
    "ami/leaf-in-group",
    "ami/branch-in-parameter",
    "ami-parameter/unknown-leaf",
    "ami-parameter/bad-format",
    "ami-parameter/leaf-repeated",
    "ami-parameter/several-formats",
    "ami-parameter/nested-leaf",
    "ami-parameter/usage-missing",
    "ami-parameter/type-missing",
    "ami-parameter/format-missing",
    "ami-parameter/bad-usage",
    "ami-parameter/bad-type",
    "ami-parameter/type-for-format",
    "ami-parameter/value-count",
    "ami-parameter/table-rows",
    "ami-parameter/table-labels",
    "ami-parameter/table-types",
    "ami-parameter/bad-value",
    "ami-reserved/unknown",
    "ami-reserved/later-parameter",
    "ami-reserved/not-in-version",
    "ami-reserved/usage",
    "ami-reserved/format",
    "ami-reserved/table-columns",
    "ami-reserved/type",
    "ami-reserved/bad-value",
)
def all_can_be_made_out(file: Node) -> Iterator[Fault]:
    for each in content(file).problems:
        yield Fault(each.place, each.message, each.rule)


@rule("ami/reserved-parameters-missing")
def root_has_reserved_parameters(file: Node) -> Iterator[Fault]:
    root = content(file).root
    if root and not any(closest(each.name, [RESERVED]) for each in root.branch.children):
        yield Fault(root.branch, f"the tree has no {RESERVED} branch, which is required")


@rule("ami/branch-order")
def reserved_parameters_come_first(file: Node) -> Iterator[Fault]:
    ami = content(file)
    reserved, since = ami.group(RESERVED), ami.language.first_version_with_order
    if ami.root and reserved and next(iter(ami.root.members)) == SPECIFIC and ami.is_from(since):
        yield Fault(reserved.branch, f"from AMI_Version {since}, {RESERVED} precedes {SPECIFIC}")


@rule("ami/empty-branch")
def branch_holds_something(file: Node) -> Iterator[Fault]:
    for branch in content(file).empty_branches():
        yield Fault(branch, f"{branch.title} is neither a parameter nor a group of parameters")


@rule("ami/reserved-name")
def name_is_not_reserved(file: Node) -> Iterator[Fault]:
    ami = content(file)
    language = ami.language
    words = {"Usage", "Type", "Format", "Default"}
    words.update(language.usages, language.types, language.formats)
    for member in ami.specific():
        if member.branch.name in words:
            message = f"{member.branch.name} is a reserved word, and should not name a branch"
            yield Fault(member.branch, message)


@rule("ami/bad-description", "ami/description-repeated", "ami/long-description")
def description_is_one_string(file: Node) -> Iterator[Fault]:
    most = file.profile.limits["ami-description-line"]
    for leaves in content(file).descriptions():
        for leaf in leaves:
            if leaf.children or [each.quoted for each in leaf.values] != [True]:
                yield Fault(leaf, "a Description holds exactly one string in double quotes")
            elif leaf is not leaves[0]:
                message = f"there is already a Description on line {leaves[0].line}"
                yield Fault(leaf, message, "ami/description-repeated")
            elif (length := max(map(len, leaf.values[0].text.split("\n")))) > most:
                message = f"a line of the Description has {length} characters; {most} are advised"
                yield Fault(leaf, message, "ami/long-description")
