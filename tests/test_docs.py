"""The manual is short, leads somewhere, and names only the environments that exist."""

import configparser
import re
from pathlib import Path

import pytest

TOP = Path(__file__).parents[1]
MANUAL = sorted((TOP / "docs").rglob("*.md"))
PAGES = [TOP / "README.md", *MANUAL]


def text(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", text(page))


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in titles}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(TOP).as_posix())
def test_each_link_leads_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "x", prose(page)))
    assert [each for each in links if not leads_somewhere(page, each)] == []


def test_the_readme_lists_each_page():
    names = [page.relative_to(TOP).as_posix() for page in MANUAL]
    assert [name for name in names if f"({name}" not in prose(PAGES[0])] == []


def test_the_manual_has_at_most_20000_words():
    assert sum(len(text(page).split()) for page in MANUAL) <= 20_000


def test_the_docs_name_each_tox_environment_and_no_other():
    settings = configparser.ConfigParser(interpolation=None)
    settings.read(TOP / "tox.ini", encoding="utf-8")
    known = {each.removeprefix("testenv:") for each in settings if each.startswith("testenv:")}
    assert set(re.findall(r"tox -e ([a-z]+)\b", "".join(map(text, PAGES)))) == known


def test_the_source_names_only_pages_that_exist():
    packages = ("spec", "refimpl", "corpus", "generators", "harness", "tools")
    sources = (each for name in packages for each in (TOP / name).rglob("*.*"))
    named = {
        (source.name, page)
        for source in sources
        if source.suffix in (".py", ".toml")
        for page in re.findall(r"\bdocs/[\w-]+\.md", text(source))
    }
    assert [each for each in named if not (TOP / each[1]).exists()] == []
