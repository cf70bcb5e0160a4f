"""What `having`, `without` and the other arguments of the strategies do, and what they refuse."""

import re

import pytest

import ibis_generators as ibis
from generators.generator_support import check, sample
from ibis_generators.values.seeding import Seed, example_of
from ibis_spec import IbisError


@pytest.mark.parametrize(
    ("having", "pattern"),
    [
        ("Ramp.R_load", r"\nR_load = "),
        ("Submodel > Ramp", r"(?s)\[Submodel\].*\[Ramp\]"),
        (
            ["Model.Model_type=Series", "Model.Model_type=I/O"],
            r"(?s)(Model_type (I/O|Series)\n.*){2}",
        ),
        ("value in a parameter file", r"\nParameters \w+ *= *[\w/.]+\( ?tree"),
        ("value in an ami file", r"\nParameters \w+ *= *[\w/]+\.ami\("),
    ],
)
def test_each_file_has_what_is_asked_for(having, pattern):
    for example in sample(ibis.ibis_files(["6.0", "7.0"], having=having, lean=True), 8):
        check(example)
        assert re.search(pattern, example.text)


@pytest.mark.parametrize(
    ("having", "without", "text"),
    [
        ("Model", "Pulldown", "[Pulldown]"),
        ("Model", "Model.Vinl", "\nVinl ="),
        ("Model", "Model.Model_type=Input", "Model_type Input\n"),
        ("Model", "Ramp.dV/dt_r", "[Ramp]"),
        ("Component", "PDN Model.R_leak", "[PDN Domain]"),
        ("Add Submodel", "Add Submodel.mode=All", " All\n"),
        ("Interconnect Model", "Interconnect Model.aggressor_only=Aggressor_Only", "Aggressor"),
        ("Package Model", ".pkg", ".pkg"),
    ],
)
def test_no_file_has_what_is_barred(having, without, text):
    for example in sample(ibis.ibis_files("7.2", having=having, without=without, lean=True), 5):
        check(example)
        assert not any(text.encode() in each for each in example.files.values())


@pytest.mark.parametrize(
    ("strategy", "options", "message", "hint"),
    [
        (ibis.ibis_files, {"version": "9.9"}, "IBIS 9.9 cannot be generated", "7.0"),
        (ibis.ibis_files, {"version": []}, "list of versions is empty", ""),
        (ibis.ibis_files, {"having": "Rampe"}, "Rampe is no keyword", "did you mean Ramp?"),
        (ibis.ibis_files, {"without": "Pin.r_pin"}, "is a column", ""),
        (ibis.ibis_files, {"without": "Manufacturer"}, "no legal .ibs file without Manufac", ""),
        (ibis.ibis_files, {"having": "Ramp", "without": "Ramp"}, "no legal .ibs file with", ""),
        (ibis.ibis_files, {"having": "Ramp", "without": "Ramp.dV/dt_f"}, "no legal .ibs file", ""),
        (ibis.ibis_files, {"version": "1.1", "kind": ".pkg"}, "no legal .pkg file", ""),
        (ibis.ibis_files, {"kind": "ibs"}, "ibs is no kind of file", ".ibs"),
        (ibis.models, {"model_type": "Inptu"}, "Inptu is no keyword", "Model_type=Input?"),
        (ibis.ami_files, {"having": "Tx_Jiter"}, "is no reserved parameter", "Tx_Jitter?"),
        (ibis.ami_files, {"having": "Tx_Jitter", "direction": "Rx"}, "no legal .ami file", ""),
        (ibis.ami_files, {"direction": "up"}, "up is no direction", "Tx and Rx"),
        (ibis.lpb_designs, {"having": "pin", "without": "pin"}, "both with and without pin", ""),
        (ibis.touchstone_files, {"ports": 0}, "must be at least 1", ""),
        (ibis.iss_files, {"name": "a b", "terminals": 2}, "cannot name a subcircuit", "letters"),
    ],
)
def test_what_cannot_be_made_is_refused_before_any_draw(strategy, options, message, hint):
    with pytest.raises(IbisError, match=message) as caught:
        strategy(**options)
    assert hint in (caught.value.hint or "")


def test_a_conflict_that_shows_only_at_a_draw_is_refused_then():
    with pytest.raises(IbisError, match="leaves no Corner"):
        example_of(ibis.external_models(without="External Model.Corner=Typ"))


def test_the_versions_that_have_a_keyword():
    assert ibis.versions_having("Bus Label") == ["7.0", "7.1", "7.2"]
    assert ibis.versions_having("Interconnect Model", kind=".pkg") == []


def test_a_touchstone_file_has_its_ports():
    texts = list(sample(ibis.touchstone_files(3), 12))
    stated = {re.search(r"(?im)^\[Number of Ports\] +(\d+)|\Z", each)[1] for each in texts}
    # Version 1 does not state them.
    assert stated == {"3", None}


def test_an_iss_file_defines_its_subcircuit():
    for text in sample(ibis.iss_files("via", 3), 8):
        assert re.search(r"(?im)^\.subckt via(\s+\+?\s*\w+){3}", text)


def test_its_choices_give_an_example_again_and_any_part_of_them_is_valid():
    files = ibis.ibis_files("5.0")
    example, choices = example_of(files, Seed("1", 0.6))
    assert example_of(files, choices)[0].files == example.files
    cut, _ = example_of(files, choices[: len(choices) // 2])
    assert cut.files != example.files
    check(cut)
