"""Edits that do away with an error: a cut leaves pins without a model, and counts too high."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from ibis_corpus import Expected
from ibis_harness.reduce.bundle import Edit
from ibis_harness.reduce.outline import Block, Outline

_MODEL_OF_PIN = re.compile(rb"\s*\S+\s+\S+\s+(\S+)")
_PIN_LISTS = ("pin numbers", "pin list")


def remedy(error: Expected, outline: Outline) -> tuple[Edit, ...]:
    """As a rule, what has the error goes too; a pin gets another model.

    Nothing, if the file cannot do without it.
    """
    line = (error.line or 0) - 1
    block = outline.block_at(line)
    if block is None or line >= len(outline.lines):
        return ()
    if error.rule == "file-name/mismatch":
        return (outline.with_argument(block, PurePosixPath(outline.file).name.encode()),)
    if error.rule == "pin/undefined-model-name" and (
        model := _MODEL_OF_PIN.match(outline.data(line))
    ):
        start = outline.offsets[line]
        others = (outline.argument(each) for each in outline.blocks if each.name == "model")
        return (
            Edit(outline.file, start + model.start(1), start + model.end(1), next(others, b"NC")),
        )
    if line != block.start:
        return (outline.cut(line),)
    while block.is_needed:
        if block.parent is None:
            return ()
        block = block.parent
    return outline.without(block)


def recount(outline: Outline) -> Iterator[Edit]:
    """Fit each package model and board to the pins that it has left."""
    for owner in outline.blocks:
        members = {each.name: each for each in owner.children}
        listed = next((members[each] for each in _PIN_LISTS if each in members), None)
        if listed is None or not (pins := _pins(outline, listed)):
            continue
        count, new = members.get("number of pins"), b"%d" % len(pins)
        if count and outline.argument(count) != new:
            yield outline.with_argument(count, new)
            for matrix in (each for each in owner.family() if each.name.endswith(" matrix")):
                yield from _fit(outline, matrix, pins)


def _pins(outline: Outline, listed: Block) -> dict[bytes, int]:
    """Each pin with its place. A line that goes on with a stub starts with none."""
    firsts = (re.split(rb"[\s=]", outline.data(at).strip())[0] for at in outline.body(listed))
    others = (b"len", b"l", b"r", b"c", b"fork", b"endfork", b"/")
    return {pin: at for at, pin in enumerate(e for e in firsts if e.lower() not in others)}


def _fit(outline: Outline, matrix: Block, pins: dict[bytes, int]) -> Iterator[Edit]:
    is_sparse = outline.argument(matrix).lower() == b"sparse_matrix"
    width = len(pins)
    for block in matrix.children:
        argument, body = outline.argument(block), outline.body(block)
        if block.name == "bandwidth" and argument.isdigit():
            width = min(width, int(argument) + 1)
            yield outline.with_argument(block, b"%d" % (width - 1))
        elif argument not in pins:
            yield from outline.without(block)
        elif is_sparse:
            yield from (outline.cut(at) for at in body if outline.data(at).split()[0] not in pins)
        else:
            ends = [
                outline.offsets[at] + each.end()
                for at in body
                for each in re.finditer(rb"\S+", outline.data(at))
            ]
            if len(ends) > (kept := min(width, len(pins) - pins[argument])):
                yield Edit(outline.file, ends[kept - 1], ends[-1])
