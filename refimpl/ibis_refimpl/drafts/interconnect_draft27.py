"""The rules of Draft 27 that its manifest cannot express."""

from collections.abc import Iterable, Iterator

from ibis_refimpl.connectivity import labels_on_two_signals
from ibis_refimpl.interconnect import (
    Checks,
    InterconnectGroup,
    InterconnectModel,
    Wiring,
    each_line,
    first_broken,
    has_error,
    lines,
    names,
    selection,
    source,
    unlisted,
)
from ibis_refimpl.plugin import Fault, Node, once, parent, pins, rule, short
from ibis_refimpl.views import BusLabelList, Number, SupplyPadList, parameter

_TERMINATION = parameter("Unused_Terminal_Termination", Number)


@once
def _signal_names(component: Node) -> set[str]:
    return {row.signal_name for row in pins(component).values() if row.signal_name}


@rule("bus-label/is-a-signal-name")
def label_is_not_a_signal(node: Node) -> Iterator[Fault]:
    for row in node.rows:
        if not row.hides() and row.value in _signal_names(parent(node)):
            yield Fault(row, f"{short(row.value)} is a signal_name, so it may not be a bus_label")


@rule("bus-label/on-two-signals")
def label_has_one_signal(node: BusLabelList | SupplyPadList) -> Iterator[Fault]:
    for row, message in labels_on_two_signals(node):
        if row.value not in _signal_names(parent(node)):
            yield Fault(row, message)


@rule("ict-selector/undefined-model", "ict-selector/file-extension")
def rows_name_models(selector: InterconnectGroup) -> Iterable[Fault]:
    return selection(selector).faults


@rule("ict-selector/overridden")
def stated_file_counts(selector: InterconnectGroup) -> Iterator[Fault]:
    for row, model in selection(selector).entries:
        if row.file != "*" and model.document is selector.document:
            said = f"{model.title} of line {model.line} overrides any in {short(row.file)}"
            yield Fault(row.at("file"), f"{said}; write * for a model in this file")


@rule("ict-model/unlisted")
def model_is_listed(model: InterconnectModel) -> Iterable[Fault]:
    return unlisted(model, "Interconnect Model Selector")


@rule("ict-model/terminal-before-count")
def count_comes_first(model: InterconnectModel) -> Iterable[Fault]:
    return lines.before_count(model)


@rule("ict-model/termination-not-integer")
def termination_is_whole(model: InterconnectModel) -> Iterator[Fault]:
    line = _TERMINATION(model)
    if line and line.value is not None and not line.value.is_integer():
        yield Fault(line.at_word(0), f"{line.name} is {line.value}, and must be a whole number")


def _one_interface(wiring: Wiring) -> Iterator[Fault]:
    used = [lines.INTERFACES[each] for each in lines.interfaces(wiring)]
    # Where the count is absent too, the lines may have been lost with it.
    if len(used) < 2 and (used or wiring.total):
        has = f"terminals only at {used[0]}" if used else "no terminal lines"
        message = f"{wiring.model.title} has {has}, and should join two of pins, pads and buffers"
        yield Fault(wiring.model, message)


_LINES: Checks = {
    "ict-terminal/qualifier": lines.wrong_qualifier,
    "ict-terminal/aggressor-misplaced": lines.misplaced_aggressor,
    "ict-terminal/number-repeated": lines.repeated_number,
}
_NUMBERS: Checks = {
    "ict-terminal/number-too-high": lines.number_too_high,
    "ict-terminal/reference-missing": lines.reference_missing,
    "ict-terminal/reference-not-a-rail": lines.reference_not_a_rail,
}
_INTERFACES: Checks = {
    "ict-terminal/three-interfaces": lines.three_interfaces,
    "ict-terminal/one-interface": _one_interface,
}


@once
@rule(*_LINES, *_NUMBERS, *_INTERFACES)
def terminal_faults(model: InterconnectModel) -> list[Fault]:
    wiring, miscount = Wiring.of(model), source(model).miscount
    faults = each_line(wiring, _LINES)
    if faults or model.hides():
        return faults
    if not (miscount and has_error(model, [miscount])):
        faults = first_broken(wiring, _NUMBERS)
    return faults or first_broken(wiring, _INTERFACES)


@rule(
    "ict-model/not-touchstone",
    "ict-model/touchstone-extension",
    "ict-model/touchstone-terminal-count",
    "ict-model/undefined-subcircuit",
    "ict-model/include-cycle",
    "ict-model/subcircuit-not-read",
    "ict-model/subcircuit-terminal-count",
    "ict-model/param-name-quoted",
    "ict-model/param-repeated",
    "ict-model/param-not-in-subcircuit",
)
def model_fits_its_file(model: InterconnectModel) -> Iterator[Fault]:
    found = source(model)
    yield from found.faults
    is_too_high = any(f.rule == "ict-terminal/number-too-high" for f in terminal_faults(model))
    if found.miscount and not is_too_high:
        yield found.miscount


@rule(
    "ict-terminal/undefined-name",
    "ict-terminal/not-an-io-pin",
    "ict-terminal/not-a-rail",
    "ict-terminal/overlap",
)
def names_fit_the_component(selector: InterconnectGroup) -> Iterator[Fault]:
    for model in selection(selector).models:
        wiring = Wiring.of(model).without(terminal_faults(model))
        yield from names.against(wiring, selector.parent, "ict-terminal")
