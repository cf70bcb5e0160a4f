"""Applies the rules that the spec data states about the members of a keyword."""

from collections.abc import Iterable, Iterator

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Located
from ibis_refimpl.model.wording import all_of, one_of
from ibis_spec import Check, Rule


def check_members(node: Node, rule: Rule) -> None:
    for check in rule.checks:
        if _applies(node, check):
            for place, fault in _faults(node, check):
                node.document.fault(rule.id, place, f"{fault}. {rule.statement.rstrip('.')}")


def _applies(node: Node, check: Check) -> bool:
    for name, values in check.only_if.items():
        if node.value(name) not in values:
            return False
    for name, values in check.except_if.items():
        value = node.value(name)
        if value in values or (value is None and _is_unknown(node, name)):
            return False
    if check.when and not any(map(node.members, check.when)):
        return False
    return all(map(node.lacks, check.unless))


def _is_unknown(node: Node, name: str) -> bool:
    """Whether a value is absent through a fault, so that it might have been any."""
    parameter = node.keyword.parameters.get(name)
    return parameter is None or parameter.required or not node.lacks(name)


def _faults(node: Node, check: Check) -> Iterator[tuple[Located, str]]:
    if check.needs and (absent := list(filter(node.lacks, check.needs))):
        wanted = _existing(node, absent) or _existing(node, check.unless) or absent
        yield _cause(node, check), f"{node.title} lacks {all_of(wanted)}"
    if check.needs_any and all(map(node.lacks, check.needs_any)):
        wanted = _existing(node, check.needs_any) or list(check.needs_any)
        yield _cause(node, check), f"{node.title} has no {one_of(wanted)}"
    if check.forbids and (forbidden := _lines(node, check.forbids)):
        yield forbidden[0][0], f"{node.title} has {forbidden[0][1]}"
    if check.counted:
        counted = _lines(node, check.counted)
        said = f"{node.title} has {len(counted)} of {all_of(check.counted)}"
        if len(counted) < check.min and not any([*map(node.hides, check.counted)]):
            yield node, said
        if check.max is not None and len(counted) > check.max:
            yield counted[check.max][0], said
    if check.later and (later := _lines(node, check.later)):
        for place, name in _lines(node, check.earlier):
            if place.line > later[0][0].line:
                yield place, f"{name} comes after {later[0][1]} of line {later[0][0].line}"
                break


def _cause(node: Node, check: Check) -> Located:
    causes = _lines(node, check.when)
    return causes[0][0] if causes else node


def _lines(node: Node, members: Iterable[str]) -> list[tuple[Located, str]]:
    """Each line of these members with its name, in file order."""
    found: list[tuple[Located, str]] = [
        (each, _spelled(node, member)) for member in members for each in node.members(member)
    ]
    return sorted(found, key=lambda each: each[0].line) if found else found


def _existing(node: Node, members: Iterable[str]) -> list[str]:
    """Those members that the profile has, by their names."""
    keywords, parameters = node.profile.keywords, node.keyword.parameters
    return [
        _spelled(node, each) for each in members if each in parameters or each[1:-1] in keywords
    ]


def _spelled(node: Node, member: str) -> str:
    keyword = node.profile.keywords.get(member[1:-1]) if member[0] == "[" else None
    return f"[{keyword.name}]" if keyword else member
