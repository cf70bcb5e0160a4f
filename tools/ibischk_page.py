"""The page on the cross-check with ibischk."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ibis_harness.run.results import Outcome, Result
from ibischk_record import Group, Record

CASES = "../corpus/ibis_corpus/cases"
COLUMNS = {
    "agree": "Agree",
    "rejects": "Rejects a legal case",
    "accepts": "Accepts an illegal case",
    "crashes": "Crashes",
    "unproven": "Unproven",
}
LISTS = {
    "rejects": "Legal cases that it rejects",
    "accepts": "Illegal cases that it accepts",
    "crashes": "Cases on which it crashes",
    "other-reason": "Illegal cases that it rejects for another reason",
}
HEAD = """\
<!-- Written by tools/ibischk_agreement.py. Do not edit. -->
# Agreement with ibischk

ibischk {release}, the IBIS Open Forum's checker, agrees with **{agree:,} of {scored:,} scored \
cases ({share})**.
Each disagreement is listed below with the clause that supports our verdict, so the lists are also
lists of likely bugs in ibischk. The verdicts and these explanations are model-labelled from the
text, and the IBIS Open Forum has not endorsed them. A bare § is a section of IBIS 7.0.

## Method

Every case that needs no draft goes to the unmodified program through the
[built-in adapter](adapters.md#built-in-parsers), but for {skipped:,} whose version or kind of \
file it does not claim.
A warning is no rejection. A rejection agrees only if ibischk accepts the case's legal twin and its
errors name our fault; otherwise it is *unproven*. The {either:,} `either` cases are not scored, and
it accepts {either_accepted:,} of them.

The text decides each disagreement. If it leaves the point open, the case is `either`; so is a case
of an old version whose rule we have read only in 7.0. The figure is therefore that of a corpus
corrected by this comparison, which cannot show a fault that the corpus and ibischk share.

```sh
tox -e ibischk -- ibischk7.exe --launcher wine
```

This writes the page. It fails, and leaves the page alone, if a disagreement is not in
[ibischk.toml](../corpus/cross-check/ibischk.toml) or an entry there no longer holds. That file
names every case; the lists below link to one of each group.

| In `build/ibischk/` | Holds |
|---|---|
| `answers.jsonl` | The answers so far, so that a later run asks only about new and changed files. |
| `reasons.txt` | Its errors on each illegal case, by our rule. Read it for new cases: no program \
can tell whether the reason is ours. |

## By area
"""


def page(record: Record, results: Sequence[Result]) -> str:
    """For results that do not differ from the record."""
    kinds = record.kinds
    areas: dict[str, Counter[str]] = defaultdict(Counter)
    for result in results:
        if result.counts():
            areas[result.area][_column(result, kinds)] += 1
    total = sum(areas.values(), Counter[str]())
    asked = [each for each in results if each.outcome is not Outcome.SKIPPED]
    either = [each for each in asked if not each.scored]
    head = HEAD.format(
        release=record.release,
        agree=total["agree"],
        scored=total.total(),
        share=_share(total),
        skipped=len(results) - len(asked),
        either=len(either),
        either_accepted=sum(each.verdict == "legal" for each in either),
    )
    lines = [head, _row("Area", "Scored", *COLUMNS.values(), "Agreement")]
    lines.append("|---|" + "--:|" * (len(COLUMNS) + 2))
    for name, counts in (*sorted(areas.items()), ("**All**", total)):
        figures = (counts.total(), *(counts[key] for key in COLUMNS))
        lines.append(_row(name, *(f"{each:,}" for each in figures), _share(counts)))
    for kind, title in LISTS.items():
        lines += _list(title, [each for each in record.groups if each.kind == kind])
    return "\n".join(lines) + "\n"


def _column(result: Result, kinds: Mapping[str, str]) -> str:
    kind = kinds.get(result.id, "agree" if result.outcome is Outcome.PASS else "unproven")
    return kind if kind in COLUMNS else "unproven"


def _share(counts: Counter[str]) -> str:
    return f"{counts['agree'] / counts.total():.1%}"


def _list(title: str, groups: Sequence[Group]) -> Iterator[str]:
    if groups:
        yield f"\n## {title}\n"
        yield "| ibischk | Clause | Why our verdict stands | Cases |\n|---|---|---|--:|"
    for group in groups:
        link = f"[{len(group.cases)}]({CASES}/{group.cases[0]})"
        yield _row(group.does, group.clause.removeprefix("IBIS 7.0 "), group.why, link)


def _row(*cells: str) -> str:
    return "| " + " | ".join(each.replace("|", r"\|").replace("\n", " ") for each in cells) + " |"
