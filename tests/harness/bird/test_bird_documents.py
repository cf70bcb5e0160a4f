"""Nothing that looks like IBIS is dropped in silence, and a BIRD's text agrees with its draft."""

import tomllib
from functools import cache
from pathlib import Path

import pytest

from harness.bird_support import WEIGHT, bird_json, paragraph, run, write_docx, write_draft
from harness.runner_support import invoke

DOCUMENTS = Path(__file__).parents[2] / "data" / "proposals" / "documents"
RANGE = "pin-weight/out-of-range"
CLOCKS = """\
[keywords."Clock Pins"]
replace = true
parents = ["Component"]
headings = ["clocked_pins", "relationship"]
rows.min = 1
rows.fields.clock_pin = { type = "word", max_length = 5, refers_to = ["Pin.pin"] }
rows.fields.clocked_pin = { type = "word", max_length = 5, refers_to = ["Pin.pin"] }
rows.fields.relationship = { type = "choice", choices = ["Unspecified"] }
[tables.ami-reserved-parameters.DC_Offset]
clause = "BIRD"
first_ami_version = "7.0"
usages = ["In"]
types = ["Float"]
formats = ["Value"]
direction = "Rx"
"""
COURIER = '<w:rPr><w:rFonts w:ascii="Courier New"/></w:rPr>'


@pytest.fixture(scope="module")
def draft_of(tmp_path_factory):
    return cache(lambda body: write_draft(tmp_path_factory.mktemp("draft"), body))


@pytest.fixture
def examine(tmp_path, draft_of):
    def examined(text, body=WEIGHT, name="bird.txt"):
        folder = draft_of(body)
        if isinstance(text, str):
            (tmp_path / name).write_text(text, encoding="utf-8")
        code, outcome = bird_json(
            "examples", folder, tmp_path / name if type(text) is str else text
        )
        return outcome | {"code": code}

    return examined


def found(outcome, key="findings"):
    return [(each["at"], each["rule"]) for example in outcome["examples"] for each in example[key]]


def unchecked(outcome):
    return [(each["first"], each["last"], each["is_meant"]) for each in outcome["unchecked"]]


def differing(outcome):
    return [(each["at"], each["severity"]) for each in outcome["differences"]]


def test_every_planted_fault_is_found_and_no_good_example_is_flagged(examine):
    """The heading above each example of the document says what it holds."""
    outcome = examine(DOCUMENTS / "bird.docx", CLOCKS)
    choice, malformed = "clock-pins/bad-choice", "clock-pins/malformed"
    faults = {
        3: [(24, choice)],
        4: [(27, malformed)],
        5: [(36, "clock-pins/too-long")],
        6: [(43, malformed), (44, choice)],
        7: [(47, "keyword/unknown"), (48, choice)],
        8: [(51, choice), (52, choice)],
        11: [(66, "ami-reserved/usage"), (67, "ami/bad-character")],
        12: [(71, "document/misspelt-parameter"), (71, "ami-reserved/usage")],
        14: [(83, choice)],
        15: [(87, choice)],
        16: [(91, choice), (92, choice)],
    }
    assert found(outcome) == [each for example in faults.values() for each in example]
    assert found(outcome, "intended") == [(56, malformed)]
    assert unchecked(outcome) == [(59, 60, True)]
    assert differing(outcome) == [(9, "error"), (10, "error"), (11, "warning")]


@pytest.mark.parametrize(
    ("name", "lines"), [("silent-drop.txt", [4, 5, 6]), ("words.txt", [7, 9, 10])]
)
def test_a_wordy_row_does_not_end_an_example(examine, name, lines):
    assert [at for at, _ in found(examine(DOCUMENTS / name, CLOCKS))] == lines


@pytest.mark.parametrize(
    "between",
    [
        "A2 is not specified",
        "clk data",
        "A2 1.",
        "Some heavy pins",
        "(continued on the next page)",
        "The rows below are for the pins of the second bank.",
        "\nNote: these are heavy.\n",
        "\nThe rows below are for the pins\nof the second bank.\n",
    ],
)
def test_no_line_hides_the_rows_after_it(examine, between):
    text = f"Example:\n[Pin Weight]\nA1 1\n{between}\nA3 0"
    assert found(examine(text))[-1] == (text.count("\n") + 1, RANGE)


