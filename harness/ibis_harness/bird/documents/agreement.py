"""Compares the definitions in a BIRD's text with its draft."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ibis_harness.bird.documents.definitions import Definition, Entry
from ibis_refimpl.model.wording import all_of, closest, suggestion
from ibis_spec import Draft, Keyword, Profile, standard
from ibis_spec.definitions import normal

RESERVED = "ami-reserved-parameters"
DESCRIPTORS = {"usage": "usages", "type": "types", "format": "formats"}
_LENGTH = re.compile(r"\b([0-9]{1,3}) characters\b")


class Difference(NamedTuple):
    # "error", "warning", or "note" for what could not be compared.
    severity: str
    # 0 for what the document lacks.
    at: int
    message: str


def differences(
    found: Sequence[Definition], draft: Draft, profile: Profile
) -> Iterator[Difference]:
    """Of a name that is defined twice, the later definition counts."""
    last = {(each.kind, normal(name)): (name, each) for each in found for name in each.names}
    ends = {normal(each.end) for each in profile.keywords.values() if each.end}
    for (kind, key), (name, definition) in last.items():
        if kind == "parameter":
            yield from _of_parameter(name, definition, profile.tables.get(RESERVED, {}))
        elif keywords := profile.named(key):
            tried = (list(_of_keyword(each, definition, profile)) for each in keywords)
            yield from min(tried, key=len)
        elif key not in ends:
            advice = suggestion(f"[{name}]", (f"[{e.name}]" for e in profile.keywords.values()))
            message = f"the document defines [{name}], which the draft lacks{advice}"
            yield Difference("error", definition.number, message)
    base = standard().profile(draft.applies_over)
    added = [
        ("keyword", each.name, f"[{each.name}]")
        for id, each in profile.keywords.items()
        if id in draft.data.get("keywords", ()) and id not in base.keywords
    ]
    known = base.tables.get(RESERVED, {})
    own = draft.data.get("tables", {}).get(RESERVED, ())
    added += [("parameter", name, name) for name in own if name not in known]
    for kind, name, shown in added if found else ():
        if (kind, normal(name)) not in last:
            message = f"the draft adds {shown}, and no `{kind.title()}:` line defines it"
            yield Difference("warning", 0, message)


def _of_keyword(keyword: Keyword, definition: Definition, profile: Profile) -> Iterator[Difference]:
    title = f"[{keyword.name}]"
    if entry := definition.entries.get("required"):
        # A rule may demand it, where `required` cannot.
        checks = (check for rule in profile.stated.values() for check in rule.checks)
        is_needed = any(title in (*each.needs, *each.needs_any) for each in checks)
        # The standard says "No" of a keyword that its optional parent needs, or some file does.
        is_within = keyword.required != keyword.parents or keyword.repeat
        is_plain = not (is_within if keyword.required else is_needed or keyword.body)
        yield from _of_required(title, entry, definition, bool(keyword.required), is_plain)
    if entry := definition.entries.get("subparam"):
        yield from _of_sub_parameters(keyword, definition, entry, profile)
    lines = [keyword.argument, keyword.rows and keyword.rows.line]
    lines += [each.line for each in keyword.parameters.values()]
    fields = [field for each in lines if each for field in each.fields]
    limits = {each.max_length for each in fields if each.max_length}
    is_limited_elsewhere = any(each.refers_to and not each.max_length for each in fields)
    if (entry := definition.entries.get("usage rule")) and limits and not is_limited_elsewhere:
        said = {int(each) for each in _LENGTH.findall(entry.text)}
        for count in sorted(said - limits - {profile.limits["line-length"]}):
            ours = all_of(map(str, sorted(limits)))
            message = f"the rules of {title} speak of {count} characters, and the draft of {ours}"
            yield Difference("warning", entry.number, message)


def _of_required(
    title: str, entry: Entry, definition: Definition, is_required: bool, is_plain: bool = True
) -> Iterator[Difference]:
    said = f'{title} has "Required: {entry.lines[0]}"'
    if definition.is_required is is_required:
        return
    if definition.is_required is None or not is_plain:
        yield Difference("note", entry.number, f"{said}, which was not compared with the draft")
    else:
        state = "required" if is_required else "optional"
        yield Difference("error", entry.number, f"{said}, and is {state} in the draft")


def _of_sub_parameters(
    keyword: Keyword, definition: Definition, entry: Entry, profile: Profile
) -> Iterator[Difference]:
    title = f"Sub-Params of [{keyword.name}]"
    ours = names_under(keyword)
    if keyword.body or keyword.unsupported:
        message = f"{title} were not compared: the draft does not list them"
        yield Difference("note", entry.number, message)
        return
    # One definition may serve several keywords, and may name columns or their values.
    siblings = [each for name in definition.names for each in profile.named(name)]
    lines = [line for e in siblings for line in (e.argument, e.rows and e.rows.line) if line]
    allowed = [name for each in siblings for name in names_under(each)]
    allowed += [name for e in lines for f in e.fields for name in (f.name, *f.choices)]
    listed = {each.lower(): each for each in entry.listed}
    missing = [each for each in ours if each.lower() not in listed]
    for name in (e for key, e in listed.items() if key not in map(str.lower, allowed)):
        if close := closest(name, missing):
            missing.remove(close)
        instead = f"has {close}" if close else "does not"
        yield Difference("error", entry.number, f"{title} has {name}, and the draft {instead}")
    if missing:
        message = f"{title} lacks {all_of(missing)}, which the draft has"
        yield Difference("error", entry.number, message)


def names_under(keyword: Keyword) -> list[str]:
    headings = (*keyword.headings, *keyword.optional_headings, *keyword.unordered_headings)
    return list(dict.fromkeys([*keyword.parameters, *headings]))


def _of_parameter(
    name: str, definition: Definition, table: Mapping[str, Any]
) -> Iterator[Difference]:
    if name not in table:
        message = f"the document defines {name}, which the draft lacks{suggestion(name, table)}"
        yield Difference("error", definition.number, message)
        return
    ours = table[name]
    if entry := definition.entries.get("required"):
        yield from _of_required(name, entry, definition, bool(ours.get("required")))
        if (first := definition.first_ami_version) and first != ours["first_ami_version"]:
            said = f"{name} is illegal before AMI_Version {first}"
            message = f"{said}, and the draft has it from {ours['first_ami_version']}"
            yield Difference("error", entry.number, message)
    directions = [ours["direction"]] if ours.get("direction") in ("Rx", "Tx") else ["Rx", "Tx"]
    lists = {label: ours.get(key, ()) for label, key in DESCRIPTORS.items()}
    for label, values in (lists | {"direction": directions}).items():
        entry = definition.entries.get(label)
        if entry and entry.listed and set(entry.listed) != set(values):
            said = f'{name} has "{label.title()}: {", ".join(entry.listed)}"'
            yield Difference("error", entry.number, f"{said}, and the draft {', '.join(values)}")
