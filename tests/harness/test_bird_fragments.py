import json
import random

import pytest
from click.testing import CliRunner

import ibis_refimpl
from harness.bird_support import FILE, WEIGHT, write_draft
from harness.runner_support import invoke
from ibis_harness.bird.cases import corpus
from ibis_harness.cli import main
from ibis_refimpl.fragments import check_fragment

MODEL = "[PDN Model] m\nC_pdn 1n NA NA\nR_pdn 1 NA NA\n"
TERMINALS = "Number_of_terminals = 1\n1 Pin_I/O pin_name A1\n1 Buffer_I/O pin_name A1\n"


def errors(text, *drafts):
    return [(each.line, each.rule) for each in check_fragment(text, drafts).report.errors]


@pytest.mark.parametrize(
    "text",
    [
        MODEL,
        MODEL + "...\n[End PDN Model]",
        "R_leak 1k NA NA\n[End PDN Model]\n[End PDN Domain]",
        "    [Model] m\n    Model_type Output\n    [Model] n",
        "[Pullup]\n0 0 NA NA\n1 -1m NA NA\n[Pin] signal_name model_name\nA1 D0 elsewhere",
        "[Package]\nR_pkg 1 NA NA",
        "[Manufacturer] Acme\n[OEM] Acme",
        "[Package Model] elsewhere",
        "[IBIS Ver] 7.0\n[File Name] other.ebd\n[Pin List] signal_name\n1 D0",
        "[Algorithmic Model]\nExecutable Linux_gcc_64 a.so a.ami\n[End Algorithmic Model]",
        '(gain (Usage In) (Type Float) (Value 1) (Description "G"))',
        "(Tx_Rj (Usage Info) (Type UI) (Value 0.01))",
    ],
)
def test_what_a_fragment_leaves_out_is_not_demanded(text):
    report = check_fragment(text, ["pdn"]).report
    assert (report.verdict, report.warnings) == ("legal", ())


@pytest.mark.parametrize(
    ("text", "line", "rule"),
    [
        (MODEL + "[End PDN Model]", 1, "pdn-model/parameter-missing"),
        (MODEL + "R_leak 1 NA NA\n[End PDN Domain]", 1, "pdn-model/not-closed"),
        ("R_leak 0 NA NA", 1, "pdn-model/out-of-range"),
        ("[Component] c\n" + MODEL, 2, "keyword/misplaced"),
        ("[Package]\nR_pkg 1 NA NA\n[Manufacturer] Acme", 1, "package/parameter-missing"),
        ("[Rising Waveform]\n1n 0 NA NA\n1n 1 NA NA", 3, "waveform/time-not-increasing"),
        ("[Model] m\nModel_type Input\n[Rgnd] 1 NA NA", 3, "terminator/not-a-terminator"),
        ("[IBIS Ver] 3.2\n[Bus Label] signal_name", 2, "keyword/too-new"),
        ("[Pin Maping]", 1, "keyword/unknown"),
        (TERMINALS, 3, "terminal/number-repeated"),
        (FILE.format("").replace("IN rx", "IN tx"), 11, "pin/undefined-model-name"),
        ("(gain\n (Usage Inside) (Type Float) (Value 1))", 2, "ami-parameter/bad-usage"),
    ],
)
def test_what_a_fragment_shows_is_judged(text, line, rule):
    assert errors(text, "pdn") == [(line, rule)]


def test_messages_cite_the_lines_of_the_fragment():
    assert "on line 2" in check_fragment(TERMINALS).report.errors[0].message


def test_a_rule_that_knows_nothing_of_fragments_is_held_back(tmp_path):
    python = (
        "from ibis_refimpl.plugin import Fault, pins, rule\n"
        '@rule("weight/all")\n'
        "def all_pins(node):\n"
        "    if len(node.rows) != len(pins(node.parent)):\n"
        '        yield Fault(node.rows[0], "a pin has no weight")\n'
    )
    rule = '[rules."weight/all"]\nkeyword = "Pin Weight"\nstatement = "S."\n'
    folder = write_draft(tmp_path, WEIGHT + rule, head='python = "r.py"', r_py=python)
    alone = check_fragment("[Pin Weight]\nA1 1", [folder])
    assert (alone.report.verdict, alone.not_applied["weight/all"]) == ("legal", ("[Pin]",))
    pins = "[Pin] signal_name model_name\nA1 V POWER\nA2 G GND\n"
    assert errors(pins + "[Pin Weight]\nA1 1", folder) == [(5, "weight/all")]


def test_each_group_may_name_a_set_that_is_left_out():
    group = "[Interconnect Model Group] {0}\n{0} NA\n[End Interconnect Model Group]\n"
    fragment = check_fragment(group.format("fast") + group.format("slow"))
    assert fragment.report.errors == ()
    assert "interconnect-group/undefined-set" in fragment.not_applied


def test_no_run_of_keywords_from_a_legal_case_has_an_error():
    chance = random.Random(7)
    cases = [each for each in corpus() if each.verdict == "legal" and each.area != "header"]
    tried = 0
    for case in chance.sample([each for each in cases if each.path.suffix == ".ibs"], 150):
        text = case.path.read_text(encoding="utf-8", errors="replace")
        if "_char" in text.lower() or ibis_refimpl.check(case.path, case.drafts).errors:
            continue
        lines = text.split("\n")
        heads = [index for index, line in enumerate(lines) if line.startswith("[")]
        start, end = sorted(chance.sample([*heads, len(lines)], 2))
        fragment = check_fragment("\n".join(lines[start:end]), case.drafts, case.version)
        assert not fragment.report.errors, (case.id, start, end)
        tried += 1
    assert tried > 100


def test_a_snippet_comes_from_standard_input():
    arguments = ["check", "--fragment", "--draft", "pdn", "-"]
    text = "[PDN Domain] d\r\nSignal_name VSS\r\n"
    result = CliRunner().invoke(main, arguments, input=text.encode("utf-16"))
    assert result.exit_code == 0 and "<stdin>: legal as a fragment" in result.stdout
    assert "for lack of [Pin]: pdn-domain/undefined-signal-name" in result.stdout
    result = CliRunner().invoke(main, [*arguments, "--format", "json"], input="R_leak 0 NA NA")
    (file,) = json.loads(result.stdout)["files"]
    assert (result.exit_code, file["fragment"], file["findings"][0]["line"]) == (1, True, 1)
    assert "--fragment" in invoke("check", "-").stderr


@pytest.mark.parametrize(
    ("text", "code"), [("", 2), ("| a comment", 2), ("1 2 3 4", 2), ("1 2 3 4\n[Ramp]", 3)]
)
def test_what_cannot_be_placed_is_never_called_legal(tmp_path, text, code):
    (tmp_path / "part.txt").write_text(text)
    assert invoke("check", "--fragment", tmp_path / "part.txt").exit_code == code
