"""A short exam, and parsers that are the reference checker but for one thing."""

import contextlib
import textwrap
from functools import cache

import pytest

import ibis_corpus
from harness.runner_support import invoke, script
from ibis_harness.certify import exam

CLAIM = ("--up-to", "7.0", "--scope", "core")
GROUPS = ("header/file-rev/", "waveforms/ramp/r-load-", "syntax/number/exponent-and-scale")


@cache
def few_cases():
    cases = ibis_corpus.load(large=False)
    ids = {key for each in cases if each.id.startswith(GROUPS) for key in (each.id, each.twin)}
    return [each for each in cases if each.id in ids]


@contextlib.contextmanager
def short_exam():
    cases = few_cases()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exam.ibis_corpus, "load", lambda: cases)
        for name in ("_AT_HIGHEST", "_AT_ANY", "_PER_DRAFT"):
            patch.setattr(exam, name, 3)
        yield


def like_the_reference(folder, body="", handshake="{}"):
    """The body may change `answer`, and sees the file's `text`."""
    source = f"""\
from ibis_harness.hosted import reference
HANDSHAKE = {{"name": "acme", "version": "2.4", "offers": ["core"]}} | {handshake}
def parse(path, drafts):
    text, answer = path.read_text("latin-1"), reference.parse(path, drafts)
{textwrap.indent(textwrap.dedent(body), "    ")}
    return answer
"""
    return "--function", f"{script(folder, source, 'acme.py')}:parse"


def certify(out, *arguments):
    return invoke("certify", "--out", out, "--jobs", 1, *arguments)
