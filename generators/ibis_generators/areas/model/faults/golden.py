"""[Test Data] and [Test Load]: IBIS 7.0 section 6.4."""

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_value

faults = Faults()

_OTHER_TYPE = {"Single_ended": "Differential", "Differential": "Single_ended"}


@faults.add("test-data/type-mismatch", having="Test Data")
def load_of_the_other_type(base: Base) -> Broken:
    data = base.part("Test Data")
    load = data.root.add("[Test Load]")
    load.settle({"Test_load_type": [_OTHER_TYPE[str(data.value("Test_data_type"))]]})
    load.fill()
    base.keep()
    entry = data.parameters_named("Test_load")[0]
    return base.changed(entry, with_value(entry, 0, load.name))


@faults.add(
    "test-load/undefined-receiver-model-inv", having="Test Load.Test_load_type=Differential"
)
def unknown_inverting_receiver(base: Base) -> Broken:
    load = base.part("Test Load", where=lambda each: each.value("Test_load_type") == "Differential")
    load.need("Receiver_model", "Receiver_model_inv")
    base.keep()
    entry = load.parameters_named("Receiver_model_inv")[0]
    return base.changed(entry, with_value(entry, 0, base.build.names.plain("none")))
