"""`resolve` with interconnect models, by IBIS 7.0 sections 5 and 11 and by Draft 27."""

import pytest

import ibis_refimpl
from ibis_refimpl.resolve import Choices, resolve
from ibis_spec import IbisError
from refimpl.interconnect_support import (
    DRAFT27,
    RAILS,
    component,
    group,
    model,
    model_set,
    package_model,
    path_of,
    selector,
    write,
)

VSS = "Pin_Rail signal_name VSS"
PADS = "[Die Supply Pads] signal_name bus_label\np1 VDD VDD1\np2 VDD VDD2\n"
CLOSING_EXAMPLE = (
    "Pin_Rail signal_name VDD",
    "Pin_Rail signal_name VSS",
    "Buffer_Rail bus_label VDD1",
    "Buffer_Rail bus_label VDD2",
    "Buffer_Rail signal_name VSS",
)


def resolved(folder, body, drafts=(), **choices):
    document = ibis_refimpl.load(write(folder, body, "6.1" if drafts else "7.0"), drafts)
    assert document.report().errors == ()
    return resolve(document, Choices(**choices))["components"][0]


def in_group(folder, *models, rails=RAILS):
    return resolved(folder, component(rails + group("G", "S NA")) + model_set("S", *models))


def in_selector(folder, *terminals, **keys):
    body = component(RAILS + selector("M *")) + model("M", *terminals, draft=True, **keys)
    return resolved(folder, body, [DRAFT27])


def path(found, pin):
    (entry,) = (each for each in found["pins"] if each["pin"] == pin)
    return [(s["from"], s["to"], s.get("model", s["source"])) for s in entry["path"]]


@pytest.mark.parametrize("form", ["Draft 27", "7.0"])
def test_the_closing_example_joins_what_the_text_says(tmp_path, form):
    if form == "7.0":
        found = in_group(tmp_path, model("M", *CLOSING_EXAMPLE))
    else:
        found = in_selector(tmp_path, *CLOSING_EXAMPLE)
    joins = {}
    for terminal in found["interconnect_models"][0]["terminals"]:
        node = found["nodes"][terminal["node"]]
        buffers = [f"{each['terminal']} {each['pin']}" for each in node["buffers"]]
        joins[terminal["number"]] = node["pins"] + node["pads"] + buffers
    assert joins == {
        1: ["P1", "P2"],
        2: ["G1", "G2"],
        3: ["pullup_ref A1", "pullup_ref A2"],
        4: ["pullup_ref A3", "pullup_ref A4"],
        5: ["pulldown_ref A1", "pulldown_ref A2", "pulldown_ref A3", "pulldown_ref A4"],
    }
    assert found["nodes"]["Buffer_Rail bus_label VDD1"]["clamps"] == [
        {"pin": pin, "terminal": "power_clamp_ref"} for pin in ("A1", "A2")
    ]
    assert path(found, "G2") == [("pin", "buffer", "M")]


def test_what_a_group_leaves_of_a_signals_path(tmp_path):
    found = in_group(
        tmp_path,
        model("lead", *path_of("A1", "Pin", "Pad"), *path_of("A2", "Pin", "Pad"), VSS),
        model("die", *path_of("A1", "Pad"), *path_of("A3", "Pad"), "A_gnd"),
    )
    assert path(found, "A1") == [("pin", "pad", "lead"), ("pad", "buffer", "die")]
    assert path(found, "A2") == [("pin", "pad", "lead"), ("pad", "buffer", "short")]
    assert path(found, "A3") == [("pin", "pad", "package"), ("pad", "buffer", "die")]
    # A rail that is only a reference has no path in the model.
    assert path(found, "A4") == path(found, "G1") == [("pin", "buffer", "package")]
    assert found["nodes"]["A_gnd"]["interface"] == "ground"
    assert found["nodes"]["Pad_I/O pin_name A3"]["pads"] == ["A3"]


@pytest.mark.parametrize(
    ("die_pad", "first", "second"),
    [
        ("bus_label VDD1", "on-die", "on-die"),
        ("signal_name VDD", "on-die", "on-die"),
        ("pad_name p2", "short", "on-die"),
    ],
)
def test_rail_models_meet_at_overlapping_pads(tmp_path, die_pad, first, second):
    found = in_group(
        tmp_path,
        model("lead", "Pin_Rail pin_name P1", "Pad_Rail pad_name p1"),
        model("on-die", f"Pad_Rail {die_pad}", "Buffer_Rail signal_name VDD"),
        rails=RAILS + PADS,
    )
    assert path(found, "P1") == [("pin", "pad", "lead"), ("pad", "buffer", first)]
    assert path(found, "P2") == [("pin", "pad", "package"), ("pad", "buffer", second)]


