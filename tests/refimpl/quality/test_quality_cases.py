"""The quality rules against their cases and their ledger."""

import re

import pytest

import ibis_corpus
import ibis_refimpl
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.running import FUNCTIONS
from ibis_spec import ledger, quality, standard

CASES = {each.id: each for each in ibis_corpus.load(ibis_corpus.QUALITY)}
RULES = quality.rules()
# The numbered items of the Quality Specification: how many each section has.
ITEMS = {"2": 1, "3.1": 4, "3.2": 2, "3.3": 2, "3.4": 3, "4": 2, "5.1": 4, "5.2": 14, "5.3": 14}
ITEMS |= {"5.4": 4, "5.5": 4, "5.6": 2, "5.7": 4, "5.8": 8}


def is_quality(finding):
    return finding.rule.startswith("quality/")


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_case_gives_just_its_findings(case):
    report = ibis_refimpl.check(case.path, quality=True)
    found = [each for each in report.findings if is_quality(each)]
    assert report.verdict == "legal"
    assert sorted(each.rule for each in found) == sorted(each.rule for each in case.quality)
    placed = {(each.rule, each.line) for each in case.quality if each.line}
    assert placed <= {(each.rule, each.line) for each in found}
    assert all(each.severity == RULES[each.rule].severity for each in found)


def test_each_rule_has_a_case_whose_twin_lacks_it():
    twinned = [each for each in CASES.values() if each.twin]
    shown = {rule for each in twinned for rule in each.rules - CASES[each.twin].rules}
    assert set(RULES) <= shown


def test_each_rule_has_a_function_and_known_keywords():
    assert set(FUNCTIONS) == set(RULES)
    keywords = {id for rule in RULES.values() for id in rule.keywords}
    assert keywords <= set(standard().profile("7.2").keywords)
    assert {rule.severity for rule in RULES.values()} == {"warning", "note"}


def test_no_parser_is_scored_on_them():
    scored = ibis_corpus.load(large=False)
    assert [each.id for each in scored if each.quality or each.id in CASES] == []


def test_the_ledger_has_every_item_and_every_rule():
    sections = ledger.load(quality.LEDGER)
    clauses = {each.name.split()[0]: each for each in sections[0].clauses}
    items = {f"{part}.{n + 1}" for part, count in ITEMS.items() for n in range(count)}
    assert set(clauses) == items | {"1", "6", "Beyond"}
    assert not any(ledger.quality_gaps(sections))
    for rule in RULES.values():
        is_beyond = rule.clause.startswith("Beyond")
        cited = {"Beyond"} if is_beyond else set(re.findall(r"\d\.\d[.\d]*", rule.clause)) - {"3.0"}
        listing = {
            id for id, c in clauses.items() if any(rule.id in r.rules for r in c.requirements)
        }
        assert cited == listing, rule.id


@pytest.mark.slow
def test_quality_changes_no_verdict_and_no_other_finding():
    for case in ibis_corpus.load(large=False):
        plain, full = (ibis_refimpl.check(case.path, case.drafts, quality=q) for q in (False, True))
        others = tuple(each for each in full.findings if not is_quality(each))
        assert full._replace(findings=others) == plain, case.id


@pytest.mark.slow
@pytest.mark.parametrize("word", ["0", "NA", "-1", "1e308", "-1e308", "1e-320", "?"])
@pytest.mark.parametrize(
    "name", ["power-aware", "ecl-pair", "receiver-thresholds", "section-package"]
)
def test_no_number_makes_a_rule_fail(name, word):
    case = CASES[f"quality/sound/{name}"]
    text = case.path.read_text(encoding="utf-8")
    numbers = list(re.finditer(r"(?<![^\s/])-?\d[^\s/]*", text))
    assert len(numbers) > 50
    for each in numbers[:: 1 + len(numbers) // 60]:
        data = (text[: each.start()] + word + text[each.end() :]).encode()
        findings = ibis_refimpl.load(case.path, data=data, quality=True).report().findings
        assert all(each.severity != "error" for each in findings if is_quality(each))


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [(4.7e-3, "A", "4.7 mA"), (0.45, "V", "0.45 V"), (-0.0, "s", "0 s"), (0.99999e-6, "A", "1 uA")],
)
def test_amounts_read_as_an_engineer_writes_them(value, unit, text):
    assert amount(value, unit) == text
