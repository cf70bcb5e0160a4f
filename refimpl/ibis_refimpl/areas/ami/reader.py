"""From the bytes of an .ami file to its content."""

import re
from collections.abc import Iterator
from typing import Final

from ibis_refimpl.areas.ami.branches import Position, Problem
from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.language import Language
from ibis_refimpl.model.document import Document
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.syntax.characters import LOOKALIKES, describe, with_line_feeds
from ibis_refimpl.syntax.decoding import Decoded, decode
from ibis_refimpl.syntax.productions import Grammar, grammar, shared

_BAD_CHARACTER: Final = re.compile(r"[^\t -~]")
# Strings and comments are matched too, so that the curly quotes inside them are passed over.
_CURLY_STRING: Final = re.compile(
    r'"[^"]*+"?|\|[^\n]*+|[\u201c\u201d]([^"\u201c\u201d]*+)["\u201c\u201d]'
)
_PLAIN: Final = {ord(each): plain for each, plain in LOOKALIKES.items() if plain != '"'}


def read(document: Document, data: bytes) -> AmiFile:
    decoded = decode(data)
    text, _ = with_line_feeds(decoded.text)
    try:
        ami = AmiFile(_repaired(text), _language(grammar(document.profile)))
    except UnreadableFile as error:
        raise UnreadableFile(f"{document.path}: {error.args[0]}", hint=error.hint) from None
    ami.problems += _bad_characters(decoded._replace(text=text))
    # The file's own version decides its rules, so a report names that one.
    document.version = ami.version or document.version
    return ami


@shared
def _language(g: Grammar) -> Language:
    return Language(g.profile)


def _bad_characters(decoded: Decoded) -> Iterator[Problem]:
    if decoded.fault:
        message = f"the file {decoded.fault}; save it as plain ASCII"
        yield Problem("ami/bad-character", Position(1, 1), message)
    for number, line in enumerate(decoded.text.split("\n"), 1):
        if match := _BAD_CHARACTER.search(line):
            message = f"{describe(match[0], decoded.encoding)}; only printable ASCII is allowed"
            yield Problem("ami/bad-character", Position(number, match.start() + 1), message)


def _repaired(text: str) -> str:
    """Undoes what a word processor does to quotes and dashes, so that each is only one finding."""
    if text.isascii():
        return text
    quoted = _CURLY_STRING.sub(lambda each: each[0] if each[1] is None else f'"{each[1]}"', text)
    return quoted.translate(_PLAIN)
