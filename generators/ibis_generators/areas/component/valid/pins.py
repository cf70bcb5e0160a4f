"""[Pin], [Diff Pin] and [Pin Mapping]: IBIS 7.0 section 5."""

from typing import Any

from hypothesis import strategies as st

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.assertions import asserted, names_read
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.names import ALPHANUMERIC
from ibis_generators.values.quantities import amounts, corners
from ibis_generators.values.written import Corners, Value, number
from ibis_spec import Profile

features = Features()

SUPPLIES = ("POWER", "GND")
# A rail's signal may serve as a bus label.
_LABEL_LENGTH = 15
_DELAYS = st.just(Corners(None)) | corners(
    amounts("s", zero=True, signed=True, width=9), ordered="magnitude"
)

features.in_order("Component", ["[Pin]"], ["[Diff Pin]"])
features.any_order(rows=["Pin", "Diff Pin", "Pin Mapping"])


def pins(component: Part, *models: str) -> list[Entry]:
    """The rows of [Pin]: all of them, or those with one of these model names."""
    rows = (row for each in component.all("Pin") for row in each.rows)
    return [row for row in rows if not models or row["model_name"] in models]


def bus_labels(component: Part) -> dict[str, str]:
    """The bus label of each POWER and GND pin."""
    labels = component.facts.get("labels", {})
    rows = pins(component, *SUPPLIES)
    return {str(row.value): labels.get(row.value, row["signal_name"]) for row in rows}


def add_pin(component: Part, model: str, signal: str | None = None, label: str = "") -> str:
    """Add a pin, with its row of [Pin Mapping] if there is one, and give its name."""
    component.need("[Pin]")
    name = component.build.names.drawn(
        "", component.profile.limits["pin-name-length"], ALPHANUMERIC
    )
    given: dict[str, Value] = {"pin": name, "model_name": model}
    if signal:
        given["signal_name"] = signal
    row = component.all("Pin")[0].row(width=0, **given)
    if mapping := component.child("Pin Mapping"):
        _map(component, mapping, row, label)
    return name


def add_supply_pin(component: Part, kind: str, *, new_signal: bool = False) -> str:
    """Add a POWER or GND pin, on a rail that the component has or on a new one."""
    signals = list(dict.fromkeys(str(row["signal_name"]) for row in pins(component, kind)))
    if new_signal or not signals or component.draw(st.booleans()):
        signals = [component.build.names.drawn("VDD" if kind == "POWER" else "VSS", _LABEL_LENGTH)]
    return add_pin(component, kind, component.draw.choice(signals))


def are_judged(profile: Profile) -> bool:
    """Whether a draft's expressions read pins. A search for files then needs some of each sort."""
    return any("pin" in each for each in names_read(asserted(profile)))


@features.add("Component", "supply pin", weight=3)
def supply_pin(component: Part, name: str) -> None:
    add_supply_pin(component, component.draw.choice(SUPPLIES))


@features.add("Component", "further pin", weight=3)
def further_pin(component: Part, name: str) -> None:
    """A pin without a connection, or one more for a model that a pin has."""
    add_pin(component, component.draw.choice(["NC", *component.fact("pin_models", ())]))


def add_pair(component: Part, name: str, model: Part) -> tuple[str, str]:
    """Add two pins that use one model or selector, and pair them."""
    pair = add_pin(component, name), add_pin(component, name)
    table = component.child("Diff Pin") or component.add("[Diff Pin]").fill()
    typ, low, high = component.draw(_DELAYS)
    vdiff = _vdiff(component, model)
    table.row(*pair, vdiff, typ, tdelay_min=low, tdelay_max=high)
    return pair


def _vdiff(component: Part, model: Part) -> Value:
    build, kind = component.build, model.value("Model_type")
    if kind not in types.RECEIVERS and build.has_rule("diff-pin/threshold-on-outputs"):
        return number(0, "V")
    # It binds the thresholds of the converters of each truly differential model.
    if kind in types.DIFFERENTIAL:
        shared: Value = component.root.facts.setdefault("vdiff", None)
        return shared
    if not build.has_rule("diff-pin/threshold-missing") and not component.draw(st.booleans()):
        return None
    return component.draw(amounts("V", zero=True, signed=True, width=9))


@features.add("Component", "[Pin Mapping]", stage=1)
def pin_mapping(component: Part, member: str) -> None:
    for kind in SUPPLIES:
        if not pins(component, kind):
            add_supply_pin(component, kind)
    mapping = component.add(member).fill()
    rows = pins(component)
    for row in sorted(rows, key=lambda row: row["model_name"] not in SUPPLIES):
        _map(component, mapping, row)


def _map(component: Part, mapping: Part, pin: Entry, label: str = "") -> None:
    assert mapping.keyword.rows
    draw, kind = component.draw, pin["model_name"]
    must_list = component.build.has_rule("pin-mapping/other-pin-unlisted") or not mapping.rows
    must_list |= bool(label) or not component.profile.tables["rails"]["signals_are_labels"]
    rest = {each.name: "NC" for each in mapping.keyword.rows.line.fields[3:]}
    if kind in (*SUPPLIES, "NC") and not must_list and draw(one_in(3)):
        return
    if kind in SUPPLIES:
        label = label or _label(component, pin)
        component.facts["labels"][pin.value] = label
        ground, power = (label, "NC") if kind == "GND" else ("NC", label)
    elif kind == "NC":
        ground = power = "NC"
    else:
        labels = bus_labels(component)
        grounds = [labels[str(row.value)] for row in pins(component, "GND")]
        powers = [labels[str(row.value)] for row in pins(component, "POWER")]
        ground, power = draw.choice(grounds), draw.choice(powers)
        rest = {name: draw.choice(["NC", *(grounds if "gnd" in name else powers)]) for name in rest}
    mapping.row(pin.value, ground, power, width=0, **rest)


def _label(component: Part, pin: Entry) -> str:
    """A label that another pin of the signal has, or a new one."""
    labels: dict[Value, str] = component.facts.setdefault("labels", {})
    peers = (row for row in pins(component) if row["signal_name"] == pin["signal_name"])
    known = [labels[row.value] for row in peers if row.value in labels]
    if not known or component.draw(st.booleans()):
        known = [component.build.names.drawn("bus", _LABEL_LENGTH)]
    return component.draw.choice(known)


@features.effective("Diff Pin")
def pair_defaults(row: Any, node: Node, profile: Profile) -> dict[str, Any]:
    given = {key: each for key, each in row.items() if each is not None and "pin" not in key}
    delays = {"tdelay_typ": 0.0, "tdelay_min": 0.0, "tdelay_max": given.get("tdelay_typ", 0.0)}
    return {"vdiff": profile.tables["defaults"]["vdiff"], **delays, **given}
