"""The ways of connecting a parser: settings, patterns, functions, values and the examples."""

import json
import os
import shutil
import sys
from pathlib import Path

import jsonschema
import pytest

import ibis_corpus
from harness.runner_support import CORE, Ran, as_command, as_jsonl, script
from ibis_corpus import ABSENT
from ibis_harness import schema
from ibis_harness.adapters import builtin
from ibis_harness.scoring.answer import Claims
from ibis_harness.scoring.offers import compare
from ibis_harness.shell import split

EXAMPLES = Path(__file__).parents[2] / "examples" / "adapters"
PYTHON = json.dumps(sys.executable)


def settings(folder, text):
    return "--parser", script(folder, f"schema_version = 1\n{text}", "parser.toml")


@pytest.mark.parametrize("name", ["run", "parser", "protocol"])
def test_the_published_schemas_are_valid(name):
    data = json.loads((schema.FOLDER / f"{name}.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(data)
    assert schema.fault({"nothing": 1}, name)


def test_the_settings_schema_names_every_builtin():
    data = json.loads((schema.FOLDER / "parser.schema.json").read_text())
    assert data["properties"]["builtin"]["properties"]["name"]["enum"] == list(builtin.NAMES)


@pytest.mark.parametrize("language", ["python", "node"])
def test_the_example_adapters(tmp_path, language):
    if language == "node" and not shutil.which("node"):
        pytest.skip("Node is not installed")
    ran = Ran(tmp_path, "--parser", EXAMPLES / f"{language}.toml")
    assert (ran.code, ran.run.parser.name) == (0, f"example-{language}")
    assert (ran["good"].compared, ran["bad"].lines) == (1, (3,))


@pytest.mark.parametrize(
    ("patterns", "failures"),
    [
        ("--reject-pattern ^Failed", {}),
        ("--accept-pattern ^Passed", {"odd": "false reject"}),
        ("--accept-pattern ^Passed --reject-pattern ^Failed", {"odd": "crash"}),
        ("--reject-pattern ^Failed --crash-pattern Oops", {"odd": "crash"}),
    ],
)
def test_verdicts_from_patterns(tmp_path, patterns, failures):
    body = "print('log'); print('Oops' if 'ODD' in text else ['Passed', 'Failed'][FAULT in text])"
    parser = as_command(tmp_path, body, "False")
    assert Ran(tmp_path, *parser, *patterns.split(), *CORE).failures == failures


def test_a_settings_file_holds_a_whole_command(tmp_path):
    body = """
        import os, sys
        print(*sys.argv[1:], os.environ["MODE"], "line 3")
        sys.exit(20 if "FAULT" in open(sys.argv[-1]).read() else 10)
    """
    text = f"""
        name = "acme"
        version = "4.2"
        env = {{ MODE = "strict" }}
        claims = {{ kinds = [".ibs", ".pkg"], versions = ["7.0"] }}
        [command]
        run = [{PYTHON}, {json.dumps(str(script(tmp_path, body)))}, "{{flags}}", "{{name}}"]
        flags = {{ ".pkg" = ["-pkg"] }}
        accept_codes = [10]
        reject_codes = [20]
        line_pattern = 'line (\\d+)'
    """
    ran = Ran(tmp_path, *settings(tmp_path, text))
    assert (ran.code, ran.run.parser.name, ran.run.parser.version) == (0, "acme", "4.2")
    assert (ran["bad"].lines, ran["odd"].outcome) == ((3,), "skipped")
    assert ran.run.results[-1].output == "-pkg a.pkg strict line 3\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[command", "not valid TOML"),
        ("[jsonl]\nrun = 'x'", "has no schema_version"),
        ("schema_version = 2", "has schema_version 2"),
        ("schema_version = 1", "exactly one of"),
        ("schema_version = 1\n[command]\nrun = []", "$.command.run"),
        ("schema_version = 1\n[jsonl]\nrun = 'x'\ntimeout = 3", "'timeout' was unexpected"),
        ("schema_version = 1\n[python]\nfunction = 'no_such_module:f'", "No module named"),
        (
            "schema_version = 1\n[python]\nfunction = 'os:stat'\nrejects = ['int']",
            "not an exception",
        ),
    ],
)
def test_bad_settings_name_their_fault(tmp_path, text, message):
    ran = Ran(tmp_path, "--parser", script(tmp_path, text, "parser.toml"))
    assert ran.code == 2
    assert message in ran.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_saved_on_windows_work(tmp_path, encoding):
    program = json.dumps(str(script(tmp_path, "pass")))
    text = f"""
        schema_version = 1
        name = "Müller"
        command.run = [{PYTHON}, {program}, "{{file}}"]
    """
    (tmp_path / "PARSER.TOML").write_text(text, encoding=encoding, newline="\r\n")
    ran = Ran(tmp_path, "--parser", tmp_path / "PARSER.TOML")
    assert (ran.run.parser.name, ran["good"].outcome) == ("Müller", "pass")


