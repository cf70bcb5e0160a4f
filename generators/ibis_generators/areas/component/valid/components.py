"""[Component] and [Package], and the models that a component uses: IBIS 7.0 section 5.

The stages of a component: 0 adds pins and models, 1 is [Pin Mapping], and later ones use these.
"""

from collections.abc import Sequence

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import (
    SUPPLIES,
    add_pair,
    add_pin,
    add_supply_pin,
    are_judged,
    pins,
)
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import new_model
from ibis_generators.areas.model.valid.series import join_pins
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.rendering import lines
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.drawing import one_in
from ibis_spec import Reference

features = Features()

_USES = (*["pin model"] * 4, "model selector", "[Diff Pin]", "[Series Pin Mapping]")
# What each of these repeats, and how often at most.
_MANY = {
    "many components": ("[Component]", 20),
    "many models": ("pin model", 100),
    "many pins": ("further pin", 300),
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
features.in_order(".ibs", ["[Component]"], ["[Model Selector]"], ["[Model]"], only=_names_it)
features.usually(".ibs", "[Model]", "[Submodel]")
features.usually("Component", "[Manufacturer]", "[Package]", "[Pin]")
features.any_order(siblings=["Component", "Model Selector", "Model"])
features.by_data("Package", "R_pkg", "L_pkg", "C_pkg", weight=0)
features.by_data("Component", "[Manufacturer]", "[Package]", weight=0)


@features.add(".ibs", "[Component]", weight=0)
def components(root: Part, member: str) -> None:
    """The first comes in a list, as models do, so that shrinking can drop it for the next."""
    more = 0 if root.has(member) else root.leeway(1)
    root.draw.repeat(lambda: root.draw.group(lambda: _component(root)), 1 + more, least=1)


def _component(root: Part) -> None:
    part = root.add("[Component]")
    part.settle()
    root.draw.group(lambda: part.need("[Manufacturer]", "[Package]", "[Pin]"))
    uses = [each for each in _USES if part.leeway(1) and each in part.menu.features] or _USES[:1]

    def use() -> None:
        name = root.draw.choice(uses)
        part.make(name if part.allows(name) else _USES[0])

    root.draw.repeat(lambda: root.draw.group(use), 1 + part.leeway(3), least=1)
    if are_judged(part.profile):
        for kind in SUPPLIES:
            add_supply_pin(part, kind)
        for model in (e for e in root.fact("pin_models", ())[-1:] if pins(part, e)):
            add_pin(part, model)
    part.fill()


@features.add(".ibs", "second component", weight=0)
def second_component(root: Part, name: str) -> None:
    root.need("[Component]")
    root.make("[Component]")


@features.add(".ibs", "many components")
@features.add("Component", "many models", "many pins")
def many(part: Part, name: str) -> None:
    if part.wants(name) or (part.leeway(1) and part.draw(one_in(10))):
        part.made.add(name)
        one, most = _MANY[name]
        part.draw.bulk(lambda: part.make(one), part.draw(st.integers(1, most)))


@features.add("Component", "[Pin]", weight=0)
def pin_list(component: Part, member: str) -> None:
    component.add(member).fill()


@features.add("Component", "pin model", provides=["Model"], weight=0)
def pin_model(component: Part, name: str) -> None:
    use_model(component)


@features.add("Component", "model selector", provides=["Model Selector"], weight=0)
def selector(component: Part, name: str) -> None:
    """Its models are of one type, so each suits the pins."""
    root, build = component.root, component.build
    paired = _is_paired(component, types.BUFFERS, odds=6)
    # The text of 4.1 does not say that [Series Pin Mapping] may name a selector.
    among = _usable(component, types.ALL if build.since("4.2") else types.BUFFERS, paired)
    part = root.add("[Model Selector]")
    models: list[Part] = []

    def add() -> None:
        kinds = [str(each.value("Model_type")) for each in models[:1]] or among
        models.append(new_model(root, kinds, paired=paired))
        part.row(models[-1].name)

    root.draw.repeat(lambda: root.draw.group(add), 3, least=1)
    part.fill()
    _connect(component, part.name, models[0])


@features.add("Component", "[Diff Pin]", weight=0)
def differential_pair(component: Part, member: str) -> None:
    use_model(component, types.BUFFERS, paired=True)


@features.add("Component", "[Series Pin Mapping]", weight=0)
def series_model(component: Part, member: str) -> None:
    use_model(component, types.SERIES)


@features.add("Component", "[Series Switch Groups]", weight=0)
def series_switch(component: Part, member: str) -> None:
    use_model(component, ["Series_switch"])


def use_model(
    component: Part, among: Sequence[str] = types.ALL, *, paired: bool | None = None
) -> Part:
    """Add a model of one of these types, and the pin or the two pins that use it."""
    if paired is None:
        paired = _is_paired(component, among)
    model = new_model(component.root, _usable(component, among, paired), paired=paired)
    component.draw.group(lambda: _connect(component, model.name, model))
    return model


def _is_paired(component: Part, among: Sequence[str], odds: int = 0) -> bool:
    build = component.build
    if not component.has("[Diff Pin]") and not component.allows("[Diff Pin]"):
        return False
    if not any(each in types.BUFFERS for each in among):
        return False
    if all(each in types.DIFFERENTIAL for each in among):
        return True
    if build.wants("Model"):
        return any(build.wants(*each) for each in _NEED_A_PAIR)
    return bool(odds) and component.draw(one_in(odds))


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


@features.supplier("Pin")
def supply_pin(component: Part, reference: Reference) -> None:
    kinds = reference.where.get("model_name", ["NC"])
    if kinds[0] in ("POWER", "GND"):
        add_supply_pin(component, kinds[0], new_signal=True)
    else:
        add_pin(component, "NC")


@features.supplier("Model")
def supply_model(root: Part, reference: Reference) -> None:
    root.need("[Component]")
    use_model(root.all("Component")[0], types.SINGLE_ENDED, paired=False)


@features.supplier("Model Selector")
def supply_selector(root: Part, reference: Reference) -> None:
    root.need("[Component]")
    root.all("Component")[0].make("model selector")


class SideFile:
    """A kind of file that may hold what a keyword of a component names.

    It is a feature of its own, so that `without` can bar the file and leave the keyword.
    """

    def __init__(self, features: Features, name: str, kind: str, member: str, stage: int) -> None:
        self._name, self.kind, self._member = name, kind, member
        register = features.add(
            "Component", name, stage=stage, weight=0, needs=[member], provides=[kind]
        )
        register(self._make)

    def _make(self, component: Part, name: str) -> None:
        """The member heeds the request for a file, so all that is left to do is to repeat it."""
        if component.build.wants(self.kind) and component.allows(self._member):
            component.make(self._member)

    def is_chosen(self, component: Part) -> bool:
        """Whether the next definition goes into such a file."""
        build = component.build
        if not (build.plan.allows(self.kind) and build.plan.allows(self._name)):
            return False
        return build.wants(self.kind) or component.wants(self._name) or build.draw(one_in(3))
