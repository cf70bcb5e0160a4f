"""[SPECS], of BIRD14 in the 1994 rollup."""

from dataclasses import replace

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import pins
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import level
from ibis_generators.engine.features import by_data, feature, in_order
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities
from ibis_generators.values.written import Value

in_order("Component", ["[Pin]"], ["[SPECS]"])
by_data("SPECS", "Pin", weight=0)


@feature("Component", "[SPECS]", stage=2)
def pin_specifications(component: Part, member: str) -> None:
    if not component.fact("pin_models"):
        use_model(component, types.SINGLE_ENDED, paired=False)
    models = {each.name: each for each in component.root.all("Model")}
    rows = pins(component, *models)
    part = component.add(member)
    part.set("Pin", ("Vinl", "Vinh", "Vt", "Cref", "typ", "min", "max"))
    for row in rows[: component.dice.between(1, len(rows))]:
        entry = part.row(row.value, *_overrides(models[str(row["model_name"])]))
        # The text gives the width of a row.
        part.rows[-1] = replace(entry, rigid=True)
    part.fill()


def _overrides(model: Part) -> list[Value]:
    """Vt lies below any that a model has, so each row overrides something."""
    dice = model.dice
    has_levels = model.value("Model_type") in types.RECEIVERS and dice.one_in(2)
    levels = [level(model, 20, 25), level(model, 60, 80)] if has_levels else [None, None]
    cref = quantities.amount(dice, "F") if dice.one_in(2) else None
    c_comp = quantities.corners(dice, quantities.stepped(dice, "2e-12", "9e-12", "1e-12", "F"))
    return [*levels, level(model, 30, 45), cref, *(c_comp if dice.one_in(2) else [None] * 3)]
