"""The tags of an XML text, by their local names. No entity is expanded, and nothing is fetched."""

import re
from pathlib import Path
from typing import NamedTuple, Protocol
from xml.sax import ContentHandler
from xml.sax.handler import feature_external_ges
from xml.sax.xmlreader import AttributesImpl

from defusedxml.expatreader import DefusedExpatParser

from ibis_refimpl.areas.lpb.encoding import glance

_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[^\W\d][\w.:-]*+;")
_ROOT = re.compile(r"(?:[^<]++|<!--.*?-->|<\?.*?\?>)*+<(?:!DOCTYPE\s++)?([^\s/>\[]++)", re.DOTALL)
_HEAD = 1 << 20


class Tag(NamedTuple):
    name: str
    attributes: dict[str, str]
    line: int
    column: int


class Listener(Protocol):
    def start(self, tag: Tag) -> None: ...

    def end(self) -> None: ...


class Refused(Exception):
    """The file cannot be read without what its DOCTYPE declares."""


def walk(text: str, listener: Listener) -> None:
    """Raises `SAXParseException` or `Refused`. It builds no tree, so depth does no harm."""
    parser = _Parser(text)
    parser.setFeature(feature_external_ges, False)
    parser.setContentHandler(_Handler(parser, listener))
    parser.feed(text)
    parser.close()


def root_name(path: Path) -> str | None:
    """The local name of a file's root, even if the file is faulty. None if it cannot be told."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as stream:
            match = _ROOT.match(glance(stream.read(_HEAD)))
    except OSError:
        return None
    return _local(match[1]) if match else None


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Parser(DefusedExpatParser):
    """Lets a DOCTYPE pass if nothing depends on it. An external one is never opened."""

    def __init__(self, text: str) -> None:
        super().__init__(forbid_dtd=True, forbid_entities=True, forbid_external=False)
        self._text = text

    def defused_start_doctype_decl(
        self, name: str, sysid: str | None, pubid: str | None, has_internal_subset: bool
    ) -> None:
        if has_internal_subset:
            raise Refused("its DOCTYPE has declarations, and the checker expands no entities")
        # Expat would drop such a reference from an attribute without a word.
        if sysid is not None and _ENTITY.search(self._text):
            raise Refused("it uses entities of an external DTD, which the checker never opens")


class _Handler(ContentHandler):
    def __init__(self, parser: _Parser, listener: Listener) -> None:
        super().__init__()
        self._parser, self._listener = parser, listener

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        given = {key: value for key, value in attrs.items() if key.split(":")[0] != "xmlns"}
        # An attribute without a prefix wins over one of the same local name.
        attributes = {_local(key): given.get(_local(key), value) for key, value in given.items()}
        line, column = self._parser.getLineNumber() or 1, self._parser.getColumnNumber() or 0
        self._listener.start(Tag(_local(name), attributes, line, column + 1))

    def endElement(self, name: str) -> None:
        self._listener.end()
