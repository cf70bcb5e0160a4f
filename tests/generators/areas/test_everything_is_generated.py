"""All that the checker knows gets generated, but for what the text leaves in doubt."""

import pytest

from generators.generator_support import check, sample
from ibis_generators import ami_files, ibis_files, lpb_designs, models
from ibis_generators.areas.ami.valid.vocabulary import words_of
from ibis_spec import IbisError, standard

pytestmark = pytest.mark.slow

SETTINGS = {each: (each, ()) for each in standard().versions} | {
    name: (draft.applies_over, (name,)) for name, draft in standard().drafts.items()
}
# docs/generators.md gives the reason for each.
BOARD = {
    *("Begin Board Description", "board manufacturer", "board number of pins", "Pin List"),
    *("Path Description", "Reference Designator Map"),
}
NEVER = {"3.0": BOARD} | {
    each: {"Package Model"} for each in ("bird10.1", "1.1y", "1.1z", "2.0-pending")
}
IN_DOUBT = ("Begin EMI Model.Domain", "Model.Model_type=Open-drain")


def fields_of(keyword):
    lines = filter(None, [keyword.argument, keyword.rows and keyword.rows.line])
    parameters = {name: each.line.fields[0] for name, each in keyword.parameters.items()}
    return {field.name: field for line in lines for field in line.fields} | parameters


def known(profile):
    """Each keyword, sub-parameter, column and choice, as `having` names them."""
    for id, keyword in profile.keywords.items():
        if not keyword.unsupported:
            yield id
            for name, field in fields_of(keyword).items():
                yield from (f"{id}.{name}", *(f"{id}.{name}={each}" for each in field.choices))


def written(example):
    for node in (each for tree in example.trees.values() for each in tree.walk()):
        yield node.id
        pairs = [(each.parameter.name, each.value) for each in node.parameters]
        lines = filter(None, [node.argument, *node.rows])
        pairs += [pair for each in lines for pair in each.fields.items()]
        for name, value in pairs:
            yield from (f"{node.id}.{name}", f"{node.id}.{name}={value}")


def not_generated(names, version, drafts):
    """Ask for each that no earlier file has had, and check that file."""
    kinds = sorted(standard().profile(version, drafts).files, key=lambda each: each != ".ibs")
    seen = set()
    for name in names:
        for kind in kinds if name not in seen else ():
            try:
                files = ibis_files(version, drafts, having=name, lean=True, kind=kind)
            except IbisError:
                continue
            for example in sample(files, 1, name):
                check(example)
                seen.update(written(example))
            break
    return set(names) - seen


@pytest.mark.parametrize("setting", SETTINGS)
def test_every_keyword_and_model_type(setting):
    everything = known(standard().profile(*SETTINGS[setting]))
    names = [e for e in everything if "." not in e or e.startswith("Model.Model_type=")]
    assert len(names) > 20
    # A later keyword more often brings an earlier one with it.
    left = not_generated(names[::-1], *SETTINGS[setting])
    assert left - set(IN_DOUBT) == NEVER.get(setting, set())


@pytest.mark.parametrize("setting", [standard().versions[-1], *standard().drafts])
def test_every_sub_parameter_column_and_choice(setting):
    version, drafts = SETTINGS[setting]
    old = set(known(standard().profile(version))) if drafts else ()
    names = [each for each in known(standard().profile(version, drafts)) if each not in old]
    left = not_generated(names, version, drafts)
    keywords = {each.partition(".")[0] for each in left if not each.startswith(IN_DOUBT)}
    assert keywords == NEVER.get(setting, set())


@pytest.mark.parametrize("kind", ["Input_diff", "Output_diff", "I/O_diff", "3-state_diff"])
def test_a_truly_differential_model_is_external_and_paired(kind):
    for section in sample(models(model_type=kind), 3):
        check(section.example)
        assert section.dump["model_type"] == kind
        assert section.node.child("External Model") and section.example.find("Diff Pin")


def test_every_word_of_ami_files():
    words = words_of(standard().profile("7.0"))
    assert len(words) > 60
    for word in words:
        for example in sample(ami_files(having=word, lean=True), 1, word):
            check(example)
            assert word in example.text.replace("(", " ").replace(")", " ").split()


@pytest.mark.parametrize(
    ("word", "key", "value"),
    [
        *((each, "pkg", each) for each in ("short", "package", "pin", "package_model")),
        ("interconnect", "interconnect", None),
        ("without_model", "without_model", True),
    ],
)
def test_all_that_an_lpb_port_can_say(word, key, value):
    for example in sample(lpb_designs(having=word, lean=True), 2):
        port = check(example)["references"][0]["ports"][0]
        names = [each.name for each in example.find("Interconnect Model")]
        assert port[key] in ([value] if value else names)
