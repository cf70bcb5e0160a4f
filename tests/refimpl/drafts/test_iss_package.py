"""The draft iss-package, beyond what its cases show."""

import ast
import random
import shutil
from pathlib import Path

import pytest

import ibis_corpus
import ibis_refimpl
import ibis_spec
from ibis_refimpl.drafts import iss_package

DRAFT = ibis_spec.standard().drafts["iss-package"]
EXAMPLES = ibis_corpus.ROOT / "iss-package" / "example"
ENTRIES = [*sorted(EXAMPLES.glob("*/example.ibs")), EXAMPLES / "board" / "simple.ebd"]


def test_it_imports_only_public_modules():
    trees = [
        ast.parse(each.read_bytes()) for each in Path(iss_package.__file__).parent.glob("*.py")
    ]
    imports = [node for tree in trees for node in ast.walk(tree)]
    names = {
        f"{node.module}.{alias.name}" if node.module == "ibis_refimpl" else node.module
        for node in imports
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ibis_")
        if not node.module.startswith(iss_package.__name__)
        for alias in node.names
    }
    public = ("plugin", "views", "iss", "boards", "syntax.grammar", "syntax.productions")
    assert names == {f"ibis_refimpl.{each}" for each in public}


def test_a_copy_works_as_a_users_draft(tmp_path):
    shutil.copytree(DRAFT.folder, tmp_path / "mine")
    path = EXAMPLES.parent / "errata" / "misspelt-package" / "example.ibs"
    (finding,) = ibis_refimpl.check(path, [tmp_path / "mine"]).findings
    assert finding.message.endswith("did you mean componenet_package?")


@pytest.mark.parametrize("path", ENTRIES, ids=lambda each: each.parent.name)
def test_damage_gives_a_verdict_and_a_dump(path):
    rng, verdicts = random.Random(0), set()
    sound = path.read_bytes().split(b"\n")
    ours = [n for n, line in enumerate(sound) if b"ISS" in line or line.startswith(b"P")]
    for _ in range(40):
        lines, at, other = sound.copy(), rng.choice(ours), sound[rng.choice(ours)]
        lines[at] = rng.choice([b"", other, lines[at][:-1], lines[at] + b" =", b"x" + lines[at]])
        document = ibis_refimpl.load(path, ["iss-package"], data=b"\n".join(lines))
        assert document.dump()["kind"] == path.suffix[1:]
        verdicts.add(document.report().verdict)
    assert verdicts == {"legal", "illegal"}
