"""Drafts that load, and do not say what their author meant; and their twins that do."""

import pytest

from harness.bird_support import write_draft
from ibis_spec import standard
from ibis_spec.flaws import flaws

HEAT = """[keywords.Heat]
parents = ["Component"]
parameters.A = { type = "number", equals = true }
parameters.M = { type = "choice", choices = ["x", "y"], equals = true }
"""
AMI = '[tables.ami-reserved-parameters.X]\nfirst_ami_version = "7.0"\nformats = ["Value"]\n'
AMI += 'types = ["String"]\n'
UNDER = '[keywords.Heat]\nparents = ["{}"]\nargument.refers_to = [{}]'
INPUT = '{{ to = "Model.name", where = {{ Model_type = ["{}"] }} }}'


def rules(*tables):
    head = '[rules."heat/{}"]\nkeyword = "Heat"\nstatement = "S."\n'
    lines = ("".join(f'{key} = "{text}"\n' for key, text in each.items()) for each in tables)
    return HEAT + "".join(head.format(index) + each for index, each in enumerate(lines))


def found(tmp_path, body):
    return flaws(standard(), standard().draft(write_draft(tmp_path, body)))


@pytest.mark.parametrize(
    ("body", "said"),
    [
        (rules({"require": "has(self.a)"}, {"require": "!has(self.a)"}), "heat/0 and heat/1"),
        (rules({"require": "self.a > 1 && self.a < 0"}), "require is never true"),
        (rules({"where": "self.m == 'x' && self.m == 'y'", "require": "false"}), "where is never"),
        (rules({"unique": "self.a"}), "can never fire without for_each"),
        ('[keywords."Clock pins"]\nparents = ["Component"]', "spelling of [Clock Pins]"),
        ('[keywords."Heat|x"]\nparents = ["Component"]', "starts a comment"),
        (AMI + "usages = []", "it has no usages"),
        (AMI + 'usages = ["In"]\nchoices = ["a"]\nassumed = "z"', "there is no choice z"),
        (UNDER.format("Component", INPUT.format("Inpt")), "did you mean Input?"),
        (UNDER.format(".pkg", '"Pin.pin"'), "refers_to can never fire"),
        ("[keywords.Ramp]\nremove = true", "it cannot keep model/ramp-missing"),
        ("[keywords.Pin]\nremove = true", "[Diff Pin] pin refers to [Pin]"),
        ("[limits.line-length]\nremove = true", "the checker needs line-length"),
        ('[keywords."Initial Delay".parameters]\nV-T.type = "text"', "stays at least 0"),
    ],
)
def test_errors(tmp_path, body, said):
    assert any(said in each.message for each in found(tmp_path, body) if each.severity == "error")


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("[keywords.Pullup]\nrows.max = 1000", "not [Pulldown], [GND Clamp], [POWER Clamp]"),
        ('[keywords."Rising Waveform"]\nrows.max = 5000', "set [limits.waveform-rows] value"),
        ('[keywords."Bus Label".rows.fields]\nbus_label.max_length = 40', "[Pin Mapping] ext_ref"),
        ("[limits.model-name-length]\nvalue = 80", "but not [Bus Label] signal_name"),
    ],
)
def test_a_raised_limit_names_the_places_that_it_leaves_behind(tmp_path, body, said):
    (flaw,) = found(tmp_path, body)
    assert flaw.severity == "warning" and said in flaw.message


@pytest.mark.parametrize(
    "body",
    [
        rules({"require": "self.a > 0"}, {"require": "self.a < 1"}),
        rules({"require": "self.a > 0"}, {"where": "self.m == 'x'", "require": "false"}),
        rules(
            {"where": "self.m == 'x'", "require": "has(self.a)"},
            {"where": "self.m == 'y'", "require": "!has(self.a)"},
        ),
        AMI + 'usages = ["In"]\nchoices = ["a"]\nassumed = "a"',
        UNDER.format("Component", INPUT.format("Input")),
        "[keywords.Manufacturer]\nremove = true",
        "[limits.waveform-rows]\nvalue = 5000",
    ],
)
def test_a_twin_has_no_flaw(tmp_path, body):
    assert found(tmp_path, body) == []