def test_a_buffers_supply_terminal_needs_no_pin_mapping(tmp_path):
    found = in_group(
        tmp_path, model("M", "Pin_Rail pin_name P1", "Pullup_ref pin_name A1"), rails=""
    )
    assert path(found, "P1") == [("pin", "buffer", "M")]
    assert path(found, "P2") == [("pin", "buffer", "package")]


def test_a_pin_takes_the_model_in_which_it_is_a_victim(tmp_path):
    edge = [each for pin in ("A1", "A2") for each in path_of(pin, mark="Aggressor_Only")]
    found = in_group(tmp_path, model("edge", *edge), model("middle", *path_of("A1")))
    first, second = (each["path"][0] for each in found["pins"][:2])
    assert (first["model"], first["terminal"], first["aggressor_only"]) == ("middle", 1, False)
    assert (second["model"], second["terminal"], second["aggressor_only"]) == ("edge", 3, True)


def test_the_choice_of_a_group(tmp_path):
    write(tmp_path, model_set("T", model("far", *path_of("A2"))), name="far.ims")
    groups = "[Package Model] p\n" + group("G", "S NA") + group("H", "T far.ims")
    near = model_set("S", model("near", *path_of("A1")), model("other", *path_of("A3")))
    body = component(groups) + near + package_model("p", ["A1", "A2", "A3"])

    def sources(**choices):
        found = resolved(tmp_path, body, **choices)
        return [path(found, pin)[0][2] for pin in ("A1", "A2", "A3")]

    assert sources() == ["near", "package_model", "other"]
    assert sources(interconnect=("H",)) == ["package_model", "far", "package_model"]
    assert sources(interconnect=("near",)) == ["near", "package_model", "package_model"]
    assert sources(up_to="package_model") == ["package_model"] * 3
    with pytest.raises(IbisError, match="G and H are not in one group"):
        sources(interconnect=("G", "H"))


def test_a_selector_sets_other_package_data_aside(tmp_path):
    lead, die = (path_of("A1", "Pin", "Pad"), path_of("A1", "Pad"))
    models = model("lead", *lead, draft=True) + model("die", *die, draft=True)
    body = component(selector("lead *", "die *")) + models
    found = resolved(tmp_path, body, [DRAFT27])
    assert found["interconnect"] == {
        "used": ["lead"],
        "is_default": True,
        "available": ["lead", "die"],
    }
    assert path(found, "A1") == [("pin", "pad", "lead"), ("pad", "buffer", "none")]
    assert path(found, "A2") == [("pin", "buffer", "none")]
    found = resolved(tmp_path, body, [DRAFT27], interconnect=("die", "lead"))
    assert path(found, "A1") == [("pin", "pad", "lead"), ("pad", "buffer", "die")]


def ending(found):
    unused = found["interconnect_models"][0]["unused"]
    return unused["ranges"], unused["ending"], unused["resistance"], unused["to"]


GAPS = (None, *path_of("A1"), None, None, VSS)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("Open", ("open", None, None)),
        ("Reference", ("reference_impedance", None, "reference")),
        ("Resistance 43.5", ("resistance", 43.5, "reference")),
    ],
)
def test_unused_ports(tmp_path, line, wanted):
    head = f"File_TS n.s5p\nUnused_port_termination {line}"
    found = in_group(tmp_path, model("M", *GAPS, head=head))
    assert ending(found) == ([[1, 1], [4, 5]], *wanted)
    terminals = found["interconnect_models"][0]["terminals"]
    assert [each["number"] for each in terminals if each["is_reference"]] == [6]


@pytest.mark.parametrize(
    ("head", "wanted"),
    [
        ("File_TS n.s5p", ("reference_impedance", None, "reference")),
        ("File_IBIS-ISS n6.iss net", ("least_resistance", 1e6, "ground")),
        ("File_TS n.s5p\nUnused_Terminal_Termination = 1k", ("resistance", 1e3, "ground")),
    ],
)
def test_unused_terminals_of_the_draft(tmp_path, head, wanted):
    assert ending(in_selector(tmp_path, *GAPS, head=head)) == ([[1, 1], [4, 5]], *wanted)


def test_unused_terminals_are_not_listed_one_by_one(tmp_path):
    found = in_selector(tmp_path, *path_of("A1"), head="File_IBIS-ISS n2.iss net", count=10**17)
    assert ending(found)[0] == [[3, 10**17]]
