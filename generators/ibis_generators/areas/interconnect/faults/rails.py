"""[Bus Label] under Draft 27, and [PDN Domain]."""

from dataclasses import replace

from ibis_generators.areas.component.valid.pins import SUPPLIES, add_pin
from ibis_generators.areas.interconnect.valid.rails import rails
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.lines import new_line

faults = Faults()

# A domain makes its two terminals together.
faults.not_general("pdn-domain/terminal-count", "one-over")


@faults.add("bus-label/is-a-signal-name", having="Bus Label")
def label_named_as_a_signal(base: Base) -> Broken:
    component = base.part("Component", where=lambda each: each.child("Bus Label"))
    signal = base.build.names.plain("rail")
    add_pin(component, base.pick([*SUPPLIES, "NC"]), signal)
    base.keep()
    row = base.pick(component.all("Bus Label")[0].rows)
    return base.added(row.with_field("bus_label", signal).copy(), after=row)


@faults.add("pdn-domain/pin-on-both-terminals", having="PDN Domain")
def one_rail_twice(base: Base) -> Broken:
    """The second terminal is the signal again, or the label of one of its pins."""
    part = base.part("PDN Domain")
    assert part.parent
    rail, domain = base.pick(rails(part.parent)), part.frozen()

    first = new_line(domain, "Signal_name", rail.signal)
    labels = (new_line(domain, "Bus_label", each) for each in rail.pin_labels)
    second = base.pick([first.copy(), *labels])
    return base.changed(domain, replace(domain, content=(first, second, *domain.children)), second)


@faults.add("pdn-domain/terminal-count", having="PDN Domain")
def third_terminal(base: Base) -> Broken:
    part, signal = base.part("PDN Domain"), base.build.names.plain("rail")
    add_pin(part.lineage[1], base.pick(SUPPLIES), signal)
    base.keep()
    domain = part.frozen()
    return base.added(new_line(domain, "Signal_name", signal), after=domain.parameters[-1])
