"""A valid file has no error and no warning, and the checker reads the values that it was given."""

from functools import partial

import pytest

import ibis_generators as ibis
from generators.generator_support import check, for_all, read, sample, smallest
from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.engine.recipes import Recipe
from ibis_generators.output.expected import ABSENT, Mismatch
from ibis_generators.registry import plans_of
from ibis_generators.values.drawing import Draw
from ibis_generators.values.seeding import drawing_from, example_of
from ibis_spec import standard

DRAFT_27 = "interconnect-draft27"
FILES = {
    "ami": ibis.ami_files,
    "ami-5.0": partial(ibis.ami_files, "5.0"),
    "xml": ibis.lpb_designs,
    "pkg": partial(ibis.ibis_files, kind=".pkg"),
    "ebd": partial(ibis.ibis_files, kind=".ebd"),
    "ebd-iss-package": partial(ibis.boards, drafts="iss-package", having="ISS Packages"),
    "ims": partial(ibis.ibis_files, kind=".ims"),
    "ict": partial(ibis.ibis_files, drafts=DRAFT_27, kind=".ict"),
}
SECTIONS = [
    (ibis.components, "Component"),
    (ibis.models, "Model"),
    (ibis.package_models, "Define Package Model"),
    (ibis.boards, "Begin Board Description"),
    (ibis.interconnect_models, "Interconnect Model"),
    (partial(ibis.interconnect_models, drafts=DRAFT_27), "Begin Interconnect Model"),
    (ibis.pdn_domains, "PDN Domain"),
    (ibis.external_models, "External Model"),
    (ibis.external_circuits, "External Circuit"),
    (ibis.algorithmic_models, "Algorithmic Model"),
    (ibis.iss_packages, "ISS Package"),
    (ibis.submodels, "Submodel"),
]


@pytest.mark.parametrize("version", standard().versions)
def test_files_of_a_version(version):
    for example in sample(ibis.ibis_files(version), 5, version):
        assert check(example)["ibis_ver"] == version


@pytest.mark.parametrize("draft", standard().drafts)
@pytest.mark.slow
def test_files_under_a_draft(draft):
    for example in sample(ibis.ibis_files(drafts=draft), 4, draft):
        assert example.drafts == (draft,)
        check(example)


@pytest.mark.slow
def test_files_as_hypothesis_draws_them():
    for_all(ibis.ibis_files(), check, 40)


@pytest.mark.parametrize("name", FILES)
def test_other_entry_files(name):
    def holds(drawn):
        assert check(getattr(drawn, "example", drawn))["kind"] == name.partition("-")[0]

    for_all(ibis.respelled(FILES[name]()), holds, 10)


@pytest.mark.parametrize(("sections", "id"), SECTIONS, ids=[id for _, id in SECTIONS])
@pytest.mark.slow
def test_a_section_says_where_its_values_are(sections, id):
    def holds(section):
        value = check(section.example)
        assert section.text.startswith(f"[{id}]")
        assert any(section.text.encode() in each for each in section.example.files.values())
        if section.pointer is not None:
            for step in section.pointer.split("/")[1:]:
                value = value[int(step) if isinstance(value, list) else step]
            assert section.mismatches(value) == []

    for_all(sections(), holds, 8)


def test_the_sources_of_a_model_lie_beside_it_whichever_file_called_for_it():
    """An interconnect set in a subfolder may need one more pin, and with it one more model."""
    with drawing_from(()) as data:
        build = Recipe(plans_of("7.0")[0]).start(Draw(data.draw), None)
        root = build.file(".ibs", "case.ibs").fill()
        with build.inside("sets/"):
            use_model(root.all("Component")[0], ["Input_diff"])
    example = build.example("case.ibs")
    assert example.find("External Model")
    check(example)


def test_a_wrong_or_absent_value_is_a_mismatch():
    example, _ = example_of(ibis.ibis_files("7.0"))
    _, dump = read(example)
    dump["models"][0]["c_comp"]["typ"] = 1.001e-12
    del dump["file_rev"]
    assert example.mismatches(dump) == [
        Mismatch("/file_rev", "1.0", ABSENT),
        Mismatch("/models/0/c_comp/typ", 1e-12, 1.001e-12),
    ]


@pytest.mark.slow
def test_a_file_shrinks_to_what_a_failure_needs():
    example = smallest(ibis.ibis_files("1.1"), lambda each: each.find("GND Clamp"))
    assert len(example.text.splitlines()) <= 22
    check(example)
