"""[Component] and [Package], and the models that a component uses: IBIS 7.0 section 5.

The stages of a component: 0 adds pins and models, 1 is [Pin Mapping], and later ones use these.
"""

from collections.abc import Sequence

from ibis_generators.areas.component.valid.pins import add_pair, add_pin, add_supply_pin
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import new_model
from ibis_generators.areas.model.valid.series import join_pins
from ibis_generators.engine.features import any_order, by_data, feature, in_order, supplier, usually
from ibis_generators.engine.part import Part
from ibis_generators.output.rendering import lines
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values import quantities
from ibis_spec import Reference

_PACKAGE = {
    "R_pkg": ("0.1", "2", "0.025", "Ohm"),
    "L_pkg": ("1e-9", "15e-9", "0.05e-9", "H"),
    "C_pkg": ("1e-12", "5e-12", "0.05e-12", "F"),
}
# These mean something only in a model that [Diff Pin] pairs.
_NEED_A_PAIR = [
    *(("Model", "Model_type", each) for each in types.DIFFERENTIAL),
    ("Model", "ISS_Package", ""),
    *((id, each, "") for id in ("Model", "Model Spec") for each in ("Rref_diff", "Cref_diff")),
    *(
        ("Receiver Thresholds", each, "")
        for each in ("Vcross_low", "Vcross_high", "Vdiff_ac", "Vdiff_dc", "Tdiffslew_ac")
    ),
]


def _names_it(earlier: Node, later: Node) -> bool:
    return any(isinstance(each, Entry) and later.name in each.values for each in lines(earlier))


# A pin's model is "listed below". A model that a selector lists comes after the selector.
in_order(".ibs", ["[Component]"], ["[Model Selector]"], ["[Model]"], only=_names_it)
usually(".ibs", "[Model]", "[Submodel]")
usually("Component", "[Manufacturer]", "[Package]", "[Pin]")
any_order(siblings=["Component", "Model Selector", "Model"])
by_data("Component", "[Manufacturer]", "[Package]", weight=0)


@feature(".ibs", "[Component]", weight=0)
def component(root: Part, member: str) -> None:
    part = root.add(member)
    part.settle()
    root.dice.together(lambda: part.need("[Manufacturer]", "[Package]", "[Pin]"))
    root.dice.together(lambda: part.make("pin model"))
    part.fill()


@feature(".ibs", "second component")
def second_component(root: Part, name: str) -> None:
    root.need("[Component]")
    if root.wants(name) or root.dice.one_in(3):
        root.make("[Component]")


@feature("Package", *_PACKAGE)
def package_value(package: Part, name: str) -> None:
    package.set(
        name, quantities.corners(package.dice, quantities.stepped(package.dice, *_PACKAGE[name]))
    )


@feature("Component", "[Pin]", weight=0)
def pin_list(component: Part, member: str) -> None:
    component.add(member).fill()


@feature("Component", "pin model", provides=["Model"], weight=3)
def pin_model(component: Part, name: str) -> None:
    use_model(component)


@feature("Component", "model selector", provides=["Model Selector"])
def selector(component: Part, name: str) -> None:
    """Its models are of one type, so each suits the pins."""
    root, build = component.root, component.build
    paired = _is_paired(component, types.BUFFERS)
    # The text of 4.1 does not say that [Series Pin Mapping] may name a selector.
    among = _usable(component, types.ALL if build.since("4.2") else types.BUFFERS, paired)
    part = root.add("[Model Selector]")
    first = new_model(root, among, paired=paired)
    part.row(first.name)
    kind = [str(first.value("Model_type"))]
    component.dice.repeat(lambda: part.row(new_model(root, kind, paired=paired).name), 2)
    part.fill()
    _connect(component, part.name, first)


@feature("Component", "[Diff Pin]")
def differential_pair(component: Part, member: str) -> None:
    use_model(component, types.BUFFERS, paired=True)


@feature("Component", "[Series Pin Mapping]")
def series_model(component: Part, member: str) -> None:
    use_model(component, types.SERIES)


@feature("Component", "[Series Switch Groups]", weight=0)
def series_switch(component: Part, member: str) -> None:
    use_model(component, ["Series_switch"])


def use_model(
    component: Part, among: Sequence[str] = types.ALL, *, paired: bool | None = None
) -> Part:
    """Add a model of one of these types, and the pin or the two pins that use it."""
    if paired is None:
        paired = _is_paired(component, among)
    model = new_model(component.root, _usable(component, among, paired), paired=paired)
    component.dice.together(lambda: _connect(component, model.name, model))
    return model


def _is_paired(component: Part, among: Sequence[str]) -> bool:
    build = component.build
    if not component.has("[Diff Pin]") and not component.allows("[Diff Pin]"):
        return False
    if not any(each in types.BUFFERS for each in among):
        return False
    if all(each in types.DIFFERENTIAL for each in among):
        return True
    if build.wants("Model"):
        return any(build.wants(*each) for each in _NEED_A_PAIR)
    return component.dice.one_in(6)


def _usable(component: Part, among: Sequence[str], paired: bool) -> list[str]:
    def can_have(member: str) -> bool:
        return component.has(member) or component.allows(member)

    usable = {*types.BUFFERS} if paired else {*types.SINGLE_ENDED}
    if not paired and can_have("[Series Pin Mapping]"):
        usable.update(types.SERIES if can_have("[Series Switch Groups]") else ["Series"])
    if component.build.wants("Series Pin Mapping", "function_table_group"):
        usable.discard("Series")
    return [each for each in among if each in usable]


def _connect(component: Part, name: str, model: Part) -> None:
    """`name` is that of the model, or of a selector that lists it."""
    if model.value("Model_type") in types.SERIES:
        join_pins(component, name, model)
    elif model.facts["paired"]:
        add_pair(component, name, model)
    else:
        add_pin(component, name)
        component.root.facts.setdefault("pin_models", []).append(name)


@supplier("Pin")
def supply_pin(component: Part, reference: Reference) -> None:
    kinds = reference.where.get("model_name", ["NC"])
    if kinds[0] in ("POWER", "GND"):
        add_supply_pin(component, kinds[0], new_signal=True)
    else:
        add_pin(component, "NC")


@supplier("Model")
def supply_model(root: Part, reference: Reference) -> None:
    root.need("[Component]")
    use_model(root.all("Component")[0], types.SINGLE_ENDED, paired=False)


@supplier("Model Selector")
def supply_selector(root: Part, reference: Reference) -> None:
    root.need("[Component]")
    root.all("Component")[0].make("model selector")
