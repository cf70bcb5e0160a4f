"""The dump form of an .ami file, as docs/ami.md describes it."""

from typing import Any

from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.areas.ami.tree import Group, Unread, descriptions


def dump(ami: AmiFile) -> dict[str, Any]:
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
