"""Series pins, switch groups and series tables (IBIS 7.0 sections 5 and 6.1)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.pins import pairs_follow_pins
from ibis_refimpl.areas.component.views import RAILS, PinList, pins
from ibis_refimpl.areas.model.electrical import REFERENCES
from ibis_refimpl.areas.model.grammar import STATES, state_or_refused, switch_state
from ibis_refimpl.areas.model.views import (
    SERIES_TYPES,
    Model,
    SeriesSwitchGroups,
    State,
    SwitchState,
    model_type,
    models_of,
    series_pairs,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import body_reader, rule
from ibis_refimpl.model.records import Record, Word
from ibis_refimpl.model.views import parent
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import Lines, grammar, reads

_MALFORMED = "series-switch-groups/malformed"
_GROUP = "function_table_group"


@rule("series-pin-mapping/before-pin")
def mapping_follows_pins(mapping: Node) -> Iterator[Fault]:
    yield from pairs_follow_pins(mapping)


@rule("series-pin-mapping/not-a-series-model", "series-pin-mapping/group-on-series-model")
def model_suits_the_row(mapping: Node) -> Iterator[Fault]:
    for row in mapping.rows:
        name = row.get("model_name")
        types = {model_type(each) for each in models_of(mapping, name)}
        if others := sorted(each for each in types if each and each not in SERIES_TYPES):
            message = f"{name} is of type {others[0]}, not Series or Series_switch"
            yield Fault(row.at("model_name"), message)
        elif types == {"Series"} and _GROUP in row:
            message = f"{name} is of type Series, so its row has no {_GROUP}"
            yield Fault(row.at(_GROUP), message, "series-pin-mapping/group-on-series-model")


@rule("series-pin-mapping/reserved-model")
def model_is_not_reserved(mapping: Node) -> Iterator[Fault]:
    for row in mapping.rows:
        name = row.get("model_name", "")
        # Without a model of that name, the reference is already at fault.
        if name.upper() in (*RAILS, "NC") and models_of(mapping, name):
            yield Fault(row.at("model_name"), f"{name} is reserved, and may not be used here")


@rule("series-pin-mapping/pin-model")
def joined_pins_have_no_buffer(mapping: Node) -> Iterator[Fault]:
    known = pins(parent(mapping))
    for row in mapping.rows:
        ends = (known[row[each]] for each in ("pin", "pin_2") if row.get(each) in known)
        if pin := next((each for each in ends if not _is_passive(mapping, each)), None):
            version = mapping.profile.version
            yield Fault(row, f"IBIS {version} expects pin {pin['pin']} to be a Terminator or NC")


def _is_passive(mapping: Node, pin: Record) -> bool:
    name = pin.get("model_name")
    # A model of no known type, or a series model on a pin, has a finding of its own.
    types = {model_type(each) for each in models_of(mapping, name)}
    return name not in RAILS and types <= {"Terminator", None, *SERIES_TYPES}


@rule("series-switch-groups/missing")
def groups_have_states(mapping: Node) -> Iterator[Fault]:
    for row in mapping.rows if parent(mapping).lacks("[Series Switch Groups]") else ():
        types = {model_type(each) for each in models_of(mapping, row.get("model_name"))}
        if _GROUP in row and types != {"Series"}:
            yield Fault(row.at(_GROUP), f"group {row[_GROUP]} needs [Series Switch Groups]")
            return


@body_reader("switch-groups")
@reads(switch_state)
def read_states(node: SeriesSwitchGroups) -> list[State]:
    states, lines = [], Lines(node.text, node.line)
    starts = tuple(sorted(set(STATES) - _groups(node)))
    for found, _, _ in state_or_refused(grammar(node.profile), starts).scan_string(node.text):
        first, *others = words = [Word(each.text, *lines.place(each.start)) for each in found]
        if "refused" not in found:
            states.append(State(state := found[0].value, others[:-1]))
            if state != first.text:
                message = f"the standard writes {first.text} as {state}"
                node.document.fault("syntax/letter-case", first, message)
        elif words[-1].text == "/":
            message = f"a state starts with On or Off, not {short(first.text)}"
            node.document.fault(_MALFORMED, first, message)
        else:
            node.document.fault(_MALFORMED, first, "the state does not end with /")
    return states


def _groups(node: SeriesSwitchGroups) -> set[str]:
    return set(filter(None, (row.function_table_group for row in series_pairs(node.parent))))


@rule("series-switch-groups/undefined-group")
def groups_are_defined(node: SeriesSwitchGroups) -> Iterator[Fault]:
    known = _groups(node)
    for word in (each for state in node.body for each in state.groups):
        if word.text not in known and not node.document.hides(word.text):
            yield Fault(word, f"{short(word.text)} is not a {_GROUP} of [Series Pin Mapping]")


@rule("series-element/buffer-table", "switch-state/buffer-table")
def series_model_has_no_buffer(model: Model) -> Iterator[Fault]:
    kind, state = model.model_type, None
    for node in model.children if kind in SERIES_TYPES else ():
        if node.id in STATES and kind == "Series_switch":
            state = node
        elif node.id in REFERENCES and state:
            message = f"{node.title} is no series keyword, so it may not stand under {state.title}"
            yield Fault(node, message, "switch-state/buffer-table")
        elif node.id in REFERENCES:
            yield Fault(node, f"{node.title} belongs in the model of a pin, not in a {kind} model")


@rule("series-mosfet/too-many")
def mosfet_tables_are_few(model: Model) -> Iterator[Fault]:
    most = model.profile.limits["mosfet-tables"]
    holders: list[Model | SwitchState] = [model, *model.on_states, *model.off_states]
    tables = sorted((t for each in holders for t in each.series_mosfets), key=lambda t: t.line)
    if len(tables) > most:
        message = f"{model.title} has {len(tables)} [Series MOSFET] tables, and may have {most}"
        yield Fault(tables[most], message)


@rule("series-mosfet/same-vds")
def each_table_has_its_own_vds(holder: Node) -> Iterator[Fault]:
    lines: dict[float, int] = {}
    for vds in (each.parameter("Vds") for each in holder.all("Series MOSFET")):
        if vds and vds.value is not None and lines.setdefault(vds.value, vds.line) != vds.line:
            yield Fault(vds, f"Vds = {vds.value:g} already has a table, on line {lines[vds.value]}")


@rule("pin/series-model")
def model_is_not_series(node: PinList) -> Iterator[Fault]:
    names = {row.model_name for row in node.rows}
    series = {
        name for name in names for each in models_of(node, name) if each.model_type in SERIES_TYPES
    }
    for row in node.rows if series else ():
        if (name := row.model_name) in series:
            message = f"{name} is a series model, which belongs under [Series Pin Mapping]"
            yield Fault(row.at("model_name"), message)
