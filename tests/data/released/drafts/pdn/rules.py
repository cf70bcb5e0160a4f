"""What the manifest cannot say of a [PDN Domain]: how its two terminals lie on the rails."""

from collections.abc import Iterator
from typing import Any

from ibis_refimpl.plugin import Fault, Node, Record, effective, parent, rule, short


def _terminals(domain: Node) -> list[Record]:
    return [each for each in domain.parameters if each.name in ("Bus_label", "Signal_name")]


@effective("PDN Domain")
def ports(domain: Node) -> dict[str, Any]:
    readable = (each for each in _terminals(domain) if not each.broken)
    return {"ports": [{"qualifier": each.name.lower(), "name": each.value} for each in readable]}


@rule("pdn-domain/pin-on-both-terminals", "pdn-domain/terminals-shorted")
def terminals_are_apart(domain: Node) -> Iterator[Fault]:
    # This file is loaded for every file of IBIS 7.1 or later, and few of them have a domain.
    from ibis_refimpl.connectivity import rails

    terminals, known = _terminals(domain), rails(parent(domain))
    if len(terminals) != 2 or any(each.broken for each in terminals):
        return
    first, second = terminals
    place = second.at_word(0)
    if first.name == second.name:
        is_known = second.value in known.labels or second.value in known.signals
        if first.value == second.value and is_known:
            yield Fault(place, f"both terminals are {second.name} {short(second.value)}")
        return
    names = {each.name: each.value for each in terminals}
    signal, label = names["Signal_name"], names["Bus_label"]
    if pin := known.pin_on(signal, label):
        message = f"pin {pin} is on both terminals: the signal {signal} and the bus label {label}"
        yield Fault(place, message)
    elif known.labels.get(label) == signal:
        message = f"the signal {signal} shorts the die pads of its own bus label {label}"
        yield Fault(place, message, "pdn-domain/terminals-shorted")
