"""What docs/drafts.md shows works, and it names all that the rule language has."""

import re
from pathlib import Path

import pytest

from harness.bird_support import bird_json
from ibis_spec import Assertion
from ibis_spec.expressions.functions import FUNCTIONS
from ibis_spec.expressions.grammar import MACROS
from refimpl.samples import errors, with_component_keyword

PAGE = (Path(__file__).parents[2] / "docs" / "drafts.md").read_text(encoding="utf-8")


def test_its_blocks_are_one_sound_draft(tmp_path):
    (tmp_path / "draft.toml").write_text("\n".join(re.findall(r"```toml\n(.*?)```", PAGE, re.S)))
    code, review = bird_json("check", tmp_path, "--count", 0)
    assert (code, review["remarks"]) == (0, [])
    text = with_component_keyword("[Clock Pins]\n8 1")
    assert errors(text, [tmp_path]) == []
    assert "clock-pins/not-an-input" in errors(text.replace("Input", "Terminator"), [tmp_path])


@pytest.mark.parametrize("name", [*FUNCTIONS, *MACROS, *Assertion._fields])
def test_it_names_each_function_and_key(name):
    assert re.search(rf"[`.]{name}[`(]", PAGE)
