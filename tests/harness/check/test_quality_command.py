"""`check --quality`, its page, and `rules quality`."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import ibis_corpus
from ibis_harness.check.model_page import rendering
from ibis_harness.check.model_page.sheets import examine
from ibis_harness.cli import main
from ibis_spec import quality

RAMP = ibis_corpus.QUALITY / "ramp-dv" / "output" / "part.ibs"
INPUT = ibis_corpus.QUALITY / "clamp-leakage" / "offset" / "part.ibs"


def invoke(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_a_plain_check_neither_gives_nor_imports_them():
    program = (
        "import sys, atexit; from ibis_harness.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", program, "check", "--strict", str(RAMP)]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    assert ran.stdout.strip().endswith("legal (IBIS 7.0)")
    assert "ibis_refimpl.areas.model.views" in ran.stderr
    assert re.findall(r"\S*(?:quality|matplotlib|model_page)\S*", ran.stderr) == []


def test_a_finding_fails_only_a_strict_check():
    ran = invoke("check", "--quality", RAMP)
    assert (ran.exit_code, "[quality/ramp-dv]" in ran.stdout) == (0, True)
    assert invoke("check", "--quality", "--strict", RAMP).exit_code == 1
    assert (
        invoke("check", "--quality", "--strict", "--ignore", "quality/ramp-dv", RAMP).exit_code == 0
    )


def test_the_guide_shows_what_its_models_give(monkeypatch):
    monkeypatch.chdir(top := Path(__file__).parents[3])
    assert invoke("check", "--quality", "--strict", "examples/models/gpio.ibs").exit_code == 0
    found = invoke("check", "--quality", "examples/models/gpio_draft.ibs").stdout
    guide = (top / "docs" / "models.md").read_text(encoding="utf-8")
    shown = re.findall(r"(?m)^\| (\d+) \| `(quality/\S+)`", guide)
    assert len(shown) == 4
    assert re.findall(r":(\d+):\d+: .*\[(\S+)\]", found) == shown


def test_sarif_describes_the_rule():
    run = json.loads(invoke("check", "--quality", "--format", "sarif", RAMP).stdout)["runs"][0]
    (rule,) = run["tool"]["driver"]["rules"]
    assert "item 5.5.3" in rule["help"]["text"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--html", "page.html"], "--html needs --quality"),
        (["--quality", "--fragment"], "needs whole files"),
        (["--ignore", "quality/ramp-dvv"], "did you mean quality/ramp-dv?"),
    ],
)
def test_a_wrong_call_says_why(options, cause):
    ran = invoke("check", *options, RAMP)
    assert (ran.exit_code, cause in ran.stderr) == (2, True)


def test_rules_lists_explains_and_accounts_for_them():
    listed = json.loads(invoke("rules", "quality", "--format", "json").stdout)["rules"]
    assert [each["id"] for each in listed] == list(quality.rules())
    text = invoke("rules", "quality/ramp-dv").stdout
    assert "item 5.5.3" in text
    assert re.search(r"(?s)Legal, but flagged: .*\n> +\d+ dV/dt_.*\nLegal: ", text)
    assert "needs the data sheet" in invoke("rules", "quality", "--coverage").stdout


def test_a_waveform_is_drawn_with_its_load_line_levels():
    (sheet,) = examine(RAMP, (), None, ignore=()).sheets
    waveforms = [each.plot for each in sheet.pictures if "Waveform" in each.plot.title]
    assert len(waveforms) == 4
    for plot in waveforms:
        ends = [trace.y[end] for trace in plot.traces for end in (0, -1)]
        assert [each.y[0] for each in plot.guides] == pytest.approx(ends, abs=1e-3)


def test_each_finding_on_a_curve_is_on_a_plot():
    topics = ("iv-", "clamp-", "waveform-", "ramp-d", "vmeas-unr", "isso-not", "composite-not")
    cases = ibis_corpus.load(ibis_corpus.QUALITY)
    chosen = [each for each in cases if each.id.split("/")[1].startswith(topics)]
    assert len(chosen) > 30
    for case in chosen:
        sheet = examine(case.path, (), None, ignore=()).sheets[0]
        marked = {spot.number for each in sheet.pictures for spot in each.spots}
        assert marked == set(range(1, len(sheet.findings) + 1)), case.id


def test_the_page_stands_alone_and_keeps_text_as_text(tmp_path):
    text = INPUT.read_text(encoding="utf-8").replace("line", "<script>x</script>")
    (path := tmp_path / "part.ibs").write_text(text, encoding="utf-8")
    out = tmp_path / "page.html"
    ran = invoke("check", "--quality", "--html", out, path, tmp_path / "gone.ibs")
    page = out.read_text(encoding="utf-8")
    assert ran.exit_code == 2
    assert page.count("<svg") == 3
    assert ("&lt;script&gt;" in page, "<script" in page, "gone.ibs" in page) == (True, False, True)
    assert re.findall(r'(?:href|src)="[^#]', page) == []


def test_numbers_too_large_to_draw_cost_one_plot(tmp_path):
    text = INPUT.read_text(encoding="utf-8").replace("-3.3 324m 259.2m", "-3.3 1.7e308 -1.7e308")
    (path := tmp_path / "part.ibs").write_text(text, encoding="utf-8")
    assert invoke("check", "--quality", "--html", tmp_path / "page.html", path).exit_code == 0
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert (page.count("too large to draw"), page.count("<svg")) == (1, 2)


def test_the_page_replaces_only_its_own_kind(tmp_path):
    (out := tmp_path / "notes.html").write_text("mine")
    assert invoke("check", "--quality", "--html", out, INPUT).exit_code == 2
    assert out.read_text() == "mine"
    for options in (["--force"], []):
        assert invoke("check", "--quality", "--html", out, *options, INPUT).exit_code == 0


def test_without_matplotlib_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(rendering, "find_spec", lambda name: None)
    ran = invoke("check", "--quality", "--html", tmp_path / "page.html", RAMP)
    assert (ran.exit_code, ran.stdout, "ibis-conformance[plots]" in ran.stderr) == (2, "", True)
