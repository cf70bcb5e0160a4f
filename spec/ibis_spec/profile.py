"""The standard as it stands for one version, with any drafts laid over it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from ibis_spec.building import Builder
from ibis_spec.definitions import FileKind, Keyword, Rule, normal
from ibis_spec.derived import derive
from ibis_spec.draft import Draft
from ibis_spec.versions import order, resolve


class Profile:
    """Get one from `Catalog.profile`."""

    def __init__(self, data: Mapping[str, Any], version: str, drafts: Sequence[Draft]) -> None:
        self.version = version
        # Every draft that applies: those named, those they require, and those since ratified.
        self.drafts = tuple(drafts)
        # The data of all versions, with the drafts laid over it.
        self.data = data
        resolved = resolve(data, version)
        self.tables: Mapping[str, Any] = resolved["tables"]
        self.limits: Mapping[str, Any] = {
            name: entry["value"] for name, entry in resolved["limits"].items() if "value" in entry
        }
        self._title = drafts[-1].title if drafts else ""
        parents = {each for entry in data["keywords"].values() for each in _any_parents(entry)}
        builder = Builder(version, resolved["limits"], parents, self._title)
        self.keywords: Mapping[str, Keyword] = {
            id: builder.keyword(id, entry, data["keywords"][id])
            for id, entry in resolved["keywords"].items()
        }
        last_read = order(self.tables["versions"]["last_read"])
        self.files: Mapping[str, FileKind] = {
            extension: FileKind(
                extension,
                entry.get("clause", self._title),
                entry.get("reader"),
                order(data["files"][extension].get("since", "0.0")) > last_read,
            )
            for extension, entry in resolved["files"].items()
        }
        stated = (builder.rule(id, entry) for id, entry in resolved["rules"].items())
        # The rules that have an entry. Some only change a derived rule.
        self.stated: Mapping[str, Rule] = {each.id: each for each in stated if self._applies(each)}

    def __repr__(self) -> str:
        return f"<Profile {' + '.join([self.version, *(each.name for each in self.drafts)])}>"

    @property
    def is_newer(self) -> bool:
        """Whether the version is past the last whose text we have, so it may have any keyword."""
        return order(self.version) > order(self.tables["versions"]["last_read"])

    def holds(self, rule: str) -> bool:
        """Whether a rule is in force. A derived rule is, unless an entry takes it away."""
        return rule in self.stated or rule not in self.data["rules"]

    def severity(self, rule: str) -> str:
        return self.stated[rule].severity if rule in self.stated else "error"

    def named(self, name: str) -> Sequence[Keyword]:
        """The definitions of a keyword, however it is spelled."""
        return self._by_name.get(normal(name), ())

    def children(self, parent: str) -> Sequence[Keyword]:
        """The keywords that may stand under a keyword's id or a file's extension."""
        return self._by_parent.get(parent, ())

    @cached_property
    def rules(self) -> Mapping[str, Rule]:
        """Every rule in force, derived ones too, in order of id."""
        rules = {id: each for id, each in derive(self.keywords.values()).items() if self.holds(id)}
        for id, stated in self.stated.items():
            if base := rules.get(id):
                rules[id] = base._replace(
                    statement=stated.statement or base.statement,
                    clause=stated.clause or base.clause,
                    severity=stated.severity,
                    line=stated.line or base.line,
                    derived=not stated.keywords,
                )
            elif stated.statement:
                rules[id] = stated._replace(clause=stated.clause or self._title)
        return dict(sorted(rules.items()))

    @cached_property
    def asserted(self) -> Sequence[Rule]:
        """The rules that are written as expressions."""
        return [each for each in self.stated.values() if each.assertions]

    @cached_property
    def _by_name(self) -> dict[str, list[Keyword]]:
        index: dict[str, list[Keyword]] = {}
        for keyword in self.keywords.values():
            index.setdefault(normal(keyword.name), []).append(keyword)
        return index

    @cached_property
    def _by_parent(self) -> dict[str, list[Keyword]]:
        kinds = [each.extension for each in self.files.values() if not each.reader]
        index: dict[str, list[Keyword]] = {}
        for keyword in self.keywords.values():
            for parent in kinds if "*" in keyword.parents else keyword.parents:
                index.setdefault(parent, []).append(keyword)
        return index

    def _applies(self, rule: Rule) -> bool:
        targets = rule.keywords
        return not targets or any(each in self.keywords or each in self.files for each in targets)


def _any_parents(entry: Mapping[str, Any]) -> list[str]:
    parents = entry.get("parents", [])
    if isinstance(parents, dict):
        return [each for of_version in parents.values() for each in of_version]
    return list(parents)
