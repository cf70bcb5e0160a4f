"""A page as a list of blocks, which becomes text for a terminal, Markdown or HTML."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from ibis_harness.rendering.escaping import as_text
from ibis_harness.terminal import wrapped

Kind = Literal["title", "heading", "subheading", "text", "item", "detail", "code", "diff"]
# How a part fares: it is fine, it fails, or it leaves something open.
Mood = Literal["", "good", "bad", "open"]

_LONGEST = 4000
_FORMS = {"title": "# {}", "heading": "\n## {}\n", "subheading": "\n### {}\n", "text": "\n{}\n"}


class Block(NamedTuple):
    kind: Kind
    text: str
    # What stands before an item, or above a piece of code.
    label: str = ""
    mood: Mood = ""


def text(blocks: Iterable[Block]) -> Iterator[str]:
    for kind, said, label, _ in blocks:
        if kind in ("heading", "subheading"):
            yield from ("", said, "-" * len(said))
        elif kind in ("code", "diff"):
            yield textwrap.indent(f"{label}\n{said}" if label else said, "      ")
        else:
            indent = "    " * (kind == "detail")
            said = f"{label}: {said}" if label else said
            yield wrapped(said, indent, indent + "    " * (kind != "text"))


def markdown(blocks: Iterable[Block], *, level: int = 1) -> Iterator[str]:
    """`level` is that of the title: 2 suits a page that has no headings but subheadings."""
    is_in_list = False
    for kind, said, label, _ in blocks:
        if kind in ("code", "diff"):
            fence = "`" * max(3, 1 + max(map(len, re.findall("`+", said)), default=0))
            code = f"{fence}{'diff' if kind == 'diff' else 'text'}\n{said}\n{fence}"
            code = f"{_escaped(label)}\n\n{code}" if label else code
            yield "\n" + textwrap.indent(code, "  " * is_in_list) + "\n"
            continue
        is_in_list = kind in ("item", "detail")
        form = _FORMS.get(kind, "- {}" if kind == "item" else "  - {}")
        start = f"**{_escaped(label)}:** " if label else ""
        yield form.replace("#", "#" * level, kind == "title").format(start + _escaped(said))


def _escaped(said: str) -> str:
    # At the start of a block, these would begin a list or a rule.
    return re.sub(r"^([0-9]*)([-+=.)])", r"\1\\\2", as_text(said, _LONGEST))
