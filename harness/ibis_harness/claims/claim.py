"""What a parser says it can read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ibis_corpus import Case
from ibis_harness.claims import scopes
from ibis_harness.claims.scopes import CORE, SCOPES, kind_of
from ibis_spec import IbisError, Rule, standard
from ibis_spec.versions import order

ANY = "*"


@dataclass(frozen=True)
class Claims:
    """`"*"` stands for every version, draft or kind. Build one from users' words with `of`."""

    versions: Sequence[str] = (ANY,)
    drafts: Sequence[str] = ()
    kinds: Sequence[str] = (".ibs",)
    offers: Sequence[str] | None = None
    """Patterns of dump pointers, and scopes. None: the whole dump, in each answer with values."""
    up_to: str | None = None
    """The highest version. Later cases that hold at this one are run at it."""
    scopes: Sequence[str] | None = None
    """None: whatever files of the claimed kinds hold."""

    @classmethod
    def of(cls, *layers: Mapping[str, Any]) -> "Claims":
        """From the handshake, the settings and so on, each of which overrides those before it."""
        stated: dict[str, Any] = {}
        for layer in layers:
            if "versions" in layer:
                stated.pop("up_to", None)
            stated |= layer
        return cls.from_json(stated)._spelled_out()

    def _spelled_out(self) -> "Claims":
        """With the versions and kinds of file that `up_to` and `scopes` stand for."""
        if self.up_to is None and self.scopes is None:
            return self
        catalog = standard()
        if self.up_to is not None and self.up_to not in catalog.versions:
            hint = f"the versions are {', '.join(catalog.versions)}"
            raise IbisError(f"cannot claim up to {self.up_to}: it is no version that we know", hint)
        possible = (*scopes.of_version(self.highest), "lpb")
        for name in (each for each in self.scopes or () if each not in possible):
            why = f"IBIS {self.highest} has no {name}" if name in SCOPES else "there is none such"
            raise IbisError(
                f"cannot claim the scope {name}: {why}", f"choose {', '.join(possible)}"
            )
        named = scopes.of_version(self.highest) if self.scopes is None else (CORE, *self.scopes)
        drafts = [each for each in self.drafts if each in catalog.drafts]
        files = catalog.profile(self.highest, drafts).files.values()
        kinds = (each.extension for each in files if not each.unsupported)
        versions = (each for each in catalog.versions if order(each) <= order(self.highest))
        return replace(
            self,
            versions=tuple(versions) if self.up_to else self.versions,
            kinds=tuple(each for each in kinds if scopes.of_kind(each) in named),
            scopes=tuple(each for each in SCOPES if each in named),
        )

    @property
    def highest(self) -> str:
        """The last version that is claimed, of those that we know."""
        known = standard().versions
        claimed = [each for each in known if each in self.versions or ANY in self.versions]
        return self.up_to or (claimed or known)[-1]

    @property
    def covered(self) -> tuple[str, ...]:
        """The scopes of the claim. One that names none has those of its kinds of file."""
        if self.scopes is not None:
            return tuple(self.scopes)
        if ANY in self.kinds:
            return SCOPES
        found = {CORE, *map(scopes.of_kind, self.kinds)}
        return tuple(each for each in SCOPES if each in found)

    def excludes(self, case: Case) -> str | None:
        """Why the case, as it stands, is not for this parser; None if it is."""
        needs = [
            *(("draft", draft, self.drafts) for draft in case.drafts),
            ("file kind", kind_of(case), self.kinds),
        ]
        if self.scopes is not None:
            needs += [("scope", scope, self.scopes) for scope in sorted(scopes.of_case(case))]
        for what, name, claimed in (*needs, ("version", case.version, self.versions)):
            if name not in claimed and ANY not in claimed:
                return f"the parser does not claim {what} {name}"
        return None

    def rules(self) -> list[Rule]:
        """The error rules that hold in the highest version, in the scopes and built-in drafts."""
        catalog = standard()
        drafts = [each for each in self.drafts if each in catalog.drafts]
        profile = catalog.profile(self.highest, drafts)
        within = {*self.covered}
        if self.scopes is None:  # An .ibs file may hold a part of each of these.
            within |= set(SCOPES) - {"board", "lpb"}
        return [
            rule
            for rule in profile.rules.values()
            if rule.severity == "error"
            and within & scopes.of_rule(rule, profile)
            and (ANY in self.kinds or not set(rule.keywords) & (profile.files.keys() - self.kinds))
        ]

    def __str__(self) -> str:
        known = standard().versions
        if ANY in self.versions:
            versions = "any IBIS"
        elif {*self.versions} >= {*known[: known.index(self.highest) + 1]}:
            versions = f"IBIS up to {self.highest}"
        else:
            versions = f"IBIS {', '.join(self.versions)}"
        kinds = "every kind of file" if ANY in self.kinds else f"{', '.join(self.kinds)} files"
        parts = [versions, kinds if self.scopes is None else ", ".join(self.scopes)]
        if self.drafts:
            parts.append("every draft" if ANY in self.drafts else f"with {', '.join(self.drafts)}")
        return "; ".join(parts)

    def to_json(self) -> dict[str, Any]:
        stated = {key: value for key, value in vars(self).items() if value is not None}
        return {key: each if isinstance(each, str) else list(each) for key, each in stated.items()}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Claims":
        lists: dict[str, Any] = {key: tuple(each) for key, each in data.items() if key != "up_to"}
        return cls(**lists, up_to=data.get("up_to"))
