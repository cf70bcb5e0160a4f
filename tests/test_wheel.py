"""What the wheel holds can be installed on Windows."""

import re
import tomllib
from pathlib import Path

TOP = Path(__file__).parents[1]
PROJECT = tomllib.loads((TOP / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGES = [
    TOP / each for each in PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
]
PATHS = [
    path.relative_to(package.parent).as_posix()
    for package in PACKAGES
    for path in package.rglob("*")
    if "__pycache__" not in path.parts
]
# Windows takes 259 characters, and the site-packages of the Microsoft Store's Python has 140.
LONGEST = 259 - 140 - len("\\")


def test_each_path_fits_under_the_longest_site_packages():
    compiled = "/__pycache__.cpython-313c"
    assert len(PATHS) > 10_000
    assert [each for each in PATHS if len(each + compiled * each.endswith(".py")) > LONGEST] == []


def test_each_name_can_exist_on_windows():
    refused = re.compile(r'[<>:"|?*\\]|[. ]$|/(con|nul|aux|prn|com\d|lpt\d)(\.|$)', re.IGNORECASE)
    assert list(filter(refused.search, PATHS)) == []
    assert len({each.lower() for each in PATHS}) == len(PATHS)
