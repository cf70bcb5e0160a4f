"""Writes docs/rules/ from the spec data and the corpus: `python tools/rule_reference.py`."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import click

import ibis_corpus
from ibis_corpus import Case
from ibis_spec import Rule, builtin, standard

FOLDER = Path(__file__).parents[1] / "docs" / "rules"
CASES = "../../corpus/ibis_corpus/cases"
NOTICE = "<!-- Written by tools/rule_reference.py. Do not edit. -->"

# An area is a file of spec/ibis_spec/standard/ or a draft, and has that name. The others come last.
TITLES = {
    "syntax": "General syntax",
    "header": "The file header",
    "component": "Components",
    "rails": "Supply rails",
    "model": "Models",
    "thresholds": "Thresholds and timing loads",
    "iv-tables": "I-V tables",
    "waveforms": "Ramps and waveforms",
    "series": "Series elements",
    "submodel": "Submodels",
    "external": "External models and circuits",
    "test-data": "Test data",
    "package-model": "Package models",
    "matrices": "Package matrices",
    "board": "Board descriptions",
    "ami": "Algorithmic models",
    "interconnect": "Interconnect models",
    "interconnect-terminals": "Interconnect terminals",
    "interconnect-groups": "Interconnect model groups",
    "emi": "EMI parameters",
    "later": "After IBIS 7.0",
    "lpb": "The LPB extension",
    "rollup": "The BIRDs of 1994",
}
INDEX = """\
# Rule reference

Every rule of the reference checker, by area. Only an `error` makes a file illegal. A statement is
in our own words, as it last stood; what differed in earlier versions follows it.
`ibis-conformance rules RULE` shows an example, and `ibis-conformance rules --coverage` starts from
the [clauses](../spec-data.md#the-ledger) instead.

The cases are those that expect the rule; the `cases.json` above each gives its legal twin. Their
verdicts are model-labelled from the text, and the IBIS Open Forum has not endorsed them.

| Area | Errors | Warnings | Notes | Cases |
|---|--:|--:|--:|--:|"""


def pages() -> dict[str, str]:
    """The text of each page, by file name."""
    cases: dict[str, list[Case]] = {}
    for case in ibis_corpus.load(large=False):
        for id in case.rules:
            cases.setdefault(id, []).append(case)
    areas = _areas()
    lines = {f"{area}.md": _page(area, rules, cases) for area, rules in areas.items()}
    lines["README.md"] = _index(areas, cases)
    return {name: "\n".join([NOTICE, *each, ""]) for name, each in lines.items()}


def _areas() -> dict[str, list[Rule]]:
    homes: dict[str, str] = {}
    for path in sorted(builtin.STANDARD.rglob("*.toml")):
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        homes |= dict.fromkeys([*data.get("keywords", ()), *data.get("rules", ())], path.stem)
    areas: dict[str, list[Rule]] = {area: [] for area in TITLES}
    for rule in standard().rules.values():
        known = [homes[each] for each in (rule.id, *rule.keywords) if each in homes]
        area = known[0] if known and rule.versions else _area_of_draft(rule.drafts[0])
        areas.setdefault(area, []).append(rule)
    return {area: rules for area, rules in areas.items() if rules}


def _area_of_draft(name: str) -> str:
    return "rollup" if standard().drafts[name].applies_over == "1.1" else name


def _title(area: str) -> str:
    draft = standard().drafts.get(area)
    return TITLES.get(area, draft.title if draft else area)


def _index(areas: Mapping[str, list[Rule]], cases: Mapping[str, list[Case]]) -> Iterator[str]:
    yield INDEX
    rows = {f"[{_title(area)}]({area}.md)": rules for area, rules in areas.items()}
    for name, rules in (rows | {"All": list(standard().rules.values())}).items():
        severities = [each.severity for each in rules]
        counts = [severities.count(each) for each in ("error", "warning", "note")]
        shown = {case.id for rule in rules for case in cases.get(rule.id, ())}
        yield f"| {name} | {' | '.join(map(str, counts))} | {len(shown)} |"


def _page(area: str, rules: Iterable[Rule], cases: Mapping[str, list[Case]]) -> Iterator[str]:
    yield f"# {_title(area)}\n\nPart of the [rule reference](README.md)."
    for rule in rules:
        yield f"\n### `{rule.id}`\n\n{_escaped(rule.statement)}\n"
        yield f"- **{_severities(rule)}.** {_escaped(rule.clause)}"
        yield from _earlier_statements(rule)
        for verdict in ("illegal", "either", "legal"):
            if shown := [each for each in cases.get(rule.id, ()) if each.verdict == verdict]:
                yield f"- {verdict.capitalize()}: {', '.join(map(_link, shown))}"


def _link(case: Case) -> str:
    return f"[{case.id.partition('/')[2]}]({CASES}/{case.id})"


def _severities(rule: Rule) -> str:
    """As `Warning in IBIS 1.1 to 6.1; error in IBIS 7.0 to 7.2; error under bird3`."""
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
    # Brackets and underscores inside a word are plain in Markdown, and far too common to escape.
    return re.sub(r"[\\`*<&~$]|(?<![^\W_])_|_(?![^\W_])|\](?=\()", r"\\\g<0>", text)


@click.command()
@click.option("--check", is_flag=True, help="Write nothing, and fail if a page is out of date.")
def main(check: bool) -> None:
    """Write the rule reference to docs/rules/."""
    wanted = {name: text.encode() for name, text in pages().items()}
    # Git may check text out with CR LF.
    found = {each.name: each.read_bytes().replace(b"\r\n", b"\n") for each in FOLDER.glob("*.md")}
    ours = {name for name, text in found.items() if text.startswith(NOTICE.encode())}
    stale = sorted(name for name in {*wanted, *ours} if wanted.get(name) != found.get(name))
    if check and stale:
        raise click.ClickException(f"run tools/rule_reference.py to update {', '.join(stale)}")
    FOLDER.mkdir(exist_ok=True)
    for name in stale:
        if name in wanted:
            (FOLDER / name).write_bytes(wanted[name])
        else:
            (FOLDER / name).unlink()


if __name__ == "__main__":
    main()
