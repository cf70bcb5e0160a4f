"""The public strategies for entry files that are not made of keywords: .ami, and LPB designs."""

import difflib
from collections.abc import Sequence

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.vocabulary import (
    DIRECTIONS,
    Vocabulary,
    vocabulary_of,
    words_of,
)
from ibis_generators.areas.lpb.valid.design import CHOICES, WITHOUT_MODEL, Design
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
    recipes_of,
)
from ibis_generators.engine.requests import target_of
from ibis_generators.output.example import Example
from ibis_generators.values.dice import Dice
from ibis_generators.values.tape import composite
from ibis_spec import IbisError, Profile, standard
from ibis_spec.versions import order

_LPB_WORDS = (*CHOICES, WITHOUT_MODEL)


def ami_files(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    lean: bool = False,
    direction: str | None = None,
) -> st.SearchStrategy[Example]:
    """Parameter files that break no rule and get no warning, with the files that they name.

    `version` is that of AMI_Version. `having` and `without` take reserved parameters (`Tx_Jitter`),
    usages (`Dep`), types (`Tap`), formats (`Table`) and leaves (`List_Tip`). `direction` is `Tx`
    or `Rx`, and by default either. With `lean`, a file has only what it must.
    """
    named, wanted, barred = drafts_of(drafts), listed(having), frozenset(listed(without))
    if direction not in (None, *DIRECTIONS):
        raise IbisError(f"{direction} is no direction", "the directions are Tx and Rx")
    profiles = profiles_of(version, named)
    _require_ami_words(wanted, listed(without), standard().profile(None, named))
    directions = [direction] if direction else DIRECTIONS
    options = [_vocabularies(each, directions, wanted, barred) for each in profiles]
    if not any(options):
        asked = [*(f" with {e}" for e in wanted), *(f" without {e}" for e in sorted(barred))]
        asked += [f" for {direction}"] if direction else []
        versions = ", ".join(sorted((each.version for each in profiles), key=order))
        raise IbisError(f"no legal .ami file{','.join(asked)} can be generated for IBIS {versions}")
    return _ami_files(list(filter(None, options)), wanted, tuple(map(label, named)), lean)


def _require_ami_words(wanted: Sequence[str], barred: Sequence[str], profile: Profile) -> None:
    """What `without` bars from keyword files is in no .ami file anyway."""
    known = words_of(profile)
    profiles = map(standard().profile, standard().versions) if {*barred} - {*known} else []
    elsewhere = {e for other in (profile, *profiles) for e in barred if target_of(e, other)}
    for each in (*wanted, *(each for each in barred if each not in elsewhere)):
        if each not in known:
            close = difflib.get_close_matches(each, known, 1)
            raise IbisError(
                f"{each} is no reserved parameter, usage, type, format or leaf of .ami files",
                hint=f"did you mean {close[0]}?" if close else "write Tx_Jitter, Dep or Table",
            )


def _vocabularies(
    profile: Profile, directions: Sequence[str], wanted: Sequence[str], barred: frozenset[str]
) -> list[Vocabulary]:
    language = profile.tables["ami-language"]
    if profile.version not in (language["implicit_version"], *language["versions"]):
        return []
    options = (vocabulary_of(profile, profile.version, each, barred) for each in directions)
    return [each for each in options if ".ami" not in barred and each.can_have_all(wanted)]


@composite
def _ami_files(
    draw: st.DrawFn,
    options: Sequence[Sequence[Vocabulary]],
    wanted: Sequence[str],
    drafts: tuple[str, ...],
    lean: bool,
) -> Example:
    dice = Dice(draw)
    vocabulary = dice.pick(dice.pick(options))
    build = Build(dice, plan_of(vocabulary.profile))
    name = AmiFile(build, vocabulary, "case.ami", wanted).fill(0 if lean else 8).attach()
    return build.example(name, drafts)


def lpb_designs(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    lean: bool = False,
) -> st.SearchStrategy[Example]:
    """LPB C-Format designs, each with the .ibs file that its ports refer to.

    The arguments are those of `ibis_files` for that file. `having` and `without` also take what a
    port says: `short`, `package`, `pin`, `package_model`, `interconnect` and `without_model`.
    """
    named, wanted, barred = drafts_of(drafts), listed(having), listed(without)
    words = [each for each in wanted if each in _LPB_WORDS]
    if both := [each for each in words if each in barred]:
        raise IbisError(f"no design can be both with and without {both[0]}")
    wishes = [each for each in wanted if each not in _LPB_WORDS]
    wishes += [wish for each in words for wish in CHOICES.get(each, ())]
    keywords = [each for each in barred if each not in _LPB_WORDS]
    recipes = recipes_of(profiles_of(version, named), wishes, keywords, ".ibs")
    return _designs(recipes, words, barred, tuple(map(label, named)), lean)


@composite
def _designs(
    draw: st.DrawFn,
    recipes: Sequence[Recipe],
    wanted: Sequence[str],
    barred: Sequence[str],
    drafts: tuple[str, ...],
    lean: bool,
) -> Example:
    dice = Dice(draw)
    plan, wishes = dice.pick(recipes)
    build = Build(dice, plan, wishes, {each.keyword for each in wishes} if lean else None)
    design = Design(build.file(".ibs", "case.ibs").fill(), wanted, barred)
    return build.example(build.attach("case.xml", design.document(0 if lean else 3).raw()), drafts)


ENTRY_FILES = {".ami": ami_files, ".xml": lpb_designs}
