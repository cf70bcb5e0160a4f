"""A rule in words, with an example from the corpus."""

import difflib
import textwrap
from collections.abc import Sequence

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.bird.cases import cases_of
from ibis_spec import Rule, standard

_CONTEXT = 3
_MOST_LINES = 24
_WIDEST = 110


def versions_text(rule: Rule) -> str:
    """Where a rule holds: `IBIS 2.0 to 7.2; draft bird3`."""
    versions = rule.versions
    span = " to ".join(dict.fromkeys([*versions[:1], *versions[-1:]]))
    drafts = f"{'draft' if len(rule.drafts) == 1 else 'drafts'} {', '.join(rule.drafts)}"
    return "; ".join([f"IBIS {span}"] * bool(span) + [drafts] * bool(rule.drafts))


def explain(rule: Rule, drafts: Sequence[str]) -> str:
    facts = {"Clause": rule.clause, "Holds in": versions_text(rule), "Reported at": rule.line}
    parts = [
        f"{rule.id} ({rule.severity})",
        textwrap.fill(rule.statement, 100),
        "\n".join(f"{name}: {text}" for name, text in facts.items() if text),
    ]
    cases = {each.id: each for each in _cases(drafts)}
    showing = [each for each in cases.values() if rule.id in each.rules]
    if showing:
        case = min(showing, key=lambda each: (len(each.errors + each.warnings), bool(each.drafts)))
        parts += _examples(rule, case, cases.get(case.twin or ""))
    return "\n\n".join(parts)


def _cases(drafts: Sequence[str]) -> list[Case]:
    users = (each for each in standard().expand(drafts) if not each.built_in)
    own = [case for each in users for case in cases_of(each)]
    return own + ibis_corpus.load(large=False)


def _examples(rule: Rule, case: Case, twin: Case | None) -> list[str]:
    finding = next(
        each for each in case.errors + case.warnings + case.notes if each.rule == rule.id
    )
    lines = _lines(case, finding.file or case.file)
    marked = {finding.line - 1} if finding.line else set()
    if twin is None:
        return [_excerpt(case, lines, marked, marked)]
    others = _lines(twin, finding.file or twin.file)
    changes = difflib.SequenceMatcher(None, lines, others, autojunk=False).get_opcodes()
    spans = [each[1:] for each in changes if each[0] != "equal"]
    here = {line for start, end, _, _ in spans for line in (start, max(start, end - 1))}
    there = {line for _, _, start, end in spans for line in (start, max(start, end - 1))}
    return [
        _excerpt(case, lines, marked | here, marked),
        _excerpt(twin, others, there or marked, set()),
    ]


def _lines(case: Case, name: str) -> list[str]:
    files = case.files()
    text = files.get(name, files[case.file]).decode(errors="replace")
    return text.replace("\r\n", "\n").removesuffix("\n").split("\n")


def _excerpt(case: Case, lines: list[str], around: set[int], marked: set[int]) -> str:
    near = {line + step for line in around or {0} for step in range(-_CONTEXT, _CONTEXT + 1)}
    shown = sorted(
        sorted(near & set(range(len(lines))), key=lambda each: each not in marked)[:_MOST_LINES]
    )
    out = [f"{case.verdict.capitalize()}: {case.summary} ({case.id})"]
    for index in shown:
        if index != shown[0] and index - 1 not in shown:
            out.append("      ...")
        out.append(f"{'>' if index in marked else ' '}{index + 1:4} {lines[index][:_WIDEST]}")
    return "\n".join(out)
