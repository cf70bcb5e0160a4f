"""The page by keyboard, on a phone, on paper and on the clipboard."""

import re
import subprocess

import pytest
from selenium.webdriver import Keys

from harness.report_support import make_run
from harness.reports.browsers import PHONE, WIDE

pytestmark = pytest.mark.slow


def test_search_is_the_first_stop_and_a_case_is_read_without_a_mouse(browser, report):
    browser.open(report).press(Keys.TAB, Keys.ENTER, "core")
    assert (browser.focused(), browser.listed()) == ("search", ["bad", "good"])
    browser.press(Keys.TAB * 11)
    assert browser.focused() == "core/end/bad"
    browser.press(Keys.ENTER)
    assert (browser.opened(), browser.focused()) == ("core/end/bad", "close")
    browser.all("#next")[0].send_keys(Keys.ENTER)
    assert (browser.opened(), browser.focused()) == ("core/end/good", "close")
    browser.press(Keys.ESCAPE)
    browser.sees(browser.focused, "core/end/good")


def test_focus_returns_to_a_row_that_was_not_yet_built(browser, long_report):
    browser.open(long_report, case="core/many/n110").press(Keys.ESCAPE)
    browser.sees(browser.focused, "core/many/n110")
    assert browser.in_view(":focus")


def test_focus_returns_to_the_cause_whose_example_was_open(browser, report):
    browser.open(report).all(".cause [data-case]")[0].send_keys(Keys.ENTER)
    assert browser.opened() == "core/end/bad"
    browser.press(Keys.ENTER)
    browser.sees(browser.focused, "Smallest example")


def test_a_switch_is_turned_by_the_arrow_keys(browser, report):
    browser.open(report).all("[name=by]")[0].send_keys(Keys.RIGHT)
    assert browser.address() == {"by": "version"}


def test_copy_fills_the_clipboard_and_says_so(browser, report):
    browser.open(report, case="extra/old/plain").click("#case .copy")
    browser.sees(lambda: browser.texts("#case [role=status]")[0], "Copied")
    browser.click("#close")
    assert browser.paste() == make_run(report.parent).repeat("extra/old/plain")
    browser.click(".cause .copy")
    browser.sees(lambda: browser.texts(".cause [role=status]")[0], "Copied")
    assert browser.paste() == make_run(report.parent).repeat("core/end/bad")


def test_without_a_clipboard_the_command_is_selected(browser, report):
    """A page that is served by plain HTTP has none."""
    browser.open(report).run("delete Navigator.prototype.clipboard")
    browser.click(".cause .copy")
    assert browser.texts(".cause [role=status]")[0].startswith("Not copied")
    assert browser.run("return String(getSelection())").endswith("--case core/end/bad")


def test_print_has_every_row_and_the_bars(browser, long_report, tmp_path):
    sheets = browser.open(long_report).printed(tmp_path)
    rows = re.findall(r"About core/many/n(\d+)", "".join(sheets))
    assert rows == [f"{number:03}" for number in range(120)]
    command = ["pdftoppm", "-r", "40", "-l", "1", tmp_path / "page.pdf"]
    green = bytes.fromhex("23884a")
    assert green * 30 in subprocess.check_output(command)
    browser.sees(lambda: len(browser.listed()), 50)


def test_an_open_case_is_printed_once_and_whole(browser, long_report, tmp_path):
    sheets = browser.open(long_report, case="core/many/n000").printed(tmp_path)
    text = "".join(sheets)
    for word, count in (("remark", 200), ("said", 100)):
        assert re.findall(rf"^(?:\d+ )?(?:\| )?{word}(\d+)", text, re.M) == [
            f"{n:03}" for n in range(count)
        ]
    counts = [text.count(each) for each in ("About core", "FAR_RIGHT", "folded away", "Figures")]
    assert counts == [1, 1, 1, 0]


@pytest.mark.parametrize("size", [PHONE, (1010, 700)])
@pytest.mark.parametrize("case", ["", "core/end/good"])
def test_nothing_is_off_a_narrow_screen(browser, report, size, case):
    browser.open(report, size, case=case)
    beyond = browser.run(
        "return [...document.querySelectorAll('body *:not(.source *, option, optgroup)')]"
        ".filter((it) => it.getBoundingClientRect().right > innerWidth).map((it) => it.outerHTML)"
    )
    assert (browser.run("return innerWidth"), beyond) == (size[0], [])
    assert (len(browser.texts(".standing")), len(browser.texts("#list .mark"))) == (3, 9)


@pytest.mark.parametrize("name", ["chromium", "firefox"])
@pytest.mark.parametrize(("size", "dark"), [(WIDE, False), (PHONE, False), (WIDE, True)])
def test_axe_finds_nothing(drivers, report, name, size, dark):
    browser = drivers(name, dark=dark)
    everything = {"outcome": "any", "show": "all", "area": "lacking", "at": "causes"}
    for address in (everything, {"case": "core/end/bad"}, {"case": "core/end/good"}):
        browser.open(report, size, **address)
        assert browser.run("return matchMedia('(prefers-color-scheme: dark)').matches") is dark
        assert browser.violations() == []
