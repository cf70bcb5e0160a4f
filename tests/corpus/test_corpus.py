"""The corpus is well formed, has no copies or strays, and leaves no rule out."""

import json
import re
from collections import defaultdict

import pytest
from jsonschema import Draft202012Validator

import ibis_corpus
from ibis_corpus import ROOT
from ibis_spec import standard

CASES = ibis_corpus.load(large=False)
BY_ID = {case.id: case for case in CASES}
CATALOG = standard()
INDEXES = sorted(ROOT.glob("*/*/cases.json"))
TEXTS = ("1.1", "7.0")
# Git for Windows and many tools stop at 260 characters, of which the user's folder takes some.
LONGEST_PATH = 150
WINDOWS_REFUSES = re.compile(
    r'[<>:"|?*\\]|[. ](/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)', re.IGNORECASE
)


@pytest.fixture(scope="module")
def files():
    return {case.id: case.files() for case in CASES}


def test_the_corpus_is_found():
    assert len(CASES) >= 2000
    assert {case.verdict for case in CASES} == {"legal", "illegal", "either"}


def test_each_index_follows_the_schema():
    schema = json.loads(ibis_corpus.SCHEMA.read_bytes())
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    faults = [
        f"{index}: {error.json_path}: {error.message}"
        for index in INDEXES
        for error in validator.iter_errors(json.loads(index.read_bytes()))
    ]
    assert faults == []


def test_ids_are_unique_and_name_their_folder():
    ids = [each["id"] for index in INDEXES for each in json.loads(index.read_bytes())["cases"]]
    assert sorted(ids) == [case.id for case in CASES]
    # Cases on the length of file names have a short folder, to stay within Windows' limit.
    elsewhere = [case for case in CASES if case.folder != ROOT / case.id]
    assert {case.folder.parent for case in elsewhere} == {ROOT / "long" / "names"}
    assert all(max(map(len, case.files())) > 60 for case in elsewhere)


def test_every_file_belongs_to_a_case(files):
    owned = {case.folder / name for case in CASES for name in files[case.id]}
    assert {path for path in ROOT.rglob("*") if not path.is_dir()} == owned | set(INDEXES)
    assert [case.id for case in CASES if case.file not in files[case.id]] == []


def test_the_corpus_can_be_checked_out_on_windows(files):
    paths = [f"{id}/{name}" for id, names in files.items() for name in names]
    assert len({path.lower() for path in paths}) == len(paths)
    assert [each for each in paths if WINDOWS_REFUSES.search(each)] == []
    assert [each for each in paths if len(each) > LONGEST_PATH] == []
    assert [path for path in ROOT.rglob("*") if path.is_symlink()] == []


def test_no_two_cases_have_the_same_files_and_profile(files):
    alike = defaultdict(list)
    for case in CASES:
        alike[case.file, frozenset(case.drafts), *files[case.id].items()].append(case.id)
    assert [ids for ids in alike.values() if len(ids) > 1] == []


def test_each_finding_names_a_line_of_a_file(files):
    def is_placed(case, finding):
        content = files[case.id].get(finding.file or case.file)
        return content is not None and (finding.line or 1) <= len(content.splitlines()) + 1

    findings = ((c, each) for c in CASES for each in (*c.errors, *c.warnings, *c.notes))
    assert [case.id for case, finding in findings if not is_placed(case, finding)] == []


def test_cases_name_known_rules_versions_and_drafts():
    named = {rule for case in CASES for rule in (*case.rules, *case.absent_notes)}
    assert named - CATALOG.rules.keys() == set()
    assert {draft for case in CASES for draft in case.drafts} - CATALOG.drafts.keys() == set()
    scored = (case for case in CASES if case.verdict != "either")
    assert [case.id for case in scored if case.version not in CATALOG.versions] == []


def test_every_scored_case_has_a_basis_and_no_other_does():
    assert [c.id for c in CASES if (c.basis is None) != (c.verdict == "either")] == []


def test_nothing_is_stated_by_a_text_that_we_lack():
    stated = (case for case in CASES if case.basis == "stated" and not case.drafts)
    assert [case.id for case in stated if case.version not in TEXTS] == []


def test_a_rejection_is_required_only_if_its_twin_is():
    required = (case for case in CASES if case.twin and case.basis != "inferred")
    assert [case.id for case in required if BY_ID[case.twin].basis == "inferred"] == []


def test_every_rule_has_a_case():
    shown = {rule for case in CASES for rule in case.rules}
    assert sorted(CATALOG.rules.keys() - shown) == []


def test_every_rule_that_is_ever_an_error_has_an_illegal_case_with_a_twin():
    profiles = [CATALOG.profile(version) for version in CATALOG.versions]
    profiles += [CATALOG.profile(each.applies_over, [each]) for each in CATALOG.drafts.values()]
    errors = {
        id for each in profiles for id, rule in each.rules.items() if rule.severity == "error"
    }
    shown = {each.rule for case in CASES if case.twin for each in case.errors}
    assert sorted(errors - shown) == []


@pytest.mark.parametrize("draft", CATALOG.drafts.values(), ids=lambda draft: draft.name)
def test_every_draft_has_cases_and_so_has_each_erratum(draft):
    assert any(draft.name in case.drafts for case in CASES)
    assert [each.id for each in draft.errata if not each.cases] == []
    assert [id for each in draft.errata for id in each.cases if id not in BY_ID] == []
