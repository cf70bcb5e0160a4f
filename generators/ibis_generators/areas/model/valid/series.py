"""Series models, switches and the pins that they join: IBIS 7.0 sections 5 and 6.1."""

from ibis_generators.areas.component.valid.pins import add_pin, pins
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import host, reach
from ibis_generators.areas.model.valid.iv_tables import IV
from ibis_generators.areas.model.valid.tables import STRENGTH, evenly, row_count, tabulate
from ibis_generators.engine.features import any_order, by_data, demand, feature, in_order
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities
from ibis_generators.values.written import number

_PATHS = ("[R Series]", "[L Series]", "[C Series]", "[Series Current]", "[Series MOSFET]")
_STATES = ("On", "Off")
_OWNERS = ("Model", *_STATES)

in_order("Component", ["[Pin]"], ["[Series Pin Mapping]"], ["[Series Switch Groups]"])
any_order(rows=["Series Pin Mapping"], siblings=["Series MOSFET"])
any_order(reversible=["Series Current", "Series MOSFET"])
by_data(_OWNERS, *_PATHS[:3], "[Rl Series]", "[Lc Series]", "[Rc Series]", stage=1)
by_data("Model", "[On]", "[Off]", stage=2, weight=0)
by_data("Series MOSFET", "Vds", weight=0)
# The text does not say what a model or a state without any path is.
demand(_STATES, needs_any=_PATHS)
demand("Model", only_if={"Model_type": ["Series"]}, needs_any=_PATHS, unless=["[External Model]"])


@feature(_OWNERS, "[Series Current]", stage=1)
def series_current(owner: Part, member: str) -> None:
    table, vcc = owner.add(member), reach(owner)
    ohms = float(quantities.amount(owner.dice, "Ohm"))
    xs = evenly(-vcc, vcc, row_count(table))
    tabulate(table, xs, lambda volts, corner: volts / ohms * STRENGTH[corner], IV, gaps=True)


@feature(_OWNERS, "[Series MOSFET]", stage=1)
def mosfet(owner: Part, member: str) -> None:
    """Each table of a model has another Vds, whichever state it is in."""
    table, vcc, facts = owner.add(member), reach(owner), host(owner).facts
    vds = facts["vds"] = facts.get("vds", 0.0) + owner.dice.pick([1.0, 0.5, 0.1])
    table.set("Vds", number(vds, "V"))
    ohms = float(quantities.stepped(owner.dice, "5", "50", "2.5"))

    def current(volts: float, corner: int) -> float:
        return float(vds / ohms * (volts / vcc) ** 2 * STRENGTH[corner])

    tabulate(table, evenly(0, vcc, row_count(table)), current, IV, gaps=True)


def join_pins(component: Part, name: str, model: Part) -> None:
    """Put a series model, or a selector of such models, between two pins."""
    first, second = _pin(component), add_pin(component, "NC")
    mapping = component.child("Series Pin Mapping") or component.add("[Series Pin Mapping]").fill()
    if model.value("Model_type") == types.SERIES[0]:
        mapping.row(first, second, name, width=3)
        return
    group = component.build.names.plain(component.dice.pick(["", "bank"]))
    mapping.row(first, second, name, group)
    _add_states(component, group)


def _pin(component: Part) -> str:
    models = ["NC"]
    if not component.build.has_rule("series-pin-mapping/pin-model"):
        models += component.fact("pin_models", ())
    known = [str(row.value) for row in pins(component, *models)]
    if known and not component.dice.one_in(2):
        return component.dice.pick(known)
    return add_pin(component, "NC")


def _add_states(component: Part, group: str) -> None:
    part = component.child("Series Switch Groups")
    if not part:
        part = component.add("[Series Switch Groups]", groups=[]).fill()
        part.body = []
    dice, groups = component.dice, part.facts["groups"]
    groups.append(group)

    def add_state() -> None:
        state = dice.pick(_STATES)
        named = groups[-dice.between(1, min(len(groups), 4)) :]
        part.body.append({"state": state, "groups": named})
        if len(named) > 1 and dice.one_in(3):
            part.line(state, named[0])
            part.line(*named[1:], "/")
        else:
            part.line(state, *named, "/")

    add_state()
    dice.repeat(add_state, 2)
