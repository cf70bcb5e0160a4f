"""What may be taken out of the files, from whole files down to blanks."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from ibis_harness.reduce.bundle import Change, Edit
from ibis_harness.reduce.outline import Outline

Cuts = Callable[[Outline], Iterator[Change]]
_DEEPEST = 4
# What opens and closes a branch, in the files that are trees. The rest is passed over.
_TREES = {
    ".ami": re.compile(rb'"[^"]*"|\|[^\r\n]*|(?P<open>\()|(?P<close>\))'),
    ".xml": re.compile(
        rb"<!--.*?-->|<[?!][^<>]*>|(?P<close></[^<>]*>)|(?P<leaf><[^<>]*/>)|(?P<open><[^<>]*>)",
        re.DOTALL,
    ),
}
_SUBCIRCUITS = re.compile(rb"(?im)^[ \t]*(?:(?P<open>\.subckt\b)|(?P<close>\.ends\b.*))")
# The checker reads only so much of a netlist or a Touchstone file, but other readers need these.
_FRAME = re.compile(rb"(?i)\s*(?:\.subckt|\.ends|#|\[)")
_BLANKS = re.compile(rb"^[ \t]+|[ \t]+$|(?P<between>[ \t]{2,}|\t)")


def files(outline: Outline) -> Iterator[Change]:
    yield (Edit(outline.file, 0, len(outline.content), None),)


def contents(outline: Outline) -> Iterator[Change]:
    """An executable model only has to exist."""
    if outline.content and not outline.blocks:
        yield (Edit(outline.file, 0, len(outline.content)),)


def branches(depth: int, outline: Outline) -> Iterator[Change]:
    """Keywords with all that is under them. The last depth stands for all the deeper ones."""

    def is_meant(own: int) -> bool:
        return min(own, _DEEPEST) == depth

    for block in outline.blocks:
        if is_meant(block.depth) and not block.is_needed:
            yield outline.without(block)
    pattern = None if outline.blocks else _TREES.get(outline.file[-4:].lower(), _SUBCIRCUITS)
    opened: list[int] = []
    for match in pattern.finditer(outline.content) if pattern else ():
        if match.lastgroup in ("open", "leaf"):
            opened.append(match.start())
        if match.lastgroup in ("close", "leaf") and opened:
            start = opened.pop()
            if is_meant(len(opened)):
                yield (Edit(outline.file, start, match.end()),)


def idle_lines(outline: Outline) -> Iterator[Change]:
    """Blank lines, and those with only a comment."""
    if _is_text(outline):
        idle = (at for at in range(len(outline.lines)) if not outline.data(at).strip())
        yield from ((outline.cut(at),) for at in idle)


def long_bodies(outline: Outline) -> Iterator[Change]:
    """All of a table or list but its ends: most tables have nothing to do with the defect."""
    for block in outline.blocks:
        named = {each.line - 1 for each in block.node.parameters} if block.node else set()
        body = [at for at in outline.body(block) if at > max(named, default=0)]
        if len(body) > 2:
            yield (outline.cut(body[1], body[-1]),)


def lines(outline: Outline) -> Iterator[Change]:
    """Rows, sub-parameters and running text, and any line of a file without keywords."""
    if _is_text(outline):
        framing = (at for at, line in enumerate(outline.lines) if _FRAME.match(line))
        fixed = {each.start for each in outline.blocks} or set(framing)
        # The official checker takes no row of a matrix that is empty.
        fixed.update(at for e in outline.blocks if e.name == "row" for at in outline.body(e)[:1])
        yield from ((outline.cut(at),) for at in range(len(outline.lines)) if at not in fixed)


def comments(outline: Outline) -> Iterator[Change]:
    for at, line in enumerate(outline.lines if _is_text(outline) else ()):
        start, end = len(outline.data(at)), len(line.rstrip(b"\r\n"))
        if start < end:
            yield (Edit(outline.file, outline.offsets[at] + start, outline.offsets[at] + end),)


def blanks(outline: Outline) -> Iterator[Change]:
    for start, line in zip(
        outline.offsets, outline.lines if _is_text(outline) else (), strict=False
    ):
        if edits := tuple(
            Edit(outline.file, start + e.start(), start + e.end(), b" " if e["between"] else b"")
            for e in _BLANKS.finditer(line.rstrip(b"\r\n"))
        ):
            yield edits


def _is_text(outline: Outline) -> bool:
    return b"\0" not in outline.content


COARSEST_FIRST: tuple[Cuts, ...] = (
    files,
    contents,
    partial(branches, 0),
    idle_lines,
    long_bodies,
    *(partial(branches, depth) for depth in range(1, _DEEPEST + 1)),
    lines,
    comments,
    blanks,
)
