"""Turns spec data that is resolved for one version into definitions."""

from collections.abc import Mapping
from typing import Any

from ibis_spec.definitions import (
    Assertion,
    Check,
    Field,
    Keyword,
    Line,
    Parameter,
    Reference,
    Rows,
    Rule,
    slug,
)
from ibis_spec.demands import is_assertion, parts_of
from ibis_spec.errors import DraftError
from ibis_spec.versions import order

Data = Mapping[str, Any]

_TABLE_FIELDS = {
    "x": {"type": "number"},
    **{corner: {"type": "number", "na": True} for corner in ("typ", "min", "max")},
}
_LISTS = ("when", "unless", "needs", "needs_any", "forbids")


class Builder:
    def __init__(self, version: str, limits: Data, parents: set[str], title: str) -> None:
        self._version = version
        self._limits = limits
        # The ids of the keywords that have children in any version.
        self._parents = parents
        self._title = title

    def keyword(self, id: str, data: Data, every_version: Data) -> Keyword:
        name = data.get("name", id)
        parents = tuple(data.get("parents", ()))
        required = data.get("required") or ()
        repeat = bool(data.get("repeat") or data.get("max"))
        parameters = {
            each: self._parameter(each, entry) for each, entry in data.get("parameters", {}).items()
        }
        return Keyword(
            id=id,
            name=name,
            clause=data.get("clause", self._title),
            topic=data.get("topic") or slug(name),
            key=data.get("key") or slug(name, "_") + "s" * (repeat and not name.endswith("s")),
            parents=parents,
            required=parents if required is True else tuple(required),
            repeat=repeat,
            max=self._figure(data.get("max")) if repeat else 1,
            end=data.get("end") or None,
            argument=self._line(data["argument"], named=True) if data.get("argument") else None,
            headings=tuple(data.get("headings") or ()),
            optional_headings=tuple(data.get("optional_headings") or ()),
            unordered_headings=tuple(data.get("unordered_headings") or ()),
            parameters=parameters,
            later_parameters={
                each: entry["since"]
                for each, entry in every_version.get("parameters", {}).items()
                if self._is_later(entry.get("since"))
            },
            rows=self._rows(data["rows"]) if data.get("rows") else None,
            body=data.get("body") or None,
            anywhere=data.get("anywhere", False),
            late_parameters=data.get("late_parameters", False),
            aliases=tuple(data.get("aliases", ())),
            resumable=data.get("resumable", False),
            unsupported=data.get("unsupported", False),
            shape=self._shape(id, every_version),
        )

    def rule(self, id: str, data: Data) -> Rule:
        keywords = data.get("keyword", ())
        parts = parts_of(data)
        return Rule(
            id=id,
            statement=data.get("statement", ""),
            clause=data.get("clause", ""),
            severity=data.get("severity", "error"),
            line=data.get("line", ""),
            keywords=(keywords,) if isinstance(keywords, str) else tuple(keywords),
            checks=tuple(self._check(each) for each in parts if not is_assertion(each)),
            assertions=tuple(_assertion(each) for each in parts if is_assertion(each)),
            unsupported=data.get("unsupported", False),
        )

    def _shape(self, id: str, data: Data) -> str:
        # It is the same in every version, so that one program reads the dump of any file.
        parts = [key for key in ("argument", "rows", "body") if data.get(key)]
        if id in self._parents or data.get("parameters") or len(parts) != 1:
            return "object"
        if parts == ["argument"]:
            return "object" if "fields" in data["argument"] else "value"
        return parts[0]

    def _parameter(self, name: str, data: Data) -> Parameter:
        return Parameter(
            name=name,
            key=data.get("key") or slug(name, "_"),
            line=self._line(data),
            equals=data.get("equals", False),
            required=data.get("required", False),
            repeat=data.get("repeat", False),
            aliases=tuple(data.get("aliases", ())),
        )

    def _rows(self, data: Data) -> Rows:
        table = data.get("table", False)
        return Rows(
            line=self._line({"fields": _TABLE_FIELDS, **data} if table else data),
            key=data.get("key", "rows"),
            min=self._figure(data.get("min")) or 0,
            max=self._figure(data.get("max")),
            table=table,
        )

    def _line(self, data: Data, *, named: bool = False) -> Line:
        if "fields" in data:
            fields = tuple(self._field(name, entry) for name, entry in data["fields"].items())
        else:
            is_name = named and data.get("type", "word") in ("word", "text")
            fields = (self._field("name" if is_name else "value", data),)
        return Line(fields, tuple(data.get("counts") or [len(fields)]), "fields" not in data)

    def _field(self, name: str, data: Data) -> Field:
        kind = data.get("type", "word")
        dates = data.get("choices_since", {})
        later = {choice: since for choice, since in dates.items() if self._is_later(since)}
        length = data.get("max_length")
        last = self._limits.get(str(length), {}).get("unknown_after")
        return Field(
            name=name,
            type=kind,
            na=data.get("na", kind in ("corners", "ramp")),
            choices=tuple(each for each in data.get("choices", ()) if each not in later),
            later_choices=later,
            max_length=self._figure(length),
            length_unknown=last is not None and order(self._version) > order(last),
            minimum=self._figure(data.get("minimum")),
            above=self._figure(data.get("above")),
            maximum=self._figure(data.get("maximum")),
            unique=data.get("unique", False),
            refers_to=tuple(map(_reference, data.get("refers_to") or ())),
            reserved=tuple(data.get("reserved") or ()),
            ordered=data.get("ordered") or None,
            or_name=data.get("or_name", False),
            lenient=data.get("lenient", False),
        )

    def _check(self, data: Data) -> Check:
        count = data.get("count", {})
        earlier, later = data.get("order", ((), ()))
        when, unless, needs, needs_any, forbids = (tuple(data.get(key, ())) for key in _LISTS)
        return Check(
            only_if=data.get("only_if", {}),
            except_if=data.get("except_if", {}),
            when=when,
            unless=unless,
            needs=needs,
            needs_any=needs_any,
            forbids=forbids,
            counted=tuple(count.get("of", ())),
            min=self._figure(count.get("min")) or 0,
            max=self._figure(count.get("max")),
            earlier=tuple(earlier),
            later=tuple(later),
        )

    def _figure(self, value: Any) -> Any:
        """A number, or the value of the limit that a name stands for. `false` is no figure."""
        if isinstance(value, str):
            if value not in self._limits:
                raise DraftError(f"no limit is called {value} in version {self._version}")
            value = self._limits[value].get("value")
        return None if value is False else value

    def _is_later(self, since: str | None) -> bool:
        return since is not None and order(since) > order(self._version)


def _assertion(data: Data) -> Assertion:
    loops = data.get("for_each", ())
    texts = (data.get(key, "") for key in Assertion._fields[1:])
    return Assertion((loops,) if isinstance(loops, str) else tuple(loops), *texts)


def _reference(data: str | Data) -> Reference:
    target, where = (data, {}) if isinstance(data, str) else (data["to"], data.get("where", {}))
    keyword, _, field = target.rpartition(".")
    return Reference(keyword, field, where)
