"""Each command that writes is interrupted, killed and given a full disk."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ibis_corpus
from harness.runner_support import invoke

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="uses signals")]

RELEASED = Path(__file__).parents[1] / "data" / "released"
MODEL = "exported/component/pin/no-connect"
PARSER = ["--command", "false {file}"]
RUN = ["run", *PARSER, "--corpus", "exported"]
FILES = {
    "run --report": [*RUN, "--report"],
    "run --write-known-failures": [*RUN, "--write-known-failures"],
    "compare": ["compare", MODEL, *PARSER, "--report"],
    **{
        f"report --{form}": ["report", "command.run.json", f"--{form}"]
        for form in ("html", "junit", "markdown", "json", "badge")
    },
    "syntax": ["syntax", "--as-version", "1.1", "--html"],
    "check": ["check", MODEL, "--quality", "--html"],
    "bird review": ["bird", "review", "bird15", MODEL, "--only-paths", "--html"],
}
FOLDERS = {
    "export": ["export", "--case", "header/file-rev/*"],
    "generate": ["generate", "--count", "2"],
    "reduce": ["reduce", "exported/header/file-rev/at-sign/header.ibs", *PARSER, "--out"],
    "certify": ["certify", *PARSER, "--up-to", "1.1", "--max-failures", "1", "--out"],
    "bird new": ["bird", "new"],
}
# The mishap strikes at the worst time: as the first file of the output is opened or put in place.
DRIVER = """
import os, resource, signal, sys
from ibis_harness.cli import main
mishap, out, parent = [sys.argv.pop(1)], os.path.abspath(sys.argv[-1]), os.getpid()
def strike(event, arguments):
    if not mishap or os.getpid() != parent or event not in ("open", "os.rename"):
        return
    if mishap[0] == "full":
        writes = event == "open" and arguments[2] & os.O_WRONLY
        if writes and os.path.abspath(str(arguments[0])).startswith(os.path.dirname(out)):
            # A first trial of one byte passes, so the disk fills while the results are written.
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))
    elif event == "os.rename" and (os.path.abspath(arguments[1]) + "/").startswith(out + "/"):
        if "journal" in os.path.basename(arguments[1]):
            return
        signal.raise_signal(getattr(signal, mishap.pop()))
limit = 60
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(strike)
main()
"""
ENDINGS = {
    "SIGINT": (130, "interrupted"),
    "SIGKILL": (-signal.SIGKILL if os.name != "nt" else None, ""),
    "full": (2, "File too large"),
}


def call(folder, *words, mishap=None):
    start = ["-c", DRIVER, mishap] if mishap else ["-m", "ibis_harness"]
    words = [sys.executable, "-B", *start, *words]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=600)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return shutil.copytree(RELEASED, tmp_path / "in")


def strike(folder, words, mishap):
    ended = call(folder, *words, mishap=mishap)
    code, cause = ENDINGS[mishap]
    assert ended.returncode == code, (mishap, ended.stderr)
    assert cause in (ended.stderr + ended.stdout).replace("Interrupted", "interrupted")
    assert "Traceback" not in ended.stderr


@pytest.mark.parametrize("name", FILES)
def test_an_earlier_file_stays_whole(folder, name):
    out = folder.parent / "out" / "result"
    words = [*FILES[name], str(out)]
    first = call(folder, *words)
    assert first.returncode in (0, 1), first.stderr
    earlier = out.read_bytes()
    for mishap in ENDINGS:
        strike(folder, words, mishap)
        assert out.read_bytes() == earlier
    assert call(folder, *words).returncode == first.returncode


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_is_never_left_half_written(folder, name):
    out = folder.parent / "out" / "result"
    words = [*FOLDERS[name], str(out)]
    for mishap in ENDINGS:
        strike(folder, words, mishap)
        assert not list(out.glob("[!.]*"))
    assert call(folder, *words).returncode in (0, 1)
    assert list(out.glob("[!.]*"))
    assert not list(out.glob("*.ibis-tmp"))


def test_fuzz_adds_only_whole_cases_to_an_earlier_folder(folder):
    out = shutil.copytree(folder / "found", folder.parent / "out" / "result")
    earlier = {each: each.read_bytes() for each in out.rglob("*") if each.is_file()}
    for seed, mishap in enumerate(reversed(ENDINGS)):
        words = ["fuzz", *PARSER, "--examples", "3", "--seed", str(seed), "--out", str(out)]
        strike(folder, words, mishap)
        assert all(each.read_bytes() == data for each, data in earlier.items())
        assert len(ibis_corpus.load(out)) >= 3
    assert not list(out.glob("*.ibis-tmp"))


@pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/full")
@pytest.mark.parametrize("command", ["check", "dump", "resolve"])
def test_a_full_disk_or_a_closed_pipe_under_standard_output_is_no_verdict(folder, command):
    words = [sys.executable, "-m", "ibis_harness", command, next((folder / MODEL).iterdir())]
    with Path("/dev/full").open("wb") as full:
        ended = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, "No space left" in ended.stderr) == (2, True)
    reading, writing = os.pipe()
    os.close(reading)
    ended = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (2, "")


def is_running(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


def wait_until(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


# The workers are forked from this, and so are busy for as long as the test needs.
SLOW_WORKERS = """
import os, signal, sys, time
from ibis_harness.check import files
from ibis_harness.cli import main
def busy(*_, **__):
    open(f"{os.getpid()}.pid", "w").close()
    time.sleep(120)
files.few_collections = busy
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    ("victim", "number", "code", "cause"),
    [
        ("worker", signal.SIGKILL if os.name != "nt" else 0, 2, "a worker process was killed"),
        ("parent", signal.SIGINT, 130, "interrupted"),
        ("parent", signal.SIGKILL if os.name != "nt" else 0, -9, ""),
    ],
)
def test_no_worker_of_check_outlives_it_or_passes_for_a_verdict(
    folder, victim, number, code, cause
):
    words = [sys.executable, "-c", SLOW_WORKERS, "check", "exported", "--jobs", "2"]
    with subprocess.Popen(words, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: len(list(folder.glob("*.pid"))) == 2)
        workers = [int(each.stem) for each in folder.glob("*.pid")]
        os.kill(workers[0] if victim == "worker" else process.pid, number)
        _, said = process.communicate(timeout=60)
    assert (process.returncode, cause in said, "Traceback" in said) == (code, True, False)
    wait_until(lambda: not any(map(is_running, workers)))


def test_running_out_of_memory_in_dump_is_no_verdict(folder, monkeypatch):
    def exhausted(_):
        raise MemoryError

    monkeypatch.setattr("ibis_refimpl.Document.dump", exhausted)
    result = invoke("dump", next((folder / MODEL).iterdir()))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "ran out of memory" in result.stderr
