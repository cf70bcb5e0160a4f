"""The `draw` of a composite strategy, for code that builds a file step by step."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st

from ibis_generators.values.seeding import Source, drawing_from

T = TypeVar("T")
# Making a strategy costs far more than drawing from one, so one strategy runs every step.
_step: ContextVar[Callable[[], object]] = ContextVar("step")
_STEP = st.none().map(lambda _: bool(_step.get()()))
# 0 stands for the simplest data.
SEEDS = st.integers(0, 2**16)


@cache
def _runs(least: int, most: int) -> st.SearchStrategy[list[bool]]:
    return st.lists(_STEP, min_size=least, max_size=most)


@cache
def _ordinals(count: int) -> st.SearchStrategy[int]:
    # Hypothesis starts by drawing all that follows anew for each choice that counts from 0.
    return st.integers(1, count)


@cache
def one_in(odds: int) -> st.SearchStrategy[bool]:
    """True now and then. It shrinks to False."""
    return _ordinals(odds).map(lambda each: each == odds)


class Draw:
    def __init__(self, draw: Callable[[st.SearchStrategy[Any]], Any]) -> None:
        self._draw = draw
        self._is_simplest = False

    def __call__(self, strategy: st.SearchStrategy[T]) -> T:
        value: T = self._draw(strategy)
        return value

    def choice(self, options: Sequence[T]) -> T:
        """As `st.sampled_from`, without the cost of a new strategy."""
        is_settled = self._is_simplest or len(options) == 1
        return options[0 if is_settled else self._draw(_ordinals(len(options))) - 1]

    def some(self, items: Sequence[T], most: int) -> list[T]:
        """From one to `most` of the items, in any order."""
        left, taken = list(items), list[T]()

        def take() -> None:
            taken.append(left.pop(self.choice(range(len(left)))))

        self.repeat(take, min(most, len(left)), least=1)
        return taken

    def repeat(self, step: Callable[[], object], most: int, least: int = 0) -> None:
        """Run a step for each element of an `st.lists`, so that shrinking can drop any run."""
        if most > least and not self._is_simplest:
            self._run(_runs(least, most), step)
            return
        for _ in range(least):
            step()
        # It holds the place of the list, for which there may be room once the rest has shrunk.
        self(st.booleans())

    def group(self, step: Callable[[], object]) -> None:
        """Run a step whose choices shrink as a whole, to a single one that stands for the simplest.

        So an earlier choice, such as a model's type, can change what the step does and leave the
        meaning of all later choices as it is.
        """

        def run() -> None:
            if self.choice(range(8)):
                step()
            else:
                self.taking_from((), step)

        if self._is_simplest:
            step()
        else:
            self._run(_STEP, run)

    def bulk(self, step: Callable[[], object], count: int) -> None:
        """Run a step many times, each with the simplest choices.

        If a run could bring anything new, shrinking would keep them all for being so few choices.
        """
        self.taking_from((), lambda: [step() for _ in range(count)])

    def taking_from(self, source: Source, step: Callable[[], object]) -> None:
        """Run a step that draws nothing from the test case."""
        outer = self._draw, self._is_simplest
        with drawing_from(source) as data:
            self._draw, self._is_simplest = data.draw, not source
            step()
        self._draw, self._is_simplest = outer

    def _run(self, strategy: st.SearchStrategy[Any], step: Callable[[], object]) -> None:
        token = _step.set(step)
        try:
            self._draw(strategy)
        finally:
            _step.reset(token)
