"""For a rule of a draft, a generated file that breaks it, and its legal twin."""

from collections.abc import Sequence

import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_harness.bird.generated import faults
from ibis_harness.held import held, scratch_copy
from ibis_harness.values.findings import differences
from ibis_spec import Draft, Rule, standard
from ibis_spec.definitions import slug

_TRIES = 6


def names_of(drafts: Sequence[Draft]) -> tuple[str, ...]:
    return tuple(each.name for each in drafts)


def holds(case: Case, drafts: Sequence[Draft]) -> bool:
    """Whether the checker finds in a case what it expects."""
    with scratch_copy(case) as folder:
        return not differences(case, ibis_refimpl.load(folder / case.file, drafts))


def twins(rule: Rule, drafts: Sequence[Draft], seed: int = 0) -> list[Case]:
    """The illegal case and its twin, or nothing if the generators cannot break the rule."""

    for version in drafts[0].versions[: 1 if drafts[0].built_in else None]:
        profile = standard().profile(version, drafts)
        is_error = rule.id in profile.rules and profile.rules[rule.id].severity == "error"
        for fault in faults(profile, rule.id, _TRIES, seed) if is_error else ():
            id = f"{drafts[0].name}/generated/{slug(rule.id)}"
            shared = (rule.clause or drafts[0].title, fault.twin.entry, version)
            legal = Case(
                f"{id}-twin", "A generated legal file.", *shared, "legal", any_warnings=True
            )
            error = Expected(
                rule.id, fault.line, None if fault.file == fault.example.entry else fault.file
            )
            summary = f"A generated fault. {' '.join(rule.statement.split())}"
            illegal = held(
                legal,
                fault.example.files,
                id=id,
                summary=summary,
                file=fault.example.entry,
                verdict="illegal",
                errors=(error,),
                twin=legal.id,
                drafts=names_of(drafts),
            )
            pair: list[Case] = [illegal, held(legal, fault.twin.files, drafts=names_of(drafts))]
            if all(holds(each, drafts) for each in pair):
                return pair
    return []
