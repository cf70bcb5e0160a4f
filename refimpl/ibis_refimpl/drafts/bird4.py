"""The rail of an ECL pulldown."""

from ibis_refimpl.plugin import Corners, effective, is_ecl, references
from ibis_refimpl.views import Model


@effective("Model")
def pulldown_is_measured_from_vcc(model: Model) -> dict[str, Corners]:
    vcc = references(model)["Pullup"]
    if vcc and is_ecl(model) and model.lacks(Model.pulldown_reference):
        return {"pulldown_reference": vcc}
    return {}
