import pytest

from harness.bird_support import (
    SOURCES,
    bird_json,
    needs_sources,
    paragraph,
    run,
    write_docx,
    write_draft,
)
from harness.runner_support import invoke
from ibis_harness.bird.documents import docx

RANGE = "pin-weight/out-of-range"


@pytest.fixture
def examine(tmp_path):
    folder = write_draft(tmp_path)

    def examined(content, name="bird.txt", draft=folder):
        if content is not None:
            (tmp_path / name).write_bytes(content if type(content) is bytes else content.encode())
        return bird_json("examples", draft, tmp_path / name)[1]

    return examined


def found(outcome, severity=None):
    findings = (each for example in outcome["examples"] for each in example["findings"])
    return [(each["at"], each["rule"]) for each in findings if severity in (None, each["severity"])]


def spans(outcome):
    return [(each["first"], each["last"]) for each in outcome["examples"]]


PROSE = """\
Keyword: [Pin Weight]
The weights are listed for the pins that are named under the
[Component] Keyword Group
[Pin Weight] is optional.
[Pin], [Model] and [Ramp] are unchanged.
Column length limits are:
    [Pin Weight]     5 characters max
These keywords are affected:
    [Pulldown]
    [Pullup]
[Pulldown]    GND - POWER    POWER + POWER
C_comp is not affected by any of this.
File_TS rules:
The form, with an example below:
[Voltage Range] <typ> <min> <max>
[Bus Label]

signal_name\tbus_label
VDD1\tCORE_BUS
\tIO_BUS
[1] A. Writer, A Paper, 1999
"""


def test_prose_is_no_example(examine, tmp_path):
    outcome = examine(PROSE)
    assert spans(outcome) == [] and {3, 4, 7, 9} <= set(outcome["passed_over"])
    assert invoke("bird", "examples", tmp_path / "weight", tmp_path / "bird.txt").exit_code == 3


@pytest.mark.parametrize(
    "after",
    [
        "The rows are in any order.",
        "\nBackground Information",
        "\n7.1 PACKAGE MODELING",
        "Note: x",
        "- ",
    ],
)
def test_an_example_ends_where_prose_starts(examine, after):
    outcome = examine(f"Example:\n   [Pin Weight]\n   A1 1\n\n   | a comment\n   A2 0\n{after}\n")
    assert (spans(outcome), found(outcome)) == ([(2, 6)], [(6, RANGE)])


def test_slips_in_an_example_are_found_and_not_taken_for_prose(examine):
    text = (
        "Example:\n[Pin Wieght]\nA1 1\nIt is so.\nExample:\n[Pin Weight]\nA1 heavy 3\nA2 1\nA2 2\n"
        "It is so.\n[Ramp]\ndV/dt_r 1/1n NA NA\ndV/dt_f 1/1n NA NA\n\nR_lod = 50\n"
    )
    outcome = examine(text)
    rules = ["keyword/unknown", "pin-weight/malformed", "pin-weight/duplicate"]
    assert found(outcome) == [*zip([2, 7, 9], rules, strict=True), (15, "ramp/unknown-parameter")]
    assert "already on line 8" in outcome["examples"][1]["findings"][1]["message"]


def test_a_page_break_does_not_end_an_example(examine):
    outcome = examine("[Pin Weight]\nA1 1\nA2 1\n\n          12\n\fA3 0\n")
    assert found(outcome) == [(6, RANGE)]


def test_a_keyword_shown_again_is_another_example(examine):
    outcome = examine("Examples:\n[Pin Weight]\nA1 1\n\n[Pin Weight]\nA1 2\n")
    assert (spans(outcome), found(outcome)) == ([(2, 3), (5, 6)], [])


def test_names_are_checked_only_against_what_is_shown(examine):
    pins = "[Pin] signal_name model_name\nA1 D0 buffer\n"
    alone = examine("Example:\n[Pin Weight]\nA9 1\n")
    assert found(alone) == []
    assert alone["not_applied"] == [{"rule": "pin-weight/undefined-pin", "needs": ["[Pin]"]}]
    assert found(examine(f"{pins}[Pin Weight]\nA9 1\n")) == [(4, "pin-weight/undefined-pin")]
    assert found(examine(f"{pins}| ...\n[Pin Weight]\nA9 1\n")) == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_odd_character_is_named(examine, encoding):
    text = "Example:\r\n[Pin Weight]\r\n\u03911\u00a01 | \u201cbig\u201d\r\n"
    outcome = examine(text.encode(encoding))
    assert (found(outcome), outcome["no_break_spaces"]) == ([(3, "syntax/character")], [3])
    message = outcome["examples"][0]["findings"][0]["message"]
    assert "alpha (U+0391), which looks like A" in message and "right double quotation" in message


def test_markdown_has_code_blocks_and_escapes(examine):
    text = "# T\n```ibis\n[Pin Weight]\nA1 0\n```\nSee [Pin Weight](x).\n\nExample:\n\n"
    outcome = examine(text + "> \\[Pin Weight\\]\n> A\\_1 -1\n", "bird.md")
    assert found(outcome) == [(4, RANGE), (11, RANGE)]


