"""The values of a terminator, in which NA stands for typ."""

from ibis_refimpl.plugin import Corners, Node, effective
from ibis_refimpl.views import value

_ELEMENTS = ("Rgnd", "Rpower", "Rac", "Cac")


@effective("Model")
def na_stands_for_typ(model: Node) -> dict[str, Corners]:
    stated = {id.lower(): value(f"[{id}]", Corners)(model) for id in _ELEMENTS}
    return {key: corners.filled() for key, corners in stated.items() if corners}
