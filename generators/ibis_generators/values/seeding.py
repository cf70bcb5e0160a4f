"""A backend of Hypothesis that gives the example of a seed, or of a sequence of choices.

What Hypothesis itself draws for a seed changes with its release, and with the constants of
whichever modules are loaded. A certificate needs the same files on every machine.
"""

import contextlib
import random
import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.control import BuildContext
from hypothesis.errors import Flaky, NoSuchExample, StopTest, UnsatisfiedAssumption
from hypothesis.internal.conjecture.data import ConjectureData
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

T = TypeVar("T")
# Any sequence gives a valid example. The simplest choice stands in for one that is absent or unfit.
Choices = tuple[Any, ...]


class Seed(NamedTuple):
    text: str
    # From 0 to below 1: the chance of True, and so of one more element in a list.
    size: float = 0.5


Source = Seed | Choices
_start: ContextVar[Source] = ContextVar("start", default=())


class Provider(PrimitiveProvider):
    def __init__(self, data: ConjectureData | None, /, source: Source | None = None) -> None:
        super().__init__(data)
        source = _start.get() if source is None else source
        self.choices: list[Any] = []
        # After so many, all are the simplest.
        self.needed = 0
        # Of all its methods, Python keeps only the stream of `random` the same in every release.
        self._random = random.Random(source.text).random if isinstance(source, Seed) else None
        self._size = source.size if isinstance(source, Seed) else 0.0
        self._given = iter(() if isinstance(source, Seed) else source)

    def _below(self, count: int) -> int:
        assert self._random
        if count <= 128:
            return int(self._random() * count)
        # As Hypothesis does, it favours the ends of a long range.
        if (share := self._random()) < 1 / 16:
            return 0 if share < 1 / 32 else count - 1
        return (int(self._random() * 2**53) << 53 | int(self._random() * 2**53)) % count

    def _chosen(self, fresh: Callable[[], T], simplest: T, fits: Callable[[T], bool]) -> T:
        value: T = fresh() if self._random else next(self._given, simplest)
        value = value if type(value) is type(simplest) and fits(value) else simplest
        self.choices.append(value)
        if value != simplest:
            self.needed = len(self.choices)
        return value

    def draw_boolean(self, p: float = 0.5) -> bool:
        return self._chosen(
            lambda: self._below(100) < 100 * self._size, p >= 1, lambda _: 0 < p < 1
        )

    def draw_integer(self, min_value: Any = None, max_value: Any = None, **others: Any) -> int:
        low: int = min_value
        return self._chosen(
            lambda: low + self._below(max_value - low + 1),
            min(max(others.get("shrink_towards", 0), low), max_value),
            lambda value: bool(low <= value <= max_value),
        )

    def draw_string(self, intervals: Any, *, min_size: int = 0, max_size: int = 100) -> str:
        def fresh() -> str:
            size = min_size + self._below(max_size - min_size + 1)
            return "".join(chr(intervals[self._below(len(intervals))]) for _ in range(size))

        first: str = intervals.char_in_shrink_order(0)
        return self._chosen(
            fresh,
            first * min_size,
            lambda text: min_size <= len(text) <= max_size and all(e in intervals for e in text),
        )

    def draw_float(self, *_: Any, **__: Any) -> Any:
        raise NotImplementedError("a seed gives only booleans, and bounded integers and strings")

    draw_bytes = draw_float


class _TestCase(ConjectureData):
    """It keeps none of the records that shrinking needs, which take most of the time of a draw."""

    def __init__(self, source: Source) -> None:
        super().__init__(random=None, provider=Provider, provider_kw={"source": source})
        self.max_length = sys.maxsize

    def draw(self, strategy: st.SearchStrategy[T], *_: Any, **__: Any) -> T:
        return strategy.do_draw(self)

    def draw_boolean(self, p: float = 0.5, *, forced: bool | None = None, **_: Any) -> bool:
        return self.provider.draw_boolean(p) if forced is None else forced

    def draw_integer(self, *bounds: Any, forced: int | None = None, **others: Any) -> int:
        return self.provider.draw_integer(*bounds, **others) if forced is None else forced


@contextlib.contextmanager
def drawing_from(source: Source) -> Iterator[ConjectureData]:
    """A test case of its own, whose `draw` takes nothing from the current one."""
    with BuildContext(data := _TestCase(source), wrapped_test=drawing_from):
        yield data


def example_of(strategy: st.SearchStrategy[T], source: Source = ()) -> tuple[T, Choices]:
    """One example, by default the simplest, and the choices that give it again."""
    try:
        with drawing_from(source) as data:
            strategy.validate()
            assert isinstance(data.provider, Provider)
            return data.draw(strategy), tuple(data.provider.choices[: data.provider.needed])
    except StopTest:
        raise UnsatisfiedAssumption from None


def sample(strategy: st.SearchStrategy[T], count: int, seed: object = 0) -> list[T]:
    """Examples that grow from small to large. There are fewer if the strategy rejects most."""
    found: list[T] = []
    for index in range(count + 20):
        with contextlib.suppress(UnsatisfiedAssumption):
            if len(found) < count:
                size = min(0.8 * index / count, 0.6)
                found.append(example_of(strategy, Seed(f"{seed}/{index}", size))[0])
    return found


def shrink(strategy: st.SearchStrategy[T], start: Choices, fails: Callable[[T], bool]) -> None:
    """Let Hypothesis shrink one example. `fails` sees each try, and keeps what it wants."""
    AVAILABLE_PROVIDERS["ibis"] = f"{__name__}.Provider"
    phases = [Phase.generate, Phase.shrink]
    once = settings(backend="ibis", max_examples=2, phases=phases, database=None, deadline=None)
    token = _start.set(start)
    try:
        with contextlib.suppress(NoSuchExample, Flaky):
            find(strategy, fails, settings=once, random=random.Random(0))
    finally:
        _start.reset(token)
