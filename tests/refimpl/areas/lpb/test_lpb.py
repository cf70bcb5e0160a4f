"""LPB designs: the rows of the source's table, the terminals of `short`, and the guards."""

import json
import random
import shutil
import subprocess
import sys

import pytest

import ibis_corpus
import ibis_refimpl
from harness.runner_support import invoke
from ibis_harness import schema
from ibis_refimpl import UnreadableFile
from ibis_refimpl.resolve.design import resolve_design

CASES = ibis_corpus.ROOT / "lpb"
# One component with every kind of package data, so that only the design decides.
IBIS = """\
[IBIS Ver] 7.0
[File Name] chip.ibs
[File Rev] 1.0
[Component] Demo
[Manufacturer] Example Devices
[Package]
R_pkg 0.1 0.05 0.15
L_pkg 1nH NA NA
C_pkg 0.2pF NA NA
[Pin] signal_name model_name R_pin L_pin C_pin
B1 SIG_TEST1 rx 0.2 2nH 0.3pF
B2 SIG_TEST2 rx
V1 VDD1 POWER
V2 VDD2 POWER
G1 VSSA GND
G2 VSS GND
[Package Model] QFN
[Bus Label] signal_name
VCC1A_BUS VDD1
VCC1B_BUS VDD1
VCC2_BUS VDD2
VSSA_BUS VSSA
VSS_BUS VSS
[Die Supply Pads] signal_name bus_label
PAD1 VDD1 VCC1A_BUS
[Series Pin Mapping] pin_2 model_name
V1 G2 decap
[Interconnect Model Group] full
leads NA
[End Interconnect Model Group]
[Model] rx
Model_type Input
Vinl = 0.6V
Vinh = 1.2V
C_comp 0.5pF NA NA
[Voltage Range] 1.8V NA NA
[Model] decap
Model_type Series
C_comp 0 NA NA
[Voltage Range] 1.8V NA NA
[C Series] 1nF NA NA
[Define Package Model] QFN
[Manufacturer] Example Devices
[OEM] Example Packaging
[Description] One lead
[Number Of Pins] 1
[Pin Numbers]
B1
[Model Data]
[Inductance Matrix] Sparse_matrix
[Row] B1
B1 5e-9
[Capacitance Matrix] Sparse_matrix
[Row] B1
B1 1e-12
[End Model Data]
[End Package Model]
[Interconnect Model Set] leads
[Interconnect Model] first
File_IBIS-ISS lead.iss lead
Number_of_terminals = 2
1 Pin_I/O pin_name B1
2 Buffer_I/O pin_name B1
[End Interconnect Model]
[Interconnect Model] second
File_IBIS-ISS lead.iss lead
Number_of_terminals = 2
1 Pin_I/O pin_name B2
2 Pad_I/O pin_name B2
[End Interconnect Model]
[End Interconnect Model Set]
[End]
"""
KINDS = ("package", "pin", "package_model", "interconnect")


def design(*ports, prolog="", reffile="chip.ibs"):
    connections = "".join(
        f'<connection socket_name="s" port_id="{number}">\n'
        f'<ibis:ref_port component="Demo">{each}</ibis:ref_port></connection>\n'
        for number, each in enumerate(ports, 1)
    )
    reference = f'<reference format="IBIS" reffile="{reffile}">\n{connections}</reference>'
    return f'{prolog}<LPB_CFORMAT><module name="m">\n{reference}</module></LPB_CFORMAT>\n'