def test_torn_rows_are_joined_and_judged(examine):
    rows = (f"{n} Pin_Rail\n{' ' * 12}pin_name P{n}\n{' ' * 30}VDD\n" for n in (1, 2, 3))
    outcome = examine("Number_of_Terminals = 2\n" + "".join(rows), draft="interconnect-draft27")
    assert found(outcome) == [(8, "ict-terminal/number-too-high")]


def test_ami_parameters_are_examples(examine):
    text = (
        "Definition:\n(Tx_Rj (Usage Info) (Type <type>) (Value <value>))\nExample:\n"
        "(Tx_Rj (Usage Info) (Type String)\n  (Value \u201cx\u201d))\nThat is all.\n"
    )
    outcome = examine(text)
    assert found(outcome) == [(4, "ami-reserved/type"), (5, "ami/bad-character")]


def test_word_documents_are_read_by_paragraph(examine, tmp_path):
    def row(*cells, properties=""):
        return f"<w:tr>{properties}{''.join(f'<w:tc>{paragraph(c)}</w:tc>' for c in cells)}</w:tr>"

    stops = "<w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>"
    deleted = "<w:del><w:r><w:delText>-</w:delText></w:r></w:del>"
    struck = run("-", "<w:rPr><w:strike/></w:rPr>")
    body = [
        paragraph("Example:"),
        f"<w:p>{stops}{run('[Pin Weight]')}<w:r><w:br/></w:r>{run('A1 0')}</w:p>",
        f"<w:p>{run('A2')}<w:r><w:tab/></w:r>{deleted}{struck}<w:ins>{run('1')}</w:ins></w:p>",
        f"<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('A3 ')}</w:p>{paragraph('1')}",
        f"<w:tbl>{row('A4', '0', properties='<w:trPr><w:del/></w:trPr>')}{row('A2', '1')}</w:tbl>",
    ]
    write_docx(tmp_path / "bird.docx", "".join(body))
    outcome = examine(None, "bird.docx")
    assert found(outcome) == [(2, RANGE), (5, "pin-weight/duplicate")]
    assert "already on paragraph 3" in outcome["examples"][0]["findings"][1]["message"]
    shown = invoke("bird", "examples", tmp_path / "weight", tmp_path / "bird.docx").stdout
    assert "bird.docx: paragraph 2: error" in shown


def test_documents_that_cannot_be_read_say_why(tmp_path, monkeypatch):
    monkeypatch.setattr(docx, "MOST_UNPACKED", 1 << 20)
    entity = '<!DOCTYPE d [<!ENTITY e "text">]>'
    write_docx(tmp_path / "big.docx", paragraph("x" * (1 << 20)))
    write_docx(tmp_path / "entity.docx", "<w:p>&e;</w:p>", entity)
    write_docx(tmp_path / "deep.docx", "<w:sdt>" * 5000 + "</w:sdt>" * 5000)
    (tmp_path / "cut.docx").write_bytes((tmp_path / "big.docx").read_bytes()[:99])
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.4")
    (tmp_path / "empty.txt").write_bytes(b"")
    causes = {"big.docx": "unpacks to more", "a.pdf": "pdftotext", "empty.txt": "is empty"}
    causes |= dict.fromkeys(["entity.docx", "deep.docx", "cut.docx"], "damaged Word document")
    for name, cause in (causes | {"none.txt": "cannot read"}).items():
        result = invoke("bird", "examples", "pdn", tmp_path / name)
        assert result.exit_code == 2 and cause in result.stderr


@needs_sources
def test_the_pdn_text_has_an_unnamed_model_and_opens_of_one_ohm():
    outcome = bird_json("examples", "pdn", SOURCES / "pdn.txt")[1]
    ones = [(line, "number/not-a-scale-letter") for line in (175, 183, 191, 204)]
    assert found(outcome) == [(154, "pdn-model/malformed"), *ones]


@needs_sources
def test_draft_27_lacks_its_equals_signs_and_miscounts():
    outcome = bird_json("examples", "interconnect-draft27", SOURCES / "interconnect-draft27.txt")[1]
    findings = [each for example in outcome["examples"] for each in example["findings"]]
    lines = [each["at"] for each in findings if "written with =" in each["message"]]
    assert lines == [398, 498, 508, 514, 565, 575, 669]
    assert [at for at, rule in found(outcome) if rule.startswith("ict-terminal/")] == [678]
    assert min(at for at, _ in found(outcome)) == 310


@needs_sources
def test_the_rollup_has_only_the_faults_that_are_in_its_text():
    outcome = bird_json("examples", "2.0-pending", SOURCES / "rollup-1994.txt")[1]
    # Headings of the BIRD that 5.4 replaces, a lost bracket, and column heads without their |.
    assert [at for at, _ in found(outcome, "error")] == [392, 1432, 1544, 2050, 2066]
