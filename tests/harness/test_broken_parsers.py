"""A parser that misbehaves costs one case, and never the run."""

import os
import signal
import subprocess
import sys
import time

import pytest

from harness.runner_support import CORE, Ran, as_command, as_jsonl, script, write_corpus
from ibis_harness.scoring.results import Run

FLOOD = "\n    while True: sys.{}.write('x' * 65536)"
EVERY_KIND = [
    ("os._exit(7)", "crash", "exited with code 7"),
    (FLOOD.format("stderr"), "crash", "wrote more than 16 MB"),
    ("time.sleep(600)", "timeout", "no answer within 3 s"),
]
# A child that holds a lock for as long as it lives, and the parser's pipes too.
LEAVE_CHILD = """
if 'ODD' in text:
    import fcntl
    lock = open({path!r}, 'w')
    fcntl.flock(lock, fcntl.LOCK_EX)
    subprocess.Popen(['sleep', '600'], pass_fds=[lock.fileno()])
    lock.write('held')
    lock.flush()
    {then}
"""
posix = pytest.mark.skipif(os.name != "posix", reason="uses signals and flock")


def costs_one_case(folder, parser, outcome, detail):
    timeout = ("--timeout", 3) if outcome == "timeout" else ()
    ran = Ran(folder, *parser, *CORE, *timeout)
    assert (ran.code, ran.failures, ran.run.complete) == (1, {"odd": outcome}, True)
    assert ran["unclear"].verdict == "legal"  # The case after it.
    assert detail in ran["odd"].detail + ran["odd"].output
    assert len(ran["odd"].output) < 4100


@pytest.mark.parametrize(
    ("fault", "outcome", "detail"),
    [
        *EVERY_KIND,
        (FLOOD.format("stdout"), "crash", "wrote more than 16 MB"),
        ("raise KeyError", "crash", "matches the crash pattern"),
        (r"os.write(1, b'\xff\x00'); input()", "crash", "EOFError"),
        pytest.param("os.kill(os.getpid(), 9)", "crash", "SIGKILL", marks=posix),
    ],
)
def test_a_broken_command(tmp_path, fault, outcome, detail):
    costs_one_case(tmp_path, as_command(tmp_path, f"if 'ODD' in text: {fault}"), outcome, detail)


@pytest.mark.parametrize(
    ("fault", "outcome", "detail"),
    [
        *EVERY_KIND,
        (FLOOD.format("stdout"), "crash", "wrote more than 16 MB"),
        ("raise KeyError('why')", "crash", "KeyError: 'why'"),
        (r"os.write(1, b'\xff garbage\n')", "crash", "not JSON"),
        ("print('[' * 100000)", "crash", "not JSON"),
        ("answer = [1]", "crash", "bad answer"),
        ("answer['verdict'] = 'fine'", "crash", "$.verdict"),
        ("answer['value'] = {}", "crash", "'value' was unexpected"),
        ("answer['id'] += 1", "crash", "another request"),
    ],
)
def test_a_broken_adapter(tmp_path, fault, outcome, detail):
    costs_one_case(tmp_path, as_jsonl(tmp_path, f"if 'ODD' in text: {fault}"), outcome, detail)


@pytest.mark.parametrize(
    ("fault", "outcome", "detail"),
    [
        *EVERY_KIND,
        ("raise KeyError('why')", "crash", "KeyError: 'why'"),
        ("sys.exit(0)", "crash", "exited with code 0"),
        ("input()", "crash", "EOFError"),
    ],
)
def test_a_broken_function(tmp_path, fault, outcome, detail):
    body = f"text = path.read_text()\nprint('chatter')\nif 'ODD' in text: {fault}\n"
    body += "return 'FAULT' not in text"
    path = script(tmp_path, "import os, sys, time\ndef parse(path):\n " + body.replace("\n", "\n "))
    costs_one_case(tmp_path, ("--function", f"{path}:parse"), outcome, detail)


def test_a_crash_on_an_illegal_file_is_no_rejection(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path, "assert FAULT not in text"))
    assert ran.failures == {"bad": "crash"}


@pytest.mark.parametrize(
    ("hello", "message"),
    [("protocol=2", "$.protocol"), ("kinds=['ibs']", "$.kinds[0]"), ("name=1 / 0", "ZeroDivision")],
)
def test_a_bad_handshake_is_a_wrong_call(tmp_path, hello, message):
    ran = Ran(tmp_path, *as_jsonl(tmp_path, hello=hello))
    assert ran.code == 2
    assert message in ran.err


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_free(path):
    import fcntl

    with path.open() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
    return True


@posix
@pytest.mark.parametrize("connect", [as_command, as_jsonl])
@pytest.mark.parametrize(("then", "failures"), [("pass", {}), ("os._exit(5)", {"odd": "crash"})])
def test_children_that_are_left_behind_are_ended(tmp_path, connect, then, failures):
    lock = tmp_path / "lock"
    ran = Ran(tmp_path, *connect(tmp_path, LEAVE_CHILD.format(path=str(lock), then=then)))
    assert (ran.failures, lock.read_text()) == (failures, "held")
    wait_until(lambda: is_free(lock))


@posix
@pytest.mark.parametrize(
    ("connect", "number"), [(as_command, signal.SIGINT), (as_jsonl, signal.SIGTERM)]
)
def test_an_interrupt_leaves_an_incomplete_report_and_no_process(tmp_path, connect, number):
    lock, report, known = tmp_path / "lock", tmp_path / "run.json", tmp_path / "known.txt"
    parser = connect(tmp_path, LEAVE_CHILD.format(path=str(lock), then="time.sleep(600)"))
    files = ["--corpus", write_corpus(tmp_path / "corpus"), "--report", report]
    words = [sys.executable, "-m", "ibis_harness", "run", *parser, *files]
    with subprocess.Popen(
        [*words, "--write-known-failures", known],
        stdout=subprocess.PIPE,
        # A test run in the background would hand down an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_until(lambda: lock.exists() and lock.read_text())
        process.send_signal(number)
        out, _ = process.communicate(timeout=60)
    run = Run.load(report)
    assert (process.returncode, run.complete, run.conforms()) == (130, False, False)
    assert [(each.id, each.outcome) for each in run.results] == [
        ("core/end/bad", "pass"),
        ("core/end/good", "pass"),
    ]
    assert b"The results are incomplete" in out
    assert not known.exists()
    wait_until(lambda: is_free(lock))


@posix
def test_a_second_interrupt_does_not_cost_the_report(tmp_path, monkeypatch):
    save = Run.save

    def interrupted_save(run, *arguments, **options):
        signal.raise_signal(signal.SIGINT)
        save(run, *arguments, **options)

    monkeypatch.setattr(Run, "save", interrupted_save)
    stop = f"os.kill(os.getppid(), {signal.SIGTERM:d}); time.sleep(600)"
    ran = Ran(tmp_path, *as_command(tmp_path, stop), "--jobs", "1")
    assert (ran.code, ran.run.complete) == (130, False)
