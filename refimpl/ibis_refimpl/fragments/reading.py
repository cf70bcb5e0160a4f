"""Applies the rules to a fragment, and holds back what depends on text that it leaves out.

No rule knows that it reads a fragment. What is left out is a gap, which notes who reads it.
Once a rule has asked for something that may be left out, its further faults prove nothing.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ibis_refimpl.areas import MODULES
from ibis_refimpl.engine.reading import Reading
from ibis_refimpl.fragments.extent import Extent, Layout, walk
from ibis_refimpl.fragments.omissions import FileOmission, KeywordOmission, wanted
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Document, Fault, Node, Registry, RuleFunction
from ibis_refimpl.model.findings import Finding
from ibis_refimpl.model.gaps import Need
from ibis_refimpl.model.records import Located
from ibis_spec import Catalog, DraftLike, Field, Line, Profile, Reference, Rule, definitions
from ibis_spec.derived import undefined_rule

FILES = "the files that it names"


class FragmentReading(Reading):
    def __init__(
        self,
        catalog: Catalog,
        drafts: Iterable[DraftLike],
        version: str,
        lines: Layout,
    ) -> None:
        super().__init__(MODULES, catalog, drafts, version)
        self._lines = lines
        self.asked: list[Need] = []
        # For each rule that could not be applied, what it needs.
        self.needs: dict[str, dict[str, None]] = {}
        self._unsure: set[tuple[str, Node]] = set()
        self._subject: Node | None = None

    def apply_rules(self, document: Document) -> None:
        self.extent = extent = Extent(document, self._lines)
        self.asked = document.needs
        for node in list(walk(document.root)):
            # What was computed before the gaps were known is computed again.
            node.cache = {key: each for key, each in node.cache.items() if not callable(key)}
            if node in extent.cut and not self._is_implied(node):
                node.hide()
            if node not in extent.whole:
                node.gap = KeywordOmission(node, self._may_have_more)
            self._check_references(node)
        if document.root not in extent.whole:
            document.gap = FileOmission(document)
        super().apply_rules(document)

    def registry(self, profile: Profile, ids: Iterable[str]) -> Registry:
        # A keyword that is left out may call for any area.
        return self.modules.registry(profile)

    def apply_member_rule(self, rule: Rule, node: Node) -> None:
        self.asked.clear()
        super().apply_member_rule(rule, node)
        self.note([rule.id], node, (what for what, in_doubt in self.asked if not in_doubt))

    def faults(self, function: RuleFunction, node: Node) -> Iterator[Fault]:
        self.asked.clear()
        self._subject = node
        for fault in function(node):
            if self._is_about_a_part(fault.place):
                self.asked.append(
                    Need(f"all of [{self.extent.at(fault.place.line).keyword.name}]", False)
                )
            elif not any(in_doubt for _, in_doubt in self.asked):
                yield fault
        functions = node.document.registry.functions
        rules = [id for id, each in functions.items() if each is function]
        self.note(rules, node, (what for what, _ in self.asked))

    def left_out(self, node: Node, member: str) -> str:
        extent, everything = self.extent, f"all of [{node.keyword.name}]"
        if member == definitions.FILES:
            return FILES
        if member == definitions.ARGUMENT:
            return everything * self._is_implied(node)
        if member[0] == "[":
            return wanted(node, member[1:-1]) * extent.may_hide(node, member[1:-1])
        may_go_on = node.keyword.end or node is extent.last
        is_short = member != definitions.ROWS or node in extent.cut or bool(may_go_on)
        return everything * (is_short and node not in extent.whole)

    def _may_have_more(self, parent: Node, id: str) -> bool:
        last, subject = self.extent.last, self._subject
        # The last keyword is taken as it stands by the rules on itself and on what holds it.
        is_own = last and last.id == id and subject and subject in (last, last.parent)
        as_shown = is_own and last and last not in self.extent.cut and not last.keyword.repeat
        return not as_shown and self.extent.may_hide(parent, id)

    def stands(self, finding: Finding) -> bool:
        """Whether a finding holds whatever the fragment leaves out."""
        node = self.extent.at(finding.line)
        is_early = finding.rule.endswith("/not-closed") and node in self.extent.unfinished
        is_short = finding.rule.endswith("/too-few-rows") and node not in self.extent.whole
        # A reader of a body finds what that lacks before the gaps are known.
        stated = node.profile.stated.get(finding.rule)
        if node.keyword.body and stated and stated.keywords:
            is_short = is_short or self._is_about_a_part(finding)
        if is_early or is_short:
            self.note([finding.rule], node, [f"all of [{node.keyword.name}]"])
        is_implied = finding.line in self._lines.implied
        return not (is_early or is_short or is_implied or (finding.rule, node) in self._unsure)

    def _is_implied(self, node: Node) -> bool:
        return node.line in self._lines.implied

    def _is_about_a_part(self, place: Located) -> bool:
        """Whether a fault may be that a keyword lacks lines, and the fragment may not show all.

        Such a fault is placed on the keyword or on a sub-parameter. One in a row stands.
        """
        line, extent = place.line, self.extent
        node = extent.at(line)
        if node in extent.whole:
            return False
        if node in extent.cut or node.keyword.end:
            return line == node.line or any(each.line == line for each in node.parameters)
        # A numeric table has no count to fall short of, so it is judged as it stands.
        may_go_on = node.keyword.parameters or (node is extent.last and node.table is None)
        return line == node.line and bool(may_go_on)

    def note(self, rules: Iterable[str], node: Node, needs: Iterable[str]) -> None:
        absent = dict.fromkeys(needs)
        # Rules on a keyword that the fragment does not show at all are no news.
        is_shown = node.parent and (not self._is_implied(node) or node.rows or node.parameters)
        for id in rules if absent and is_shown else ():
            if node.profile.holds(id):
                self.needs.setdefault(id, {}).update(absent)

    def _check_references(self, node: Node) -> None:
        keyword, is_whole = node.keyword, node in self.extent.whole
        for name, line, field in _fields_in_use(node):
            hidden = [each.keyword for each in field.refers_to if self._may_hide(node, each)]
            if hidden:
                rule = undefined_rule(keyword, line, field, name)
                self._unsure.add((rule, node))
                self.note([rule], node, (wanted(node, id) for id in hidden))
        names = [name for name, each in keyword.parameters.items() if each.required]
        if not is_whole and not all(map(node.parameter, names)):
            self.note([f"{keyword.topic}/parameter-missing"], node, [f"all of [{keyword.name}]"])
        for child in () if is_whole else node.profile.children(node.id):
            if node.id in child.required and all(each.id != child.id for each in node.children):
                self.note([f"{child.topic}/missing"], node, [f"all of [{keyword.name}]"])

    def _may_hide(self, node: Node, reference: Reference) -> bool:
        target = node.profile.keywords.get(reference.keyword)
        scope: Node | None = node
        while target and scope and scope.id not in target.parents:
            scope = scope.parent
        if target and scope is None:
            return node.document.root not in self.extent.whole
        return scope is not None and self.extent.may_hide(scope, reference.keyword)

    def names_in(self, folder: Path) -> list[str]:
        self.asked.append(Need(FILES, misleads=True))
        return []

    def find(self, folder: Path, reference: str, *, or_folder: bool = False) -> files.Found:
        self.asked.append(Need(FILES, misleads=False))
        found = files.find(folder, reference)
        return found if found.rule == files.LEAVES_FOLDER else files.Found(None)


def _fields_in_use(node: Node) -> Iterator[tuple[str, Line, Field]]:
    records = [*([node.argument] if node.argument else []), *node.parameters, *node.rows[:1]]
    return ((each.name, each.form, field) for each in records for field in each.form.fields)
