"""Reads the text of a Word document, as it stands once its tracked changes are accepted."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ibis_harness.bird.documents.lines import Face, Line
from ibis_harness.bird.documents.styles import Styles, is_on
from ibis_spec import IbisError

MOST_UNPACKED = 64 * 1024 * 1024
_BODY, _STYLES = "word/document.xml", "word/styles.xml"
# Deleted and moved-away text, settings that hold tab stops, and the second copy of a text box.
_LEFT_OUT = {"del", "moveFrom", "pPr", "rPr", "Fallback"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}

# Some text, and whether it is set as code.
_Piece = tuple[str, bool]


def paragraphs(name: str, data: bytes) -> list[Line]:
    """Each paragraph with its number. A row of a table is one, with tabs between its cells."""
    try:
        if (body := _part(name, data, _BODY)) is None:
            raise IbisError(f"{name} is a zip archive, but not a Word document")
        return list(_Reader(Styles(_part(name, data, _STYLES))).blocks(body))
    except (ParseError, DefusedXmlException, RecursionError, LookupError, ValueError) as error:
        raise IbisError(f"{name} is a damaged Word document: {error}") from None


def _part(name: str, data: bytes, part: str) -> Element | None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(part) as stream:
            content = stream.read(MOST_UNPACKED + 1)
    except KeyError:
        return None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise IbisError(f"{name} is a damaged Word document: {error}") from None
    if len(content) > MOST_UNPACKED:
        raise IbisError(f"the text of {name} unpacks to more than {MOST_UNPACKED >> 20} MiB")
    root: Element = fromstring(content, forbid_dtd=True)
    return root


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _is_marked(element: Element, path: str, *marks: str) -> bool:
    return any(is_on(element.find(f"{path}/{{*}}{mark}")) for mark in marks)


def _face(pieces: list[_Piece]) -> Face:
    """A word of code in a sentence does not make it code, nor a word in another font prose."""
    code = sum(len(text.strip()) * (1 if is_code else -1) for text, is_code in pieces)
    return "code" if code > 0 else "body"


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self._styles, self._count = styles, 0
        # The text of paragraphs whose end mark is deleted or hidden, which joins the next.
        self._carried: list[_Piece] = []

    def blocks(self, parent: Element) -> Iterator[Line]:
        for element in (each for each in parent if _tag(each) not in _LEFT_OUT):
            if _tag(element) == "p":
                yield from self._paragraph(element)
            elif _tag(element) != "tr":
                yield from self.blocks(element)
            elif not _is_marked(element, "{*}trPr", "del"):
                yield from self._row(element)
        if self._carried and _tag(parent) in ("body", "tc"):
            yield self._line(is_heading=False)

    def _paragraph(self, element: Element) -> Iterator[Line]:
        boxes: list[Element] = []
        self._carried += self._pieces(element, element, boxes, is_code=False)
        if not _is_marked(element, "{*}pPr/{*}rPr", "del", "moveFrom", "vanish"):
            yield self._line(is_heading=self._styles.is_heading(element))
        for box in boxes:
            yield from self.blocks(box)

    def _line(self, *, is_heading: bool) -> Line:
        pieces, self._carried = self._carried, []
        self._count += 1
        text = "".join(text for text, _ in pieces)
        return Line(self._count, text, face="prose" if is_heading else _face(pieces))

    def _row(self, row: Element) -> Iterator[Line]:
        cells = [list(self.blocks(each)) for each in row if _tag(each) in ("tc", "sdt")]
        filled = [[each for each in cell if each.text.strip()] for cell in cells]
        flat = [each for cell in filled for each in cell]
        # A cell of several lines is a box around text, and no column of a row.
        if any(len(each) > 1 for each in filled) or any("\n" in each.text for each in flat):
            yield from (each for cell in cells for each in cell)
        elif flat:
            face = _face([(each.text, each.face == "code") for each in flat])
            yield Line(flat[0].number, "\t".join(each.text for each in flat), face=face)

    def _pieces(
        self, parent: Element, paragraph: Element, boxes: list[Element], *, is_code: bool
    ) -> Iterator[_Piece]:
        for element in parent:
            tag = _tag(element)
            if tag == "t":
                yield element.text or "", is_code
            elif tag in _CHARACTERS:
                yield _CHARACTERS[tag], is_code
            elif tag == "sym":
                # A character of a symbol font, which is not ASCII whatever it shows.
                yield "\ufffd", is_code
            elif tag == "txbxContent":
                boxes.append(element)
            elif tag == "r":
                if not self._styles.is_left_out(element, paragraph):
                    own = self._styles.is_code(element, paragraph)
                    yield from self._pieces(element, paragraph, boxes, is_code=own)
            elif tag not in _LEFT_OUT:
                yield from self._pieces(element, paragraph, boxes, is_code=is_code)
