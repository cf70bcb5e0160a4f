"""Hypothesis strategies for IBIS files. docs/generators.md shows how to use them."""

from ibis_generators.engine.plan import blind_rules
from ibis_generators.entry_files import ami_files, lpb_designs
from ibis_generators.external_strategies import (
    algorithmic_models,
    external_circuits,
    external_models,
)
from ibis_generators.faulty import SingleFault, breakable_rules, faulty_files
from ibis_generators.output.example import Example, Section
from ibis_generators.output.expected import Mismatch
from ibis_generators.output.respelling import REORDERINGS, RESPELLINGS, respelled
from ibis_generators.package_strategies import (
    boards,
    interconnect_models,
    iss_files,
    iss_packages,
    package_models,
    pdn_domains,
    touchstone_files,
)
from ibis_generators.strategies import (
    components,
    ibis_files,
    keywords,
    models,
    submodels,
    versions_having,
)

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
