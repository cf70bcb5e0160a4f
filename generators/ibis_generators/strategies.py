"""The public strategies for valid files and their parts."""

from collections.abc import Sequence
from string import ascii_letters, ascii_lowercase, digits

from hypothesis import strategies as st

from ibis_generators.engine.part import Build
from ibis_generators.engine.recipes import (
    Drafts,
    Recipe,
    drafts_of,
    examples,
    labels,
    recipe_of,
    recipes_of,
)
from ibis_generators.engine.solving import solve
from ibis_generators.entry_files import ENTRY_FILES
from ibis_generators.output.example import Example, Section
from ibis_generators.output.ordering import Names, listed
from ibis_generators.registry import plans_of
from ibis_generators.values.drawing import Draw, one_in
from ibis_generators.values.names import words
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
    recipes = recipes_of(plans_of(version, named), listed(having), listed(without), kind)

    def entry(build: Build) -> str:
        build.file(kind, name := _stem(build) + kind).fill()
        return name

    return examples(recipes, labels(named), entry, lean)


def _stem(build: Build) -> str:
    if build.focus is not None or not build.draw(one_in(8)):
        return "case"
    # The figure for 3.1 is in doubt.
    most = build.profile.limits["file-stem-length"] if build.since("3.2") else 8
    letters = ascii_lowercase if build.has_rule("file-name/upper-case") else ascii_letters
    marks = build.profile.tables["file-names"]["punctuation"]
    # No command line takes it for an option, and Windows for no device.
    return "x" + build.draw(words(most - 1, letters + digits + "".join(marks)))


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
    recipes = recipes_of(plans_of(version, named), wanted, listed(without), kind)
    return _sections(recipes, labels(named), kind)


@st.composite
def _sections(
    draw: st.DrawFn, recipes: Sequence[Recipe], drafts: tuple[str, ...], kind: str
) -> Section:
    recipe = draw(st.sampled_from(recipes))
    build = recipe.start(Draw(draw), {recipe.requests[0].keyword})
    build.file(kind, "case" + kind).fill()
    solve(build, "case" + kind)
    example = build.example("case" + kind, drafts)
    marks = [each.mark for each in build.parts if each.meets(recipe.requests[0])]
    return Section(
        next(e for e in example.find(recipe.requests[0].keyword) if e.mark in marks), example
    )


def versions_having(having: Names, drafts: Drafts = (), *, kind: str = ".ibs") -> list[str]:
    """The versions, oldest first, whose files can be given each of `having`."""
    plans = plans_of(standard().versions, drafts)
    return sorted(
        (e.profile.version for e in plans if recipe_of(e, listed(having), kind)), key=order
    )
