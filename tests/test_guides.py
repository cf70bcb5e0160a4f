"""Follows each guide as its reader would: every command, in order, in one shell."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

TOP = Path(__file__).parents[1]
GUIDES = ["README.md", "docs/vendors.md", "docs/ci.md", "docs/committee.md", "docs/models.md"]
# A command that ends in a verdict other than 0 says so, as in `# exits 1`.
EXITS = re.compile(r"#.*\bexits (\d)")
# CI runs these two itself.
OWN_TESTS = ("python dev.py test", "python dev.py conformance")


def commands(page):
    text = (TOP / page).read_text(encoding="utf-8").replace("\\\n", " ")
    for kind, block in re.findall(r"(?ms)^```(sh|console)\n(.*?)^```", text):
        lines = block.splitlines()
        typed = lines if kind == "sh" else [each[2:] for each in lines if each.startswith("$ ")]
        assert typed, f"no command in {block}"
        yield from (each for each in typed if each and not each.startswith(("#", *OWN_TESTS)))


def clone(folder):
    ignored = (".*", "build", "__pycache__", "tests", "docs")
    return shutil.copytree(TOP, folder, ignore=shutil.ignore_patterns(*ignored))


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the guides are written for a POSIX shell")
@pytest.mark.skipif(not shutil.which("node"), reason="the example reader needs Node")
@pytest.mark.parametrize("page", GUIDES)
def test_every_command_of_a_guide_works(page, tmp_path):
    typed = list(commands(page))
    assert len(typed) > 2
    codes = [int(found[1]) if (found := EXITS.search(each)) else 0 for each in typed]
    script = "".join(f'{each}\necho $? >> "$CODES"\n' for each in typed)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    env = {**os.environ, "PATH": path, "CODES": str(tmp_path / "codes")}
    folder = clone(tmp_path / "ibis-conformance")
    ran = subprocess.run(
        ["bash", "-c", script], cwd=folder, env=env, capture_output=True, text=True
    )
    found = map(int, (tmp_path / "codes").read_text().split())
    assert list(zip(typed, found, strict=True)) == list(zip(typed, codes, strict=True)), ran.stderr
