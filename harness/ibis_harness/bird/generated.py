"""Generated files that use what a draft adds or changes."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from hypothesis.errors import UnsatisfiedAssumption

from ibis_generators import Example, SingleFault, faulty_files, ibis_files
from ibis_generators.values import seeding
from ibis_refimpl import Document
from ibis_refimpl.engine.registry import misfit
from ibis_spec import IbisError, Keyword, Profile, standard
from ibis_spec.vetting.tables import RESERVED


class Target(NamedTuple):
    """A keyword, one of its sub-parameters, or one choice of that."""

    keyword: Keyword
    parameter: str = ""
    choice: str = ""

    @property
    def title(self) -> str:
        return " ".join(filter(None, [f"[{self.keyword.name}]", self.parameter, self.choice]))

    @property
    def request(self) -> str:
        return f"{self.keyword.id}.{self.parameter}={self.choice}".rstrip("=").rstrip(".")

    def is_in(self, document: Document) -> bool:
        nodes = [n for each in document.reading.included for n in each.nodes(self.keyword.id)]
        lines = [each for node in nodes for each in node.parameters_named(self.parameter)]
        if self.choice:
            return any(each.value == self.choice for each in lines)
        return bool(lines if self.parameter else nodes)


class Reserved(NamedTuple):
    """A reserved AMI parameter, and the first AMI_Version that has it."""

    title: str
    version: str

    @property
    def request(self) -> str:
        return self.title

    def is_in(self, document: Document) -> bool:
        files = (each.content for each in document.reading.included if each.kind == ".ami")
        return any(self.title in each.present for each in files)


def reserved(before: Profile, after: Profile) -> list[Reserved]:
    """The AMI parameters that are new or changed in the second profile."""
    old, new = (each.tables.get(RESERVED, {}) for each in (before, after))
    return [Reserved(name, e["first_ami_version"]) for name, e in new.items() if old.get(name) != e]


def targets(before: Profile, after: Profile) -> list[Target]:
    """What files of the second profile can have that is new, or that other rules hold for."""
    ruled = {
        id
        for rule in after.stated.values()
        if before.stated.get(rule.id) != rule
        for id in rule.keywords
    }
    found = []
    for id, keyword in after.keywords.items():
        old = before.keywords.get(id)
        if not keyword.unsupported and (old != keyword or id in ruled):
            found += [Target(keyword), *_new_parts(old, keyword)]
    return found


def _new_parts(old: Keyword | None, keyword: Keyword) -> Iterator[Target]:
    for name, parameter in keyword.parameters.items():
        known = old.parameters.get(name) if old else None
        if known is None:
            yield Target(keyword, name)
        else:
            choices, had = (each.line.fields[0].choices for each in (parameter, known))
            yield from (Target(keyword, name, each) for each in choices if each not in had)


def sample(
    profile: Profile, target: Target | Reserved | None, count: int, seed: int
) -> list[Example]:
    """`count` files, the same for one seed. There are none if the data allows none."""
    kinds = [each.extension for each in profile.files.values() if not each.reader]
    if isinstance(target, Reserved):
        kinds, profile = [".ami"], standard().profile(target.version, profile.drafts)
    for kind in sorted(kinds, key=lambda each: each != ".ibs") if target else [".ibs"]:
        having = [target.request] if target else []
        try:
            files = ibis_files(
                profile.version, profile.drafts, having=having, lean=bool(target), kind=kind
            )
            # The files grow, so that the first are small enough to show.
            return seeding.sample(files, count, seed)
        except IbisError:
            continue
        except Exception as error:
            # The generator of a keyword may count on something that a draft takes away.
            if not misfit(profile.drafts, error):
                raise
    return []


def faults(profile: Profile, rule: str, count: int, seed: int) -> Iterator[SingleFault]:
    """Small files that break one rule, from `count` tries."""
    with contextlib.suppress(IbisError):
        files = faulty_files(profile.version, profile.drafts, rule=rule, lean=True)
        for index in range(count):
            with contextlib.suppress(UnsatisfiedAssumption):
                yield seeding.example_of(files, seeding.Seed(f"{seed}/{index}", 0.1 * index))[0]


def around_changes(before: Profile, after: Profile, count: int, seed: int) -> list[Example]:
    """About `count` files: half of any kind, and half with the keywords that differ."""
    wanted = [(before, each) for each in targets(after, before) if not each.parameter]
    wanted += [(after, each) for each in targets(before, after) if not each.parameter]
    wanted = wanted[:: 1 + len(wanted) * 2 // count]
    share = max(count // 2 // max(len(wanted), 1), 1)
    aimed = [each for profile, one in wanted for each in sample(profile, one, share, seed)]
    return aimed + sample(before, None, max(count - len(aimed), 1), seed)
