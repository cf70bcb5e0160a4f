"""Turns a file's bytes into text, and says what they are if they are not IBIS text."""

import codecs
import re
from typing import NamedTuple

_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"PK\x03\x04": "a zip archive",
    b"PK\x05\x06": "a zip archive",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"\xd0\xcf\x11\xe0": "a Microsoft Office document",
    b"{\\rtf": "an RTF document",
    b"\x89PNG": "a PNG image",
    b"\x7fELF": "a program",
    b"MZ\x90": "a program",
    b"version https://git-lfs": "a Git LFS pointer",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
# These two take long to compile, and most files need neither.
_WEB_PAGE = r"(?i)\s*(?:<(?:\?xml|!--)[^>]*>\s*)*<(?:!doctype\s+html|html|head|body)\b"
_JAPANESE = "[\u3000-\u30ff\u4e00-\u9fff]{2}|[\u3000-\u30ff\uff01-\uff5e]"
_HEAD = 4096


class Decoded(NamedTuple):
    text: str
    encoding: str
    # What makes the whole file something other than plain ASCII text, if anything does.
    fault: str | None = None


def decode(data: bytes) -> Decoded:
    """The text, with its line ends as they are. Any bytes can be decoded."""
    for mark, codec, name in _MARKS:
        if data.startswith(mark):
            return Decoded(data.decode(codec, "replace"), name, f"is {name} text")
    if data.startswith(codecs.BOM_UTF8):
        text = data.decode("utf-8-sig", "replace")
        return Decoded(text, "UTF-8", "starts with a UTF-8 byte-order mark")
    head = data[:_HEAD]
    for codec, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if len(high) > 1 and high.count(0) > 0.8 * len(high) and head.count(0) < 0.6 * len(head):
            return Decoded(data.decode(codec, "replace"), "UTF-16", "is UTF-16 text")
    try:
        return Decoded(data.decode(), "UTF-8")
    except UnicodeDecodeError:
        return _decode_legacy(data)


def _decode_legacy(data: bytes) -> Decoded:
    try:
        text = data.decode("cp932")
        if re.search(_JAPANESE, text):
            return Decoded(text, "Shift_JIS")
    except UnicodeDecodeError:
        pass
    try:
        # Windows puts its quotes and dashes where Latin-1 has control characters.
        return Decoded(data.decode("cp1252"), "Latin-1")
    except UnicodeDecodeError:
        return Decoded(data.decode("latin-1"), "Latin-1")


def foreign_kind(data: bytes, text: str) -> str | None:
    """What a file is, if it is clearly no kind of IBIS file."""
    if not text or text.isspace():
        return "empty"
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            return kind
    head = text[:_HEAD]
    if head.lstrip().startswith("<") and re.match(_WEB_PAGE, head):
        return "a saved web page"
    return "binary data" if head.count("\0") > max(8, len(head) // 100) else None
