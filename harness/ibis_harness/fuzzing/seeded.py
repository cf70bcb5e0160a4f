"""Generated cases for other commands, such as `certify` and `bird`."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ibis_corpus import Case
from ibis_harness.adapters.answer import ANY, Claims
from ibis_harness.fuzzing import generating
from ibis_harness.fuzzing.budget import Budget
from ibis_harness.fuzzing.schedule import FAULTY, RESPELLED, VALID, Schedule
from ibis_harness.fuzzing.scope import Asked, scope_of
from ibis_harness.run.selection import NO_DRAFT
from ibis_spec import standard

# For each scope but `core`: the keywords by which a file enters it, and its kinds of entry file.
_SCOPES = {
    "package": (("Package Model", "Define Package Model"), (".pkg",)),
    "board": ((), (".ebd",)),
    "interconnect": (
        ("Interconnect Model Group", "Bus Label", "Die Supply Pads", "PDN Domain"),
        (".ims",),
    ),
    "ami": (("Algorithmic Model", "Repeater Pin", ".ami"), (".ami",)),
    "external": (("External Model", "External Circuit", "Circuit Call", "Node Declarations"), ()),
    "emi": (("Begin EMI Component", "Begin EMI Model"), ()),
    "lpb": ((), (".xml",)),
}


def seeded_cases(
    count: int,
    seed: int,
    *,
    versions: Sequence[str] = (),
    drafts: Sequence[str] = (),
    scopes: Collection[str] | None = None,
    having: Sequence[str] = (),
    without: Sequence[str] = (),
    illegal: bool = True,
    jobs: int = 1,
) -> list[Case]:
    """`count` different cases, held in memory, and beside each illegal one its twin.

    The same arguments give the same ids and bytes on every machine. With `illegal`, about a third
    have a fault. Every file is of one of `versions`, under all of `drafts` (names or folders), and
    within `core` and `scopes`. By default these are all versions, or that of the drafts, and all
    scopes. `having` and `without` are as for `generate`.
    """
    outside = [each for name, each in _SCOPES.items() if scopes is not None and name not in scopes]
    barred = [*without, *(each for keywords, _ in outside for each in keywords)]
    kinds = {*standard().profile(None, drafts).files}.difference(*(each for _, each in outside))
    asked = Asked(tuple(versions), tuple(drafts) or (NO_DRAFT,), (), tuple(having), tuple(barred))
    scope = scope_of(asked, Claims(drafts=(ANY,), kinds=tuple(sorted(kinds))))
    sorts = [VALID, RESPELLED, FAULTY] if illegal else [VALID, RESPELLED]
    schedule = Schedule(scope, seed, sorts, generating.RICHNESS)
    cases = generating.cases_of(generating.collect(schedule, count, jobs, Budget()))
    return [
        replace(each, id=f"generated/{each.id}", twin=each.twin and f"generated/{each.twin}")
        for each in cases
    ]
