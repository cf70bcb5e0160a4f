"""The values that a reader must give: those without which a simulator could not use the file."""

from collections.abc import Iterable, Sequence
from functools import cache

from ibis_harness.claims.scopes import SCOPES
from ibis_harness.values.dump_schema import Place, places

# Every other value is required. A key stands for all that is under it.
OPTIONAL = frozenset(
    {
        # About the file, or for people to read.
        *("schema_version", "ibis_ver", "comment_chars", "file_name", "file_rev", "date"),
        *("source", "notes", "disclaimer", "copyright", "manufacturer", "oem", "description"),
        *("list_tips", "labels", "version"),
        # For judging a simulation, and not for running one.
        *("si_location", "timing_location", "model_spec", "receiver_thresholds"),
        *("test_data", "test_loads"),
        # Not in the file.
        "effective",
    }
)


def _is_required(place: Place) -> bool:
    return place.steps != ("kind",) and OPTIONAL.isdisjoint(place.steps)


@cache
def required(scope: str, version: str | None = None) -> tuple[str, ...]:
    """The fewest patterns that take in the required values of a scope, and no other value."""
    leaves = [each for each in places(version) if each.is_leaf]
    wanted = [each.steps for each in leaves if each.scope == scope and _is_required(each)]
    others = {each.steps for each in leaves}.difference(wanted)
    mixed = {steps[:end] for steps in others for end in range(len(steps) + 1)}
    widest = (
        next(steps[:end] for end in range(len(steps) + 1) if steps[:end] not in mixed)
        for steps in wanted
    )
    return tuple(dict.fromkeys("".join(f"/{step}" for step in steps) for steps in widest))


@cache
def patterns(offers: tuple[str, ...], version: str | None = None) -> tuple[str, ...]:
    """Offers with the required values of a scope in place of its name."""
    return tuple(
        pattern
        for each in offers
        for pattern in (required(each, version) if each in SCOPES else [each])
    )


def not_offered(offers: Sequence[str], scopes: Iterable[str], version: str) -> list[str]:
    """The required patterns of the scopes that the offers do not take in whole."""
    given = [each.split("/")[1:] for each in patterns(tuple(offers))]
    left = [
        each.pattern + "/"
        for each in places(version)
        if each.is_leaf and _is_required(each) and not any(_takes_in(o, each.steps) for o in given)
    ]
    needed = patterns(tuple(scopes), version)
    return [each for each in needed if any(leaf.startswith(each + "/") for leaf in left)]


def _takes_in(offer: Sequence[str], steps: Sequence[str]) -> bool:
    pairs = zip(offer, steps, strict=False)
    return len(offer) <= len(steps) and all(want in ("*", step) for want, step in pairs)
