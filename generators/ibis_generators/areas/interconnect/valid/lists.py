"""The groups, sets and .ims files of IBIS 7.0, and the selector and .ict files of Draft 27."""

from collections.abc import Callable
from copy import deepcopy

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.components import SideFile
from ibis_generators.areas.interconnect.valid.models import DRAFT_MODEL, MODEL, new_model
from ibis_generators.areas.interconnect.valid.terminals import Ledger
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part

features = Features()

_GROUP, _SET = "Interconnect Model Group", "Interconnect Model Set"
_SELECTOR = "Interconnect Model Selector"
# The labels and pads of a component are complete by then.
_STAGE = 5
_FILES = {
    _GROUP: SideFile(features, "interconnect set file", ".ims", f"[{_GROUP}]", _STAGE),
    _SELECTOR: SideFile(features, "interconnect model file", ".ict", f"[{_SELECTOR}]", _STAGE),
}

features.in_order(_SET, ["[Manufacturer]", "[Description]"], [f"[{MODEL}]"])
features.any_order(rows=[_GROUP], siblings=[_GROUP, _SET])
features.by_data(_SET, "[Manufacturer]", "[Description]", stage=-1)


@features.add("Component", f"[{_GROUP}]", stage=_STAGE, provides=[_SET])
def group(component: Part, member: str) -> None:
    """A group may start with the first set of an earlier one."""
    part, draw = component.add(member), component.draw
    earlier = component.facts.setdefault("first_sets", [])
    is_shared = earlier and not component.build.requests and draw(st.booleans())
    row, ledger = deepcopy(draw.choice(earlier)) if is_shared else ((), Ledger())

    def add() -> None:
        _list(part, lambda root: _new_set(root, component, ledger))

    if is_shared:
        part.row(*row)
    else:
        add()
        earlier.append((part.rows[0].values, deepcopy(ledger)))
    draw.repeat(add, 2)
    part.fill()


@features.add(".ims", f"[{_SET}]")
def unlisted_set(root: Part, member: str) -> None:
    _new_set(root, None, Ledger())


def _new_set(root: Part, component: Part | None, ledger: Ledger) -> Part:
    return root.add(f"[{_SET}]", component=component, ledger=ledger).fill()


@features.add(_SET, f"[{MODEL}]")
def model_of_set(part: Part, member: str) -> None:
    new_model(part, MODEL, part.facts["component"], part.facts["ledger"])


@features.add("Component", f"[{_SELECTOR}]", stage=_STAGE, provides=[DRAFT_MODEL])
def selector(component: Part, member: str) -> None:
    """Its models are alternatives, so no rule holds across them."""
    part = component.add(member)

    def add() -> None:
        _list(part, lambda root: new_model(root, DRAFT_MODEL, component, Ledger()))

    component.draw.repeat(add, 3, least=1)
    for _ in component.build.requests:
        if component.build.wants(DRAFT_MODEL):
            add()
    part.fill()


@features.add(".ict", f"[{DRAFT_MODEL}]")
def unlisted_model(root: Part, member: str) -> None:
    new_model(root, DRAFT_MODEL, None, Ledger())


def _list(part: Part, define: Callable[[Part], Part]) -> None:
    """Add a row for what `define` adds to the root of a file: this one, or a new one."""
    assert part.parent
    build, file, table = part.build, _FILES[part.id], part.profile.tables["interconnect-lists"]
    if not file.is_chosen(part.parent):
        part.row(define(part.root).name, table[part.id]["here"])
        return
    folder = build.subfolder() if table[part.id]["subfolders"] else ""
    with build.inside(folder):
        root = build.file(file.kind)
        name = define(root).name
        root.fill()
    part.row(name, folder + root.facts["file_name"])
