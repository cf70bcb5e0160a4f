"""The models of one [Interconnect Model Group], taken together (IBIS 7.0 section 5)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect import names
from ibis_refimpl.areas.interconnect.connectivity import Overlaps, Rails, Terminal, rails
from ibis_refimpl.areas.interconnect.listings import Entry, selection, unlisted
from ibis_refimpl.areas.interconnect.ratified import io_terminals, judged
from ibis_refimpl.areas.interconnect.stages import Wiring, has_error
from ibis_refimpl.areas.interconnect.views import InterconnectGroup, InterconnectModel
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import short

_Span = frozenset[str]
_WHOLE = frozenset({"pin", "buffer"})
_SPANS = {
    _WHOLE: "from pin to buffer",
    frozenset({"pin", "pad"}): "from pin to die pad",
    frozenset({"pad", "buffer"}): "from die pad to buffer",
}


class _Path(NamedTuple):
    """The I/O terminals of one pin in one model."""

    span: _Span
    is_victim: bool


@rule(
    "interconnect-group/undefined-set",
    "interconnect-group/file-extension",
    "interconnect-group/set-repeated",
    "interconnect-group/set-name-reused",
)
def rows_name_sets(group: InterconnectGroup) -> Iterator[Fault]:
    found = selection(group)
    yield from found.faults
    by_set: dict[Node, Entry] = {}
    by_name: dict[str, Entry] = {}
    for entry in found.entries:
        name = entry.target.name
        if (first := by_set.setdefault(entry.target, entry)) is not entry:
            message = f"the set {short(name)} is already listed on line {first.row.line}"
            yield Fault(entry.row, message, "interconnect-group/set-repeated")
        elif (first := by_name.setdefault(name, entry)) is not entry:
            message = f"line {first.row.line} lists a set {short(name)} from another file"
            yield Fault(entry.row, message, "interconnect-group/set-name-reused")


@rule(
    "terminal/undefined-name", "terminal/not-an-io-pin", "terminal/not-a-rail", "terminal/overlap"
)
def names_fit_the_component(group: InterconnectGroup) -> Iterator[Fault]:
    for model in selection(group).models:
        yield from _name_faults(group.parent, model)


@once
def _judged_names(component: Component) -> dict[Node, list[Fault]]:
    return {}


def _name_faults(component: Component, model: InterconnectModel) -> list[Fault]:
    known = _judged_names(component)
    if model not in known:
        known[model] = names.against(judged(model).wiring, component, "terminal")
    return known[model]


def _sound_models(group: InterconnectGroup) -> list[Wiring]:
    return [
        judged(model).wiring
        for model in selection(group).models
        if judged(model).is_sound and not has_error(model, _name_faults(group.parent, model))
    ]


def _are_mixed(one: _Span, other: _Span) -> bool:
    return one != other and _WHOLE in (one, other) and one in _SPANS and other in _SPANS


def _paths(wiring: Wiring) -> Iterator[tuple[Terminal, _Path]]:
    for found in io_terminals(wiring).values():
        span = frozenset(each.interface for each in found)
        yield found[0], _Path(span, not found[0].is_aggressor)


@rule(
    "interconnect-group/io-paths-mixed",
    "interconnect-group/victim-repeated",
    "interconnect-group/aggressor-paths-mixed",
    "interconnect-group/ambiguous-aggressor",
)
def pin_has_one_path(group: InterconnectGroup) -> Iterator[Fault]:
    sound, found = _sound_models(group), selection(group)
    victims = {first.name for each in sound for first, path in _paths(each) if path.is_victim}
    # A pin may be a victim in a model that a fault hides.
    is_whole = len(sound) == len(found.models) and len(found.entries) == len(group.rows)
    earlier: dict[str, dict[_Path, Node]] = defaultdict(dict)
    for wiring in sound:
        for first, path in _paths(wiring):
            is_no_victim = is_whole and first.name not in victims
            for id, said in _conflicts(path, earlier[first.name], is_no_victim):
                if group.profile.holds(id):
                    message = f"in {group.title}, pin {first.name} {said}"
                    yield Fault(first.row.at("name"), message, id, wiring.model.document)
                    break
            earlier[first.name].setdefault(path, wiring.model)


def _conflicts(
    path: _Path, earlier: dict[_Path, Node], is_no_victim: bool
) -> Iterator[tuple[str, str]]:
    """Each rule that a pin's path breaks beside its earlier paths, the gravest first."""
    mixed = {
        other: f"goes {_SPANS[path.span]} here, and {_SPANS[other.span]} in {model.title}"
        for other, model in earlier.items()
        if _are_mixed(path.span, other.span)
    }
    victims = [other for other in earlier if path.is_victim and other.is_victim]
    for other in victims:
        if other in mixed:
            yield "interconnect-group/io-paths-mixed", mixed[other]
    for other in victims:
        if path.span & other.span & _WHOLE:
            said = f"is already a victim in {earlier[other].title}"
            yield "interconnect-group/victim-repeated", f"{said}; mark one Aggressor_Only"
    for said in mixed.values():
        yield "interconnect-group/aggressor-paths-mixed", said
    if is_no_victim and path in earlier:
        said = f"is Aggressor_Only both here and in {earlier[path].title}, and a victim nowhere"
        yield "interconnect-group/ambiguous-aggressor", said


def _rail_spans(wiring: Wiring, known: Rails) -> Iterator[tuple[str, _Span, list[Terminal]]]:
    """Each rail signal that a model has at two interfaces, with its terminals."""
    by_signal: dict[str, list[Terminal]] = defaultdict(list)
    for each in wiring.terminals:
        if signal := known.bus(each.point).signal:
            by_signal[signal].append(each)
    for signal, found in by_signal.items():
        if (span := frozenset(each.interface for each in found)) in _SPANS:
            yield signal, span, found


@rule("interconnect-group/rail-paths-mixed")
def rail_has_one_path(group: InterconnectGroup) -> Iterator[Fault]:
    known = rails(group.parent)
    earlier: dict[tuple[_Span, str], Overlaps[Node]] = defaultdict(lambda: Overlaps(known))
    for wiring in _sound_models(group):
        if any(each.is_aggressor for each in wiring.terminals):
            continue
        for signal, span, found in _rail_spans(wiring, known):
            clashes = (
                (each, other, model)
                for each in found
                for other in _SPANS
                if _are_mixed(span, other)
                and (model := earlier[other, each.interface].find(each.point))
            )
            if clash := next(clashes, None):
                terminal, other, model = clash
                said = f"goes {_SPANS[span]} here, and {_SPANS[other]} in {model.title}"
                message = f"in {group.title}, the rail {signal} {said}"
                yield Fault(terminal.row.at("name"), message, document=wiring.model.document)
            for each in found:
                earlier[span, each.interface].add(each.point, wiring.model)


@rule("interconnect-set/unlisted")
def set_is_listed(node: Node) -> Iterator[Fault]:
    return unlisted(node, *InterconnectGroup.keywords)


@rule("interconnect-set/unlisted-after-7-0")
def later_set_is_listed(node: Node) -> Iterator[Fault]:
    for each in set_is_listed(node):
        yield Fault(each.place, f"{each.message}; 7.0 forbids that, and later texts may not")
