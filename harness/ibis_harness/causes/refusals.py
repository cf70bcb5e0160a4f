"""Groups false rejects, crashes and timeouts: by the parser's message, or else by construct."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ibis_harness.causes import messages
from ibis_harness.causes.constructs import Construct, Rank
from ibis_harness.causes.evidence import Evidence, Group
from ibis_harness.causes.symptoms import symptoms
from ibis_harness.scoring.results import Outcome, Result

_VERBS = {
    Outcome.FALSE_REJECT: "Rejects legal files",
    Outcome.CRASH: "Crashes on files",
    Outcome.TIMEOUT: "Times out on files",
    Outcome.WRONG_VALUE: "Gives other findings for files",
}
# Of the files that have a construct, this share must fail for it to be a cause.
_TELLING = 0.6
# How far a construct counts that is not on the line that the parser names.
_ELSEWHERE = 0.7
# A place says less than a construct, and may be just the start of the block that holds the fault.
_PLACE = 0.25
# Far from that line, a construct that is in only a file or two may be there by chance.
_DOUBT = 2
_FEWEST_REJECTIONS = 5


def groups(failures: Sequence[Result], evidence: Evidence) -> Iterator[Group]:
    found = {e.id: min(symptoms(e, evidence.cases.get(e.id))) for e in failures}
    counts = Counter(each.key for each in found.values())
    template = messages.templates(key for key, _ in counts.most_common())
    # With no file accepted, no construct stands out, and even the usual message says more.
    usual = _usual_message(evidence) if found and evidence.accepted else None
    buckets: dict[tuple[Outcome, str, str], list[Result]] = defaultdict(list)
    for result in failures:
        outcome, key, function = found[result.id]
        is_usual = usual is not None and messages.alike(key, usual)
        is_vague = not function and (is_usual or messages.is_vague(key))
        buckets[outcome, "" if is_vague else template[key], function].append(result)
    for (outcome, message, function), results in buckets.items():
        if message or function:
            verb = _VERBS[outcome].removesuffix(" on files")
            title = f"{verb}{f' in {function}' if function else ''}: {message}"
            yield Group(outcome, title, results, evidence.shared(results, evidence.accepted))
        else:
            yield from _by_construct(outcome, results, evidence)


def _usual_message(evidence: Evidence) -> str | None:
    """What the parser says to most illegal files, whatever is wrong with them."""
    rejected = [e for e in evidence.results if e.outcome is Outcome.PASS and e.verdict == "illegal"]
    counts = Counter(messages.masked(each, None) for each in rejected)
    for message, count in counts.most_common(1):
        if count >= max(_FEWEST_REJECTIONS, len(rejected) / 2):
            return message
    return None


def _by_construct(
    outcome: Outcome, results: Sequence[Result], evidence: Evidence
) -> Iterator[Group]:
    """Take the construct that explains most of the failures, and go on with the rest."""
    verb = _VERBS[outcome]
    failing = evidence.count(results)
    suspects = {each.id: _suspects(each, failing, evidence) for each in results}
    left = list(results)
    while left and evidence.accepted:
        scores: dict[Construct, float] = defaultdict(float)
        for result in left:
            for construct, weight in suspects[result.id].items():
                scores[construct] += weight
        if not scores:
            break
        best = min(scores, key=lambda each: (-round(scores[each], 6), each))
        explained = [each for each in left if best in suspects[each.id]]
        left = [each for each in left if best not in suspects[each.id]]
        if best.rank is Rank.PLACE:
            yield Group(outcome, f"{verb} at {best.name}", explained)
        else:
            accepted = f"It accepts {evidence.accepted[best]} other files that have it."
            note = (
                accepted if evidence.accepted[best] else "No legal file that it accepts has that."
            )
            yield Group(outcome, f"{verb} with {best.name}", explained, note)
    places = defaultdict(list)
    for result in left:
        places[evidence.scan(result).place].append(result)
    for place, rest in places.items():
        why = " that nothing tells from the others" if evidence.accepted else ", and accepts none"
        yield Group(outcome, f"{verb} at {place}" if place else verb + why, rest)


def _suspects(
    result: Result, failing: Counter[Construct], evidence: Evidence
) -> dict[Construct, float]:
    """What may explain one failure, each with its weight."""
    scan, case = evidence.scan(result), evidence.cases.get(result.id)
    weights = {}
    for each in scan.constructs:
        having = failing[each] + evidence.accepted[each]
        if failing[each] < _TELLING * having:
            continue
        if scan.place and each not in scan.on_line:
            weights[each] = _ELSEWHERE * (failing[each] / (having + _DOUBT)) ** 2
        else:
            weights[each] = (failing[each] / having) ** 2
    if case and case.errors:
        weights[Construct(Rank.KEYWORD, f"the fault {case.errors[0].rule}")] = 1
    elif scan.place:
        weights[Construct(Rank.PLACE, scan.place)] = _PLACE
    return weights
