"""Looks up the parameters that references name, in .ami files and in other parameter files."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ibis_refimpl.areas.ami import RESERVED, SPECIFIC
from ibis_refimpl.areas.ami.branches import Atom, Branch, Position, Problem, parse_trees
from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.language import Language
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.areas.ami.tree import Group, TreeReader, Unread
from ibis_refimpl.areas.ami.views import algorithmic_models
from ibis_refimpl.areas.external.assignments import (
    CONVERTER_PARAMETERS,
    Assignment,
    Literal,
    assignments,
)
from ibis_refimpl.areas.external.grammar import Reference
from ibis_refimpl.areas.external.views import ExternalModel, Parameterized
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Document, Fault, Node, locate
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import short, suggestion
from ibis_refimpl.syntax.characters import describe, with_line_feeds
from ibis_refimpl.syntax.decoding import Decoded, decode, foreign_kind

_SYNTAX = "external/parameter-file-syntax"
_BRANCHES = "external/parameter-file-branches"
_NOT_FOUND = "external/parameter-not-found"
_USAGE = "external/parameter-usage"
_OTHER_KINDS = (".ibs", ".pkg", ".ebd", ".ims")
_BARRED_FORMATS = ("Table", "Gaussian", "Dual-Dirac", "DjRj")
_BAD_CHARACTER = re.compile(r"[^\t\n -~]")

_Member = Group | Parameter | Unread


class _File(NamedTuple):
    path: Path
    roots: dict[str, _Member]
    ami: AmiFile | None = None


class Lookups(NamedTuple):
    faults: list[Fault]
    # What each reference stands for, where the file leaves no choice.
    values: dict[Record, Literal]


class _Broken(Exception):
    def __init__(self, rule: str, message: str) -> None:
        super().__init__(message)
        self.rule = rule


@once
def lookups(node: Parameterized) -> Lookups:
    """Follows each reference of a definition or a [Circuit Call]."""
    found = Lookups([], {})
    opened: dict[str, _File | None] = {}
    for line in assignments(node).lines:
        if not isinstance(reference := line.value, Reference):
            continue
        try:
            if reference.file not in opened:
                # A file that cannot be used is reported for its first reference alone.
                opened[reference.file] = None
                opened[reference.file] = _open(node, reference.file, line.record)
            if (file := opened[reference.file]) and (parameter := _find(file, reference)):
                _check(node, line, file, parameter)
                if parameter.format in ("Value", None) and parameter.usage != "Dep":
                    found.values[line.record] = parameter.value
        except _Broken as error:
            found.faults.append(Fault(line.record.at_word(0), str(error), error.rule))
    return found


@once
def _known(root: Node) -> dict[Path, _File | _Broken]:
    return {}


def _open(node: Parameterized, name: str, record: Record) -> _File | None:
    document, known = node.document, _known(node.root)
    if fault := files.reference_fault(name, node.profile, needs_extension=False):
        raise _Broken(*fault)
    if name.lower().endswith(_OTHER_KINDS):
        message = f"{short(name)} is of a kind that holds no parameter trees"
        raise _Broken("external/parameter-file-kind", message)
    if (path := locate(document, name, record.at_word(0))) is None:
        return None
    if path not in known:
        try:
            known[path] = _read(document, path)
        except _Broken as error:
            known[path] = error
    if isinstance(file := known[path], _Broken):
        raise _Broken(file.rule, str(file))
    return file


def _read(document: Document, path: Path) -> _File:
    data = files.read_bytes(path)
    decoded = decode(data)
    if what := foreign_kind(data, decoded.text):
        raise _Broken(_SYNTAX, f"{path.name} is {what}, and holds no parameter tree")
    if path.suffix.lower() == ".ami":
        ami: AmiFile = document.reading.include(document.reading.peek(path, document, data)).content
        return _File(path, {ami.root.branch.name: ami.root} if ami.root else {}, ami)
    try:
        roots = list(_trees(document, _plain(decoded)))
    except Problem as problem:
        rule = problem.rule if problem.rule.startswith("external/") else _SYNTAX
        raise _Broken(rule, f"{path.name}, line {problem.place.line}: {problem.message}") from None
    if not roots:
        raise _Broken(_SYNTAX, f"{path.name} holds no parameter tree")
    return _File(path, {each.branch.name: each for each in reversed(roots)})


def _plain(decoded: Decoded) -> str:
    """The text of a file that keeps to the characters of §3.2."""
    text, _ = with_line_feeds(decoded.text)
    if decoded.fault:
        raise Problem(_SYNTAX, Position(1, 1), f"the file {decoded.fault}; save it as plain ASCII")
    if found := _BAD_CHARACTER.search(text):
        place = Position(text.count("\n", 0, found.start()) + 1, 1)
        message = f"{describe(found[0], decoded.encoding)}; only printable ASCII is allowed"
        raise Problem(_SYNTAX, place, message)
    return text


def _trees(document: Document, text: str) -> Iterator[Group]:
    """The trees of a file that is not a .ami file. Raises `Problem` for its first fault."""
    profile = document.profile
    reader = TreeReader(Language(profile))
    for item in parse_trees(reader.language.grammar, text):
        if isinstance(item, Atom):
            raise Problem(_SYNTAX, item, f"{item} stands outside any tree")
        _check_branches(item)
        root = reader.root(item)
        if reader.problems:
            raise reader.problems[0]
        for each in root.walk():
            if isinstance(each, Parameter) and each.usage != "Info":
                message = f"{each.name} has Usage {each.usage}; outside a .ami file it must be Info"
                raise Problem("external/parameter-file-usage", each.branch, message)
        yield root


def _check_branches(root: Branch) -> None:
    branches = {each.name: each for each in root.children}
    if RESERVED in branches:
        raise Problem(_BRANCHES, branches[RESERVED], f"only a .ami file may have {RESERVED}")
    if SPECIFIC not in branches:
        raise Problem(_BRANCHES, root, f"the tree has no {SPECIFIC} branch")


def _find(file: _File, reference: Reference) -> Parameter | None:
    """None if a fault of the .ami file may hide the parameter."""
    members, holder = file.roots, short(reference.file)
    for step in reference.steps:
        if step not in members:
            if file.ami and file.ami.problems:
                return None
            message = f"{holder} has no {short(step)}{suggestion(step, members)}"
            raise _Broken(_NOT_FOUND, message)
        member = members[step]
        members = member.members if isinstance(member, Group) else {}
        holder = f"{short(step)} in {short(reference.file)}"
    if isinstance(member, Group):
        raise _Broken(_NOT_FOUND, f"{holder} is a branch, not a parameter")
    return member if isinstance(member, Parameter) else None


def _check(node: Parameterized, line: Assignment, file: _File, parameter: Parameter) -> None:
    name, usage = f"{short(parameter.name)} in {file.path.name}", parameter.usage
    # That a file with such a parameter has Resolve_Exists is a rule of .ami files.
    if usage == "Dep" and not (
        isinstance(node, ExternalModel) and _may_name(node.parent, file.path)
    ):
        needed = "an [External Model] whose [Algorithmic Model] names that file"
        raise _Broken(_USAGE, f"{name} has Usage Dep, and may be taken only by {needed}")
    if usage not in ("Info", "In", "Dep"):
        raise _Broken(_USAGE, f"{name} has Usage {usage}, not Info or In")
    if parameter.format in _BARRED_FORMATS:
        message = f"{name} has the format {parameter.format}, which gives no single value"
        raise _Broken("external/parameter-format", message)
    if line.record.name == CONVERTER_PARAMETERS and parameter.types[0] in ("String", "Boolean"):
        message = f"{name} is of Type {parameter.types[0]}, but a converter needs a number"
        raise _Broken("external/converter-parameter-type", message)


def _may_name(model: Model, path: Path) -> bool:
    """Whether the [Algorithmic Model] names a file, or a fault may hide that it does."""
    paths = _ami_files(model)
    return paths is None or path in paths


@once
def _ami_files(model: Model) -> set[Path | None] | None:
    document, sections = model.document, algorithmic_models(model)
    lines = [each for section in sections for each in section.builds]
    is_hidden = model.hides(algorithmic_models) or any(each.hides() for each in sections)
    if is_hidden or not all(each.ami_file for each in lines):
        return None
    names = {each.ami_file for each in lines}
    return {document.reading.find(document.path.parent, each).path for each in names}
