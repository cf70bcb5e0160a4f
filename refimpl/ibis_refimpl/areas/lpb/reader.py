"""Finds the references to IBIS in a C-Format file, and judges the elements of the extension."""

from typing import NamedTuple
from xml.sax import SAXParseException

from ibis_refimpl.areas.lpb.design import Design, Port, Reference
from ibis_refimpl.areas.lpb.encoding import UnknownEncoding, WrongEncoding, decode
from ibis_refimpl.areas.lpb.markup import Refused, Tag, walk
from ibis_refimpl.model.document import Document
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.functions import file_reader
from ibis_refimpl.model.records import Place
from ibis_refimpl.model.wording import one_of, short, suggestion


@file_reader("lpb")
def read(document: Document, data: bytes) -> Design:
    """The design; an empty one after a fault of the XML itself. Raises `UnreadableFile`."""
    facts, path = document.profile.tables["lpb"], document.path
    document.version = document.reading.version or facts["ibis_version"]
    if not data.strip():
        raise UnreadableFile(f"{path} is empty, not an LPB C-Format file")
    reader = _Reader(document)
    try:
        walk(decode(data), reader)
    except WrongEncoding as error:
        document.fault("lpb/encoding", error, str(error))
        return Design()
    except SAXParseException as error:
        place = Place(error.getLineNumber() or 1, (error.getColumnNumber() or 0) + 1)
        document.fault("lpb/not-well-formed", place, f"this is not XML: {error.getMessage()}")
        return Design()
    except UnknownEncoding as error:
        raise UnreadableFile(f"{path} is in the encoding {error}, which we do not know") from None
    except Refused as error:
        raise UnreadableFile(f"{path} is not read: {error}") from None
    root = reader.design.root
    if root and root.name != facts["root"] and not reader.design.references:
        said = f"its root is {short(root.name)}, not {facts['root']}"
        raise UnreadableFile(f"{path} is not an LPB C-Format file: {said}")
    return reader.design


class _Scope(NamedTuple):
    """What an element stands in."""

    module: Tag | None = None
    reference: Reference | None = None
    connection: Tag | None = None
    # Only if the ref_port is its parent.
    port: Port | None = None


class _Reader:
    def __init__(self, document: Document) -> None:
        self._fault, self._facts = document.fault, document.profile.tables["lpb"]
        self.design = Design()
        self._scopes = [_Scope()]

    def start(self, tag: Tag) -> None:
        self.design.root = self.design.root or tag
        outer = self._scopes[-1]
        name = self._facts["variants"].get(tag.name, tag.name)
        if name in self._facts["elements"]:
            self._take_element(outer, name, tag)
        self._scopes.append(_inside(outer, tag))

    def end(self) -> None:
        scope = self._scopes.pop()
        reference, port = scope.reference, scope.port
        if port and (port.elements or port.component is not None or _is_ibis(reference)):
            self._take_port(scope, port)
        is_closed = reference is not self._scopes[-1].reference
        if reference and is_closed and (reference.ports or reference.is_to_ibis):
            self.design.references.append(reference)

    def _take_port(self, scope: _Scope, port: Port) -> None:
        if scope.reference:
            scope.reference.ports.append(port)
        else:
            self.design.references.append(Reference(None, scope.module, [port]))
        if port.component is None:
            self._fault("lpb/no-component", port.tag, "ref_port should name its component")
        both = [tag for name, tag in port.elements.items() if name != "without_model"]
        if len(both) > 1:
            message = "the extension does not say what pkg and interconnect mean together"
            self._fault("lpb/pkg-and-interconnect", both[1], message)

    def _take_element(self, scope: _Scope, name: str, tag: Tag) -> None:
        if scope.port is None:
            if _is_ibis(scope.reference):
                message = f"{tag.name} should be a child of ref_port, and is not read here"
                self._fault("lpb/outside-port", tag, message)
        elif (first := scope.port.elements.setdefault(name, tag)) is not tag:
            message = f"this ref_port already has {name} on line {first.line}, and may have one"
            self._fault("lpb/element-repeated", tag, message)
        else:
            self._check_element(name, tag)

    def _check_element(self, name: str, tag: Tag) -> None:
        if name != tag.name:
            self._fault("lpb/variant-spelling", tag, f"{tag.name} is read as {name}")
        types, kind = self._facts["types"], tag.attributes.get("type")
        if name == "pkg" and kind not in types:
            said = "no type" if kind is None else f'the type "{short(kind)}"'
            message = f"pkg has {said}, but takes {one_of(types)}{suggestion(kind or '', types)}"
            self._fault("lpb/pkg-type", tag, message)
        if name == "interconnect" and not tag.attributes.get("name"):
            message = "interconnect needs the name of an [Interconnect Model]"
            self._fault("lpb/interconnect-name", tag, message)


def _is_ibis(reference: Reference | None) -> bool:
    return reference is not None and reference.is_to_ibis


def _inside(outer: _Scope, tag: Tag) -> _Scope:
    if tag.name == "module":
        return _Scope(tag)
    if tag.name == "reference":
        return _Scope(outer.module, Reference(tag, outer.module))
    if tag.name == "connection":
        return outer._replace(connection=tag, port=None)
    if tag.name == "ref_port":
        return outer._replace(port=Port(tag, outer.connection))
    return outer._replace(port=None) if outer.port else outer
