"""Every keyword of the 7.0 tree has a legal case, in each place where the tree has it."""

import ibis_corpus
import ibis_refimpl
from ibis_spec.definitions import normal

HEADER = "IBIS Ver, Comment Char, File Name, File Rev, Date, Source, Notes, Disclaimer, Copyright"
TABLES = "Pulldown, Pullup, GND Clamp, POWER Clamp, Ramp, Rising Waveform, Falling Waveform"
MATRIX = "Bandwidth, Row"
# IBIS 7.0 section 3.3, written down apart from the spec data. An end keyword is required wherever
# its section is, so it needs no entry.
TREE = {
    ".ibs": f"""{HEADER}, Component, Model Selector, Model, Submodel, External Circuit, Test Data,
        Test Load, Define Package Model, Interconnect Model Set, End""",
    ".pkg": f"{HEADER}, Define Package Model, End",
    ".ebd": f"{HEADER}, Begin Board Description, End",
    ".ims": f"{HEADER}, Interconnect Model Set, End",
    "Component": """Manufacturer, Package, Pin, Package Model, Alternate Package Models,
        Interconnect Model Group, Pin Mapping, Bus Label, Die Supply Pads, Diff Pin, Repeater Pin,
        Series Pin Mapping, Series Switch Groups, Node Declarations, Circuit Call,
        Begin EMI Component""",
    "Begin EMI Component": "Pin EMI, Pin Domain EMI",
    "Model": f"""{TABLES}, Model Spec, Receiver Thresholds, Add Submodel, Driver Schedule,
        Temperature Range, Voltage Range, Pullup Reference, Pulldown Reference,
        POWER Clamp Reference, GND Clamp Reference, External Reference, C Comp Corner, TTgnd,
        TTpower, ISSO PU, ISSO PD, Rgnd, Rpower, Rac, Cac, On, Off, R Series, L Series, Rl Series,
        C Series, Lc Series, Rc Series, Series Current, Series MOSFET, Initial Delay,
        External Model, Algorithmic Model, Begin EMI Model""",
    "Rising Waveform": "Composite Current",
    "Falling Waveform": "Composite Current",
    "Submodel": f"{TABLES}, Submodel Spec, POWER Pulse Table, GND Pulse Table, Initial Delay",
    "Test Data": """Rising Waveform Near, Falling Waveform Near, Rising Waveform Far,
        Falling Waveform Far, Diff Rising Waveform Near, Diff Falling Waveform Near,
        Diff Rising Waveform Far, Diff Falling Waveform Far""",
    "Define Package Model": """Manufacturer, OEM, Description, Number Of Sections, Number Of Pins,
        Pin Numbers, Merged Pins, Model Data""",
    "Model Data": "Resistance Matrix, Inductance Matrix, Capacitance Matrix",
    "Resistance Matrix": MATRIX,
    "Inductance Matrix": MATRIX,
    "Capacitance Matrix": MATRIX,
    "Begin Board Description": """Manufacturer, Number Of Pins, Pin List, Path Description,
        Reference Designator Map""",
    "Interconnect Model Set": "Manufacturer, Description, Interconnect Model",
}


def places(node):
    for child in node.children:
        yield normal(node.keyword.name), normal(child.keyword.name)
        yield from places(child)


def test_every_keyword_of_the_tree_has_a_legal_case():
    wanted = {(normal(parent), normal(each)) for parent in TREE for each in TREE[parent].split(",")}
    for case in ibis_corpus.load(large=False):
        is_plain = case.verdict == "legal" and case.version == "7.0" and not case.drafts
        if wanted and is_plain:
            for document in ibis_refimpl.load(case.path).reading.included:
                wanted -= set(places(document.root))
    assert sorted(wanted) == []
