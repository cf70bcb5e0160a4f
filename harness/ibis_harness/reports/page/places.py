"""Finds the line of a file that a pointer into its dump comes from."""

from collections.abc import Iterator, Mapping, Sequence
from functools import singledispatchmethod
from itertools import islice, takewhile
from typing import Any

from ibis_refimpl import Document
from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.areas.ami.tree import Group
from ibis_refimpl.areas.lpb.design import Port, Reference
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Place

_Parts = Mapping[str, Any] | Sequence[Any]
# The lists of the readers' own classes, and the keys that the dump has for them.
_LISTS = ("stubs", "steps", "merged", "groups", "references")
_LIST_KEYS = ("sections", "fork", "pins", *_LISTS)


class Places:
    def __init__(self, document: Document, lines: Sequence[str]) -> None:
        self._document, self._lines = document, lines
        self._known: dict[str, _Parts] = {}

    def line_of(self, pointer: str) -> int:
        """The value's line. For one that the file lacks, the line of what would hold it."""
        thing, path, line = self._document.content or self._document.root, "", 1
        for escaped in pointer.split("/")[1:]:
            step = escaped.replace("~1", "/").replace("~0", "~")
            if path not in self._known:
                self._known[path] = self._parts(thing)
            parts = self._known[path]
            if isinstance(parts, Mapping) and step in parts:
                thing = parts[step]
            elif isinstance(parts, Sequence) and step.isdecimal() and int(step) < len(parts):
                thing = parts[int(step)]
            elif step == "effective" or (isinstance(parts, Sequence) and step in _LIST_KEYS):
                continue
            else:
                break
            path, line = f"{path}/{escaped}", _line(thing) or line
        return line

    @singledispatchmethod
    def _parts(self, thing: Any) -> _Parts:
        """What is in a thing, by the dump's keys or in its order."""
        if isinstance(thing, dict | list):
            return thing
        return next((getattr(thing, name) for name in _LISTS if hasattr(thing, name)), ())

    @_parts.register
    def _of_keyword(self, node: Node) -> _Parts:
        keyword = node.keyword
        if keyword.shape == "rows":
            return _rows(node)
        if keyword.shape == "body":
            return self._parts(node.body)
        parts = self._of_body(node)
        if keyword.rows:
            parts[keyword.rows.key] = _rows(node)
        members: list[tuple[Any, Any]] = [(keyword.parameters[e.name], e) for e in node.parameters]
        for definition, member in members + [(each.keyword, each) for each in node.children]:
            if definition.repeat:
                parts.setdefault(definition.key, []).append(member)
            else:
                parts.setdefault(definition.key, member)
        return parts

    def _of_body(self, node: Node) -> dict[str, Any]:
        if node.body is None or isinstance(node.body, dict):
            return dict(node.body or {})
        if node.keyword.body == "matrix-row":
            values = list(islice(self._numbers_below(node), len(node.body.values)))
            return (
                {"values": values}
                if node.body.pins is None
                else {"entries": node.body.places(node)}
            )
        return dict.fromkeys(_LIST_KEYS, self._parts(node.body))

    def _numbers_below(self, node: Node) -> Iterator[Place]:
        """The checker keeps no text of a matrix, which may be large. A comment is no number."""
        for at in range(node.line, len(self._lines)):
            words = self._lines[at].split()
            yield from (Place(at + 1) for _ in takewhile(lambda e: e[0] in "+-.0123456789", words))

    @_parts.register
    def _of_ami_file(self, ami: AmiFile) -> _Parts:
        if ami.root is None:
            return {}
        members = {name.lower(): each for name, each in ami.root.members.items()}
        return {**_leaves(ami.root), "name": ami.root.branch.items[:1], **members}

    @_parts.register
    def _of_ami_branch(self, group: Group) -> _Parts:
        return {**_leaves(group), "parameters": group.members}

    @_parts.register
    def _of_ami_parameter(self, parameter: Parameter) -> _Parts:
        leaves = {name.lower(): leaf for name, leaf in parameter.leaves.items()}
        return {**leaves, **parameter.entries, "values": parameter.values, "rows": parameter.rows}

    @_parts.register
    def _of_lpb_reference(self, reference: Reference) -> _Parts:
        return {"module": reference.module, "ports": reference.ports}

    @_parts.register
    def _of_lpb_port(self, port: Port) -> _Parts:
        return {**port.elements, "socket_name": port.connection, "port_id": port.connection}


def _leaves(group: Group) -> dict[str, Any]:
    return {each.name.lower(): each for each in group.branch.children}


def _rows(node: Node) -> Sequence[Any]:
    if not node.table:
        return node.rows
    first, last = (node.table.place(each).line for each in (0, -1))
    if last - first + 1 == len(node.table):
        return [Place(line) for line in range(first, last + 1)]
    return [node.table.place(row) for row in range(len(node.table))]


def _line(thing: Any) -> int | None:
    if isinstance(thing, list):
        return _line(thing[0]) if thing else None
    places = (thing, *(getattr(thing, name, None) for name in ("branch", "atom", "tag", "name")))
    return next(filter(None, (getattr(each, "line", None) for each in places)), None)
