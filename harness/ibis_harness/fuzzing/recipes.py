"""All that decides one generated file. Whatever the recipe, its verdict and values are true."""

from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators import Example, ibis_files
from ibis_generators.engine.plan import Plan, plan_of
from ibis_generators.engine.requests import target_of
from ibis_generators.faulty import SingleFault, faulty_files
from ibis_generators.registry import features
from ibis_generators.respellings import respellings
from ibis_generators.values.seeding import Source, example_of
from ibis_spec import Profile, standard

Made = Example | SingleFault


class Setting(NamedTuple):
    version: str
    drafts: tuple[str, ...] = ()
    """Built-in names, or folders."""

    @property
    def profile(self) -> Profile:
        return standard().profile(self.version, self.drafts)

    @property
    def plan(self) -> Plan:
        return plan_of(features(), self.profile)

    @property
    def draft_names(self) -> tuple[str, ...]:
        return tuple(standard().draft(each).name for each in self.drafts)


class Recipe(NamedTuple):
    """The default is the plainest file of a setting."""

    setting: Setting
    kind: str = ".ibs"
    having: tuple[str, ...] = ()
    lean: bool = False
    rule: str | None = None
    """The rule to break. Its fault chooses the kind of file, and what the file has."""
    choices: Source = ()
    respellings: tuple[tuple[str, Source], ...] = ()
    without: tuple[str, ...] = ()
    """Beside what no file of the run may have."""


def valid_files(recipe: Recipe, without: tuple[str, ...]) -> st.SearchStrategy[Example]:
    version, drafts = recipe.setting
    barred = [e for e in (*without, *recipe.without) if target_of(e, recipe.setting.plan)]
    return ibis_files(
        version, drafts, having=recipe.having, without=barred, lean=recipe.lean, kind=recipe.kind
    )


def strategy_of(recipe: Recipe, without: tuple[str, ...]) -> st.SearchStrategy[Made]:
    if recipe.rule:
        return faulty_files(*recipe.setting, rule=recipe.rule, lean=recipe.lean)
    return valid_files(recipe, without)


def follow(
    recipe: Recipe, without: tuple[str, ...], made: Made | None = None
) -> tuple[Made, Recipe]:
    """What the recipe makes, and the recipe with all its choices. `made` is drawn already."""
    if made is None:
        made, choices = example_of(strategy_of(recipe, without), recipe.choices)
        recipe = recipe._replace(choices=choices)
    if isinstance(made, SingleFault):
        return made, recipe._replace(kind=kind_of(made.twin))
    applied = []
    for name, source in recipe.respellings:
        changed, choices = example_of(respellings(st.just(made), [name], 1, 1), source)
        if changed.files != made.files:
            made = changed
            applied.append((name, choices))
    return made, recipe._replace(respellings=tuple(applied))


def kind_of(example: Example) -> str:
    return "." + example.entry.rpartition(".")[2]
