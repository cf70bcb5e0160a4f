"""Commands and paths as the shells of Windows and Unix hand them over."""

import json
import os
import subprocess
import sys

import click
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.runner_support import invoke
from ibis_harness.cli import main
from ibis_harness.options.paths import PATH, expand, paths_argument
from ibis_harness.shell import quote, split
from ibis_spec import IbisError
from refimpl.samples import CHIP

AWKWARD = ["^E\\d+|Failed", 'say "a|b" & c', "50% of %PATH%", "C:\\my tools\\", "", "{file}", "a'b"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (r"C:\O'Brien\p.exe {file}", [r"C:\O'Brien\p.exe", "{file}"]),
        (r"C:\O'Brien\node.exe C:\O'Brien\a.js", [r"C:\O'Brien\node.exe", r"C:\O'Brien\a.js"]),
        (r""""C:\O'Brien's tools\p.exe" -x""", [r"C:\O'Brien's tools\p.exe", "-x"]),
        (r"'C:\my tools\p.exe' --in='a b' ''", [r"C:\my tools\p.exe", "--in=a b", ""]),
        (r'p --in="a | b"c "say ""x"""', ["p", "--in=a | bc", 'say "x"']),
    ],
)
def test_on_windows_an_apostrophe_within_a_word_is_a_letter(command, words):
    assert split(command, windows=True) == words


@pytest.mark.parametrize("windows", [True, False])
def test_a_quote_that_is_not_closed_is_refused(windows):
    with pytest.raises(IbisError, match="no closing quotation"):
        split('p "a b', windows=windows)


@given(st.lists(st.text("a '\"|^&<>(){};", max_size=6), min_size=1, max_size=4), st.booleans())
def test_what_is_quoted_splits_into_the_same_words(words, windows):
    assert split(quote(words, windows=windows), windows=windows) == words


def test_cmd_exe_sees_no_operator_outside_quotes():
    assert quote(["p", "^E|F", 'a"|b'], windows=True) == 'p "^E|F" "a""|b"'


@pytest.mark.parametrize("word", AWKWARD)
def test_the_shell_of_this_system_passes_a_quoted_word_on(word):
    show = "import json, sys; print(json.dumps(sys.argv[1:]))"
    command = quote([sys.executable, "-S", "-c", show, word, "end"])
    assert json.loads(subprocess.check_output(command, shell=True)) == [word, "end"]


@pytest.fixture
def revisions(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, text in {"rev1": CHIP, "rev[1]": CHIP.replace("[End]", "")}.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "chip.ibs").write_text(text, encoding="utf-8")


@pytest.mark.usefixtures("revisions")
@pytest.mark.parametrize(
    ("path", "code", "count"),
    [("rev[1]/chip.ibs", 1, 1), ("rev[1]/*.ibs", 1, 1), ("rev?/*.ibs", 0, 1), ("*/chip.ibs", 1, 2)],
)
def test_brackets_are_letters_and_a_star_is_a_pattern(path, code, count):
    # With no list of arguments click reads sys.argv, which it would expand on Windows.
    command = [sys.executable, "-m", "ibis_harness", "check", path]
    ran = subprocess.run(command, capture_output=True, check=False)
    assert (ran.returncode, ran.stdout.count(b"legal (")) == (code, count)


@pytest.mark.usefixtures("revisions")
def test_click_is_told_to_expand_nothing(monkeypatch):
    monkeypatch.setattr(click.Group, "main", lambda *_, **options: options)
    assert main.main()["windows_expand_args"] is False


@pytest.mark.usefixtures("revisions")
def test_a_pattern_for_one_path_must_match_one():
    assert invoke("dump", "rev1/*.ibs").exit_code == 0
    assert "matches 2 names" in invoke("dump", "*/chip.ibs").stderr
    assert expand("none*.ibs") == ["none*.ibs"]


@pytest.mark.skipif(os.name == "nt", reason="no name has a star there")
def test_a_name_that_exists_is_no_pattern(tmp_path):
    for name in ("a*.ibs", "ab.ibs"):
        (tmp_path / name).touch()
    assert expand(str(tmp_path / "a*.ibs")) == [str(tmp_path / "a*.ibs")]


def test_each_list_of_paths_takes_patterns():
    def commands(group):
        context = click.Context(group)
        for each in (group.get_command(context, name) for name in group.list_commands(context)):
            yield from commands(each) if isinstance(each, click.Group) else [each]

    kind = type(paths_argument("a")(click.Command("a")).params[0])
    lists = [
        each
        for command in commands(main)
        for each in command.params
        if each.nargs == -1 and isinstance(each.type, type(PATH))
    ]
    assert {type(each) for each in lists} == {kind}
