"""The standard and its drafts, from which profiles are made."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ibis_spec import builtin
from ibis_spec.definitions import Rule, normal
from ibis_spec.demands import migrated
from ibis_spec.derived import derive
from ibis_spec.draft import MANIFEST, Draft
from ibis_spec.errors import DraftError, IbisError
from ibis_spec.overlay import overlay
from ibis_spec.profile import Profile
from ibis_spec.spelling import did_you_mean
from ibis_spec.versions import is_version, order

# A built-in draft's name, a draft's folder, or a draft that is already read.
DraftLike = str | os.PathLike[str] | Draft


class Origin(NamedTuple):
    """A keyword's definition in some version or draft."""

    id: str
    entry: Mapping[str, Any]
    draft: Draft | None


class Catalog:
    def __init__(self, data: Mapping[str, Any], drafts: Iterable[Draft]) -> None:
        self.data = data
        self.drafts: Mapping[str, Draft] = {each.name: each for each in drafts}
        self.versions: Sequence[str] = data["tables"]["versions"]["known"]
        self._profile = lru_cache(maxsize=256)(self._build)
        self._vetted: set[Draft] = set()
        self._folders: dict[Path, tuple[bytes, Draft]] = {}

    def profile(self, version: str | None = None, drafts: Iterable[DraftLike] = ()) -> Profile:
        """The profile of a version, by default the last that we know."""
        version = self.checked_version(self.versions[-1] if version is None else version)
        applied = self.expand([*self._ratified(version), *drafts])
        for draft in applied:
            if not draft.built_in and draft not in self._vetted:
                self.vet(draft, applied)
        return self._profile(version, applied)

    def vet(self, draft: Draft, beside: Iterable[DraftLike] = ()) -> None:
        """Raise `ManifestError` if a draft names something that is not there."""
        from ibis_spec.manifest import refuse
        from ibis_spec.vetting import assertions, problems, tables

        below = self.below(draft, beside)
        base = self._overlaid(below)
        # Limits are vetted first: a profile cannot be built with one that is missing.
        found = problems(base, draft.data, draft.data.get("rules", ()))
        refuse(draft.folder / MANIFEST, [*found, *tables.problems(base, draft.data)])
        versions = dict.fromkeys([*draft.versions, self.versions[-1]])
        rules = draft.data.get("rules", {})
        if any("statement" not in each and id not in base["rules"] for id, each in rules.items()):
            profiles = (self._profile(v, e) for v in versions for e in (below, (*below, draft)))
            derived = {id for each in profiles for id in derive(each.keywords.values())}
            refuse(draft.folder / MANIFEST, problems(base, draft.data, {*derived, *base["rules"]}))
        if any(map(assertions.is_written, rules.values())):
            over = [self._profile(each, (*below, draft)) for each in versions]
            refuse(draft.folder / MANIFEST, assertions.problems(draft.data, over))
        self._vetted.add(draft)

    def below(self, draft: Draft, beside: Iterable[DraftLike] = ()) -> tuple[Draft, ...]:
        """The drafts that a draft builds on: those it requires, and those its version includes."""
        named = {each.name: each for each in self.expand([*beside, draft])}
        needed = {draft.name}
        for each in reversed(named.values()):
            needed.update(each.requires if each.name in needed else ())
        own = (each for each in named.values() if each.name in needed)
        applied = self.expand([*self._ratified(draft.applies_over), *own])
        return tuple(each for each in applied if each is not draft)

    def _ratified(self, version: str) -> list[Draft]:
        drafts = self.drafts.values()
        return [
            each
            for each in drafts
            if each.ratified_in and order(each.ratified_in) <= order(version)
        ]

    def checked_version(self, version: str) -> str:
        """The version, if it is one that we know or is later than all of those."""
        is_later = is_version(version) and order(version) > order(self.versions[-1])
        if version not in self.versions and not is_later:
            known = ", ".join(self.versions)
            raise IbisError(f"{version} is not an IBIS version", hint=f"the versions are {known}")
        return version

    def draft(self, name: DraftLike) -> Draft:
        """A built-in draft by its name, or a user's by its folder."""
        if isinstance(name, Draft):
            return name
        if isinstance(name, str) and name in self.drafts:
            return self.drafts[name]
        path = Path(name)
        folder = path.parent if path.name == MANIFEST else path
        if (folder / MANIFEST).is_file():
            return self._read_folder(folder)
        if (folder / f"{MANIFEST}.txt").is_file():
            raise DraftError(f"{folder} has {MANIFEST}.txt", hint=f"rename it to {MANIFEST}")
        if folder.is_dir():
            raise DraftError(f"{folder} has no {MANIFEST}", hint="`bird new` starts a draft")
        advice = did_you_mean(str(name), self.drafts)
        raise DraftError(
            f"{name} is neither a built-in draft nor a folder{advice}",
            hint=f"the built-in drafts are {', '.join(self.drafts)}",
        )

    def expand(self, drafts: Iterable[DraftLike]) -> tuple[Draft, ...]:
        """The drafts that apply, each after those it requires, without those that are replaced.

        A draft can require only a built-in draft or one that the user also names, so no Python is
        loaded from a folder that the user did not name.
        """
        named: dict[str, Draft] = {}
        for draft in map(self.draft, drafts):
            other = named.get(draft.name, draft)
            if other.folder != draft.folder and not (other.built_in or draft.built_in):
                raise DraftError(f"{other.folder} and {draft.folder} are both called {draft.name}")
            # A user's copy of a built-in draft takes its place.
            named[draft.name] = other if draft.built_in else draft
        ordered: dict[str, Draft] = {}

        def add(draft: Draft, chain: tuple[str, ...]) -> None:
            if draft.name in chain:
                raise DraftError(f"drafts require each other: {' -> '.join((*chain, draft.name))}")
            for name in () if draft.name in ordered else draft.requires:
                if not (required := named.get(name) or self.drafts.get(name)):
                    advice = did_you_mean(name, {*named, *self.drafts} - {draft.name})
                    raise DraftError(
                        f"{draft.name} requires {name}, which is not a built-in draft{advice}",
                        hint="name its folder too, with another --draft",
                    )
                add(required, (*chain, draft.name))
            ordered.setdefault(draft.name, draft)

        for draft in named.values():
            add(draft, ())
        replaced = {name for each in ordered.values() for name in each.replaces}
        return tuple(each for each in ordered.values() if each.name not in replaced)

    @cached_property
    def rules(self) -> Mapping[str, Rule]:
        """Every rule of any version or built-in draft, as it last stood, in order of id."""
        rules: dict[str, Rule] = {}
        for version in self.versions:
            for id, rule in self.profile(version).rules.items():
                before = rules[id].versions if id in rules else ()
                rules[id] = rule._replace(versions=(*before, version))
        for draft in self.drafts.values():
            for id, rule in self.rules_of(draft).items():
                known = rules.get(id, rule)
                rules[id] = known._replace(drafts=(*known.drafts, draft.name))
        # A rule of one draft on the keyword of another holds only in a bundle of the two.
        alone = set(rules)
        for draft in (each for each in self.drafts.values() if each.requires):
            for id, rule in self.profile(draft.applies_over, [draft]).rules.items():
                if id not in alone:
                    rules[id] = rule._replace(drafts=(*rules.get(id, rule).drafts, draft.name))
        return dict(sorted(rules.items()))

    def rules_of(self, draft: Draft, beside: Iterable[DraftLike] = ()) -> dict[str, Rule]:
        """The rules that a draft itself adds or changes, over its version and what it requires."""
        applied = self.expand([*beside, draft])
        below = self.below(draft, applied)
        found: dict[str, Rule] = {}
        for version in draft.versions[: 1 if draft.built_in else None]:
            after = self.profile(version, [*below, *applied])
            others = tuple(each for each in after.drafts if each is not draft)
            before = self._profile(version, others).rules
            found = {id: each for id, each in after.rules.items() if before.get(id) != each} | found
        is_empty = not any(draft.data.get(each) for each in ("keywords", "rules", "limits"))
        return {} if is_empty else dict(sorted(found.items()))

    def origins(self, name: str) -> Sequence[Origin]:
        """Every definition of a keyword of this name, the standard's first."""
        return self._origins.get(normal(name), ())

    @cached_property
    def _origins(self) -> dict[str, list[Origin]]:
        index: dict[str, list[Origin]] = {}
        for draft in (None, *self.drafts.values()):
            for id, entry in (draft.data if draft else self.data).get("keywords", {}).items():
                whole = entry if entry.get("replace") else self.data["keywords"].get(id, {}) | entry
                if "parents" in whole and not entry.get("remove"):
                    origin = Origin(id, whole, draft)
                    index.setdefault(normal(whole.get("name", id)), []).append(origin)
        return index

    def _build(self, version: str, drafts: tuple[Draft, ...]) -> Profile:
        return Profile(self._overlaid(drafts), version, drafts)

    def _overlaid(self, drafts: Iterable[Draft]) -> Mapping[str, Any]:
        data = self.data
        for draft in drafts:
            data = overlay(data, draft.data)
        return data

    def _read_folder(self, folder: Path) -> Draft:
        from ibis_spec.manifest import read_manifest, refuse

        path = folder / MANIFEST
        content = path.read_bytes()
        known = self._folders.get(path.resolve())
        if known and known[0] == content:
            return known[1]
        built_ins = (each.data for each in self.drafts.values())
        draft = Draft(folder.resolve(), migrated(read_manifest(path), built_ins))
        refuse(path, self._faults_of_head(draft))
        self._folders[path.resolve()] = (content, draft)
        return draft

    def _faults_of_head(self, draft: Draft) -> Iterator[tuple[list[str], str]]:
        try:
            self.checked_version(draft.applies_over)
        except IbisError as error:
            yield ["draft", "applies_over"], f"{error}; {error.hint}"
        if draft.module and all(each.module != draft.module for each in self.drafts.values()):
            said = f"no built-in draft has the module {draft.module}"
            yield ["draft", "module"], f'{said}; for a file of your own, write python = "FILE.py"'
        if draft.python and not draft.python.is_file():
            yield ["draft", "python"], f"there is no file {draft.python.name} beside the manifest"


@cache
def standard() -> Catalog:
    """The catalog that ships with the package."""
    data, manifests = builtin.read()
    drafts = (Draft(builtin.DRAFTS / name, each, built_in=True) for name, each in manifests.items())
    return Catalog(data, drafts)
