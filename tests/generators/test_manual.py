"""docs/generators.md: its example runs, finds a vendor's faults, and the page names everything."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ibis_generators

PAGE = (Path(__file__).parents[2] / "docs" / "generators.md").read_text(encoding="utf-8")
# Fewer examples than a vendor would run, seeded, and not shrunk.
CONFTEST = """
from hypothesis import Phase, settings

settings.register_profile("few", max_examples=6, derandomize=True, phases=[Phase.generate])
settings.load_profile("few")
"""
PARSER = """
from types import SimpleNamespace as Object

import ibis_refimpl

class ParseError(Exception):
    pass

def parse(path):
    document = ibis_refimpl.load(path)
    if errors := document.report().errors:
        raise ParseError(errors[0])
    dump = document.dump()
    return Object(
        components=[Object(pin_names=[p["pin"] for p in c["pins"]]) for c in dump["components"]],
        models={m["name"]: Object(c_comp=m.get("c_comp", {}).get("typ")) for m in dump["models"]},
    )
"""
# It loses the first pin, takes C_comp from the wrong corner, and rejects nothing.
BROKEN = (
    PARSER.replace('c["pins"]', 'c["pins"][1:]')
    .replace('"typ"', '"max"')
    .replace("raise ParseError(errors[0])", "return None")
)


@pytest.mark.parametrize(
    ("parser", "code", "expected"),
    [(PARSER, 0, ["3 passed"]), (BROKEN, 1, ["3 failed", "DID NOT RAISE", "[IBIS Ver] 5.1"])],
    ids=["sound", "broken"],
)
@pytest.mark.slow
def test_the_vendors_suite(tmp_path, parser, code, expected):
    suite = re.search(r"(?s)```python\n(.*?)```", PAGE)[1]
    files = {"test_myparser.py": suite, "myparser.py": parser, "conftest.py": CONFTEST}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--tb=short"],
        cwd=tmp_path,
        env={name: value for name, value in os.environ.items() if not name.startswith("PYTEST")},
        capture_output=True,
        text=True,
    )
    assert result.returncode == code, result.stdout + result.stderr
    assert [each for each in expected if each not in result.stdout] == []


def test_the_page_names_each_strategy_and_respelling():
    names = {*ibis_generators.__all__, *ibis_generators.RESPELLINGS} - {"Mismatch"}
    assert [each for each in names if not re.search(rf"`{each}[`(]", PAGE)] == []
