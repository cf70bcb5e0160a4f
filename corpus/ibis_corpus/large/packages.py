"""Package models: large matrices in each form, and stubs of many sections."""

from collections.abc import Sequence
from typing import Any

from ibis_corpus.large import components, models
from ibis_corpus.large.components import Pin
from ibis_corpus.large.document import Block, Document, KeywordFile, text, value
from ibis_corpus.large.draws import Draws, Entry, number
from ibis_corpus.large.models import Plan

_FORMS = ("Full_matrix", "Banded_matrix", "Sparse_matrix")
# A typical self value, and the sign of a mutual one.
_MATRICES = {"Resistance": (0.2, 1), "Inductance": (4e-9, 1), "Capacitance": (9e-13, -1)}
_MOST_SECTIONS = 14


def library(version: str, size: int) -> Document:
    """A .pkg file. Its largest packages have `size` pins, and a full matrix a tenth as many."""
    file = KeywordFile("library.pkg", version)
    for at, (pins, forms) in enumerate(_shapes(file.draw, size)):
        names = [components.ball(at + each) for each in range(pins)]
        _package(file, f"BGA {pins} of library {at}", file.draw.shuffled(names), forms)
    return file.close()


def packaged(version: str, size: int) -> Document:
    """An .ibs file with a component for each package, some with alternates and merged pins."""
    file, buffer = KeywordFile("packaged.ibs", version), Plan("buffer", "I/O")
    draw, wanted = file.draw, []
    for at, (count, forms) in enumerate(_shapes(draw, size)):
        pins = components.pinout(file, [buffer.name] * count, rails=1 + count // 8)
        component = components.begin(file, f"PACKAGED-{at}", pins)
        if at % 5 == 4 and count < size:
            continue
        names = [f"BGA {at}"]
        component.keyword("Package Model", names[0])
        if count < size // 10 and component.maybe("4.0"):
            names += [f"BGA {at} option {each}" for each in range(draw.pick([1, 2, 3, 12]))]
            component.table("Alternate Package Models", names[1:])
            component.end("Alternate Package Models")
        merges = bool(forms) and component.maybe("6.1", 0.7)
        if merges:
            components.pin_mapping(component, pins)
        wanted += [(name, pins, forms, merges) for name in names]
    models.plain(file, buffer)
    for name, pins, forms, merges in wanted:
        merged = _merged(pins) if merges else {}
        unlisted = {pin for each in merged.values() for pin in each}
        _package(file, name, [p.pin for p in pins if p.pin not in unlisted], forms, merged)
    return file.close()


def _shapes(draw: Draws, size: int) -> list[tuple[int, Sequence[str]]]:
    """The pins of each package and the forms of its three matrices, or none for sections."""
    large = [(size, _FORMS[1:] + _FORMS[1:2]), (size, ()), (size, _FORMS[:0:-1] + _FORMS[2:])]
    rotated = [(size // 10, _FORMS[at:] + _FORMS[:at]) for at in range(3)]
    small = [
        (draw.integer(2, 6), [draw.pick(_FORMS) for _ in range(3 * draw.chance(0.7))])
        for _ in range(20)
    ]
    return [*small[:10], *large, *rotated, *small[10:]]


def _merged(pins: Sequence[Pin]) -> dict[str, list[str]]:
    """The first pin of each rail, with the others."""
    rails: dict[str, list[str]] = {}
    for pin in pins:
        if pin.model_name in ("POWER", "GND"):
            rails.setdefault(pin.signal_name, []).append(pin.pin)
    return {first: others for first, *others in rails.values()}


def _package(
    file: Block,
    name: str,
    pins: Sequence[str],
    forms: Sequence[str],
    merged: dict[str, list[str]] | None = None,
) -> None:
    package, draw = file.block("Define Package Model", name, many="package_models"), file.draw
    package.keyword("Manufacturer", f"Example Devices, plant {draw.integer(1, 9999)}")
    package.keyword("OEM", f"Example Packaging, line {draw.integer(1, 9999)}")
    package.keyword("Description", f"{len(pins)} balls, drawing {draw.integer(1, 9999)}")
    if not forms:
        most = _MOST_SECTIONS if len(pins) > 20 else draw.integer(3, 6)
        package.keyword("Number Of Sections", most)
    package.keyword("Number Of Pins", len(pins))
    if not forms:
        package.lines.append("[Pin Numbers]")
        for at, pin in enumerate(pins):
            _stub(package, pin, most if at % 100 == 0 else draw.integer(1, 3))
    else:
        package.table("Pin Numbers", ({"pin": pin} for pin in pins))
        for pin, others in (merged or {}).items():
            package.block("Merged Pins", pin, many="merged_pins").dump["pins"] = others
            package.wrap(others, 8)
        data = package.block("Model Data")
        for kind, form in zip(_MATRICES, forms, strict=True):
            if kind != "Resistance" or len(pins) > 20 or data.maybe(share=0.6):
                _matrix(data, kind, form, pins)
        data.end("Model Data")
    package.end("Package Model")


def section(draw: Draws) -> Entry:
    """A lumped or a distributed section, as packages and boards both have them."""
    typical = {"L": 3e-9, "C": 1e-12, "R": 0.05}
    lumped = draw.chance(0.4)
    names = draw.some("LCR") if lumped else "LCR"[: draw.integer(2, 3)]
    entries = {"Len": number(0 if lumped else draw.near(1.5), "", 8)}
    for name in names:
        entries[name] = number(0 if draw.chance(0.05) else draw.near(typical[name]), "", 9)
    written = " ".join(f"{name}={text(entry)}" for name, entry in entries.items())
    return Entry(f"{written} /", {name.lower(): entry.value for name, entry in entries.items()})


def fork(steps: Sequence[Entry]) -> Entry:
    lines = ["Fork", *map(text, steps), "Endfork"]
    return Entry("\n".join(lines), {"fork": [step.value for step in steps]})


def _stub(package: Block, pin: str, count: int) -> None:
    draw = package.draw
    steps = [section(draw) for _ in range(count)]
    if count > 2 and draw.chance(0.6):
        last = draw.integer(2, count - 1)
        steps[1:last] = [fork(steps[1:last])]
    package.lines += [f"{pin} {steps[0].text}", *map(text, steps[1:])]
    package.keep("", {"pin": pin, "sections": value(steps)}, many="pin_numbers")


def _matrix(data: Block, kind: str, form: str, pins: Sequence[str]) -> None:
    """The mutual values are so weak that the matrix and its inverse are diagonally dominant."""
    draw, size = data.draw, len(pins)
    data.lines.append(f"[{kind} Matrix] {form}")
    matrix = Block(data.version, draw, data.lines)
    matrix.dump["format"] = form
    data.keep(f"{kind} Matrix", matrix.dump)
    typical, sign = _MATRICES[kind]
    unit = draw.pick([None, ""])
    circles = draw.chance()
    if form == "Banded_matrix":
        widest = 2 if size > 200 else 12
        width = draw.integer(0 if size < 20 else widest - 1, widest)
        width = min(width, (size - 1) // 2)
        matrix.keyword("Bandwidth", width)

    def entries(count: int) -> list[Entry]:
        mutuals = (draw.near(sign * typical / 8 / size) * draw.chance(0.95) for _ in range(count))
        return [number(each, unit) for each in (draw.near(typical), *mutuals)]

    for at, pin in enumerate(pins):
        matrix.lines.append(f"[Row] {pin}")
        row: dict[str, Any] = {"name": pin}
        later = size - at - 1
        if form == "Sparse_matrix":
            count = min(later, 120 if at == 1 else draw.integer(0, 2))
            places = sorted({draw.integer(at + 1, size - 1) for _ in range(count)})
            coupled = zip([at, *places], entries(len(places)), strict=True)
            pairs = [{"pin": pins[place], "value": entry} for place, entry in coupled]
            matrix.lines += map(text, pairs)
            row["entries"] = value(pairs)
        else:
            listed = entries(
                later if form == "Full_matrix" else width if circles else min(width, later)
            )
            matrix.wrap([entry.text for entry in listed], 4)
            row["values"] = value(listed)
        matrix.keep("", row, many="rows")
