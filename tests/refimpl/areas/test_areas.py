"""The areas have one shape, and their views say what the spec data says."""

import ast
import pkgutil
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import ibis_generators.areas
from ibis_refimpl import areas
from ibis_refimpl.model.functions import marked
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Member
from ibis_spec import builtin, standard

NAMES = [
    "ami",
    "board",
    "component",
    "emi",
    "external",
    "header",
    "interconnect",
    "lpb",
    "model",
    "package",
]
MODULES = [each.name for each in pkgutil.walk_packages(areas.__path__, f"{areas.__name__}.")]
CATALOG = standard()
PROFILES = [CATALOG.profile(CATALOG.versions[-1])]
PROFILES += [CATALOG.profile(each.applies_over, [each]) for each in CATALOG.drafts.values()]
TOP = Path(__file__).parents[3]


def folders(path):
    return sorted(each.name for each in Path(path).iterdir() if each.name.isalpha())


def defined_in(module):
    return [each for each in marked(import_module(module)) if each[2].__module__ == module]


def test_an_area_has_one_name_everywhere():
    for path in (builtin.STANDARD, *areas.__path__, *ibis_generators.areas.__path__):
        assert folders(path) == NAMES
    for path in (TOP / "tests").glob("*/areas"):
        assert set(folders(path)) <= set(NAMES)


def test_each_module_with_a_rule_a_reader_or_a_view_is_listed():
    serving = {name for name in MODULES if any(names for _, names, _ in defined_in(name))}
    assert serving == set(areas.MODULES.callers)


def test_nothing_is_defined_twice_so_the_order_of_modules_decides_nothing():
    claims = Counter(
        (role, name)
        for module in MODULES
        for role, names, _ in defined_in(module)
        for name in names
        if not role.startswith("effective")
    )
    assert len(claims) > 300
    assert [claim for claim, count in claims.items() if count > 1] == []


VIEWS = [
    each for module in MODULES for role, ids, each in defined_in(module) if role == "view" and ids
]


@pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.__name__)
def test_a_view_has_only_members_and_fields_of_the_spec_data(view):
    found = [(p, p.keywords[id]) for p in PROFILES for id in view.keywords if id in p.keywords]
    assert {keyword.id for _, keyword in found} == set(view.keywords)
    known = {name for _, keyword in found for name in keyword.parameters}
    known |= {f"[{each.id}]" for p, keyword in found for each in p.children(keyword.id)}
    own = vars(view).values()
    assert {each for each in own if isinstance(each, Member)} <= known
    for record in view.record_types.values():
        names = [name for name, each in view.record_types.items() if each is record]
        holders = [k.parameters.get(name) if name else k.rows for _, k in found for name in names]
        fields = {field.name for each in holders if each for field in each.line.fields}
        declared = set() if record is Record else set(record.__annotations__) - {"value"}
        assert declared <= fields


LOOK_UPS = {"child", "all", "rows_of", "ancestor", "parameter", "parameters_named", "nodes"}
LOOK_UPS |= {"value", "members", "lacks", "hides"}
OLD_FLAGS = {"broken", "complete", "shadow", "suspects"}


def walk(folder):
    for path in sorted(folder.rglob("*.py")):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_bytes())))


def test_no_rule_looks_up_a_member_by_a_string():
    # The parameters of an .ami file are the user's own names, or a table of the spec data.
    found = [
        f"{path}:{node.lineno}"
        for path, node in walk(Path(areas.__path__[0]))
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in LOOK_UPS
        if node.args and isinstance(node.args[0], ast.Constant)
        if ast.unparse(node.func.value) not in ("ami", "use.ami") and path.parent.name != "ami"
    ]
    assert found == []


def test_only_the_drafts_of_users_read_the_old_flags():
    found = [
        f"{path}:{node.lineno}"
        for path, node in walk(Path(areas.__path__[0]).parent)
        if isinstance(node, ast.Attribute) and node.attr in OLD_FLAGS and path.name != "gaps.py"
    ]
    assert found == []


def test_no_folder_has_more_than_fifteen_modules():
    sources = (path for top in ("spec", "refimpl") for path in (TOP / top).rglob("[!_]*.py"))
    assert {
        each for each, count in Counter(path.parent for path in sources).items() if count > 15
    } == set()
