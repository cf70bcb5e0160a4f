"""[Test Data] and [Test Load] (IBIS 7.0 section 6.4)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model.views import (
    GoldenData,
    GoldenLoad,
    golden_loads,
    models,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import short, suggestion


@once
def _load_types(root: Node) -> dict[str | None, set[str | None]]:
    """By name, which several loads may share."""
    found: dict[str | None, set[str | None]] = {}
    for load in (each for each in golden_loads(root) if each.name):
        found.setdefault(load.name, set()).add(load.test_load_type)
    return found


@rule("test-data/type-mismatch")
def data_and_load_are_of_one_type(data: GoldenData) -> Iterator[Fault]:
    kind, load = data.test_data_type, data.test_load
    types = _load_types(data.document.root).get(load.value if load else None, {None})
    if kind and load and types.isdisjoint({kind, None}):
        message = f"the data is {kind}, but the load {short(load.value)} is {next(iter(types))}"
        yield Fault(load.at_word(0), message)


@rule("test-load/undefined-receiver-model-inv")
def inverting_receiver_is_a_model(load: GoldenLoad) -> Iterator[Fault]:
    line, known = load.receiver_model_inv, models(load.root)
    if line is None or line.value is None or load.test_load_type != "Differential":
        return
    if line.value not in known and not load.document.hides(line.value):
        message = f"{short(line.value)} is not the name of a [Model]"
        yield Fault(line.at_word(0), message + suggestion(line.value, known))
