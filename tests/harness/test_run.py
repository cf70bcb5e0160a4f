"""`run` from the outside: outcomes, levels, filters, shards and files."""

import json
import shlex

import pytest

from harness.runner_support import (
    CORE,
    Ran,
    as_command,
    as_jsonl,
    illegal,
    invoke,
    legal,
    write_corpus,
)
from ibis_harness.scoring.results import Outcome
from ibis_harness.scoring.shards import merge
from ibis_spec import IbisError


def test_a_right_parser_conforms_and_its_skips_are_shown(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path))
    assert (ran.code, ran.run.reached, ran.run.score().passed) == (0, "validator", 3)
    assert "skipped 2: the parser does not claim draft bird-0" in ran.out
    assert "skipped 1: the parser does not claim file kind .pkg" in ran.out
    assert not ran["unclear"].scored


def test_accepting_everything_earns_no_level(tmp_path):
    parser = as_command(tmp_path, verdict="False")
    ran = Ran(tmp_path, *parser)
    assert (ran.code, ran.failures) == (1, {"bad": "false accept"})
    assert "fault: end/missing at a.ibs:3" in ran.out
    reader = Ran(tmp_path, *parser, "--level", "reader")
    assert (reader.code, reader.run.reached) == (0, None)
    assert "no level is earned: no value of the parser's was compared" in reader.out
    assert "reader" not in reader.out and "conforms" not in reader.out.lower()


@pytest.mark.parametrize("level", ["reader", "validator"])
def test_rejecting_everything_scores_nothing(tmp_path, level):
    ran = Ran(tmp_path, *as_command(tmp_path, verdict="True"), "--level", level)
    assert (ran.code, ran.run.score().passed, ran["bad"].outcome) == (1, 0, "unproven")


def test_skipping_everything_does_not_conform(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path), "--claim", "1.1")
    assert (ran.code, ran.run.reached, ran.run.score().skipped) == (1, None, 7)


def test_answering_unsupported_to_every_fault_is_no_validator(tmp_path):
    body = "if 'FAULT' in text: answer['verdict'] = 'unsupported'"
    ran = Ran(tmp_path, *as_jsonl(tmp_path, body))
    assert (ran.code, ran["bad"].outcome, ran.run.reached) == (1, "skipped", None)


def test_claims_bring_in_drafts_and_kinds(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path), "--claim", ".pkg", "--claim", "bird-0")
    assert (ran.run.score().passed, ran.run.score().skipped) == (6, 0)


def test_a_rejection_whose_twin_is_not_claimed_is_skipped(tmp_path):
    cases = [legal("core/end/good"), illegal("core/end/bad", "core/end/good", version="3.2")]
    write_corpus(tmp_path / "corpus", cases)
    assert Ran(tmp_path, *as_command(tmp_path), "--claim", "3.2")["bad"].outcome == "skipped"


@pytest.mark.parametrize(
    ("filters", "names"),
    [
        ("--case core/end/bad", "bad good"),
        ("--case core/end/o*", "odd"),
        ("--case extra/kind/", "package"),
        ("--version 3.2", "odd"),
        ("--draft bird-0", "bad good"),
        ("--draft none --area extra", "package"),
        ("--rule end --area core", "bad good"),
        ("--case core/end/odd --case core/end/good", "good odd"),
    ],
)
def test_filters_select_cases_with_their_twins(tmp_path, filters, names):
    run = Ran(tmp_path, *as_jsonl(tmp_path), *filters.split()).run
    assert [each.id.rpartition("/")[2] for each in run.results] == names.split()
    assert run.partial


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--area cor", "the corpus has core, extra"),
        ("--area extra --version 3.2", "no case matches all of"),
        ("--shard 0/2", "I from 1 to N"),
        ("--shard 8/9", "is empty"),
        ("--timeout nan", "timeout"),
        ("--parser nobody", "there is no parser named nobody"),
        ("--parser reference --command x", "give one"),
        ("--command prog", "names no file"),
        ("--command 'no-such-program {file}'", "cannot find the program no-such-program"),
        ("--command '\"x {file}'", "cannot split"),
        ("--command 'x {file}' --crash-pattern (", "not a regular expression"),
        ("--function nocolon", "does not name a function"),
        ("--reject-pattern x", "goes with --command"),
        ("--parser ecdtools --launcher wine", "takes no launcher"),
        ("--smoke", "writes no file"),
    ],
)
def test_a_wrong_call_names_its_cause(tmp_path, arguments, message):
    ran = Ran(tmp_path, *shlex.split(arguments))
    assert (ran.code, ran.path.exists()) == (2, False)
    assert message in ran.err


