"""Draws from our strategies without the engine of Hypothesis, and records the choices.

What Hypothesis draws for a seed changes with its release and with the constants of whichever
modules are loaded. A tape depends on its seed alone, and any edit of it still gives an example.
"""

import functools
import random
from collections.abc import Callable, Iterator
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar, cast
from weakref import WeakKeyDictionary

from hypothesis import strategies as st

T = TypeVar("T")
P = ParamSpec("P")

_PLAYS: WeakKeyDictionary[st.SearchStrategy[Any], Callable[["Player"], Any]] = WeakKeyDictionary()


class Tape(NamedTuple):
    """The choices of one task. What it lacks is taken as the simplest choice.

    The three kinds are kept apart, so that an edit of one leaves the others where they were.
    """

    numbers: tuple[int, ...] = ()
    parts: tuple["Tape", ...] = ()
    # For each repetition, a tape whose parts are its runs.
    repeats: tuple["Tape", ...] = ()


class Chance(NamedTuple):
    """Fresh choices. `richness`, from 0 to below 1, is the chance of each further repetition."""

    source: random.Random
    richness: float

    def below(self, count: int) -> int:
        # Of all its methods, Python keeps only the stream of `random` the same in every release.
        return int(self.source.random() * count)

    def runs(self, most: int) -> int:
        count = 0
        while count < most and self.source.random() < self.richness:
            count += 1
        return count


class _Frame:
    def __init__(self, tape: Tape) -> None:
        self.given: tuple[Iterator[int], Iterator[Tape], Iterator[Tape]]
        self.given = iter(tape.numbers), iter(tape.parts), iter(tape.repeats)
        self.numbers: list[int] = []
        self.parts: list[Tape] = []
        self.repeats: list[Tape] = []

    def tape(self) -> Tape:
        return Tape(tuple(self.numbers), tuple(self.parts), tuple(self.repeats))


class Player:
    """Stands in for the `draw` of Hypothesis."""

    def __init__(self, source: Tape | Chance) -> None:
        self._chance = source if isinstance(source, Chance) else None
        self.frame = _Frame(source if isinstance(source, Tape) else Tape())

    def __call__(self, strategy: st.SearchStrategy[T]) -> T:
        if (how := _PLAYS.get(strategy)) is None:
            raise TypeError(f"a tape cannot draw from {strategy}: use dice, and `tape.composite`")
        return cast(T, how(self))

    def below(self, count: int) -> int:
        given = self._chance.below(count) if self._chance else next(self.frame.given[0], 0)
        self.frame.numbers.append(min(given, count - 1))
        return self.frame.numbers[-1]

    def part(self, task: Callable[[], T]) -> T:
        return self._within(next(self.frame.given[1], Tape()), self.frame.parts, task)

    def repeat(self, strategy: st.SearchStrategy[T], most: int) -> list[T]:
        given = next(self.frame.given[2], Tape())
        count = self._chance.runs(most) if self._chance else min(len(given.parts), most)
        return self._within(given, self.frame.repeats, lambda: list(map(self, [strategy] * count)))

    def _within(self, given: Tape, record: list[Tape], task: Callable[[], T]) -> T:
        outer, self.frame = self.frame, _Frame(given)
        try:
            return task()
        finally:
            record.append(self.frame.tape())
            self.frame = outer


def play(strategy: st.SearchStrategy[T], source: Tape | Chance) -> tuple[T, Tape]:
    """One example, and the tape that gives it again."""
    player = Player(Tape(parts=(source,)) if isinstance(source, Tape) else source)
    return player(strategy), player.frame.parts[0]


def playable(strategy: st.SearchStrategy[T], how: Callable[[Player], T]) -> st.SearchStrategy[T]:
    """The strategy, which a tape now draws from in this way."""
    _PLAYS[strategy] = how
    return strategy


def composite(
    function: Callable[Concatenate[st.DrawFn, P], T],
) -> Callable[P, st.SearchStrategy[T]]:
    """`st.composite` for a function that draws only with dice and from other such strategies."""
    make = st.composite(function)

    @functools.wraps(make)
    def strategy(*args: P.args, **kwargs: P.kwargs) -> st.SearchStrategy[T]:
        def how(player: Player) -> T:
            return player.part(lambda: function(cast(st.DrawFn, player), *args, **kwargs))

        return playable(make(*args, **kwargs), how)

    return strategy
