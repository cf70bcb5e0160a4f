"""What passes between us and a parser's process is neither lost nor charged to the wrong case."""

import pytest

from harness.runner_support import CORE, Ran, as_command, as_jsonl
from ibis_harness.adapters.capture import decode

ONE_PROCESS = (*CORE, "--jobs", 1)


def test_null_stands_for_a_key_that_is_left_out(tmp_path):
    body = "answer |= dict(values=None, message=None, lines=None, findings=None)"
    assert Ran(tmp_path, *as_jsonl(tmp_path, body, "offers=None"), *CORE).failures == {}


def test_standard_error_stays_with_the_case_that_caused_it(tmp_path):
    body = "print('odd' if 'ODD' in text else 'plain', file=sys.stderr); answer['message'] = 'm'"
    ran = Ran(tmp_path, *as_jsonl(tmp_path, body), *ONE_PROCESS)
    outputs = [ran[each].output for each in ("good", "bad", "odd")]
    assert outputs == ["m\nplain", "m\nplain", "m\nodd"]


@pytest.mark.parametrize("end", ["sys.exit()", "os._exit(3)", "time.sleep(0.1); os._exit(3)"])
def test_an_adapter_that_dies_after_its_answer_costs_no_case(tmp_path, end):
    body = f"print(json.dumps(answer), flush=True); {end}"
    ran = Ran(tmp_path, *as_jsonl(tmp_path, body), *ONE_PROCESS)
    assert (ran.failures, ran["bad"].verdict) == ({}, "illegal")


def test_an_adapter_that_dies_of_a_later_file_is_not_given_a_second_try(tmp_path):
    body = "seen = globals().get('seen', 0) + 1\nif seen == 2: os._exit(3)"
    ran = Ran(tmp_path, *as_jsonl(tmp_path, body), *ONE_PROCESS)
    assert ran.failures["bad"] == "crash"


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_usual_encodings_of_output_are_told_apart(codec):
    assert decode("Fehler: ungültig\r\n".encode(codec)) == "Fehler: ungültig\n"


@pytest.mark.parametrize(("codec", "options"), [("utf-16", ()), ("cp850", ("--encoding", "cp850"))])
def test_a_pattern_matches_output_in_another_encoding(tmp_path, codec, options):
    body = f"sys.stdout.buffer.write(('ung\\xfcltig' if FAULT in text else 'ok').encode({codec!r}))"
    parser = (*as_command(tmp_path, body, "False"), "--reject-pattern", "ungültig", *options)
    ran = Ran(tmp_path, *parser, *CORE)
    assert (ran.failures, ran["bad"].output) == ({}, "ungültig")


def test_an_unknown_encoding_is_refused(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path), "--encoding", "ansi-ish")
    assert (ran.code, "ansi-ish is not an encoding" in ran.err) == (2, True)
