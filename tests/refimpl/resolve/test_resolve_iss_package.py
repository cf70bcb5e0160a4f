"""`resolve` with the draft iss-package."""

import ibis_refimpl
from ibis_harness import schema
from ibis_harness.check import resolved
from ibis_refimpl.resolve import Choices, resolve
from refimpl.interconnect_support import BUFFER, PINS, component, write

PACKAGES = """\
[ISS Packages]
[ISS Package] lead
ISS_Package_File n2.iss
ISS_Package_Subckt net
Port 1 Pad.A1
Port 2 Pin.A1
[ISS Package] pair
ISS_Package_File pair.iss
ISS_Package_Subckt coupled
Port 1 PinHP1
Port 2 PadHP1
Port 3 PinHPV
Port 4 PadHPV
Port 5 PinHNV
Port 6 PadHNV
ISS_Package_Subckt plain
Port 1 PinP
Port 2 PinN
Port 3 PadP
Port 4 PadN
Parameter Td 99p
Parameter Zo 51
[End ISS Packages]
"""
NETLIST = ".subckt coupled a b c d e f\n.ends\n.subckt plain a b c d Td=1p Zo=50\n.ends\n"


def segments(folder, **choices):
    (folder / "pair.iss").write_text(NETLIST)
    pairs = "[Diff Pin] inv_pin vdiff tdelay_typ\nA1 A2 NA NA\n"
    chip = component(pairs, PINS.replace("DQ1 DQ", "DQ1 RX").replace("DQ2 DQ", "DQ2 RX"))
    chip = chip.replace("[Manufacturer]", "ISS_Package lead\n[Manufacturer]")
    receiver = BUFFER.replace("DQ", "RX").replace("Vinl", "ISS_Package pair zo = 45\nVinl")
    path = write(folder, chip + receiver + PACKAGES, "5.0")
    result = resolve(ibis_refimpl.load(path, ["iss-package"]), Choices(**choices))
    assert result["verdict"] == "legal"
    assert schema.fault(result, "resolve") is None
    pins = result["components"][0]["pins"]
    return {each["pin"]: each["path"][0] for each in pins}, "\n".join(resolved.lines(result))


def ports(segment):
    return [(each["subcircuit"], *each["ports"].values()) for each in segment["subcircuits"]]


def test_the_components_package_comes_before_the_models(tmp_path):
    found, _ = segments(tmp_path)
    assert ports(found["A1"]) == [("net", [2], [1]), ("coupled", [3], [4]), ("plain", [1], [3])]
    assert ports(found["A2"]) == [("coupled", [5], [6]), ("plain", [2], [4])]
    assert found["A3"]["source"] == "package"
    assert segments(tmp_path, up_to="package_model")[0]["A1"]["source"] == "package"


def test_a_chosen_subcircuit_comes_first_with_its_parameters(tmp_path):
    found, text = segments(tmp_path, iss_subcircuits=("plain",))
    assert found["A2"]["subcircuits"][0]["parameters"] == [
        {"name": "Td", "value": 99e-12},
        {"name": "zo", "value": 45},
    ]
    assert "plain of pair.iss (pin=2 pad=4) Td=99p zo=45; or coupled" in text
