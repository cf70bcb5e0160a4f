"""The docs lead somewhere, and name only the environments that exist."""

import configparser
import re
from pathlib import Path

import pytest

TOP = Path(__file__).parents[1]
PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("[a-z]*.md"))]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in titles}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "x", prose(page)))
    assert [each for each in links if not leads_somewhere(page, each)] == []


def test_the_readme_lists_each_page():
    readme = prose(PAGES[0])
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name}" not in readme] == []


def test_the_docs_name_each_tox_environment_and_no_other():
    settings = configparser.ConfigParser(interpolation=None)
    settings.read(TOP / "tox.ini", encoding="utf-8")
    known = {each.removeprefix("testenv:") for each in settings if each.startswith("testenv:")}
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert set(re.findall(r"tox -e ([a-z]+)\b", text)) == known
