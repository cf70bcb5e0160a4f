"""What the corpus cannot show of IBIS 7.0 §10: limits, laziness, safety and messages."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ibis_refimpl
from ibis_refimpl import UnreadableFile
from ibis_refimpl.model import files, limits
from refimpl.samples import CHIP

RESERVED = """\
(AMI_Version (Usage Info) (Type String) (Value "7.0"))
(Init_Returns_Impulse (Usage Info) (Type Boolean) (Value True))
(GetWave_Exists (Usage Info) (Type Boolean) (Value True))
"""
GAIN = "(gain (Usage In) (Type Float) (Value 1))"
SECTION = "[Algorithmic Model]\nExecutable Linux_gcc_64 rx.so rx.ami\n[End Algorithmic Model]\n"


def ami(specific=GAIN, reserved=RESERVED):
    return f"(lane (Reserved_Parameters\n{reserved}) (Model_Specific\n{specific}))\n"


def load(text):
    return ibis_refimpl.load("lane.ami", data=text.encode())


def rules(text):
    return [each.rule for each in load(text).report().findings]


def nested(depth):
    """The root, Model_Specific, the parameter and its leaves are four of the levels."""
    return ami("(group " * (depth - 4) + GAIN + ")" * (depth - 4))


def link(path, target):
    path.unlink(missing_ok=True)
    try:
        path.symlink_to(target)
    except OSError:
        pytest.skip("this system makes no symbolic links")


@pytest.fixture
def chip(tmp_path):
    (tmp_path / "rx.so").write_bytes(b"\x7fELF")
    (tmp_path / "rx.ami").write_text(ami())
    (tmp_path / "chip.ibs").write_text(CHIP.replace("[End]", SECTION + "[End]"))
    return tmp_path / "chip.ibs"


def test_a_tree_at_the_depth_limit_is_checked_and_dumped():
    document = load(nested(limits.TREE_DEPTH))
    assert document.report().findings == ()
    assert json.dumps(document.dump()).count('"group"') == limits.TREE_DEPTH - 4


@pytest.mark.parametrize("depth", [limits.TREE_DEPTH + 1, 100_000])
def test_a_deeper_tree_is_refused_by_name_and_line(depth):
    with pytest.raises(UnreadableFile, match=r"lane\.ami: .* more than 100 deep on line 6"):
        load(nested(depth))


def test_the_refusal_does_not_wait_for_the_end_of_the_file():
    with pytest.raises(UnreadableFile, match="deep"):
        load("(a " * (limits.TREE_DEPTH + 1) + '"never closed')


def test_a_file_that_names_too_deep_a_tree_gets_no_verdict(chip):
    chip.with_name("rx.ami").write_text(nested(limits.TREE_DEPTH + 1))
    with pytest.raises(UnreadableFile, match=r"rx\.ami: .* deep"):
        ibis_refimpl.check(chip)


def imports_the_grammar(path):
    code = "import sys, ibis_refimpl; ibis_refimpl.check(sys.argv[1]); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code, path], capture_output=True, check=True)
    return b"ibis_refimpl.areas.ami.grammar" in done.stdout.split()


def test_only_a_file_that_needs_the_grammar_imports_it(chip):
    assert imports_the_grammar(chip)
    chip.write_text(CHIP)
    assert not imports_the_grammar(chip)


OPENED = """\
import sys, ibis_refimpl
sys.addaudithook(lambda event, args: event in ("open", "ctypes.dlopen") and print(args[0]))
print(ibis_refimpl.check(sys.argv[1]).verdict)
"""


def test_an_executable_is_never_opened(chip):
    done = subprocess.run([sys.executable, "-c", OPENED, chip], capture_output=True, check=True)
    names = [Path(each).name for each in done.stdout.decode(errors="replace").splitlines()]
    assert names[-1] == "legal"
    assert "rx.ami" in names
    assert "rx.so" not in names


def test_a_file_that_many_models_name_is_read_and_reported_once(chip, monkeypatch):
    model = CHIP[CHIP.index("[Model]") : CHIP.index("[End]")] + SECTION
    others = "".join(model.replace("buf", f"buf{number}") for number in range(3))
    chip.write_text(chip.read_text().replace("[End]", others + "[End]"))
    chip.with_name("rx.ami").write_text(ami(GAIN.replace("1", "1m")))
    read, read_bytes = [], files.read_bytes
    monkeypatch.setattr(files, "read_bytes", lambda path: read.append(path) or read_bytes(path))
    assert [each.rule for each in ibis_refimpl.check(chip).errors] == ["ami-parameter/bad-value"]
    assert read == [chip, chip.with_name("rx.ami")]


def test_an_ami_file_that_is_a_link_to_the_ibs_file_is_no_ami_file(chip):
    link(chip.with_name("rx.ami"), chip)
    (error,) = ibis_refimpl.check(chip).errors
    assert error.rule == "algorithmic-model/not-an-ami-file"
    assert "a link to chip.ibs" in error.message


def test_a_supporting_file_is_not_followed_out_of_the_folder(tmp_path):
    path = tmp_path / "model" / "lane.ami"
    path.parent.mkdir()
    entry = '(Supporting_Files (Usage Info) (Type String) (Table ("data")))'
    path.write_text(ami(reserved=RESERVED + entry))
    link(path.with_name("data"), tmp_path)
    errors = ibis_refimpl.check(path).errors
    assert [each.rule for each in errors] == ["file-reference/leaves-folder"]


@pytest.mark.parametrize(
    ("reserved", "version"),
    [(RESERVED.replace("7.0", "6.1"), "6.1"), (RESERVED.partition("\n")[2], "5.0")],
)
def test_the_report_names_the_version_of_the_file(reserved, version):
    assert load(ami(reserved=reserved)).report().version == version


def test_a_wrong_version_silences_the_rules_that_depend_on_it():
    both = "".join(
        f"({name} (Usage Dep) (Type Float) (Value 0))" for name in ("Tx_DCD", "Rx_UniformNoise")
    )
    text = ami(reserved=RESERVED.replace("7.0", "seven") + both)
    assert rules(text) == ["ami-reserved/bad-value"]


def test_each_faulty_parameter_gets_its_finding_and_the_rest_are_dumped():
    text = ami(f"(a (Usage In) (Type Float))\n(b (Usage In) (Type Float) (Value x))\n{GAIN}")
    assert rules(text) == ["ami-parameter/format-missing", "ami-parameter/bad-value"]
    dumped = load(text).dump()["model_specific"]["parameters"]
    assert (dumped["a"], dumped["b"], dumped["gain"]["value"]) == ({}, {}, 1)


def test_a_file_that_is_no_tree_dumps_no_values():
    assert load("(lane").dump() == {"schema_version": 1, "kind": "ami"}


def test_a_finding_points_at_the_value():
    (error,) = load(ami("(a (Usage In) (Type Float)\n\t(List 1 2p))")).report().errors
    assert (error.line, error.column) == (7, 10)
    assert error.message == "2p is not of Type Float: scale letters and units are not allowed"


def test_the_smallest_delta_does_not_overflow():
    assert rules(ami("(a (Usage In) (Type Float) (Increment 0 0 1e300 1e-320) (Default 1))")) == []


EVERY_FORM = ami(
    """
    ( taps ( Description "t" ) ( -1 ( Usage In ) ( Type Tap ) ( Steps 0 -1 1 4 ) ( Default 1 ) ) )
    ( mode ( Usage In ) ( Type Integer ) ( Format List 1 2 ) ( List_Tip "a" "b" ) )
    ( poles ( Usage Out ) ( Type Integer Float ) ( Table ( Labels "n" "f" ) ( 1 2 ) ( 3 4 ) ) )
    """,
    RESERVED
    + """
    ( Tx_Jitter ( Usage Info ) ( Type UI ) ( DjRj 0 0.1 0.01 ) )
    ( Tx_DCD ( Usage Info ) ( Type UI ) ( Increment 0 0 1 0.5 ) )
    ( Special_Param_Names ( Usage Info ) ( Type String ) ( Table ( "mode" ) ) )
    """,
)
TOKENS = EVERY_FORM.replace("(", " ( ").replace(")", " ) ").split()
ODD = ["", "( )", '""', '"two\nlines\x1b"', "x" * 500, "1e999", "Ts4file", "Supporting_Files"]
EDITS = st.dictionaries(
    st.sampled_from([at for at, token in enumerate(TOKENS) if token not in "()"]),
    st.sampled_from(ODD + sorted(set(TOKENS) - {"(", ")"})),
    min_size=1,
    max_size=4,
)


def test_the_sample_of_every_form_is_legal():
    assert rules(EVERY_FORM) == []


@given(EDITS)
def test_any_edit_gives_short_printable_messages_and_a_dump(edits):
    document = load(" ".join(edits.get(at, token) for at, token in enumerate(TOKENS)))
    for finding in document.report().findings:
        assert finding.rule in document.profile.stated
        assert finding.message.isprintable()
        assert len(finding.message) < 250
    assert json.loads(json.dumps(document.dump(), allow_nan=False))["kind"] == "ami"
