"""Choices that Hypothesis can shrink. The first option is always the simplest."""

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from hypothesis import strategies as st

from ibis_generators.values.tape import Player, composite, playable

T = TypeVar("T")
_PLAIN_ODDS = 19

# Hypothesis removes or resets the choices of one strategy as a whole. Making a strategy costs far
# more than drawing from one, so a single strategy runs whichever task is current.
_task: ContextVar[tuple["Dice", Callable[[], object]]] = ContextVar("task")


@composite
def _current_task(draw: st.DrawFn) -> None:
    dice, task = _task.get()
    outer, dice.draw = dice.draw, draw
    task()
    dice.draw = outer


_ONCE = _current_task()


@cache
def _runs(most: int) -> st.SearchStrategy[list[None]]:
    return playable(st.lists(_ONCE, max_size=most), lambda player: player.repeat(_ONCE, most))


@cache
def _below(count: int) -> st.SearchStrategy[int]:
    return st.sampled_from(range(count))


class Dice:
    def __init__(self, draw: st.DrawFn) -> None:
        # For another strategy that is made with `tape.composite`.
        self.draw = draw
        self._is_plain = False

    def between(self, low: int, high: int) -> int:
        """An integer. Both ends are included."""
        if self._is_plain or high <= low:
            return low
        count = high - low + 1
        draw: Callable[[st.SearchStrategy[int]], int] = self.draw
        return low + (draw.below(count) if isinstance(draw, Player) else draw(_below(count)))

    def pick(self, options: Sequence[T]) -> T:
        return options[self.between(0, len(options) - 1)]

    def one_in(self, odds: int) -> bool:
        return self.between(1, odds) == odds

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in items]

    def together(self, task: Callable[[], object]) -> None:
        """Run a task, whose choices then shrink as a whole."""
        if self._is_plain:
            task()
        else:
            self._run(_ONCE, lambda: self.varied(task))

    def varied(self, task: Callable[[], object]) -> None:
        """Run a task that, now and then, takes the first option everywhere without drawing.

        Once shrunk, any task thus takes up one choice. So an earlier choice, such as a model's
        type, can change which tasks run and leave the meaning of all later choices as it is.
        """
        was_plain = self._is_plain
        self._is_plain = self.between(0, _PLAIN_ODDS) == 0
        task()
        self._is_plain = was_plain

    def repeat(self, task: Callable[[], object], most: int) -> None:
        """Run a task from 0 to `most` times: half as often on average, but at most 5 on average.

        Shrinking can drop any one of the runs, which it cannot do in a loop over a drawn count.
        """
        if most > 0 and not self._is_plain:
            self._run(_runs(most), task)

    def _run(self, strategy: st.SearchStrategy[Any], task: Callable[[], object]) -> None:
        token = _task.set((self, task))
        try:
            self.draw(strategy)
        finally:
            _task.reset(token)
