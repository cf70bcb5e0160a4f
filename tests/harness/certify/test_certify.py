import json
import re
import sys
from pathlib import Path

import pytest

from harness.certify.support import CLAIM, certify, few_cases, like_the_reference, short_exam
from harness.runner_support import as_jsonl, invoke
from ibis_corpus import store
from ibis_harness import schema
from ibis_harness.certify import exam
from ibis_harness.certify.exam import certifiable, set_exam
from ibis_harness.claims.claim import Claims
from ibis_harness.shell import quote

TRUE, FALSE = (
    ("--command", quote([sys.executable, "-S", "-c", f"raise SystemExit({code})"]) + " {file}")
    for code in (0, 1)
)
INFERRED = "syntax/number/exponent-and-scale"


@pytest.fixture(autouse=True)
def short():
    with short_exam():
        yield


def certificate(tmp_path, *arguments):
    ran = certify(tmp_path / "out", *arguments, "--seed", 1)
    data = json.loads((tmp_path / "out/certificate.json").read_bytes())
    assert schema.fault(data, "certificate") is None
    assert ran.exit_code == (not data["certified"])
    for name in ("index.html", "badge.svg"):
        text = (tmp_path / "out" / name).read_text("utf-8").lower()
        assert ("not certified" in text) == (not data["certified"])
    return data, ran.stdout


@pytest.mark.parametrize(
    ("parser", "level", "reason"),
    [
        (TRUE, "reader", "no value of the parser's was compared"),
        (TRUE, "validator", "of the required files failed"),
        (FALSE, "reader", "of the required files failed"),
        (FALSE, "validator", "of the required files failed"),
    ],
)
def test_a_program_that_reads_nothing_is_refused(tmp_path, parser, level, reason):
    data, out = certificate(tmp_path, *parser, *CLAIM, "--level", level)
    assert not data["certified"]
    assert reason in data["reasons"][0] and reason in out
    assert data["figures"]["caught"]["right"] == 0


def test_declining_a_file_of_the_claim_fails(tmp_path):
    body = "if 'file-rev' in answer['message']: answer = {'verdict': 'unsupported'}"
    data, out = certificate(tmp_path, *like_the_reference(tmp_path, body), *CLAIM)
    assert data["outcomes"]["header/file-rev/missing"] == "declined"
    assert data["causes"][0]["title"] == "Declines files that it claims"
    assert "got the answer unsupported" in out and "would earn --level reader" in out


@pytest.mark.slow
def test_no_certificate_is_lost_to_an_inference(tmp_path):
    (case,) = (each for each in few_cases() if each.id == INFERRED)
    body = f"if text == {case.path.read_text('latin-1')!r}: answer = {{'verdict': 'illegal'}}"
    data, _ = certificate(tmp_path, *like_the_reference(tmp_path, body), *CLAIM)
    assert (data["certified"], data["outcomes"][INFERRED]) == (True, "false reject")
    assert data["inferred"]["accepted"]["right"] == data["inferred"]["accepted"]["total"] - 1


@pytest.mark.slow
def test_a_reader_must_offer_the_required_values(tmp_path):
    parser = like_the_reference(tmp_path, handshake="{'offers': ['/models']}")
    data, _ = certificate(tmp_path, *parser, *CLAIM, "--level", "reader")
    assert data["figures"]["values"]["right"] == data["figures"]["values"]["total"] > 0
    assert "does not offer the required /components" in data["reasons"][0]


@pytest.mark.slow
def test_a_reader_need_not_reject_and_may_claim_in_its_handshake(tmp_path):
    body = "if answer['verdict'] == 'illegal': answer = {'verdict': 'crash'}"
    parser = like_the_reference(tmp_path, body, "{'up_to': '5.1', 'scopes': ['core']}")
    data, out = certificate(tmp_path, *parser, "--level", "reader")
    assert (data["certified"], data["terms"]["claim"]["up_to"]) == (True, "5.1")
    assert "Certified as a reader." in out


