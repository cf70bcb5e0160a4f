"""The review as one page, in HTML or Markdown. Neither needs another file."""

import re
from collections.abc import Sequence
from importlib.metadata import version
from itertools import groupby

from ibis_harness.bird import blocks
from ibis_harness.bird.blocks import Block
from ibis_harness.bird.review.gathering import Gathered
from ibis_harness.bird.review.parts import Part
from ibis_harness.rendering.templating import ENVIRONMENT
from ibis_harness.terminal import printable

MARKER = "ibis-conformance bird review"
MOODS = {"good": "OK", "bad": "FAULT", "open": "OPEN", "": ""}
_GROUPS = {"item": "list", "detail": "list", "code": "code"}


def head(found: Gathered) -> tuple[str, str]:
    """The title, and the line below it."""
    sides = f"{found.impact.after}, against {found.impact.before}."
    maker = f"Made by ibis-conformance {version('ibis-conformance')}."
    return f"Review of {found.request.drafts[0].title}", f"{sides} {maker}"


def summary(parts: Sequence[Part]) -> list[Block]:
    return [Block("item", f"{MOODS[e.mood]}. ".lstrip(". ") + e.summary, e.title) for e in parts]


def markdown(found: Gathered, parts: Sequence[Part]) -> str:
    title, below = head(found)
    page = [Block("title", title), Block("text", below), *summary(parts)]
    for part in parts:
        page += [Block("heading", part.title), Block("text", part.summary), *part.blocks]
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(blocks.markdown(page)))
    return printable(f"<!-- {MARKER} -->\n{text}\n")


def html(found: Gathered, parts: Sequence[Part]) -> str:
    def grouped(part: Part) -> list[tuple[str, list[Block]]]:
        groups = groupby(part.blocks, lambda each: _GROUPS.get(each.kind, ""))
        return [(kind, list(each)) for kind, each in groups]

    title, below = head(found)
    sections = [(each, grouped(each)) for each in parts]
    template = ENVIRONMENT.get_template("review.html")
    return template.render(title=title, below=below, sections=sections, moods=MOODS, marker=MARKER)
