"""`fuzz`, on parsers whose faults we planted, and on one whose faults we did not."""

import json
import os
import re
import signal
import subprocess
import sys
from itertools import chain, islice

import pytest

import ibis_corpus
import ibis_refimpl
from harness.runner_support import as_command, as_jsonl, invoke, script
from ibis_harness.fuzzing import shrinking, specimens
from ibis_harness.fuzzing.schedule import SORTS, Schedule
from ibis_harness.fuzzing.scope import Asked, scope_of
from ibis_harness.scoring.answer import Claims
from ibis_harness.values.findings import differences

SMALL = ("--as-version", "7.0", "--seed", 1, "--jobs", 1)
READER = ("--level", "reader")
# It reads as the reference checker does, but for three faults.
THREE_FAULTS = """
    import ibis_refimpl

    def parse(path):
        if b"\\r\\n" in path.read_bytes():
            return False
        document = ibis_refimpl.load(path)
        if document.report().verdict == "illegal":
            return False
        values = document.dump()
        for model in values.get("models", []):
            if "ramp" in model:
                model["ramp"]["dv_dt_f"]["typ"]["dt"] *= 2
        if "diff_pins" in values["components"][0]:
            raise NotImplementedError
        return {"verdict": "legal", "values": values}
"""


class Fuzzed:
    def __init__(self, folder, *options, out="found"):
        self.folder = folder / out
        result = invoke("fuzz", "--out", self.folder, *options)
        self.code, self.out, self.err = result.exit_code, result.stdout, result.stderr

    @property
    def causes(self):
        """Each saved case, by the first line of its why.txt."""
        cases = {each.id: each for each in ibis_corpus.load(self.folder)}
        found = {}
        for why in sorted(self.folder.glob("*/*/why.txt")):
            title = why.read_text(encoding="utf-8").splitlines()[0]
            assert title not in found
            found[title] = cases[f"{why.parent.relative_to(self.folder).as_posix()}/case"]
        return found

    def tried(self, sort):
        return int(re.search(rf"^{sort} +(\S+)", self.out, re.MULTILINE)[1].replace("-", "0"))


def lines_of(case):
    return sum(len(each.splitlines()) for each in case.files().values())


def assert_expectations_are_right(folder):
    cases = ibis_corpus.load(folder)
    assert cases
    for case in cases:
        assert differences(case, ibis_refimpl.load(case.path, drafts=case.drafts)) == []


def test_a_right_parser_passes_on_all_sorts_of_file_and_nothing_is_written(tmp_path):
    fuzzed = Fuzzed(tmp_path, *SMALL, "--draft", "none", "--examples", 30)
    assert (fuzzed.code, fuzzed.out.splitlines()[-1]) == (0, "No disagreement in 30 examples.")
    assert all(fuzzed.tried(each) >= 4 for each in SORTS)
    assert "values compared: 0" not in fuzzed.out
    assert not fuzzed.folder.exists()


@pytest.fixture(scope="module")
def three_faults(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")
    parser = ("--function", f"{script(folder, THREE_FAULTS)}:parse")
    return parser, Fuzzed(folder, *parser, *SMALL, *READER, "--examples", 120)


@pytest.mark.slow
def test_each_planted_fault_is_one_small_case(three_faults):
    _, fuzzed = three_faults
    crash, rejected, misread = fuzzed.causes.items()
    assert fuzzed.code == 1
    assert crash[0] == "crash: in parse"
    assert b"[Diff Pin]" in crash[1].path.read_bytes()
    assert rejected[0] == "false reject: respelling crlf"
    assert misread[0] == "wrong value: /models/*/ramp/dv_dt_f, with [Ramp]"
    assert all(lines_of(each) <= 30 for each in fuzzed.causes.values())
    assert int(re.search(r"Disagrees on (\d+) of 120", fuzzed.out)[1]) > 3
    assert fuzzed.tried("faulty") == 0
    assert "s  false reject: respelling crlf" in fuzzed.err


@pytest.mark.slow
def test_saved_cases_are_right_and_fail_again_under_run(three_faults, tmp_path):
    parser, fuzzed = three_faults
    assert_expectations_are_right(fuzzed.folder)
    report = tmp_path / "run.json"
    assert invoke("run", *parser, "--corpus", fuzzed.folder, "--report", report).exit_code == 1
    outcomes = [each["outcome"] for each in json.loads(report.read_bytes())["results"]]
    assert sorted(outcomes) == ["crash", "false reject", "wrong value"]


@pytest.mark.slow
def test_false_accepts_are_grouped_by_rule_and_saved_with_twins(tmp_path):
    parser = as_command(tmp_path, verdict="False")
    rules = ("--rule", "pin/undefined-model-name", "--rule", "package/missing")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, *rules, "--examples", 18)
    assert fuzzed.code == 1
    assert fuzzed.tried("faulty") > 2
    assert {title: set(case.rules) for title, case in fuzzed.causes.items()} == {
        f"false accept: {rule}": {rule} for rule in rules[1::2]
    }
    assert all(each.twin and lines_of(each) <= 20 for each in fuzzed.causes.values())
    assert_expectations_are_right(fuzzed.folder)


