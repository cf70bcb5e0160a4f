"""[Component], its pins and its rails (IBIS 7.0 section 5)."""

from itertools import chain
from typing import Any

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Corners, Record
from ibis_refimpl.model.views import Listing, Named, child, children, rows, value

RAILS = ("POWER", "GND")


class Pin(Record):
    pin: str
    signal_name: str | None = None
    model_name: str | None = None
    r_pin: float | None = None
    l_pin: float | None = None
    c_pin: float | None = None


class PinList(Listing[Pin], keywords=("Pin",)):
    parent: "Component"


class DiffPin(Record):
    pin: str
    inv_pin: str | None = None
    vdiff: float | None = None
    tdelay_typ: float | None = None
    tdelay_min: float | None = None
    tdelay_max: float | None = None


class DiffPinList(Listing[DiffPin], keywords=("Diff Pin",)):
    parent: "Component"


class PinBuses(Record):
    pin: str
    pulldown_ref: str = "NC"
    pullup_ref: str = "NC"
    gnd_clamp_ref: str = "NC"
    power_clamp_ref: str = "NC"
    ext_ref: str = "NC"


class PinMapping(Listing[PinBuses], keywords=("Pin Mapping",)):
    parent: "Component"


class BusLabel(Record):
    bus_label: str | None = None
    signal_name: str | None = None


class BusLabelList(Listing[BusLabel], keywords=("Bus Label",)):
    parent: "Component"


class SupplyPad(BusLabel):
    pad_name: str


class SupplyPadList(Listing[SupplyPad], keywords=("Die Supply Pads",)):
    parent: "Component"


class Package(Node, keywords=("Package",)):
    r_pkg = value("R_pkg", Corners)
    l_pkg = value("L_pkg", Corners)
    c_pkg = value("C_pkg", Corners)


class Component(Named, keywords=("Component",)):
    package = child(Package)
    pin_list = child(PinList)
    pin_lists = children(PinList)
    pin_rows = rows(PinList)
    diff_pins = rows(DiffPinList)
    pin_mapping = child(PinMapping)
    pin_mappings = children(PinMapping)
    pin_buses = rows(PinMapping)
    bus_labels = rows(BusLabelList)
    supply_pads = rows(SupplyPadList)

    @property
    def pins(self) -> dict[str, Pin]:
        return pins(self)

    @property
    def paired_pins(self) -> set[str]:
        """The names in the pin columns of [Diff Pin], those of faulty rows too."""
        return {word for row in self.diff_pins for word in row.text.split()[:2]}


class Alternative(Record):
    model_name: str


class ModelSelector(Listing[Alternative], Named, keywords=("Model Selector",)):
    pass


components = children(Component)
model_selectors = children(ModelSelector)


@once
def pins(component: Node) -> dict[str, Pin]:
    """The first [Pin] row of each pin. A row with a fault may have only its `pin`."""
    rows = Component.pin_rows(component)
    names = pin_entries(component, "pin")
    found = dict(zip(names, rows, strict=True))
    if len(found) < len(rows):
        found.update(zip(reversed(names), reversed(rows), strict=True))
    return found


def pin_entries(component: Node, field: str) -> list[Any]:
    """One field of each [Pin] row."""
    return list(chain(*(each.entries(field) for each in Component.pin_lists(component))))


def is_no_pin(component: Node, name: str) -> bool:
    """Whether a name is surely not that of a pin: no fault can hide one so called."""
    is_hidden = Component.pin_list(component) is None or component.document.hides(name)
    return name not in pins(component) and not is_hidden
