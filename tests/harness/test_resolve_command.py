"""The command `resolve`: its tables, its JSON and its exit codes."""

import json
import random

import pytest

from harness.runner_support import invoke
from ibis_harness import schema
from ibis_harness.check import resolved
from refimpl.interconnect_support import (
    DRAFT27,
    PINS,
    RAILS,
    component,
    domain,
    group,
    model,
    model_set,
    package_model,
    path_of,
    selector,
    write,
)

VSS = "Pin_Rail signal_name VSS"
TOUCHSTONE = "File_TS n.s3p\nUnused_port_termination Resistance 50"
RATIFIED = (
    component(
        "[Package Model] p\n"
        + RAILS
        + "[Die Supply Pads] signal_name bus_label\np1 VDD VDD1\ng1 VSS\n"
        + group("G", "S NA")
        + domain("core", "Bus_label VDD1", "Signal_name VSS", "on", "off"),
        PINS.replace("A4 DQ4 DQ", "A4 DQ4 DQ 50m NA 1.5p"),
    )
    + package_model("p", ["A3", "G1"], "[Merged Pins] G1\nG2\n")
    + model_set(
        "S",
        model("dq1", *path_of("A1"), None, VSS, head=TOUCHSTONE),
        model("dq2", *path_of("A2", "Pin", "Pad", "Aggressor_Only"), "A_gnd"),
        model("lead", "Pin_Rail signal_name VDD", "Pad_Rail pad_name p1"),
        model("die", "Pad_Rail bus_label VDD1", "Buffer_Rail bus_label VDD1"),
    )
)
DRAFTED = component(RAILS + selector("M *")) + model(
    "M", *path_of("A1"), None, head='File_IBIS-ISS n3.iss net\nParam len Value "a b"', draft=True
)


def squeezed(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def test_the_tables(tmp_path):
    result = invoke("resolve", write(tmp_path, RATIFIED, "7.1"), "--corner", "min")
    assert result.exit_code == 0
    assert not {
        "[Component] Chip, corner min",
        "A1 DQ1 DQ pin to buffer interconnect (1) dq1, terminal 1",
        "A2 DQ2 DQ pin to pad interconnect (2) dq2, terminal 1, aggressor only",
        "pad to buffer short (3)",
        "A3 DQ3 DQ pin to buffer [Package Model] (4) R=0 L=1n C=1p",
        "A4 DQ4 DQ pin to buffer [Pin] (5) R=50m L=1n C=1.5p",
        "G2 VSS GND pin to buffer [Package Model] (7) merged into G1",
        "A3 DQ VSS 0V VDD2 (VDD) 3V VSS 0V VDD2 (VDD) 3V",
        "4 Pin_Rail signal_name VSS (reference) pins G1 G2",
        "2 Buffer_Rail bus_label VDD1 pullup_ref of buffers A1 A2, with their clamps",
        "[PDN Domain] core: on (default; not used: off)",
        "C_pdn=4n R_pdn=5m R_leak=2k",
        "2 Pad_Rail signal_name VSS die pad g1",
    }.difference(squeezed(result))
    assert "unused 3: each through 50 ohm to the reference terminal" in result.stdout


def test_the_json_has_the_choices(tmp_path):
    options = ["--interconnect", "lead", "--interconnect", "die", "--pdn-model", "core=off"]
    result = invoke("resolve", write(tmp_path, RATIFIED, "7.1"), "--format", "json", *options)
    data = json.loads(result.stdout)
    assert schema.fault(data, "resolve") is None
    (found,) = data["components"]
    assert [each["model"] for each in found["interconnect_models"]] == ["lead", "die"]
    assert found["pdn_domains"][0]["model"]["used"] == ["off"]
    del found["pins"][0]["path"][0]["why"]
    assert schema.fault(data, "resolve") is not None


def test_a_wrong_call_exits_with_2(tmp_path):
    result = invoke("resolve", write(tmp_path, RATIFIED, "7.1"), "--package-model", "q")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr == "error: no package model is called q\nhint: choose from p\n"
    result = invoke("resolve", write(tmp_path, package_model("p", ["A1"]), name="b.pkg"))
    assert result.exit_code == 2
    assert "has no [Component]" in result.stderr


def test_an_illegal_file_exits_with_1_and_cannot_steer_the_terminal(tmp_path):
    result = invoke("resolve", write(tmp_path, component(pins="A1 \x1b[2Jx DQ\n")))
    assert result.exit_code == 1
    assert "syntax/character" in result.stderr
    assert "illegal" in result.stdout.splitlines()[0]
    assert "\x1b" not in result.output


@pytest.mark.parametrize(("body", "options"), [(RATIFIED, []), (DRAFTED, ["--draft", DRAFT27])])
def test_a_damaged_file_still_resolves(tmp_path, body, options):
    chance, lines = random.Random(27), body.splitlines()
    for index in range(1, len(lines)):
        words = lines[index].split() or [""]
        words[chance.randrange(len(words))] = chance.choice(["", "NA", "x y", "0", "A1"])
        damaged = "\n".join([*lines[:index], " ".join(words), *lines[index + 1 :], ""])
        result = invoke("resolve", write(tmp_path, damaged, "7.1"), "--format", "json", *options)
        data = json.loads(result.stdout)
        assert schema.fault(data, "resolve") is None, damaged
        assert any(line.startswith("[Component] Chip") for line in resolved.lines(data))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (0.2, "200m"),
        (-1.5e-12, "-1.5p"),
        (999.9999e-9, "1u"),
        (1e6, "1M"),
        (1e-20, "1e-20"),
    ],
)
def test_numbers_have_the_scale_letters_of_ibis(value, text):
    assert resolved.number(value) == text