def write(folder, text):
    (folder / "chip.ibs").write_text(IBIS)
    (folder / "lead.iss").write_text(".subckt lead a b\nR1 a b 0.1\n.ends\n")
    (folder / "design.xml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / "design.xml"


def resolved(folder, *ports):
    result = resolve_design(ibis_refimpl.load(write(folder, design(*ports))))
    assert result["verdict"] == "legal"
    assert schema.fault(result, "resolve") is None
    return result["components"]


def sources(entry):
    return {pin["pin"]: [each["source"] for each in pin["path"]] for pin in entry["pins"]}


def rules(path):
    return [each.rule for each in ibis_refimpl.check(path).findings]


@pytest.mark.parametrize("without_model", ["", "<without_model/>"])
@pytest.mark.parametrize(
    ("element", "row", "source", "inductance"),
    [
        ("", (None, None, None, None), "unknown", None),
        ('<pkg type="short"/>', (False, False, False, False), "short", None),
        ('<pkg type="package"/>', (True, False, False, False), "package", 1e-9),
        ('<pkg type="pin"/>', (False, True, False, False), "pin", 2e-9),
        ('<pkg type="package_model"/>', (False, False, True, False), "package_model", 5e-9),
        ('<interconnect name="first"/>', (False, False, False, True), "interconnect", None),
    ],
)
def test_each_row_of_the_table(tmp_path, without_model, element, row, source, inductance):
    (entry,) = resolved(tmp_path, without_model + element)
    instance, pin = entry["lpb"], entry["pins"][0]
    wanted = {"model": not without_model, **dict(zip(KINDS, row, strict=True))}
    assert instance["instantiates"] == wanted
    assert instance["models"] == ([] if without_model else ["rx", "decap"])
    assert (pin["buffer"] is None) == bool(without_model)
    assert sources(entry)["B1"] == [source]
    assert pin["path"][0].get("values", {}).get("inductance") == inductance
    assert bool(instance["terminals"]) == (source == "short")
    assert [each["model"] for each in entry["interconnect_models"]] == ["first"] * bool(row[3])


def test_short_offers_the_names_of_the_sources_sample(tmp_path):
    (entry,) = resolved(tmp_path, '<pkg type="short"/>')
    offered = {}
    for each in entry["lpb"]["terminals"]:
        offered.setdefault(each["kind"], {})[each["name"]] = each["signal_name"]
    assert list(offered["pin_name"]) == ["B1", "B2", "V1", "V2", "G1", "G2"]
    assert offered["pin_name"]["B2"] == "SIG_TEST2"
    assert list(offered["signal_name"]) == ["SIG_TEST1", "SIG_TEST2", "VDD1", "VDD2", "VSSA", "VSS"]
    assert offered["pad_name"] == {"PAD1": "VDD1"}
    assert offered["bus_label"] == {
        "VCC1A_BUS": "VDD1",
        "VCC1B_BUS": "VDD1",
        "VCC2_BUS": "VDD2",
        "VSSA_BUS": "VSSA",
        "VSS_BUS": "VSS",
    }


def test_ports_of_one_row_make_one_entry(tmp_path):
    first, second = '<interconnect name="first"/>', '<interconnect name="second"/>'
    wired, bare = resolved(tmp_path, first, "<without_model/>", second)
    assert [each["port_id"] for each in wired["lpb"]["ports"]] == ["1", "3"]
    assert bare["lpb"]["ports"] == [{"socket_name": "s", "port_id": "2"}]
    assert sources(wired)["B2"] == ["interconnect", "short"]
    assert sources(wired)["V1"] == ["none"]


@pytest.mark.parametrize("name", ["full", "leads"])
def test_a_group_or_set_stands_for_its_models_and_pkg_fills_the_rest(tmp_path, name):
    (entry,) = resolved(tmp_path, f'<pkg type="package"/><interconnect name="{name}"/>')
    assert [each["model"] for each in entry["interconnect_models"]] == ["first", "second"]
    assert sources(entry)["V1"] == ["package"]


def test_the_command_gives_a_table(tmp_path):
    result = invoke("resolve", write(tmp_path, design('<without_model/><pkg type="short"/>', "")))
    lines = [" ".join(each.split()) for each in result.output.splitlines()]
    assert result.exit_code == 0
    assert "instantiated no no no no no" in lines
    assert "instantiated yes simulator simulator simulator simulator" in lines
    assert "VCC1B_BUS bus_label VDD1" in lines


def test_only_a_component_and_a_corner_can_be_chosen(tmp_path):
    path = write(tmp_path, design('<pkg type="package"/>'))
    result = invoke("resolve", path, "--format", "json", "--corner", "max", "--component", "Demo")
    (entry,) = json.loads(result.output)["components"]
    assert entry["pins"][0]["path"][0]["values"]["resistance"] == 0.15
    assert invoke("resolve", path, "--component", "Other").exit_code == 2
    assert invoke("resolve", path, "--interconnect", "first").exit_code == 2


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*/design.xml")), ids=lambda x: x.parent.name)
def test_every_case_resolves(path):
    result = invoke("resolve", path)
    assert result.exit_code in (0, 1, 3)
    assert f"{path}: " in result.stdout
    assert schema.fault(resolve_design(ibis_refimpl.load(path)), "resolve") is None


def test_a_folder_gives_its_designs_and_no_other_xml(tmp_path):
    write(tmp_path, design("", prolog="<!-- <project> -->"))
    for name in ("utf-16", "shift-jis"):
        shutil.copy(CASES / "encoding" / name / "design.xml", tmp_path / f"{name}.XML")
    (tmp_path / "cut.xml").write_text("<LPB_CFORMAT><module>")
    (tmp_path / "pom.xml").write_text("<!-- <LPB_CFORMAT> --><project/>")
    (tmp_path / "rules.xml").write_text("<LPB_RFORMAT/>")
    (tmp_path / "empty.xml").write_text("")
    files = json.loads(invoke("check", tmp_path, "--format", "json").output)["files"]
    verdicts = {each["path"][len(str(tmp_path)) + 1 :]: each["verdict"] for each in files}
    legal = ("chip.ibs", "design.xml", "shift-jis.XML", "utf-16.XML")
    assert verdicts == {"cut.xml": "illegal", **dict.fromkeys(legal, "legal")}


LAUGHS = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (design("&a9;", prolog=f'<!DOCTYPE x [<!ENTITY a0 "ha">{LAUGHS}]>'), "expands no entities"),
        (design("&e;", prolog='<!DOCTYPE x [<!ENTITY e SYSTEM "lead.iss">]>'), "expands no"),
        (design("", prolog='<!DOCTYPE x SYSTEM "x.dtd">', reffile="&e;"), "external DTD"),
        (design("", prolog='<?xml version="1.0" encoding="punycode"?>'), "encoding punycode"),
        (design("", prolog='<?xml version="1.0" encoding="nothing"?>'), "encoding nothing"),
        ("<project><pkg/></project>", "its root is project"),
        ("\n", "is empty"),
    ],
)
def test_what_is_refused(tmp_path, text, reason):
    with pytest.raises(UnreadableFile, match=reason):
        ibis_refimpl.check(write(tmp_path, text))


