"""[Bus Label] and [Die Supply Pads] (IBIS 7.0 section 5)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import BusLabelList, SupplyPadList
from ibis_refimpl.areas.interconnect.connectivity import labels_on_two_signals
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule


@rule("die-supply-pads/label-heading-missing")
def both_headings_are_given(node: Node) -> Iterator[Fault]:
    if node.headings == ["signal_name"]:
        message = "lacks the heading bus_label; its headings are signal_name bus_label"
        yield Fault(node, f"{node.title} {message}")


@rule("bus-label/on-two-signals")
def label_has_one_signal(node: BusLabelList | SupplyPadList) -> Iterator[Fault]:
    return (Fault(row, message) for row, message in labels_on_two_signals(node))