def test_a_wordy_last_row_is_a_fault_and_wrapped_prose_is_not(examine):
    start = "Example:\n[Pin Weight]\nA1 1\n"
    assert found(examine(f"{start}A2 is not known\n")) == [(4, "pin-weight/malformed")]
    assert found(examine(f"{start}A1 is the pin\nthat has the most weight.\n")) == []


def test_what_cannot_be_placed_is_listed_and_is_no_pass(examine):
    good = "Example:\n[Pin Weight]\nA1 1\n\nThat is all there is to it.\n"
    assert examine(good)["code"] == 0
    lost = examine(f"{good}```\nR1 n1 n2 50\nR2 n2 0 50\n```\n", name="bird.md")
    assert (lost["code"], unchecked(lost)) == (3, [(7, 8, False)])
    marked = examine(f"{good}```\n| not IBIS\nR1 n1 n2 50\nR2 n2 0 50\n```\n", name="bird.md")
    assert (marked["code"], unchecked(marked)) == (0, [(7, 9, True)])
    assert unchecked(examine(f"{good}```spice\nR1 n1 n2 50\n```\n", name="bird.md")) == []
    doubtful = examine(f"{good}\n[Pin Weight]\nA1\n")
    assert (doubtful["code"], unchecked(doubtful)) == (3, [(7, 8, False)])


def test_a_tree_that_the_document_never_closes_is_checked(examine):
    outcome = examine("Example:\n(Tx_Rj (Usage Info) (Type Float)\n (Value 1)")
    assert found(outcome) == [(2, "ami/unbalanced-parentheses")]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("|* Example:\n|* [Pin Weight]\n|* A1 0\n|* The weights are those of the pins.\n", [3]),
        ("|* A rule.\n|*------\n|** [Pin Weight]\n|** A1 0\n", [4]),
        ("Example:\n[Pin Weight]\n|* pin weight\nA1 1\n|* A2 0\n|* BIRD9 ADDITION FOR 2.0\n", [5]),
        ("Example:\n[Pin Weight]\nA1 1\n| A2 0\n", []),
    ],
)
def test_change_bars_are_read(examine, text, lines):
    assert found(examine(text)) == [(line, RANGE) for line in lines]


def test_a_tree_behind_change_bars_is_read(examine):
    outcome = examine('|* (Tx_Rj (Usage Info)\n|*   (Type String) (Value "x"))\n')
    assert [rule for _, rule in found(outcome)] == ["ami-reserved/type"]


@pytest.mark.parametrize(
    ("cue", "mark"),
    [
        ("Example:", "| illegal"),
        ("Example:", f"| expect error {RANGE}"),
        ("Illegal example:", ""),
        ("The following example is illegal, as a weight is positive:", ""),
    ],
)
def test_an_example_may_be_illegal_on_purpose_and_then_must_be(examine, cue, mark):
    pins = "[Pin] signal_name model_name\nA1 VDD POWER\n"
    outcome = examine(f"{cue}\n{pins}[Pin Weight]\nA1 0 {mark}\n")
    assert (outcome["code"], found(outcome), found(outcome, "intended")) == (0, [], [(5, RANGE)])
    outcome = examine(f"{cue}\n{pins}[Pin Weight]\nA1 1 {mark}\n")
    assert outcome["code"] in (1, 3) and (found(outcome) or unchecked(outcome))


def test_a_mark_excuses_only_its_own_line_and_rule(examine):
    rows = "A1 0 | illegal\nA2 0\nA3 0 | expect error pin-weight/duplicate\n"
    outcome = examine(f"Example:\n[Pin Weight]\n{rows}")
    assert found(outcome) == [(4, RANGE), (5, RANGE), (5, "document/not-illegal")]


def test_a_rule_in_the_prose_marks_no_example(examine):
    cue = "A weight of zero is illegal. An example follows:"
    assert found(examine(f"{cue}\n[Pin Weight]\nA1 0\n")) == [(3, RANGE)]


