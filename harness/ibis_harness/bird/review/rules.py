"""Each rule of a draft in words, with a legal and an illegal example that the checker confirms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from ibis_corpus import Case
from ibis_harness.bird.blocks import Block, Mood
from ibis_harness.bird.cases import corpus, is_marked, own_rules, unmarked
from ibis_harness.bird.documents.agreement import RESERVED
from ibis_harness.bird.review.slips import slips
from ibis_harness.bird.trial.twins import holds, twins
from ibis_harness.check.examples import Example, examples
from ibis_harness.held import held
from ibis_refimpl.fragments import check_fragment
from ibis_refimpl.model.wording import one_of
from ibis_spec import Draft, Profile, Rule, standard

_MOST_TRIED = 5
_VALUES = {"Boolean": "True", "String": '"text"', "Integer": "1"}
_ENTRIES = {"Range": 3, "Corner": 3, "List": 2, "Increment": 4, "Steps": 4}


class Illustrated(NamedTuple):
    name: str
    # "added", "changed", "removed", or "" for one that an earlier revision has too.
    how: str
    blocks: list[Block]

    @property
    def lacks_examples(self) -> bool:
        return self.how != "removed" and sum(each.kind == "code" for each in self.blocks) < 2


def illustrated(
    drafts: Sequence[Draft], profiles: tuple[Profile, Profile], passing: Sequence[Case], seed: int
) -> Iterator[Illustrated]:
    """`passing` are the draft's cases that get what they expect."""
    before, after = profiles
    cases = {each.id: _alone(each) for each in passing}
    rules, tested = own_rules(drafts[0], drafts), {id for each in passing for id in each.rules}
    untested = [each for id, each in rules.items() if id not in tested]
    slipped = slips(untested, passing, drafts)
    for id, rule in rules.items():
        own = {each.id: each for each in slipped.get(id, ())} or cases
        old, new = before.rules.get(id), after.rules.get(id, rule)
        blocks = [Block("text", rule.statement, _severity(id, drafts).capitalize())]
        if old and (old.statement, old.severity) != (new.statement, new.severity):
            blocks.append(Block("text", f"{old.statement} ({old.severity})", "Before"))
        blocks += map(_shown, reversed(_examples(rule, drafts, own, seed)))
        yield Illustrated(id, _how(old, new), blocks)
    for id in (each for each in before.rules if each not in after.rules):
        yield Illustrated(id, "removed", [Block("text", before.rules[id].statement, "Before")])
    olds, news = (each.tables.get(RESERVED, {}) for each in profiles)
    for name in (each for each in news if olds.get(each) != news[each]):
        blocks = list(_of_parameter(name, news[name], drafts, after))
        yield Illustrated(name, "changed" if name in olds else "added", blocks)


def _how(old: Rule | None, new: Rule) -> str:
    if old is None:
        return "added"
    return "" if old._replace(clause="") == new._replace(clause="") else "changed"


def _alone(case: Case) -> Case:
    return held(case, {case.file: unmarked(case).encode()}) if is_marked(case) else case


def _severity(id: str, drafts: Sequence[Draft]) -> str:
    draft = drafts[0]
    starts: dict[str, str] = {}
    for version in draft.versions[: 1 if draft.built_in else None]:
        if rule := standard().profile(version, drafts).rules.get(id):
            starts.setdefault(
                rule.severity, f" from IBIS {version}" * (version != draft.applies_over)
            )
    return ", ".join(severity + start for severity, start in starts.items())


def _examples(
    rule: Rule, drafts: Sequence[Draft], cases: Mapping[str, Case], seed: int
) -> list[Example]:
    """The author's own cases read best, so they come first."""
    if len(own := examples(rule, cases)) == 2:
        return own
    if generated := twins(rule, drafts, seed):
        return examples(rule, {each.id: each for each in generated})
    known = {each.id: each for each in corpus()} if rule.id in standard().data["rules"] else {}
    for case in islice((e for e in known.values() if rule.id in e.rules and e.twin), _MOST_TRIED):
        pair = [replace(each, any_warnings=True) for each in (case, known[case.twin or ""])]
        if all(holds(each, drafts) for each in pair):
            return examples(rule, {each.id: each for each in pair})
    return own


def _shown(example: Example) -> Block:
    case, is_quiet = example.case, not example.text.count("\n>") and example.text[:1] != ">"
    origin = "generated" if "/generated/" in case.id else case.id
    verdict = "Illegal" if case.errors else "Legal" if is_quiet else "Legal, with the finding"
    mood: Mood = "bad" if case.errors else "good" if is_quiet else "open"
    return Block("code", example.text, f"{verdict} ({origin})", mood)


def _of_parameter(
    name: str, entry: Mapping[str, Any], drafts: Sequence[Draft], profile: Profile
) -> Iterator[Block]:
    lists = {"Usage": entry["usages"], "Type": entry["types"], "Format": entry["formats"]}
    words = "; ".join(f"{label} {one_of(each)}" for label, each in lists.items() if each)
    others = (e for e in entry if e not in ("usages", "types", "formats", "clause"))
    more = "".join(f"; {key.replace('_', ' ')}: {entry[key]}" for key in others)
    yield Block("text", f"{name} takes {words}{more}.", "AMI parameter")
    usages = profile.tables["ami-language"]["usages"]
    types = profile.tables["ami-language"]["types"]
    texts = [
        f"({name} (Usage {usage}) (Type {kind}) ({form}{f' {value}' * _ENTRIES.get(form, 1)}))"
        for kind in dict.fromkeys([*lists["Type"], *types])
        for usage in dict.fromkeys([*lists["Usage"], *usages])
        for form in lists["Format"][:1]
        for value in [_VALUES.get(kind, "0.5")]
    ]
    reports = ((e, check_fragment(e, drafts, profile.version).report) for e in texts)
    shown: dict[str, Block] = {}
    for text, report in reports:
        if report.errors and shown:
            yield shown["legal"]
            yield Block("code", text, f"Illegal ({report.errors[0].message})", "bad")
            return
        if not report.errors:
            beside = f" beside {entry['only_with']}" if "only_with" in entry else ""
            shown.setdefault("legal", Block("code", text, f"Legal{beside} (generated)", "good"))
