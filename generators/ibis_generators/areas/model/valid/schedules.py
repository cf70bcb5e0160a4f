"""[Driver Schedule]: IBIS 7.0 section 6.1."""

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import new_model
from ibis_generators.engine.features import any_order, feature
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities

# The rows of Table 2. 0 is the earlier delay of an edge, and 1 the later.
_SEQUENCES = [
    (0, None, 0, None),
    (None, 0, None, 0),
    (0, 1, None, None),
    (1, 0, None, None),
    (None, None, 0, 1),
    (None, None, 1, 0),
    (0, 1, 1, 0),
    (1, 0, 0, 1),
]
# A stage gives only its driving tables and their timing.
_NOT_IN_A_STAGE = ("[Driver Schedule]", "[Add Submodel]", "[External Model]", "[Algorithmic Model]")

any_order(rows=["Driver Schedule"])


@feature("Model", "[Driver Schedule]", stage=2, only_if={"Model_type": types.DRIVERS})
def driver_schedule(model: Part, member: str) -> None:
    schedule, dice = model.add(member), model.dice
    kinds = [str(model.value("Model_type")), "Output", "Open_drain", "Open_sink", "Open_source"]

    def add_stage() -> None:
        stage = new_model(model.root, kinds, without=_NOT_IN_A_STAGE)
        earlier = quantities.stepped(dice, "0", "0.9e-9", "0.1e-9", "s")
        delays = earlier, quantities.amount(dice, "s")
        sequence = dice.pick(_SEQUENCES)
        schedule.row(stage.name, *(None if each is None else delays[each] for each in sequence))

    add_stage()
    dice.repeat(add_stage, 1)
    schedule.fill()
