"""No scored case holds a construct that another case leaves to the parser.

A parser may refuse such a construct, so a legal case with it could fail a sound parser, and an
illegal one could pass a parser that missed the fault.
"""

import re
from itertools import pairwise

import pytest

import ibis_corpus

CASES = ibis_corpus.load(large=False)
BY_ID = {case.id: case for case in CASES}
SCORED = [case for case in CASES if case.verdict != "either"]

# Findings of `either` cases on constructs that the text allows in so many words.
ALLOWED = {
    "model/threshold-missing": "§6.1 has the parser warn, and take defaults",
    "test-load/parameter-ignored": "§6.4.2 has the tool ignore these",
}
EXCUSED = {
    # The finding is on something that the text does decide: m is milli, and these names may differ.
    "number/not-a-scale-letter": ["syntax/scale/small-meg"],
    "external/source-case": ["external/source/*-circuits-differ-in-case"],
    # The construct is part of the fault.
    "ami-reserved/in-model-specific": ["ami/reserved-missing/in-model-specific"],
    "diff-pin/not-a-signal-pin": ["*/tx-not-connected", "*/paired-with-no-connect"],
    "iss-package/outside-section": ["iss-package/errata/keyword-without-brackets"],
    "iss-package/unused": ["iss-package/errata/keyword-without-brackets"],
    "keyword/unsupported": ["later/rest-checked/*", "rollup/bird10.1/name-of-41"],
    "model/reserved-name": ["series/pin-mapping/model-called-*"],
    "model/unused": ["external/series/*-no-mapping"],
    "waveform/end-value-missing": ["rollup/*no-typ-data"],
    # An illegal example of a proposal, as it is printed.
    "iv-table/span": ["rollup/bird11.2/example-two-rows-as-gnd-clamp"],
    "pin-mapping/other-pin-unlisted": ["draft27/examples/pins"],
    "syntax/letter-case": ["draft27/examples/*"],
}


def doubts(case):
    return {each.rule for each in (*case.warnings, *case.notes)}


def is_excused(case, rule):
    return any(re.fullmatch(each.replace("*", ".*"), case.id) for each in EXCUSED.get(rule, ()))


def test_no_scored_case_has_a_finding_that_makes_another_either():
    disputed = {rule for case in CASES if case.verdict == "either" for rule in doubts(case)}
    assert {"number/not-a-scale-letter", "syntax/letter-case"} <= disputed
    held = [(case, rule) for case in SCORED for rule in doubts(case) & disputed - ALLOWED.keys()]
    assert [(case.id, rule) for case, rule in held if not is_excused(case, rule)] == []
    legal = {rule for case, rule in held if case.verdict == "legal"}
    assert legal == {"number/not-a-scale-letter", "external/source-case"}
    assert ALLOWED.keys() <= disputed
    assert {rule for _, rule in held} == EXCUSED.keys()


def sections(case):
    """The entry file as its keywords, in lower case, each with the words of its lines."""
    found = [("", [])]
    for line in case.path.read_bytes().decode("latin-1").splitlines():
        if match := re.match(r"\[([^\]]+)\]([^|]*)", line):
            found.append((match[1].lower().replace("_", " "), [match[2].split()]))
        elif words := line.partition("|")[0].split():
            found[-1][1].append(words)
    return found[1:]


def text(pattern):
    return lambda data, _: re.search(pattern, data, re.M | re.I)


def empty(keyword):
    return lambda _, found: any(name == keyword and len(lines) == 1 for name, lines in found)


def before(first, second, within):
    """In one `within`, a keyword comes before the first of another."""

    def detect(_, found):
        for part in parts(found, within):
            names = [name for name, _ in part]
            if first in names and second in names and names.index(first) < names.index(second):
                return True
        return False

    return detect


def parts(found, keyword):
    starts = [at for at, (name, _) in enumerate(found) if name == keyword]
    return [found[start:end] for start, end in pairwise([*starts, len(found)])]


def model(kinds, has=(), lacks=()):
    """A model of these types with all of some keywords or sub-parameters, and none of others."""

    def detect(_, found):
        for part in parts(found, "model"):
            lines = [" ".join(words).replace("=", " ").split() or [""] for words in part[0][1][1:]]
            members = {name for name, _ in part} | {words[0] for words in lines}
            kind = next((words[-1] for words in lines if words[0] == "Model_type"), "")
            if re.fullmatch(kinds, kind) and members >= {*has} and members.isdisjoint(lacks):
                return True
        return False

    return detect


