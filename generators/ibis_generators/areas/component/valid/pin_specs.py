"""[SPECS], of BIRD14 in the 1994 rollup."""

from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import pins
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import level
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import amounts, between, corners
from ibis_generators.values.written import Value, rounded

features = Features()

features.in_order("Component", ["[Pin]"], ["[SPECS]"])
features.by_data("SPECS", "Pin", weight=0)


@features.add("Component", "[SPECS]", stage=2)
def pin_specifications(component: Part, member: str) -> None:
    if not component.fact("pin_models"):
        use_model(component, types.SINGLE_ENDED, paired=False)
    models = {each.name: each for each in component.root.all("Model")}
    rows = pins(component, *models)
    part = component.add(member)
    part.set("Pin", ("Vinl", "Vinh", "Vt", "Cref", "typ", "min", "max"))
    for row in rows[: component.draw(st.integers(1, len(rows)))]:
        entry = part.row(
            row.value, *(rounded(e, 4) for e in _overrides(models[str(row["model_name"])]))
        )
        # The text gives the width of a row.
        part.rows[-1] = replace(entry, rigid=True)
    part.fill()


def _overrides(model: Part) -> list[Value]:
    """Vt lies below any that a model has, so each row overrides something."""
    draw = model.draw
    has_levels = model.value("Model_type") in types.RECEIVERS and draw(st.booleans())
    levels = [level(model, 20, 25), level(model, 60, 80)] if has_levels else [None, None]
    cref = draw(amounts("F")) if draw(st.booleans()) else None
    c_comp = draw(corners(between(2e-12, 9e-12, "F"), ordered="value"))
    return [*levels, level(model, 30, 45), cref, *(c_comp if draw(st.booleans()) else [None] * 3)]