def test_alternatives_are_checked_one_by_one(examine):
    rows = "[Model Spec]\n| A first example\nWeak_R 1k NA NA\nWeak_V 1 NA NA\n|\n"
    rows += "Weak_I 1u NA NA\nWeak_V {} NA NA\n"
    several = examine(f"Examples:\n{rows.format(1)}")
    assert found(several) == [] and [at for at, _ in found(several, "alternatives")] == [7, 8]
    assert (8, "model-spec/bad-number") in found(examine(f"Examples:\n{rows.format('x')}"))
    assert [at for at, _ in found(examine(f"Example:\n{rows.format(1)}"))] == [7, 8]


def test_text_that_is_replaced_is_not_held_to_the_draft(examine):
    old = "Keyword: [Pin Weight]\nRequired: Yes\nExample:\n[Pin Weight]\nA1 0\n"
    outcome = examine(f"Replace the following text:\n{old}with:\n[Pin Weight]\nA1 1\nA2 0\n")
    assert (found(outcome), unchecked(outcome)) == ([(10, RANGE)], [(5, 6, True)])
    assert found(examine(f"Replace the following text:\n{old}")) == [(6, RANGE)]


def styled(text, style):
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{run(text)}</w:p>'


def style(id, properties="", name="", base=""):
    head = f'<w:name w:val="{name or id}"/><w:basedOn w:val="{base}"/>'
    return f'<w:style w:styleId="{id}">{head}{properties}</w:style>'


def test_word_styles_tell_code_from_prose_and_hide_text(examine, tmp_path):
    styles = [
        style("Fixed", COURIER),
        style("Sample", base="Fixed"),
        style("Old", "<w:rPr><w:strike/></w:rPr>"),
        style("Older", base="Old"),
        style("Loop", base="Loop"),
        style("H", name="heading 2"),
    ]
    struck = run("-", '<w:rPr><w:rStyle w:val="Older"/></w:rPr>')
    kept = run("0", '<w:rPr><w:rStyle w:val="Old"/><w:strike w:val="0"/></w:rPr>')
    hidden = run("-", "<w:rPr><w:vanish/></w:rPr>")
    start = '<w:p><w:pPr><w:pStyle w:val="Sample"/></w:pPr>'
    body = [
        styled("This is all that there is to say of the weights.", "Loop"),
        styled("[Pin Weight]", "Sample"),
        f"{start}{run('A1 ')}{struck}{hidden}{run('1')}</w:p>",
        styled("A2 0", "Older"),
        f"{start}{run('A3 ')}{kept}</w:p>",
        styled("Heavy pin", "Sample"),
        styled("A4 0", "H"),
        styled("[Pin Weight]", "Sample"),
        styled("A1 1", "Sample"),
        paragraph("more words"),
    ]
    outcome = examine(write_docx(tmp_path / "bird.docx", "".join(body), styles="".join(styles)))
    assert found(outcome) == [(5, RANGE), (6, "pin-weight/bad-number")]


def test_fonts_tell_nothing_where_the_prose_is_in_courier_too(examine, tmp_path):
    lines = ["Example:", "[Pin Weight]", "A1 1", "", "Background Information"]
    lines += ["This is all that there is to say of it."] * 2
    body = "".join(f"<w:p>{run(each, COURIER)}</w:p>" for each in lines)
    assert examine(write_docx(tmp_path / "bird.docx", body))["code"] == 0


