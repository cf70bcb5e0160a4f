"""The review names every part, and says what it did not check."""

import html
import re
import shutil
from pathlib import Path

import pytest

from harness.bird_support import FILE, WEIGHT, write_draft
from harness.runner_support import invoke
from ibis_harness.bird.impact import measuring
from ibis_refimpl.fragments import check_fragment

ROOT = Path(__file__).parents[3]
EXAMPLE, PROPOSALS = ROOT / "examples" / "bird", ROOT / "tests" / "data" / "proposals"
PARTS = [
    "The draft",
    "The keyword tree",
    "The syntax",
    "The rules",
    "The document's examples",
    "What breaks",
    "Clashes with other drafts",
    "What was not checked",
]


@pytest.fixture(autouse=True)
def no_corpus(monkeypatch):
    monkeypatch.setattr(measuring, "corpus", list)


def sections(text):
    _, *pieces = re.split(r"^## (.*)\n", re.sub(r"\\(.)", r"\1", text), flags=re.M)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


def review(*arguments):
    result = invoke("bird", "review", *arguments, "--count", 0)
    return result.exit_code, sections(result.stdout)


def test_the_page_has_every_part_in_both_forms(tmp_path):
    outputs = ["--html", tmp_path / "a.html", "--markdown", tmp_path / "a.md"]
    draft, document = EXAMPLE / "pin-current", ["--document", EXAMPLE / "bird999.txt"]
    result = invoke("bird", "review", draft, EXAMPLE / "models", *document, *outputs)
    assert result.exit_code == 1 and "The document's examples: FAULT" in result.stdout
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert list(map(html.unescape, re.findall("<h2>(.*)</h2>", page))) == PARTS
    parts = sections((tmp_path / "a.md").read_text(encoding="utf-8"))
    assert list(parts) == PARTS and parts["The draft"].strip() == "Cases that pass: 4 of 4."
    assert "+     [Pin Current]  optional, once" in parts["The keyword tree"]
    assert "+ pin_current.row ::= pin:word" in parts["The syntax"]
    assert ">  31 P2    600m" in parts["The document's examples"]
    assert "1 legal before, of which 0 broken; 0 illegal already" in parts["What breaks"]
    assert "for lack of [Pin]: pin-current/not-a-supply" in parts["What was not checked"]
    rules = dict(re.findall(r"### (\S+) .*?\n(.*?)(?=###|\Z)", parts["The rules"], re.S))
    assert len(rules) == 14
    for name, text in rules.items():
        assert re.findall(r"^(Legal|Illegal) \(", text, re.M) == ["Legal", "Illegal"], name
    legal, illegal = re.findall(r"```text\n(.*?)```", rules["Rx_Supply_Current"], re.S)
    verdicts = [check_fragment(each, [draft]).report.verdict for each in (legal, illegal)]
    assert verdicts == ["legal", "illegal"]


def test_what_was_not_given_is_not_passed(tmp_path):
    warning = '[rules."a/b"]\nkeyword = "Model"\nstatement = "S"\nseverity = "warning"\n'
    code, parts = review(write_draft(tmp_path, warning + 'forbids = ["Polarity"]\n'))
    assert code == 0 and "Not checked" in parts["The document's examples"]
    for gap in ("The BIRD's text", "Real models", "no case of the draft", "no pair of examples"):
        assert gap in parts["What was not checked"]


@pytest.mark.slow
def test_a_break_a_failing_case_and_a_clash_are_faults(tmp_path):
    (tmp_path / "chip.ibs").write_text(FILE.format(""))
    case = {"cases__a_ibs": "[Pin Weight]\nA1 0\n"}
    code, parts = review(
        write_draft(tmp_path, WEIGHT + "required = true\n", **case), tmp_path / "chip.ibs"
    )
    assert code == 1 and "BREAKS" in parts["What breaks"] and "cases/a.ibs" in parts["The draft"]
    code, parts = review(tmp_path / "weight", "--draft", write_draft(tmp_path, name="rival"))
    assert code == 1 and "rival defines [Pin Weight] too" in parts["Clashes with other drafts"]


def test_two_revisions(monkeypatch):
    monkeypatch.chdir(PROPOSALS / "sound")
    code, parts = review("clock-pins-rev2", "--against", "clock-pins")
    assert code == 1 and "-       · column relationship: Unspecified" in parts["The keyword tree"]
    assert "### clock-pins/duplicate (added)" in parts["The rules"]
    assert "**Before:** In [Clock Pins], relationship is Unspecified." in parts["The rules"]
    assert "clock-pins (clock-pins) and illegal as" in parts["What breaks"]
    assert "Cases of the earlier draft that now fail: 2" in parts["What breaks"]


@pytest.mark.slow
def test_a_draft_for_the_next_version_shows_its_keyword(tmp_path):
    _, parts = review(write_draft(tmp_path, WEIGHT + 'since = "8.0"\n'))
    assert "[Pin Weight]" in parts["The keyword tree"]
    assert "only from IBIS 8.0" in parts["What was not checked"]


def test_text_stays_text_and_no_file_is_lost(tmp_path):
    folder = shutil.copytree(EXAMPLE / "pin-current", tmp_path / "draft")
    manifest, out = folder / "draft.toml", tmp_path / "out.html"
    manifest.write_text(manifest.read_text().replace("BIRD 999,", "<script>"))
    (tmp_path / "b.txt").write_text("Example:\n[Pin Current]\nI_total = 1\nA<img/src=x> 0\n")
    arguments = ["bird", "review", folder, "--document", tmp_path / "b.txt", "--html", out]
    out.write_text("mine")
    assert (invoke(*arguments).exit_code, out.read_text()) == (2, "mine")
    invoke(*arguments, "--force")
    page = out.read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page and "&lt;img/src=x&gt;" in page
    assert "<script" not in page and "<img" not in page


@pytest.mark.slow
@pytest.mark.parametrize("folder", sorted((PROPOSALS / "complete").iterdir()), ids=lambda e: e.name)
def test_every_proposal_gets_its_review(folder):
    code, parts = review(folder)
    assert (code, list(parts)) == (0, PARTS)
