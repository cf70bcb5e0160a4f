"""Series pins, switch groups and series tables (IBIS 7.0 sections 5 and 6.1)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.pins import pairs_follow_pins
from ibis_refimpl.areas.component.views import RAILS, Pin, PinList
from ibis_refimpl.areas.model.electrical import REFERENCES
from ibis_refimpl.areas.model.grammar import STATES, state_or_refused, switch_state
from ibis_refimpl.areas.model.views import (
    SERIES_TYPES,
    Model,
    SeriesPinMapping,
    SeriesSwitchGroups,
    State,
    SwitchState,
    models_of,
    series_pairs,
    switch_groups,
)
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import body_reader, rule
from ibis_refimpl.model.records import Word
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import Lines, grammar, reads

_MALFORMED = "series-switch-groups/malformed"
_GROUP = "function_table_group"


@rule("series-pin-mapping/before-pin")
def mapping_follows_pins(mapping: SeriesPinMapping) -> Iterator[Fault]:
    yield from pairs_follow_pins(mapping)


@rule("series-pin-mapping/not-a-series-model", "series-pin-mapping/group-on-series-model")
def model_suits_the_row(mapping: SeriesPinMapping) -> Iterator[Fault]:
    for row in mapping.rows:
        name = row.model_name
        types = {each.model_type for each in models_of(mapping, name)}
        if others := sorted(each for each in types if each and each not in SERIES_TYPES):
            message = f"{name} is of type {others[0]}, not Series or Series_switch"
            yield Fault(row.at("model_name"), message)
        elif types == {"Series"} and row.function_table_group:
            message = f"{name} is of type Series, so its row has no {_GROUP}"
            yield Fault(row.at(_GROUP), message, "series-pin-mapping/group-on-series-model")


@rule("series-pin-mapping/reserved-model")
def model_is_not_reserved(mapping: SeriesPinMapping) -> Iterator[Fault]:
    for row in mapping.rows:
        name = row.model_name or ""
        # Without a model of that name, the reference is already at fault.
        if name.upper() in (*RAILS, "NC") and models_of(mapping, name):
            yield Fault(row.at("model_name"), f"{name} is reserved, and may not be used here")


@rule("series-pin-mapping/pin-model")
def joined_pins_have_no_buffer(mapping: SeriesPinMapping) -> Iterator[Fault]:
    known = mapping.parent.pins
    for row in mapping.rows:
        ends = (known[each] for each in (row.pin, row.pin_2) if each in known)
        if pin := next((each for each in ends if not _is_passive(mapping, each)), None):
            version = mapping.profile.version
            yield Fault(row, f"IBIS {version} expects pin {pin.pin} to be a Terminator or NC")


def _is_passive(mapping: SeriesPinMapping, pin: Pin) -> bool:
    name = pin.model_name
    # A model of no known type, or a series model on a pin, has a finding of its own.
    types = {each.model_type for each in models_of(mapping, name)}
    return name not in RAILS and types <= {"Terminator", None, *SERIES_TYPES}


@rule("series-switch-groups/missing")
def groups_have_states(mapping: SeriesPinMapping) -> Iterator[Fault]:
    for row in mapping.rows if mapping.parent.lacks(switch_groups) else ():
        types = {each.model_type for each in models_of(mapping, row.model_name)}
        if (group := row.function_table_group) and types != {"Series"}:
            yield Fault(row.at(_GROUP), f"group {group} needs [Series Switch Groups]")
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
def each_table_has_its_own_vds(holder: Model | SwitchState) -> Iterator[Fault]:
    lines: dict[float, int] = {}
    for vds in (each.vds for each in holder.series_mosfets):
        if vds and vds.value is not None and lines.setdefault(vds.value, vds.line) != vds.line:
            yield Fault(vds, f"Vds = {vds.value:g} already has a table, on line {lines[vds.value]}")


@rule("pin/series-model")
def model_is_not_series(node: PinList) -> Iterator[Fault]:
    names = set(node.entries("model_name"))
    series = {
        name for name in names for each in models_of(node, name) if each.model_type in SERIES_TYPES
    }
    for row in node.rows if series else ():
        if (name := row.model_name) in series:
            message = f"{name} is a series model, which belongs under [Series Pin Mapping]"
            yield Fault(row.at("model_name"), message)