DRIVERS = "Output.*|I/O.*|3-state.*|Open.*"
TABLES = ("pulldown", "pullup", "external model", "driver schedule")
# The checker has no finding for these, so each is found here, and named by its `either` case.
SILENT = {
    "board/map/before-paths": before(
        "reference designator map", "path description", "begin board description"
    ),
    "board/path/pin-nc": text(r"\A(?![\s\S]*^NC[ \t]+\w)[\s\S]*^\s*Pin\s+NC\b"),
    "component/component/model-before-component": before("model", "component", "ibis ver"),
    "component/diff-pin/no-rows": empty("diff pin"),
    "component/model-selector/after-its-models": before("model", "model selector", "ibis ver"),
    "component/package/negative": text(r"^[RLC]_pkg\s+-"),
    "algorithmic-model/repeater-pin/before-diff-pin": before(
        "repeater pin", "diff pin", "component"
    ),
    "algorithmic-model/repeater-pin/no-rows": empty("repeater pin"),
    "emi/component/no-blanks": text(r"^(Cpd|C_Heatsink\w+)="),
    "emi/domains/before-pins": before("pin domain emi", "pin emi", "component"),
    "header/date/empty": text(r"^\[Date\][ \t]*\r?$"),
    "header/ibis-ver/after-blank-lines": text(r"\A(\|.*\n)*[ \t\r]*\n(\|.*\n|\s)*\[IBIS.Ver"),
    "header/text/inside-a-component": before("component", "notes", "ibis ver"),
    "interconnect/bus-label/no-rows": empty("bus label"),
    "interconnect/die-supply-pads/no-rows": empty("die supply pads"),
    "interconnect/set/described-last": before(
        "interconnect model", "description", "interconnect model set"
    ),
    "model/c-comp/negative": text(r"^C_comp\w*\s+-"),
    "model/default-thresholds/on-a-terminator": model("Terminator", has=["Vinl"]),
    "model/default-thresholds/on-an-output": model("Output.*|3-state.*|Open.*", has=["Vinl"]),
    "model/driver-schedule/no-rows": empty("driver schedule"),
    "model/ramp-required/output-without-tables": model(DRIVERS, lacks=TABLES),
    "model/ramp-required/ramp-in-input": model(
        "Input.*", has=["ramp"], lacks=["external model", "submodel"]
    ),
    "package-model/alternate/before-default": before(
        "alternate package models", "package model", "component"
    ),
    "package-model/alternate/empty": empty("alternate package models"),
    "package-model/define/data-before-pins": before(
        "model data", "pin numbers", "define package model"
    ),
    "package-model/sparse/empty-row": empty("row"),
    "series/switch-groups/before-the-mapping": before(
        "series switch groups", "series pin mapping", "component"
    ),
    "series/switch-groups/no-states": empty("series switch groups"),
    "submodel/add-submodel/no-rows": empty("add submodel"),
    "submodel/bus-hold/spec-last": before("ramp", "submodel spec", "submodel"),
    "syntax/layout/argument-touches-bracket": text(r"^\[[\w ]+\][^\s|]"),
    "syntax/line-end/none-after-end": text(r"[^\n]\Z"),
    "thresholds/model-spec/after-tables-in-7.0": before("voltage range", "model spec", "model"),
    "thresholds/model-spec/empty": empty("model spec"),
    "thresholds/receiver-thresholds/before-model-spec": before(
        "receiver thresholds", "model spec", "model"
    ),
    "waveforms/ramp/blanks-around-slash": text(r"^dV/dt_[rf][^|\n]*\s/"),
}


def read(case):
    return case.path.read_bytes().decode("latin-1"), sections(case)


@pytest.fixture(scope="module")
def legal():
    """A draft has its own text, and a file of trees or XML has no keywords."""
    cases = (case for case in SCORED if case.verdict == "legal" and not case.drafts)
    return {case.id: read(case) for case in cases if not case.file.endswith((".ami", ".xml"))}


@pytest.mark.parametrize("id", SILENT)
def test_no_legal_case_has_a_construct_on_which_the_text_is_silent(legal, id):
    assert BY_ID[id].verdict == "either" and SILENT[id](*read(BY_ID[id]))
    assert [other for other, file in legal.items() if SILENT[id](*file)] == []
