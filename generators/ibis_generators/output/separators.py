"""Spaces and underscores in keywords, which IBIS 1.1 does not say are alike."""

from ibis_spec import Keyword, Profile

# As IBIS 1.1 and its BIRDs print them. The other keywords have only spaces.
_PRINTED = {
    "GND Clamp": "GND_clamp",
    "POWER Clamp": "POWER_clamp",
    "GND Clamp Reference": "GND_clamp reference",
    "POWER Clamp Reference": "POWER_clamp reference",
    "Pin Mapping": "Pin_Mapping",
    "Diff Pin": "Diff_Pin",
}


def are_alike(profile: Profile) -> bool:
    return profile.version != "1.1"


def required_spelling(keyword: Keyword, profile: Profile) -> str | None:
    """None if the keyword's name will do."""
    return None if are_alike(profile) else _PRINTED.get(keyword.name)
