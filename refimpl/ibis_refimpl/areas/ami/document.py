"""An .ami file as the rules see it."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from ibis_refimpl.areas.ami import RESERVED, SPECIFIC
from ibis_refimpl.areas.ami.branches import Branch, Problem, parse_tree
from ibis_refimpl.areas.ami.language import Language, is_before
from ibis_refimpl.areas.ami.literals import Scalar
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.areas.ami.reserved import check_reserved
from ibis_refimpl.areas.ami.tree import Group, TreeReader, Unread, descriptions
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.wording import closest, suggestion


class AmiFile:
    """The tree of a file, and what its reserved parameters say.

    Whatever has a fault in `problems` is left out of the views below, so no rule finds it again.
    """

    def __init__(self, text: str, language: Language) -> None:
        self.language = language
        self.problems: list[Problem] = []
        self.root = self._read_tree(text)
        # None if AMI_Version is there but wrong.
        self.version = self._read_version()
        # The reserved parameters of this version that are there; those of them whose leaves can be
        # made out; and those that also keep to their definitions.
        self.present: dict[str, Branch] = {}
        self.readable: dict[str, Parameter] = {}
        self.reserved: dict[str, Parameter] = {}
        self.has_later_parameter = False
        for member in self.members(RESERVED).values():
            try:
                self._add_reserved(member)
            except Problem as problem:
                self.problems.append(problem)

    def to_json(self) -> dict[str, Any]:
        return _dump(self)

    def group(self, name: str) -> Group | None:
        member = self.root.members.get(name) if self.root else None
        return member if isinstance(member, Group) else None

    def members(self, name: str) -> dict[str, Group | Parameter | Unread]:
        group = self.group(name)
        return group.members if group else {}

    def specific(self) -> Iterator[Group | Parameter | Unread]:
        """All that is under Model_Specific, at any depth."""
        group = self.group(SPECIFIC)
        return group.walk() if group else iter(())

    def parameters(self) -> Iterator[Parameter]:
        yield from self.reserved.values()
        yield from (each for each in self.specific() if isinstance(each, Parameter))

    def descriptions(self) -> Iterator[list[Branch]]:
        """The Description leaves of each group and parameter."""
        tops = (self.root, self.group(RESERVED), self.group(SPECIFIC))
        for each in (*tops, *self.reserved.values(), *self.specific()):
            if isinstance(each, Group | Parameter):
                yield descriptions(each)

    def empty_branches(self) -> Iterator[Branch]:
        """The branches under Model_Specific that hold nothing but a Description."""
        for each in self.specific():
            if isinstance(each, Group) and len(each.branch.items) == 1 + len(descriptions(each)):
                yield each.branch

    def value(self, name: str) -> Scalar | None:
        """The value of a reserved parameter; None if it is absent or faulty."""
        return self.reserved[name].value if name in self.reserved else None

    def offers(self, name: str, value: Scalar) -> bool:
        parameter = self.reserved.get(name)
        return parameter is not None and any(each.value == value for each in parameter.offered)

    def is_before(self, version: str) -> bool:
        return is_before(self.version, version)

    def is_from(self, version: str) -> bool:
        """Like `is_before` and `is_after`, false if AMI_Version is wrong."""
        return self.version is not None and not self.is_before(version)

    def is_after(self, version: str) -> bool:
        return is_before(version, self.version)

    def lacks(self, name: str) -> bool:
        """Whether a reserved parameter is absent, and no finding is about an attempt at it."""
        return self.group(RESERVED) is not None and name not in self._attempted

    @cached_property
    def _attempted(self) -> set[str | None]:
        """The reserved parameters that are written somewhere under their branch, however badly."""
        group, known = self.group(RESERVED), self.language.reserved
        assert group is not None
        written = [*group.branch.children, *(each.branch for each in group.walk())]
        names = {each.name for each in written}
        return {name if name in known else closest(name, known) for name in names}

    @property
    def directions(self) -> dict[str, Branch]:
        """The first Rx-only and the first Tx-only parameter, in file order."""
        firsts: dict[str, Branch] = {}
        for name, branch in self.present.items():
            if direction := self.language.reserved[name].direction:
                firsts.setdefault(direction, branch)
        return firsts

    @property
    def direction(self) -> str | None:
        directions = list(self.directions)
        return directions[0] if len(directions) == 1 else None

    def companions_missing(self, direction: str | None) -> dict[str, list[str]]:
        """For each parameter, those that it needs in a file of this direction and lacks."""
        missing: dict[str, list[str]] = {}
        for name, definition in self.language.reserved.items():
            leader, value = definition.required_with, definition.required_for
            if leader not in self.present or definition.direction not in (None, direction):
                continue
            if (value is None or self.offers(leader, value)) and self.lacks(name):
                missing.setdefault(leader, []).append(name)
        return {} if self.has_later_parameter else missing

    def needed_only_for(self, direction: str) -> list[str]:
        """The parameters that the file lacks only because it is used in this direction."""
        missing = (name for names in self.companions_missing(direction).values() for name in names)
        return [name for name in missing if self.language.reserved[name].direction]

    def _read_tree(self, text: str) -> Group | None:
        reader = TreeReader(self.language)
        try:
            root = reader.root(parse_tree(self.language.grammar, text))
        except Problem as problem:
            self.problems.append(problem)
            return None
        self.problems += reader.problems
        return root

    def _read_version(self) -> str | None:
        if self.lacks("AMI_Version"):
            return self.language.implicit_version
        parameter = self.members(RESERVED).get("AMI_Version")
        if isinstance(parameter, Parameter):
            # The fault is reported with those of the other reserved parameters.
            with suppress(Problem):
                check_reserved(parameter, self.language)
                return str(parameter.offered[0].value)
        return None

    def _add_reserved(self, member: Group | Parameter | Unread) -> None:
        branch = member.branch
        definition = self.language.reserved.get(branch.name)
        if definition is None:
            raise self._unknown(branch)
        if not definition.exists_in(self.version):
            raise Problem("ami-reserved/not-in-version", branch, self._version_message(branch.name))
        self.present[branch.name] = branch
        if isinstance(member, Parameter):
            self.readable[branch.name] = member
            check_reserved(member, self.language)
            self.reserved[branch.name] = member

    def _unknown(self, branch: Branch) -> Problem:
        newest, later = self.language.versions[-1], self.language.later_parameters
        since = later.get(branch.name)
        if self.is_after(newest):
            self.has_later_parameter = True
            said = f"came with AMI {since}" if since else f"is not in AMI {newest}"
            advice = "" if since else suggestion(branch.name, [*self.language.reserved, *later])
            message = f"{branch.title} {said}, and we lack the later rules{advice}"
            return Problem("ami-reserved/later-parameter", branch, message)
        advice = suggestion(branch.name, self.language.reserved) or f"; move it to {SPECIFIC}"
        if since:
            advice = f" before AMI_Version {since}"
        message = f"{branch.title} is not a reserved parameter{advice}"
        return Problem("ami-reserved/unknown", branch, message)

    def _version_message(self, name: str) -> str:
        definition = self.language.reserved[name]
        actual = f"this file is of {self.version}"
        if self.version == self.language.implicit_version:
            actual = f"a file without AMI_Version is of {self.version}"
        if self.is_before(definition.first_ami_version):
            return f"{name} needs AMI_Version {definition.first_ami_version} or later, but {actual}"
        return f"{name} ended with AMI {definition.last_ami_version}, but {actual}"


def _dump(ami: AmiFile) -> dict[str, Any]:
    """The keys after `schema_version` and `kind`."""
    if ami.root is None:
        return {}
    return {
        "name": ami.root.branch.name,
        **_description(ami.root),
        **{name.lower(): _member(each) for name, each in ami.root.members.items()},
        "effective": {
            "ami_version": ami.version,
            "direction": ami.direction,
            "assumed": _assumed(ami),
        },
    }


def _member(member: Group | Parameter | Unread) -> dict[str, Any]:
    if isinstance(member, Unread):
        return {}
    if isinstance(member, Parameter):
        return _parameter(member)
    members = {name: _member(each) for name, each in member.members.items()}
    return {**_description(member), "parameters": members}


def _description(member: Group | Parameter) -> dict[str, str]:
    texts = [value.text for leaf in descriptions(member) for value in leaf.values]
    return {"description": texts[0]} if texts else {}


def _parameter(parameter: Parameter) -> dict[str, Any]:
    types, tips = parameter.types, parameter.leaves.get("List_Tip")
    stated = {
        "usage": parameter.usage,
        "type": types if len(types) > 1 else types[0],
        "format": parameter.format,
        **_format_values(parameter),
        "default": parameter.default.value if parameter.default else None,
        "list_tips": [each.text for each in tips.values] if tips else None,
        **_description(parameter),
    }
    if parameter.table is None and "sigma" not in parameter.entries:
        stated["effective"] = {"value": parameter.value}
    return {key: value for key, value in stated.items() if value is not None}


def _format_values(parameter: Parameter) -> dict[str, Any]:
    if parameter.table:
        rows = [[cell.value for cell in row] for row in parameter.rows]
        return {"labels": parameter.table.labels, "rows": rows}
    if parameter.format == "List":
        return {"values": [each.value for each in parameter.values]}
    return {name: each.value for name, each in parameter.entries.items()}


def _assumed(ami: AmiFile) -> dict[str, Any]:
    return {
        name: each.assumed
        for name, each in ami.language.reserved.items()
        if each.assumed is not None
        and each.exists_in(ami.version)
        and each.direction in (None, ami.direction)
        and name not in ami.present
        and each.synonym not in ami.present
    }


def content(file: Node) -> AmiFile:
    """What the reader made of the .ami file that has this root node."""
    ami: AmiFile = file.document.content
    return ami