def test_shards_run_the_twins_they_need_and_merge_to_the_whole(tmp_path):
    parser = as_jsonl(tmp_path, "answer['verdict'] = 'illegal'")
    whole = Ran(tmp_path, *parser).run
    shards = [Ran(tmp_path, *parser, "--shard", f"{n}/3", report=f"{n}.json").run for n in "123"]
    (joined,) = merge(shards)
    outcomes = [(each.id, each.outcome) for each in joined.results]
    assert outcomes == [(each.id, each.outcome) for each in whole.results]
    assert ("core/end/bad", Outcome.UNPROVEN) in outcomes
    assert joined.complete
    assert not merge(shards[:2])[0].complete
    with pytest.raises(IbisError, match="given twice"):
        merge([*shards, shards[0]])


def test_the_repeat_command_repeats_the_case(tmp_path):
    run = Ran(tmp_path, *as_command(tmp_path, verdict="False"), "--timeout", "20").run
    again = invoke(*shlex.split(run.repeat("core/end/bad"))[1:])
    assert again.exit_code == 1
    assert "false accept: core/end/bad" in again.stdout
    assert "2 of 7 cases" in again.stdout


def test_a_parser_gets_a_copy_and_no_shell(tmp_path):
    name = "a b;$(echo x)'{file}.ibs"
    corpus = write_corpus(tmp_path / "corpus", [legal("core/end/good", file=name)])
    ran = Ran(tmp_path, *as_command(tmp_path, "print(sys.argv[1]); os.remove(sys.argv[1])"))
    assert (ran.code, ran["good"].output) == (0, f"{name}\n")
    assert (corpus / "core/end/good" / name).exists()


def test_a_parsers_output_cannot_steer_the_terminal(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path, r"print('\x1b[2J[/bold]')", "False"))
    assert r"\x1b[2J[/bold]" in ran.out


def test_a_report_replaces_only_a_report(tmp_path):
    notes = tmp_path / "run.json"
    notes.write_text("call ibis-conformance run")
    assert Ran(tmp_path, *as_jsonl(tmp_path), *CORE).code == 2
    assert notes.read_text() == "call ibis-conformance run"
    assert Ran(tmp_path, *as_jsonl(tmp_path), "--force").code == 0
    assert Ran(tmp_path, *as_jsonl(tmp_path)).code == 0
    assert json.loads(notes.read_text())["parser"]["version"] == "2.0"


def test_verbose_shows_versions_and_either_cases(tmp_path):
    out = Ran(tmp_path, *as_jsonl(tmp_path), "--verbose").out
    assert "either: core/end/unclear: legal" in out
    assert ["3.2", "1", "1", "-", "-"] in [line.split() for line in out.splitlines()]


def test_a_long_list_of_failures_still_shows_the_rare_outcome(tmp_path):
    many = [illegal(f"core/end/bad{n}", "core/end/good") for n in range(30)]
    write_corpus(tmp_path / "corpus", [legal("core/end/good"), legal("zz/z/z", b"ODD"), *many])
    body = "answer['verdict'] = 'crash' if 'ODD' in text else 'legal'"
    out = Ran(tmp_path, *as_jsonl(tmp_path, body)).out
    assert "--case zz/z/z" in out
    assert "Misses the fault end/missing (30 cases)" in out


@pytest.mark.parametrize(("verdict", "code"), [("FAULT in text", 0), ("True", 1), ("False", 1)])
def test_smoke_shows_what_ran_and_what_came_back(tmp_path, verdict, code):
    parser = as_command(tmp_path, "print('hello')", verdict)
    result = invoke("run", "--corpus", write_corpus(tmp_path / "corpus"), *parser, "--smoke")
    assert result.exit_code == code
    assert result.stdout.count("output:    hello") == result.stdout.count("exit code:") == 2


def test_smoke_shows_the_lines_of_the_protocol(tmp_path):
    corpus = write_corpus(tmp_path / "corpus")
    out = invoke("run", "--corpus", corpus, *as_jsonl(tmp_path), "--smoke").stdout
    assert '{"protocol": 1, "name": "toy"' in out
    assert 'sent:      {"id": 2, "file": ' in out
    assert 'received:  {"id": 2, "verdict": "illegal"}' in out
