"""The pages that the site has for the rules."""

import re

import pytest

from ibis_harness import manual
from ibis_spec import standard
from manual import rule_pages

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pages():
    return {f"rules/{name[:-3]}.html": text for name, text in rule_pages.pages().items()}


def test_each_rule_is_in_one_area():
    listed = [rule.id for rules in rule_pages.areas().values() for rule in rules]
    assert sorted(each for each in listed if not each.startswith("quality/")) == sorted(
        standard().rules
    )


def test_the_page_that_a_finding_names_has_two_examples(pages):
    for rule in (rule for rules in rule_pages.areas().values() for rule in rules):
        titles = re.findall(r"(?m)^## (.*) \{", pages[manual.rule_page(rule.id)])
        assert titles[0] in ("Illegal", "With the finding"), rule.id
        assert titles[1:] == ["Legal", "Cases"], rule.id


def test_a_page_marks_the_line_of_the_finding_and_shows_the_twin(pages):
    illegal, legal = pages["rules/model/duplicate.html"].split("## Legal")
    assert re.search(r"(?m)^    > +\d+ \[Model\]", illegal)
    assert "[Model]" in legal
    assert not re.search(r"(?m)^    >", legal)
