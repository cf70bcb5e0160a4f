from pathlib import Path

import pytest

from harness.bird_support import FILE, WEIGHT, bird_json, write_draft
from harness.runner_support import invoke
from ibis_harness.bird.cases import corpus
from ibis_harness.bird.impact import measuring
from ibis_harness.bird.impact.reach import Reach
from ibis_harness.bird.impact.shifts import Side, Subject, compare, compare_all
from ibis_harness.rendering import progress
from ibis_spec import standard

SHORTER = "[keywords.Pin.rows.fields.signal_name]\nmax_length = 4\n"
BREAKING = """\
[keywords.Model.parameters.Vmeas]
maximum = 1
[keywords."Diff Pin".rows.fields.pin]
max_length = 1
[keywords.Heat]
parents = ["Submodel"]
required = true
[rules."a/b"]
keyword = "Model"
statement = "S"
when = ["[Model Spec]"]
needs = ["Polarity"]
[rules."a/c"]
keyword = "Rising Waveform"
statement = "S"
require = "self.r_fixture != 50"
[tables.ami-reserved-parameters.Tx_Rj]
usages = ["Out"]
"""
PROPOSALS = Path(__file__).parents[2] / "data" / "proposals"


def may_touch(drafts, files):
    return any(each.is_wide for each in Reach((), drafts).touching("chip.ibs", files))


@pytest.fixture
def few_cases(monkeypatch):
    def keep(*starts):
        cases = [each for each in corpus() if each.id.startswith(starts)]
        monkeypatch.setattr(measuring, "corpus", lambda: cases)

    keep()
    return keep


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "chip.ibs").write_text(FILE.format(""))
    return tmp_path / "mine"


def causes(result, kind):
    return {each["cause"]: each for each in result["groups"] if each["kind"] == kind}


def test_the_sign_test_breaks_files_of_1_1():
    code, result = bird_json("impact", "bird11.2", "--count", 4)
    (group,) = causes(result, "broken").values()
    assert (code, group["cause"], result["groups"][0]) == (1, "iv-table/wrong-sign", group)
    assert {each["version"] for each in group["files"]} == {"1.1"}
    assert "rollup/bird11.2/pulldown-reversed-without-draft" in [f["name"] for f in group["files"]]
    assert group["excerpt"][0]["text"].startswith("[")


def test_pdn_breaks_nothing():
    code, result = bird_json("impact", "pdn", "--count", 4)
    assert (code, result["counts"]["broken"]) == (0, 0)
    assert result["counts"]["allowed"] and result["compared"]["corpus"] > 1000


def test_draft_27_differs_from_what_was_ratified(few_cases):
    few_cases("draft27/versus-7.0/", "interconnect/bus-label/")
    code, result = bird_json("impact", "interconnect-draft27", "--against", "7.0", "--count", 0)
    changes = {each["name"]: each for each in result["changes"]}
    assert code == 1 and "rows.bus_label.max_length: 15 -> 40" in changes["[Bus Label]"]["details"]
    assert "end: none -> End Die Supply Pads" in changes["[Die Supply Pads]"]["details"]
    assert changes["[Interconnect Model Set]"]["how"] == "removed"
    assert changes["[Begin Interconnect Model]"]["how"] == "added"
    assert "bus-label/is-a-signal-name" in causes(result, "broken")
    assert "bus-label/too-long" in causes(result, "allowed")


def test_two_drafts_are_compared(tmp_path, few_cases, mine):
    one, two = write_draft(tmp_path, SHORTER, "one"), write_draft(tmp_path, WEIGHT, "two")
    assert bird_json("impact", one, mine, "--against", two, "--count", 0)[0] == 1
    code, result = bird_json("impact", two, mine, "--against", one, "--count", 0)
    assert (code, list(causes(result, "allowed"))) == (0, ["pin/too-long"])


def test_generated_files_show_a_break_without_any_case(tmp_path, few_cases):
    folder = write_draft(tmp_path, WEIGHT + "required = true\n")
    code, result = bird_json("impact", folder, "--count", 6)
    assert code == 1 and "pin-weight/missing" in causes(result, "broken")
    assert bird_json("impact", folder, "--count", 6)[1] == result


