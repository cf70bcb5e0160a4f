"""Finds what the schema cannot: a name in a manifest that stands for nothing.

Such a draft would load, and then pass or fail files for a reason that its author never meant.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ibis_spec.derived import NUMERIC
from ibis_spec.manifest import KeyPath
from ibis_spec.overlay import SECTIONS, overlay
from ibis_spec.spelling import did_you_mean
from ibis_spec.versions import in_any_version

Data = Mapping[str, Any]
Problem = tuple[KeyPath, str]

_BOUNDS = ("minimum", "above", "maximum")
_MEMBER_LISTS = ("when", "unless", "needs", "needs_any", "forbids")
_DEMANDS = ("needs", "needs_any", "forbids", "count", "order", "checks", "require", "unique")


def problems(base: Data, draft: Data, rules: Iterable[str]) -> list[Problem]:
    """The mistakes of a draft over `base`. `rules` are the ids that it may change, derived too."""
    vetting = _Vetting(base, draft)
    return [*vetting.entries(), *vetting.rule_ids(set(rules))]


def _lines(keyword: Data) -> Iterator[tuple[KeyPath, Data]]:
    yield from (([part], keyword[part]) for part in ("argument", "rows") if part in keyword)
    yield from (
        (["parameters", name], each) for name, each in keyword.get("parameters", {}).items()
    )


def _field_names(keyword: Data) -> set[str]:
    names = set(keyword.get("parameters", ()))
    for keys, line in _lines(keyword):
        is_name = keys == ["argument"] and line.get("type", "word") in ("word", "text")
        names.update(line.get("fields") or ["name" if is_name else "value"])
    return names


def _is_empty_range(field: Data) -> bool:
    least, above, most = (
        value if type(value := field.get(key)) in (int, float) else None for key in _BOUNDS
    )
    if most is None:
        return False
    return (least is not None and least > most) or (above is not None and above >= most)


class _Vetting:
    def __init__(self, base: Data, draft: Data) -> None:
        self._base, self._draft = base, draft
        self._merged = overlay(base, draft)
        self._keywords: Data = self._merged["keywords"]
        self._places = {*self._keywords, *self._merged["files"]}

    def entries(self) -> Iterator[Problem]:
        for section in SECTIONS:
            for id, entry in self._draft.get(section, {}).items():
                if entry.get("remove"):
                    if section != "rules":
                        yield from self._known([section, id], id, self._base[section], section[:-1])
                elif section == "keywords":
                    yield from self._keyword([section, id], id, entry)
                elif section == "rules":
                    yield from self._rule([section, id], entry, self._merged[section][id])
                elif section == "limits":
                    yield from self._limit([section, id], id, entry)

    def _limit(self, at: KeyPath, id: str, entry: Data) -> Iterator[Problem]:
        known = self._base["limits"]
        if "value" not in self._merged["limits"].get(id, {}):
            yield at, f"the new limit {id} has no value{did_you_mean(id, known)}"
        olds = {isinstance(each, str) for each in in_any_version(known.get(id, {}).get("value"))}
        for value in in_any_version(entry.get("value")):
            if olds and isinstance(value, str) not in olds:
                wanted = "text in quotes" if True in olds else "a number without quotes"
                yield [*at, "value"], f"the limit {id} is {wanted}"
            elif olds and isinstance(value, float) and not value.is_integer():
                yield [*at, "value"], f"the limit {id} is a whole number"

    def rule_ids(self, known: set[str]) -> Iterator[Problem]:
        for id, entry in self._draft.get("rules", {}).items():
            if id not in known and id not in self._base["rules"] and "statement" not in entry:
                advice = did_you_mean(id, known) or "; a new rule needs a statement"
                yield ["rules", id], f"there is no rule {id} to change{advice}"

    def _known(self, at: KeyPath, name: str, known: Iterable[str], what: str) -> Iterator[Problem]:
        if name not in known:
            yield at, f"there is no {what} {name}{did_you_mean(name, known)}"

    def _keyword(self, at: KeyPath, id: str, entry: Data) -> Iterator[Problem]:
        whole = self._keywords[id]
        for key, name in (("name", whole.get("name", id)), ("end", entry.get("end"))):
            if any("[" in each or "]" in each for each in in_any_version(name)):
                yield [*at, key], f"write {name} without its brackets"
                return
        parents = in_any_version(whole.get("parents"))
        if not parents:
            advice = did_you_mean(id, self._base["keywords"]) or ', such as ["Component"]'
            yield at, f"[{id}] is a new keyword, so it needs parents{advice}"
            return
        for key in ("parents", "add_parents"):
            for name in in_any_version(entry.get(key)):
                yield from self._known([*at, key], name, {*self._places, "*"}, "keyword")
        if self._places.issuperset(parents) and not self._reaches_a_file(id, set()):
            yield [*at, "parents"], f"no chain of parents leads from [{id}] to a file"
        for name in in_any_version(entry.get("required")):
            if name is not True and "*" not in parents:
                yield from self._known([*at, "required"], name, parents, "parent")
        yield from self._figures(at, entry, ("max",))
        if "headings" in entry and "rows" not in whole:
            yield [*at, "headings"], f"[{id}] has headings, but no rows"
        olds = {tuple(keys): line for keys, line in _lines(self._base["keywords"].get(id, {}))}
        wholes = {tuple(keys): line for keys, line in _lines(whole)}
        for keys, line in _lines(entry):
            yield from self._line([*at, *keys], line, wholes.get(tuple(keys), {}))
            if line.get("remove") and tuple(keys) not in olds:
                names = [str(each[-1]) for each in olds]
                yield from self._known([*at, *keys], str(keys[-1]), names, f"part of [{id}] called")

    def _reaches_a_file(self, id: str, seen: set[str]) -> bool:
        if id not in self._keywords:
            return True
        seen.add(id)
        parents = in_any_version(self._keywords[id].get("parents"))
        return any(each not in seen and self._reaches_a_file(each, seen) for each in parents)

    def _line(self, at: KeyPath, line: Data, whole: Data) -> Iterator[Problem]:
        if line.get("remove"):
            return
        fields = whole.get("fields", {})
        yield from self._figures(at, line, ("min", "max"))
        most = 4 if whole.get("table") else len(fields) or 1
        if any(each > most for each in in_any_version(line.get("counts"))):
            yield [*at, "counts"], f"counts goes past the number of fields, which is {most}"
        if not fields:
            yield from self._field(at, line, whole)
        for name, field in line.get("fields", {}).items():
            if not field.get("remove"):
                yield from self._field([*at, "fields", name], field, fields[name])

    def _field(self, at: KeyPath, field: Data, whole: Data) -> Iterator[Problem]:
        types = set(in_any_version(whole.get("type", "word")))
        yield from self._figures(at, field, ("max_length", *_BOUNDS))
        for key in (each for each in _BOUNDS if each in field and types.isdisjoint(NUMERIC)):
            yield [*at, key], f'{key} is for numbers, so {at[-1]} needs type = "number"'
        if _is_empty_range(whole):
            yield at, f"no number is within the bounds of {at[-1]}"
        if "choice" in types and not whole.get("choices"):
            yield at, f"{at[-1]} is a choice, so it needs choices"
        if "choice" not in types and whole.get("choices"):
            yield at, f'{at[-1]} has choices, so it needs type = "choice"'
        for reference in in_any_version(field.get("refers_to")):
            yield from self._reference([*at, "refers_to"], reference)

    def _reference(self, at: KeyPath, reference: str | Data) -> Iterator[Problem]:
        whole: Data = {"to": reference} if isinstance(reference, str) else reference
        id, _, field = whole["to"].rpartition(".")
        if id not in self._keywords:
            yield from self._known(at, id, self._keywords, "keyword")
            return
        names = _field_names(self._keywords[id])
        if self._keywords[id].get("body") and field not in names:
            said = f"refers_to cannot look into [{id}], which is not read by rows"
            yield at, f"{said}; a rule with require can, and `bird show` lists its names"
            return
        for name in (each for each in (field, *whole.get("where", ())) if each not in names):
            advice = did_you_mean(name, names) or f"; it has {', '.join(sorted(names)) or 'none'}"
            yield at, f"[{id}] has no field {name}{advice}"

    def _figures(self, at: KeyPath, entry: Data, keys: Iterable[str]) -> Iterator[Problem]:
        limits = self._merged["limits"]
        for key in keys:
            for name in in_any_version(entry.get(key)):
                if isinstance(name, str) and name not in limits:
                    plain = "; write a number without quotes or scale letter, as in 1e-12"
                    advice = did_you_mean(name, limits) or plain
                    yield [*at, key], f"there is no limit {name}{advice}"
                elif isinstance(name, str) and str in map(
                    type, in_any_version(limits[name].get("value"))
                ):
                    yield [*at, key], f"the limit {name} is text, and {key} takes a number"

    def _rule(self, at: KeyPath, entry: Data, whole: Data) -> Iterator[Problem]:
        parameters = self._merged["tables"].get("ami-reserved-parameters", ())
        for id in in_any_version(entry.get("keyword")):
            if id in parameters and id not in self._places:
                said = f"{id} is an AMI parameter, and an expression cannot look into a .ami file"
                yield [*at, "keyword"], f"{said}; use the keys of its entry, or Python"
            else:
                yield from self._known([*at, "keyword"], id, self._places, "keyword")
        ids = in_any_version(whole.get("keyword"))
        if not ids and any(key in entry for key in _DEMANDS):
            yield at, f"the rule {at[-1]} needs a keyword to be applied to"
        if not ids or not self._places.issuperset(ids):
            return
        members = {name for id in ids for name in self._members(id)}
        values = members.union(*(_field_names(self._keywords.get(id, {})) for id in ids))
        what = f"sub-parameter or keyword under [{ids[0]}] called"
        for check in (entry, *entry.get("checks", ())):
            named = {key: check.get(key) for key in (*_MEMBER_LISTS, "order")}
            for key, names in (named | {"count": check.get("count", {}).get("of")}).items():
                for name in in_any_version(names):
                    yield from self._known([*at, key], name, members, what)
            for key in ("only_if", "except_if"):
                for name in check.get(key, ()):
                    yield from self._known([*at, key], name, values, what)
            yield from self._figures([*at, "count"], check.get("count", {}), ("min", "max"))

    def _members(self, id: str) -> Iterator[str]:
        yield from self._keywords.get(id, {}).get("parameters", ())
        for child, entry in self._keywords.items():
            parents = in_any_version(entry.get("parents"))
            if id in parents or ("*" in parents and id not in self._keywords):
                yield f"[{child}]"
