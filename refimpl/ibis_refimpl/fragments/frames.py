"""Supplies the keywords that a fragment stands under but does not show."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ibis_refimpl.fragments.shapes import Shapes
from ibis_refimpl.syntax.blocks import Block
from ibis_spec import Keyword, Profile
from ibis_spec.definitions import normal

_DEEPEST = 8


class Chain(NamedTuple):
    """A kind of file, and the keywords from its top level downwards."""

    kind: str
    keywords: tuple[Keyword, ...] = ()


class Frame(NamedTuple):
    """One way to complete a fragment."""

    kind: str
    # For a line of the fragment, the keywords that are put before it.
    implied: dict[int, tuple[Keyword, ...]]


class Framer:
    def __init__(self, profile: Profile, blocks: Sequence[Block], gaps: Sequence[int]) -> None:
        self._profile, self._blocks, self._gaps = profile, blocks, gaps
        self._ends: dict[str, list[Keyword]] = {}
        for keyword in (each for each in profile.keywords.values() if each.end):
            self._ends.setdefault(normal(keyword.end or ""), []).append(keyword)
        lines = enumerate(blocks[0].body.split("\n"))
        # The first line, if it is no keyword, and the keywords that it may belong to.
        self.headless, text = next((each for each in lines if each[1].strip()), (0, ""))
        self.owners = Shapes(profile).owners(text) if text else []

    def frames(self, kind: str | None) -> list[Frame]:
        """Each way to start the fragment, the likeliest first, in a file of this kind if given."""
        if self.owners:
            line, chains = self.headless, [c for each in self.owners for c in self._through(each)]
        else:
            starts = ((each.line, list(self._above(each))) for each in self._blocks[1:])
            line, chains = next((each for each in starts if each[1]), (1, []))
        chains = [each for each in chains if each.kind == kind] or chains or [Chain(".ibs")]
        chains.sort(key=lambda each: (each.kind != ".ibs", len(each.keywords)))
        return [self._frame(line, Chain(kind or each.kind, each.keywords)) for each in chains]

    def _above(self, block: Block) -> Iterator[Chain]:
        for keyword in self._profile.named(block.key):
            yield from (Chain(each.kind, each.keywords[:-1]) for each in self._through(keyword))
        for keyword in self._ends.get(block.key, ()):
            yield from self._through(keyword)

    def _through(self, keyword: Keyword, depth: int = 0) -> Iterator[Chain]:
        for id in keyword.parents:
            if id in self._profile.files:
                yield Chain(id, (keyword,))
            elif id in self._profile.keywords and id != keyword.id and depth < _DEEPEST:
                for chain in self._through(self._profile.keywords[id], depth + 1):
                    yield Chain(chain.kind, (*chain.keywords, keyword))

    def _frame(self, start: int, first: Chain) -> Frame:
        implied, stack = {start: first.keywords}, list(first.keywords)
        seen, last = {each.id for each in stack}, start
        for block in (each for each in self._blocks[1:] if each.line >= start):
            if not self._place(block, stack, first.kind):
                after_gap = any(last < each < block.line for each in self._gaps)
                chains = [each for each in self._above(block) if each.kind == first.kind]
                if chain := next((c for c in chains if after_gap or _is_free(c, seen)), None):
                    shared = sum(a is b for a, b in zip(stack, chain.keywords, strict=False))
                    implied[block.line], stack = chain.keywords[shared:], list(chain.keywords)
                    self._place(block, stack, first.kind)
            seen.update(each.id for each in stack)
            last = block.line
        return Frame(first.kind, implied)

    def _place(self, block: Block, stack: list[Keyword], kind: str) -> bool:
        """Follow a keyword on the stack of open ones. Return whether it has a place there."""
        for depth in range(len(stack), -1, -1):
            parent = stack[depth - 1] if depth else None
            if parent and parent in self._ends.get(block.key, ()):
                del stack[depth - 1 :]
                return True
            for keyword in self._profile.named(block.key):
                if set(keyword.parents) & ({parent.id} if parent else {kind, "*"}):
                    stack[depth:] = stack[depth:] if keyword.anywhere else [keyword]
                    return True
        return False


def _is_free(chain: Chain, seen: set[str]) -> bool:
    """Whether an example may leave this out unmarked: a [Component] or [Model] that it never shows.

    Any other keyword that has lost its parent is misplaced.
    """
    return (
        len(chain.keywords) == 1 and not chain.keywords[0].end and chain.keywords[0].id not in seen
    )