@pytest.mark.parametrize(
    ("body", "outcome"),
    [("answer['verdict'] = 'illegal'", "false reject"), ("os._exit(9)", "crash")],
)
def test_failing_on_everything_is_one_cause(tmp_path, body, outcome):
    fuzzed = Fuzzed(tmp_path, *as_jsonl(tmp_path, body), *SMALL, "--examples", 12)
    assert (fuzzed.code, list(fuzzed.causes)) == (1, [f"{outcome}: even the plainest file"])
    assert fuzzed.tried("faulty")


def test_one_crash_is_one_cause_wherever_it_shows_and_the_commonest_leads(tmp_path):
    body = """
    def number(word):
        raise OverflowError(f"no room for {word}")

    def parse(path):
        text = path.read_text(encoding="latin-1")
        for word in ("[Pullup]", "[GND Clamp]", "[Model Spec]", "[Package Model]", "[Notes]"):
            if word in text:
                number(word + path.name)
        return "\\r" not in path.read_bytes().decode("latin-1")
    """
    parser = ("--function", f"{script(tmp_path, body)}:parse")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, *READER, "--examples", 40)
    titles = re.findall(r"(?m)^\d+\. (.*) \(times seen: (\d+)\)", fuzzed.out)
    assert [title for title, _ in titles if "rash" in title] == [titles[0][0]]
    assert titles[0][0].startswith("Crashes in number: OverflowError: no room for")
    counts = [int(count) for _, count in titles]
    assert counts == sorted(counts, reverse=True)
    assert sum(counts) == int(re.search(r"Disagrees on (\d+)", fuzzed.out)[1]) > 5


@pytest.mark.slow
def test_a_failure_on_a_value_is_shrunk_by_hypothesis(tmp_path):
    body = "if __import__('re').search(r'C_comp .*[0-9]{12}', text): answer['verdict'] = 'illegal'"
    options = (*SMALL, *READER, "--having", "Model.C_comp", "--examples", 8)
    causes = Fuzzed(tmp_path, *as_jsonl(tmp_path, body), *options).causes
    assert min(map(lines_of, causes.values())) == 18
    assert any("a number of many digits" in each for each in causes)


def test_a_fault_of_one_version_is_named_for_it(tmp_path):
    parser = as_jsonl(tmp_path, "if request['version'] == '3.2': answer['verdict'] = 'illegal'")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, *READER, "--as-version", "3.2", "--examples", 12)
    assert list(fuzzed.causes) == ["false reject: IBIS 3.2"]


def test_only_what_is_claimed_is_tried(tmp_path):
    body = "assert request['version'] == '5.0' and request['file'].endswith('.ibs')"
    parser = as_jsonl(tmp_path, body, hello="versions=['5.0']")
    assert Fuzzed(tmp_path, *parser, *READER, "--seed", 1, "--examples", 10).code == 0
    refused = Fuzzed(tmp_path, *parser, "--draft", "pdn")
    assert (refused.code, "add --claim pdn" in refused.err) == (2, True)


def test_without_looks_past_a_known_fault(tmp_path):
    parser = as_jsonl(tmp_path, "if '\\n[Ramp]' in text: answer['verdict'] = 'illegal'")
    options = (*parser, *SMALL, *READER, "--examples", 20)
    assert list(Fuzzed(tmp_path, *options).causes) == ["false reject: [Ramp]"]
    assert Fuzzed(tmp_path, *options, "--without", "Ramp", out="again").code == 0


@pytest.mark.slow
def test_the_jobs_change_nothing_and_a_later_run_only_adds(tmp_path):
    def saved(fuzzed):
        return {title: (each.id, each.files()) for title, each in fuzzed.causes.items()}

    options = (*as_jsonl(tmp_path), *SMALL, "--examples", 12)
    first = saved(Fuzzed(tmp_path, *options))
    assert first == saved(Fuzzed(tmp_path, *options, "--jobs", 2, out="two"))
    assert first.items() < saved(Fuzzed(tmp_path, *options, "--seed", 2)).items()


def test_a_folder_of_the_users_is_refused(tmp_path):
    (tmp_path / "found").mkdir()
    (tmp_path / "found" / "README.txt").write_text("mine")
    fuzzed = Fuzzed(tmp_path, *as_jsonl(tmp_path), *SMALL, "--examples", 3)
    assert (fuzzed.code, "is not empty" in fuzzed.err) == (2, True)
    assert [each.read_text() for each in fuzzed.folder.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("verdict", "conclusion"),
    [("unsupported", "Nothing is shown"), ("adapter error", "The adapter failed on 4")],
)
def test_no_verdict_is_no_success(tmp_path, verdict, conclusion):
    parser = as_jsonl(tmp_path, f"answer['verdict'] = '{verdict}'")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, "--examples", 4)
    assert fuzzed.code == 1
    assert conclusion in fuzzed.out
    assert not fuzzed.folder.exists()


