"""EMI parameters for every pin of a large component, and for many models."""

from collections.abc import Sequence
from itertools import cycle, islice

from ibis_corpus.large import components, models
from ibis_corpus.large.components import Pin
from ibis_corpus.large.document import Block, Document, KeywordFile
from ibis_corpus.large.draws import Entry
from ibis_corpus.large.models import Plan

_COMPONENTS = 24
_MODELS = 40


def radiating(version: str, size: int) -> Document:
    """Several components, of which the second has `size` signal pins."""
    file = KeywordFile("emi.ibs", version)
    draw = file.draw
    plans = [Plan(f"cell_{at}", draw.pick(["Input", "Output"])) for at in range(_MODELS)]
    for at in range(_COMPONENTS):
        count = size if at == 1 else draw.integer(2, 12)
        pins = components.pinout(file, islice(cycle(plan.name for plan in plans), count))
        component = components.begin(file, f"EMI-{at}", pins)
        if at == 1 or component.maybe(share=0.8):
            _section(component, [p for p in pins if p.model_name not in components.RESERVED])
    for plan in plans:
        model = models.plain(file, plan)
        if model.maybe(share=0.8):
            section = model.block("Begin EMI Model", key="emi")
            if section.maybe():
                section.parameter("Model_emi_type", draw.pick(["Ferrite", "Not_a_ferrite"]))
            if section.maybe():
                section.parameter("Model_Domain", draw.pick(["Digital", "Analog"]))
            section.end("EMI Model")
    return file.close()


def _section(component: Block, pins: Sequence[Pin]) -> None:
    section, draw = component.block("Begin EMI Component", key="emi"), component.draw
    large = len(pins) > 100
    if section.maybe():
        section.parameter("Domain", draw.pick(["Digital", "Analog"]))
    if section.maybe():
        section.assign("Cpd", draw.number(6e-12, "F", zero=True))
    if section.maybe(share=0.7):
        section.assign(f"C_Heatsink_{draw.pick(['gnd', 'float'])}", draw.number(3e-12, "F"))
    if large or section.maybe(share=0.7):
        domains = [f"clock_{pin.pin}" for pin in pins[: 40 if large else draw.integer(1, 3)]]
        rows = []
        for at, pin in enumerate(pins):
            domain = domains[at] if at < len(domains) else draw.pick([*domains, None, None])
            ratio = f"{draw.between(0.01, 1):.3f}"
            division = None if draw.chance(0.2) else Entry(ratio, float(ratio))
            rows.append({"pin": pin.pin, "domain_name": domain, "clock_div": division})
        section.table("Pin EMI", rows, "domain_name clock_div", key="pins")
        if large or section.maybe(share=0.7):
            most = 100 // len(domains)
            shares = ({"domain_name": d, "percentage": draw.integer(1, most)} for d in domains)
            section.table("Pin Domain EMI", shares, "percentage", key="domains")
    section.end("EMI Component")
