"""The first form of a draft, from the definitions and examples in a BIRD's text."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ibis_harness.bird.documents import intent
from ibis_harness.bird.documents.agreement import DESCRIPTORS, RESERVED, names_under
from ibis_harness.bird.documents.definitions import Definition, definitions
from ibis_harness.bird.documents.extraction import Extractor
from ibis_harness.bird.documents.guessing import Shown
from ibis_harness.bird.documents.recognition import as_ascii
from ibis_harness.bird.documents.repair import mended
from ibis_harness.bird.documents.text import read_document
from ibis_harness.terminal import printable, wrapped
from ibis_refimpl.fragments.shapes import Shapes
from ibis_spec import IbisError, Keyword, Profile, standard
from ibis_spec.definitions import normal, slug
from ibis_spec.versions import order

_WITHIN = (
    r"\b(?:under|within|inside|scope of|scoped by|for each instance of)[\w ]{0,24}\[([^][]+)\]"
)
_TITLE = re.compile(r"^\W*issue title:[ \t*]*(\S.*)", re.I | re.M)
_PROSE = ("description", "definition", "usage rule", "other note")
_HEAD = """\
# Started from {document}. Check each line marked GUESS, and turn the quoted prose into keys and
# rules. `ibis-conformance bird show KEYWORD` prints an entry of the standard to copy from.
schema_version = 1

