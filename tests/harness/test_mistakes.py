"""The ordinary mistakes of a user: each ends with exit code 2, and a message that names it."""

import errno
import os
import shlex
from pathlib import Path

import pytest

from harness.runner_support import Ran, as_command, invoke, script, write_corpus
from ibis_harness.scoring.known import HEADER
from ibis_harness.shell import split

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs #! lines and an execute bit")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(folder, *arguments):
    ran = Ran(folder, *arguments)
    assert (ran.code, ran.path.exists()) == (2, False)
    assert "Traceback" not in ran.err
    return ran.err


@pytest.mark.parametrize("rest", ["| grep x", "2>&1", ">log", "> log", "&& true", "< in", "; true"])
def test_shell_syntax_in_a_command_is_refused(tmp_path, rest):
    said = refusal(tmp_path, "--command", f"prog {{file}} {rest}")
    assert f"has {rest.split()[0]}, but is not run by a shell" in said


def test_quoted_shell_syntax_is_a_word():
    words = split("""prog --comment '|' "a > b" --bar=| \\;""", windows=False)
    assert words == ["prog", "--comment", "|", "a > b", "--bar=|", ";"]


@posix_only
@pytest.mark.parametrize(
    ("content", "mode", "command", "advice"),
    [
        (b"#!/bin/sh\r\n", 0o755, "./prog {file}", "ends with CRLF"),
        (b"#!/no/such/shell\n", 0o755, "./prog {file}", "first line: #!/no/such/shell"),
        (b"exit 0\n", 0o755, "./prog {file}", "must start with a #! line"),
        (b"#!/bin/sh\n", 0o644, "./prog {file}", "not executable"),
        (b"#!/bin/sh\n", 0o755, "prog {file}", "write ./prog"),
        (b"", 0o755, "'./prog {file}'", "quotes have made one word"),
        (b"", 0o755, "./corpus {file}", "that is a folder"),
        (b"", 0o755, "./other {file}", "there is no file"),
        (b"", 0o755, "no-such-program {file}", "not on PATH"),
    ],
)
def test_a_program_that_cannot_start_gets_the_reason(tmp_path, content, mode, command, advice):
    (tmp_path / "prog").write_bytes(content)
    (tmp_path / "prog").chmod(mode)
    assert advice in refusal(tmp_path, "--command", command)


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("", "absent.py:parse", "No such file or directory"),
        ("", "absent:parse", "No module named 'absent'"),
        ("def parse(path): pass", "parser.py:prase", "parser.py has no function prase"),
        ("parse = 1", "parser.py:parse", "parser.py has no function parse"),
        ("pass\nimport absent", "parser.py:parse", "parser.py:2: ModuleNotFoundError"),
        ("pass\ndef parse(", "parser.py:parse", "(parser.py, line 2)"),
    ],
)
def test_a_function_that_cannot_be_loaded_gets_one_line(tmp_path, source, target, message):
    script(tmp_path, source)
    assert message in refusal(tmp_path, "--function", target)


@pytest.mark.parametrize(
    ("run", "advice"),
    [
        (r'"C:\Users\me\prog.exe {file}"', "starts an escape"),
        (r'["tools\bin", "{file}"]', "starts an escape"),
        ("\u201cprog {file}\u201d", "typographic quote"),
        ("prog {file}", "acme.toml:3: this is not valid TOML"),
    ],
)
def test_a_settings_file_from_windows_gets_advice(tmp_path, run, advice):
    text = f"schema_version = 1\r\n[command]\r\nrun = {run}\r\n"
    (tmp_path / "acme.toml").write_bytes(text.encode("utf-8-sig"))
    assert advice in refusal(tmp_path, "--parser", "acme.toml")


def test_a_quoted_schema_version_is_shown_with_its_quotes(tmp_path):
    script(tmp_path, 'schema_version = "1"', "acme.toml")
    assert "has schema_version '1'" in refusal(tmp_path, "--parser", "acme.toml")


def test_the_report_never_replaces_the_known_failures(tmp_path):
    known = script(tmp_path, HEADER, "run.json")
    ran = Ran(tmp_path, *as_command(tmp_path), "--known-failures", known, "--force")
    assert (ran.code, known.read_text(encoding="utf-8")) == (2, HEADER)


def test_an_unknown_claim_is_a_warning_on_a_corpus_of_ones_own(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path), "--claim", "bird0", "--claim", ".ami")
    (warning,) = (line for line in ran.err.splitlines() if line.startswith("warning"))
    assert (ran.code, warning.endswith("did you mean bird-0?")) == (0, True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("run --case header/end --claim pkg", "did you mean .pkg?"),
        ("run --case header/end --claim 6.1,7.0", "one at a time"),
        ("run --case header/end --report out/", "names a folder"),
        ("run --case header/end --report -", "standard input or output"),
        ("report run.json --markdown -", "standard input or output"),
        ("check ''", "the path is empty"),
        ("export ''", "the path is empty"),
        ("rules ''", "no rule is called"),
        ("export file/cases --case header/end", "file is not a folder"),
        ("bird new file/my-bird", "file is not a folder"),
    ],
)
def test_a_wrong_call_writes_nothing(tmp_path, call, message):
    (tmp_path / "file").touch()
    result = invoke(*shlex.split(call))
    assert (result.exit_code, [each.name for each in tmp_path.iterdir()]) == (2, ["file"])
    assert message in result.stderr


def test_a_read_only_folder_is_refused_before_the_run(tmp_path, monkeypatch):
    def refuse(*_):  # Root may write anywhere.
        raise OSError(errno.EROFS, "the folder is read-only")

    write_corpus(tmp_path / "corpus")
    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert "is read-only" in refusal(tmp_path, *as_command(tmp_path))


@pytest.mark.parametrize(
    ("character", "name"), [("\u2013", "an en dash"), ("\u20ac", "a euro sign")]
)
def test_a_character_from_a_word_processor_is_named(tmp_path, character, name):
    script(tmp_path, f"[IBIS Ver] 7.0\n| {character}\n[End]\n", "a.ibs")
    assert f"the line has {name} (" in invoke("check", "a.ibs").stdout
