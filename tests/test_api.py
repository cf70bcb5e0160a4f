"""The public names of docs/api.md. `python tests/test_api.py` records a change that is meant."""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import pytest

TESTS = Path(__file__).parent
SNAPSHOT = TESTS / "api.txt"
PAGE = (TESTS.parent / "docs" / "api.md").read_text(encoding="utf-8")
MODULES = re.findall(r"(?m)^\| `(ibis_[\w.]+)` \|", PAGE)
# By module and name: the arguments of a function or a named tuple, and the members of a class.
RELEASED = json.loads((TESTS / "data" / "released" / "api.json").read_bytes())


def parameters(value):
    is_tuple = isinstance(value, type) and issubclass(value, tuple)
    is_called = is_tuple or inspect.isfunction(inspect.unwrap(value))
    return list(inspect.signature(value).parameters.values()) if is_called else None


def shown(parameter):
    stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
    return stars + parameter.name + ("" if parameter.default is parameter.empty else "=")


def lines():
    for module in map(import_module, MODULES):
        for name in sorted(module.__all__):
            taken = parameters(getattr(module, name))
            call = "" if taken is None else f"({', '.join(map(shown, taken))})"
            yield f"{module.__name__}.{name}{call}"


def test_the_page_has_all_five_packages():
    packages = {"ibis_spec", "ibis_refimpl", "ibis_corpus", "ibis_generators", "ibis_harness"}
    assert {each.partition(".")[0] for each in MODULES} == packages


def test_the_public_names_are_those_of_the_snapshot():
    assert list(lines()) == SNAPSHOT.read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("module", RELEASED)
def test_a_call_written_for_the_first_release_still_fits(module):
    for name, old in RELEASED[module].items():
        value = getattr(import_module(module), name)
        assert [each for each in old.get("members", "").split() if not hasattr(value, each)] == []
        if "takes" in old:
            taken, now = old["takes"].split(), parameters(value)
            assert set(taken) <= set(map(shown, now)) | {each.name for each in now}, name
            added = (shown(each) for each in now if {each.name, shown(each)}.isdisjoint(taken))
            assert [each for each in added if not each.endswith("=") and "*" not in each] == [], (
                name
            )
            ordered = [each.name for each in now if each.kind == each.POSITIONAL_OR_KEYWORD]
            assert (
                ordered[: old["by_position"]]
                == [each.rstrip("=") for each in taken][: old["by_position"]]
            ), name


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{line}\n" for line in lines()), encoding="utf-8", newline="\n")
