"""A BIRD's text as numbered lines, without its markup and the furniture of its pages."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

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
_OTHER_FORMATS = {
    b"%PDF-": ("a PDF document", "convert it with `pdftotext -layout`, or use the .docx"),
    b"\xd0\xcf\x11\xe0": ("an old or encrypted Word document", "save it as a plain .docx"),
    b"{\\rtf": ("an RTF document", "save it as .docx or as text"),
}


class Line(NamedTuple):
    # That of its line, or of its paragraph in a Word document.
    number: int
    text: str
    # It opens or closes a block of code, and has no text.
    is_fence: bool = False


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
        return Text([Line(n, each) for n, text in found for each in text.split("\n")], "paragraph")
    texts = with_line_feeds(text_of(str(path), data))[0].split("\n")
    is_markdown = path.suffix.lower() in (".md", ".markdown")
    return Text(list(_without_markup(_without_page_breaks(texts), is_markdown)), "line")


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
    in_code = False
    for number, text, _ in lines:
        if is_markdown:
            text = _QUOTE.sub("", text)
        if _FENCE.fullmatch(text) and (is_markdown or "`" in text):
            in_code = not in_code
            yield Line(number, "", is_fence=True)
        elif is_markdown and not in_code:
            yield Line(number, _ESCAPE.sub(r"\1", _CODE_SPAN.sub(r"\1", text)))
        else:
            yield Line(number, text)
