"""Groups false accepts by the rule of the fault that the parser missed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ibis_harness.causes.evidence import Evidence, Group, listing
from ibis_harness.causes.symptoms import symptoms
from ibis_harness.scoring.results import Outcome, Result
from ibis_spec import standard


def groups(failures: Sequence[Result], evidence: Evidence) -> Iterator[Group]:
    """Rules of one name under several topics are one check, if most of their faults are missed."""
    rules = {e.id: min(symptoms(e, evidence.cases.get(e.id))).key for e in failures}
    missed = Counter(map(_name, rules.values()))
    passed = (evidence.cases.get(e.id) for e in evidence.results if e.outcome is Outcome.PASS)
    caught = Counter(_name(case.errors[0].rule) for case in passed if case and case.errors)
    buckets = defaultdict(list)
    for result in failures:
        name = _name(rules[result.id])
        buckets[name if missed[name] > caught[name] else rules[result.id]].append(result)
    for name, results in buckets.items():
        own = [rule for rule, _ in Counter(rules[each.id] for each in results).most_common()]
        if len(own) > 1:
            title, note = f"Misses the faults */{name}", f"The rules: {listing(own)}."
        else:
            rule = standard().rules.get(own[0])
            title, note = (
                f"Misses the fault {own[0]}",
                _first_sentence(rule.statement) if rule else "",
            )
        yield Group(Outcome.FALSE_ACCEPT, title, results, note)


def _name(rule: str) -> str:
    return rule.rpartition("/")[2]


def _first_sentence(text: str) -> str:
    return text.partition(". ")[0].rstrip(".") + "."
