"""Reads the text of a Word document, as it stands once its tracked changes are accepted."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ibis_spec import IbisError

MOST_UNPACKED = 64 * 1024 * 1024
_BODY = "word/document.xml"
# Deleted and moved-away text, settings that hold tab stops, and the second copy of a text box.
_LEFT_OUT = {"del", "moveFrom", "pPr", "rPr", "Fallback"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}


def paragraphs(name: str, data: bytes) -> list[tuple[int, str]]:
    """Each paragraph with its number. A row of a table is one, with tabs between its cells."""
    try:
        root = fromstring(_unpacked(name, data), forbid_dtd=True)
        return list(_Reader().blocks(root))
    except (ParseError, DefusedXmlException, RecursionError, LookupError, ValueError) as error:
        raise IbisError(f"{name} is a damaged Word document: {error}") from None


def _unpacked(name: str, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(_BODY) as body:
            content = body.read(MOST_UNPACKED + 1)
    except KeyError:
        raise IbisError(f"{name} is a zip archive, but not a Word document") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise IbisError(f"{name} is a damaged Word document: {error}") from None
    if len(content) > MOST_UNPACKED:
        raise IbisError(f"the text of {name} unpacks to more than {MOST_UNPACKED >> 20} MiB")
    return content


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _is_marked(element: Element, path: str, *marks: str) -> bool:
    found = (each for mark in marks for each in element.iterfind(f"{path}/{{*}}{mark}"))
    return any({"0", "false", "off"}.isdisjoint(_settings(each)) for each in found)


def _settings(element: Element) -> Iterator[str]:
    return (value for key, value in element.items() if key.endswith("}val"))


class _Reader:
    def __init__(self) -> None:
        self._count = 0
        # The text of paragraphs whose end mark is deleted, which joins the next.
        self._carried = ""

    def blocks(self, parent: Element) -> Iterator[tuple[int, str]]:
        for element in (each for each in parent if _tag(each) not in _LEFT_OUT):
            if _tag(element) == "p":
                yield from self._paragraph(element)
            elif _tag(element) != "tr":
                yield from self.blocks(element)
            elif not _is_marked(element, "{*}trPr", "del"):
                yield from self._row(element)

    def _paragraph(self, element: Element) -> Iterator[tuple[int, str]]:
        boxes: list[Element] = []
        text, self._carried = self._carried + "".join(_pieces(element, boxes)), ""
        if _is_marked(element, "{*}pPr/{*}rPr", "del", "moveFrom"):
            self._carried = text
        else:
            self._count += 1
            yield self._count, text
        for box in boxes:
            yield from self.blocks(box)

    def _row(self, row: Element) -> Iterator[tuple[int, str]]:
        cells = [list(self.blocks(each)) for each in row if _tag(each) in ("tc", "sdt")]
        filled = [[each for each in cell if each[1].strip()] for cell in cells]
        flat = [each for cell in filled for each in cell]
        # A cell of several lines is a box around text, and no column of a row.
        if any(len(each) > 1 for each in filled) or any("\n" in text for _, text in flat):
            yield from (each for cell in cells for each in cell)
        elif flat:
            yield flat[0][0], "\t".join(text for _, text in flat)


def _pieces(parent: Element, boxes: list[Element]) -> Iterator[str]:
    for element in parent:
        tag = _tag(element)
        if tag == "t":
            yield element.text or ""
        elif tag in _CHARACTERS:
            yield _CHARACTERS[tag]
        elif tag == "sym":
            yield "\ufffd"  # A character of a symbol font, which is not ASCII whatever it shows.
        elif tag == "txbxContent":
            boxes.append(element)
        # A BIRD strikes out the text that it removes.
        elif tag not in _LEFT_OUT and not _is_marked(element, "{*}rPr", "strike", "dstrike"):
            yield from _pieces(element, boxes)
