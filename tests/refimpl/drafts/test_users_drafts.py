"""A user's draft that was written for release 0.1.0 gives what it gave then."""

from pathlib import Path

import pytest

import ibis_corpus
import ibis_refimpl
from ibis_harness.hosted.reference import parse
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.judge import judge
from ibis_spec import DraftError

# The built-in drafts of that release, with their Python, unchanged.
RELEASED = sorted((Path(__file__).parents[2] / "data" / "released" / "drafts").iterdir())
CASES = ibis_corpus.load(large=False)


def fails(case, folder):
    said = parse(case.path, [str(folder)])
    answer = Answer(said["verdict"], values=said.get("values"), findings=said["findings"])
    return judge(case, answer, Claims(), exact=True).fails()


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_its_python_still_gives_the_findings_and_values_of_the_cases(folder):
    cases = [each for each in CASES if list(each.drafts) == [folder.name]]
    assert cases
    assert [each.id for each in cases if fails(each, folder)] == []


FILE = """[IBIS Ver] 7.0
[File Name] a.ibs
[File Rev] 1
[Component] X
[Manufacturer] M
[Package]
R_pkg 1 NA NA
L_pkg 1n NA NA
C_pkg 1p NA NA
[Pin] signal_name model_name
1 A in
[Model] in
Model_type Input
C_comp 1p NA NA
Vinl = 0.8
Vinh = 2
[Voltage Range] 3.3 NA NA
{}
[End]
"""


def rules(tmp_path, manifest, lines):
    (tmp_path / "mine").mkdir()
    head = 'schema_version = 1\n[draft]\nname = "mine"\ntitle = "Mine"\napplies_over = "7.0"\n'
    (tmp_path / "mine" / "draft.toml").write_text(head + manifest)
    (tmp_path / "a.ibs").write_text(FILE.format(lines))
    return [
        each.rule for each in ibis_refimpl.check(tmp_path / "a.ibs", [tmp_path / "mine"]).findings
    ]


def test_it_may_put_a_keyword_under_another_parent(tmp_path):
    manifest = '[keywords."Submodel Spec"]\nadd_parents = ["Model"]\n'
    assert rules(tmp_path, manifest, "[Submodel Spec]\nOff_delay 1n NA NA") == []


def test_it_may_give_one_of_our_rules_to_another_keyword(tmp_path):
    manifest = '[rules."series-mosfet/too-many"]\nkeyword = ["Model", "Component"]\n'
    assert rules(tmp_path, manifest, "") == []


NESTED = "[Driver Schedule]\nin 0 NA 0 NA"


@pytest.mark.parametrize(
    "keys",
    [
        'replace = true\nkeyword = "Driver Schedule"\nstatement = "Mine."',
        'keyword = ["Driver Schedule", "Ramp"]',
    ],
)
def test_a_rule_that_became_an_expression_is_still_checked(tmp_path, keys):
    manifest = f'[rules."driver-schedule/nested"]\n{keys}\n'
    assert rules(tmp_path, manifest, NESTED) == ["driver-schedule/nested"]


def test_a_change_that_our_python_cannot_follow_names_the_rule(tmp_path):
    with pytest.raises(DraftError, match="the rule file-name/mismatch is written for") as caught:
        rules(tmp_path, "[limits.file-stem-length]\nremove = true\n", "")
    assert 'rules."file-name/mismatch".remove = true' in caught.value.hint
