import hashlib
import json
import shutil

import pytest

from harness.certify.support import CLAIM, certify, like_the_reference, short_exam
from harness.runner_support import invoke

LEGAL, ILLEGAL = "waveforms/ramp/r-load-last", "header/file-rev/missing"


@pytest.fixture(scope="module")
def earned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earned")
    with short_exam():
        assert (
            certify(folder / "out", *like_the_reference(folder), *CLAIM, "--seed", 1).exit_code == 0
        )
        yield folder / "out"


@pytest.fixture
def copy(earned, tmp_path):
    return shutil.copytree(earned, tmp_path / "copy")


def edit(folder, certificate=None, answers=None):
    """Change certificate.json, or the lines of answers.jsonl by id; the terms have the id None."""
    data = json.loads((folder / "certificate.json").read_bytes())
    if answers:
        lines = map(json.loads, (folder / "answers.jsonl").read_bytes().splitlines())
        answers(by_id := {each.get("id"): each for each in lines})
        text = "".join(f"{json.dumps(each)}\n" for each in by_id.values()).encode()
        (folder / "answers.jsonl").write_bytes(text)
        data["answers_digest"] = hashlib.sha256(text).hexdigest()
    if certificate:
        certificate(data)
    (folder / "certificate.json").write_text(json.dumps(data))


def refusal(folder, *parser):
    ran = invoke("verify", folder, *parser)
    assert (ran.exit_code, ran.stdout.splitlines()[-1]) == (1, "Not verified.")
    return ran.stdout


def test_an_untouched_certificate_is_verified(earned):
    ran = invoke("verify", earned)
    assert (ran.exit_code, "Certified as a validator." in ran.stdout) == (0, True)
    assert "Only running the parser again" in ran.stdout


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda c: c["terms"].update(level="reader"), 'states level "reader", but the answers'),
        (lambda c: c["terms"]["claim"].update(up_to="6.1"), 'states claim {"up_to": "6.1"}'),
        (lambda c: c["terms"]["claim"]["scopes"].append("ami"), 'states claim {"scopes"'),
        (lambda c: c["terms"]["parser"].update(name="other"), 'states parser {"name": "other"}'),
        (lambda c: c["terms"]["generated"].update(drawn=True), "states generated"),
        (lambda c: c["outcomes"].update({ILLEGAL: "crash"}), f"{ILLEGAL} is stated as crash"),
        (lambda c: c["outcomes"].pop(LEGAL), f"{LEGAL} is stated as nothing"),
        (lambda c: c["figures"]["caught"].update(total=999), 'states figures {"caught"'),
        (lambda c: c.update(certified=False), "states certified false"),
        (lambda c: c["terms"].update(level="writer"), "breaks its schema at $.terms.level"),
    ],
)
def test_an_edit_of_the_certificate_is_named(copy, change, cause):
    edit(copy, change)
    assert cause in refusal(copy)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda a: a[ILLEGAL].update(verdict="legal"), "its answer gives false accept"),
        (lambda a: a[LEGAL]["values"]["models"][0].update(name="x"), "gives wrong value"),
        (lambda a: a.pop(ILLEGAL), f"{ILLEGAL} is stated as pass, but its answer gives no answer"),
        (lambda a: a.update(x={"id": "x/y", "verdict": "legal"}), "outside the claim, such as x/y"),
        (lambda a: a.update(x=a[LEGAL]), f"a second answer to {LEGAL}"),
        (lambda a: a[LEGAL].update(verdict="fine"), "answers.jsonl was changed: line"),
    ],
)
def test_an_edit_of_the_answers_is_named_though_their_digest_is_mended(copy, change, cause):
    edit(copy, answers=change)
    assert cause in refusal(copy)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda terms: terms["claim"].update(up_to="6.1"), "the claim was changed"),
        (lambda terms: terms["generated"].update(seed=77), "the claim or the seed was changed"),
        (lambda terms: terms.update(level="reader"), "index.html was changed"),
    ],
)
@pytest.mark.slow
def test_an_edit_of_the_terms_in_both_files_is_named(copy, change, cause):
    edit(copy, lambda c: change(c["terms"]), lambda a: change(a[None]))
    assert cause in refusal(copy)


@pytest.mark.parametrize("name", ["answers.jsonl", "index.html", "badge.svg"])
@pytest.mark.slow
def test_a_changed_or_missing_file_is_named(copy, name):
    (copy / name).write_bytes((copy / name).read_bytes() + b"\n")
    assert f"{name} was changed" in refusal(copy)
    (copy / name).unlink()
    assert f"{name} is missing" in refusal(copy)


@pytest.mark.slow
def test_only_the_parser_shows_that_the_answers_are_its_own(earned, tmp_path):
    same = invoke("verify", earned, *like_the_reference(tmp_path))
    assert (same.exit_code, "asked again, and did the same" in same.stdout) == (0, True)
    lenient = like_the_reference(tmp_path, "if '[File Rev]' not in text: return True")
    said = refusal(earned, *lenient)
    assert f"on {ILLEGAL} the parser now gives legal; recorded is illegal" in said
    assert "differs from the certificate's in its programs" in said


def test_what_cannot_be_judged_here_is_no_verdict(copy, tmp_path):
    def change(terms):
        terms["corpus"]["digest"] = "0" * 64

    edit(copy, lambda c: change(c["terms"]), lambda a: change(a[None]))
    for folder, message in ((copy, "of another corpus"), (tmp_path, "has no certificate.json")):
        ran = invoke("verify", folder)
        assert (ran.exit_code, message in ran.stderr) == (2, True)
