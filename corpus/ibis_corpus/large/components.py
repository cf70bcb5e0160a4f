"""[Component], with its pins and the lists that refer to them."""

from collections.abc import Iterable, Sequence
from itertools import count, cycle
from typing import Any, NamedTuple

from ibis_corpus.large.document import Block

_ROWS = "ABCDEFGHJKLMNPRTUVWY"
_BALLS_IN_A_ROW = 60
_PARASITICS = {"R": (0.2, "Ohm"), "L": (3e-9, "H"), "C": (8e-13, "F")}
RESERVED = ("POWER", "GND", "NC")


class Pin(NamedTuple):
    pin: str
    signal_name: str
    model_name: str

    @property
    def label(self) -> str:
        """The bus of a supply pin."""
        return f"{self.signal_name}_bus"


def ball(index: int) -> str:
    """The name of a ball of a grid array: A1 to Y60, and then AA1 onwards."""
    row, column = divmod(index, _BALLS_IN_A_ROW)
    first, second = divmod(row, len(_ROWS))
    return f"{_ROWS[first - 1] if first else ''}{_ROWS[second]}{column + 1}"


def pinout(parent: Block, models: Iterable[str], rails: int = 2) -> list[Pin]:
    """A pin for each model name, in order, and among them two or more pins for each rail."""
    draw, first = parent.draw, parent.draw.integer(0, 500)
    supplies = [
        (f"{signal}{first + at}", model)
        for at in range(rails)
        for signal, model in (("VDD", "POWER"), ("VSS", "GND"))
    ]
    rows, more, numbers = supplies * 2, cycle(supplies), count(first)
    for model in models:
        rows.append((f"{draw.pick(['DQ', 'ADDR', 'gpio_', 'CS#'])}{next(numbers)}", model))
        if draw.chance(0.1):
            rows.append(next(more))
    return [Pin(ball(at), *row) for at, row in enumerate(rows, first)]


def begin(root: Block, name: str, pins: Sequence[Pin]) -> Block:
    """A component's required keywords."""
    component, draw = root.block("Component", name, many="components"), root.draw
    for location in ("Si_location", "Timing_location"):
        if component.maybe("3.0"):
            component.parameter(location, draw.pick(["Die", "Pin"]))
    component.keyword("Manufacturer", f"Example Devices, plant {draw.integer(1, 9999)}")
    package = component.block("Package")
    for letter, (typical, unit) in _PARASITICS.items():
        package.parameter(f"{letter}_pkg", draw.corners(typical, unit, zero=True))
    order = draw.shuffled("RLC") if draw.chance(0.3) else list("RLC")
    rows = [
        pin._asdict()
        | {f"{each.lower()}_pin": draw.column(_PARASITICS[each][0]) for each in order * with_values}
        for at, pin in enumerate(pins)
        for with_values in [at == 0 or draw.chance(0.7)]
    ]
    headings = " ".join(["signal_name model_name", *(f"{each}_pin" for each in order)])
    component.table("Pin", rows, headings, key="pins")
    return component


def pin_mapping(component: Block, pins: Sequence[Pin]) -> None:
    draw = component.draw
    grounds, powers = ([p.label for p in pins if p.model_name == m] for m in ("GND", "POWER"))
    names = ["pulldown_ref", "pullup_ref", "gnd_clamp_ref", "power_clamp_ref"]
    names += ["ext_ref"] * component.since("4.1")

    def labels(pin: Pin) -> list[str]:
        if pin.model_name in RESERVED:
            return [pin.label if pin.model_name == each else "NC" for each in ("GND", "POWER")]
        more = [draw.pick(each) if draw.chance(0.8) else "NC" for each in (grounds, powers, powers)]
        return [draw.pick(grounds), draw.pick(powers), *more[: draw.pick([0, 2, 3])]]

    rows = ({"pin": pin.pin, **dict(zip(names, labels(pin), strict=False))} for pin in pins)
    component.table("Pin Mapping", rows, " ".join(names))


def diff_pins(component: Block, pairs: Iterable[tuple[Pin, Pin]]) -> None:
    draw = component.draw

    def row(pin: Pin, inverting: Pin) -> dict[str, Any]:
        sign = draw.pick([1, -1])
        typ = draw.column(sign * 2e-10)
        entries = {"vdiff": draw.column(0.15), "tdelay_typ": typ}
        # The delays are ordered by magnitude, and NA under tdelay_typ is zero.
        if typ and typ.value and draw.chance(0.7):
            most = draw.column(sign * 4e-10)
            entries["tdelay_min"] = draw.column(sign * 1e-10)
            entries["tdelay_max"] = most if most and most.value else None
        return {"pin": pin.pin, "inv_pin": inverting.pin, **entries}

    headings = "inv_pin vdiff tdelay_typ tdelay_min tdelay_max"
    component.table("Diff Pin", (row(*pair) for pair in pairs), headings, key="diff_pins")


def pairs_of(pins: Sequence[Pin], models: Iterable[str]) -> list[tuple[Pin, Pin]]:
    """The pins of these models, two at a time."""
    wanted = set(models)
    chosen = [pin for pin in pins if pin.model_name in wanted]
    return list(zip(chosen[::2], chosen[1::2], strict=True))
