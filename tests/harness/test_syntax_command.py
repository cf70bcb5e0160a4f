"""`syntax` prints a closed grammar of the version or draft that is asked for, or draws it."""

import re
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from ibis_harness.cli import main

DRAFT = """\
schema_version = 1

[draft]
name = "pin-weight"
title = "Weights of pins"
applies_over = "7.0"

[keywords."Pin Weight"]
parents = ["Component"]
clause = "1"
rows.fields.pin = { type = "word" }
rows.fields.grams = { type = "number", above = 0 }
parameters.Scale = { type = "choice", choices = ["Fine", "<b>Coarse"], equals = true }
"""


def syntax(*words, code=0):
    result = CliRunner().invoke(main, ["syntax", *map(str, words)])
    assert result.exit_code == code, result.output
    return result.output


def productions(*words):
    text = re.sub(r"/\* .*?\s\*/", "", syntax(*words), flags=re.S)
    found = re.findall(r"^(\S+) ::=(.*(?:\n +\S.*)*)", text, re.M)
    assert len(dict(found)) == len(found)
    return {name: " ".join(body.split()) for name, body in found}


def names_in(body):
    bare = re.sub(r"""'[^']*'|"[^"]*"|/(?:\[ |\S)+|\[(?:\\.|[^\]])*\]|[\w/]+:""", " ", body)
    return set(re.findall(r"[A-Za-z][\w.]*", bare)) - {"EOL", "EOF"}


@pytest.fixture
def draft(tmp_path):
    (tmp_path / "draft.toml").write_text(DRAFT)
    return tmp_path


@pytest.mark.parametrize("words", [(), ("--as-version", "1.1"), ("--draft", "iss-package")])
def test_each_name_is_defined(words):
    found = productions(*words)
    assert len(found) > 50
    assert set().union(*map(names_in, found.values())) <= found.keys()


def test_it_reads_like_the_standard():
    found = productions()
    assert syntax().startswith("/* The syntax of IBIS 7.0,")
    assert found["exponent"] == "[eE] ~ [+-]? ~ [0-9]+"
    assert found["table_row"].startswith("number typ:('NA' | number) min:")
    assert "'[Pin]'" in found["Pin"]
    assert {"section", "path_line", "ami_branch", "InterconnectModelSet"} <= found.keys()


def test_an_old_version_has_its_own_keywords_and_limits():
    old, new = productions("--as-version", "1.1"), productions()
    assert {"PinMapping", "RisingWaveform", "ami_branch"} <= new.keys() - old.keys()
    assert "signal_name:word_20" in old["pin.row"]
    assert "signal_name:word_40" in new["pin.row"]


def test_a_users_draft_gets_productions(draft):
    found, before = productions("--draft", draft), productions()
    assert "PinWeight" in names_in(found["Component"]) - names_in(before["Component"])
    assert re.fullmatch(r"pin:word grams:number_\w+ EOL", found["pin_weight.row"])
    assert found["pin_weight.scale"] == """'Scale' "=" ('Fine' | '<b>Coarse') EOL"""


@pytest.mark.parametrize("is_draft", [False, True])
def test_each_production_has_a_diagram_and_each_link_leads_to_one(draft, is_draft):
    words = ("--draft", draft) if is_draft else ("--as-version", "2.1")
    syntax(*words, "--html", draft / "out.html")
    page, names = (draft / "out.html").read_text(encoding="utf-8"), productions(*words).keys()
    ids = set(re.findall(r' id="([^"]+)"', page))
    assert names <= ids
    assert set(re.findall(r'href="#([^"]+)"', page)) <= ids
    drawings = re.findall(r"<svg.*?</svg>", page, re.S)
    assert len(drawings) == len(names)
    for each in drawings:
        ElementTree.fromstring(each.replace("xlink:", ""))
    assert "<b>Coarse" not in page
    assert ("b>Coarse" in page or "b&gt;Coarse" in page) == is_draft


def test_a_wrong_version_is_named():
    assert "9 is not an IBIS version" in syntax("--as-version", "9", code=2)
