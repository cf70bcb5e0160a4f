"""The browsers, and the pages that they are shown."""

import pytest

from harness.report_support import HOSTILE, MARKUP, make_run, saved
from harness.runner_support import BAD, GOOD, illegal, invoke, legal, write_corpus
from ibis_harness.reports import Comparison, page
from ibis_harness.reports.comparison import cases_of
from ibis_harness.scoring.answer import Answer

MODEL = b"[IBIS Ver] 7.0\n[Model] driver\nModel_type Input\nVinl = 0.8\n[End]\n"


@pytest.fixture(scope="session")
def drivers(tmp_path_factory):
    """Each browser starts once, when a test first needs it."""
    started = {}

    def driver(name, *, dark=False):
        from harness.reports import browsers  # The other tests here run without Selenium.

        if (name, dark) not in started:
            start = getattr(browsers, name)
            started[name, dark] = start(tmp_path_factory.mktemp(name), dark=dark)
        return browsers.Page(started[name, dark])

    yield driver
    for each in started.values():
        each.quit()


@pytest.fixture(params=["chromium", "firefox"])
def browser(request, drivers):
    opened = drivers(request.param)
    yield opened
    assert opened.errors() == []  # No script error, and nothing that the policy blocked.


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    """Three parsers: one right, one lenient that misreads, and one hostile that rejects all."""
    folder = tmp_path_factory.mktemp("report")
    cases = [
        legal("core/end/good", MODEL, values={"/models/0/vinl": 0.8}),
        illegal("core/end/bad", "core/end/good", BAD.replace(b"FAULT", MARKUP.encode())),
        legal("core/end/unclear", verdict="either"),
        legal("extra/old/plain", GOOD + b"\n", version="3.2"),
        legal("extra/draft/new", drafts=("bird-0",)),
    ]
    write_corpus(folder / "corpus", cases)
    misread = Answer("legal", "all fine", values={"models": [{"vinl": 800}]})

    def hostile(case):
        if case.verdict == "either":
            return Answer("crash", "Segmentation fault")
        return Answer("illegal", "E42 at line 2: no pins" if case.area == "extra" else HOSTILE)

    runs = saved(
        folder,
        make_run(folder, "right"),
        make_run(folder, "lenient", lambda case: misread),
        make_run(folder, MARKUP, hostile, version=HOSTILE),
    )
    baseline = ("--baseline", *saved(folder, make_run(folder, "lenient", version="0.9")))
    assert invoke("report", *runs, *baseline, "--html", folder / "page.html").exit_code == 0
    return folder / "page.html"


@pytest.fixture(scope="session")
def long_report(tmp_path_factory):
    """More cases than a page of rows. The first has more lines than a sheet, and a wide one."""
    folder = tmp_path_factory.mktemp("long")
    lines = [b"| remark%03d" % number for number in range(200)]
    content = b"\n".join([*lines, b"| " + b"wide " * 60 + b"FAR_RIGHT"])
    cases = [legal(f"core/many/n{n:03}", GOOD if n else content) for n in range(120)]
    write_corpus(folder / "corpus", cases)
    output = "\n".join(f"said{number:03}" for number in range(100))
    runs = [
        make_run(folder, "strict", lambda case: "illegal", output),
        make_run(folder, "right", output="folded away"),
    ]
    path = folder / "page.html"
    path.write_text(page.render(Comparison(runs, cases_of(runs, None))), encoding="utf-8")
    return path