def test_a_function_rejects_by_its_own_exception(tmp_path):
    body = """
        from decimal import Decimal
        __version__ = "3.1"
        HANDSHAKE = {"drafts": ["bird-0"]}
        class Refused(Exception): pass
        def parse(path, drafts):
            if "FAULT" in path.read_text():
                raise Refused(f"under {drafts}")
            model = {"name": "driver", "vinl": Decimal("0.8")}
            return {"verdict": "legal", "values": {"models": [model]}}
    """
    script(tmp_path, body, "acme.py")
    text = "[python]\nfunction = 'acme:parse'\nrejects = ['acme.Refused']"
    ran = Ran(tmp_path, *settings(tmp_path, text))
    assert (ran.code, ran.run.parser.version, ran["good"].compared) == (0, "3.1", 2)
    assert ran.run.results[4].output == "Refused: under ['bird-0']"


@pytest.mark.parametrize(
    ("offers", "model", "actual"),
    [
        ("offers=['/models/*/name']", "dict(name='driver', vinl=9)", None),
        ("offers=['/models']", "dict(name='driver')", ABSENT),
        ("", "dict(name='driver', vinl=800)", 800),
        ("", "dict(name='driver', vinl=float('nan'))", "NaN"),
        ("", "dict(name='driver', vinl=10**400)", "Infinity"),
    ],
)
def test_values_count_where_they_are_offered(tmp_path, offers, model, actual):
    ran = Ran(tmp_path, *as_jsonl(tmp_path, f"answer['values'] = dict(models=[{model}])", offers))
    assert ran.failures == ({"good": "wrong value"} if actual else {})
    assert ran["good"].mismatches == ((("/models/0/vinl", 0.8, actual),) if actual else ())


def test_offering_values_and_sending_none_is_wrong(tmp_path):
    ran = Ran(tmp_path, *as_jsonl(tmp_path, hello="offers=['/models']"))
    assert ran.failures == {"good": "wrong value"}


@pytest.mark.parametrize(
    ("values", "compared", "wrong"),
    [
        ({"/pins": [{"pin": "1", "bus": "x"}, {"pin": "2"}]}, 1, []),
        ({"/pins": [{"pin": "1"}, {"pin": "3"}]}, 1, ["/pins/1/pin"]),
        ({"/pins": [{"pin": "1"}]}, 1, ["/pins"]),
        ({"/pins/0": {"bus": "x"}, "/notes": "x"}, 0, []),
        ({"/pins/0/r": ABSENT, "/pins/1/r": ABSENT}, 2, []),
        ({"/pins/0/r": None, "/pins/1/r": None}, 2, ["/pins/1/r"]),
        ({"/pins/0/pin": ABSENT, "/pins/2": ABSENT}, 2, ["/pins/0/pin"]),
    ],
)
def test_a_stated_object_is_compared_in_its_offered_parts(values, compared, wrong):
    document = {"pins": [{"pin": "1", "r": None}, {"pin": "2"}]}
    count, found = compare(values, document, ["/pins/*/pin", "/pins/*/r"])
    assert (count, [each.pointer for each in found]) == (compared, wrong)


def test_a_windows_command_keeps_its_backslashes():
    words = split(r'"C:\Program Files\a.exe" tools\b#1 {file}', windows=True)
    assert words == [r"C:\Program Files\a.exe", r"tools\b#1", "{file}"]