def test_a_demand_from_a_later_version_breaks_nothing(tmp_path, few_cases, mine):
    folder = write_draft(tmp_path, WEIGHT + 'required = { "1.1" = false, "9.0" = true }\n')
    assert bird_json("impact", folder, mine, "--count", 4)[0] == 0


def test_a_change_of_values_is_shown(tmp_path, few_cases, mine):
    folder = write_draft(tmp_path, "[tables.scale-letters]\nn = -6\n")
    code, result = bird_json("impact", folder, mine, "--count", 0)
    (group,) = causes(result, "values").values()
    assert (code, group["cause"]) == (0, "/components/*/package/l_pkg/typ")
    assert group["files"][0]["detail"].endswith("1e-09 -> 1e-06")


def test_a_file_that_cannot_be_read_is_not_passed_over(tmp_path, few_cases, mine):
    (mine / "scan.ibs").write_bytes(b"%PDF-1.4")
    result = invoke("bird", "impact", write_draft(tmp_path), mine, "--count", 0)
    assert result.exit_code == 2 and "is a PDF document" in " ".join(result.stdout.split())


def test_markdown_keeps_text_as_text(tmp_path, few_cases, mine):
    (mine / "chip.ibs").write_text(FILE.format("").replace("CLOCK_IN rx", "<b>*x*@y rx | ```"))
    folder = write_draft(tmp_path, SHORTER)
    shown = invoke("bird", "impact", folder, mine, "--count", 0, "--format", "markdown").stdout
    before, code, after = shown.split("````")
    assert r"\<b\>\*x\*\@y" in before and "<b>" not in before + after
    assert "A1 <b>*x*@y rx | ```" in code
    assert before.index("Legal files that become illegal") and "### Keywords" in after


@pytest.mark.parametrize(
    ("body", "touches"),
    [
        (WEIGHT, False),
        ('[keywords."Model Spec".parameters.Vnew]\ntype = "corners"', False),
        (WEIGHT + "required = true", True),
        (WEIGHT.replace("Component", ".ibs") + "required = true", True),
        (SHORTER, True),
        (SHORTER.replace("4", "80"), False),
        ("[limits.pin-name-length]\nvalue = 8", False),
        ("[limits.pin-name-length]\nvalue = 1", True),
        ('[keywords.Model.parameters.Vnew]\ntype = "number"', False),
        ('[keywords.Model.parameters.Vnew]\ntype = "number"\nrequired = true', True),
        ("[keywords.Model.parameters.Vinl]\nminimum = 1", True),
        ('[rules."a/b"]\nkeyword = "Model"\nstatement = "S"\nforbids = ["[TTgnd]"]', False),
        ('[rules."a/b"]\nkeyword = "Model"\nstatement = "S"\nforbids = ["Vinl"]', True),
        ("[limits.line-length]\nvalue = 10", True),
        ('[rules."syntax/letter-case"]\nseverity = "error"', True),
        ('[rules."pin/too-long"]\nremove = true', True),
        ("[keywords.Ramp]\nremove = true", True),
        ('[rules."a/b"]\nkeyword = "Model"\nstatement = "S"\nneeds = ["Polarity"]', True),
        ('[rules."a/b"]\nkeyword = ".ibs"\nstatement = "S"\nneeds = ["[Date]"]', True),
    ],
)
def test_only_what_a_draft_cannot_touch_is_skipped(tmp_path, body, touches):
    drafts = (standard().draft(write_draft(tmp_path, body)),)
    assert may_touch(drafts, [FILE.format("").encode()]) is touches


