"""The built-in data is valid, and whatever it names exists."""

import pytest

from ibis_refimpl.areas import registry
from ibis_spec import builtin, standard
from ibis_spec.manifest import read_manifest
from ibis_spec.vetting.assertions import mistakes

CATALOG = standard()
PROFILES = [CATALOG.profile(version) for version in CATALOG.versions]
PROFILES += [CATALOG.profile(each.applies_over, [each]) for each in CATALOG.drafts.values()]


@pytest.mark.parametrize("path", builtin.parts(), ids=lambda p: p.stem)
def test_the_standard_follows_the_schema(path):
    assert read_manifest(path, is_draft=False)


@pytest.mark.parametrize("draft", CATALOG.drafts.values(), ids=lambda draft: draft.name)
def test_a_built_in_draft_is_valid_as_a_users_folder(draft):
    assert draft.folder.name == draft.name
    assert CATALOG.draft(draft.folder).data == draft.data


def test_the_versions_run_from_the_first_to_the_last():
    assert (CATALOG.versions[0], CATALOG.versions[-1]) == ("1.1", "7.2")


def test_every_rule_has_a_statement_and_a_clause():
    assert [id for id, rule in CATALOG.rules.items() if not (rule.statement and rule.clause)] == []


@pytest.mark.parametrize("profile", PROFILES, ids=repr)
def test_every_rule_of_a_keyword_is_data_or_has_a_function(profile):
    written = registry(profile).functions
    stated = (rule for rule in profile.rules.values() if rule.keywords and not rule.is_data)
    assert [rule.id for rule in stated if not rule.derived and rule.id not in written] == []


@pytest.mark.parametrize("profile", PROFILES, ids=repr)
def test_every_body_has_its_reader(profile):
    bodies = {each.body for each in profile.keywords.values()} - {None, "text"}
    assert bodies <= registry(profile).body_readers.keys()


@pytest.mark.parametrize("profile", PROFILES, ids=repr)
def test_every_expression_makes_sense_and_has_no_function_beside_it(profile):
    assert not registry(profile).functions.keys() & {each.id for each in profile.asserted}
    for rule in profile.asserted:
        assert list(mistakes(rule, profile, profile.data["rules"][rule.id])) == []
