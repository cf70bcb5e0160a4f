"""[Merged Pins] (IBIS 7.0 section 7.3)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, Component, is_no_pin
from ibis_refimpl.areas.package.package_models import used_models
from ibis_refimpl.areas.package.pin_numbers import pin_order
from ibis_refimpl.areas.package.views import Group, MergedPins, PackageModel, PackageSelector
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import body_reader, once, rule
from ibis_refimpl.model.records import Word
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.grammar import word
from ibis_refimpl.syntax.productions import reads

_BUS_COLUMNS = {"POWER": "pullup_ref", "GND": "pulldown_ref"}


@body_reader("merged-pins")
@reads(word)
def read_merged_pins(node: Node) -> Group:
    """A group with a faulty argument has no merging pin, and is not judged further."""
    argument = node.argument
    merging = Word(node.name, *argument.at("name")) if argument and not argument.hides() else None
    return Group(merging, list(node.words()))


def groups(model: PackageModel) -> list[Group]:
    return [each.body for each in model.merged_pins if each.body.merging]


def _misplaced(model: PackageModel, group: Group) -> list[Word]:
    """The names that are in [Pin Numbers] and should not be, or the reverse."""
    listed = pin_order(model)
    if listed is None:
        return []
    return [each for each in group.names if (each.text in listed) != (each is group.merging)]


@rule("merged-pins/merging-pin-unlisted", "merged-pins/merged-pin-listed")
def only_the_merging_pin_is_listed(node: MergedPins) -> Iterator[Fault]:
    for name in _misplaced(node.parent, node.body):
        if name is node.body.merging:
            yield Fault(name, f"the merging pin {short(name.text)} must be in [Pin Numbers]")
        else:
            message = f"{short(name.text)} is in [Pin Numbers], so it cannot be a merged pin"
            yield Fault(name, message, "merged-pins/merged-pin-listed")


@rule("merged-pins/duplicate")
def no_pin_comes_twice(model: PackageModel) -> Iterator[Fault]:
    seen: dict[str, Word] = {}
    for group in groups(model):
        reported = set(_misplaced(model, group))
        for name in group.names:
            if name not in reported and (first := seen.setdefault(name.text, name)) is not name:
                said = f"{short(name.text)} is already under [Merged Pins] on line {first.line}"
                yield Fault(name, said)


def _groups_in_use(selector: PackageSelector) -> Iterator[tuple[PackageModel, Group]]:
    return ((model, group) for model in used_models(selector) for group in groups(model))


@rule("merged-pins/not-a-supply-pin")
def pins_are_supply_pins(selector: PackageSelector) -> Iterator[Fault]:
    component = selector.parent
    for model, group in _groups_in_use(selector):
        for name in group.names:
            row = component.pins.get(name.text)
            is_signal = row is not None and row.model_name not in (*RAILS, None)
            if is_signal or is_no_pin(component, name.text):
                said = f"{short(name.text)} is not a POWER or GND pin of {component.title}"
                yield Fault(name, f"{said}, so it cannot be merged", document=model.document)


@once
def _buses(component: Component) -> dict[str, str | None]:
    """The bus of each supply pin, or NC. A pin is absent if another fault leaves that in doubt."""
    mapping = {row.pin: row for row in reversed(component.pin_buses)}
    has_default = not component.profile.holds("pin-mapping/other-pin-unlisted")
    buses: dict[str, str | None] = {}
    for name, pin in component.pins.items():
        column, row = _BUS_COLUMNS.get(pin.model_name or ""), mapping.get(name)
        if column is None:
            continue
        if component.lacks(Component.pin_mapping):
            buses[name] = "NC"
        elif row is None and has_default:
            buses[name] = pin.signal_name
        elif row and not row.hides():
            # A label in the wrong column is a fault of [Pin Mapping].
            labels = (row[each] for each in (column, *_BUS_COLUMNS.values()))
            buses[name] = next((each for each in labels if each != "NC"), "NC")
    return buses


@rule("merged-pins/not-on-one-bus")
def pins_share_a_bus(selector: PackageSelector) -> Iterator[Fault]:
    component = selector.parent
    where = f"in {component.title}"
    for model, group in _groups_in_use(selector):
        buses, merging = _buses(component), group.names[0]
        bus = buses.get(merging.text)
        if bus == "NC":
            message = f"the merging pin {short(merging.text)} needs a bus of [Pin Mapping] {where}"
            yield Fault(merging, message, document=model.document)
        for name in group.merged if bus not in ("NC", None) else ():
            if buses.get(name.text, bus) != bus:
                said = f"{short(name.text)} must be on the bus {bus} of {short(merging.text)}"
                message = f"{said}, but {where} its bus is {buses[name.text]}"
                yield Fault(name, message, document=model.document)
