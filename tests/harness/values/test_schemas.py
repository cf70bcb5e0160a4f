import json

import jsonschema
import pytest

import ibis_corpus
import write_schemas
from harness.runner_support import invoke
from ibis_harness import schema
from ibis_harness.fuzzing.seeded import seeded_cases
from ibis_harness.values.dump_schema import places
from ibis_harness.values.reference import expected_dump


def test_the_published_files_are_those_of_the_spec_data():
    for name, text in write_schemas.texts().items():
        fresh = (schema.FOLDER / name).read_text("utf-8") == text
        assert fresh, f"{name} is stale: run python tools/write_schemas.py"


@pytest.mark.parametrize("name", ["dump", "check", "certificate"])
def test_each_is_a_schema(name):
    data = json.loads((schema.FOLDER / f"{name}.schema.json").read_bytes())
    jsonschema.Draft202012Validator.check_schema(data)


def test_every_number_has_its_unit():
    numbers = [each for each in places() if "number" in each.schema.get("type", ())]
    assert len(numbers) > 500
    assert [each.pattern for each in numbers if "x-unit" not in each.schema] == []
    units = {each.pattern: each.schema["x-unit"] for each in numbers}
    assert units["/components/*/pins/*/l_pin"] == "H"
    assert units["/models/*/ramp/dv_dt_r/min/dt"] == "s"
    assert [units[f"/models/*/pullup/*/{column}"] for column in range(4)] == ["V", "A", "A", "A"]
    assert [units[f"/models/*/rising_waveforms/*/rows/*/{each}"] for each in (0, 1)] == ["s", "V"]


@pytest.mark.slow
def test_every_expected_dump_exists_and_fits_the_schema():
    cases = [*ibis_corpus.load(large=False), *seeded_cases(100, 0, illegal=False)]
    legal = [each for each in cases if each.verdict == "legal" and not each.drafts]
    faults = {each.id: schema.fault(expected_dump(each), "dump") for each in legal}
    assert len(faults) > 1500
    assert {key: fault for key, fault in faults.items() if fault} == {}


@pytest.mark.parametrize("options", [(), ("--fragment",), ("--quality",)])
def test_what_check_prints_fits_its_schema(options):
    folder = ibis_corpus.store.ROOT / "header/file-rev"
    paths = [folder / name / "header.ibs" for name in ("repeated", "at-sign", "absent")]
    printed = json.loads(invoke("check", *paths, "--format", "json", "--jobs", 1, *options).stdout)
    assert schema.fault(printed, "check") is None
    assert printed["files"][0]["findings"] and printed["unreadable"]