def test_an_external_dtd_is_not_opened(tmp_path):
    # If it were read, pkg would have a type.
    (tmp_path / "lpb.dtd").write_text('<!ATTLIST pkg type CDATA "short">')
    prolog = f'<!DOCTYPE LPB_CFORMAT SYSTEM "{(tmp_path / "lpb.dtd").as_uri()}">'
    assert rules(write(tmp_path, design("<pkg/>", prolog=prolog))) == ["lpb/pkg-type"]


@pytest.mark.parametrize("reffile", ["../chip.ibs", "..\\chip.ibs", "{path}", "{uri}"])
def test_a_reference_does_not_leave_the_folder(tmp_path, reffile):
    outside = tmp_path / "chip.ibs"
    outside.write_text(IBIS)
    (tmp_path / "inner").mkdir()
    text = design("", reffile=reffile.format(path=outside, uri=outside.as_uri()))
    document = ibis_refimpl.load(write(tmp_path / "inner", text))
    assert document.report().verdict == "unsupported"
    assert document.reading.included == [document]


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs privileges")
def test_a_link_to_the_design_is_no_ibis_file(tmp_path):
    path = write(tmp_path, design("", reffile="link.ibs"))
    (tmp_path / "link.ibs").symlink_to(path)
    assert rules(path) == ["lpb/file-not-followed"]


def test_deep_nesting_and_long_lines_are_no_fault(tmp_path):
    nested = "<a>" * 50_000 + "</a>" * 50_000
    document = ibis_refimpl.load(write(tmp_path, design(nested + '<pkg type="pin"/>')))
    assert document.report().findings == ()
    assert document.dump()["references"][0]["ports"][0]["pkg"] == "pin"


@pytest.mark.parametrize(
    ("declared", "codec", "found"),
    [
        ("Windows-31J", "cp932", []),
        ("UTF-16LE", "utf-16-le", []),
        ("ISO-2022-JP", "iso2022_jp", []),
        ("UTF-16", "utf-8", ["lpb/encoding"]),
        ("Shift_JIS", "utf-8-sig", ["lpb/encoding"]),
    ],
)
def test_declared_encodings(tmp_path, declared, codec, found):
    text = design("", prolog=f"<?xml version='1.0' encoding='{declared}'?><!-- 表 -->")
    assert rules(write(tmp_path, text.encode(codec))) == found


def test_damage_gives_a_verdict_or_a_reason(tmp_path):
    rng, verdicts = random.Random(0), set()
    sound = design('<pkg type="pin"/>', '<interconnect name="first"/>').encode()
    for _ in range(60):
        at = rng.randrange(len(sound))
        damaged = sound[:at] + rng.choice([b"", b"x", b"<", b"\0", b"\xff"]) + sound[at + 1 :]
        verdicts.add(resolve_design(ibis_refimpl.load(write(tmp_path, damaged)))["verdict"])
    assert {"legal", "illegal"} <= verdicts


def test_an_ibis_file_loads_none_of_it(tmp_path):
    script = "import sys, ibis_refimpl; ibis_refimpl.check(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, write(tmp_path, "").with_name("chip.ibs")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "ibis_refimpl.areas.component.pins" in loaded
    assert not {"ibis_refimpl.areas.lpb.reader", "defusedxml"}.intersection(loaded)
