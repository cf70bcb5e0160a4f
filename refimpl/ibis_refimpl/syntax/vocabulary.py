"""What a name in brackets can be: a keyword of the profile, of another version, or of a draft."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from ibis_refimpl.model.wording import closest
from ibis_spec import Catalog, Keyword, Profile
from ibis_spec.catalog import Origin
from ibis_spec.definitions import normal
from ibis_spec.versions import order, resolve


class Foreign(NamedTuple):
    """A keyword that the profile lacks: enough of a definition to skip it, and who has it."""

    keyword: Keyword
    rule: str
    owner: str


class Vocabulary:
    def __init__(self, catalog: Catalog, profile: Profile) -> None:
        self._catalog, self._profile = catalog, profile
        keywords = profile.keywords.values()
        self.ends = {normal(each.end): each.end for each in keywords if each.end}
        self._names = {normal(each.name): each.name for each in keywords} | self.ends
        self.aliases = {normal(alias): each.name for each in keywords for alias in each.aliases}
        self._texts = {normal(each.name) for each in keywords if each.body == "text"}

    @cached_property
    def _stated(self) -> dict[str, list[Origin]]:
        """The keywords in the profile's data, whether or not its version has them."""
        stated: dict[str, list[Origin]] = {}
        for id, entry in self._profile.data["keywords"].items():
            stated.setdefault(normal(entry.get("name", id)), []).append(Origin(id, entry, None))
        return stated

    def is_keyword(self, key: str) -> bool:
        return key in self._names or key in self.aliases or bool(self._catalog.origins(key))

    def takes_text(self, key: str) -> bool:
        return key in self._texts

    def guess(self, key: str) -> str | None:
        """The keyword or end keyword that a misspelled one most likely means."""
        close = closest(key, self._names)
        return self._names[close] if close else None

    def foreign(self, key: str) -> list[Foreign]:
        """The definitions of a name outside the profile, those of the standard first."""
        origins = list(self._catalog.origins(key))
        known = {each.id for each in origins}
        origins += [each for each in self._stated.get(key, ()) if each.id not in known]
        return [self._foreign(each) for each in origins if each.id not in self._profile.keywords]

    def foreign_end(self, key: str) -> Foreign | None:
        """The keyword that a name closes only in a draft which the profile lacks."""
        for origin in self._catalog.origins(key.removeprefix("end ")):
            is_absent = origin.draft and origin.draft not in self._profile.drafts
            if is_absent and normal(origin.entry.get("end") or "") == key:
                return self._foreign(origin)
        return None

    def _foreign(self, origin: Origin) -> Foreign:
        draft, version = origin.draft, self._profile.version
        since = draft.ratified_in if draft else origin.entry.get("since")
        entry = resolve(origin.entry, since or version)
        keyword = Keyword(
            origin.id,
            entry.get("name", origin.id),
            parents=tuple(entry.get("parents", ())),
            end=entry.get("end") or None,
            unsupported=entry.get("unsupported", False),
        )
        is_later = since is not None and order(since) > order(version)
        if draft and draft not in self._profile.drafts:
            ratified = f"exists from IBIS {since}, and " if is_later else ""
            rule = "keyword/too-new" if is_later else "keyword/needs-draft"
            return Foreign(keyword, rule, f"{ratified}is part of the draft {draft.name}")
        if is_later:
            return Foreign(keyword, "keyword/too-new", f"exists from IBIS {since}")
        return Foreign(keyword, "keyword/unknown", "is not a keyword of this profile")


@lru_cache(maxsize=256)
def vocabulary(catalog: Catalog, profile: Profile) -> Vocabulary:
    return Vocabulary(catalog, profile)
