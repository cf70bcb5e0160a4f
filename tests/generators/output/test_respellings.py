"""A respelling changes the text, and neither the verdict nor the values."""

import json
from functools import cache
from itertools import islice

import pytest
from hypothesis import strategies as st

from generators.generator_support import check, first, for_all, sample
from ibis_generators import (
    REORDERINGS,
    RESPELLINGS,
    ami_files,
    faulty_files,
    ibis_files,
    lpb_designs,
    models,
    respelled,
)
from ibis_spec import IbisError

PLACES = ["Notes", "Pin.r_pin", "Diff Pin", "Pullup", "Ramp.R_load", "second component"]


@cache
def originals(kind):
    files = {
        ".ibs": ibis_files(["3.2", "7.0"], having=PLACES, lean=True),
        ".ami": ami_files(having=["Range", "Float"]),
        ".xml": lpb_designs(lean=True),
    }
    return [(each, check(each)) for each in sample(files[kind], 4)]


def changed_by(name, kind):
    """The checker's dumps from before and after, for each example that the respelling changes."""
    for example, before in originals(kind):
        same = st.just(example)
        for other in sample(respelled(same, only=name), 2, name + example.text, size=0.9):
            if other.text != example.text:
                assert other.respellings == (name,)
                after = check(other)
                after.pop("comment_chars", None)
                yield before, after


def unordered(value):
    if isinstance(value, dict):
        return {key: unordered(each) for key, each in value.items()}
    if isinstance(value, list):
        return sorted(map(unordered, value), key=lambda each: json.dumps(each, sort_keys=True))
    return value


@pytest.mark.parametrize("name", RESPELLINGS)
@pytest.mark.slow
def test_a_respelling_keeps_the_whole_dump(name):
    """That includes the effective values, of which an example knows nothing."""
    changed = list(islice(changed_by(name, ".ibs"), 3))
    assert changed
    for before, after in changed:
        if name in REORDERINGS:
            assert unordered(after) == unordered(before)
        else:
            assert after == before


@pytest.mark.parametrize(("kind", "least"), [(".ami", 14), (".xml", 10)])
def test_respellings_of_files_that_have_no_keywords(kind, least):
    changed = [pair for name in RESPELLINGS for pair in islice(changed_by(name, kind), 1)]
    assert len(changed) >= least
    assert all(after == before for before, after in changed)


@pytest.mark.slow
def test_several_respellings_of_any_file():
    for_all(respelled(ibis_files()), check, 30)


def test_a_section_is_respelled_with_its_file():
    section = first(
        respelled(models(), only="keyword-case"), lambda each: "[Model]" not in each.text
    )
    assert section.text.lower().startswith("[model]")
    assert section.text in section.example.text


def test_a_barred_respelling_is_not_made():
    files = respelled(ibis_files("1.1", lean=True), only=["crlf", "tabs"], without="crlf")
    assert {name for each in sample(files, 8) for name in each.respellings} == {"tabs"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"only": "clrf"}, "no respelling is called clrf"),
        ({"only": "crlf", "without": "crlf"}, "no respelling is left"),
    ],
)
def test_a_wrong_choice_of_respellings_is_refused(options, message):
    with pytest.raises(IbisError, match=message):
        respelled(ibis_files(), **options)


def test_a_faulty_file_is_not_respelled():
    faulty = faulty_files("7.0", rule="manufacturer/missing").map(lambda fault: fault.example)
    with pytest.raises(IbisError, match="may undo a fault"):
        first(respelled(faulty))
