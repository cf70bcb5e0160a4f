"""What the committee's guide shows is true. tests/test_guides.py runs its commands."""

import re
import shutil
from pathlib import Path

from harness.bird_support import bird_json
from harness.runner_support import invoke

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "examples" / "bird"
GUIDE = (ROOT / "docs" / "committee.md").read_text(encoding="utf-8")


def test_its_manifest_and_case_are_those_of_the_example():
    files = {"toml": "draft.toml", "ibis": "cases/illegal.ibs"}
    blocks = re.findall(r"```(toml|ibis)\n(.*?)```", GUIDE, re.S)
    assert len(blocks) == 4
    for language, text in blocks:
        whole = (EXAMPLE / "pin-current" / files[language]).read_text(encoding="utf-8")
        assert all(each in whole for each in text.split("\n\n"))


def test_the_started_draft_passes_and_only_the_finished_one_finds_the_fault(tmp_path):
    document, started = EXAMPLE / "bird999.txt", tmp_path / "my-bird"
    assert invoke("bird", "new", started, "--from", document).exit_code == 0
    assert invoke("bird", "check", started).exit_code == 0
    assert not list(tmp_path.rglob("*.py"))
    for draft, expected in ((started, []), (EXAMPLE / "pin-current", [31])):
        examples = bird_json("examples", draft, document)[1]["examples"]
        found = (f for each in examples for f in each["findings"])
        assert [f["at"] for f in found if f["rule"] == "pin-current/above-total"] == expected


def test_each_expression_of_its_table_loads(tmp_path):
    folder = shutil.copytree(EXAMPLE / "pin-current", tmp_path / "draft")
    table = GUIDE.partition("| To say | Write |")[2].partition("\n\n")[0]
    shown = re.findall(r"^\|[^|]*\| `([^`]+)`", table, re.M)
    assert len(shown) == 7
    loops = 'for_each = ["row in self.rows", "pin in component.pins"]'
    with (folder / "draft.toml").open("a", encoding="utf-8") as stream:
        for index, each in enumerate(shown):
            demand = each if re.match(r"\w+ = ", each) else f'require = "{each}"'
            head = f'[rules."a/b{index}"]\nkeyword = "Pin Current"\nstatement = "S"'
            stream.write(f"{head}\n{loops}\n{demand}\n")
    result = invoke("bird", "show", "Pin Current", "--draft", folder)
    assert result.exit_code == 0 and "a/b6" in result.stdout, result.output
