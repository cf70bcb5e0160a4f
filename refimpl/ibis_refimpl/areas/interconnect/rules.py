"""Interconnect models, their groups and the rails that they name (IBIS 7.0 sections 5 and 11).

Few files have these keywords, so each function imports the code that does its work.
"""

from collections.abc import Iterable, Iterator

from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule


@rule("die-supply-pads/label-heading-missing")
def both_headings_are_given(node: Node) -> Iterator[Fault]:
    if node.headings == ["signal_name"]:
        message = "lacks the heading bus_label; its headings are signal_name bus_label"
        yield Fault(node, f"{node.title} {message}")


@rule("bus-label/on-two-signals")
def label_has_one_signal(node: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect.connectivity import labels_on_two_signals

    return (Fault(row, message) for row, message in labels_on_two_signals(node))


@rule("interconnect-set/unlisted")
def set_is_listed(node: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect.listings import unlisted

    return unlisted(node, "Interconnect Model Group")


@rule("interconnect/terminal-before-count")
def count_comes_first(model: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import lines

    return lines.before_count(model)


@rule("interconnect/termination-value")
def only_resistance_has_a_value(model: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import ratified

    return ratified.termination_value(model)


@rule(
    "interconnect/not-touchstone",
    "interconnect/touchstone-extension",
    "interconnect/touchstone-terminal-count",
    "interconnect/undefined-subcircuit",
    "interconnect/include-cycle",
    "interconnect/subcircuit-not-read",
    "interconnect/subcircuit-terminal-count",
    "interconnect/subcircuit-ground-terminal",
    "interconnect/subcircuit-ground-name",
    "interconnect/param-name-quoted",
    "interconnect/param-repeated",
    "interconnect/param-not-in-subcircuit",
    "interconnect/termination-missing",
    "interconnect/termination-not-needed",
    "terminal/qualifier",
    "terminal/aggressor-on-rail",
    "terminal/number-repeated",
    "terminal/name-repeated",
    "terminal/number-too-high",
    "terminal/line-missing",
    "terminal/reference-missing",
    "terminal/reference-not-a-rail",
    "terminal/no-port",
    "terminal/ground-on-port",
    "terminal/three-interfaces",
    "terminal/one-interface",
    "terminal/partner-missing",
    "terminal/aggressor-mismatch",
    "terminal/dangling",
)
def terminals_fit_the_file(model: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import ratified

    return ratified.judged(model).faults


@rule(
    "interconnect-group/undefined-set",
    "interconnect-group/file-extension",
    "interconnect-group/set-repeated",
    "interconnect-group/set-name-reused",
)
def rows_name_sets(group: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import groups

    return groups.rows(group)


@rule(
    "terminal/undefined-name", "terminal/not-an-io-pin", "terminal/not-a-rail", "terminal/overlap"
)
def names_fit_the_component(group: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import groups

    return groups.terminal_names(group)


@rule(
    "interconnect-group/io-paths-mixed",
    "interconnect-group/victim-repeated",
    "interconnect-group/aggressor-paths-mixed",
    "interconnect-group/ambiguous-aggressor",
)
def pin_has_one_path(group: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import groups

    return groups.io_paths(group)


@rule("interconnect-group/rail-paths-mixed")
def rail_has_one_path(group: Node) -> Iterable[Fault]:
    from ibis_refimpl.areas.interconnect import groups

    return groups.rail_paths(group)
