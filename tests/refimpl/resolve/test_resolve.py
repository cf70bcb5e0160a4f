"""`resolve` below interconnect models: [Package], [Pin], package models, rails and PDN domains."""

import pytest

import ibis_refimpl
from ibis_refimpl.resolve import Choices, resolve
from ibis_spec import IbisError
from refimpl.interconnect_support import PINS, RAILS, component, domain, package_model, write

OWN = PINS.replace("A1 DQ1 DQ", "A1 DQ1 DQ 0.5 5n 0").replace("A2 DQ2 DQ", "A2 DQ2 DQ NA 6n NA")
ALTERNATES = (
    "[Package Model] plain\n[Alternate Package Models]\nbig\n[End Alternate Package Models]\n"
)
DOMAINS = domain("core", "Signal_name VSS", "Bus_label VDD1", "on", "off") + domain(
    "io", "Signal_name VDD", "Signal_name VSS", "slow", "off"
)


def resolved(folder, body, version="7.0", drafts=(), verdict="legal", **choices):
    result = resolve(ibis_refimpl.load(write(folder, body, version), drafts), Choices(**choices))
    assert result["verdict"] == verdict
    found = result["components"][0]
    return found | {"pins": {each["pin"]: each for each in found["pins"]}}


def only(found, pin):
    (segment,) = found["pins"][pin]["path"]
    assert (segment["from"], segment["to"]) == ("pin", "buffer")
    return segment


def values(found, pin):
    return tuple(only(found, pin)["values"].values())


@pytest.mark.parametrize(
    ("corner", "package"),
    [("typ", (0.2, 2e-9, 2e-12)), ("min", (0.1, 1e-9, 2e-12)), ("max", (0.3, 2e-9, 3e-12))],
)
def test_pin_overrides_package_value_by_value(tmp_path, corner, package):
    found = resolved(tmp_path, component(pins=OWN), corner=corner)
    assert values(found, "A1") == (0.5, 5e-9, 0)
    assert values(found, "A2") == (package[0], 6e-9, package[2])
    assert values(found, "A3") == package
    assert [only(found, pin)["source"] for pin in ("A1", "A2", "A3")] == ["pin", "pin", "package"]
    assert list(only(found, "A2")["origins"].values()) == ["package", "pin", "package"]


def test_a_package_model_overrides_only_for_its_pins(tmp_path):
    write(tmp_path, package_model("big", ["A2", "A1"], scale=4), name="other.pkg")
    body = component(ALTERNATES, OWN) + package_model("plain", ["A1", "A3"])
    found = resolved(tmp_path, body)
    assert found["package_model"] == {
        "used": ["plain"],
        "is_default": True,
        "available": ["plain", "big"],
    }
    assert values(found, "A1") == (0, 1e-9, 1e-12)
    assert [only(found, pin)["source"] for pin in ("A2", "A4")] == ["pin", "package"]

    found = resolved(tmp_path, body, package_model="big")
    assert not found["package_model"]["is_default"]
    assert values(found, "A1") == (0, 8e-9, 8e-12)
    assert only(found, "A1")["file"] == str(tmp_path / "other.pkg")
    assert only(found, "A3")["source"] == "package"

    assert values(resolved(tmp_path, body, up_to="pin"), "A1") == (0.5, 5e-9, 0)
    assert values(resolved(tmp_path, body, up_to="package"), "A1") == (0.2, 2e-9, 2e-12)
    with pytest.raises(IbisError, match="would not be used"):
        resolved(tmp_path, body, package_model="big", up_to="pin")


def test_sections_are_given_from_the_die(tmp_path):
    head = package_model("p", ["A1"]).partition("[Number Of Pins]")[0]
    stub = "A1 Len=0 L=1n / Fork Len=2 C=1p / Endfork"
    model = f"{head}[Number Of Sections] 2\n[Number Of Pins] 1\n[Pin Numbers]\n{stub}\n"
    found = resolved(tmp_path, component("[Package Model] p\n") + model + "[End Package Model]\n")
    assert only(found, "A1")["values"] is None
    assert only(found, "A1")["sections"] == [
        {"len": 0, "l": 1e-9},
        {"fork": [{"len": 2, "c": 1e-12}]},
    ]


def test_supply_pins_merge_by_keyword_and_by_bus(tmp_path):
    pins = PINS + "G3 VSS GND\nG4 VSS GND\n"
    model = package_model("p", ["P1", "G2", "G1"], "[Merged Pins] G1\nG3\n")
    found = resolved(tmp_path, component("[Package Model] p\n" + RAILS, pins) + model)
    assert only(found, "G3")["into"] == "G1"
    assert only(found, "G4")["into"] == "G2"
    # P2 has the signal of P1, but a bus of its own.
    assert only(found, "P2")["source"] == "package"


