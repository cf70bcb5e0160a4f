from functools import cache

import pytest

import ibis_corpus
from harness.certify.support import like_the_reference
from harness.runner_support import invoke, script
from ibis_harness.claims.claim import Claims
from ibis_harness.scoring.earlier import admit
from ibis_harness.scoring.results import Run


@cache
def corpus():
    return {each.id: each for each in ibis_corpus.load(large=False)}


def having(rule):
    return next(e for e in corpus().values() if rule in e.rules and e.version == "7.0" and e.twin)


def test_a_version_alone_claims_all_of_it():
    claims = Claims.of({"up_to": "3.2"})
    assert (claims.scopes, claims.versions[-1]) == (("core", "package", "board"), "3.2")
    assert set(claims.kinds) == {".ibs", ".pkg", ".ebd"}
    assert str(claims) == "IBIS up to 3.2; core, package, board"


def test_a_case_that_holds_unchanged_runs_at_the_claimed_version():
    case = having("model/duplicate")
    moved = admit(Claims.of({"up_to": "5.1"}), case)
    assert (moved.id, moved.version, moved.basis) == (case.id, "5.1", "carried")
    assert moved.files() == {k: e.replace(b" 7.0", b" 5.1", 1) for k, e in case.files().items()}


def test_a_case_that_needs_a_later_version_or_another_scope_is_left_out():
    later = corpus()["header/ibis-ver/7.0"]
    long_lines = having("syntax/line-too-long")
    assert admit(Claims.of({"versions": ["5.1"]}), later).endswith("claim version 7.0")
    assert admit(Claims.of({"up_to": "3.2"}), corpus()[long_lines.twin]).endswith("version 7.0")
    without_ami = Claims.of({"up_to": "7.0", "scopes": ["package"]})
    case = corpus()["algorithmic-model/section/two-models-share-files"]
    assert admit(without_ami, case) == "the parser does not claim scope ami"
    assert admit(Claims.of({"up_to": "7.0"}), case) is case


def test_a_case_that_is_in_doubt_at_an_earlier_version_stays_at_its_own():
    said = admit(Claims.of({"up_to": "5.1"}), corpus()["header/file-name/stem-0"])
    assert said == "the parser does not claim version 7.0"


def test_the_command_line_overrides_the_settings_and_they_the_handshake(tmp_path):
    _, function = like_the_reference(tmp_path, handshake="{'up_to': '6.1', 'scopes': ['ami']}")
    text = f"schema_version = 1\nclaims.up_to = '5.1'\n[python]\nfunction = '{function}'"
    settings = ("--parser", script(tmp_path, text, "acme.toml"))
    for options, claim in (
        (("--function", function), "6.1; core, ami"),
        (settings, "5.1; core, ami"),
        ((*settings, "--up-to", "4.2", "--scope", "board"), "4.2; core, board"),
    ):
        report = tmp_path / "run.json"
        ran = invoke("run", *options, "--case", "header/file-rev/missing", "--report", report)
        assert f"claim: IBIS up to {claim}" in ran.stdout
        run = Run.load(report)
        assert (str(run.parser.claims), run.parser.claims.offers) == (
            f"IBIS up to {claim}",
            ("core",),
        )
        assert {(each.version, each.written_for) for each in run.results} == {(claim[:3], "7.0")}
        assert run.rules_tested().right == 1


@pytest.mark.slow
@pytest.mark.parametrize("version", ["3.2", "4.2", "5.1", "6.1"])
def test_a_claim_tests_nine_in_ten_of_its_error_rules(version):
    claims = Claims.of({"up_to": version})
    rules = {each.id for each in claims.rules()}
    untested = set(rules)
    for case in corpus().values():
        broken = {each.rule for each in case.errors} & untested
        pair = (admit(claims, each) for each in (case, corpus().get(case.twin)))
        if broken and case.twin and not any(isinstance(each, str) for each in pair):
            untested -= broken
    assert len(rules) > 250 and len(untested) < len(rules) / 10
    assert "model/duplicate" in rules - untested
