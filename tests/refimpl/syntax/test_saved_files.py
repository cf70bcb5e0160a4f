"""Files as people save them: each oddity is named, and the rest of the file is still checked."""

import pytest

import ibis_refimpl
from ibis_refimpl import UnreadableFile
from refimpl.samples import CHIP, load

# A fault near the end shows that reading went on.
FAULTY = CHIP.replace("[Voltage Range] 3.3 3.0 3.6\n", "")
LATER_FAULT = "model/voltage-missing"


@pytest.mark.parametrize("text", [CHIP.replace("\n", "\r\n"), CHIP.rstrip()])
def test_crlf_and_a_missing_last_line_end_change_nothing(text):
    document = load(text)
    assert document.report().findings == ()
    assert document.dump() == load(CHIP).dump()


@pytest.mark.parametrize("name", ["my models/chip.ibs", "モデル/chip.ibs", "a/CHIP.IBS"])
def test_any_folder_and_an_upper_case_extension_work(tmp_path, name):
    path = tmp_path / name
    path.parent.mkdir()
    path.write_text(CHIP.replace("chip.ibs", path.name))
    assert ibis_refimpl.check(path).verdict == "legal"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FAULTY.encode("utf-8-sig"), "byte-order mark"),
        (FAULTY.encode("utf-16"), "UTF-16"),
        (FAULTY.encode("utf-16-le"), "UTF-16"),
        (FAULTY.encode("utf-16-be"), "UTF-16"),
        (FAULTY.replace("Acme", "Müller").encode("latin-1"), "Latin-1"),
        (FAULTY.replace("Acme", "テスト電子").encode("shift_jis"), "Shift_JIS"),
        (FAULTY.replace("Vinl = ", "Vinl\u00a0= "), "no-break space"),
        (FAULTY.replace("0.9", "\u22120.9"), "minus sign"),
        (FAULTY.replace("\n", "\r"), "CR alone"),
        (FAULTY + "\x1a", "Ctrl-Z"),
        (FAULTY.rstrip() + "\x1a", "Ctrl-Z"),
        (FAULTY.replace("0.9", "0,9"), "decimal comma"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 20 else "",
)
def test_an_oddity_gets_one_finding_that_names_it(content, cause):
    findings = load(content).report().findings
    assert [cause in each.message for each in findings if each.rule != LATER_FAULT] == [True]
    assert LATER_FAULT in {each.rule for each in findings}


@pytest.mark.parametrize(("written", "value"), [("\u22120.9", -0.9), ("0,9", None)])
def test_an_odd_number_is_not_misread(written, value):
    document = load(CHIP.replace("0.9", written))
    assert document.report().verdict == "illegal"
    assert document.dump()["models"][0].get("vinl") == value


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"%PDF-1.7\n", "a PDF document"),
        (b"PK\x03\x04\x14\x00", "a zip archive"),
        (b"\n<!DOCTYPE html>\n<html><pre>" + CHIP.encode(), "a saved web page"),
        (b"\x01\x02\x00\x00\x00" * 100, "binary data"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_another_kind_of_file_gets_one_line_that_says_what_it_is(content, what):
    with pytest.raises(UnreadableFile, match=f"^chip.ibs is {what}, not an IBIS file$"):
        load(content)