HEAT = """\
[keywords.Heat]
parents = ["Component"]
end = "End Heat"
parameters.T_max = { type = "number" }
parameters.T_peak = { type = "number" }
"""


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Keywords: [Heat], [End Heat]\nRequired: No\nSub-Params: T_max,\n T_peak\nIt is.", []),
        ("| Keyword: [Heat] |\n| Required: Yes |", ["is optional in the draft"]),
        ("**Keyword:** [Heat]\nRequired: Yes, if it is hot", ["was not compared"]),
        ("Keyword: [Heat]\nSub-Params: T_max", ["lacks T_peak"]),
        ("Keyword: [Heat]\nSub-Params: T_max, T_peak and Time", ["has Time"]),
        ("Keyword: [Heet]", ["no `Keyword:` line defines it", "which the draft lacks"]),
        ("Keyword: [Heat]\nKeyword: [Ramp]\nSub-Params: dV/dt_r, dV/dt_f, R_load, C_x", ["C_x"]),
        (
            "Keyword: [Heat]\nParameter: Rx_Rj\nDirection: Tx\nType: Float, UI\nUsage: Info",
            ["and the draft Rx", "and the draft Info, Out, Dep"],
        ),
    ],
)
def test_definitions_are_compared_with_the_draft(examine, text, said):
    messages = [each["message"] for each in examine(text, HEAT)["differences"]]
    assert len(messages) == len(said) and all(map(str.__contains__, messages, said)), messages


BIRD = """\
Keywords: [Heat], [End Heat]
Required: No
Description: Used under [Model] to give "limits" \\ of \x07heat.
Sub-Params: T_max, C_th
Example:
[Heat] hot
T_max = 125
C_th 1m NA NA
0 1.5
1 NA
[End Heat]

Keyword: [Pin Heat]
Required: Yes
Sub-Params: Power
Example:
[Pin Heat] Power
A1 1m

Keyword: [Ramp]
Sub-Params: dV/dt_r, dV/dt_f, R_load, C_load

Parameter: Rx_Heat
Required: No
Direction: Rx
Descriptors:
  Usage: Info, Out
  Type: Float
  Format: Value
Example:
(Rx_Heat (Usage Info) (Type Float) (Value 1))
"""


def test_a_draft_starts_from_the_document_and_agrees_with_it(tmp_path):
    document, folder = tmp_path / "bird.txt", tmp_path / "heat"
    document.write_text(BIRD, encoding="utf-8")
    assert invoke("bird", "new", folder, "--from", document).exit_code == 0
    data = tomllib.loads((folder / "draft.toml").read_text(encoding="utf-8"))
    heat, pins, ramp = data["keywords"].values()
    assert (heat["parents"], heat["end"]) == (["Model"], "End Heat")
    assert heat["parameters"] == {
        "T_max": {"type": "number", "equals": True},
        "C_th": {"type": "corners"},
    }
    assert (pins["required"], pins["headings"]) == (True, ["Power"])
    assert pins["rows"]["fields"] == {"name": {"type": "word"}, "power": {"type": "number"}}
    assert list(ramp["parameters"]) == ["C_load"]
    assert data["tables"]["ami-reserved-parameters"]["Rx_Heat"]["usages"] == ["Info", "Out"]
    code, checked = bird_json("check", folder, "--count", 0)
    assert (code, len(checked["cases"])) == (0, 3)
    code, outcome = bird_json("examples", folder, document)
    assert (code, len(outcome["examples"]), outcome["differences"]) == (0, 3, [])


def test_a_document_without_definitions_starts_nothing(tmp_path):
    result = invoke("bird", "new", tmp_path / "x", "--from", DOCUMENTS / "silent-drop.txt")
    assert result.exit_code == 2 and "Keyword:" in result.stderr and not (tmp_path / "x").exists()


def test_a_bird_that_was_adopted_starts_over_the_version_that_it_amended(tmp_path):
    text = "Keyword: [Die Supply Pads]\nSub-Params: signal_name, bus_label\n"
    text += "Usage Rules: Each names a signal under the [Pin] keyword.\nExample:\n"
    text += "[Die Supply Pads] signal_name bus_label\nD1 VDD\nD2 VDD core\n\n"
    text += "Parameter: BCI_ID\nUsage: In\nType: String\nFormat: Value\n"
    (tmp_path / "bird.txt").write_text(text)
    invoke("bird", "new", tmp_path / "old", "--from", tmp_path / "bird.txt", "--over", "6.1")
    data = tomllib.loads((tmp_path / "old" / "draft.toml").read_text(encoding="utf-8"))
    pads = data["keywords"]["Die Supply Pads"]
    assert (pads["parents"], pads["rows"]["counts"]) == (["Component"], [2, 3])
    assert bird_json("check", tmp_path / "old", "--count", 1)[0] == 0
