"""The values of a document as JSON data. docs/dump.md describes the form."""

from typing import Any

from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.records import Record

SCHEMA_VERSION = 1


def dump(document: Document) -> dict[str, Any]:
    head = {"schema_version": SCHEMA_VERSION, "kind": document.kind.removeprefix(".")}
    values = _object(document.root) if document.content is None else plain(document.content)
    values.pop("end", None)
    return head | values


def plain(value: Any) -> Any:
    """A value as JSON data. An object of a reader's own class has a `to_json` method."""
    if hasattr(value, "to_json"):
        return value.to_json()
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    return [plain(each) for each in value] if isinstance(value, list | tuple) else value


def _node(node: Node) -> Any:
    shape = node.keyword.shape
    if shape == "value":
        return plain(node.name)
    if shape == "rows":
        return _rows(node)
    return plain(node.body) if shape == "body" else _object(node)


def _object(node: Node) -> dict[str, Any]:
    keyword = node.keyword
    values: dict[str, Any] = plain(node.argument.values) if node.argument else {}
    for record in node.parameters:
        parameter = keyword.parameters[record.name]
        _add(values, parameter.key, _record(record), repeat=parameter.repeat)
    if keyword.rows:
        values[keyword.rows.key] = _rows(node)
    if (body := plain(node.body)) is not None:
        values |= body if isinstance(body, dict) else {"body": body}
    for child in node.children:
        if not child.keyword.unsupported:
            _add(values, child.keyword.key, _node(child), repeat=child.keyword.repeat)
    functions = node.document.registry.effective.get(node.id, ())
    return dict(_with_effective(values, [function(node) for function in functions]))


def _rows(node: Node) -> list[Any]:
    if node.table is not None:
        return node.table.rows()
    functions = node.document.registry.effective_rows.get(node.id, ())
    return [
        _with_effective(_record(row), [function(node, row) for function in functions])
        for row in node.rows
    ]


def _record(record: Record) -> Any:
    return plain(record.value if len(record.form.fields) == 1 else record.values)


def _with_effective(values: Any, parts: list[dict[str, Any]]) -> Any:
    derived = {key: plain(value) for part in parts for key, value in part.items()}
    return values | {"effective": derived} if derived else values


def _add(values: dict[str, Any], key: str, value: Any, *, repeat: bool) -> None:
    if repeat:
        values.setdefault(key, []).append(value)
    else:
        values.setdefault(key, value)