@pytest.mark.slow
def test_answers_learned_by_heart_fail_on_the_generated_files(tmp_path):
    known = {each.path.read_text("latin-1") for each in few_cases()}
    parser = like_the_reference(tmp_path, f"if text not in {known!r}: return False")
    data, out = certificate(tmp_path, *parser, *CLAIM)
    failed = {each["id"] for each in data["failures"]}
    assert failed and all(each.startswith("generated/") for each in failed)
    assert f"--corpus {quote([str(tmp_path / 'out/failed')])} --case generated/" in out
    kept = store.load(tmp_path / "out/failed")
    assert failed <= {each.id for each in kept} and all(each.path.is_file() for each in kept)


def test_a_run_that_is_stopped_earns_nothing(tmp_path):
    data, _ = certificate(tmp_path, *FALSE, *CLAIM, "--max-failures", 1)
    assert "no answer" in data["outcomes"].values()
    assert "got no answer" in data["reasons"][0]


def test_the_seed_decides_the_files_and_an_order_that_gives_no_verdict_away():
    claims = certifiable(Claims.of({"up_to": "7.0", "scopes": ["core"]}))
    first, again, other = (set_exam(claims, seed, {}) for seed in (1, 1, 100))
    assert list(first.cases.items()) == list(again.cases.items())
    assert [each.files() for each in first.generated] != [each.files() for each in other.generated]
    order = list(first.cases)
    illegal = [each for each in first.cases.values() if each.twin]
    assert {order.index(each.twin) < order.index(each.id) for each in illegal} == {True, False}


@pytest.mark.slow
def test_no_generated_name_has_the_punctuation_that_only_we_infer_to_be_legal(monkeypatch):
    monkeypatch.setattr(exam, "_AT_HIGHEST", 40)
    cases = set_exam(certifiable(Claims.of({"up_to": "7.0", "scopes": []})), 0, {}).generated
    models = [each for case in cases for each in case.values.get("/models", ())]
    assert len({each["name"] for each in models}) > 10
    assert all(re.fullmatch(r"\w+", each["name"]) for each in models)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ((), "a certificate needs a claim"),
        (("--up-to", "7.2"), "the suite lacks its text"),
        (("--up-to", "5.5"), "no version that we know"),
        (("--up-to", "3.2", "--scope", "ami"), "IBIS 3.2 has no ami"),
        (("--up-to", "7.0", "--scope", "lpb"), "the scope lpb cannot be certified"),
        (("--up-to", "5.1", "--draft", "pdn"), "the draft pdn cannot be certified"),
    ],
)
def test_a_claim_that_cannot_be_tested_is_a_wrong_call(tmp_path, claim, message):
    ran = certify(tmp_path / "out", *TRUE, *claim)
    assert (ran.exit_code, message in ran.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_folder_with_files_in_it_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    ran = certify(tmp_path, *TRUE, *CLAIM)
    assert (ran.exit_code, (tmp_path / "index.html").read_text()) == (2, "mine")


def test_a_parsers_words_stay_text_on_the_page(tmp_path):
    body = "answer.update(verdict='illegal', message='<script>x</script>')"
    certificate(tmp_path, *as_jsonl(tmp_path, body, "name='<b>acme'"), *CLAIM)
    page = (tmp_path / "out/index.html").read_text("utf-8")
    assert "&lt;b&gt;acme" in page and "&lt;script&gt;" in page and "<script>" not in page
    verified = invoke("verify", tmp_path / "out")
    assert (verified.exit_code, "The folder is intact" in verified.stdout) == (1, True)


@pytest.mark.slow
def test_a_users_draft_is_tested_by_generated_files_and_verify_needs_its_folder(tmp_path):
    draft = Path(__file__).parents[2] / "data/released/my-bird"
    data, _ = certificate(tmp_path, "--parser", "reference", *CLAIM, "--draft", draft)
    assert (data["certified"], data["terms"]["claim"]["drafts"]) == (True, ["my-bird"])
    assert any(key.rpartition("/")[2].startswith("2-") for key in data["outcomes"])
    without = invoke("verify", tmp_path / "out")
    assert (without.exit_code, "give its folder with --draft" in without.stderr) == (2, True)
    assert invoke("verify", tmp_path / "out", "--draft", draft).exit_code == 0
