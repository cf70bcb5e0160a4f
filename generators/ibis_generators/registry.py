"""Gathers what the modules of `areas` declare, for the engine, which knows none of them."""

import importlib
import pkgutil
from functools import cache, lru_cache
from typing import TypeVar

from ibis_generators import areas
from ibis_generators.engine.faults.catalog import Catalog
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.features import Features
from ibis_generators.engine.plan import Plan, plan_of
from ibis_generators.engine.recipes import Drafts, drafts_of, profiles_of
from ibis_generators.output.ordering import Names

T = TypeVar("T", Features, Faults)


def _gathered(whole: T, name: str, package: str) -> T:
    for found in pkgutil.walk_packages(areas.__path__, f"{areas.__name__}."):
        module = importlib.import_module(found.name) if package in found.name.split(".") else None
        for key, declared in vars(getattr(module, name, type(whole)())).items():
            if isinstance(declared, list):
                getattr(whole, key).extend(declared)
            else:
                for id, items in declared.items():
                    getattr(whole, key)[id] += items
    return whole


@cache
def features() -> Features:
    return _gathered(Features(), "features", "valid")


@cache
def faults() -> Faults:
    return _gathered(Faults(), "faults", "faults")


def plans_of(version: Names | None, drafts: Drafts = ()) -> list[Plan]:
    """A plan for each version, with first the one to shrink to."""
    return [plan_of(features(), each) for each in profiles_of(version, drafts_of(drafts))]


@lru_cache(maxsize=64)
def catalog_of(plan: Plan) -> Catalog:
    return Catalog(plan, faults())
