"""The mistakes in a draft's `[tables]`, which Python reads and expects in a certain form."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ibis_spec.manifest import KeyPath
from ibis_spec.overlay import DIRECTIVES, overlay
from ibis_spec.spelling import did_you_mean, or_one_of
from ibis_spec.versions import in_any_version, is_by_version, is_version, order
from ibis_spec.vetting.change import Change, Flaw, error
from ibis_spec.vetting.names import Problem

Data = Mapping[str, Any]
RESERVED, FORMATS, LANGUAGE = "ami-reserved-parameters", "ami-formats", "ami-language"
_REQUIRED = {
    RESERVED: ("first_ami_version", "usages", "types", "formats"),
    FORMATS: ("types", "default"),
}
_PARTNERS = ("synonym", "only_with", "required_with")
# The tables whose keys are Model_types, and those whose values are.
_BY_MODEL_TYPE = ("default-thresholds", "required-ports")
_OF_MODEL_TYPES = ("ami-model-types", "repeater-model-types")
# The tables to which a draft may add entries of its own naming.
_OPEN = (*_REQUIRED, *_BY_MODEL_TYPE, "scale-letters", "external-languages", "terminal-types")
_KINDS = {bool: "true or false", str: "text in quotes", list: "a list", dict: "a table"}


def problems(base: Data, draft: Data) -> Iterator[Problem]:
    """What would stop the checker."""
    known, merged = base["tables"], overlay(base, draft)["tables"]
    for name, table in draft.get("tables", {}).items():
        if name in _REQUIRED and name in merged:
            yield from _incomplete(name, table, merged[name], known[name])
        elif name in known and name in merged:
            yield from _unlike(["tables", name], table, known[name])
    for name in (each for each in _REQUIRED if each in known and each not in merged):
        yield ["tables", name], f"the checker cannot do without {name}"
    if "versions" in draft.get("tables", {}) and not _are_versions(merged.get("versions", {})):
        yield ["tables", "versions"], 'versions needs last_read and known, as in "7.0" and ["7.0"]'


def _are_versions(table: Data) -> bool:
    last = table.get("last_read")
    return isinstance(last, str) and is_version(last) and {"since", "until"}.isdisjoint(table)


def _own(table: Data) -> dict[str, Any]:
    return {k: v for k, v in table.items() if k not in (*DIRECTIVES, "since", "until")}


def _incomplete(name: str, table: Data, merged: Data, known: Data) -> Iterator[Problem]:
    for id in (each for each in _own(table) if each in merged):
        if absent := [key for key in _REQUIRED[name] if key not in merged[id]]:
            advice = "" if id in known else did_you_mean(id, known)
            yield ["tables", name, id], f"{id} needs {', '.join(absent)}{advice}"


def _kind(value: Any) -> str:
    return _KINDS.get(type(value), "a number" if type(value) in (int, float) else "a date")


def _values(value: Any) -> list[Any]:
    return (
        [v for each in value.values() for v in _values(each)] if is_by_version(value) else [value]
    )


def _unlike(at: KeyPath, ours: Any, *theirs: Any) -> Iterator[Problem]:
    """Where a value differs in form from all those that the standard has in its place."""
    samples = [each for value in theirs for each in _values(value)]
    for value in _values(ours) if samples else ():
        alike = [each for each in samples if _kind(each) == _kind(value)]
        if isinstance(value, dict) and value.get("remove") is True:
            continue
        if not alike:
            yield at, f"{at[-1]} must be {_kind(samples[0])}, not {_kind(value)}"
        elif isinstance(value, list):
            for each in value:
                yield from _unlike(at, each, *(item for sample in alike for item in sample))
        elif isinstance(value, dict):
            for key, each in _own(value).items():
                same = [sample[key] for sample in alike if key in sample]
                is_entry = len(at) == 2 and at[1] in _OPEN
                others = _own(alike[0]).values() if is_entry else ()
                yield from _unlike([*at, key], each, *same, *others)


def flaws(change: Change) -> Iterator[Flaw]:
    """Names that stand for nothing, or that are taken."""
    known, merged = change.before.data["tables"], change.after.data["tables"]
    has_python = change.draft.python or change.draft.module
    for name, table in change.entry("tables").items():
        at = ["tables", name]
        if name not in known and not has_python:
            yield error(at, f"nothing reads the table {name}{did_you_mean(name, known)}")
        elif name in known and name in merged:
            yield from _of_keys(change, at, table, [known[name]], is_open=name in _OPEN)
            yield from _of_model_types(change, name, table)
    for name in _REQUIRED:
        for id, entry in _own(change.entry("tables", name)).items():
            if id in merged.get(name, {}):
                yield from _of_ami_entry(
                    ["tables", name, id], entry, known[name], change.after.tables
                )


def _of_keys(
    change: Change, at: KeyPath, table: Data, samples: Sequence[Data], *, is_open: bool
) -> Iterator[Flaw]:
    known = {key: each for sample in samples for key, each in _own(sample).items()}
    has_python = change.draft.python or change.draft.module
    for key, value in _own(table).items():
        is_removal = isinstance(value, dict) and value.get("remove") is True
        if key not in known and (is_removal or not (is_open or has_python)):
            is_entry = all(isinstance(each, dict) for each in (value, *known.values()))
            advice = did_you_mean(key, known)
            if advice or is_removal or not is_entry:
                yield error([*at, key], f"{at[-1]} has no key {key}{or_one_of(key, known)}")
        elif isinstance(value, dict) and not is_by_version(value) and at[-1] not in _REQUIRED:
            like = known.values() if is_open else [known.get(key)]
            inner = [each for each in like if isinstance(each, dict) and not is_by_version(each)]
            yield from _of_keys(change, [*at, key], value, inner, is_open=False) if inner else ()


def _of_model_types(change: Change, name: str, table: Data) -> Iterator[Flaw]:
    model = change.after.data["keywords"].get("Model", {})
    types = in_any_version(model.get("parameters", {}).get("Model_type", {}).get("choices"))
    for key, value in _own(table).items():
        named = [key] if name in _BY_MODEL_TYPE else []
        named += in_any_version(value) if name in _OF_MODEL_TYPES else []
        yield from _among(["tables", name, key], named, types, "Model_type")


def _among(at: KeyPath, names: Iterable[Any], known: Iterable[str], what: str) -> Iterator[Flaw]:
    for name in (str(each) for each in names if each not in known):
        yield error(at, f"there is no {what} {name}{or_one_of(name, known)}")


def _of_ami_entry(at: KeyPath, entry: Data, known: Data, tables: Data) -> Iterator[Flaw]:
    name, id, words = str(at[1]), str(at[2]), tables.get(LANGUAGE, {})
    rival = next((each for each in known if each.lower() == id.lower() and each != id), None)
    if rival:
        yield error(at, f"{id} is another spelling of {rival}, which the standard has")
    elif id in known and set(_REQUIRED[name]) <= set(entry) and not entry.get("replace"):
        advice = "to redefine it write replace = true, and to amend it give only what changes"
        yield error(at, f"the standard already has {id}; {advice}")
    whole = tables.get(name, {}).get(id, {})
    versions = [words.get("implicit_version"), *words.get("versions", ())]
    versions += words.get("later_versions", ())
    for key, allowed, what in (
        ("usages", words.get("usages", ()), "Usage"),
        ("types", words.get("types", ()), "Type"),
        ("column_types", words.get("types", ()), "Type"),
        ("formats", tables.get(FORMATS, ()), "Format"),
        ("first_ami_version", versions, "AMI_Version"),
        ("last_ami_version", versions, "AMI_Version"),
        *((key, tables.get(RESERVED, ()), "reserved parameter") for key in _PARTNERS),
    ):
        yield from _among([*at, key], in_any_version(entry.get(key)), allowed, what)
    if name == RESERVED and whole:
        yield from _of_reserved(at, whole, tables.get(FORMATS, {}))
        yield from _of_partners(at, whole, tables[RESERVED])


def _of_partners(at: KeyPath, whole: Data, reserved: Data) -> Iterator[Flaw]:
    leader, first = whole.get("only_with", ""), whole["first_ami_version"]
    since = reserved.get(leader, {}).get("first_ami_version")
    if since and order(since) > order(first):
        said = f"{at[-1]} cannot be legal in AMI_Version {first}"
        yield error([*at, "only_with"], f"{said}: it needs {leader}, which exists from {since}")
    # A parameter that is required beside this one, and comes later, leaves no legal file either.
    followers = (n for n, e in _own(reserved).items() if e.get("required_with") == at[-1])
    always = (each for each in followers if "required_for" not in reserved[each])
    if later := [e for e in always if order(reserved[e]["first_ami_version"]) > order(first)]:
        said = f"in AMI_Version {first}, {at[-1]} requires what exists only later"
        yield error(at, f"{said}: {', '.join(later)}; change their first_ami_version too")


def _of_reserved(at: KeyPath, whole: Data, formats: Data) -> Iterator[Flaw]:
    id, first, last = at[-1], whole.get("first_ami_version"), whole.get("last_ami_version")
    for key in (each for each in ("usages", "types", "formats") if not whole.get(each)):
        yield error([*at, key], f"{id} can never be legal: it has no {key}")
    if whole.get("choices") and "assumed" in whole:
        yield from _among([*at, "assumed"], [str(whole["assumed"])], whole["choices"], "choice")
    if first and last and order(first) > order(last):
        yield error([*at, "last_ami_version"], f"{id} ends before its first version, {first}")
    taken = [formats[each].get("types", ()) for each in whole.get("formats", ()) if each in formats]
    every = {each for entry in formats.values() for each in entry.get("types", ())}
    types = every.intersection(whole.get("types", ()))
    if taken and types and not any(map(types.intersection, taken)):
        yield error([*at, "formats"], f"{id} can never be legal: no format takes one of its types")
    for key in (k for k in ("columns", "column_types") if k in whole):
        if "Table" not in whole.get("formats", ()):
            yield error([*at, key], f"{key} has no effect, as {id} has not the format Table")
    if "required_for" in whole and "required_with" not in whole:
        yield error([*at, "required_for"], "required_for has no effect without required_with")
