"""The public strategies for valid files and their parts."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ibis_generators.engine.build import Build
from ibis_generators.engine.plan import plan_of
from ibis_generators.engine.recipes import (
    Drafts,
    Names,
    Recipe,
    drafts_of,
    label,
    listed,
    profiles_of,
    recipe_of,
    recipes_of,
)
from ibis_generators.entry_files import ENTRY_FILES
from ibis_generators.output.example import Example, Section
from ibis_generators.values.dice import Dice
from ibis_generators.values.tape import composite
from ibis_spec import standard
from ibis_spec.versions import order


def ibis_files(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    lean: bool = False,
    kind: str = ".ibs",
) -> st.SearchStrategy[Example]:
    """Files that break no rule and get no warning, each with its values.

    `version` is one or several. By default it is any, or with `drafts` the one that they were
    written against. Each file has all of `having` and none of `without`: keywords (`Ramp`),
    sub-parameters (`Ramp.R_load`), choices (`Model.Model_type=Series`) and features; `having` also
    takes columns (`Pin.r_pin`) and places (`Submodel > Ramp`). A version that cannot have them is
    left out. With `lean`, optional things are added only inside the keywords of `having`.
    The kinds `.ami` and `.xml` are those of `ami_files` and `lpb_designs`.
    """
    if kind in ENTRY_FILES:
        return ENTRY_FILES[kind](version, drafts, having=having, without=without, lean=lean)
    named = drafts_of(drafts)
    recipes = recipes_of(profiles_of(version, named), listed(having), listed(without), kind)
    return _files(recipes, tuple(map(label, named)), kind, lean)


@composite
def _files(
    draw: st.DrawFn, recipes: Sequence[Recipe], drafts: tuple[str, ...], kind: str, lean: bool
) -> Example:
    dice = Dice(draw)
    plan, wishes = dice.pick(recipes)
    build = Build(dice, plan, wishes, {each.keyword for each in wishes} if lean else None)
    name = _stem(build) + kind
    build.file(kind, name).fill()
    return build.example(name, drafts)


def _stem(build: Build) -> str:
    if build.focus is not None or not build.dice.one_in(8):
        return "case"
    longest = "long" * 15
    # The figure for 3.1 is in doubt.
    most = build.profile.limits["file-stem-length"] if build.since("3.2") else 8
    marks = build.profile.tables["file-names"]["punctuation"]
    capitals = [] if build.has_rule("file-name/upper-case") else ["Case"]
    return build.dice.pick(["a", longest[:most], *capitals, *(f"a{each}b" for each in marks)])


def keywords(
    name: str,
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    kind: str = ".ibs",
) -> st.SearchStrategy[Section]:
    """Any one keyword with all that stands under it, in the least file that holds it.

    `name` is written as for `having` of `ibis_files`, so it may ask for a member or a choice.
    """
    named = drafts_of(drafts)
    wanted = [name, *listed(having)]
    recipes = recipes_of(profiles_of(version, named), wanted, listed(without), kind)
    return _sections(recipes, tuple(map(label, named)), kind)


@composite
def _sections(
    draw: st.DrawFn, recipes: Sequence[Recipe], drafts: tuple[str, ...], kind: str
) -> Section:
    dice = Dice(draw)
    plan, wishes = dice.pick(recipes)
    build = Build(dice, plan, wishes, {wishes[0].keyword})
    build.file(kind, "case" + kind).fill()
    example = build.example("case" + kind, drafts)
    part = next(filter(wishes[0].holds_in, build.parts))
    node = next(each for each in example.find(part.id) if each.mark is part.mark)
    return Section(node, example)


def components(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [Component], with its pins and whatever else it may hold."""
    return keywords("Component", version, drafts, having=having, without=without)


def models(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    model_type: str | None = None,
    having: Names = (),
    without: Names = (),
) -> st.SearchStrategy[Section]:
    """A [Model] of any type or of one, whose tables make electrical sense."""
    name = f"Model.Model_type={model_type}" if model_type else "Model"
    return keywords(name, version, drafts, having=having, without=without)


def submodels(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [Submodel], and a model that adds it."""
    return keywords("Submodel", version, drafts, having=having, without=without)


def versions_having(having: Names, drafts: Drafts = (), *, kind: str = ".ibs") -> list[str]:
    """The versions, oldest first, whose files can be given each of `having`."""
    profiles = profiles_of(standard().versions, drafts_of(drafts))
    able = (each for each in profiles if recipe_of(plan_of(each), listed(having), kind))
    return sorted((each.version for each in able), key=order)
