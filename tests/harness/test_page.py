"""The comparison page, in a real browser."""

import runpy
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common import StaleElementReferenceException
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

import ibis_spec
from harness.report_support import HOSTILE, make_run, saved
from harness.runner_support import BAD, GOOD, illegal, invoke, legal, write_corpus
from ibis_harness.adapters.answer import Answer
from ibis_harness.reports import Comparison, page
from ibis_harness.run.results import Outcome, Result

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "screenshot.py"))
MARKUP = HOSTILE.partition("\x1b")[0]


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, path, address=""):
        self.driver.get("about:blank")
        self.driver.get(f"{path.as_uri()}#{address}")
        return self

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        return [" ".join(each.text.split()) for each in self.all(selector)]

    def click(self, selector, then):
        """Click, and wait for the script to follow the new address."""
        self.all(selector)[0].click()
        self.until(then)

    def until(self, condition):
        stale = [StaleElementReferenceException]
        WebDriverWait(self.driver, 20, 0.05, stale).until(lambda _: condition())

    def choose(self, **filters):
        for name, text in filters.items():
            Select(self.all(f"#filters [name={name}]")[0]).select_by_visible_text(text)

    @property
    def listed(self):
        return [each.rpartition("/")[2] for each in self.texts("#list a")]


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    program, service = TOOL["find_browser"](), shutil.which("chromedriver")
    if not (program and service):
        pytest.skip("no browser to drive: put chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in TOOL["browser_flags"](tmp_path_factory.mktemp("profile")):
        options.add_argument(flag)
    options.add_argument("--window-size=1280,900")
    with webdriver.Chrome(options, webdriver.ChromeService(service)) as started:
        yield started


@pytest.fixture
def browser(driver):
    yield Page(driver)
    assert driver.get_log("browser") == []  # No script error, and nothing that the policy blocked.


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Three parsers: one right, one lenient that misreads, and one hostile that rejects all."""
    folder = tmp_path_factory.mktemp("report")
    cases = [
        legal("core/end/good", values={"/models/0/vinl": 0.8}),
        illegal("core/end/bad", "core/end/good", BAD.replace(b"FAULT", MARKUP.encode())),
        legal("core/end/unclear", verdict="either"),
        legal("extra/old/plain", GOOD + b"\n", version="3.2"),
        legal("extra/draft/new", drafts=("bird-0",)),
    ]
    write_corpus(folder / "corpus", cases)
    misread = Answer("legal", "all fine", values={"models": [{"vinl": 800}]})
    runs = saved(
        folder,
        make_run(folder, "right"),
        make_run(folder, "lenient", lambda case: misread),
        make_run(folder, MARKUP, lambda case: "illegal", HOSTILE, HOSTILE),
    )
    baseline = ("--baseline", *saved(folder, make_run(folder, "lenient", version="0.9")))
    assert invoke("report", *runs, *baseline, "--html", folder / "page.html").exit_code == 0
    return folder / "page.html"


def test_scores_by_level_area_and_version(browser, report):
    browser.open(report)
    assert browser.texts("#overview tbody tr")[:2] == [
        "right 1.0 100% 2 of 2 100% 3 of 3 1 0 validator",
        "lenient 1.0 50% 1 of 2 33% 1 of 3 1 1 neither",
    ]
    shown = ".heat:not([hidden]) tbody tr"
    assert browser.texts(shown)[0] == "core 100% 2/2 0% 0/2 0% 0/2"
    for choice in ("version", "reader"):
        browser.all(f"#view label:has([value={choice}])")[0].click()
    assert browser.texts(shown)[0] == "3.2 100% 1/1 100% 1/1 0% 0/1"
    assert browser.texts(".changes p") == ["2 newly failing."]


@pytest.mark.parametrize(
    ("filters", "listed"),
    [
        ({}, "bad good plain"),
        ({"outcome": "any"}, "bad good unclear new plain"),
        ({"parser": "right"}, ""),
        ({"parser": "lenient"}, "bad good"),
        ({"outcome": "wrong value"}, "good"),
        ({"area": "extra"}, "plain"),
        ({"version": "7.0", "expected": "legal"}, "good"),
        ({"outcome": "skipped", "draft": "bird-0"}, "new"),
    ],
)
def test_filters_hold_across_a_reload(browser, report, filters, listed):
    browser.open(report).choose(**filters)
    assert browser.listed == listed.split()
    browser.driver.refresh()
    assert browser.listed == listed.split()


def test_search_finds_a_rule(browser, report):
    browser.open(report).all("[name=search]")[0].send_keys("END/missing")
    assert (browser.listed, browser.texts("#count")) == (["bad"], ["1 of 5 cases"])
    browser.click("#clear", lambda: len(browser.listed) == 3)


def test_a_score_leads_to_its_failures(browser, report):
    browser.open(report).click(
        "#area-validator td:nth-child(3) a", lambda: len(browser.listed) == 2
    )
    assert browser.listed == ["bad", "good"]


def test_a_failure_shows_all_that_a_vendor_needs(browser, report):
    browser.open(report, "parser=1").click("#list td + td", lambda: browser.all("dialog[open]"))
    rule = ibis_spec.standard().profile("7.0").rules["end/missing"]
    assert browser.texts(".finding") == [
        f"error end/missing in a.ibs, line 3 {rule.statement} {rule.clause}"
    ]
    assert browser.texts(".file .error") == [f"3 {MARKUP}"]
    assert browser.texts(".twin, .faulty") == ["3 twin [End]", f"3 case {MARKUP}"]
    assert browser.texts(".answer summary")[0] == "lenient false accept accepted the file"
    assert browser.texts(".output")[0] == "all fine"
    assert browser.texts(".repeat code")[0] == make_run(report.parent).repeat("core/end/bad")

    browser.click(".difference a", lambda: browser.texts("#case-id") == ["core/end/good"])
    assert browser.texts(".values td") == ["/models/0/vinl", "0.8", "800"]
    browser.click("nav button", lambda: browser.texts("#case-id") == ["core/end/bad"])
    browser.driver.switch_to.active_element.send_keys(Keys.ESCAPE)
    browser.until(lambda: "case=" not in browser.driver.current_url)
    assert (browser.all("dialog[open]"), browser.listed) == ([], ["bad", "good"])


def test_markup_from_a_parser_or_a_file_stays_text(browser, report):
    browser.open(report, "parser=2&case=core/end/bad")
    assert browser.texts(".output")[0].startswith(MARKUP + r"\x1b[2J")
    assert browser.texts("#overview tbody th")[2].startswith(MARKUP)
    assert (len(browser.all("script")), browser.all("img")) == (3, [])
    assert browser.driver.title.startswith("IBIS conformance")
    assert browser.driver.execute_script("return performance.getEntriesByType('resource')") == []


def test_a_large_comparison_builds_one_page_of_rows(browser, tmp_path):
    results = [Result(f"a/b/{n:04}", "7.0", "legal", Outcome.CRASH) for n in range(3500)]
    run = replace(make_run(tmp_path), results=tuple(results))
    path = tmp_path / "large.html"
    path.write_text(page.render(Comparison([run] * 6)), encoding="utf-8")
    assert len(browser.open(path).all("#list tbody tr")) == 50
    assert len(browser.all("*")) < 2000
    browser.click("#more", lambda: len(browser.all("#list tbody tr")) == 250)
    browser.all("[name=search]")[0].send_keys("3499")
    assert browser.listed == ["3499"]
