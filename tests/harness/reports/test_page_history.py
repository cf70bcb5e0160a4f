"""The page's address, and the browser's Back and Forward."""

import pytest
from selenium.webdriver import Keys

from harness.report_support import MARKUP
from harness.runner_support import invoke

pytestmark = pytest.mark.slow


def leaves_on_back(browser):
    browser.driver.back()
    browser.sees(lambda: browser.driver.current_url, "about:blank")


def test_back_undoes_one_filter_and_a_whole_search(browser, report):
    browser.open(report).choose(parser="lenient")
    browser.all("#search")[0].send_keys("good")
    assert browser.listed() == ["good"]
    browser.driver.back()
    browser.sees(browser.listed, ["bad", "good"])
    assert browser.all("#search")[0].get_property("value") == ""
    browser.driver.forward()
    browser.sees(browser.listed, ["good"])
    browser.driver.back()
    browser.driver.back()
    browser.sees(browser.listed, ["bad", "good", "plain"])
    leaves_on_back(browser)


@pytest.mark.parametrize("way", ["button", "escape", "back"])
def test_closed_cases_leave_nothing_to_go_back_through(browser, report, way):
    browser.open(report)
    for _ in range(2):
        browser.click("#list a")
        browser.click("#next")
        assert browser.address() == {"case": "core/end/good"}
        close = {
            "button": lambda: browser.click("#close"),
            "escape": lambda: browser.press(Keys.ESCAPE),
            "back": browser.driver.back,
        }
        close[way]()
        browser.sees(lambda: (browser.opened(), browser.address()), ("", {}))
    leaves_on_back(browser)


def test_back_from_a_twin_shows_its_case_and_close_takes_back_both(browser, report):
    browser.open(report).click("#list a")
    browser.click(".difference a")
    browser.driver.back()
    browser.sees(browser.opened, "core/end/bad")
    browser.click(".difference a")
    browser.click("#close")
    browser.sees(browser.address, {})
    leaves_on_back(browser)


def test_closing_a_case_that_came_with_the_address_stays_on_the_page(browser, report):
    browser.open(report, parser="lenient", case="core/end/bad").click(".difference a")
    browser.press(Keys.ESCAPE)
    browser.sees(browser.address, {"parser": "lenient"})
    assert (browser.opened(), browser.listed()) == ("", ["bad", "good"])
    leaves_on_back(browser)


def test_a_link_to_a_section_keeps_the_filters(browser, report):
    browser.open(report).choose(area="extra")
    browser.click("#overview a", "What these mean")
    assert browser.in_view("#meanings dt")
    browser.driver.refresh()
    assert (browser.listed(), browser.address()["area"]) == (["plain"], "extra")


def test_an_address_shows_the_same_on_a_page_with_its_parsers_in_another_order(
    browser, report, tmp_path
):
    browser.open(report)
    for choice in ("by version", "values right", MARKUP):
        browser.click(".switch label", choice)
    browser.click("#tally tr:nth-child(2) a", "1")
    sent, shown = browser.address(), ".heat caption, .heat th:first-child, .cause, #list a"
    assert (sent["parser"], sent["by"], sent["figure"]) == ("lenient", "version", "values")
    seen = browser.texts(shown)
    runs = (report.with_name(f"run{number}.json") for number in (1, 2, 0))
    assert invoke("report", *runs, "--html", tmp_path / "other.html").exit_code == 0
    assert browser.open(tmp_path / "other.html", **sent).texts(shown) == seen


@pytest.mark.parametrize("key", ["case", "parser", "cause", "by", "colour", "constructor"])
def test_what_the_report_lacks_is_named(browser, report, key):
    browser.open(report, area="extra", **{key: "<b>lost"})
    assert browser.texts("#notice")[0].startswith(f"This report has no {key} “<b>lost”.")
    assert (browser.in_view("#notice p"), browser.listed()) == (True, ["plain"])
    browser.click("#clear")
    assert browser.texts("#notice p") == []


def test_an_address_that_is_typed_over_is_followed(browser, report):
    browser.open(report).driver.get(f"{report.as_uri()}#case=core/end/good")
    browser.sees(browser.opened, "core/end/good")
