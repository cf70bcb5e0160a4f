"""The checker accepts some forms on which the text is in doubt. No valid file may rest on one."""

import re

import pytest

from generators.generator_support import sample
from ibis_generators import ibis_files, respelled

pytestmark = pytest.mark.slow

# The arguments of `ibis_files`, a respelling, what each file must show, and what none may.
FORMS = {
    "input threshold of an output": (
        {"version": "3.2", "having": ["Model.Model_type=Output", "Model Spec"]},
        None,
        r"\[Model Spec\]",
        r"\n(Vin[hl]|Pulse_high|Pulse_low)",
    ),
    "pullup of an open drain in 1.1": (
        {"version": "1.1", "having": "Model.Model_type=Open_drain", "without": "second component"},
        None,
        "Open_drain",
        r"Open_drain\n((?!\[Model\]).*\n)*\[Pullup\]",
    ),
    "ramp of an input": (
        {"version": "3.2", "having": "Ramp"},
        None,
        r"\[Ramp\]",
        r"Model_type (Input|Terminator|Series)",
    ),
    "ECL without its rail": (
        {"drafts": ["bird3", "bird4"], "having": "Model.Model_type=Output_ECL"},
        None,
        r"\[Pulldown Reference\]",
        None,
    ),
    "NA in a waveform of BIRD12.2": (
        {"drafts": "bird12.2", "having": "Rising Waveform"},
        None,
        r"\[Rising Waveform\]",
        r"\n[\d.]+[pn] NA",
    ),
    "tight equals sign in EMI": (
        {"version": "7.0", "having": "Begin EMI Component.Cpd"},
        "equals-sign",
        "Cpd = ",
        None,
    ),
    "late submodel spec": (
        {"version": "7.0", "having": "Submodel Spec"},
        "keyword-order",
        r"\[Submodel\].*\nSubmodel_type.*\n\[Submodel Spec\]",
        None,
    ),
    "heading of the pads of Draft 27": (
        {"drafts": "interconnect-draft27", "having": "Die Supply Pads"},
        "unused-headings",
        r"\[Die Supply Pads\]\n",
        None,
    ),
    "scale letter in a literal, or an unnamed corner": (
        {"version": "6.0", "having": "External Model.Converter_Parameters"},
        None,
        "Converter_Parameters",
        r"Parameters \w+ *= *[\d.]+[pnum]|D_to_A( \S+){7}\n",
    ),
    "mega in a parameter of an ISS package": (
        {"drafts": "iss-package", "having": "ISS Package"},
        "scale-letter",
        "ISS_Package_Subckt",
        r"\nParameter \w+ \S+[kMGT]",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_doubtful_form_is_not_written(form):
    options, respelling, shown, barred = FORMS[form]
    files = ibis_files(**options, lean=True)
    for example in sample(respelled(files, only=respelling) if respelling else files, 15, "", 0.8):
        assert re.search(shown, example.text)
        assert not (barred and re.search(barred, example.text))
