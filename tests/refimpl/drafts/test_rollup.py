"""What the corpus cannot say of the 1994 drafts: absent notes, `unsupported`, and bundles."""

import json

import pytest

import ibis_corpus
import ibis_refimpl
import ibis_spec

CASES = {case.id: case for case in ibis_corpus.load(ibis_corpus.ROOT / "rollup")}
CATALOG = ibis_spec.standard()
DRAFTS = [draft for draft in CATALOG.drafts.values() if draft.applies_over == "1.1"]
BIRDS = [draft for draft in DRAFTS if draft.name.startswith("bird")]
X = {"3", "4", "5.2", "6.2", "7.2"}
Y = X | {"2.2", "9.3", "10.1", "11.2"}
Z = Y | {"8.2", "12.2"}
PENDING = Z - {"5.2"} | {"5.4", "13.2", "14", "15"}


def report(case):
    return ibis_refimpl.load(case.path, drafts=case.drafts).report()


@pytest.mark.parametrize(
    ("bundle", "birds"), [("1.1x", X), ("1.1y", Y), ("1.1z", Z), ("2.0-pending", PENDING)]
)
def test_a_bundle_has_the_birds_of_the_header(bundle, birds):
    names = {draft.name for draft in CATALOG.expand([bundle])}
    assert {name.removeprefix("bird") for name in names if name.startswith("bird")} == birds


def test_every_draft_has_errata_and_every_erratum_its_cases():
    assert len(DRAFTS) == 19
    for draft in DRAFTS:
        assert draft.errata, draft.name
        for erratum in draft.errata:
            assert erratum.cases and set(erratum.cases) <= set(CASES), (draft.name, erratum.id)


def differs_without(draft, case):
    others = [each.name for each in CATALOG.expand(case.drafts) if each is not draft]
    document = ibis_refimpl.load(case.path, drafts=others)
    values = json.loads(json.dumps(document.dump()))
    is_same = document.report().verdict == case.verdict
    return not is_same or any(ibis_corpus.mismatches(case.values, values))


@pytest.mark.parametrize("draft", BIRDS, ids=lambda draft: draft.name)
def test_a_bird_changes_the_verdict_or_the_values_of_a_scored_case(draft):
    own = (case for id, case in CASES.items() if id.startswith(f"rollup/{draft.name}/"))
    scored = [case for case in own if draft.name in case.drafts and case.verdict != "either"]
    assert any(differs_without(draft, case) for case in scored)


@pytest.mark.parametrize("id", [id for id in CASES if id.startswith("rollup/bird8.2/")])
def test_there_is_no_monotonicity_note_but_those_stated(id):
    found = [note.line for note in report(CASES[id]).notes]
    assert found == [note.line for note in CASES[id].notes]


@pytest.mark.parametrize("name", ["defined-here", "defined-in-package-file", "package-file"])
def test_a_package_definition_is_unsupported(name):
    assert report(CASES[f"rollup/bird10.1/{name}"]).verdict == "unsupported"


@pytest.mark.parametrize("bundle", ["1.1z", "2.0-pending"])
def test_the_drafts_give_values_even_for_faulty_files(bundle):
    for case in CASES.values():
        values = ibis_refimpl.load(case.path, drafts=[bundle]).dump()
        assert json.loads(json.dumps(values, allow_nan=False)) == values, case.id
