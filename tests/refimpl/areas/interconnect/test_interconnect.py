"""What the corpus cannot say of interconnect models: imports, messages and a user's copy."""

import shutil
import subprocess
import sys

import pytest

import ibis_refimpl
import ibis_spec
from refimpl.interconnect_support import (
    DRAFT27,
    RAILS,
    component,
    domain,
    group,
    model,
    model_set,
    path_of,
    selector,
    write,
)


def found(path, drafts=()):
    return [(each.rule, each.message) for each in ibis_refimpl.check(path, drafts).findings]


def rules(path, drafts=()):
    return [rule for rule, _ in found(path, drafts)]


@pytest.mark.parametrize("version", ["5.0", "7.2"])
def test_a_plain_file_loads_none_of_it(tmp_path, version):
    script = "import sys, ibis_refimpl; ibis_refimpl.check(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, write(tmp_path, component(), version)]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "ibis_refimpl.areas.component.pins" in loaded
    assert not [each for each in loaded if each.startswith("ibis_refimpl.areas.interconnect")]
    names = ("interconnect", "connectivity", "touchstone", "resolve")
    assert not {f"ibis_refimpl.{each}" for each in names}.intersection(loaded)


@pytest.mark.parametrize(
    ("draft", "body", "rule"),
    [
        (
            DRAFT27,
            component(selector("M *")) + model("M", *path_of("P1"), draft=True),
            "ict-terminal/not-an-io-pin",
        ),
        (
            "pdn",
            component(RAILS + domain("D", "Bus_label VDD1", "Signal_name VDD")),
            "pdn-domain/pin-on-both-terminals",
        ),
    ],
)
def test_a_users_copy_of_a_draft_works_alike(tmp_path, draft, body, rule):
    copy = shutil.copytree(ibis_spec.standard().draft(draft).folder, tmp_path / "mine")
    manifest = copy / "draft.toml"
    text = manifest.read_text("utf-8").replace(f'name = "{draft}"', 'name = "mine"')
    manifest.write_text(text.replace('ratified_in = "7.1"\n', ""), "utf-8")
    assert rules(write(tmp_path, body), [copy]) == [rule]


def test_a_count_far_larger_than_the_file_is_not_walked(tmp_path):
    huge = model("M", *path_of("A1"), head="File_IBIS-ISS absent.iss net", count=10**17)
    path = write(tmp_path, component(group("G", "S NA")) + model_set("S", huge))
    (_, missing), (rule, message) = found(path)
    assert str(tmp_path / "absent.iss") in missing
    assert rule == "terminal/line-missing"
    assert f"terminal 3, nor for {10**17 - 3} more" in message


def test_a_shared_model_is_judged_once_for_each_component(tmp_path):
    write(tmp_path, model_set("S", model("M", *path_of("B7"))), name="shared.ims")
    groups = group("G", "S shared.ims") + group("H", "S shared.ims")
    body = component(groups, "B7 X DQ\n", "Has") + component(groups, name="Lacks")
    (finding,) = ibis_refimpl.check(write(tmp_path, body)).findings
    assert finding.file.endswith("shared.ims")
    assert finding.message == "B7 is not a pin of [Component] Lacks"


def test_the_draft_looks_for_files_in_any_version(tmp_path):
    absent = model("M", *path_of("A1"), head="File_IBIS-ISS absent.iss net", draft=True)
    path = write(tmp_path, component(selector("M *")) + absent, "2.1")
    assert rules(path, [DRAFT27]) == ["file-reference/not-found"]


def test_nc_in_pin_mapping_is_no_bus_label(tmp_path):
    path = write(tmp_path, component(RAILS + domain("D", "Bus_label NC", "Signal_name VSS")), "7.1")
    assert rules(path) == ["pdn-domain/undefined-bus-label"]


def test_unmapped_supply_pins_hide_no_wrong_label_under_the_draft(tmp_path):
    rows = "A1 VSS VDD\nA2 VSS VDD\nA3 VSS VDD\nA4 VSS VXX\n"
    path = write(tmp_path, component(f"[Pin Mapping] pulldown_ref pullup_ref\n{rows}"), "6.1")
    errors = ibis_refimpl.check(path, [DRAFT27]).errors
    assert [each.rule for each in errors] == ["pin-mapping/label-without-supply"]