def test_ibischk_is_judged_by_its_words(tmp_path):
    stand_in = """
        import sys
        print("IBISCHK6 V6.1.5")
        if len(sys.argv) == 1:
            sys.exit(print("Usage: ibischk6 -pkg <PKG filename>"))
        if "FAULT" in open(sys.argv[-1]).read():
            sys.exit(print("E0001 (line    3) - Wrong.\\nFile Failed"))
        print("File Passed")
    """
    launch = ("--executable", script(tmp_path, stand_in), "--launcher", "{python}")
    ran = Ran(tmp_path, "--parser", "ibischk", *launch)
    assert (ran.run.parser.version, ran["odd"].outcome) == ("6.1.5", "pass")
    assert ran["good"].detail == "the parser does not claim version 7.0"
    ran = Ran(tmp_path, "--parser", "ibischk", *launch, "--claim", "7.0")
    assert (ran.run.reached, ran["bad"].lines) == ("validator", (3,))
    assert ran.run.results[-1].outcome == "pass"


@pytest.mark.parametrize(
    ("output", "code", "verdict"),
    [
        ("File Passed\nFile Passed", 0, "legal"),
        ("File Passed\nE0001 - Wrong.\nFile Failed", 0, "illegal"),
        ("E0001 - Wrong. Exiting.", 3, "illegal"),
        ("E0001 - Wrong name.", 2, "illegal"),
        ("Usage: ibis_chk FILE", 1, "illegal"),
        ("E0001 - Wrong.\nassertion failed.", 3, None),
        ("File Passed", 5, None),
        ("", 1, None),
    ],
)
def test_ibischk_rejects_only_when_it_ends_in_order(tmp_path, output, code, verdict):
    stand_in = f"""
        import sys
        print("IBISCHK7 V7.2.1")
        if sys.argv[1:]:
            print({output!r})
            sys.exit({code})
    """
    launch = ("--executable", script(tmp_path, stand_in), "--launcher", "{python} -S")
    ran = Ran(tmp_path, "--parser", "ibischk", *launch, "--case", "core/end/odd")
    assert (ran["odd"].verdict, ran["odd"].outcome == "crash") == (verdict, verdict is None)


def test_a_file_with_a_wrong_extension_goes_to_a_parser_of_ibs_files():
    cases = [case for case in ibis_corpus.load() if case.id.startswith("header/file-name/ext")]
    assert {case.path.suffix for case in cases} >= {".txt", ".ibis"}
    assert [Claims().excludes(case) for case in cases] == [None] * len(cases)


@pytest.mark.parametrize(
    ("fault", "failures", "detail"),
    [
        ("if not os.path.exists('tried'): os.mkdir('tried'); sys.exit(1)", {}, ""),
        ("sys.exit(5)", {"odd": "crash"}, "exited with code 5"),
        ("while True: print('x' * 65536)", {"odd": "crash"}, "wrote more than 16 MB"),
        ("time.sleep(600)", {"odd": "timeout"}, "no answer within 3 s"),
    ],
)
def test_only_a_fault_that_repeats_is_not_the_launchers(tmp_path, fault, failures, detail):
    stand_in = f"""
        import os, sys, time
        if sys.argv[1:] and "ODD" in open(sys.argv[-1]).read():
            {fault}
        print("IBISCHK7 V7.2.1\\nFile Passed")
    """
    launch = ("--executable", script(tmp_path, stand_in), "--launcher", "{python} -S")
    timeout = ("--timeout", 3) if "sleep" in fault else ()
    ran = Ran(tmp_path, "--parser", "ibischk", *launch, *timeout, "--case", "core/end/odd")
    assert (ran.failures, ran["odd"].detail) == (failures, detail)


def test_a_missing_ibischk_says_how_to_get_it(tmp_path):
    ran = Ran(tmp_path, "--parser", "ibischk", "--executable", tmp_path / "nothing")
    assert ran.code == 2
    assert "IBIS Open Forum" in ran.err


@pytest.mark.skipif(os.name != "posix", reason="the interpreter is a shell script")
@pytest.mark.parametrize("peer", builtin.PEERS)
def test_a_missing_peer_says_how_to_get_it(tmp_path, peer):
    bare = script(tmp_path, f'#!/bin/sh\nexec {PYTHON} -S -E "$@"\n', "python")
    bare.chmod(0o755)
    ran = Ran(tmp_path, "--parser", peer, "--python", bare)
    assert ran.code == 2
    assert f"-m pip install {peer}==" in ran.err
