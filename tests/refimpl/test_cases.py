"""The reference checker gives each case's verdict, exact findings and values."""

from itertools import groupby

import pytest

import ibis_corpus
from ibis_harness.hosted.reference import parse
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.judge import judge

GROUPS = {
    group: list(cases)
    for group, cases in groupby(
        ibis_corpus.load(large=False), lambda case: case.id.rpartition("/")[0]
    )
}


def complaint(case):
    said = parse(case.path, case.drafts)
    answer = Answer(said["verdict"], values=said.get("values"), findings=said["findings"])
    result = judge(case, answer, Claims(), exact=True)
    return (result.outcome, result.detail, result.mismatches) if result.fails() else None


@pytest.mark.parametrize("group", GROUPS)
def test_the_checker_agrees_with_the_corpus(group):
    assert {case.id: found for case in GROUPS[group] if (found := complaint(case))} == {}
