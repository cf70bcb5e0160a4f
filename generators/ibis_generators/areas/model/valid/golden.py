"""[Test Data] and [Test Load]: IBIS 7.0 section 6.4."""

from collections.abc import Sequence

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.tables import STRENGTHS
from ibis_generators.areas.model.valid.waveforms import edge
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import amounts

features = Features()

_WAVEFORMS = [
    f"[{kind}{direction} Waveform {end}]"
    for kind in ("", "Diff ")
    for end in ("Near", "Far")
    for direction in ("Rising", "Falling")
]
_RECEIVERS = [each for each in types.RECEIVERS if each in types.SINGLE_ENDED]

features.any_order(siblings=["Test Data", "Test Load"])
features.by_data(".ibs", "[Test Load]", stage=1)


@features.add(".ibs", "[Test Data]", stage=1, provides=["Test Load"])
def test_data(root: Part, member: str) -> None:
    """By chance it comes only for a driver that is there, so that shrinking can drop it."""
    if root.wants(member) or any(e.value("Model_type") in types.DRIVERS for e in root.all("Model")):
        root.add(member).fill()


@features.add("Test Data", "Test_load")
def load(data: Part, name: str) -> None:
    part = data.root.add("[Test Load]")
    part.settle({"Test_load_type": [str(data.value("Test_data_type"))]})
    data.set(name, part.fill().name)


@features.add("Test Data", "Driver_model", "Driver_model_inv")
def driver(data: Part, name: str) -> None:
    data.set(name, _model(data.root, types.DRIVERS))


@features.add("Test Load", "Receiver_model", "Receiver_model_inv")
def receiver(load: Part, name: str) -> None:
    load.set(name, _model(load.root, _RECEIVERS))


def _model(root: Part, among: Sequence[str]) -> str:
    def known() -> list[str]:
        return [each.name for each in root.all("Model") if each.value("Model_type") in among]

    root.draw.bulk(lambda: use_model(root.all("Component")[0], among, paired=False), not known())
    return root.draw.choice(known())


@features.add("Test Data", *_WAVEFORMS, stage=1)
def golden_waveform(data: Part, member: str) -> None:
    swing, strength = float(data.draw(amounts("V"))), data.draw(STRENGTHS)
    highs = [swing * each for each in strength]
    ends = [(-high if "Diff" in member else 0.0, high) for high in highs]
    if "Falling" in member:
        ends = [(high, low) for low, high in ends]
    edge(data.add(member), ends)
