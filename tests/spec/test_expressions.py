"""The rule language: what it computes, where its findings go, and what it refuses."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibis_refimpl
from harness.bird_support import write_draft
from ibis_refimpl.fragments import check_fragment
from ibis_spec import Assertion, standard
from ibis_spec.expressions import evaluation
from ibis_spec.expressions.checking import AssertionMistake, check_assertion
from ibis_spec.expressions.evaluation import evaluate
from ibis_spec.expressions.grammar import ExpressionError, parse
from ibis_spec.expressions.values import Unknown, frozen
from refimpl.samples import CHIP, load, with_component_keyword

UNKNOWN = "unknown"


def value(text):
    try:
        return frozen(evaluate(parse(text), {}))
    except Unknown:
        return UNKNOWN


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * 3 - 4", 3),
        ("[-7 / 2, -7 % 2, 7.0 / 2, 1e-3]", (-3, -1, 3.5, 0.001)),
        ("1 == 1.0 && 2 > 1.5", True),
        ("true || false && false", True),
        ("false ? 1 : true ? 2 : 3", 2),
        (r"""'a\'b' + "c" + r'\d'""", "a'bc\\d"),
        ("[1, 2] in [[1, 2]] && !(3 in [1, 2])", True),
        ("[1, 2, 3].filter(x, x > 1).map(x, x * x)", (4, 9)),
        (
            "[[1, 1].exists_one(x, x == 1), [].all(x, false), [].exists(x, true)]",
            (False, True, False),
        ),
        ("[[1], [2, 3]].flatten() + [4]", (1, 2, 3, 4)),
        ("[[1, null, 3].sum(), [1, null, 3].min(), [1, 3].max(), abs(-2)]", (4, 1, 3, 2)),
        ("'I/O'.lowerAscii().startsWith('i/') && 'A12'.matches('[0-9]+$')", True),
        ("1 / 0 == 1", UNKNOWN),
        ("null < 1", UNKNOWN),
        ("[1][1]", UNKNOWN),
        ("[].min()", UNKNOWN),
        ("[1 / 0 == 1 && false, 1 / 0 == 1 || true]", (False, True)),
        ("1 / 0 == 1 && true", UNKNOWN),
        ("[0, 1].exists(x, 1 / x == 1)", True),
        ("[0, 1].all(x, 1 / x == 1)", UNKNOWN),
    ],
)
def test_values(text, expected):
    assert value(text) == expected


def _texts(depth):
    """Integers, lists of them and conditions, with no more brackets than some need."""
    digit = st.integers(-3, 3).map(str)
    if not depth:
        return digit, st.lists(digit, max_size=3).map(", ".join).map("[{}]".format), _BOOLS
    number, listed, truth = _texts(depth - 1)

    def form(text, *parts):
        return st.builds(text.format, *parts)

    sign, order = st.sampled_from("+-*/%"), st.sampled_from(["<", "<=", "==", "!=", ">"])
    numbers = form("{} {} {}", number, sign, number) | form("({})", number)
    numbers |= form("({} ? {} : {})", truth, number, number) | form("size({})", listed)
    lists = form("{}.map(x, x * ({}))", listed, digit) | form("{}.filter(x, x > {})", listed, digit)
    truths = form("{} {} {}", number, order, number) | form("{} in {}", digit, listed)
    truths |= form("{} {} {}", truth, st.sampled_from(["&&", "||"]), truth) | form("!({})", truth)
    macro = st.sampled_from(["all", "exists", "exists_one"])
    return number | numbers, listed | lists, truths | form("{}.{}(x, x < {})", listed, macro, digit)


_BOOLS = st.sampled_from(["true", "false"])


@pytest.mark.slow
@settings(max_examples=400)
@given(st.one_of(*_texts(3)))
def test_values_are_those_of_cel_python(text):
    celpy = pytest.importorskip("celpy")
    environment = celpy.Environment()
    try:
        theirs = environment.program(environment.compile(text)).evaluate({})
    except celpy.CELEvalError:
        theirs = UNKNOWN
    assert value(text) == (tuple(theirs) if isinstance(theirs, list) else theirs)
    assert parse(str(parse(text))) == parse(text)


@given(st.text("ab.,()[]'\"!-+<=&|?: 1e\\", max_size=20))
def test_any_text_is_read_or_refused(text):
    try:
        assert parse(text).kind
    except ExpressionError as error:
        assert "not valid CEL" in str(error)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"require": "self.vinl = 1"}, "write == to compare"),
        ({"require": "has(self.vinl) and true"}, "write && for and"),
        ({"require": "self.vinl > 1m"}, "1p is 1e-12"),
        ({"require": "(" * 500 + "true" + ")" * 500}, "nested too deeply"),
        ({"require": "self.Vinl > 1"}, "did you mean vinl?"),
        ({"require": "vinl > 1"}, "did you mean self.vinl?"),
        ({"require": "self.vinl"}, "write has(self.vinl)"),
        ({"require": "self.c_comp > 0"}, "it has typ, min, max"),
        ({"require": "self.c_comp.min != 'NA'"}, "NA is null"),
        ({"require": "self.model_type != 'input'"}, "did you mean Input?"),
        ({"require": "self.model_type in ['Input', 'Outpt']"}, "did you mean Output?"),
        ({"require": "len(self.pullup) > 1"}, "did you mean size?"),
        ({"require": "self.name.matches('(')"}, "not a regular expression"),
        ({"require": "self.pullup.typ > 0"}, "write for_each"),
        ({"for_each": ("self.pullup",), "require": "true"}, '"row in self"'),
        ({"for_each": ("row in self.pullup",), "unique": "row"}, "it has x, typ"),
        ({"require": "true", "at": "1 + 1"}, "no keyword, row or value"),
        ({"require": "true", "message": "{self.nam}"}, "did you mean name?"),
    ],
)
def test_a_mistake_is_found_before_any_file_is_read(keys, said):
    with pytest.raises(AssertionMistake) as caught:
        check_assertion(Assertion(**keys), standard().profile("7.0"), "Model")
    assert said in str(caught.value)


def draft(folder, keyword, **keys):
    lines = "".join(f'{key} = """{text}"""\n' for key, text in keys.items())
    return write_draft(folder, f'[rules."a/b"]\nkeyword = "{keyword}"\nstatement = "So."\n{lines}')


def findings(text, folder):
    found = load(text, [folder]).report().findings
    return [(each.line, each.column, each.message) for each in found if each.rule == "a/b"]


def test_a_finding_has_the_statement_and_the_values(tmp_path):
    folder = draft(tmp_path, "Model", require="self.vinh - self.vinl > 2", at="self.vinh")
    assert findings(CHIP, folder) == [(17, 1, "So (self.vinh is 2.1, self.vinl is 0.9)")]


@pytest.mark.parametrize("line", ["", "Vinl = x\n", "Vinl 0.9 0.8\n"])
def test_an_absent_or_faulty_value_gives_no_further_finding(tmp_path, line):
    folder = draft(tmp_path, "Model", require="self.vinl > 1")
    assert findings(CHIP, folder)
    assert findings(CHIP.replace("Vinl = 0.9\n", line), folder) == []


def test_a_line_with_a_faulty_value_is_still_there(tmp_path):
    folder = draft(
        tmp_path, "Model", require="!has(self.vinl)", at="self.vinl", message="{keyword}"
    )
    assert findings(CHIP.replace("0.9", "x"), folder) == [(16, 1, "[Model]")]


@pytest.mark.parametrize(
    ("require", "count"),
    [("size(self.pullup + self.pulldown) > 0", 1), ("self.cref + self.rref == 1", 0)],
)
def test_absent_lists_add_up_to_an_empty_one_and_absent_numbers_to_none(tmp_path, require, count):
    assert len(findings(CHIP, draft(tmp_path, "Model", require=require))) == count


def test_a_reference_is_followed_through_a_selector(tmp_path):
    require = "models(row.model_name).all(m, m.model_type != 'Input')"
    keys = {"for_each": "row in self", "at": "row.model_name", "message": "pin {row} listens"}
    folder = draft(tmp_path, "Pin", require=require, **keys)
    text = with_component_keyword("[Model Selector] any\nbuf the one").replace("SIG buf", "SIG any")
    assert findings(CHIP, folder) == findings(text, folder) == [(11, 7, "pin 1 listens")]


def test_a_repeated_value_names_the_first(tmp_path):
    folder = draft(tmp_path, "Pin", for_each="row in self", unique="size(row.signal_name)")
    assert [each[::2] for each in findings(CHIP, folder)] == [
        (12, "3 is already on line 11. So"),
        (13, "3 is already on line 11. So"),
    ]


def test_a_fragment_says_what_it_lacks_for_a_rule(tmp_path):
    folder = draft(tmp_path, "Ramp", require="model.model_type == 'Output'")
    fragment = check_fragment("[Ramp]\ndV/dt_r 1/1n NA NA\ndV/dt_f 1/1n NA NA\n", [folder])
    assert not fragment.report.errors and "a/b" in fragment.not_applied


def test_a_list_that_no_row_changes_is_computed_once(tmp_path, monkeypatch):
    require = "!(row.pin in self.map(other, other.signal_name))"
    folder, calls = draft(tmp_path, "Pin", for_each="row in self", require=require), []
    standard().profile("7.0", [folder])
    iterate = evaluation._iterate
    monkeypatch.setattr(evaluation, "_iterate", lambda *all: calls.append(1) or iterate(*all))
    assert [each[0] for each in findings(CHIP.replace("VSS", "8"), folder)] == [12]
    assert len(calls) == 1


def test_a_package_model_is_found_in_another_file(tmp_path):
    require = "package_model(self.package_model).oem == self.manufacturer"
    folder = draft(tmp_path, "Component", require=require)
    head = "[IBIS Ver] 7.0\n[File Name] p.pkg\n[File Rev] 1\n"
    (tmp_path / "p.pkg").write_text(f"{head}[Define Package Model] p\n[OEM] Other\n[End]\n")
    (tmp_path / "chip.ibs").write_text(with_component_keyword("[Package Model] p"))
    report = ibis_refimpl.check(tmp_path / "chip.ibs", [folder])
    assert [each.line for each in report.errors if each.rule == "a/b"] == [4]


def test_the_last_table_of_a_fragment_may_go_on():
    text = "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
    assert "waveform/no-data" in check_fragment(text, ["bird12.2"]).not_applied
    ended = check_fragment(text + "[End]\n", ["bird12.2"])
    assert [each.rule for each in ended.report.errors] == ["waveform/no-data"]
