"""The review of a draft, for a terminal."""

from collections.abc import Iterator

from ibis_harness.bird.checking import Review, Witness
from ibis_harness.terminal import wrapped
from ibis_refimpl.model.wording import plural
from ibis_spec import Draft


def lines(review: Review, *, strict: bool) -> Iterator[str]:
    if draft := review.draft:
        origin = "built in, " * draft.built_in
        yield f"{draft.name}: {draft.title} ({origin}over IBIS {draft.applies_over})"
    for each in review.remarks:
        yield f"{each.file}:{each.line}: {each.severity}: {each.message}"
    errors = sum(each.severity == "error" for each in review.remarks)
    if errors or not draft:
        yield f"{review.name}: {plural(errors, 'mistake')} to mend before its cases can be run"
        return
    yield from _cases(review)
    yield from _untested(review)
    yield from _witnesses(review.witnesses)
    yield from _errata(draft)
    verdict = "passes" if review.is_sound(strict=strict) else "FAILS"
    yield f"\n{review.name} {verdict}; {plural(len(review.untested), 'rule')} without a case"


def _wrapped(text: str, indent: int = 2) -> str:
    return wrapped(text, " " * indent, " " * (indent + 4))


def _cases(review: Review) -> Iterator[str]:
    failed = {id: faults for id, faults in review.cases.items() if faults}
    yield f"\nCases: {len(review.cases) - len(failed)} of {len(review.cases)} pass"
    for id, faults in failed.items():
        yield f"  {id} fails"
        yield from (f"    {each}" for each in faults)


def _untested(review: Review) -> Iterator[str]:
    yield f"\nRules without a case: {len(review.untested)} of {review.rules}"
    yield from (_wrapped(f"{id}: {statement}") for id, statement in review.untested.items())


def _witnesses(witnesses: list[Witness]) -> Iterator[str]:
    if not witnesses:
        return
    shown = sum(each.is_shown for each in witnesses)
    yield f"\nKeywords and sub-parameters shown in a legal file: {shown} of {len(witnesses)}"
    if legal := sum(each.legal for each in witnesses):
        yield f"  {legal} of {sum(each.generated for each in witnesses)} generated files are legal"
    for each in (each for each in witnesses if not each.legal):
        why = f"the generated files break {each.obstacle}" if each.obstacle else "none generated"
        if each.case:
            yield _wrapped(f"{each.target}: {why}, but the case {each.case} has it")
        else:
            advice = "the rules may contradict each other; if not, add a legal case, a whole file"
            yield _wrapped(f"{each.target}: NOT SHOWN, {why}; {advice}")


def _errata(draft: Draft) -> Iterator[str]:
    yield f"\nErrata: {len(draft.errata)}"
    for erratum in draft.errata:
        yield _wrapped(f"{erratum.id} ({erratum.where})")
        yield from (_wrapped(f"- {each}", 4) for each in erratum.readings)
        yield _wrapped(f"Ruling: {erratum.ruling}", 4)
        if erratum.cases:
            yield _wrapped(f"Cases: {', '.join(erratum.cases)}", 4)
