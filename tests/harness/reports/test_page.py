"""What the page shows, in real browsers."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import ibis_spec
from harness.report_support import MARKUP, make_run, saved
from harness.runner_support import as_command, invoke, legal, write_corpus
from ibis_harness import manual
from ibis_harness.reports import Comparison, page
from ibis_harness.scoring.results import Outcome, Result, Run

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[3]


def page_of(folder, *runs):
    assert invoke("report", *runs, "--html", folder / "page.html").exit_code == 0
    return folder / "page.html"


def test_causes_lead_and_each_leads_to_its_cases(browser, report):
    assert browser.open(report).texts("h2")[0] == "Causes"
    assert browser.texts(".cause .title") == [
        "Misses the fault end/missing",
        "Scales /models/*/vinl wrongly",
    ]
    assert "In the manual: rules/end/missing.html" in browser.texts(".cause")[0]
    assert browser.texts(".cause .repeat code")[0] == make_run(report.parent).repeat("core/end/bad")
    browser.click(".cause .title", "Scales")
    assert (browser.listed(), browser.in_view("#search")) == (["good"], True)
    browser.click(".cause a", "Smallest example")
    assert browser.opened() == "core/end/bad"


def test_three_figures_by_parser_area_and_version(browser, report):
    browser.open(report)
    assert browser.texts(".figure")[:6] == [
        *("100% 2 of 2", "not tested", "100% 1 of 1"),
        *("100% 2 of 2", "0% 0 of 1 1 value compared", "0% 0 of 1"),
    ]
    assert browser.texts(".standing") == ["conforms as a validator", *["no level earned"] * 2]
    assert browser.texts(".heat tbody tr")[0] == "core 100% 1/1 100% 1/1 0% 0/1"
    for choice in ("by version", "faults caught"):
        browser.click(".switch label", choice)
    assert browser.texts(".heat tbody tr")[1] == "IBIS 7.0 100% 1/1 0% 0/1 0% 0/1"
    assert browser.texts(".changes p") == ["2 newly failing."]


def test_each_row_adds_up_and_each_count_leads_to_so_many_cases(browser, report):
    browser.open(report)
    assert browser.texts("#tally thead th")[-4:] == ["either", "unscored crash", "skipped", "Total"]
    for row in (1, 2, 3):
        *counts, total = map(int, browser.texts(f"#tally tbody tr:nth-child({row}) td"))
        assert sum(counts) == total == 5
    for link in browser.all("#tally a"):
        link.click()
        assert len(browser.listed()) == int(link.text)
    assert browser.listed() == ["new"]


def test_a_figure_leads_to_the_cases_that_lower_it(browser, report):
    browser.open(report).click("#overview tr:nth-child(3) .figure a", "0 of 2")
    assert browser.listed() == ["good", "plain"]
    browser.click(".heat td:nth-child(4) a")
    assert browser.listed() == ["good"]


@pytest.mark.parametrize(
    ("filters", "listed"),
    [
        ({}, "bad good plain"),
        ({"outcome": "any"}, "bad good unclear new plain"),
        ({"parser": "right"}, ""),
        ({"parser": "lenient"}, "bad good"),
        ({"outcome": "wrong value"}, "good"),
        ({"outcome": "unscored crash"}, "unclear"),
        ({"area": "extra"}, "plain"),
        ({"version": "IBIS 7.0", "expected": "legal"}, "good"),
        ({"outcome": "skipped", "draft": "bird-0"}, "new"),
        ({"parser": "right", "versus": "lenient"}, "bad good"),
        ({"versus": "any other"}, "bad good unclear plain"),
    ],
)
def test_filters_hold_across_a_reload(browser, report, filters, listed):
    browser.open(report).choose(**filters)
    assert browser.listed() == listed.split()
    browser.driver.refresh()
    assert browser.listed() == listed.split()


def test_search_finds_a_rule(browser, report):
    browser.open(report).all("#search")[0].send_keys("END/missing")
    assert (browser.listed(), browser.texts("#count")) == (["bad"], ["1 of 5 cases"])
    browser.click("#clear")
    assert len(browser.listed()) == 3


def test_search_finds_what_a_parser_said(browser, report):
    browser.open(report, search="E42 at line 2: no pins")
    assert (browser.listed(), browser.texts("#list samp")) == (
        ["plain"],
        ["E42 at line 2: no pins"],
    )
    assert browser.open(report, search="E42", parser="lenient", outcome="any").listed() == []
    assert browser.open(report, search="/models/0/vinl").listed() == ["good"]
    assert browser.open(report, search="segmentation").listed() == []
    browser.click("button", "Show 1 more with other outcomes")
    assert browser.listed() == ["unclear"]


def test_a_failure_shows_all_that_a_vendor_needs(browser, report):
    browser.open(report, parser="lenient").click("#list td")
    rule = ibis_spec.standard().profile("7.0").rules["end/missing"]
    assert browser.texts(".finding p") == [
        "error end/missing in a.ibs, line 3",
        f"{rule.statement} {rule.clause}",
        "In the manual: rules/end/missing.html",
    ]
    assert browser.texts(".file .error") == [f"3 {MARKUP}", "↑ error end/missing"]
    assert browser.texts(".twin, .faulty")[-2:] == ["5 twin [End]", f"3 case {MARKUP}"]
    assert browser.texts(".answer summary")[0] == "lenient false accept accepted the file"
    assert browser.texts(".output")[0] == "all fine"
    assert browser.texts("#case .repeat code")[0] == make_run(report.parent).repeat("core/end/bad")

    browser.click(".difference a")
    assert browser.opened() == "core/end/good"
    assert browser.texts(".values td") == ["/models/0/vinl line 4", "0.8 listed in the case", "800"]
    assert browser.texts(".file .wrong-value") == ["4 Vinl = 0.8", "↑ misread by lenient"]
    browser.click("#previous")
    assert browser.opened() == "core/end/bad"


def test_a_line_that_a_parser_names_is_marked(browser, report):
    browser.open(report, case="extra/old/plain")
    assert browser.texts(".file .named") == ["2 [Model] driver", f"↑ named by {MARKUP}"]
    browser.click("button.line")
    assert browser.focused().split() == ["2", "[Model]", "driver"]


def test_rules_link_to_a_published_manual(browser, report, tmp_path, monkeypatch):
    monkeypatch.setenv(manual.ADDRESS, tmp_path.as_uri())
    browser.open(page_of(tmp_path, report.with_name("run1.json")), case="core/end/bad")
    links = [each.get_attribute("href") for each in browser.all(".cause .soft a, .finding a")]
    assert links == [f"{tmp_path.as_uri()}/rules/end/missing.html"] * 2


def test_markup_from_a_parser_or_a_file_stays_text(browser, report):
    browser.open(report, parser=MARKUP, case="core/end/bad")
    assert browser.texts(".output")[0].startswith(MARKUP + r"\x1b[2J")
    assert browser.texts("#overview tbody th")[2].startswith(MARKUP)
    assert (len(browser.all("script")), browser.all("img")) == (3, [])
    assert browser.driver.title.startswith("IBIS conformance")
    assert browser.run("return performance.getEntriesByType('resource')") == []


def test_a_design_of_lpb_is_of_no_ibis_version(browser, tmp_path):
    write_corpus(tmp_path / "corpus", [legal("mine/a/design", file="a.xml"), legal("mine/a/model")])
    browser.open(
        page_of(tmp_path, *saved(tmp_path, make_run(tmp_path))), by="version", outcome="any"
    )
    assert browser.texts("#list td small") == ["LPB", "IBIS 7.0"]
    assert browser.texts(".heat tbody th") == ["IBIS 7.0", "LPB"]


def test_a_comparison_on_a_library_shows_the_places_that_matter(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my models").mkdir()
    sample = ROOT / "harness" / "ibis_harness" / "run" / "samples" / "smoke.ibs"
    first, rest = sample.read_bytes().split(b"[Component]", 1)
    Path("my models/smoke.ibs").write_bytes(first + b"| filler\n" * 5000 + b"[Component]" + rest)
    parser = as_command(tmp_path, "print('error in line 3000')", "True")
    assert invoke("compare", "my models", *parser, "--report", "run.json").exit_code == 1
    browser.open(page_of(tmp_path, "run.json"))
    assert (browser.texts(".standing"), browser.texts("#count")) == (
        ["disagrees"],
        ["1 of 1 files"],
    )
    assert "conform" not in browser.texts("#overview")[0]
    browser.click("#list a")
    assert browser.texts(".marked") == ["3000 | filler"]
    assert browser.texts(".gap")[0] == "… 2,974 lines are not shown"
    assert browser.texts("#case .repeat code") == [
        Run.load(Path("run.json")).repeat("my models/smoke.ibs")
    ]


def test_reports_of_the_release_are_shown(browser, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests" / "data" / "released", tmp_path / "released"))
    browser.open(page_of(tmp_path, "command.run.json", "builtin.run.json"), outcome="any")
    assert browser.texts("#overview tbody .line") == ["The report records no claim"] * 2
    assert browser.texts(".cause .count")[0].endswith(", known false reject")
    assert len(browser.listed()) == 20
    browser.click("#list a")
    assert browser.texts(".marked.named")[0].startswith("3 ")


def test_a_large_comparison_builds_one_page_of_rows(browser, tmp_path):
    results = [Result(f"a/b/{n:04}", "7.0", "legal", Outcome.CRASH) for n in range(3500)]
    run = replace(make_run(tmp_path), results=tuple(results))
    path = tmp_path / "large.html"
    path.write_text(page.render(Comparison([run] * 6)), encoding="utf-8")
    assert len(browser.open(path).listed()) == 50
    assert browser.run("return document.querySelectorAll('*').length") < 2000
    browser.click("#more")
    assert (len(browser.listed()), browser.focused()) == (250, "a/b/0050")
    browser.all("#search")[0].send_keys("3499")
    assert browser.listed() == ["3499"]
