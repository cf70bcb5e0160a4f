"""`reduce`, with parsers that have one planted defect."""

import os
import random
import re
from decimal import Decimal
from pathlib import Path

import pytest

import ibis_corpus
import ibis_refimpl
from harness.runner_support import invoke, script
from ibis_harness.causes import words
from ibis_harness.reduce import stand_ins
from ibis_harness.run.smoke import SAMPLE
from ibis_harness.scoring.results import Run

PART = b"""\
| Zebra Semiconductor confidential
[IBIS Ver] 5.0
[File Name] falcon.ibs
[File Rev] 4.17
[Notes] Made for Quokka Systems
  by the buffer group
[Component] 74LVC9912
[Manufacturer] Zebra Semiconductor
[Package]
R_pkg 0.2171 0.1171 0.3171
L_pkg 2.171nH NA NA
C_pkg 1.171pF NA NA
[Pin] signal_name model_name
A17 SECRET_CLK input | the wombat clock
B17 SECRET_DAT osprey
C17 VSSQ GND
[Package Model] heron
[Model] input
Model_type Input
Vinl = 0.8171
Vinh = 2.0171
C_comp 3.171pF 2.9171pF 4.171pF
[Voltage Range] 3.3171 3.0171 3.6171
[Model] osprey
Model_type Terminator
C_comp 5.171pF NA NA
[Voltage Range] 1.8171 NA NA
[End]
"""
PACKAGE = b"""\
[IBIS Ver] 5.0
[File Name] kestrel.pkg
[File Rev] 4.17
[Define Package Model] heron
[Manufacturer] Zebra Semiconductor
[OEM] Quokka
[Description] wombat grid
[Number Of Pins] 3
[Pin Numbers]
A17
B17
C17
[Model Data]
[Inductance Matrix] Full_matrix
[Row] A17
3.171n 0.2171n 0.1171n
[Row] B17
3.171n 0.2171n
[Row] C17
3.171n
[Capacitance Matrix] Banded_matrix
[Bandwidth] 1
[Row] A17
2.171p -0.2171p
[Row] B17
2.171p -0.2171p
[Row] C17
2.171p
[End Model Data]
[End Package Model]
[End]
"""
PRIVATE = re.compile(
    r"zebra|falcon|quokka|buffer group|74LVC|secret|wombat|osprey|heron|kestrel|vssq|\b[ABC]17\b"
    r"|\.\d?171|4\.17\b|confidential",
    re.IGNORECASE,
)


def parser(folder, body):
    """It is given `text`, which is that of all the files."""
    head = (
        "import re\ndef parse(path):\n"
        "    files = [each for each in path.parent.rglob('*') if each.is_file()]\n"
        "    text = ''.join(each.read_text('latin-1') for each in files)\n"
    )
    return "--function", f"{script(folder, f'{head}    {body}')}:parse"


def refusing(folder, pattern):
    return parser(folder, f"return not re.search({pattern!r}, text)")


