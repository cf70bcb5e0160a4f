"""A tiny corpus, and parsers that read it well or badly, for the tests of `run`."""

import sys
import textwrap
from pathlib import Path

from click.testing import CliRunner

import ibis_corpus
from ibis_corpus import Case, Expected
from ibis_harness.cli import main
from ibis_harness.scoring.results import Run
from ibis_harness.shell import quote

GOOD = b"[IBIS Ver] 7.0\n[Model] driver\n[End]\n"
BAD = b"[IBIS Ver] 7.0\n[Model] driver\nFAULT\n"
CORE = ("--area", "core")


def legal(key, content=GOOD, **fields):
    fields = {"file": "a.ibs", "version": "7.0", "verdict": "legal", **fields}
    return Case(key, f"About {key}", "IBIS 7.0 §4", **fields), {fields["file"]: content}


def illegal(key, twin, content=BAD, **fields):
    errors = (Expected("end/missing", 3),)
    return legal(key, content, verdict="illegal", twin=twin, errors=errors, **fields)


def write_corpus(folder, cases=None):
    ibis_corpus.write(
        folder,
        cases
        or [
            legal("core/end/good", values={"/models/0/name": "driver", "/models/0/vinl": 0.8}),
            illegal("core/end/bad", "core/end/good"),
            legal("core/end/odd", GOOD + b"ODD\n", version="3.2"),
            legal("core/end/unclear", verdict="either"),
            legal("extra/kind/package", file="a.pkg"),
            legal("extra/draft/good", drafts=("bird-0",)),
            illegal("extra/draft/bad", "extra/draft/good", drafts=("bird-0",)),
        ],
    )
    return folder


def script(folder, body, name="parser.py"):
    path = folder / name
    path.write_text(textwrap.dedent(body), encoding="utf-8")
    return path


def as_command(folder, body="", verdict="FAULT in text"):
    """A parser for one file: it runs the body, then rejects if the expression holds."""
    head = "import os, sys, time, subprocess\nFAULT = 'FAULT'\ntext = open(sys.argv[1]).read()\n"
    path = script(folder, f"{head}{textwrap.dedent(body)}\nsys.exit(int({verdict}))")
    return "--command", quote([sys.executable, "-S", str(path)]) + " {file}"


def as_jsonl(folder, body="", hello=""):
    """A right long-lived parser, but for the body, which runs before each answer."""
    source = f"""\
import json, os, sys, time, subprocess
print(json.dumps(dict(protocol=1, name="toy", version="2.0") | dict({hello})), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    text = open(request["file"], encoding="latin-1").read()
    answer = dict(id=request["id"], verdict="illegal" if "FAULT" in text else "legal")
{textwrap.indent(textwrap.dedent(body), "    ")}
    print(json.dumps(answer), flush=True)
"""
    return "--jsonl", quote([sys.executable, "-S", str(script(folder, source))])


def invoke(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


class Ran:
    """`run` on the corpus in a folder, which is written if it is not there."""

    def __init__(self, folder: Path, *arguments, report="run.json"):
        corpus = folder / "corpus"
        if not corpus.exists():
            write_corpus(corpus)
        self.path = folder / report
        result = invoke("run", "--corpus", corpus, "--report", self.path, *arguments)
        self.code, self.out, self.err = result.exit_code, result.stdout, result.stderr

    @property
    def run(self):
        return Run.load(self.path)

    def __getitem__(self, name):
        return next(each for each in self.run.results if each.id == f"core/end/{name}")

    @property
    def failures(self):
        return {each.id.rpartition("/")[2]: str(each.outcome) for each in self.run.failures()}
