"""The commands `check`, `dump` and `rules`."""

import json

import pytest

from harness.runner_support import invoke
from ibis_spec import standard
from refimpl.samples import CHIP, with_component_keyword

ILLEGAL = CHIP.replace("1 SIG buf", "1 SIG buf\n2 SIG2 other")
WARNED = CHIP.replace("R_pkg 0.2 0.1 0.3", "R_pkg 0.2 0.1 4.7K")
UNSUPPORTED = with_component_keyword("[Clock Pins] clocked_pins relationship").replace("7.0", "7.1")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    def write(text, folder="."):
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
        (tmp_path / folder / "chip.ibs").write_text(text, encoding="utf-8")
        return "chip.ibs" if folder == "." else f"{folder}/chip.ibs"

    return write


@pytest.mark.parametrize(
    ("text", "options", "code", "verdict"),
    [
        (CHIP, [], 0, "legal"),
        (ILLEGAL, [], 1, "illegal"),
        (ILLEGAL, ["--ignore", "pin/undefined-model-name"], 0, "legal"),
        (WARNED, [], 0, "legal"),
        (WARNED, ["--strict"], 1, "legal"),
        (UNSUPPORTED, [], 3, "unsupported"),
        (UNSUPPORTED, ["--as-version", "7.0"], 1, "illegal"),
    ],
    ids=range(7),
)
def test_the_exit_code_follows_the_verdict(write, text, options, code, verdict):
    result = invoke("check", write(text), *options)
    assert result.exit_code == code
    assert f"chip.ibs: {verdict} " in result.stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["absent.ibs"], "absent.ibs"),
        (["--draft", "pnd"], "pnd is neither"),
        (["--as-version", "6.5"], "6.5 is not an IBIS version"),
        (["--ignore", "pin/too-lung"], "did you mean pin/too-long"),
    ],
)
def test_a_wrong_call_names_its_cause(write, options, cause):
    result = invoke("check", write(CHIP), *options)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_json_has_the_published_form(write):
    data = json.loads(invoke("check", write(ILLEGAL), "--format", "json").stdout)
    assert "other" in data["files"][0]["findings"][0].pop("message")
    place = {"file": "chip.ibs", "line": 12, "column": 8}
    finding = {"rule": "pin/undefined-model-name", "severity": "error", **place}
    file = {"path": "chip.ibs", "version": "7.0", "drafts": [], "verdict": "illegal"}
    assert data == {"schema_version": 1, "files": [{**file, "findings": [finding]}]}


def test_sarif_places_each_finding_and_describes_its_rule(write):
    result = invoke("check", write(ILLEGAL, "my models"), "absent.ibs", "--format", "sarif")
    log = json.loads(result.stdout)
    (run,) = log["runs"]
    (found,) = run["results"]
    rule = run["tool"]["driver"]["rules"][found["ruleIndex"]]
    assert (log["version"], found["level"], rule["id"]) == ("2.1.0", "error", found["ruleId"])
    assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))
    assert found["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20models/chip.ibs"},
        "region": {"startLine": 12, "startColumn": 8},
    }
    assert run["invocations"][0]["executionSuccessful"] is False
    assert rule["help"]["text"].endswith(f" rules/{rule['id']}.html")
    assert "helpUri" not in rule


def test_sarif_links_to_the_page_of_a_rule_once_the_manual_has_an_address(write, monkeypatch):
    monkeypatch.setenv("IBIS_CONFORMANCE_MANUAL", "https://example.org/manual/")
    log = json.loads(invoke("check", write(ILLEGAL), "--format", "sarif").stdout)
    (rule,) = log["runs"][0]["tool"]["driver"]["rules"]
    assert rule["helpUri"] == f"https://example.org/manual/rules/{rule['id']}.html"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_is_checked_in_order_past_a_file_that_cannot_be_read(write, jobs):
    for folder, text in {"lib/a": CHIP, "lib/b": "", "lib/c/d": ILLEGAL, "lib/.git": ""}.items():
        write(text, folder)
    result = invoke("check", "lib", "--jobs", jobs, "--format", "json")
    data = json.loads(result.stdout)
    assert [each["verdict"] for each in data["files"]] == ["legal", "illegal"]
    assert (len(data["unreadable"]), result.exit_code) == (1, 2)


@pytest.mark.parametrize("command", ["check", "dump"])
def test_control_characters_never_reach_the_terminal(write, command):
    text = CHIP.replace("SIG buf", "SIG b\x1b[2J\x9b\u202e").replace(
        "[End]", "[End]\n[\x1b]0;x\x07]"
    )
    result = invoke(command, write(text))
    assert result.exit_code == 1
    assert result.output.replace("\n", "").isprintable()


def test_dump_gives_si_units(write):
    result = invoke("dump", write(CHIP))
    c_pkg = json.loads(result.stdout)["components"][0]["package"]["c_pkg"]
    assert (result.exit_code, c_pkg) == (0, {"typ": 5e-13, "min": 4e-13, "max": 6e-13})


def test_dump_of_an_illegal_file_gives_what_was_read_and_the_errors(write):
    result = invoke("dump", write(ILLEGAL))
    assert (result.exit_code, json.loads(result.stdout)["models"][0]["name"]) == (1, "buf")
    assert "pin/undefined-model-name" in result.stderr


def test_rules_lists_them_all():
    listed = json.loads(invoke("rules", "--format", "json").stdout)["rules"]
    assert [each["id"] for each in listed] == list(standard().rules)


def test_rules_explains_one_with_both_examples():
    out = invoke("rules", "pin/too-long").stdout
    assert all(part in out for part in ("Clause: IBIS 7.0", "Illegal: ", "Legal: ", "\n>"))


def test_rules_of_a_version_leave_out_the_later_ones():
    assert "bus-label/" in invoke("rules", "--as-version", "7.0").stdout
    assert "bus-label/" not in invoke("rules", "--as-version", "6.1").stdout
