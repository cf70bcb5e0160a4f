"""The ledger joined with the corpus: what `rules --coverage` prints."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import filter as matching
from typing import Any

from ibis_corpus import Case
from ibis_harness.terminal import wrapped
from ibis_spec import IbisError, ledger
from ibis_spec.ledger import Clause, Requirement, Section

Json = dict[str, Any]

_COLUMNS = ("clauses", "requirements", "carried", "rules", "cases")


def coverage(
    sections: Sequence[Section],
    cases: Iterable[Case],
    only: str | None = None,
    gaps: ledger.Gaps | None = None,
) -> Json:
    """The JSON form. `only` keeps the clauses that have this text in their name or section id."""
    evidence = _Evidence(cases)
    chosen = [
        _section(section, clauses, evidence)
        for section in sections
        if (clauses := [each for each in section.clauses if _is_chosen(section, each, only)])
    ]
    if not chosen:
        names = ", ".join(each.id for each in sections)
        raise IbisError(f"the ledger has no clause {only}", hint=f"its sections are {names}")
    return {
        "schema_version": 1,
        "counts": _counts([clause for each in chosen for clause in each["clauses"]]),
        "gaps": (gaps or ledger.gaps(sections))._asdict(),
        "sections": chosen,
    }


class _Evidence:
    """Finds the cases of a requirement: those that expect its rules, their twins, those named."""

    def __init__(self, cases: Iterable[Case]) -> None:
        self._ids: list[str] = []
        self._by_rule: dict[str, set[str]] = {}
        for case in cases:
            self._ids.append(case.id)
            for rule in case.rules:
                self._by_rule.setdefault(rule, set()).update(filter(None, (case.id, case.twin)))

    def of(self, requirement: Requirement) -> list[str]:
        named = (matching(self._ids, pattern) for pattern in requirement.cases)
        expecting = (self._by_rule.get(rule, ()) for rule in requirement.rules)
        return sorted({id for ids in (*named, *expecting) for id in ids})


def _is_chosen(section: Section, clause: Clause, only: str | None) -> bool:
    return only is None or any(only.lower() in name.lower() for name in (section.id, clause.name))


def _section(section: Section, clauses: Iterable[Clause], evidence: _Evidence) -> Json:
    entries = [
        {
            "clause": clause.name,
            "keywords": clause.keywords,
            "requirements": [
                each._asdict() | {"cases": evidence.of(each)} for each in clause.requirements
            ],
        }
        for clause in clauses
    ]
    head = {"id": section.id, "document": section.document, "title": section.title}
    return {**head, "counts": _counts(entries), "clauses": entries}


def _counts(clauses: Sequence[Json]) -> Json:
    requirements = [each for clause in clauses for each in clause["requirements"]]
    reasons = Counter(each["reason"] for each in requirements)
    return {
        "clauses": len(clauses),
        "requirements": len(requirements),
        "carried": reasons[None],
        "reasons": {reason: reasons[reason] for reason in ledger.REASONS if reasons[reason]},
        "rules": len({id for each in requirements for id in each["rules"]}),
        "cases": len({id for each in requirements for id in each["cases"]}),
    }


def text(data: Mapping[str, Any]) -> Iterator[str]:
    """The lines of the text form: every clause, then the counts, then any gaps."""
    for section in data["sections"]:
        yield f"{section['document']}: {section['title']}"
        for clause in section["clauses"]:
            yield f"\n  {clause['clause']}"
            for requirement in clause["requirements"]:
                yield from _requirement_lines(requirement)
        yield ""
    yield from _table(data)
    yield "\nRequirements that no rule carries:"
    for reason, count in data["counts"]["reasons"].items():
        yield f"{count:6}  {ledger.REASONS[reason]}"
    for kind, names in data["gaps"].items():
        if names:
            yield "\n" + _filled(f"{kind.replace('_', ' ').capitalize()}: {', '.join(names)}", "")


def _requirement_lines(requirement: Json) -> Iterator[str]:
    yield _filled(requirement["text"], "    - ")
    carrier = ", ".join(requirement["rules"]) or f"no rule: {ledger.REASONS[requirement['reason']]}"
    count = len(requirement["cases"])
    cases = f" ({count} case{'s' * (count != 1)})" if count or requirement["rules"] else ""
    yield _filled(carrier + cases, " " * 8)
    if requirement["note"]:
        yield _filled(requirement["note"], " " * 8)


def _table(data: Mapping[str, Any]) -> Iterator[str]:
    rows = {each["id"]: each["counts"] for each in data["sections"]} | {"total": data["counts"]}
    width = max(map(len, [*rows, "section"]))
    yield "section".ljust(width) + "".join(f"  {name:>7}" for name in _COLUMNS)
    for id, counts in rows.items():
        yield id.ljust(width) + "".join(f"  {counts[n]:{max(7, len(n))}}" for n in _COLUMNS)


def _filled(words: str, lead: str) -> str:
    return wrapped(words, lead, " " * (len(lead) or 4))
