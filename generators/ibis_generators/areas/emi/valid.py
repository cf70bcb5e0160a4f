"""EMI parameters: IBIS 7.0 section 12."""

from typing import Any

from hypothesis import strategies as st

from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import between
from ibis_generators.values.written import shortened
from ibis_spec import Profile

features = Features()

_EMI = "Begin EMI Component"

features.in_order(_EMI, ["[Pin EMI]"], ["[Pin Domain EMI]"])
features.spaced(_EMI)
features.any_order(rows=["Pin EMI", "Pin Domain EMI"])
features.by_data("Component", f"[{_EMI}]", stage=3)
features.by_data("Model", "[Begin EMI Model]")
# The text has two names for one sub-parameter, and its tree has the other.
features.doubtful("Begin EMI Model", "Domain")


@features.add(_EMI, "[Pin EMI]", stage=1)
def pin_domains(emi: Part, member: str) -> None:
    table, draw, names = emi.add(member), emi.draw, emi.build.names
    domains = table.facts["domains"] = [names.drawn("clock", 20)]

    def add(domain: str | None) -> None:
        ratio = None if draw(one_in(4)) else shortened(draw(between(1, 0.01)), 5)
        table.row(domain_name=domain, clock_div=ratio)

    def add_another() -> None:
        if draw(one_in(3)):
            domains.append(names.drawn("clock", 20))
            add(domains[-1])
        else:
            add(draw.choice([*domains, None]))

    add(domains[0])
    draw.repeat(add_another, 3)
    table.fill()


@features.add(_EMI, "[Pin Domain EMI]", stage=1, needs=["[Pin EMI]"])
def shares_of_power(emi: Part, member: str) -> None:
    table, domains = emi.add(member), emi.all("Pin EMI")[0].facts["domains"]
    most = 100 // len(domains)
    for domain in domains:
        table.row(domain, most - emi.draw(st.integers(0, most - 1)))
    table.fill()


@features.effective(_EMI, "Begin EMI Model")
def defaults(values: Any, node: Node, profile: Profile) -> dict[str, Any]:
    known = (
        {"domain": "Digital", "cpd": 0.0}
        if node.id == _EMI
        else {"model_emi_type": "Not_a_ferrite"}
    )
    return {key: values.get(key, each) for key, each in known.items()}


@features.effective("Pin EMI")
def clock_ratio(row: Any, node: Node, profile: Profile) -> dict[str, Any]:
    return {"clock_div": row["clock_div"] or 1.0}
