"""Where the keywords of the checker's tree are among the bytes of a file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from ibis_harness.causes import words
from ibis_harness.reduce.bundle import Change, Edit
from ibis_refimpl.model.document import Document, Node
from ibis_spec.definitions import normal

_HEADING = re.compile(rb"[ \t]*\[([^\]\r\n]*)\]")


@dataclass(eq=False)
class Block:
    """A keyword's line and those up to the next keyword. Lines count from 0."""

    start: int
    end: int
    name: str
    """In normal form."""
    comment: bytes
    node: Node | None
    """None for a closing keyword, and for one that the checker has no place for."""
    parent: "Block | None" = None
    children: list["Block"] = field(default_factory=list)
    is_closer: bool = False

    @property
    def depth(self) -> int:
        return self.parent.depth + 1 if self.parent else 0

    @property
    def is_needed(self) -> bool:
        """Whether what holds it is illegal without it."""
        node = self.node
        if node is None or node.parent is None:
            return self.is_closer
        return node.parent.id in node.keyword.required and len(node.parent.all(node.id)) == 1

    def family(self) -> Iterator["Block"]:
        yield self
        for child in self.children:
            yield from child.family()


class Outline:
    """A file that is not made of keywords has lines, and no blocks."""

    def __init__(self, file: str, content: bytes, document: Document | None) -> None:
        self.file, self.content = file, content
        self.lines = content.splitlines(keepends=True)
        self.offsets = [0, *accumulate(map(len, self.lines))]
        self.blocks = self._blocks(document) if document and document.root.children else []
        self._starts = [each.start for each in self.blocks]

    def _blocks(self, document: Document) -> list[Block]:
        nodes = {e.line - 1: e for each in document.by_id.values() for e in each if e.parent}
        headings = {
            at: normal(match[1].decode("latin-1"))
            for at, line in enumerate(self.lines)
            if b"[" in line and (match := _HEADING.match(line))
        }
        starts = sorted(at for at in nodes.keys() | headings.keys() if at < len(self.lines))
        blocks: dict[int, Block] = {}
        unclosed: dict[str, Block] = {}
        comment = words.DEFAULT_COMMENT
        for start, end in zip(starts, [*starts[1:], len(self.lines)], strict=False):
            node = nodes.get(start)
            name = normal(node.keyword.name) if node else headings[start]
            comment = words.comment_after(self.lines[start].decode("latin-1"), comment)
            blocks[start] = block = Block(start, end, name, comment.encode("latin-1"), node)
            if node is None:
                block.parent = unclosed.pop(name, None)
                block.is_closer = block.parent is not None
            elif node.parent and node.parent.parent:
                block.parent = blocks.get(node.parent.line - 1)
            if node and node.keyword.end:
                unclosed[normal(node.keyword.end)] = block
            if block.parent:
                block.parent.children.append(block)
        return list(blocks.values())

    def block_at(self, line: int) -> Block | None:
        index = bisect_right(self._starts, line)
        return self.blocks[index - 1] if index else None

    def data(self, line: int) -> bytes:
        """A line without its comment and its end."""
        block = self.block_at(line)
        text = self.lines[line].rstrip(b"\r\n")
        if block and block.start == line and block.name == "comment char":
            match = re.match(rb"[^\]]*\]\s*\S*", text)
            return match[0] if match else text
        return text.partition(block.comment if block else words.DEFAULT_COMMENT.encode())[0]

    def body(self, block: Block) -> list[int]:
        """The lines below a keyword that hold data."""
        return [at for at in range(block.start + 1, block.end) if self.data(at).strip()]

    def argument(self, block: Block) -> bytes:
        return self.data(block.start).partition(b"]")[2].strip()

    def with_argument(self, block: Block, new: bytes) -> Edit:
        start, data = self.offsets[block.start], self.data(block.start)
        return Edit(self.file, start + data.find(b"]") + 1, start + len(data), b" " + new)

    def cut(self, start: int, end: int | None = None) -> Edit:
        return Edit(self.file, self.offsets[start], self.offsets[end or start + 1])

    def without(self, block: Block) -> Change:
        """Takes a keyword away with all that is under it."""
        return tuple(self.cut(each.start, each.end) for each in block.family())
