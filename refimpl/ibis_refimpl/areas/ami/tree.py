"""Sorts the branches of a tree into groups and parameters (IBIS 7.0 §10.3.2, §10.3.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ibis_refimpl.areas.ami import RESERVED, SPECIFIC
from ibis_refimpl.areas.ami.branches import Atom, Branch, Problem
from ibis_refimpl.areas.ami.language import Language
from ibis_refimpl.areas.ami.parameter import Parameter, read_parameter
from ibis_refimpl.model.wording import suggestion


class Unread(NamedTuple):
    """A parameter that is there, but whose fault hides what it means."""

    branch: Branch


@dataclass(slots=True, eq=False)
class Group:
    branch: Branch
    members: dict[str, "Group | Parameter | Unread"] = field(default_factory=dict)

    def walk(self) -> Iterator["Group | Parameter | Unread"]:
        """Every member at any depth, in file order."""
        stack = list(reversed(self.members.values()))
        while stack:
            yield (member := stack.pop())
            if isinstance(member, Group):
                stack += reversed(member.members.values())


class TreeReader:
    """Reads one tree, and keeps the faults that it meets in `problems`."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.problems: list[Problem] = []

    def root(self, branch: Branch) -> Group:
        self._check_name(branch)
        self._check_values(branch)
        root = Group(branch)
        for child in branch.children:
            if child.name == "Description" or not self._check_name(child):
                continue
            if child.name not in (RESERVED, SPECIFIC):
                advice = suggestion(child.name, (RESERVED, SPECIFIC, "Description"))
                message = f"{child.title} may not stand directly under the root{advice}"
                self._report("ami/unknown-branch", child, message)
            elif self._is_new(child, root):
                self._check_values(child)
                root.members[child.name] = self._group(child, child.name == RESERVED)
        return root

    def _group(self, branch: Branch, reserved: bool) -> Group:
        group = Group(branch)
        leaves, branches = self._split(branch)
        if leaves:
            message = f"{branch.title} groups branches, so its only leaf may be Description"
            self._report("ami/leaf-in-group", leaves[0], f"{message}, not {leaves[0].title}")
        for child in branches:
            if self._check_name(child) and self._is_new(child, group):
                self._check_values(child)
                known = reserved and child.name in self.language.reserved
                group.members[child.name] = self._member(child, known)
        return group

    def _member(self, branch: Branch, is_reserved_parameter: bool) -> Group | Parameter | Unread:
        leaves, branches = self._split(branch)
        names = {each.name for each in leaves}
        is_group = not {"Usage", "Type"} <= names if branches else not leaves
        if is_group and not is_reserved_parameter:
            return self._group(branch, reserved=False)
        # A misspelt `(table (1 2))` has the look of a branch, but no parameter in it.
        if inner := [each for each in branches if self._holds_leaves(each)]:
            message = f"{branch.title} is a parameter, so it may hold only leaves"
            self._report("ami/branch-in-parameter", inner[0], message)
            return Unread(branch)
        try:
            return read_parameter(branch, branch.children, self.language)
        except Problem as problem:
            self.problems.append(problem)
            return Unread(branch)

    def _split(self, branch: Branch) -> tuple[list[Branch], list[Branch]]:
        """The leaves but Description, and the sub-branches."""
        leaves, branches = [], []
        for child in branch.children:
            if not self._is_leaf(child):
                branches.append(child)
            elif child.name != "Description":
                leaves.append(child)
        return leaves, branches

    def _is_leaf(self, branch: Branch) -> bool:
        if branch.name not in self.language.leaves:
            return bool(branch.name and branch.values) and not branch.children
        # A parameter, or a group of them, may have been given the name of a leaf.
        return bool(branch.values) or not any(
            each.name == "Usage" or self._holds_leaves(each) for each in branch.children
        )

    def _holds_leaves(self, branch: Branch) -> bool:
        return any(each.name in self.language.leaves or each.children for each in branch.children)

    def _check_name(self, branch: Branch) -> bool:
        if not branch.name:
            self._report("ami/name-missing", branch, "this branch has no name")
        return bool(branch.name)

    def _check_values(self, branch: Branch) -> None:
        if values := branch.values:
            message = f"{values[0]} is in no leaf; a name is one word, and values stand in leaves"
            self._report("ami/stray-value", values[0], message)

    def _is_new(self, branch: Branch, group: Group) -> bool:
        if first := group.members.get(branch.name):
            message = f"{branch.title} is already defined on line {first.branch.line}"
            self._report("ami/duplicate-name", branch, message)
        return first is None

    def _report(self, rule: str, place: Atom | Branch, message: str) -> None:
        self.problems.append(Problem(rule, place, message))


def descriptions(member: Group | Parameter) -> list[Branch]:
    """The Description leaves of a group or parameter."""
    named = member.members.get("Description") if isinstance(member, Group) else None
    leaves = (each for each in member.branch.children if each.name == "Description")
    return [each for each in leaves if named is None or each is not named.branch]