def test_an_answer_that_does_not_repeat_is_marked(tmp_path):
    parser = as_jsonl(tmp_path, "if 'asked' not in dir(): asked = answer['verdict'] = 'illegal'")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, *READER, "--examples", 1)
    assert fuzzed.code == 1
    assert "Asked again, the parser answered otherwise." in fuzzed.out


def test_the_time_ends_a_run_even_while_the_parser_hangs(tmp_path):
    parser = as_jsonl(tmp_path, "time.sleep(3600)")
    fuzzed = Fuzzed(tmp_path, *parser, *SMALL, "--timeout", 3600, "--time", 1)
    assert (fuzzed.code, "no file was tried" in fuzzed.out) == (1, True)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.slow
def test_an_interrupt_keeps_what_was_found(tmp_path):
    out = tmp_path / "found"
    options = [*as_jsonl(tmp_path), *SMALL, "--jobs", 2, "--time", 3600, "--out", out]
    with subprocess.Popen(
        [sys.executable, "-m", "ibis_harness", "fuzz", *map(str, options)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background would hand down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert any("false accept" in line for line in process.stderr)
        os.killpg(process.pid, signal.SIGINT)  # As a terminal does.
        stdout, stderr = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in stderr) == (130, False)
    assert f"Interrupted. Cases saved in {out}: {len(list(out.glob('*/*/why.txt')))}." in stdout
    assert_expectations_are_right(out)


def test_a_generator_that_fails_is_not_charged_to_the_parser(tmp_path, monkeypatch):
    follow = specimens.follow

    def failing(recipe, *others):
        return {}["lost"] if recipe.respellings else follow(recipe, *others)

    monkeypatch.setattr(specimens, "follow", failing)
    fuzzed = Fuzzed(tmp_path, *as_jsonl(tmp_path), *SMALL, *READER, "--examples", 3)
    assert fuzzed.code == 2
    assert "KeyError('lost')" in fuzzed.out
    assert "No disagreement in 3 examples, but" in fuzzed.out


def test_the_reference_is_held_to_the_rule_of_a_fault(tmp_path, monkeypatch):
    """So the soak can fail. A truth that names the wrong rule stands in for a wrong checker."""
    monkeypatch.setattr(specimens, "Expected", lambda *_: ibis_corpus.Expected("end/missing"))
    options = (*SMALL, "--draft", "none", "--rule", "package/missing", "--examples", 4)
    fuzzed = Fuzzed(tmp_path, *options)
    assert fuzzed.code == 1
    assert "unexpected error package/missing" in fuzzed.out


def test_a_users_draft_reaches_the_reference(tmp_path):
    assert invoke("bird", "new", tmp_path / "heat").exit_code == 0
    options = ("--draft", tmp_path / "heat", "--rule", "heat-limit/*", "--kind", ".ibs")
    fuzzed = Fuzzed(tmp_path, *options, "--seed", 1, "--examples", 9)
    assert (fuzzed.code, fuzzed.tried("faulty") > 0) == (0, True)


@pytest.mark.slow
def test_every_step_of_shrinking_keeps_the_truth(tmp_path):
    scope = scope_of(Asked(versions=("7.0",)), Claims())
    schedule = Schedule(scope, 1, SORTS, [0.4])
    cases = {}
    for specimen in filter(None, map(schedule.specimen, range(9))):
        recipe = specimen.recipe
        cut = [recipe._replace(choices=recipe.choices[:at]) for at in (4, 8, 16, 32, 64)]
        shifted = [recipe._replace(choices=recipe.choices[at:]) for at in (1, 5, 9)]
        for edited in chain(
            islice(shrinking.plainer(recipe, scope.plainest), 0, 16, 4), cut, shifted
        ):
            if made := specimens.make(edited, scope):
                name = f"edit/{made.subject.digest[:12]}"
                cases |= {each.id: each for each in made.cases(f"{name}/case", f"{name}/twin")}
    assert len(cases) > 30
    ibis_corpus.write(tmp_path, ((each, each.files()) for each in cases.values()))
    assert_expectations_are_right(tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--time", "nan"], "a number of seconds"),
        ([*READER, "--rule", "pin/*"], "leaves out"),
        (["--command", "no-such-program {file}"], "no-such-program"),
    ],
)
def test_a_wrong_call_is_explained(tmp_path, options, message):
    fuzzed = Fuzzed(tmp_path, *options)
    assert (fuzzed.code, message in fuzzed.err) == (2, True)


@pytest.mark.slow
def test_ecdtools_has_three_small_faults_and_one_is_a_wrong_value(tmp_path):
    pytest.importorskip("ecdtools")
    fuzzed = Fuzzed(tmp_path, "--parser", "ecdtools", *SMALL, *READER, "--examples", 40)
    small = [title for title, case in fuzzed.causes.items() if lines_of(case) <= 40]
    assert len(small) >= 3
    assert any(each.startswith("wrong value") for each in small)
    assert_expectations_are_right(fuzzed.folder)
