"""All that decides one generated file. Whatever the recipe, its verdict and values are true."""

import random
from typing import NamedTuple, TypeVar

from hypothesis import strategies as st

from ibis_generators import Example, ibis_files, respelled
from ibis_generators.engine.requests import target_of
from ibis_generators.faulty import SingleFault, faulty_files
from ibis_generators.values.tape import Chance, Tape, play, playable
from ibis_spec import Profile, standard

T = TypeVar("T")


class Setting(NamedTuple):
    version: str
    drafts: tuple[str, ...] = ()
    """Built-in names, or folders."""

    @property
    def profile(self) -> Profile:
        return standard().profile(self.version, self.drafts)

    @property
    def draft_names(self) -> tuple[str, ...]:
        return tuple(standard().draft(each).name for each in self.drafts)


class Fresh(NamedTuple):
    """Choices that are yet to be made."""

    seed: str
    richness: float


class _Once(Chance):
    """A respelling is a repetition that may have no run. One that is asked for must have one."""

    def runs(self, most: int) -> int:
        return min(most, 1)


class Recipe(NamedTuple):
    """The default is the plainest file of a setting."""

    setting: Setting
    kind: str = ".ibs"
    having: tuple[str, ...] = ()
    lean: bool = False
    rule: str | None = None
    """The rule to break. Its fault chooses the kind of file, and what the file has."""
    choices: Tape | Fresh = Tape()
    respellings: tuple[tuple[str, Tape | Fresh], ...] = ()
    without: tuple[str, ...] = ()
    """Beside what no file of the run may have."""


def valid_files(recipe: Recipe, without: tuple[str, ...]) -> st.SearchStrategy[Example]:
    version, drafts = recipe.setting
    barred = [e for e in (*without, *recipe.without) if target_of(e, recipe.setting.profile)]
    return ibis_files(
        version, drafts, having=recipe.having, without=barred, lean=recipe.lean, kind=recipe.kind
    )


def follow(recipe: Recipe, without: tuple[str, ...]) -> tuple[Example | SingleFault, Recipe]:
    """What the recipe makes, and the recipe with every choice on tape."""
    if recipe.rule:
        faults = faulty_files(*recipe.setting, rule=recipe.rule, lean=recipe.lean)
        fault, tape = _play(faults, recipe.choices)
        return fault, recipe._replace(kind=kind_of(fault.twin), choices=tape)
    example, tape = _play(valid_files(recipe, without), recipe.choices)
    applied = []
    for name, choices in recipe.respellings:
        changed, played = _play(respelled(_just(example), only=name), choices, _Once)
        if changed.files != example.files:
            example = changed
            applied.append((name, played))
    return example, recipe._replace(choices=tape, respellings=tuple(applied))


def kind_of(example: Example) -> str:
    return "." + example.entry.rpartition(".")[2]


def _just(example: Example) -> st.SearchStrategy[Example]:
    return playable(st.just(example), lambda _: example)


def _play(
    strategy: st.SearchStrategy[T], choices: Tape | Fresh, chance: type[Chance] = Chance
) -> tuple[T, Tape]:
    if isinstance(choices, Tape):
        return play(strategy, choices)
    return play(strategy, chance(random.Random(choices.seed), choices.richness))
