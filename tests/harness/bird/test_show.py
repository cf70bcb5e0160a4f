import json
import tomllib

import pytest
from jsonschema import Draft202012Validator

from harness.bird_support import write_draft
from harness.runner_support import invoke
from ibis_harness.bird import showing
from ibis_spec import standard
from ibis_spec.flaws import flaws
from ibis_spec.manifest import SCHEMA
from ibis_spec.overlay import overlay

CATALOG = standard()
PROFILE = CATALOG.profile("7.0")
DATA = PROFILE.data


def show(*arguments):
    result = invoke("bird", "show", *arguments)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.parametrize("kind", ["keywords", "limits", "tables", "files"])
def test_every_entry_reads_back_as_it_is(kind):
    assert DATA[kind]
    for id, entry in DATA[kind].items():
        shown = tomllib.loads("\n".join(showing.entries(PROFILE, id)))
        assert overlay({}, shown)[kind][id] == entry


@pytest.mark.parametrize(
    "name", ["diff_pin", "[Model]", "tx_dcd", "pin-name-length", "pin/too-long", "Vmeas", "Range"]
)
def test_a_copy_is_a_draft_that_changes_nothing(tmp_path, name):
    draft = CATALOG.draft(write_draft(tmp_path, show(name)))
    after = CATALOG.profile("7.0", [draft])
    assert (after.keywords, after.limits) == (PROFILE.keywords, PROFILE.limits)
    assert after.tables == PROFILE.tables and after.rules.keys() == PROFILE.rules.keys()
    assert flaws(CATALOG, draft) == []


def test_a_keyword_comes_with_the_names_that_an_expression_may_use():
    assert "{pin, inv_pin, vdiff," in show("Diff", "Pin")
    assert "self.rising_waveforms: a list, each [Rising Waveform]; optional" in show("Model")


def test_a_limit_comes_with_its_places():
    said = " ".join(show("pin-name-length").replace("#", "").split())
    assert "[Pin] pin" in said and "[Pin EMI] pin" in said and "[Pin Numbers]" in said


def test_a_drafts_names_are_known_with_it(tmp_path):
    assert "above = 0" in show("Pin Weight", "--draft", write_draft(tmp_path))
    assert "[Diff Pin]" in show() and "Tx_DCD" in show()


def test_a_wrong_name_gets_the_nearest():
    result = invoke("bird", "show", "Tx_DDC")
    assert result.exit_code == 2 and "did you mean Tx_DCD?" in result.stderr


def test_the_editors_schema_offers_names_and_refuses_what_ours_does():
    schema = json.loads(show("--schema"))
    Draft202012Validator.check_schema(schema)
    assert "Diff Pin" in schema["properties"]["keywords"]["properties"]
    validator = Draft202012Validator(schema)
    assert all(validator.is_valid(each.data) for each in CATALOG.drafts.values())
    assert not validator.is_valid({"keywords": {"Pin": {"requird": True}}})


def test_every_key_has_a_description_for_an_editor():
    schema = json.loads(SCHEMA.read_bytes())

    def is_described(key):
        target = schema
        for step in key.get("$ref", "#").split("/")[1:]:
            target = target[step]
        return "description" in key or (target is not schema and is_described(target))

    tables = {name: each.get("properties", {}) for name, each in schema["$defs"].items()}
    bare = [(n, k) for n, keys in tables.items() for k in keys if not is_described(keys[k])]
    assert bare == [("draft", "module"), ("erratum", "id")]
