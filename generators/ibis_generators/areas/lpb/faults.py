"""LPB C-Format designs, and what they ask of an IBIS file: docs/readings.md."""

import codecs
from collections.abc import Callable
from functools import partial

from ibis_generators.areas.lpb.valid.design import CHOICES, WITHOUT_MODEL, lpb_entry
from ibis_generators.areas.lpb.valid.markup import ENCODINGS, Document, Encoding, Tag
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.output.tree import Raw

faults = Faults()

_PKG, _INTERCONNECT = "ibis:pkg", "ibis:interconnect"

# It changes the document in place, and gives the item on whose line the fault is found.
Change = Callable[[Base, Document], Tag | str | Broken]


def _lpb_fault(rule: str, having: str = "short", *without: str) -> Callable[[Change], Change]:
    """Register a fault in the files of `lpb_designs`."""

    entry = partial(lpb_entry, [having], without)

    def register(change: Change) -> Change:
        name, needed = change.__name__.replace("_", "-"), CHOICES.get(having, ())

        @faults.add(f"lpb/{rule}", having=needed, without=without, entry=entry, name=name)
        def make(base: Base) -> Broken:
            source = base.valid.sources[base.valid.entry]
            assert isinstance(source, Raw) and isinstance(source.form, Document)
            document = source.form.copy()
            at = change(base, document)
            if isinstance(at, Broken):
                return at
            return _written(base, document.raw().data, document.line_of(at))

        return change

    return register


def _written(base: Base, data: bytes, line: int) -> Broken:
    return Broken(base.valid.with_source(base.valid.entry, Raw(data)), (base.valid.entry, line))


def _keep_in(base: Base, document: Document, encoding: Encoding) -> None:
    document.style = document.style._replace(encoding=encoding)
    base.valid = base.valid.with_source(base.valid.entry, document.raw())


def _set(tag: Tag, attribute: str, value: str | None) -> Tag:
    """None takes the attribute away."""
    pairs = (tag.attributes | {attribute: value}).items()
    tag.attributes = {name: each for name, each in pairs if each is not None}
    return tag


@_lpb_fault("encoding")
def latin_1_in_utf_8(base: Base, document: Document) -> Broken:
    comment = "<!-- 5 \xb5m -->"
    document.root.content.append(comment)
    _keep_in(base, document, base.pick([each for each in ENCODINGS if each.codec == "utf-8"]))
    data = document.raw().data.replace(comment.encode("utf-8"), comment.encode("latin-1"))
    return _written(base, data, document.line_of(comment))


@_lpb_fault("encoding")
def declaration_unlike_the_mark(base: Base, document: Document) -> Broken:
    encoding = Encoding("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE)
    _keep_in(base, document, encoding)
    document.style = document.style._replace(encoding=encoding._replace(name="Shift_JIS"))
    return _written(base, document.raw().data, 1)


@_lpb_fault("not-well-formed")
def broken_markup(base: Base, document: Document) -> str:
    text = base.pick(["</other>", "<port id=1/>", "R & D", '<port id="1" id="2"/>'])
    base.pick(document.root.find("socket")).content.append(text)
    return text


@_lpb_fault("element-repeated")
@_lpb_fault("element-repeated", "interconnect")
@_lpb_fault("element-repeated", WITHOUT_MODEL)
def element_twice(base: Base, document: Document) -> Tag:
    port = base.pick([each for each in document.root.find("ibis:ref_port") if each.content])
    element = base.pick([each for each in port.walk() if each is not port])
    return port.add(element.name, **element.attributes)


@_lpb_fault("pkg-type")
def type_unknown_or_absent(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find(_PKG)), "type", base.pick(["open", "", None]))


@_lpb_fault("interconnect-name", "interconnect")
def name_absent(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find(_INTERCONNECT)), "name", None)


@_lpb_fault("undefined-interconnect", "interconnect")
def interconnect_misnamed(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find(_INTERCONNECT)), "name", "none")


@_lpb_fault("file-not-found")
def file_misnamed(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find("reference")), "reffile", "none.ibs")


@_lpb_fault("undefined-component")
def component_misnamed(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find("ibis:ref_port")), "component", "none")


@_lpb_fault("no-package-model", "short", "Package Model")
def package_model_of_a_component_without(base: Base, document: Document) -> Tag:
    return _set(base.pick(document.root.find(_PKG)), "type", "package_model")
