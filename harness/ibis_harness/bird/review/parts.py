"""The parts of the page, each with the one line that sums it up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ibis_harness.bird.blocks import Block, Mood
from ibis_harness.bird.checking import Remark
from ibis_harness.bird.documents.examples import Outcome
from ibis_harness.bird.documents.examples_text import span
from ibis_harness.bird.documents.judging import Checked
from ibis_harness.bird.impact import words
from ibis_harness.bird.impact.shifts import KINDS
from ibis_harness.bird.review import gaps, shape
from ibis_harness.bird.review.gathering import Gathered
from ibis_refimpl.model.wording import all_of, plural, short
from ibis_spec import standard

_MOST_LINES = 30


class Part(NamedTuple):
    title: str
    summary: str
    mood: Mood
    blocks: list[Block]


def parts(found: Gathered) -> list[Part]:
    makers = (_draft, _tree, _syntax, _rules, _document, _breaks, _clashes, _not_checked)
    return [make(found) for make in makers]


def _is_clash(remark: Remark) -> bool:
    return remark.message.startswith("the draft ")


def _remarks(remarks: Sequence[Remark]) -> list[Block]:
    return [
        Block("item", f"{e.message} ({e.file}:{e.line})", e.severity, _mood([e.severity]))
        for e in remarks
    ]


def _mood(severities: Sequence[str]) -> Mood:
    return "bad" if "error" in severities else "open" if "warning" in severities else "good"


def _counted(kinds: Sequence[str], noun: str = "") -> str:
    counts = Counter(kinds).items()
    return ", ".join(f"{plural(n, noun)} {kind}" if noun else plural(n, kind) for kind, n in counts)


def _draft(found: Gathered) -> Part:
    checked, draft = found.checked, found.request.drafts[0]
    remarks = [each for each in checked.remarks if not _is_clash(each)]
    failed = {id: faults for id, faults in checked.cases.items() if faults}
    unshown = [each.target for each in checked.witnesses if not each.is_shown]
    blocks = [Block("text", draft.summary)] * bool(draft.summary) + _remarks(remarks)
    for id, faults in failed.items():
        blocks += [Block("item", id, "fails", "bad"), *(Block("detail", each) for each in faults)]
    blocks += (Block("item", each, "in no legal file", "bad") for each in unshown)
    for erratum in draft.errata:
        blocks += [Block("item", erratum.where, f"Erratum {erratum.id}")]
        blocks += [
            *(Block("detail", e) for e in erratum.readings),
            Block("detail", erratum.ruling, "Ruling"),
        ]
    severities = [each.severity for each in remarks]
    facts = [
        f"Cases that pass: {len(checked.cases) - len(failed)} of {len(checked.cases)}",
        _counted(severities),
        f"no legal file has {all_of(unshown)}" if unshown else "",
        plural(len(draft.errata), "erratum", "errata") if draft.errata else "",
    ]
    mood = _mood(
        severities + ["error"] * bool(failed or unshown) + ["warning"] * (not checked.cases)
    )
    return Part("The draft", f"{'; '.join(filter(None, facts))}.", mood, blocks)


def _tree(found: Gathered) -> Part:
    changes = [each for each in found.impact.changes if each.kind != "rule"]
    kinds = dict.fromkeys(each.kind for each in changes)
    counts = (_counted([e.how for e in changes if e.kind == kind], kind) for kind in kinds)
    blocks = list(shape.tree(*found.profiles, changes))
    return Part("The keyword tree", f"{'; '.join(counts) or 'No change'}.", "", blocks)


def _syntax(found: Gathered) -> Part:
    hows = [
        "changed" if e.before and e.after else "added" if e.after else "removed"
        for e in found.syntax
    ]
    summary = _counted(hows, "production") or "No change"
    return Part("The syntax", f"{summary}.", "", list(shape.grammar(found.syntax)))


def _rules(found: Gathered) -> Part:
    blocks = []
    for rule in sorted(found.rules, key=lambda each: not each.how):
        blocks += [Block("subheading", f"{rule.name} ({rule.how or 'as before'})"), *rule.blocks]
        if rule.lacks_examples:
            blocks.append(Block("text", "No pair of examples was found: add a case.", mood="open"))
    bare = sum(each.lacks_examples for each in found.rules)
    summary = _counted([each.how or "as before" for each in found.rules], "rule") or "No change"
    return Part(
        "The rules",
        summary + f"; {bare} without examples" * bool(bare) + ".",
        "open" if bare else "",
        blocks,
    )


def _document(found: Gathered) -> Part:
    title, outcome = "The document's examples", found.document
    if outcome is None:
        return Part(title, "Not checked: no document was named.", "open", [])
    differences = [each for each in outcome.differences if each.severity != "note"]
    blocks = [Block("subheading", "Its definitions, against the draft")] * bool(differences)
    for each in differences:
        place = f" ({outcome.unit} {each.at})" * bool(each.at)
        blocks.append(Block("item", each.message + place, each.severity, _mood([each.severity])))
    faulty = [each for each in outcome.examples if each.findings]
    blocks += (block for each in faulty for block in _example(outcome, each))
    clean = [each for each in outcome.examples if not each.findings]
    blocks += [Block("subheading", "Examples that are as the document says")] * bool(clean)
    for example in clean:
        broken = ", ".join(dict.fromkeys(finding.rule for finding, _ in example.intended))
        remark = f"; illegal on purpose, and breaks {broken}" * bool(broken)
        remark += "; read as alternatives" * bool(example.alternatives)
        blocks.append(
            Block("item", f"{span(outcome.unit, example)}: {short(example.title)}{remark}")
        )
    left = sum(not each.is_meant for each in outcome.unchecked)
    summary = (
        f"{outcome.document}: {len(faulty)} of {plural(len(outcome.examples), 'example')} with "
        f"a finding; {plural(len(differences), 'difference')} in "
        f"{plural(len(outcome.defined), 'definition')}"
    ) + f"; {plural(left, 'passage')} not checked" * bool(left)
    is_open = outcome.exit_code(strict=False) == 3
    return Part(title, f"{summary}.", _mood(outcome.severities + ["warning"] * is_open), blocks)


def _example(outcome: Outcome, example: Checked) -> Iterator[Block]:
    yield Block("subheading", f"{span(outcome.unit, example).capitalize()}: {short(example.title)}")
    at = {finding.line for finding, _ in example.findings}
    lines = [each for each in example.lines if each[1].strip()]
    if len(lines) > _MOST_LINES:
        lines = [
            e for n, e in enumerate(lines) if n == 0 or not at.isdisjoint(range(e[0] - 1, e[0] + 2))
        ]
    yield Block("code", "\n".join(f"{'>' if n in at else ' '}{n:4} {text}" for n, text in lines))
    for each, _ in example.findings:
        said = f"{outcome.unit} {each.line}: {each.message} [{each.rule}]"
        yield Block(
            "item", said, each.severity, _mood([each.severity]) if each.severity != "note" else ""
        )


def _breaks(found: Gathered) -> Part:
    impact = found.impact
    blocks = [*list(words.verdict(impact))[1:], *words.files(impact, KINDS[0], False)]
    blocks += words.failing_cases(impact)
    blocks += (block for kind in KINDS[1:] for block in words.files(impact, kind, False))
    summary = words.headline(impact)
    if impact.failing_cases:
        summary += f" Cases of the earlier draft that now fail: {len(impact.failing_cases)}."
    is_broken = impact.files("broken") or impact.failing_cases
    mood: Mood = "bad" if is_broken else "open" if words.shows_nothing(impact) else "good"
    return Part("What breaks", summary, mood, [*blocks, *words.compared(impact)])


def _clashes(found: Gathered) -> Part:
    remarks = [each for each in found.checked.remarks if _is_clash(each)]
    others = [f"the {len(standard().drafts)} built-in drafts"]
    others += [each.name for each in found.request.drafts[1:] if not each.built_in]
    severities = [each.severity for each in remarks]
    summary = (
        f"{plural(len(remarks), 'clash', 'clashes') if remarks else 'None'} with {all_of(others)}."
    )
    return Part("Clashes with other drafts", summary, _mood(severities), _remarks(remarks))


def _not_checked(found: Gathered) -> Part:
    blocks = [*gaps.gaps(found), *(Block("item", each) for each in gaps.ALWAYS)]
    count = sum(each.kind == "item" for each in blocks)
    return Part("What was not checked", f"{plural(count, 'point')}.", "open", blocks)
