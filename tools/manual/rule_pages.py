"""A page for each rule, and one for each area, from the spec data and the corpus."""

import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.check.examples import examples
from ibis_harness.terminal import printable
from ibis_spec import Rule, builtin, quality, standard

_SEVERITIES = ("error", "warning", "note")


def pages() -> dict[str, str]:
    """The text of each page, by its path under rules/."""
    known = ibis_corpus.load(large=False) + ibis_corpus.load(ibis_corpus.QUALITY)
    cases = {case.id: case for case in known}
    lines = {}
    for area, rules in areas().items():
        lines[f"{area}.md"] = _area_page(area, rules)
        lines |= {f"{rule.id}.md": _rule_page(rule, area, cases) for rule in rules}
    return {name: "\n".join([*each, ""]) for name, each in lines.items()}


def areas() -> dict[str, list[Rule]]:
    """The rules by the folder of spec/ that holds them, and then by draft."""
    homes: dict[str, str] = {}
    for path in builtin.parts():
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        area = "general" if path.parent == builtin.STANDARD else path.parent.name
        homes |= dict.fromkeys([*data.get("keywords", ()), *data.get("rules", ())], area)
    found: dict[str, list[Rule]] = {area: [] for area in ("general", *sorted(homes.values()))}
    for rule in standard().rules.values():
        known = [homes[each] for each in (rule.id, *rule.keywords) if each in homes]
        area = known[0] if known and rule.versions else _area_of_draft(rule.drafts[0])
        found.setdefault(area, []).append(rule)
    return found | {"quality": list(quality.rules().values())}


def _area_of_draft(name: str) -> str:
    return "rollup" if standard().drafts[name].applies_over == "1.1" else name


def table() -> str:
    """How many rules each area has."""
    rows = {f"[{area}]({area}.md)": rules for area, rules in areas().items()}
    rows["All"] = [rule for rules in rows.values() for rule in rules]
    lines = ["| Area or draft | Errors | Warnings | Notes |", "|---|--:|--:|--:|"]
    for name, rules in rows.items():
        counts = (sum(rule.severity == each for rule in rules) for each in _SEVERITIES)
        lines.append(f"| {name} | {' | '.join(map(str, counts))} |")
    return "\n".join(lines)


def _area_page(area: str, rules: Sequence[Rule]) -> Iterator[str]:
    # The search finds a rule by its own page.
    yield f"---\nsearch:\n  exclude: true\n---\n# Rules: {area}\n"
    for rule in rules:
        yield f"- [`{rule.id}`]({rule.id}.md) ({rule.severity}). {_escaped(rule.statement)}"


def _rule_page(rule: Rule, area: str, cases: Mapping[str, Case]) -> Iterator[str]:
    yield f"# {rule.id}\n\n{_escaped(rule.statement)}\n"
    yield f"- **{_severities(rule)}.**\n- Clause: {_escaped(rule.clause)}"
    yield from [f"- Reported at: {_escaped(rule.line)}"] if rule.line else ()
    yield from _earlier_statements(rule)
    yield f"- Area: [{area}](../{area}.md)"
    for case, text in examples(rule, cases):
        draws = rule.id in case.rules and case.verdict != "illegal"
        title = "With the finding" if draws else case.verdict.capitalize()
        yield f"\n## {title} {{ data-search-exclude }}\n\n{_escaped(case.summary)} (`{case.id}`)\n"
        yield from (f"    {printable(line)}" for line in text.split("\n"))
    if expecting := [f"`{case.id}`" for case in cases.values() if rule.id in case.rules]:
        yield f"\n## Cases {{ data-search-exclude }}\n\n{', '.join(expecting)}"


def _severities(rule: Rule) -> str:
    """As `Warning in IBIS 1.1 to 6.1; error in IBIS 7.0 to 7.2; error under bird3`."""
    if rule.id in quality.rules():
        return f"{rule.severity.capitalize()} in any version, with `--quality`"
    catalog = standard()
    runs = groupby(rule.versions, lambda each: catalog.profile(each).severity(rule.id))
    parts = [f"{severity} in IBIS {_span(list(versions))}" for severity, versions in runs]
    drafts: dict[str, list[str]] = {}
    for name in rule.drafts:
        profile = catalog.profile(catalog.drafts[name].applies_over, [name])
        drafts.setdefault(profile.severity(rule.id), []).append(name)
    parts += [f"{severity} under {', '.join(names)}" for severity, names in drafts.items()]
    text = "; ".join(parts)
    return text[0].upper() + text[1:]


def _earlier_statements(rule: Rule) -> Iterator[str]:
    """The sentences that a later version changed. What it only added to a list is left out."""
    latest = set(_sentences(rule.statement))

    def changed(version: str) -> list[str]:
        said = _sentences(standard().profile(version).rules[rule.id].statement)
        return [each for each in said if not any(_words(each) <= _words(now) for now in latest)]

    for sentences, versions in groupby(rule.versions, changed):
        if sentences:
            yield f"- In IBIS {_span(list(versions))}: {_escaped(' '.join(sentences))}"


def _sentences(statement: str) -> list[str]:
    return re.split(r"(?<=\.) ", statement)


def _words(sentence: str) -> set[str]:
    return set(re.findall(r"[\w/+-]+", sentence))


def _span(versions: Sequence[str]) -> str:
    return " to ".join(dict.fromkeys([versions[0], versions[-1]]))


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_<>&\[\]{}|]", lambda found: f"&#{ord(found[0])};", text)
