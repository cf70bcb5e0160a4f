"""What the page is made of, without a browser."""

import re
from dataclasses import replace
from itertools import islice

import pytest

import ibis_corpus
import ibis_refimpl
from ibis_harness.reports.page import evidence, marks
from ibis_harness.reports.page.places import Places
from ibis_harness.scoring.results import Outcome, Result

IBS = b"""\
[IBIS Ver] 7.0
[Component] part
[Package]
R_pkg 1 NA NA
L_pkg 1n NA NA
[Pin] signal_name model_name
1 A first
| a comment
2 B second
[Model] first
Model_type Input
[Model] second
Vinl = 0.8
[Temperature Range] 25 0 100
[Pulldown]
0 0 NA NA
| a comment
1 1 NA NA
[GND Clamp]
0 0 NA NA
1 1 NA NA
[Define Package Model] pack
[Pin Numbers]
1
2
[Model Data]
[Inductance Matrix] Full_matrix
[Row] 1
1n
2n
[Capacitance Matrix] Sparse_matrix
[Row] 1
1 1p
2 2p
[End Model Data]
[End Package Model]
[End]
"""
AMI = b"""\
(tx
 (Reserved_Parameters
  (AMI_Version (Usage Info) (Type String) (Value "7.0")))
 (Model_Specific
  (taps
   (gain (Usage In)
    (Type Float)
    (List 1.0
     2.0)))))
"""
MATRICES = "/package_models/0/model_data"


@pytest.mark.parametrize(
    ("name", "pointer", "line"),
    [
        ("a.ibs", "/components/0/name", 2),
        ("a.ibs", "/components/0/package/l_pkg/min", 5),
        ("a.ibs", "/components/0/pins/1/signal_name", 9),
        ("a.ibs", "/components/0/pins/2", 6),
        ("a.ibs", "/models/1/vinl", 13),
        ("a.ibs", "/models/1/effective/vinl", 13),
        ("a.ibs", "/models/1/vinh", 12),
        ("a.ibs", "/models/1/temperature_range/max", 14),
        ("a.ibs", "/models/1/pulldown/1/2", 18),
        ("a.ibs", "/models/1/gnd_clamp/1/0", 21),
        ("a.ibs", "/package_models/0/pin_numbers/1/pin", 25),
        ("a.ibs", f"{MATRICES}/inductance_matrix/rows/0/values/1", 30),
        ("a.ibs", f"{MATRICES}/capacitance_matrix/rows/0/entries/1/value", 34),
        ("a.ibs", "/no/such/thing", 1),
        ("a.ami", "/model_specific/parameters/taps/parameters/gain/type", 7),
        ("a.ami", "/model_specific/parameters/taps/parameters/gain/values/1", 9),
    ],
)
def test_a_value_is_placed_on_its_line(tmp_path, name, pointer, line):
    content = IBS if name == "a.ibs" else AMI
    document = ibis_refimpl.load(tmp_path / name, data=content)
    assert Places(document, evidence.lines(content)).line_of(pointer) == line


def names(value, pointer=""):
    """The words in a dump that name something, with their pointers. Derived ones have no line."""
    if pointer.endswith("/effective"):
        return
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from names(each, f"{pointer}/{str(key).replace('~', '~0').replace('/', '~1')}")
    elif re.search(r"/(name|pin|\w+_name)$", pointer) and isinstance(value, str):
        yield pointer, value


@pytest.mark.slow
def test_names_in_the_corpus_stand_on_the_lines_that_are_marked_for_them():
    checked, misplaced = 0, []
    for case in ibis_corpus.load()[::3]:
        if case.verdict == "legal" and not case.drafts and case.path.is_file():
            lines = evidence.lines(case.path.read_bytes().lower().replace(b"\0", b""))
            document = ibis_refimpl.load(case.path)
            places = Places(document, lines)
            for pointer, name in islice(names(document.dump()), 500):
                checked += 1
                if name.lower().split()[0] not in lines[places.line_of(pointer) - 1]:
                    misplaced.append((case.id, pointer))
    assert misplaced == []
    assert checked > 5_000


def test_of_a_long_file_only_the_head_and_the_marked_places_are_shown():
    assert evidence.shown(400, []) == list(range(1, 401))
    assert evidence.shown(9000, [8995, 20_000]) == [*range(1, 14), *range(8983, 9001)]


@pytest.mark.parametrize(
    ("fields", "mark", "miss"),
    [
        ({}, "pass", ""),
        ({"outcome": Outcome.CRASH, "verdict": None}, "crash", "legal file not accepted"),
        ({"outcome": Outcome.SKIPPED, "verdict": None}, "skipped", ""),
        ({"outcome": Outcome.SKIPPED, "verdict": "unsupported"}, "declined", marks.MISSES[0]),
        ({"expected": "illegal", "outcome": Outcome.UNPROVEN}, "unproven", "fault not caught"),
        ({"expected": "either"}, "either", ""),
        ({"expected": "either", "outcome": Outcome.WRONG_VALUE}, "wrong value", ""),
        ({"expected": "either", "outcome": Outcome.TIMEOUT, "scored": False}, "unscored crash", ""),
    ],
)
def test_each_result_has_one_column(fields, mark, miss):
    result = replace(Result("a/b", "7.0", "legal", Outcome.PASS, "legal"), **fields)
    assert (marks.mark(result), marks.miss(result)) == (mark, miss)
