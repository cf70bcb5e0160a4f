"""A BIRD's text as numbered lines, without its markup and the furniture of its pages."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ibis_harness.bird.documents import prose
from ibis_harness.bird.documents.lines import Face, Line
from ibis_harness.check.snippets import text_of
from ibis_refimpl.model import files
from ibis_refimpl.syntax.characters import with_line_feeds
from ibis_spec import IbisError

_FENCE = re.compile(r"\s*(?:`{3,}[^`]*|~{3,}[\w\s]*)")
_PAGE_NUMBER = re.compile(r"\s*(?:(?i:page) )?[0-9]{1,4}(?: of [0-9]+)?\s*")
_PAGE_HEADER = re.compile(r"\s*IBIS (?:Specification Change Template\b.*|Version [0-9.]+\s*)")
_ESCAPE = re.compile(r"\\([][\\_*|<>#-])")
_QUOTE = re.compile(r"^(?:> ?)+")
_CODE_SPAN = re.compile(r"^\s*`([^`]+)`\s*$")
_LANGUAGES = {"", "ibis", "ibs", "pkg", "ebd", "ims", "ami", "lisp", "text", "txt", "plain", "none"}
_OLD = re.compile(
    r"(?:.*\b(?:replace|change|modify)\b[^.]*|from|(?:old|original|current|existing) text):", re.I
)
_NEW = re.compile(
    r"(?:.{0,20}\b)?(?:with|to|by|to read|(?:new|proposed) text)"
    r"(?: th(?:is|e following)(?: \w+)?)?:",
    re.I,
)
_LONGEST_OLD_TEXT = 200
_OTHER_FORMATS = {
    b"%PDF-": ("a PDF document", "convert it with `pdftotext -layout`, or use the .docx"),
    b"\xd0\xcf\x11\xe0": ("an old or encrypted Word document", "save it as a plain .docx"),
    b"{\\rtf": ("an RTF document", "save it as .docx or as text"),
}


class Text(NamedTuple):
    lines: list[Line]
    # What the numbers count: "line" or "paragraph".
    unit: str


def read_document(path: Path) -> Text:
    data = files.read_bytes(path)
    for signature, (kind, hint) in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise IbisError(f"{path} is {kind}", hint=hint)
    if data.startswith(b"PK\x03\x04") or path.suffix.lower() == ".docx":
        from ibis_harness.bird.documents.docx import paragraphs

        found = paragraphs(str(path), data)
        lines = [line._replace(text=each) for line in found for each in line.text.split("\n")]
        return Text(_with_old_text(_with_telling_fonts(lines)), "paragraph")
    texts = with_line_feeds(text_of(str(path), data))[0].split("\n")
    is_markdown = path.suffix.lower() in (".md", ".markdown")
    lines = list(_without_markup(_without_page_breaks(texts), is_markdown))
    return Text(_with_old_text(lines), "line")


def _with_telling_fonts(lines: list[Line]) -> list[Line]:
    """Fonts tell nothing where there is no code font, or where the sentences are set in it too."""
    faces = [each.face for each in lines if prose.is_long_sentence(each.text.partition("|")[0])]
    has_code = any(each.face == "code" for each in lines)
    if has_code and faces.count("code") <= max(faces.count("body"), 1):
        return lines
    return [each if each.face == "prose" else each._replace(face="") for each in lines]


def _with_old_text(lines: list[Line]) -> list[Line]:
    """Marks what stands between such lines as `Replace the following text:` and `with:`."""
    start = None
    for index, line in enumerate(lines):
        text = line.text.strip("|*_ \t")[-200:]
        if start is not None and index - start < _LONGEST_OLD_TEXT and _NEW.fullmatch(text):
            lines[start:index] = [each._replace(is_old=True) for each in lines[start:index]]
            start = None
        elif _OLD.fullmatch(text):
            start = None if _NEW.fullmatch(text) else index + 1
    return lines


def _without_page_breaks(texts: list[str]) -> Iterator[Line]:
    dropped = {index for index, text in enumerate(texts) if _PAGE_HEADER.fullmatch(text)}
    for index in (index for index, text in enumerate(texts) if "\f" in text):
        above = index - 1
        while above > 0 and not texts[above].strip() and "\f" not in texts[above]:
            above -= 1
        if above >= 0 and _PAGE_NUMBER.fullmatch(texts[above]):
            dropped.add(above)
    for index, text in enumerate(texts):
        yield Line(index + 1, "" if index in dropped else text.replace("\f", ""))


def _without_markup(lines: Iterable[Line], is_markdown: bool) -> Iterator[Line]:
    fenced: Face = ""
    for line in lines:
        text = _QUOTE.sub("", line.text) if is_markdown else line.text
        if _FENCE.fullmatch(text) and (is_markdown or "`" in text):
            is_ibis = text.strip("`~ \t").lower().partition(" ")[0] in _LANGUAGES
            fenced = "" if fenced else "code" if is_ibis else "prose"
            yield Line(line.number, "", is_fence=True)
        elif is_markdown and not fenced:
            yield Line(line.number, _ESCAPE.sub(r"\1", _CODE_SPAN.sub(r"\1", text)))
        else:
            yield Line(line.number, text, face=fenced)
