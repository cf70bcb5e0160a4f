"""[Component], [Pin] and [Diff Pin] (IBIS 7.0 section 5)."""

from collections.abc import Iterator
from itertools import compress
from typing import Any

from ibis_refimpl.areas.component.views import (
    RAILS,
    Component,
    DiffPin,
    DiffPinList,
    Pin,
    PinList,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import effective_row, rule
from ibis_refimpl.model.views import parent

_RESERVED = ("POWER", "GND", "NC", "NA")


@rule("component/blank-in-name")
def name_has_no_blank(component: Component) -> Iterator[Fault]:
    if len((component.name or "").split()) > 1:
        yield Fault(component, f"{component.title} has a blank in its name, which some tools split")


@rule("pin/none")
def some_pin_is_listed(node: PinList) -> Iterator[Fault]:
    if not node.rows:
        yield Fault(node, "[Pin] lists no pins")


@rule("pin/reserved-name")
def name_is_not_reserved(node: PinList) -> Iterator[Fault]:
    if set(_RESERVED).isdisjoint(map(str.upper, node.entries("pin"))):
        return
    for row in node.rows:
        if row.pin.upper() in _RESERVED:
            yield Fault(row, f"the pin name {row.pin} is a reserved word, as 7.0 allows")


@rule("pin/rail-signal-mixed")
def rail_signal_has_one_model(node: PinList) -> Iterator[Fault]:
    models = node.entries("model_name")
    signals = node.entries("signal_name")
    of_rails = set(compress(signals, map(RAILS.__contains__, models)))
    pairs = compress(zip(signals, models, strict=True), map(of_rails.__contains__, signals))
    if len(set(pairs)) == len(of_rails):
        return
    firsts: dict[str | None, Pin] = {}
    reported = set()
    for row in (each for each in node.rows if each.model_name):
        signal, model = row.signal_name, row.model_name
        first = firsts.setdefault(signal, row)
        other = first.model_name
        if model != other and (model in RAILS or other in RAILS) and signal not in reported:
            reported.add(signal)
            message = (
                f"signal {signal} has the model {other} on line {first.line}, and {model} here"
            )
            yield Fault(row.at("model_name"), message)


@rule("diff-pin/before-pin")
def pairs_follow_pins(node: Node) -> Iterator[Fault]:
    declared = Component.pin_list(parent(node))
    if declared and declared.line > node.line:
        yield Fault(node, f"{node.title} should follow [Pin], which is on line {declared.line}")


@rule("diff-pin/pin-reused")
def pin_has_one_partner(node: DiffPinList) -> Iterator[Fault]:
    lines: dict[str, int] = {}
    for row in node.rows:
        for index, name in enumerate(filter(None, (row.pin, row.inv_pin))):
            if name in lines:
                yield Fault(
                    row.at_word(index), f"pin {name} is already in a pair on line {lines[name]}"
                )
                break
            lines[name] = row.line


@rule("diff-pin/not-a-signal-pin")
def pair_is_of_signal_pins(node: DiffPinList) -> Iterator[Fault]:
    known = node.parent.pins
    for row in node.rows:
        for index, pin in enumerate(map(known.get, (row.pin, row.inv_pin or ""))):
            if pin and pin.model_name in (*RAILS, "NC"):
                yield Fault(row.at_word(index), f"pin {pin.pin} is a {pin.model_name} pin")
                break


@rule("diff-pin/delay-order")
def delays_are_in_order(node: DiffPinList) -> Iterator[Fault]:
    for row in node.rows:
        least, most = row.tdelay_min, row.tdelay_max
        if least is not None and most is not None and abs(least) > abs(most):
            yield Fault(row.at("tdelay_min"), "tdelay_min is larger in magnitude than tdelay_max")


@effective_row("Diff Pin")
def pair_defaults(node: Node, row: DiffPin) -> dict[str, Any]:
    typ = row.tdelay_typ or 0.0
    defaults = {
        "vdiff": node.profile.tables["defaults"]["vdiff"],
        "tdelay_typ": 0.0,
        "tdelay_min": 0.0,
        "tdelay_max": typ,
    }
    return {key: value if row.get(key) is None else row[key] for key, value in defaults.items()}
