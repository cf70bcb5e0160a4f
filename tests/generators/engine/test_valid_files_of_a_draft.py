"""A user's draft gets valid examples from its data alone."""

import pytest

from generators.generator_support import check, for_all, read, sample
from ibis_generators import blind_rules, ibis_files, keywords, models, respelled
from ibis_spec import IbisError, standard

HEAD = """
schema_version = 1

[draft]
name = "optics"
title = "Optical ports"
applies_over = "7.0"
"""
MANIFEST = """
[keywords.Model.parameters.Model_type]
add_choices = ["Photodiode"]

[keywords.Model.parameters.Dark_current]
type = "corners"
above = 0

[keywords.Component.argument]
max_length = 6

[keywords.Fibre]
parents = [".ibs"]
repeat = true
end = "End Fibre"
argument = { type = "word", max_length = 10, unique = true }

[keywords.Fibre.parameters]
Mode = { type = "choice", choices = ["Single", "Multi"], required = true }
Modes = { type = "integer", minimum = 2, maximum = 9 }
Loss = { type = "number", equals = true, above = 0, maximum = 0.5, na = true }
Data = { type = "file" }

[keywords.Dispersion]
parents = ["Fibre"]
rows = { table = true, min = 3 }

[keywords."Optical Pins"]
parents = ["Component"]
headings = ["fibre", "receiver"]

[keywords."Optical Pins".rows]
min = 2
counts = [2, 3]
fields.pin = { type = "word", refers_to = ["Pin.pin"], unique = true }
fields.fibre = { type = "word", refers_to = ["Fibre.name"], reserved = ["NC"] }
fields.receiver = { type = "word", refers_to = ["Model.name"] }

[rules."fibre/modes"]
keyword = "Fibre"
statement = "A fibre says how many modes it has if, and only if, it has several."
checks = [
  { only_if = { Mode = ["Multi"] }, needs = ["Modes"] },
  { only_if = { Mode = ["Single"] }, forbids = ["Modes"] },
]

[rules."model/no-dark-current"]
keyword = "Model"
statement = "A photodiode has a dark current."
only_if = { Model_type = ["Photodiode"] }
needs = ["Dark_current"]
"""
IN_PYTHON = """python = "checks.py"

[keywords.Colour]
parents = ["Component"]
argument = { type = "word" }

[rules."colour/not-red"]
keyword = "Colour"
statement = "The colour is red."
"""
CHECKS = """
from ibis_refimpl.plugin import Fault, rule

@rule("colour/not-red")
def is_red(colour):
    if colour.name != "red":
        yield Fault(colour, "the colour must be red")
"""


def draft_in(folder, manifest):
    (folder / "draft.toml").write_text(HEAD + manifest, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    return draft_in(tmp_path_factory.mktemp("optics"), MANIFEST)


@pytest.mark.parametrize("name", ["Fibre", "Fibre.Mode=Multi", "Dispersion", "Optical Pins"])
def test_a_new_keyword(draft, name):
    def holds(section):
        check(section.example)
        assert section.text.lower().replace("_", " ").startswith(f"[{name.split('.')[0].lower()}]")

    for_all(respelled(keywords(name, drafts=draft)), holds, 10)


def test_a_new_model_type_has_what_it_needs(draft):
    for section in sample(models(drafts=draft, model_type="Photodiode"), 5):
        check(section.example)
        assert section.dump["dark_current"]["typ"] > 0


def test_new_keywords_come_unasked_and_new_limits_are_kept(draft):
    keys = set()
    for example in sample(ibis_files(drafts=draft), 10):
        dump = check(example)
        keys.update(dump, *dump["components"])
        assert all(len(each["name"]) <= 6 for each in dump["components"])
    assert {"fibres", "optical_pins"} <= keys


def test_a_keyword_with_a_rule_in_python_comes_only_when_asked_for(tmp_path):
    (tmp_path / "checks.py").write_text(CHECKS, encoding="utf-8")
    draft = draft_in(tmp_path, IN_PYTHON)
    assert blind_rules(standard().profile("7.0", [draft])) == ["colour/not-red"]
    for section in sample(keywords("Component", drafts=draft), 5):
        check(section.example)
    for example in sample(ibis_files(drafts=draft, having="Colour", lean=True), 2):
        assert {each.rule for each in read(example)[0].errors} == {"colour/not-red"}


def test_rules_that_contradict_each_other_are_refused(tmp_path):
    rule = 'keyword = "Fibre"\nstatement = "It has no mode."\nforbids = ["Mode"]\n'
    draft = draft_in(tmp_path, f'{MANIFEST}\n[rules."fibre/mode"]\n{rule}')
    with pytest.raises(IbisError, match=r"no legal \.ibs file with Fibre"):
        ibis_files(drafts=draft, having="Fibre")
