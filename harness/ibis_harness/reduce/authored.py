"""Finds all that an author put into the files: whatever is not the standard's own, where it is."""

import re
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import Literal, NamedTuple

from ibis_harness.causes import words
from ibis_harness.reduce.bench import Checked
from ibis_harness.reduce.outline import Block, Outline
from ibis_spec import Keyword, Line

Kind = Literal["name", "number", "text", "element"]

_WORD = re.compile(r"""[^\s=(),;"'<>|\[\]{}]+""", re.ASCII)
_SAYS_SOMETHING = re.compile(r"[A-Za-z1-9]|[^\x00-\x7f]")
# With any other unit, as in 74LVC, it may be a part's name.
_UNIT = re.compile(r"(?:meg|[tgmkunpf])?(?:[vafhsw]|ohms?|hz|sec)?", re.IGNORECASE)
_EXTENSION = re.compile(r"ibs|pkg|ebd|ims|ami|iss|xml|dll|so|ts|s\d+p", re.IGNORECASE)
_IN_BODIES = ("len", "l", "r", "c", "fork", "endfork", "pin", "node", "nc", "on", "off")
_BITS = re.compile("_(?:32|64)$")
# What the syntax of a file without keywords calls for.
_SYNTAX = {
    ".ami": re.compile(
        r"\(\s*(?:Reserved_Parameters|Model_Specific|Description|Usage|Type|Format|List_Tip|Labels)"
        r"\b|\b(?:True|False)\b"
    ),
    ".xml": re.compile(r"<\?xml[^>]*>|</?[\w:]+|[\w:]+(?==)"),
}
_NETLIST_SYNTAX = re.compile(
    r"^\s*(?:\.[a-z]+\b|#(?:\s+(?:[kmg]?hz|[syzghr]|ma|ri|db)\b)*|\[number of ports\])",
    re.IGNORECASE,
)


class Secret(NamedTuple):
    """One place where a word stands. With no `line`, that is the name of the file."""

    kind: Kind
    text: str
    file: str
    start: int
    line: int | None = None


def secrets_of(checked: Checked) -> Iterator[Secret]:
    for name, outline in checked.outlines.items():
        for kind, text, start in _parts(name, 0):
            yield Secret(kind, text, name, start)
        for at, line in enumerate(outline.lines):
            block = outline.block_at(at)
            text = line.decode("latin-1")
            if outline.blocks:
                found = _in_keyword_file(text, len(outline.data(at)), at, block, checked)
            else:
                found = _in_other_file(text, outline)
            for kind, word, start in found:
                yield Secret(kind, word, name, outline.offsets[at] + start, at + 1)


_Found = Iterator[tuple[Kind, str, int]]


def _in_keyword_file(
    line: str, data: int, at: int, block: Block | None, checked: Checked
) -> _Found:
    yield from _free_text(line, data)
    name = block.name if block else ""
    keywords = [*checked.document.profile.named(name), *words.newest().named(name)]
    heading = words.KEYWORD_LINE.search(line, 0, data) if block and block.start == at else None
    is_known = keywords or name in words.closers() or (block and block.is_closer)
    start = heading.end() if heading and is_known else 0
    if any(each.body == "text" for each in keywords):
        yield from _free_text(line[:data], start)
        return
    found = list(_WORD.finditer(line, start, data))
    if heading and name in ("ibis ver", "comment char"):
        found = found[1:]
    own = _own_words(keywords, None if heading or not found else found[0][0].lower())
    counts = _lines_of_counts(block)
    for word in found:
        if word[0].lower() in own:
            continue
        if at + 1 in counts and word[0].isdecimal():
            counts = set()
        else:
            is_platform = word.start() and found[0][0].lower().startswith("executable")
            yield from _parts(_BITS.sub("", word[0]) if is_platform else word[0], word.start())


def _lines_of_counts(block: Block | None) -> set[int]:
    """The lines whose first value is a count or a terminal's number: those follow from the rest."""
    node = block.node if block else None
    records = [node.argument, *node.parameters, *node.rows] if node else []
    return {e.line for e in records if e and e.form.fields and e.form.fields[0].type == "integer"}


def _own_words(keywords: Sequence[Keyword], first: str | None) -> set[str]:
    """The standard's words for a line that starts with this word, or for the keyword's line."""
    own: list[str] = ["na"]
    forms: list[Line | None] = []
    for keyword in keywords:
        if first is None:
            own += [*keyword.headings, *keyword.optional_headings, *keyword.unordered_headings]
            forms.append(keyword.argument)
            continue
        own += _IN_BODIES if keyword.body else ()
        forms.append(keyword.rows.line if keyword.rows else None)
        for each in keyword.parameters.values():
            if first in map(str.lower, (each.name, *each.aliases)):
                own.append(first)
                forms.append(each.line)
    fields = (field for form in forms if form for field in form.fields)
    own += (word for each in fields for word in (*each.choices, *each.reserved))
    return {each.lower() for each in own}


def _in_other_file(line: str, outline: Outline) -> _Found:
    suffix = PurePosixPath(outline.file).suffix.lower()
    if suffix == ".ami" and "|" in line and '"' not in line.partition("|")[0]:
        yield from _free_text(line, line.index("|"))
        line = line.partition("|")[0]
    line = _SYNTAX.get(suffix, _NETLIST_SYNTAX).sub(lambda match: " " * len(match[0]), line)
    for word in _WORD.finditer(line):
        for kind, text, start in _parts(word[0], word.start()):
            is_element = kind == "name" and not start and suffix not in _SYNTAX
            yield "element" if is_element and text[0].isalpha() else kind, text, start


def _free_text(line: str, start: int) -> _Found:
    for word in _WORD.finditer(line, start):
        if _SAYS_SOMETHING.search(word[0]):
            yield "text", word[0], word.start()


def _parts(word: str, start: int) -> _Found:
    """A path, a ramp or a board's `U1.5` is made of words that may stand alone elsewhere."""
    if word.lower() in words.vocabulary():
        yield "name", word, start
        return
    for step in re.finditer("[^/]+", word):
        is_whole = _is_number(step[0])
        for part in re.finditer(".+" if is_whole else "[^.]+", step[0]):
            is_extension = part.start() and _EXTENSION.fullmatch(step[0], part.start())
            number = _is_number(part[0])
            if not is_extension and _SAYS_SOMETHING.search(number["digits"] if number else part[0]):
                yield "number" if number else "name", part[0], start + step.start() + part.start()


def _is_number(word: str) -> re.Match[str] | None:
    number = words.NUMBER.fullmatch(word)
    return number if number and _UNIT.fullmatch(number["unit"]) else None