@pytest.fixture
def part(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/falcon.ibs").write_bytes(PART)
    (tmp_path / "in/kestrel.pkg").write_bytes(PACKAGE)
    return tmp_path / "in/falcon.ibs"


class Reduced:
    """Every reduction is checked: the parser fails the case, and the reference passes it."""

    def __init__(self, folder, file, options, *more):
        self.folder = folder / "out"
        done = invoke("reduce", file, *options, "--out", self.folder, *more)
        assert done.exit_code == 0, done.output
        self.said = done.stdout
        self.cases = {each.id.rpartition("/")[2]: each for each in ibis_corpus.load(self.folder)}
        self.case = self.cases["case"]
        self.text = b"".join(self.case.files().values()).decode("latin-1")
        self.lines = len(self.text.splitlines())
        for each in self.cases.values():
            assert ibis_refimpl.check(each.path).verdict == each.verdict
        invoke("run", *options, "--corpus", self.folder, "--report", folder / "run.json")
        results = Run.load(folder / "run.json").results
        self.result = next(each for each in results if each.id == self.case.id)

    def everything(self):
        paths = [each for each in self.folder.rglob("*") if each.is_file()]
        return "\n".join(f"{e.relative_to(self.folder)}\n{e.read_text('latin-1')}" for e in paths)


def test_a_rejected_file_shrinks_to_what_is_refused_and_stays_legal(tmp_path):
    reduced = Reduced(tmp_path, SAMPLE, refusing(tmp_path, r"\[Diff Pin\]"))
    assert (reduced.case.verdict, reduced.result.outcome) == ("legal", "false reject")
    assert reduced.lines <= 20
    assert "[Pulldown]" not in reduced.text


def test_no_cut_leads_to_where_the_text_is_unclear(tmp_path, part):
    reduced = Reduced(tmp_path, part, refusing(tmp_path, "Terminator"))
    assert re.search(r"17 \w+ osprey", reduced.text)  # [Pin] keeps a row, and the model a pin.
    assert list(reduced.case.files()) == ["falcon.ibs"]
    assert part.read_bytes() == PART


def test_a_package_file_shrinks_with_its_counts_and_matrices(tmp_path, part):
    reduced = Reduced(tmp_path, part, refusing(tmp_path, "Banded_matrix"))
    package = reduced.case.files()["kestrel.pkg"].decode()
    assert "[Number Of Pins] 1\n" in package
    assert package.count("[Row]") == 2


def test_a_parameter_file_shrinks_by_its_branches(tmp_path):
    source = ibis_corpus.ROOT / "algorithmic-model/repeater-model/tx-selector/serdes.ibs"
    reduced = Reduced(tmp_path, source, refusing(tmp_path, "Executable"), "--anonymise")
    files = {Path(name).suffix: content for name, content in reduced.case.files().items()}
    assert len(reduced.case.files()) == 3
    assert files[".ami"].count(b"(Usage") == 2  # The two that every model must have.
    assert "every name, text and number" in reduced.said


def test_nothing_of_the_original_survives_anonymising(tmp_path, part):
    reduced = Reduced(tmp_path, part, refusing(tmp_path, "Banded_matrix"), "--anonymise")
    assert reduced.result.outcome == "false reject"
    assert len(reduced.case.files()) == 2
    assert PRIVATE.findall(reduced.everything()) == []


def test_a_file_that_was_not_shrunk_is_anonymised_whole(tmp_path, part):
    options = refusing(tmp_path, "Terminator")
    reduced = Reduced(tmp_path, part, options, "--anonymise", "--seconds", "0")
    assert reduced.lines == len((PART + PACKAGE).splitlines())
    assert PRIVATE.findall(reduced.everything()) == []
    assert "[Model] input" not in reduced.text  # A name, though the standard has the word too.
    assert "Model_type Input" in reduced.text
    assert "stopped at --seconds 0" in reduced.said


@pytest.mark.parametrize("needed", ["osprey", "wombat", "5.171pF", "falcon"])
def test_what_had_to_be_kept_is_listed(tmp_path, part, needed):
    options = refusing(tmp_path, rf"(?s){needed}(?!.\w+\n\[Number)")
    reduced = Reduced(tmp_path, part, options, "--anonymise")
    assert re.search(rf"{needed} at .*\.ibs:\d+: the disagreement needs it", reduced.said)
    assert {each for each in PRIVATE.findall(reduced.everything()) if each not in needed} == set()


def test_a_name_whose_shape_matters_keeps_only_its_shape(tmp_path, part):
    reduced = Reduced(tmp_path, part, refusing(tmp_path, r" [A-Z]{6}_[A-Z]{3} "), "--anonymise")
    assert reduced.result.outcome == "false reject"
    assert PRIVATE.findall(reduced.everything()) == []


def test_text_beyond_ascii_is_replaced_too(tmp_path, part):
    part.write_bytes(PART.replace(b"wombat", "機密".encode()))
    reduced = Reduced(
        tmp_path, part, parser(tmp_path, "return bool(text.encode('ascii'))"), "--anonymise"
    )
    assert set(reduced.case.path.read_text("utf-8")) & set("機密é") == {"é"}


def test_a_missed_fault_is_kept_alone_and_gets_a_twin(tmp_path, part):
    part.write_bytes(PART.replace(b"C17 VSSQ GND", b"C17 VSSQ nothing").replace(b"falcon", b"x"))
    reduced = Reduced(tmp_path, part, parser(tmp_path, "return True"), "--about", "undefined")
    assert [each.rule for each in reduced.case.errors] == ["pin/undefined-model-name"]
    assert reduced.result.outcome == "false accept"
    twin = reduced.cases["twin"].path.read_text()
    assert twin == re.sub(r"(17 \w+) \w+", r"\1 osprey", reduced.text)
    assert "--about can choose another: false accept: file-name/mismatch" in reduced.said


def test_a_fault_that_no_cut_mends_borrows_a_twin(tmp_path, part):
    part.write_bytes(PART.replace(b"[File Rev] 4.17\n", b""))
    reduced = Reduced(tmp_path, part, parser(tmp_path, "return True"))
    assert reduced.result.outcome == "false accept"
    assert reduced.cases["twin"].summary.startswith("The corpus's ")


def test_a_crash_does_not_slip_into_another(tmp_path, part):
    body = "return {}['a'] if 'Terminator' in text else 1 / 0"
    reduced = Reduced(tmp_path, part, parser(tmp_path, body))
    assert "KeyError" in reduced.result.output
    assert "Model_type Input" not in reduced.text


def test_a_refused_number_keeps_its_form(tmp_path, part):
    part.write_bytes(PART.replace(b" 0.2171 ", b" +0.2171 ").replace(b" 1.171pF", b" .171pF"))
    body = (
        r"bad = re.search(r' ([+.][\d.]+)', text); return not bad or "
        "{'verdict': 'illegal', 'message': f'no numeral: {bad[1]}'}"
    )
    reduced = Reduced(tmp_path, part, parser(tmp_path, body), "--anonymise")
    assert reduced.result.output.startswith("no numeral: +0.")


def test_a_wrong_value_is_kept(tmp_path, part):
    body = (
        r"names = re.findall(r'\[Model\] (\w{1,5})', text); return {'verdict': 'legal', "
        "'values': {'models': [{'name': each} for each in names]}}\n"
        "HANDSHAKE = {'offers': ['/models/*/name']}"
    )
    reduced = Reduced(tmp_path, part, parser(tmp_path, body))
    assert [each[:3] for each in reduced.result.mismatches] == [
        ("/models/0/name", "osprey", "ospre")
    ]


def test_another_comment_character_and_line_end(tmp_path, part):
    changed = PART.replace(b"[File Name]", b"[Comment Char] #_char\n[File Name]")
    part.write_bytes(changed.replace(b"input |", b"input #").replace(b"\n", b"\r\n"))
    reduced = Reduced(tmp_path, part, refusing(tmp_path, r" # \w"), "--anonymise")
    assert "[Comment Char] #_char\r\n" in reduced.text
    assert PRIVATE.findall(reduced.everything()) == []


def test_nothing_is_written_without_a_disagreement(tmp_path, part):
    done = invoke("reduce", part, *parser(tmp_path, "return True"), "--out", tmp_path / "out")
    assert (done.exit_code, "agree on" in done.stdout) == (1, True)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("file", "more", "error"),
    [
        ("missing.ibs", [], "missing.ibs"),
        ("kestrel.pkg", [], "does not claim"),
        ("falcon.ibs", ["--about", "pulldown"], "no disagreement is about pulldown"),
        ("falcon.ibs", ["--out", "."], "is not empty"),
    ],
)
def test_mistakes_are_named(part, monkeypatch, file, more, error):
    monkeypatch.chdir(part.parent)
    done = invoke("reduce", file, *refusing(part.parent, "Pin"), "--out", "out", *more)
    assert (done.exit_code, error in done.stderr) == (2, True), done.output


