"""The files that a claim is put to: the corpus's, and fresh ones from a seed."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import ibis_corpus
from ibis_corpus import Case
from ibis_generators.values.names import unpunctuated
from ibis_harness.claims import scopes
from ibis_harness.claims.claim import ANY, Claims
from ibis_harness.fuzzing.seeded import seeded_cases
from ibis_harness.run.selection import describe
from ibis_harness.scoring.earlier import admit
from ibis_harness.scoring.results import CorpusInfo
from ibis_harness.values.reference import agreed_reading
from ibis_spec import IbisError, standard
from ibis_spec.versions import order

GENERATED = "generated"
# How many files are drawn: at the highest version, over all versions, and under each draft.
_AT_HIGHEST, _AT_ANY, _PER_DRAFT = 150, 100, 30
# These write 1.e3 and 1e3k, which like punctuation in names are legal only by our inference.
_DISPUTED_SPELLINGS = ("bare-point", "scale-letter")
# Freely drawn, these reach corners of the text that ibischk reads otherwise. The corpus has them.
_DISPUTED_PARTS = (
    *("Rising Waveform", "Falling Waveform", "Pin Mapping", "Number Of Sections", "Pin EMI"),
    *("Model.Model_type=Series", "Model.Model_type=Series_switch", "Interconnect Model Group"),
    *("Circuit Call", "External Model.Parameters", "External Circuit.Parameters"),
)


@dataclass(frozen=True)
class Exam:
    claims: Claims
    corpus: CorpusInfo
    cases: Mapping[str, Case]
    """As the parser gets them, in the order of asking."""

    @property
    def generated(self) -> list[Case]:
        return [each for each in self.cases.values() if each.area == GENERATED]

    def requires(self, case: Case) -> bool:
        """A rejection counts only beside an accepted twin, so that must be beyond dispute too."""
        return all(self.cases[key].basis != "inferred" for key in (case.id, case.twin or case.id))


def certifiable(claims: Claims) -> Claims:
    """The claim in a vendor's words alone, or an error that says why it cannot be certified."""
    if claims.up_to is None:
        hint = "give --up-to, as in --up-to 7.0 --scope core, or `up_to` in the settings"
        raise IbisError("a certificate needs a claim", hint)
    last = standard().data["tables"]["versions"]["last_read"]
    if order(claims.up_to) > order(last):
        message = f"IBIS {claims.up_to} cannot be certified: the suite lacks its text"
        raise IbisError(message, f"claim --up-to {last}")
    words = {
        key: each for key, each in claims.to_json().items() if key not in ("versions", "kinds")
    }
    return Claims.of(words | {"drafts": sorted({*claims.drafts} - {ANY})})


def set_exam(claims: Claims, seed: int, folders: Mapping[str, str]) -> Exam:
    """`folders` says where the claim's drafts are that are not built in."""
    corpus = ibis_corpus.load()
    given = (admit(claims, each) for each in corpus if each.verdict != "either")
    cases = [each for each in given if isinstance(each, Case)]
    _check_covered(claims, cases)
    disputed = {e.rule for case in corpus if case.basis == "inferred" for e in case.errors}
    for case in _generated(claims, seed, folders):
        if disputed.isdisjoint(case.rules) and _is_sound(case, claims, folders):
            cases.append(case)
    ids = {None, *(each.id for each in cases)}
    cases.sort(key=lambda each: hashlib.sha256(f"{seed} {each.id}".encode()).digest())
    return Exam(claims, describe(corpus, None), {e.id: e for e in cases if e.twin in ids})


def _check_covered(claims: Claims, cases: Sequence[Case]) -> None:
    """No certificate names a part that nothing required has put to the test."""
    firm = [each for each in cases if each.verdict == "legal" and each.basis != "inferred"]
    drafts = {name for each in firm for name in each.drafts}
    parts = {each.name for each in standard().expand(sorted(drafts))}
    for name in (e for e in claims.drafts if e in standard().drafts and e not in parts):
        message = f"the draft {name} cannot be certified: this claim takes in no case of it"
        raise IbisError(message, f"it applies over IBIS {standard().draft(name).applies_over}")
    for name in claims.covered:
        if not any(name in scopes.of_case(each) for each in firm):
            message = f"the scope {name} cannot be certified: its cases rest on our inference"
            raise IbisError(message, f"`run --scope {name}` scores them")


def _generated(claims: Claims, seed: int, folders: Mapping[str, str]) -> Iterator[Case]:
    batches = [(_AT_HIGHEST, [claims.highest], ""), (_AT_ANY, list(claims.versions), "")]
    batches += [(_PER_DRAFT, [], folders.get(name, name)) for name in claims.drafts]
    for number, (count, versions, draft) in enumerate(batches):
        with unpunctuated():
            cases = seeded_cases(
                count,
                seed + number,
                versions=versions,
                drafts=[draft] if draft else [],
                scopes=claims.covered,
                without=_DISPUTED_SPELLINGS + (() if draft else _DISPUTED_PARTS),
            )
        for case in cases:
            # A twin that draws a warning may be one that a careful parser refuses.
            yield replace(
                case,
                id=_in_batch(case.id, number),
                twin=case.twin and _in_batch(case.twin, number),
                any_warnings=case.verdict == "illegal",
            )


def _in_batch(id: str, number: int) -> str:
    """In three parts, as a corpus folder needs it."""
    _, *group, name = id.split("/")
    return f"{GENERATED}/{'-'.join(group)}/{number}-{name}"


def _is_sound(case: Case, claims: Claims, folders: Mapping[str, str]) -> bool:
    """Whether it is within the claim as it stands, and the checker agrees with its generator."""
    drafts = tuple(folders.get(name, name) for name in case.drafts)
    return admit(claims, case) is case and agreed_reading(replace(case, drafts=drafts)) is not None
