import pytest

from harness.runner_support import Ran, as_jsonl
from ibis_harness.scoring.known import HEADER

ACCEPT = "answer['verdict'] = 'legal'"


def listed(folder, *lines, encoding="utf-8"):
    path = folder / "known.txt"
    path.write_bytes("\r\n".join([HEADER, *lines, ""]).encode(encoding))
    return path


def test_a_written_list_passes_the_next_run_without_conforming(tmp_path):
    path, parser = tmp_path / "known.txt", as_jsonl(tmp_path, ACCEPT)
    assert Ran(tmp_path, *parser, "--write-known-failures", path).code == 0
    assert path.read_text() == f"{HEADER}\ncore/end/bad  false accept\n"
    ran = Ran(tmp_path, *parser, "--known-failures", path)
    assert (ran.code, ran["bad"].known, ran.run.conforms()) == (0, True, False)


@pytest.mark.parametrize(
    ("lines", "code", "message"),
    [
        (["core/end/bad # any failure"], 0, "0 new, 1 known"),
        ([], 1, "false accept: core/end/bad"),
        (["core/end/bad crash"], 1, "false accept: core/end/bad"),
        (["core/end/bad", "core/end/good"], 1, "stale: core/end/good"),
        (["core/end/bad", "extra/draft/bad"], 1, "now is: skipped"),
        (["core/end/bad", "core/end/gone"], 1, "not in the corpus"),
        (["core/end/bad pass"], 2, "known.txt:2: pass is not a failure"),
        (["core/end/bad", "core/end/bad"], 2, "listed twice"),
    ],
)
def test_only_a_change_fails(tmp_path, lines, code, message):
    path = listed(tmp_path, *lines, encoding="utf-16")
    ran = Ran(tmp_path, *as_jsonl(tmp_path, ACCEPT), "--known-failures", path)
    assert ran.code == code
    assert message in ran.out + ran.err


def test_an_entry_outside_the_filter_is_not_stale(tmp_path):
    path = listed(tmp_path, "core/end/bad")
    assert (
        Ran(tmp_path, *as_jsonl(tmp_path), "--known-failures", path, "--version", "3.2").code == 0
    )


def test_an_update_keeps_comments_and_what_was_not_run(tmp_path):
    lines = [
        "# above",
        "core/end/bad crash # beside",
        "# all",
        "core/end/good",
        "extra/kind/package",
    ]
    path = listed(tmp_path, *lines, "core/end/gone")
    Ran(tmp_path, *as_jsonl(tmp_path, ACCEPT), "--write-known-failures", path, "--area", "core")
    assert path.read_text().splitlines()[1:] == [
        "# above",
        "core/end/bad  false accept  # beside",
        "extra/kind/package",
        "# all",
    ]


@pytest.mark.parametrize("text", ["my notes\n", HEADER.replace("1", "2")])
def test_another_file_is_replaced_only_by_force(tmp_path, text):
    path = tmp_path / "known.txt"
    path.write_text(text)
    arguments = (*as_jsonl(tmp_path), "--write-known-failures", path)
    assert (Ran(tmp_path, *arguments).code, path.read_text()) == (2, text)
    assert (Ran(tmp_path, *arguments, "--force").code, path.read_text()) == (0, HEADER + "\n")
