"""An XML document, and its respellings: XML 1.0 sections 2, 3.1 and 4.3.3."""

import codecs
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from ibis_generators.output.tree import Raw
from ibis_generators.values.drawing import Draw


class Encoding(NamedTuple):
    # What the XML declaration calls it. With none, there is no declaration.
    name: str
    codec: str
    mark: bytes = b""


ENCODINGS = (
    Encoding("UTF-8", "utf-8"),
    Encoding("", "utf-8"),
    Encoding("UTF-8", "utf-8", codecs.BOM_UTF8),
    Encoding("Shift_JIS", "shift_jis"),
    Encoding("EUC-JP", "euc_jp"),
    Encoding("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("UTF-16", "utf-16-be", codecs.BOM_UTF16_BE),
)


class Style(NamedTuple):
    """All that is in the text and means nothing."""

    encoding: Encoding = ENCODINGS[0]
    quote: str = '"'
    # Whether an empty element has a start tag and an end tag.
    has_end_tags: bool = False
    indent: str = "  "
    gap: str = " "
    equals: str = "="
    is_reversed: bool = False
    trailing: str = ""
    comment: str = ""
    # A line that stands before each line but the declaration.
    above: str | None = None
    newline: str = "\n"


_COMMENTS = ("<!-- note -->", '<!-- <ibis:pkg type="none"/> & -->')
_LAYOUTS: Mapping[str, Sequence[Mapping[str, Any]]] = {
    "spacing": [{"gap": "   "}, {"gap": "\n      "}],
    "tabs": [{"gap": "\t", "indent": "\t"}],
    "equals-sign": [{"equals": " = "}],
    "indentation": [{"indent": ""}, {"indent": "     "}],
    "trailing-blanks": [{"trailing": " "}, {"trailing": "\t"}],
    "blank-lines": [{"above": ""}, {"above": "  "}],
    "comments": [{"comment": each} for each in _COMMENTS],
    "comment-lines": [{"above": each} for each in _COMMENTS],
    "crlf": [{"newline": "\r\n"}],
    "parameter-order": [{"is_reversed": True}],
}


@dataclass
class Tag:
    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    # A string is a line that is written as it is.
    content: list["Tag | str"] = field(default_factory=list)

    def add(self, name: str, /, **attributes: str) -> "Tag":
        self.content.append(child := Tag(name, attributes))
        return child

    def walk(self) -> Iterator["Tag"]:
        yield self
        for each in self.content:
            yield from each.walk() if isinstance(each, Tag) else ()

    def find(self, name: str) -> list["Tag"]:
        return [each for each in self.walk() if each.name == name]

    def copy(self) -> "Tag":
        content = [each.copy() if isinstance(each, Tag) else each for each in self.content]
        return Tag(self.name, dict(self.attributes), content)


@dataclass
class Document:
    root: Tag
    values: Any
    style: Style = field(default=Style())

    def copy(self) -> "Document":
        return replace(self, root=self.root.copy())

    def raw(self) -> Raw:
        _, codec, mark = self.style.encoding
        text = "".join(text for text, _ in self._lines()).replace("\n", self.style.newline)
        return Raw(mark + text.encode(codec), self.values, self.copy())

    def line_of(self, item: Tag | str) -> int:
        """The line on which an element, or a string of its content, starts."""
        line = 1
        for text, each in self._lines():
            if each is item:
                return line
            line += text.count("\n")
        raise LookupError("the item is not in this document")

    def respelled(self, name: str, draw: Draw) -> Raw:
        changes = draw.choice(_LAYOUTS.get(name, [{}]))
        return replace(self, style=self.style._replace(**changes)).raw()

    def _lines(self) -> Iterator[tuple[str, Tag | str | None]]:
        style = self.style
        if name := style.encoding.name:
            yield f'<?xml version="1.0" encoding="{name}"?>\n', None
        for depth, text, item in self._tags(self.root, 0):
            if style.above is not None:
                yield style.above + "\n", None
            yield f"{style.indent * depth}{text}{style.trailing}{style.comment}\n", item

    def _tags(self, tag: Tag, depth: int) -> Iterator[tuple[int, str, Tag | str | None]]:
        style = self.style
        entities = {style.quote: "&quot;" if style.quote == '"' else "&#39;"}
        pairs = [
            f"{name}{style.equals}{style.quote}{escape(value, entities)}{style.quote}"
            for name, value in tag.attributes.items()
        ]
        start = style.gap.join([tag.name, *pairs[:: -1 if style.is_reversed else 1]])
        if not tag.content:
            yield depth, f"<{start}></{tag.name}>" if style.has_end_tags else f"<{start}/>", tag
            return
        yield depth, f"<{start}>", tag
        for each in tag.content:
            if isinstance(each, Tag):
                yield from self._tags(each, depth + 1)
            else:
                yield depth + 1, each, each
        yield depth, f"</{tag.name}>", None
