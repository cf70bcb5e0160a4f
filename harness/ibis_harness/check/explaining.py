"""A rule in words, with an example from the corpus."""

import textwrap
from collections.abc import Sequence

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.check.examples import examples
from ibis_harness.manual import is_quality
from ibis_spec import Rule


def versions_text(rule: Rule) -> str:
    """Where a rule holds: `IBIS 2.0 to 7.2; draft bird3`."""
    if is_quality(rule.id):
        return "any version, with --quality"
    versions = rule.versions
    span = " to ".join(dict.fromkeys([*versions[:1], *versions[-1:]]))
    drafts = f"{'draft' if len(rule.drafts) == 1 else 'drafts'} {', '.join(rule.drafts)}"
    return "; ".join([f"IBIS {span}"] * bool(span) + [drafts] * bool(rule.drafts))


def explain(rule: Rule, own: Sequence[Case]) -> str:
    """`own` are the cases of the user's drafts."""
    facts = {"Clause": rule.clause, "Holds in": versions_text(rule), "Reported at": rule.line}
    parts = [
        f"{rule.id} ({rule.severity})",
        textwrap.fill(rule.statement, 100),
        "\n".join(f"{name}: {text}" for name, text in facts.items() if text),
    ]
    cases = ibis_corpus.load(ibis_corpus.QUALITY if is_quality(rule.id) else None, large=False)
    shown = examples(rule, {each.id: each for each in (*own, *cases)})
    return "\n\n".join([*parts, *(f"{each.title}\n{each.text}" for each in shown)])
