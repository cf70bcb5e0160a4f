"""A family of parts that uses every keyword of the header, of components and of models."""

from collections.abc import Sequence
from itertools import cycle, islice
from typing import Any

from ibis_corpus.large import components, models
from ibis_corpus.large.components import Pin
from ibis_corpus.large.document import Block, Document, KeywordFile
from ibis_corpus.large.models import SERIES_TYPES, Plan
from ibis_corpus.large.tables import Buffer

_TYPES = (
    *("Input", "Output", "I/O", "3-state", "Terminator", *SERIES_TYPES) * 2,
    *("Input", "I/O", "Open_drain", "I/O_open_drain", "Open_sink", "I/O_open_sink"),
    *("Open_source", "I/O_open_source", "Input_ECL", "Output_ECL", "I/O_ECL", "3-state_ECL"),
)
_COMPONENTS = 20
_SUBMODELS = 40
_LOAD_ELEMENTS = {
    f"{name}_{end}": typical
    for end in ("near", "far")
    for name, typical in (("C1", 1e-12), ("Rs", 10), ("Ls", 1e-9), ("C2", 2e-12))
}


def family(version: str, size: int) -> Document:
    """`size` models, and ten times as many pins on the first of twenty components."""
    file = KeywordFile("family.ibs", version)
    draw = file.draw
    if version == "5.1":
        file.line_end = "\r\n"
    plans = _plans(file, size)
    singles = [p.name for p in plans if not p.paired and p.type not in SERIES_TYPES]
    selectors = {
        f"select_{at}": draw.shuffled(singles)[: 130 if at == 1 else draw.integer(1, 6)]
        for at in range(size // 8)
    }
    _component(file, "FAMILY-1", plans, [*singles, *selectors], 10 * size)
    for at in range(2, _COMPONENTS + 1):
        few = draw.shuffled(plans)[: draw.integer(3, 20)]
        _component(file, f"FAMILY-{at}", few, draw.shuffled(singles)[:5], draw.integer(5, 40))
    for name, listed in selectors.items():
        rows = (
            {"model_name": each, "description": f"{draw.integer(2, 9999)} uA, in {name}"}
            for each in listed
        )
        file.block("Model Selector", name, many="model_selectors").rows(rows, "models")
    submodels = [f"sub_{at}" for at in range(_SUBMODELS)]
    drivers = [p.name for p in plans if p.type in ("Output", "Open_sink", "Open_source")]
    stages, tops = drivers[::2], drivers[1::2]
    for plan in plans:
        added = draw.shuffled(submodels)[: draw.integer(1, 3)] if file.maybe(share=0.3) else []
        scheduled = draw.shuffled(stages)[: draw.integer(1, 4)] if plan.name in tops else []
        if plan.name == tops[0]:
            added, scheduled = submodels, stages
        models.full(file, plan, added, scheduled)
    waveforms = {1: 2, 2: 100}
    for at, name in enumerate(submodels):
        models.submodel(file, name, at_limits=at < 2, waveforms=waveforms.get(at))
    if file.since("4.2"):
        _golden_waveforms(file, drivers, [p.name for p in plans if p.type == "Input"])
    return file.close()


def _plans(file: Block, size: int) -> list[Plan]:
    draw = file.draw
    longest = 40 if file.since("4.2") else 20
    plans = []
    for at, kind in enumerate(draw.shuffled(list(islice(cycle(_TYPES), size)))):
        name = f"m{at}_{kind.replace('/', '')}_{'pad_ring_cell_' * 3}"[: draw.integer(6, longest)]
        paired = kind in ("Input", "I/O", "3-state") and draw.chance(0.3)
        plans.append(Plan(name, kind, paired))
    # Long tables are most of the bytes of a real file, so only the latest version has many.
    long = 4 if file.since("7.0") else 1
    return [
        *plans,
        *(Plan(f"long_tables_{at}", "I/O", at_limits=True, tables=4) for at in range(long)),
        Plan("many_waveforms", "I/O", tables=100),
        Plan("long_series", "Series", at_limits=True, tables=2),
        Plan("long_switch", "Series_switch", at_limits=True, tables=2),
        Plan("many_mosfets", "Series", tables=100),
        Plan("many_switch_mosfets", "Series_switch", tables=100),
    ]


def _component(
    file: Block, name: str, plans: Sequence[Plan], singles: Sequence[str], size: int
) -> None:
    """Each of the differential and series models is used, and `size` pins have the others."""
    copies = 1 + size // 400
    paired = [plan.name for plan in plans if plan.paired] * copies
    series = [plan for plan in plans if plan.type in SERIES_TYPES] * copies
    on_pins = [*islice(cycle(singles), size), *(each for each in paired for _ in "pn")]
    pins = components.pinout(file, [*on_pins, *["NC"] * 2 * len(series)], rails=1 + size // 50)
    component = components.begin(file, name, pins)
    if size > 100 or component.maybe():
        components.pin_mapping(component, pins)
    if paired:
        components.diff_pins(component, components.pairs_of(pins, paired))
    if series:
        _series_pins(component, series, components.pairs_of(pins, ["NC"]))


def _series_pins(component: Block, plans: Sequence[Plan], pairs: Sequence[tuple[Pin, Pin]]) -> None:
    draw, rows, groups = component.draw, [], []
    for plan, (first, second) in zip(plans, pairs, strict=True):
        rows.append({"pin": first.pin, "pin_2": second.pin, "model_name": plan.name})
        if plan.type == "Series_switch":
            groups.append(f"g{first.pin}")
            rows[-1]["function_table_group"] = groups[-1]
    component.table("Series Pin Mapping", rows, "pin_2 model_name function_table_group")
    if not groups:
        return
    component.lines.append("[Series Switch Groups]")
    for listed in (groups, *(draw.shuffled(groups)[: draw.integer(1, 5)] for _ in groups)):
        state = draw.pick(["On", "Off"])
        component.wrap([state, *listed, "/"], 10)
        component.keep("", {"state": state, "groups": listed}, many="series_switch_groups")


def _golden_waveforms(file: Block, drivers: Sequence[str], receivers: Sequence[str]) -> None:
    draw = file.draw
    kinds = ["Differential", *(draw.pick(["Single_ended", "Differential"]) for _ in range(29))]
    for at, kind in enumerate(kinds):
        data = file.block("Test Data", f"golden_{at}", many="test_data")
        differential = kind == "Differential"
        data.parameter("Test_data_type", kind)
        data.parameter("Driver_model", draw.pick(drivers))
        if differential and data.maybe():
            data.parameter("Driver_model_inv", draw.pick(drivers))
        data.parameter("Test_load", f"load_{at}")
        names = [
            f"{prefix}{edge} Waveform {end}"
            for prefix in ("", "Diff ")[: 1 + differential]
            for end in ("Near", "Far")
            for edge in ("Rising", "Falling")
        ]
        buffer = Buffer(draw, at_limits=at == 0)
        for name in draw.some(names) if at else names:
            low, high = buffer.levels(0.2), buffer.levels(2.4)
            start, end = (low, high) if "Rising" in name else (high, low)
            data.table(name, buffer.edge(start, end, "sV", 1000 if file.since("7.0") else 150))
    for at, kind in enumerate(kinds):
        _test_load(file.block("Test Load", f"load_{at}", many="test_loads"), kind, receivers)


def _test_load(load: Block, kind: str, receivers: Sequence[str]) -> None:
    draw = load.draw
    load.parameter("Test_load_type", kind)
    optional: dict[str, Any] = dict(_LOAD_ELEMENTS)
    if kind == "Differential":
        optional |= {"R_diff_near": 100, "R_diff_far": 120}
    for name, typical in optional.items():
        if load.maybe():
            load.assign(name, draw.number(typical, zero=not name.startswith("R_diff")))
    if load.maybe():
        load.assign("Td", draw.number(1e-9, "s"))
        load.assign("Zo", draw.number(50, "Ohm"))
    for side in "12":
        if load.maybe():
            for end in draw.some(["near", "far"]):
                load.assign(f"Rp{side}_{end}", draw.number(100, "Ohm"))
            load.parameter(f"V_term{side}", draw.corners(1.5, "V", zero=True))
    if load.maybe():
        load.parameter("Receiver_model", draw.pick(receivers))
        if kind == "Differential" and load.maybe():
            load.parameter("Receiver_model_inv", draw.pick(receivers))
