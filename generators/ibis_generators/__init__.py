"""Hypothesis strategies for IBIS files. docs/generators.md shows how to use them."""

from ibis_generators.engine.plan import blind_rules
from ibis_generators.entry_files import ami_files, iss_files, lpb_designs, touchstone_files
from ibis_generators.faulty import SingleFault, breakable_rules, faulty_files
from ibis_generators.output.example import Example, Section
from ibis_generators.output.expected import Mismatch
from ibis_generators.respellings import REORDERINGS, RESPELLINGS, respelled
from ibis_generators.sections import (
    algorithmic_models,
    boards,
    components,
    external_circuits,
    external_models,
    interconnect_models,
    iss_packages,
    models,
    package_models,
    pdn_domains,
    submodels,
)
from ibis_generators.strategies import ibis_files, keywords, versions_having

__all__ = [
    "REORDERINGS",
    "RESPELLINGS",
    "Example",
    "Mismatch",
    "Section",
    "SingleFault",
    "algorithmic_models",
    "ami_files",
    "blind_rules",
    "boards",
    "breakable_rules",
    "components",
    "external_circuits",
    "external_models",
    "faulty_files",
    "ibis_files",
    "interconnect_models",
    "iss_files",
    "iss_packages",
    "keywords",
    "lpb_designs",
    "models",
    "package_models",
    "pdn_domains",
    "respelled",
    "submodels",
    "touchstone_files",
    "versions_having",
]
