"""The public strategies for files that are not made of keywords."""

import difflib
from collections.abc import Callable, Sequence
from functools import partial

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.files import ami_entry
from ibis_generators.areas.ami.valid.vocabulary import (
    DIRECTIONS,
    vocabularies,
    words_of,
)
from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, netlist
from ibis_generators.areas.lpb.valid.design import CHOICES, WITHOUT_MODEL, lpb_entry
from ibis_generators.engine.plan import Plan
from ibis_generators.engine.recipes import (
    Drafts,
    Recipe,
    drafts_of,
    examples,
    is_in_any_version,
    labels,
    recipes_of,
)
from ibis_generators.engine.requests import target_of
from ibis_generators.output.example import Example
from ibis_generators.output.ordering import Names, listed
from ibis_generators.registry import plans_of
from ibis_generators.values.drawing import Draw
from ibis_generators.values.touchstone import touchstone
from ibis_spec import IbisError, standard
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
    plans = plans_of(version, named)
    _require_ami_words(wanted, listed(without), plans_of(standard().versions[-1], named)[0])
    options = partial(vocabularies, wanted=wanted, barred=barred, direction=direction)
    if not (recipes := [Recipe(each) for each in plans if options(each.profile)]):
        asked = [*(f" with {e}" for e in wanted), *(f" without {e}" for e in sorted(barred))]
        asked += [f" for {direction}"] if direction else []
        versions = ", ".join(sorted((each.profile.version for each in plans), key=order))
        raise IbisError(f"no legal .ami file{','.join(asked)} can be generated for IBIS {versions}")
    return examples(recipes, labels(named), partial(ami_entry, options, wanted), lean)


def _require_ami_words(wanted: Sequence[str], barred: Sequence[str], plan: Plan) -> None:
    """What `without` bars from keyword files is in no .ami file anyway."""
    known = words_of(plan.profile)
    for each in (each for each in (*wanted, *barred) if each not in known):
        if each in wanted or not (target_of(each, plan) or is_in_any_version(each, plan)):
            close = difflib.get_close_matches(each, known, 1)
            raise IbisError(
                f"{each} is no reserved parameter, usage, type, format or leaf of .ami files",
                hint=f"did you mean {close[0]}?" if close else "write Tx_Jitter, Dep or Table",
            )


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
    requests = [each for each in wanted if each not in _LPB_WORDS]
    requests += [request for each in words for request in CHOICES.get(each, ())]
    keywords = [each for each in barred if each not in _LPB_WORDS]
    recipes = recipes_of(plans_of(version, named), requests, keywords, ".ibs")
    return examples(recipes, labels(named), partial(lpb_entry, words, barred), lean)


ENTRY_FILES = {".ami": ami_files, ".xml": lpb_designs}


def touchstone_files(ports: int) -> st.SearchStrategy[str]:
    """The text of a Touchstone file of version 1, 2.0 or 2.1."""
    _need_one("ports", ports)
    return _texts(lambda draw: touchstone(draw, ports))


def iss_files(name: str, terminals: int) -> st.SearchStrategy[str]:
    """The text of an IBIS-ISS file that defines a subcircuit."""
    _need_one("terminals", terminals)
    if not name.isidentifier():
        raise IbisError(f"{name!r} cannot name a subcircuit", "use letters, digits and _")
    return _texts(lambda draw: netlist(draw, [Subcircuit(name, terminals, {})]))


def _need_one(what: str, count: int) -> None:
    if count < 1:
        raise IbisError(f"{what} is {count}, but must be at least 1")


@st.composite
def _texts(draw: st.DrawFn, text: Callable[[Draw], str]) -> str:
    return text(Draw(draw))