@pytest.mark.parametrize(("more", "is_written"), [([], True), (["--anonymise"], False)])
def test_an_interruption_saves_only_what_may_be_saved(
    tmp_path, part, monkeypatch, more, is_written
):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("ibis_harness.cli.reduce.shrink", interrupt)
    done = invoke("reduce", part, *refusing(tmp_path, "Pin"), "--out", tmp_path / "out", *more)
    assert (done.exit_code, (tmp_path / "out").exists()) == (130, is_written)


def test_drawn_numbers_keep_their_order_and_decade():
    def value(text):
        number = words.NUMBER.fullmatch(text)
        scale = {"": 1, "m": Decimal("1e-3"), "k": 1000}[number["unit"]]
        return Decimal(text.removesuffix(number["unit"])) * scale

    old = ["-9", "-2.5", ".0012", "1.3m", "2e-3", "0.2", "201m", "3", "3.001", "999", "1k"]
    for seed in range(20):
        new = stand_ins.in_order(old, random.Random(seed))
        values = [value(new[each]) for each in old]
        assert values == sorted(set(values))
        for before, after in zip(map(value, old), values, strict=True):
            assert before != after
            assert before.adjusted() == after.adjusted()


@pytest.mark.slow
@pytest.mark.skipif(not os.environ.get("IBIS_REAL_FILES"), reason="IBIS_REAL_FILES is not set")
@pytest.mark.parametrize("name", ["pybis/bug82", "pybis/bug86", "pybis/bug87", "PunyPi/sprm766d"])
def test_the_real_files_that_ecdtools_wrongly_rejects(tmp_path, name):
    pytest.importorskip("ecdtools")
    file = Path(os.environ["IBIS_REAL_FILES"], f"{name}.ibs")
    reduced = Reduced(tmp_path, file, ("--parser", "ecdtools"), "--anonymise")
    assert reduced.result.output.startswith("Expected a numerical string")
    assert reduced.lines < 40

    def names(text):
        found = re.findall(r"(?<![\w.])[a-z][\w/]+", re.sub(r"(?m)^\[.*?\]", "", text.lower()))
        # Our stand-ins are n1, n2 and so on, and a ball grid array has pins of those names.
        return {each for each in found if not re.fullmatch(r"n\d+", each)} - words.vocabulary()

    assert names(reduced.text) & names(file.read_text("latin-1")) == set()
    assert "|" not in reduced.text
    assert file.stem not in reduced.everything()
