"""Damaged corpus files give findings or a refusal, never a traceback. See `tox -e atheris`."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibis_corpus
import ibis_refimpl
from ibis_refimpl.formats.iss import read_library
from ibis_refimpl.formats.touchstone import read_touchstone

CASES = ibis_corpus.load(large=False)
AREAS = sorted({case.area for case in CASES})
ODD = [
    b"",
    b"NA",
    b"0",
    b"-1",
    b"1e308",
    b"9" * 30,
    b"[",
    b"]",
    b"(",
    b")",
    b'"',
    b"=",
    b"/",
    b"\n",
]


def damaged(data, content):
    """The content with a few of its words or lines dropped, repeated or replaced."""
    for _ in range(data.draw(st.integers(1, 3))):
        pieces = re.split(data.draw(st.sampled_from([rb"(\s+)", rb"(\n)"])), content)
        words = st.sampled_from(pieces[::2])
        at = 2 * data.draw(st.integers(0, len(pieces) // 2))
        doubled = st.just(pieces[at] + b"\n" + pieces[at])
        pieces[at] = data.draw(st.sampled_from(ODD) | words | doubled | st.binary(max_size=4))
        content = b"".join(pieces)
    return content


@pytest.mark.parametrize("area", AREAS)
@settings(max_examples=60)
@given(data=st.data())
def test_a_damaged_entry_file_gets_a_verdict(area, data):
    cases = [case for case in CASES if case.area == area]
    case = cases[data.draw(st.integers(0, len(cases) - 1))]
    content = damaged(data, case.path.read_bytes())
    try:
        document = ibis_refimpl.load(case.path, case.drafts, data=content)
    except ibis_refimpl.UnreadableFile as refusal:
        assert "\n" not in str(refusal)
        return
    report = document.report()
    assert (report.verdict == "illegal") == bool(report.errors)
    assert [each for each in report.findings if each.line < 1 or each.column < 1] == []
    assert json.loads(json.dumps(document.dump(), allow_nan=False))["schema_version"] == 1


@given(data=st.data())
def test_a_damaged_touchstone_file_has_ports_or_a_problem(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "damaged.s1p"
    forms = [b"# GHz S RI\n1 0 0\n2 0 0\n", b"[Version] 2.0\n[Number of Ports] 1\n[Network Data]\n"]
    path.write_bytes(damaged(data, data.draw(st.sampled_from(forms))))
    read = read_touchstone(path)
    assert (read.ports is None) == bool(read.problem)


@given(data=st.data())
def test_a_damaged_subcircuit_file_is_read(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "damaged.iss"
    text = b".subckt a 1 2\n+ 3 r = '1 + 2' $ note\nR1 1 2 r\n.ends\n.include 'damaged.iss'\n"
    path.write_bytes(damaged(data, text))
    library = read_library(path)
    assert all(all(each.terminals) for each in library.subcircuits.values())
