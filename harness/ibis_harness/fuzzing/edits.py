"""Recipes that are a little simpler than a given one."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from ibis_generators.values.tape import Tape
from ibis_harness.fuzzing.recipes import Fresh, Recipe

T = TypeVar("T")
_Put = Callable[[Tape], Recipe]


def plainer(recipe: Recipe, plainest: Recipe) -> Iterator[Recipe]:
    """With less asked for, the boldest first."""
    first = plainest.setting
    yield plainest._replace(respellings=recipe.respellings)
    yield Recipe(recipe.setting, recipe.kind, respellings=recipe.respellings)
    yield recipe._replace(setting=first, choices=Tape())
    yield recipe._replace(choices=Tape())
    yield recipe._replace(respellings=())
    for at in range(len(recipe.respellings)):
        yield recipe._replace(respellings=_spliced(recipe.respellings, at))
    for at, wish in enumerate(recipe.having):
        yield recipe._replace(having=_spliced(recipe.having, at))
        yield recipe._replace(having=_spliced(recipe.having, at, wish.partition(".")[0]))
    yield recipe._replace(setting=first)
    yield recipe._replace(setting=recipe.setting._replace(drafts=first.drafts))


def cut(recipe: Recipe) -> Iterator[Recipe]:
    """With the choices of one task made the simplest, or one repetition left out."""
    return _edited(_cuts, recipe)


def lowered(recipe: Recipe) -> Iterator[Recipe]:
    """With one choice made simpler."""
    return _edited(_lowered, recipe)


def weight(recipe: Recipe) -> int:
    """How far its choices are from the simplest."""
    return sum(sum(tape.numbers) for tape, _ in _tapes(recipe))


def _edited(edit: Callable[[Tape], Iterable[Tape]], recipe: Recipe) -> Iterator[Recipe]:
    return (put(new) for tape, put in _tapes(recipe) for new in edit(tape))


def _cuts(tape: Tape) -> Iterator[Tape]:
    if not _is_blank(tape):
        yield Tape()
    for at, repeat in enumerate(tape.repeats):
        for run in reversed(range(len(repeat.parts))):
            fewer = Tape(parts=_spliced(repeat.parts, run))
            yield tape._replace(repeats=_spliced(tape.repeats, at, fewer))
    if any(tape.numbers):
        yield tape._replace(numbers=())


def _lowered(tape: Tape) -> Iterator[Tape]:
    for at, number in enumerate(tape.numbers):
        for lower in sorted(each for each in {0, 1, number // 2} if each < number):
            yield tape._replace(numbers=_spliced(tape.numbers, at, lower))


def _is_blank(tape: Tape) -> bool:
    has_runs = any(each.parts for each in tape.repeats)
    return not (any(tape.numbers) or has_runs) and all(map(_is_blank, tape.parts))


def _tapes(recipe: Recipe) -> Iterator[tuple[Tape, _Put]]:
    """Every tape in a recipe, the outer first, each with a way to put another in its place."""

    def put_respelling(at: int, new: Tape) -> Recipe:
        changed = recipe.respellings[at][0], new
        return recipe._replace(respellings=_spliced(recipe.respellings, at, changed))

    def put_within(put: _Put, outer: Tape, field: str, at: int, new: Tape) -> Recipe:
        changed: dict[str, Any] = {field: _spliced(getattr(outer, field), at, new)}
        return put(outer._replace(**changed))

    left: deque[tuple[Tape | Fresh, _Put]] = deque()
    left.append((recipe.choices, lambda new: recipe._replace(choices=new)))
    left += ((each[1], partial(put_respelling, at)) for at, each in enumerate(recipe.respellings))
    while left:
        tape, put = left.popleft()
        assert isinstance(tape, Tape), "the recipe of a specimen has all its choices"
        yield tape, put
        for field in ("repeats", "parts"):
            inner = enumerate(getattr(tape, field))
            left += ((each, partial(put_within, put, tape, field, at)) for at, each in inner)


def _spliced(items: tuple[T, ...], at: int, *new: T) -> tuple[T, ...]:
    return (*items[:at], *new, *items[at + 1 :])
