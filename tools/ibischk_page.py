"""The page on the cross-check with ibischk."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ibis_harness.scoring.results import Outcome, Result
from ibischk_record import Record

KINDS = {
    "agree": "Agrees",
    "rejects": "Rejects a legal case",
    "accepts": "Accepts an illegal case",
    "crashes": "Crashes",
    "other-reason": "Rejects an illegal case for another reason",
    "unproven": "Rejects an illegal case and its legal twin",
}
PAGE = """\
<!-- Written by tools/ibischk_agreement.py. Do not edit. -->
# Agreement with ibischk

ibischk {release}, the IBIS Open Forum's checker, agrees with **{agree:,} of {scored:,} scored \
cases ({share:.1%})**.

| ibischk | Cases |
|---|--:|
{rows}

[ibischk.toml](../corpus/cross-check/ibischk.toml) lists the differences, each with the clause
that supports our verdict, so it also lists likely bugs in ibischk. The verdicts and explanations
are model-labelled, and the IBIS Open Forum has not endorsed them.

## Method

Every case that needs no draft goes to the unmodified program, but for {skipped:,} whose version or
kind of file it does not claim. A warning is no rejection. A rejection agrees only if ibischk
accepts the case's legal twin and its errors name our fault. The {either:,} `either` cases are not
scored, and it accepts {either_accepted:,} of them.

The text decides each difference, under our [severity policy](severity.md). The corpus has been
corrected by this comparison, which cannot show a fault that both share.

```sh
tox -e ibischk -- ibischk7.exe --launcher wine
```

This writes the page, or fails if a difference is not in the record or an entry no longer holds.
In `build/ibischk/`, `answers.jsonl` spares a later run the unchanged files, and `reasons.txt` has
ibischk's errors by our rule. Read that for new cases: no program can tell whether the reason is
ours.
"""


def page(record: Record, results: Sequence[Result]) -> str:
    """For results that do not differ from the record."""
    kinds = record.kinds
    counts = Counter(_kind(each, kinds) for each in results if each.counts())
    asked = [each for each in results if each.outcome is not Outcome.SKIPPED]
    either = [each for each in asked if not each.scored]
    return PAGE.format(
        release=record.release,
        agree=counts["agree"],
        scored=counts.total(),
        share=counts["agree"] / counts.total(),
        rows="\n".join(f"| {title} | {counts[kind]:,} |" for kind, title in KINDS.items()),
        skipped=len(results) - len(asked),
        either=len(either),
        either_accepted=sum(each.verdict == "legal" for each in either),
    )


def _kind(result: Result, kinds: Mapping[str, str]) -> str:
    return kinds.get(result.id, "agree" if result.outcome is Outcome.PASS else "unproven")
