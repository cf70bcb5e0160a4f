"""Interconnect models for every pin of a large component, in the .ibs file and in .ims files."""

from collections.abc import Sequence
from typing import Any

from ibis_corpus.large import components, models
from ibis_corpus.large.components import Pin
from ibis_corpus.large.document import Block, Document, KeywordFile
from ibis_corpus.large.draws import Entry
from ibis_corpus.large.models import Plan

_BUFFER = Plan("buffer", "I/O")
_COMPONENTS = 12
_SPANS = (("Pin", "Buffer"), ("Pin", "Pad"), ("Pad", "Buffer"))
_BUFFER_SUPPLIES = ("Pullup_ref", "Pulldown_ref")


def routed(version: str, size: int) -> Document:
    """Several components, of which the second has `size` signal pins."""
    file = KeywordFile("routed.ibs", version)
    apart = KeywordFile("routes.ims", version)
    draw, local = file.draw, []
    for at in range(_COMPONENTS):
        count = size if at == 1 else draw.integer(4, 12)
        pins = components.pinout(file, [_BUFFER.name] * count, rails=1 + count // 20)
        component = components.begin(file, f"ROUTED-{at}", pins)
        components.pin_mapping(component, pins)
        pads = _rails(component, pins)
        for group in range(0 if at % 4 == 3 else 12 if at == 2 else 3):
            # The first group of a component has one model with every pin.
            sets = _sets(file, f"c{at}_g{group}", pins, pads, whole=group == 0)
            places = [draw.pick(["NA", "NA", apart.name]) for _ in sets]
            name, many = f"group_{at}_{group}", "interconnect_model_groups"
            listed = component.block("Interconnect Model Group", name, many=many)
            rows = zip(sets, places, strict=True)
            listed.rows(({"name": each, "file": place} for each, place in rows), "sets")
            listed.end("Interconnect Model Group")
            for (name, paths), place in zip(sets.items(), places, strict=True):
                if place == "NA":
                    local.append((name, paths))
                else:
                    _set(apart, name, paths)
    models.plain(file, _BUFFER)
    for name, paths in local:
        _set(file, name, paths)
    file.include(apart.close())
    return file.close()


def routes(version: str, size: int) -> Document:
    """A .ims file by itself, for `size` signal pins."""
    file = KeywordFile("sets.ims", version)
    pins = components.pinout(file, [_BUFFER.name] * size)
    for group in range(3):
        for name, paths in _sets(file, f"g{group}", pins, [], whole=group == 0).items():
            _set(file, name, paths)
    return file.close()


def _rails(component: Block, pins: Sequence[Pin]) -> list[str]:
    """Write [Bus Label] and [Die Supply Pads], or not, and return the names of the pads."""
    rails = {pin.signal_name: pin.label for pin in pins if pin.model_name in ("POWER", "GND")}
    large = len(pins) > 100
    if large or component.maybe():
        labels = ({"bus_label": label, "signal_name": name} for name, label in rails.items())
        component.table("Bus Label", labels, "signal_name", key="bus_labels")
    if not (large or component.maybe()):
        return []
    pads = [
        {"pad_name": f"{name}_{at}", "signal_name": name}
        | ({"bus_label": label} if component.maybe() else {})
        for name, label in rails.items()
        for at in range(3)
    ]
    component.table("Die Supply Pads", pads, "signal_name bus_label")
    return [pad["pad_name"] for pad in pads]


def _sets(
    file: Block, name: str, pins: Sequence[Pin], pads: Sequence[str], *, whole: bool
) -> dict[str, list[list[dict[str, str]]]]:
    """The sets of one group, each a list of models, each a list of terminals with a rail last."""
    draw = file.draw
    signals = [pin.pin for pin in pins if pin.model_name == _BUFFER.name]
    ground = next(pin for pin in pins if pin.model_name == "GND")
    near, far = draw.pick(_SPANS)
    references: list[dict[str, str]] = [
        _terminal(f"{near}_Rail", "signal_name", ground.signal_name),
        _terminal(f"{near}_Rail", "bus_label", ground.label),
        {"type": "A_gnd"},
    ]
    if near == "Pin":
        references.append(_terminal("Pin_Rail", "pin_name", ground.pin))
    elif pads:
        references.append(_terminal("Pad_Rail", "pad_name", pads[-1]))
    paths = []
    while signals:
        count = len(signals) if whole else draw.integer(1, 4)
        victims, signals = signals[:count], signals[count:]
        terminals = [_terminal(f"{at}_I/O", "pin_name", p) for at in (near, far) for p in victims]
        if signals and draw.chance(0.4):
            terminals += [
                _terminal(f"{at}_I/O", "pin_name", signals[0])
                | {"aggressor_only": "Aggressor_Only"}
                for at in (near, far)
            ]
        if far == "Buffer" and draw.chance(0.3):
            terminals.append(_terminal(draw.pick(_BUFFER_SUPPLIES), "pin_name", victims[0]))
        paths.append([*terminals, draw.pick(references)])
    sets = {}
    while paths:
        count = len(paths) // 2 if len(paths) > 200 else draw.integer(1, 8)
        sets[f"{name}_set{len(paths)}"], paths = paths[:count], paths[count:]
    return sets


def _terminal(kind: str, qualifier: str, name: str) -> dict[str, str]:
    return {"type": kind, "qualifier": qualifier, "name": name}


def _set(file: Document, name: str, paths: Sequence[Sequence[dict[str, str]]]) -> None:
    block = file.block("Interconnect Model Set", name, many="interconnect_model_sets")
    if block.maybe():
        block.keyword("Manufacturer", f"Example Packaging, line {file.draw.integer(1, 9999)}")
    if block.maybe():
        block.keyword("Description", f"The routes of {name}")
    for at, terminals in enumerate(paths):
        model = block.block("Interconnect Model", f"{name}_{at}", many="interconnect_models")
        if len(terminals) < 12 and model.maybe(share=0.4):
            numbers = _touchstone(file, model, len(terminals))
        else:
            numbers = _subcircuit(file, model, len(terminals))
        model.assign("Number_of_terminals", numbers[-1])
        rows = [{"number": n, **each} for n, each in zip(numbers, terminals, strict=True)]
        model.rows(file.draw.shuffled(rows) if model.maybe(share=0.3) else rows, "terminals")
        model.end("Interconnect Model")
    block.end("Interconnect Model Set")


def _subcircuit(file: Document, model: Block, count: int) -> list[int]:
    """Name a subcircuit of that many terminals, and return their numbers."""
    draw, name = model.draw, model.dump["name"]
    values: dict[str, Any] = {}
    for at in range(draw.pick([0, 0, 1, 2, 3]) if count < 100 else 20):
        string = f"corner_{draw.integer(1, 9999)}"
        quoted = Entry(f'"{string}"', string)
        values[f"p{at}"] = quoted if draw.chance(0.3) else draw.number(2e-3, zero=True)
    for key, entry in values.items():
        model.parameter("Param", {"name": key, "format": "Value", "value": entry}, many="param")
    source = f"{file.name[:-4]}_{draw.integer(1, 4)}.iss"
    model.parameter("File_IBIS-ISS", {"file": source, "subcircuit": name})
    words = [f"n{at}" for at in range(count)]
    words += [
        f"{k}=str('typ')" if isinstance(v.value, str) else f"{k}=0" for k, v in values.items()
    ]
    more = (f"+ {' '.join(words[at : at + 50])}" for at in range(50, len(words), 50))
    file.attach(source, [f".subckt {name} {' '.join(words[:50])}", *more, "R1 n0 n1 1", ".ends"])
    return list(range(1, count + 1))


def _touchstone(file: Document, model: Block, count: int) -> list[int]:
    """Name a network with a port for each terminal but the last, and at times two more."""
    draw = model.draw
    unused = draw.pick([0, 2])
    ports = count - 1 + unused
    source = f"{file.name[:-4]}.s{ports}p"
    if source not in file.others:
        row = [" ".join(["0.01 0"] * min(4, ports - at)) for at in range(0, ports, 4)]
        matrix = [" ".join(row * 2)] if ports == 2 else row * ports
        file.attach(source, ["# GHz S RI R 50", f"1 {matrix[0]}", *matrix[1:]])
    model.parameter("File_TS", source)
    if unused:
        kinds = [{"kind": "Open"}, {"kind": "Reference"}]
        resistance = {"kind": "Resistance", "resistance": draw.number(50)}
        model.parameter("Unused_port_termination", draw.pick([*kinds, resistance]))
    return [*range(1, count), ports + 1]
