"""The `effective` values: which packages cover a pin, and what each subcircuit is given."""

from typing import Any

from ibis_refimpl.drafts.iss_package.interfaces import subcircuits
from ibis_refimpl.drafts.iss_package.netlists import definition
from ibis_refimpl.drafts.iss_package.uses import packages_of
from ibis_refimpl.plugin import Node, effective, effective_row, models_of, once
from ibis_refimpl.views import Pin, PinList

_Covers = list[dict[str, Any]]


@once
def _covers_by_pin(component: Node) -> dict[str, _Covers]:
    found: dict[str, _Covers] = {}
    for package in packages_of(component):
        names: dict[str, list[str]] = {}
        for each in subcircuits(package):
            for pin in dict.fromkeys(port.pin for port in each.ports):
                names.setdefault(pin, []).extend([each.name.text] if each.name else [])
        for pin, choices in names.items():
            found.setdefault(pin, []).append({"name": package.name, "subcircuits": choices})
    return found


@once
def _covers_of_model(model: Node) -> _Covers:
    return [
        {
            "name": package.name,
            "model": model.name,
            "subcircuits": [each.name.text for each in subcircuits(package) if each.name],
        }
        for package in packages_of(model)
    ]


@effective_row("Pin")
def packages_of_a_pin(node: PinList, row: Pin) -> dict[str, Any]:
    own = _covers_by_pin(node.parent).get(row.pin, [])
    models = models_of(node, row.model_name)
    covers = [*own, *(each for model in models for each in _covers_of_model(model))]
    return {"iss_packages": covers} if covers else {}


@effective("Component", "Model")
def parameters_of_each_subcircuit(user: Node) -> dict[str, Any]:
    calls = []
    for package, use in packages_of(user).items():
        for each in subcircuits(package):
            found = definition(package, each)
            assigned = [x for x in use.assignments or () if not found or x.key in found.parameters]
            values = {one.key: one for one in (*each.parameters, *assigned)}
            name = each.name and each.name.text
            calls.append({"package": package.name, "name": name, "parameters": [*values.values()]})
    return {"iss_subcircuits": calls} if calls else {}
