"""The rules on a file's characters and lines (IBIS 7.0 section 3.2)."""

import io
import re
import unicodedata
from collections.abc import Iterator

from ibis_refimpl.model.document import Document
from ibis_refimpl.model.records import Place
from ibis_refimpl.syntax.decoding import Decoded

_ALLOWED = b"\t\n" + bytes(range(0x20, 0x7F))
_FROM_A_BAD_CHARACTER = re.compile(r"[^\t\n -~][^\n]*")
_BAD_CHARACTER = re.compile(r"[^\t\n -~]")
_LONE_RETURN = re.compile(r"\r(?!\n)")
_END_LINE = re.compile(r"\n\[[Ee][Nn][Dd]\][^\n]*+\n")
_VOWEL_SOUND = re.compile(r"(?!eu|one|uni)[aeiou]")
# What a word processor puts in place of an ASCII character, and Greek and Cyrillic letters that
# are drawn as Latin ones.
LOOKALIKES = dict(
    zip(
        "\u2212\u2010\u2011\u2012\u2013\u2014\u2018\u2019\u201c\u201d\u00b5\u03bc\u03a9\u2126"
        "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7"
        "\u03bf\u03bd\u0410\u0412\u0415\u041a\u041c\u041d\u041e\u0420\u0421\u0422\u0425"
        "\u0430\u0435\u043e\u0440\u0441\u0443\u0445\u0456",
        "------''\"\"uuOOABEZHIKMNOPTYXovABEKMHOPCTXaeopcyxi",
        strict=True,
    )
)
_CONTROLS = {
    "\x00": "a NUL",
    "\x0c": "a form feed",
    "\x1a": "a Ctrl-Z, the end-of-file mark of DOS",
    "\x1b": "an escape character",
    "\x7f": "a DEL",
}


def with_line_feeds(text: str) -> tuple[str, int | None]:
    """The text with LF for each line end, and the first line that ended with CR alone."""
    if "\r" not in text:
        return text, None
    decoder = io.IncrementalNewlineDecoder(None, translate=True)
    fed = decoder.decode(text, final=True)
    lone = None if decoder.newlines in ("\r\n", ("\n", "\r\n")) else _LONE_RETURN.search(text)
    return fed, text.count("\n", 0, lone.start()) + 1 if lone else None


def check_text(document: Document, decoded: Decoded, lone_return: int | None) -> str:
    """Report what is wrong with the characters and lines, and return the text to read."""
    text = decoded.text
    if decoded.fault:
        message = f"the file {decoded.fault}; save it as plain ASCII"
        document.fault("syntax/encoding", Place(1), message)
    if lone_return:
        message = "the line ends with CR alone; use LF or CRLF"
        document.fault("syntax/line-end", Place(lone_return), message)
    # What follows the line of [End] is no part of the file, and has a warning of its own.
    end = _END_LINE.search(text)
    if end and end.end() < len(text):
        return _check_lines(document, text[: end.end()], decoded.encoding) + text[end.end() :]
    return _check_lines(document, text, decoded.encoding)


def _check_lines(document: Document, text: str, encoding: str) -> str:
    _check_lengths(document, text)
    if text.isascii() and not text.encode().translate(None, _ALLOWED):
        return text
    for place, match in _placed(_FROM_A_BAD_CHARACTER, text):
        message = f"{describe(match[0][0], encoding)}; only printable ASCII is allowed"
        document.fault("syntax/character", place, message)
    # Once a character is an error, reading it as what it stands for spares a second finding.
    # Where it is only a warning, that would make a misread file legal.
    repair = document.profile.severity("syntax/character") == "error"
    return _BAD_CHARACTER.sub(lambda match: _stand_in(match[0], repair), text)


def describe(character: str, encoding: str = "UTF-8") -> str:
    """A character that is not printable ASCII, in words."""
    code = f"U+{ord(character):04X}"
    if character < " " or character == "\x7f":
        return f"the line has {_CONTROLS.get(character, 'a control character')} ({code})"
    name = unicodedata.name(character, "character").lower()
    lookalike = f", which looks like {LOOKALIKES[character]}" if character in LOOKALIKES else ""
    article = "an" if _VOWEL_SOUND.match(name) else "a"
    return f"the line has {article} {name} ({code}, in {encoding} text){lookalike}"


def _stand_in(character: str, repair: bool) -> str:
    if character.isspace() or unicodedata.category(character) == "Cc":
        return " "
    if not repair:
        return character
    plain = unicodedata.normalize("NFKC", character)
    return LOOKALIKES.get(character, plain if len(plain) == 1 and plain.isascii() else character)


def _check_lengths(document: Document, text: str) -> None:
    most = document.profile.limits["line-length"]
    if len(text) <= most:
        return
    first_end = text.find("\n")
    first = len(text) if first_end < 0 else first_end
    lines = [(1, first)] if first > most else []
    too_long = re.compile(rf"\n([^\n]{{{most + 1},}})")
    lines += [(place.line + 1, len(match[1])) for place, match in _placed(too_long, text)]
    for line, length in lines:
        message = f"the line has {length} characters, and IBIS {document.version} allows {most}"
        document.fault("syntax/line-too-long", Place(line, most + 1), message)


def _placed(pattern: re.Pattern[str], text: str) -> Iterator[tuple[Place, re.Match[str]]]:
    line, counted = 1, 0
    for match in pattern.finditer(text):
        start = match.start()
        line += text.count("\n", counted, start)
        counted = start
        yield Place(line, start - text.rfind("\n", 0, start)), match