def test_no_pin_merges_without_pin_mapping(tmp_path):
    found = resolved(tmp_path, component("[Package Model] p\n") + package_model("p", ["G1"]))
    assert only(found, "G2")["source"] == "package"


def test_an_undefined_package_model_gives_no_lower_data(tmp_path):
    found = resolved(tmp_path, component("[Package Model] absent\n"), verdict="illegal")
    assert only(found, "A1")["source"] == "unknown"


def test_the_rails_of_a_buffer(tmp_path):
    rails = RAILS.replace("A1 VSS VDD1 NC NC NC", "A1 VSS VDD1 NC VDD2 VDD2")
    pins = resolved(tmp_path, component(rails, PINS + "N1 x NC\n"), corner="min")["pins"]
    assert {key: tuple(each.values()) for key, each in pins["A1"]["buffer"]["rails"].items()} == {
        "pulldown_ref": ("VSS", "VSS", 0),
        "pullup_ref": ("VDD1", "VDD", 3.0),
        "gnd_clamp_ref": ("VSS", "VSS", 0),
        "power_clamp_ref": ("VDD2", "VDD", 3.0),
        "ext_ref": ("VDD2", "VDD", None),
    }
    assert (pins["P2"]["bus_label"], pins["P2"]["buffer"], pins["N1"]["buffer"]) == (
        "VDD2",
        None,
        None,
    )


def test_the_columns_of_the_first_pin_mapping_bird(tmp_path):
    mapping = "[Pin_Mapping] gnd pwr\nA1 GB PB\nP1 NC PB\nG1 GB NC\n"
    path = write(tmp_path, component(mapping, "A1 DQ1 DQ\nP1 VDD POWER\nG1 VSS GND\n"), "1.1")
    pin = resolve(ibis_refimpl.load(path, ["bird5.2"]))["components"][0]["pins"][0]
    assert pin["buffer"]["rails"]["pullup_ref"] == {
        "bus_label": "PB",
        "signal_name": "VDD",
        "voltage": 3.3,
    }


def test_a_pdn_domain_at_its_corners(tmp_path):
    pads = "[Die Supply Pads] signal_name bus_label\np1 VDD VDD1\np2 VDD VDD2\ng1 VSS\ng2 VSS\n"
    body = component(RAILS + pads + DOMAINS)
    for corner, wanted in {"min": (4e-9, 5e-3, 2e3), "max": (1e-9, 6e-3, 3e3)}.items():
        found = resolved(tmp_path, body, "7.1", corner=corner)
        core = found["pdn_domains"][0]
        assert (core["c_pdn"], core["r_pdn"], core["r_leak"]) == wanted
    ports = [[found["nodes"][p]["pads"] for p in each["ports"]] for each in found["pdn_domains"]]
    assert ports == [[["g1", "g2"], ["p1"]], [["p1", "p2"], ["g1", "g2"]]]


@pytest.mark.parametrize(
    ("chosen", "used"),
    [
        ((), ["on", "slow"]),
        (("off",), ["off", "off"]),
        (("io=off",), ["on", "off"]),
        (("off", "core=on"), ["on", "off"]),
    ],
)
def test_the_choice_of_pdn_models(tmp_path, chosen, used):
    found = resolved(tmp_path, component(RAILS + DOMAINS), drafts=["pdn"], pdn_models=chosen)
    assert [each["model"]["used"][0] for each in found["pdn_domains"]] == used
    farads = [2e-9 if each == "off" else 1e-9 for each in used]
    assert [each["c_pdn"] for each in found["pdn_domains"]] == farads


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"component": "Chop"}, "no component is called Chop"),
        ({"corner": "slow"}, "no corner is called slow"),
        ({"package_model": "p"}, "no package model is called p"),
        ({"interconnect": ("G",)}, "no interconnect group, set or model is called G"),
        ({"pdn_models": ("io=on",)}, "no PDN model is called io=on"),
        ({"pdn_models": ("on", "off")}, "core takes one model, but on and off are chosen"),
    ],
)
def test_a_wrong_choice_is_refused(tmp_path, choices, message):
    with pytest.raises(IbisError, match=message):
        resolved(tmp_path, component(RAILS + DOMAINS), "7.1", **choices)


def test_a_choice_applies_to_the_components_that_offer_it(tmp_path):
    models = package_model("plain", ["A1"]) + package_model("big", ["A1"])
    body = component("[Package Model] plain\n", name="One") + component(ALTERNATES, name="Two")
    document = ibis_refimpl.load(write(tmp_path, body + models))
    found = resolve(document, Choices(package_model="big"))["components"]
    assert [each["package_model"]["used"] for each in found] == [["plain"], ["big"]]
    found = resolve(document, Choices(component="Two"))["components"]
    assert [each["name"] for each in found] == ["Two"]
    with pytest.raises(IbisError, match="no package model"):
        resolve(document, Choices(component="One", package_model="big"))