[draft]
name = "{name}"
title = {title}
applies_over = "{version}"
"""


def first_files(name: str, document: Path, base: Profile) -> dict[str, str]:
    """The manifest, and for each new name its first example as a case."""
    lines = read_document(document).lines
    found = definitions(lines)
    if not found:
        raise IbisError(
            f"{document} has no line such as `Keyword: [Name]` or `Parameter: Name`",
            hint="leave out --from to start from a sample",
        )
    text = "\n".join(each.text for each in lines)
    outline = _Outline(found, text, base)
    outline.extractor.extract(lines)
    title = printable(" ".join(match[1].split())) if (match := _TITLE.search(text)) else ""
    head = _HEAD.format(
        document=ascii(document.name)[1:-1],
        name=name,
        title=_value(title or f"BIRD: {name}"),
        version=base.version,
    )
    return {"draft.toml": "\n".join([head, *outline.entries()]), **dict(outline.cases())}


class _Outline:
    def __init__(self, found: Sequence[Definition], text: str, base: Profile) -> None:
        self._text, self._base, self._shapes = text, base, Shapes(base)
        self._defined = {normal(name): (name, each) for each in found for name in each.names}
        self._new: list[str] = []
        self.extractor = Extractor(base, self._defined)

    def entries(self) -> Iterator[str]:
        for key, (name, definition) in self._defined.items():
            if definition.kind == "parameter":
                lines = list(self._parameter(name, definition))
            elif known := self._base.named(name):
                lines = list(self._amended(known[0], definition))
            elif key.startswith("end "):
                continue
            else:
                lines = list(self._keyword(name, definition))
            yield "\n".join([*_quoted(definition), *lines, ""])

    def cases(self) -> Iterator[tuple[str, str]]:
        shown = []
        for example in self.extractor.examples:
            rows = mended(example, self._shapes)
            text = "".join(as_ascii(each.text).rstrip() + "\n" for each in rows)
            if not (example.under or intent.marks(example, rows)):
                shown.append((text, ".ami" if example.is_tree else ".ibs"))
        taken = set()
        for name in self._new:
            start = re.compile(rf"^\s*[(\[]{re.escape(name)}[] (]", re.I | re.M)
            first = next((each for each in shown if start.search(each[0])), None)
            if first and first not in taken:
                taken.add(first)
                summary = "| The first example in the BIRD's text.\n"
                yield f"cases/{slug(name)}{first[1]}", summary + first[0]

    def _keyword(self, name: str, definition: Definition) -> Iterator[str]:
        self._new.append(name)
        later = (each for each in standard().origins(name) if each.draft is None)
        known = next((each.id for each in later if not each.entry.get("unsupported")), None)
        yield f"[keywords.{_key(known or name)}]"
        yield from ["replace = true  # A later version of IBIS has it."] if known else []
        # The built-in rules and the dump form know it by this name.
        if key := standard().data["keywords"].get(known, {}).get("key"):
            yield f"key = {_value(key)}"
        yield f"parents = {_value([self._parent(name, definition)])}  # GUESS"
        ends = (f"end {normal(name).removeprefix('begin ')}", f"end {normal(name)}")
        if end := next((self._defined[each][0] for each in ends if each in self._defined), None):
            yield f"end = {_value(end)}"
        yield from _required(definition)
        shown = Shown(name, self.extractor.examples, self._shapes)
        listed = entry.listed if (entry := definition.entries.get("subparam")) else []
        headings = shown.headings(listed)
        if headings:
            yield f"headings = {_value(headings)}"
        elif argument := shown.argument():
            yield f"argument = {_value(argument)}  # GUESS"
            yield from ["repeat = true  # GUESS"] if end else []
        # Beside columns, a name that no example has is most likely a column's too.
        parameters = [e for e in listed if e not in headings and (shown.has(e) or not headings)]
        yield from self._parameters(parameters, shown)
        columns = shown.columns(headings, parameters)
        # The built-in rules of an adopted keyword read its columns by the standard's names.
        adopted = (
            standard().data["keywords"][known].get("rows", {}).get("fields", ()) if known else ()
        )
        names = adopted if len(adopted) == len(columns) else columns
        for column, field in zip(names, columns.values(), strict=True):
            yield f"rows.fields.{column} = {_value(field)}  # GUESS"
        if len(counts := shown.counts(len(columns), parameters)) > 1:
            yield f"rows.counts = {_value(counts)}  # GUESS"
        if left := [each for each in listed if each not in (*headings, *parameters)]:
            yield f"# Sub-Params also has {', '.join(left)}, which no example shows."
        if not shown:
            yield "# No example of it was found, so nothing is known of its lines."

    def _amended(self, keyword: Keyword, definition: Definition) -> Iterator[str]:
        entry, known = definition.entries.get("subparam"), set(map(str.lower, names_under(keyword)))
        added = [each for each in entry.listed if each.lower() not in known] if entry else []
        lines = list(
            self._parameters(added, Shown(keyword.name, self.extractor.examples, self._shapes))
        )
        if definition.is_required and not keyword.required:
            lines.append("required = true")
        self._new += [keyword.name] * bool(lines)
        yield f"# IBIS {self._base.version} has [{keyword.name}]: write only what changes."
        yield from [f"[keywords.{_key(keyword.id)}]", *lines] if lines and not keyword.body else []

    def _parameters(self, names: Sequence[str], shown: Shown) -> Iterator[str]:
        for name in dict.fromkeys(names):
            yield f"parameters.{_key(name)} = {_value(shown.parameter(name))}  # GUESS"

    def _parent(self, name: str, definition: Definition) -> str:
        own = " ".join(each.text for each in definition.entries.values())
        beside = re.findall(rf"\[{re.escape(name)}\].{{0,80}}?{_WITHIN}", self._text, re.I)
        for each in (*beside, *re.findall(_WITHIN, own, re.I)):
            if (known := self._base.named(each)) and self._base.children(known[0].id):
                return known[0].id
            if normal(each) in self._defined and self._defined[normal(each)][0] in self._new[:-1]:
                return self._defined[normal(each)][0]
        return "Component"

    def _parameter(self, name: str, definition: Definition) -> Iterator[str]:
        yield f"[tables.{RESERVED}.{_key(name)}]"
        first = self._base.tables[RESERVED].get(name, {}).get("first_ami_version")
        is_new = first is None or order(first) > order(self._base.version)
        self._new += [name] * is_new
        yield from ["replace = true  # A later version of IBIS has it."] if is_new and first else []
        if is_new:
            version = definition.first_ami_version or self._base.version
            yield f"first_ami_version = {_value(version)}"
        for label, key in DESCRIPTORS.items():
            if (entry := definition.entries.get(label)) and entry.listed:
                yield f"{key} = {_value(entry.listed)}"
            elif is_new:
                usual = {"usage": "Info", "type": "Float", "format": "Value"}[label]
                yield f"{key} = {_value([usual])}  # GUESS"
        if (entry := definition.entries.get("direction")) and entry.listed in (["Rx"], ["Tx"]):
            yield f"direction = {_value(entry.listed[0])}"
        yield from _required(definition)


def _required(definition: Definition) -> Iterator[str]:
    if definition.is_required:
        yield "required = true"
    elif (entry := definition.entries.get("required")) and definition.is_required is None:
        yield _comment(f"To write as a rule. Required: {entry.lines[0]}")


def _quoted(definition: Definition) -> Iterator[str]:
    for label in (each for each in _PROSE if each in definition.entries):
        text = definition.entries[label].text
        if text and not re.fullmatch(r"<[^<>]*>", text):
            yield _comment(f"> {text if len(text) < 2000 else text[:2000] + ' ...'}")


def _comment(text: str) -> str:
    return wrapped(printable(" ".join(text.split())), "# ", "#   ")


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_value(each)}' for key, each in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)
