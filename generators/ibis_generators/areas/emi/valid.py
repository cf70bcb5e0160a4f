"""EMI parameters: IBIS 7.0 section 12."""

from ibis_generators.engine.features import any_order, by_data, doubtful, feature, in_order, spaced
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities

_EMI = "Begin EMI Component"

in_order(_EMI, ["[Pin EMI]"], ["[Pin Domain EMI]"])
spaced(_EMI)
any_order(rows=["Pin EMI", "Pin Domain EMI"])
by_data("Component", f"[{_EMI}]", stage=3)
by_data("Model", "[Begin EMI Model]")
# The text has two names for one sub-parameter, and its tree has the other.
doubtful("Begin EMI Model", "Domain")


@feature(_EMI, "[Pin EMI]", stage=1)
def pin_domains(emi: Part, member: str) -> None:
    table, dice, names = emi.add(member), emi.dice, emi.build.names
    domains = table.facts["domains"] = [names.fancy("clock", 20)]

    def add(domain: str | None) -> None:
        ratio = None if dice.one_in(4) else quantities.stepped(dice, "1", "0.125", "-0.125")
        table.row(domain_name=domain, clock_div=ratio)

    def add_another() -> None:
        if dice.one_in(3):
            domains.append(names.fancy("clock", 20))
            add(domains[-1])
        else:
            add(dice.pick([*domains, None]))

    add(domains[0])
    dice.repeat(add_another, 3)
    table.fill()


@feature(_EMI, "[Pin Domain EMI]", stage=1, needs=["[Pin EMI]"])
def shares_of_power(emi: Part, member: str) -> None:
    table, domains = emi.add(member), emi.all("Pin EMI")[0].facts["domains"]
    most = 100 // len(domains)
    for domain in domains:
        table.row(domain, most - emi.dice.between(0, most - 1))
    table.fill()
