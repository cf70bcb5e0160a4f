"""A run over many files gives each the verdict that it has alone, whatever changes in between."""

import os
import pickle

import pytest

import ibis_corpus
from ibis_refimpl import UnreadableFile, check
from ibis_refimpl.batches import Checker
from ibis_refimpl.engine import reading

COMPONENT = """\
[Component] Demo
[Manufacturer] Example
[Package]
R_pkg 0.2 NA NA
L_pkg 2nH NA NA
C_pkg 0.5pF NA NA
[Pin] signal_name model_name
1 IN spare
[Package Model] {}
[Model] spare
Model_type Terminator
C_comp 1p NA NA
[Voltage Range] 1 NA NA
"""
PACKAGE = """\
[Define Package Model] {}
[Manufacturer] Example
[OEM] Example
[Description] One pin
[Number Of Pins] 1
[Pin Numbers]
1
[Model Data]
[Inductance Matrix] Full_matrix
[Row] 1
{}
[Capacitance Matrix] Full_matrix
[Row] 1
1p
[End Model Data]
[End Package Model]
"""


def write(path, body):
    """A file that was there keeps its time, so only its bytes tell that it has changed."""
    old = path.stat() if path.exists() else None
    path.write_text(f"[IBIS Ver] 7.0\n[File Name] {path.name}\n[File Rev] 1\n{body}[End]\n")
    if old:
        os.utime(path, ns=(old.st_atime_ns, old.st_mtime_ns))
    return path


def rules(report):
    return [each.rule for each in report.findings]


@pytest.fixture
def warm(tmp_path):
    """A checker that knows the folder and its package, and the file that uses that."""
    checker, path = Checker(), write(tmp_path / "a.ibs", COMPONENT.format("One"))
    write(tmp_path / "p.pkg", PACKAGE.format("One", "+1n"))
    write(tmp_path / "q.pkg", PACKAGE.format("Two", "+1n"))
    assert [rules(checker(path)) for _ in range(3)] == [[]] * 3
    return checker, path


def test_a_package_is_parsed_once(warm, monkeypatch):
    checker, path = warm
    parsed, build = [], reading.TreeBuilder
    monkeypatch.setattr(reading, "TreeBuilder", lambda d, t: parsed.append(d.path) or build(d, t))
    assert pickle.loads(pickle.dumps(checker))(path).verdict == "legal"
    assert parsed == [path]


def test_a_changed_package_changes_the_verdict(warm):
    checker, path = warm
    for value, found in (("-1n", ["matrix/negative-diagonal"]), ("+1n", [])):
        write(path.with_name("p.pkg"), PACKAGE.format("One", value))
        assert rules(checker(path)) == rules(checker(path)) == found


def test_a_definition_that_moves_is_followed(warm):
    checker, path = warm
    write(path.with_name("p.pkg"), PACKAGE.format("Six", "+1n"))
    assert rules(checker(path)) == ["package-model/undefined"]
    write(path.with_name("q.pkg"), PACKAGE.format("One", "-1n"))
    assert rules(checker(path)) == ["matrix/negative-diagonal"]


def test_the_next_run_knows_nothing_of_the_folder(warm):
    _, path = warm
    write(path.with_name("q.pkg"), PACKAGE.format("One", "+1n"))
    assert rules(Checker()(path)) == ["package-model/ambiguous"]


def test_a_new_file_is_seen(warm):
    checker, path = warm
    write(path.with_name("r.pkg"), PACKAGE.format("One", "+1n"))
    os.utime(path.parent, (1, 1))  # The clock of a disk may not have moved yet.
    assert rules(checker(path)) == ["package-model/ambiguous"]


def outcome(judge, case):
    try:
        return judge(case.path, case.drafts)
    except UnreadableFile as error:
        return str(error)


@pytest.mark.slow
def test_cases_with_more_files_have_their_findings_every_time():
    checker = Checker()
    cases = [each for each in ibis_corpus.load()[::4] if len(each.files()) > 1]
    assert len(cases) > 75
    for case in cases:
        alone = outcome(check, case)
        assert [outcome(checker, case) for _ in range(3)] == [alone] * 3, case.id
