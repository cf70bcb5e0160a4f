"""The rail of an ECL pulldown."""

from ibis_refimpl.plugin import Corners, Node, effective, is_ecl, references


@effective("Model")
def pulldown_is_measured_from_vcc(model: Node) -> dict[str, Corners]:
    vcc = references(model)["Pullup"]
    if vcc and is_ecl(model) and model.lacks("[Pulldown Reference]"):
        return {"pulldown_reference": vcc}
    return {}
