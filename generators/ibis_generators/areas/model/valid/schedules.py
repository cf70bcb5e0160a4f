"""[Driver Schedule]: IBIS 7.0 section 6.1."""

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import new_model
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import DIGITS, amounts, between
from ibis_generators.values.written import number

features = Features()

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

features.any_order(rows=["Driver Schedule"])


@features.add("Model", "[Driver Schedule]", stage=2, only_if={"Model_type": types.DRIVERS})
def driver_schedule(model: Part, member: str) -> None:
    schedule, draw = model.add(member), model.draw
    kinds = [str(model.value("Model_type")), "Output", "Open_drain", "Open_sink", "Open_source"]

    def add_stage() -> None:
        # A failure in a stage could not shrink out of its schedule, so a stage is plain.
        among, count = [kinds[0], draw.choice(kinds)], len(model.root.all("Model"))
        draw.bulk(lambda: new_model(model.root, among, without=_NOT_IN_A_STAGE), 1)
        stage = model.root.all("Model")[count]
        later = draw(amounts("s"))
        delays = number(float(later) * float(draw(between(0, 0.9))), "s", draw(DIGITS)), later
        sequence = draw.choice(_SEQUENCES)
        schedule.row(stage.name, *(None if each is None else delays[each] for each in sequence))

    draw.repeat(add_stage, 2, least=1)
    schedule.fill()
