import json

import pytest

from ibis_refimpl import UnreadableFile, check, load, packages
from ibis_refimpl.model import limits
from refimpl.package_support import component, link, matrices, matrix, rules, stubs, write

ONE_PIN = "A Len=0 L=1n /"


def nested(depth):
    return stubs("QFN", "A Len=0 /\n" + "Fork\n" * depth + "Len=0 C=1p /\n" + "Endfork\n" * depth)


def test_forks_at_the_limit_are_read_and_dumped(tmp_path):
    document = load(write(tmp_path, "a.pkg", nested(limits.FORK_DEPTH)))
    assert rules(document.report()) == []
    assert json.dumps(document.dump()).count('"fork"') == limits.FORK_DEPTH


@pytest.mark.parametrize("depth", [limits.FORK_DEPTH + 1, 50_000])
def test_deeper_forks_are_refused_at_the_first_one_too_many(tmp_path, depth):
    with pytest.raises(UnreadableFile, match=r"a\.pkg:112: forks are nested deeper than 100"):
        check(write(tmp_path, "a.pkg", nested(depth)))


def test_a_package_file_past_a_limit_gives_no_verdict_if_it_is_needed(tmp_path):
    write(tmp_path, "a.pkg", nested(limits.FORK_DEPTH + 1))
    chip = write(tmp_path, "chip.ibs", component("[Package Model] QFN"))
    with pytest.raises(UnreadableFile, match=r"a\.pkg"):
        check(chip)
    write(tmp_path, "b.pkg", stubs("QFN", ONE_PIN))
    assert check(chip).verdict == "legal"


def test_a_binary_file_called_pkg_does_not_hide_an_undefined_name(tmp_path):
    (tmp_path / "setup.pkg").write_bytes(b"PK\x03\x04" + bytes(range(256)))
    chip = write(tmp_path, "chip.ibs", component("[Package Model] QFN"))
    assert rules(check(chip)) == ["package-model/undefined"]


def test_a_link_out_of_the_folder_defines_nothing(tmp_path):
    (inner := tmp_path / "inner").mkdir()
    link(inner / "a.pkg", write(tmp_path, "a.pkg", stubs("QFN", ONE_PIN)))
    chip = write(inner, "chip.ibs", component("[Package Model] QFN"))
    assert rules(check(chip)) == ["package-model/undefined"]


def test_a_link_to_a_file_beside_it_is_no_second_definition(tmp_path):
    link(tmp_path / "b.pkg", write(tmp_path, "a.pkg", stubs("QFN", ONE_PIN)))
    assert rules(check(write(tmp_path, "chip.ibs", component("[Package Model] QFN")))) == []


@pytest.mark.parametrize(
    ("section", "reason"),
    [
        ("Len=0 L=1n", "it must end with /"),
        ("L=1n /", "it must start with Len"),
        ("Len=0 L 1n /", "L needs = and a number"),
        ("Len=0 L=NA /", "L needs a number"),
        ("Len=0 L=1e999 /", "L needs a number"),
        ("Len=0 G=1 /", "G is not Len, L, R or C"),
        ("Len=0 L=1n L=2n /", "L comes again"),
    ],
)
def test_the_message_on_a_section_says_what_is_wrong(tmp_path, section, reason):
    (finding,) = check(write(tmp_path, "a.pkg", stubs("QFN", f"A\t{section}"))).findings
    assert (finding.rule, finding.line, finding.column) == ("section/malformed", 11, 3)
    assert reason in finding.message


def chip(folder, *parts):
    return load(write(folder, "chip.ibs", *parts)).nodes("Component")[0]


def test_the_view_finds_the_default_and_the_alternates(tmp_path):
    write(tmp_path, "a.pkg", stubs("QFN", ONE_PIN), stubs("BGA", ONE_PIN))
    names = "[Alternate Package Models]\nBGA\nLost\n[End Alternate Package Models]"
    found = chip(tmp_path, component(names, "[Package Model] QFN"), stubs("QFN", ONE_PIN))
    files = [(k, v.document.path.name) for k, v in packages.package_models(found).items()]
    assert files == [("QFN", "chip.ibs"), ("BGA", "a.pkg")]
    assert packages.package_model(found).name == "QFN"


@pytest.mark.parametrize("keyword", ["", "[Package Model] Lost"])
def test_the_view_has_no_model_unless_a_defined_one_is_named(tmp_path, keyword):
    assert packages.package_model(chip(tmp_path, component(keyword), stubs("QFN", ONE_PIN))) is None


def test_the_view_gives_self_values_from_each_format(tmp_path):
    definition = matrices(
        "QFN",
        ["C", "A"],
        matrix("Resistance", "Banded_matrix\n[Bandwidth] 0", {"C": "0.1", "A": "0.2"}),
        matrix("Inductance", "Full_matrix", {"C": "3n 1n", "A": "4n"}),
        matrix("Capacitance", "Sparse_matrix", {"C": "A -1p\nC 5p", "A": "A 6p"}),
        merged="[Merged Pins] A\nB",
    )
    model = packages.package_model(chip(tmp_path, component("[Package Model] QFN"), definition))
    assert packages.listed_pins(model) == ["C", "A"]
    assert packages.self_values(model, "C") == (0.1, 3e-9, 5e-12)
    assert packages.self_values(model, "A") == (0.2, 4e-9, 6e-12)
    assert packages.self_values(model, "B") is None
    assert packages.merged_into(model) == {"B": "A"}
    assert packages.sections(model, "A") == []


def only_model(folder, definition):
    return load(write(folder, "a.pkg", definition)).nodes("Define Package Model")[0]


def test_an_absent_resistance_matrix_is_zero_and_a_faulty_one_is_unknown(tmp_path):
    absent = only_model(tmp_path, matrices("QFN", ["A"]))
    assert packages.self_values(absent, "A") == (0, 1e-9, 1e-12)
    faulty = matrices("QFN", ["A"], matrix("Resistance", "Full_matrix", {"A": "1 2"}))
    assert packages.self_values(only_model(tmp_path, faulty), "A") is None


def test_the_view_gives_sections_and_forks(tmp_path):
    model = only_model(tmp_path, stubs("QFN", "A Len=2 C=1p L=3n /\nFork\nLen=0 R=4 /\nEndfork"))
    first, fork = packages.sections(model, "A")
    assert (first.length, first.inductance, first.resistance) == (2, 3e-9, None)
    assert [each.values for each in fork.steps] == [{"Len": 0, "R": 4}]
    assert packages.self_values(model, "A") is None
    assert packages.sections(model, "B") == []
