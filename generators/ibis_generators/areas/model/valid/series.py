"""Series models, switches and the pins that they join: IBIS 7.0 sections 5 and 6.1."""

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import add_pin, pins
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import (
    host,
    reach,
)
from ibis_generators.areas.model.valid.iv_tables import IV
from ibis_generators.areas.model.valid.tables import STRENGTHS, points, tabulate
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import DIGITS, amounts, between
from ibis_generators.values.written import number

features = Features()

_PATHS = ("[R Series]", "[L Series]", "[C Series]", "[Series Current]", "[Series MOSFET]")
_STATES = ("On", "Off")
_OWNERS = ("Model", *_STATES)

features.in_order("Component", ["[Pin]"], ["[Series Pin Mapping]"], ["[Series Switch Groups]"])
features.any_order(rows=["Series Pin Mapping"], siblings=["Series MOSFET"])
features.any_order(reversible=["Series Current", "Series MOSFET"])
features.by_data(_OWNERS, *_PATHS[:3], "[Rl Series]", "[Lc Series]", "[Rc Series]", stage=1)
features.by_data("Model", "[On]", "[Off]", stage=2, weight=0)
features.by_data("Series MOSFET", "Vds", weight=0)
# The text does not say what a model or a state without any path is.
features.demand(_STATES, needs_any=_PATHS)
features.demand(
    "Model", only_if={"Model_type": ["Series"]}, needs_any=_PATHS, unless=["[External Model]"]
)


@features.add(_OWNERS, "[Series Current]", stage=1)
def series_current(owner: Part, member: str) -> None:
    table, vcc, strength = owner.add(member), reach(owner), owner.draw(STRENGTHS)
    ohms = float(owner.draw(amounts("Ohm")))
    xs = points(table, -vcc, vcc)
    tabulate(table, xs, lambda volts, corner: volts / ohms * strength[corner], IV, gaps=True)


@features.add(_OWNERS, "[Series MOSFET]", stage=1)
def mosfet(owner: Part, member: str) -> None:
    """Each table of a model has another Vds, whichever state it is in."""
    table, vcc, facts = owner.add(member), reach(owner), host(owner).facts
    vds = facts["vds"] = facts.get("vds", 0.0) + float(owner.draw(between(1, 0.01)))
    table.set("Vds", number(vds, "V", max(owner.draw(DIGITS), 6)))
    strength = owner.draw(STRENGTHS)
    ohms = float(owner.draw(between(5, 50)))

    def current(volts: float, corner: int) -> float:
        return float(vds / ohms * (volts / vcc) ** 2 * strength[corner])

    tabulate(table, points(table, 0, vcc), current, IV, gaps=True)


def join_pins(component: Part, name: str, model: Part) -> None:
    """Put a series model, or a selector of such models, between two pins."""
    first, second = _pin(component), add_pin(component, "NC")
    mapping = component.child("Series Pin Mapping") or component.add("[Series Pin Mapping]").fill()
    if model.value("Model_type") == types.SERIES[0]:
        mapping.row(first, second, name, width=3)
        return
    group = component.build.names.plain(component.draw.choice(["", "bank"]))
    mapping.row(first, second, name, group)
    _add_states(component, group)


def _pin(component: Part) -> str:
    models = ["NC"]
    if not component.build.has_rule("series-pin-mapping/pin-model"):
        models += component.fact("pin_models", ())
    known = [str(row.value) for row in pins(component, *models)]
    if known and not component.draw(st.booleans()):
        return component.draw.choice(known)
    return add_pin(component, "NC")


def _add_states(component: Part, group: str) -> None:
    part = component.child("Series Switch Groups")
    if not part:
        part = component.add("[Series Switch Groups]", groups=[]).fill()
        part.body = []
    draw, groups = component.draw, part.facts["groups"]
    groups.append(group)

    def add_state() -> None:
        state = draw.choice(_STATES)
        named = groups[-draw(st.integers(1, min(len(groups), 4))) :]
        part.body.append({"state": state, "groups": named})
        if len(named) > 1 and draw(one_in(3)):
            part.line(state, named[0])
            part.line(*named[1:], "/")
        else:
            part.line(state, *named, "/")

    draw.repeat(add_state, 3, least=1)