@pytest.mark.parametrize("spelling", ["[PIN_weight]", "[Pin  Weight", "[Pin W\u0435ight]"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_a_keyword_is_seen_however_it_is_written(tmp_path, spelling, encoding):
    drafts = (standard().draft(write_draft(tmp_path)),)
    assert may_touch(drafts, [FILE.format(f"{spelling}\n").encode(encoding)])


@pytest.mark.parametrize("draft", ["bird11.2", "pdn"])
def test_the_cases_that_are_skipped_fare_alike(draft):
    sides, cases = (Side(None, ()), Side(None, (draft,))), corpus()[::40]
    reached = {case.id for case, _ in Reach((), [standard().draft(draft)]).of_cases(cases)}
    skipped = [Subject("corpus", each.id, each.path) for each in cases if each.id not in reached]
    assert len(skipped) > 50
    assert not [each for each in skipped if compare(each, *sides).shift]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["clock-pins", "c-comp-model", "long-pins", "no-transit", "breaking"]
)
def test_no_legal_case_fares_differently_unseen(name, monkeypatch, tmp_path):
    """The short cuts are held to a plain reading of both sides."""
    folder = (
        write_draft(tmp_path, BREAKING) if name == "breaking" else PROPOSALS / "complete" / name
    )
    draft = standard().draft(folder)
    cases = [each for each in corpus() if each.verdict == "legal" and not each.drafts][::2]
    monkeypatch.setattr(measuring, "corpus", lambda: cases)
    impact = measuring.measure(measuring.Request([draft], generated=0, jobs=1))
    shifts = (each for group in impact.groups for each in group.shifts)
    seen = {(e.subject.name, e.kind) for e in shifts if e.subject.source == "corpus"}
    sides = Side(None, ()), Side(None, (str(draft.folder),))
    plain = (compare(Subject("corpus", each.id, each.path), *sides).shift for each in cases)
    assert seen == {(each.subject.name, each.kind) for each in plain if each}
    assert (impact.files("broken") > 20) is (name == "breaking")


def test_a_case_that_breaks_is_found_with_and_without_the_short_cuts(tmp_path, few_cases):
    few_cases("component/pin/")
    folder = write_draft(tmp_path, SHORTER)
    quick, whole = (bird_json("impact", folder, "--count", 0, *e)[1] for e in ([], ["--all-cases"]))
    assert quick["groups"] == whole["groups"] and quick["counts"]["broken"] > 5


def test_your_files_alone_and_how_many_were_illegal(tmp_path, mine, monkeypatch):
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
    (mine / "bad.ibs").write_text(FILE.format("[Nonsense]\n"))
    result = invoke("bird", "impact", write_draft(tmp_path, SHORTER), mine, "--only-paths")
    said = " ".join(result.stdout.split())
    assert "Of your 2 files: 1 legal before, of which 1 broken; 1 illegal already" in said
    assert "corpus" not in said and "2 of 2 done, 1 broken" in result.stderr
    alone = invoke("bird", "impact", tmp_path / "weight", mine / "bad.ibs", "--only-paths")
    assert "Nothing is shown" in alone.stdout
    assert invoke("bird", "impact", "pdn", "--only-paths").exit_code == 2


def test_two_revisions_are_told_apart_and_the_broken_cases_listed(few_cases, monkeypatch):
    monkeypatch.chdir(PROPOSALS / "sound")
    code, result = bird_json("impact", "clock-pins-rev2", "--against", "clock-pins", "--count", 0)
    assert result["before"] == "IBIS 7.0 + clock-pins (clock-pins)"
    assert result["after"] == "IBIS 7.0 + clock-pins (clock-pins-rev2)"
    assert code == 1 and set(result["failing_cases"]) == {"cases/legal.ibs", "cases/illegal.ibs"}
    (broken,) = causes(result, "broken")["clock-pins/bad-choice"]["files"]
    assert broken["name"] == "clock-pins (clock-pins): cases/legal.ibs"


def test_a_demand_from_a_later_version_shows_in_files_read_as_that(tmp_path, mine):
    folder = write_draft(tmp_path, WEIGHT + 'required = { "1.1" = false, "7.1" = true }\n')
    assert bird_json("impact", folder, mine, "--only-paths")[0] == 0
    assert bird_json("impact", folder, mine, "--only-paths", "--as-version", "7.1")[0] == 1


def test_workers_find_what_one_process_does(tmp_path, mine):
    sides = Side(None, ()), Side(None, (str(write_draft(tmp_path, SHORTER)),))
    subjects = [Subject("yours", "chip", mine / "chip.ibs")] * 200
    assert set(compare_all(subjects, *sides, 2)) == {compare(subjects[0], *sides)}
    assert compare(subjects[0], *sides).shift
