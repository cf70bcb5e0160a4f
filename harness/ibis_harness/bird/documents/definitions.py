"""Reads the definitions in a BIRD: `Keyword:` or `Parameter:`, and the labelled lines below."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ibis_harness.bird.documents.lines import Line
from ibis_harness.bird.documents.recognition import as_ascii

_LABELLED = re.compile(
    r"(keyword|parameter|required|description|sub-?param|usage rule|other note|example|direction"
    r"|descriptor|usage|type|format|default|definition)(?:eter)?s?\s*:[\s|]*(.*)",
    re.I,
)
_BRACKETED = re.compile(r"\[([^][]{1,60})\]")
_NAME = re.compile(r"[A-Za-z][\w/+-]*")
_ASIDE = re.compile(r"\([^()]*\)")
_BEFORE = re.compile(r"illegal before AMI[_ ]Version ([0-9]+\.[0-9]+)", re.I)
_PLAINLY = {"yes": True, "no": False, "optional": False}
# The lines of one entry that are read, and the lines within which `Required:` must follow.
_LONGEST_ENTRY = 60
_REQUIRED_WITHIN = 8


class Entry(NamedTuple):
    number: int
    lines: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.lines).strip()

    @property
    def listed(self) -> list[str]:
        """The names of a list, which goes on in the next line after a comma."""
        text = ""
        for line in filter(None, self.lines):
            text += f" {line}"
            if not line.endswith((",", " and", " or")):
                break
        words = _NAME.findall(_ASIDE.sub("", text))
        return [each for each in words if each.lower() not in ("and", "or", "none", "n/a")]


class Definition(NamedTuple):
    # "keyword" or "parameter".
    kind: str
    names: list[str]
    number: int
    # By label, in the singular and in lower case: "required", "subparam", "usage rule".
    entries: dict[str, Entry]

    @property
    def is_required(self) -> bool | None:
        """None if the document does not say, or gives a condition."""
        entry = self.entries.get("required")
        said = entry.lines[0].lower().rstrip(". ") if entry else ""
        return False if re.match(r"no\b", said) else _PLAINLY.get(said)

    @property
    def first_ami_version(self) -> str | None:
        entry = self.entries.get("required")
        return match[1] if entry and (match := _BEFORE.search(entry.text)) else None


def definitions(lines: Sequence[Line]) -> list[Definition]:
    found: list[Definition] = []
    current: Definition | None = None
    entry: Entry | None = None
    for line in (each for each in lines if not each.is_old):
        text = as_ascii(line.text).lstrip("|*# \t").rstrip("| \t").replace("**", "")
        if not (match := _LABELLED.match(text)):
            if entry and len(entry.lines) < _LONGEST_ENTRY and line.face != "prose":
                # In a table of two columns, the label may have a paragraph of its own.
                entry.lines[:] = [*entry.lines, text] if any(entry.lines) else [text]
            continue
        label = match[1].lower().replace("-", "")
        entry = Entry(line.number, [match[2]])
        if label in ("keyword", "parameter") and (match[2] or label == "keyword"):
            found.append(current := Definition(label, [], line.number, {}))
        if current:
            current.entries.setdefault(label, entry)
    named = (each._replace(names=_names(each)) for each in found)
    return [each for each in named if each.names]


def _names(definition: Definition) -> list[str]:
    entry = definition.entries[definition.kind]
    if definition.kind == "parameter":
        # The word has other uses, so it must stand with a name alone or with its descriptors.
        is_sure = len(entry.lines[0].split()) == 1 or "usage" in definition.entries
        return entry.listed if is_sure else []
    names: list[str] = []
    for line in entry.lines[:_REQUIRED_WITHIN]:
        if not line.startswith("["):
            break
        names += _BRACKETED.findall(line)
        if not line.endswith((",", " and")):
            break
    return [" ".join(each.split()) for each in names]
