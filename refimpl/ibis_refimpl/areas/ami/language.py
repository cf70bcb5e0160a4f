"""The spec data's tables on .ami files, with types."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ibis_refimpl.syntax.productions import grammar
from ibis_spec import Profile

Version = tuple[int, int]


def version_of(text: str) -> Version | None:
    match = re.fullmatch(r"([1-9][0-9]?)\.([0-9])", text)
    return (int(match[1]), int(match[2])) if match else None


class Format(NamedTuple):
    types: Sequence[str]
    default: bool
    entries: Sequence[str] = ()


class Reserved(NamedTuple):
    """One reserved parameter; manifest.schema.json explains the keys."""

    first_ami_version: str
    usages: Sequence[str]
    types: Sequence[str]
    formats: Sequence[str]
    clause: str = ""
    last_ami_version: str | None = None
    required: bool = False
    direction: str | None = None
    assumed: Any = None
    choices: Sequence[str] = ()
    characters: str = ""
    columns: int | None = None
    column_types: Sequence[Sequence[str]] = ()
    ports: int | None = None
    synonym: str | None = None
    non_negative: bool = False
    only_with: str | None = None
    required_with: str | None = None
    required_for: str | None = None

    def exists_in(self, version: str | None) -> bool:
        last = self.last_ami_version
        too_late = last is not None and is_before(last, version)
        return not too_late and not is_before(version, self.first_ami_version)


def is_before(earlier: str | None, later: str | None) -> bool:
    """Whether both AMI versions are known, and in this order."""
    first, second = version_of(earlier or ""), version_of(later or "")
    return first is not None and second is not None and first < second


class Language:
    def __init__(self, profile: Profile) -> None:
        tables = profile.tables
        words = tables["ami-language"]
        self.implicit_version: str = words["implicit_version"]
        self.versions: Sequence[str] = words["versions"]
        self.later_versions: Sequence[str] = words["later_versions"]
        self.first_version_with_order: str = words["first_version_with_order"]
        self.first_version_with_dep: str = words["first_version_with_dep"]
        self.first_version_with_directions: str = words["first_version_with_directions"]
        self.first_version_with_plain_paths: str = words["first_version_with_plain_paths"]
        self.last_version_training_in_getwave: str = words["last_version_training_in_getwave"]
        self.usages: Sequence[str] = words["usages"]
        self.types: Sequence[str] = words["types"]
        self.formats = {name: Format(**each) for name, each in tables["ami-formats"].items()}
        self.reserved = {
            name: Reserved(**each) for name, each in tables["ami-reserved-parameters"].items()
        }
        # The version that brought each reserved parameter of which we know only the name.
        self.later_parameters: Mapping[str, str] = tables["ami-later-parameters"]
        self.step_tolerance: Mapping[str, float] = words["step_tolerance"]
        self.grammar = grammar(profile)
        self.leaves = {"Usage", "Type", "Format", "Default", "List_Tip", "Description"}
        self.leaves.update(self.formats)

    def is_version(self, text: str) -> bool:
        """Whether AMI_Version may have this value."""
        known = text in self.versions or text in self.later_versions
        return known or is_before(self.later_versions[-1], text)
