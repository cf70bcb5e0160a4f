"""Puts each keyword under its parent.

A keyword that cannot stand where it is is skipped, and takes its children and its end keyword
with it, unread, so that one fault gives one finding.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby

from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.findings import Finding
from ibis_refimpl.model.records import Place
from ibis_refimpl.model.wording import one_of, short
from ibis_refimpl.syntax.blocks import Block, Splitter
from ibis_refimpl.syntax.bodies import read_keyword, reject_argument, report_stray
from ibis_refimpl.syntax.parameters import lost_keyword, take_parameters
from ibis_refimpl.syntax.vocabulary import vocabulary
from ibis_spec import Keyword
from ibis_spec.definitions import normal

_MOST_GUESSES = 200
_DEEPEST = 16
_RUN = 3


class _Skipped(Node):
    pass


class TreeBuilder:
    def __init__(self, document: Document, text: str) -> None:
        self._document, self._profile = document, document.profile
        self._words = words = vocabulary(document.reading.catalog, document.profile)
        tops = self._profile.children(document.kind)
        required = {normal(each.name) for each in tops if _is_required(each, document.kind)}
        splitter = Splitter(words.is_keyword, words.takes_text, required, self._profile)
        self._blocks = splitter.split(text)
        self._positions: dict[str, list[int]] = {}
        for index, block in enumerate(self._blocks):
            if name := words.aliases.get(block.key):
                block.key = normal(name)
            self._positions.setdefault(block.key, []).append(index)
        self._index = 0
        self._stack: list[Node] = [document.root]
        # The last child of each node whose keywords may go on after an unrelated one.
        self._resumable: dict[Node, Node] = {}
        # The end keywords of all that has been opened, the profile's or not.
        self._end_keys = set(words.ends)
        # The parents that the last keyword needed, if it found none.
        self._wanted: tuple[str, ...] = ()
        self._after_unknown = False
        self._guesses = 0

    def build(self) -> None:
        why = "is not a comment, and stands before the first keyword"
        report_stray(self._document, self._blocks[0], "syntax/stray-line", why)
        while self._index + 1 < len(self._blocks):
            self._index += 1
            block = self._blocks[self._index]
            self._take(block)
            if block.key == "end":
                self._after_end(block)
                break
            block.body = ""
        self._close_above(self._document.root)

    def _take(self, block: Block) -> None:
        definitions = self._profile.named(block.key)
        if block.key in self._end_keys and (node := self._closed_by(block.key)):
            self._check_form(block)
            self._close(node, block)
        elif definitions and (found := self._parent_for(definitions)):
            self._open(*found, block)
        elif not self._take_foreign(block, definitions):
            if definitions:
                self._misplaced(definitions, block)
            elif block.key in self._words.ends:
                self._stray_end(block)
            elif not self._take_foreign_end(block):
                self._unknown(block)

    def _closed_by(self, key: str) -> Node | None:
        for node in reversed(self._stack):
            if node.keyword.end and normal(node.keyword.end) == key:
                return node
        return None

    def _parent_for(self, definitions: Sequence[Keyword]) -> tuple[Keyword, Node] | None:
        """The innermost open or resumable keyword that can hold one of the definitions."""
        above = None
        for node in reversed(self._stack):
            resumable = self._resumable.get(node)
            for parent in (resumable, node) if resumable and resumable is not above else (node,):
                for keyword in definitions:
                    if parent.id in keyword.parents or (
                        "*" in keyword.parents and not parent.parent
                    ):
                        return keyword, parent
            # A keyword from outside cannot end a section whose end keyword is still to come.
            is_open = node.keyword.end and self._end_of(node.keyword, self._index - 1) is not None
            if is_open and not any(each.anywhere or each.id == "End" for each in definitions):
                return None
            above = node
        return None

    def _end_of(self, keyword: Keyword, after: int) -> int | None:
        """The index of the block that will close a keyword, if any will."""
        end = self._next(normal(keyword.end), after) if keyword.end else None
        again = self._next(normal(keyword.name), after) if end else None
        return end if end and not (again and again < end) else None

    def _next(self, key: str, after: int) -> int | None:
        positions = self._positions.get(key, [])
        at = bisect_right(positions, after)
        return positions[at] if at < len(positions) else None

    def _open(self, keyword: Keyword, parent: Node, block: Block) -> None:
        if isinstance(parent, _Skipped):
            self._skip(keyword, parent, block)
            return
        self._check_form(block)
        self._wanted, self._after_unknown = (), keyword.unsupported
        if not keyword.anywhere and parent is not self._stack[-1]:
            self._enter(parent, block)
        node = self._document.add(keyword, parent, block.line, block.column)
        recorded = self._document.recorded
        if keyword.resumable:
            self._resumable[parent] = node
        if keyword.unsupported:
            message = f"we lack the text that defines [{keyword.name}], so it is not checked"
            self._document.fault("keyword/unsupported", block, message)
            self._document.hide((block.argument + block.body).split())
            if keyword.argument:
                read_keyword(node, block)
            if self._skip_section(keyword):
                return
        elif keyword.id == "End":
            reject_argument(self._document, block)
        else:
            read_keyword(node, block)
        if not keyword.anywhere:
            self._stack.append(node)
        if self._document.recorded > recorded:
            self._recover(node, block, recorded)

    def _recover(self, node: Node, block: Block, recorded: int) -> None:
        """If the faulty lines below a keyword fit another, whose own line is lost, skip that."""
        found = sorted(self._document.recent(recorded), key=lambda each: each.line)
        errors = [each for each in found if each.severity == "error" and each.line > block.line]
        if not errors or not (lost := lost_keyword(node, block, [each.line for each in errors])):
            self._merge_unknown(node, block, errors)
            return
        keyword, line = lost
        others = [each for each in found if each.line >= line and each is not errors[0]]
        advice = f"; is [{keyword.name}] missing above line {line}?"
        self._document.merge([errors[0], *others], advice)
        node.rows = [each for each in node.rows if each.line < line]
        node.columns = None
        node.parameters = [each for each in node.parameters if each.line < line]
        node.hide()
        # It may have had any name, and the keywords that follow may not be its children after all.
        self._document.hide([f"[{keyword.id}]"])
        for each in self._stack:
            each.hide((f"[{child.id}]" for child in self._profile.children(keyword.id)), only=True)
        place = self._parent_for([keyword])
        self._skip(keyword, place[1] if place else None, block)

    def _merge_unknown(self, node: Node, block: Block, errors: list[Finding]) -> None:
        """Many lines in a row that are no sub-parameters are one fault, such as a lost [Pin]."""
        rule = f"{node.keyword.topic}/unknown-parameter"
        if len(unknown := {each.line: each for each in errors if each.rule == rule}) < _RUN:
            return
        lines = enumerate(block.body.split("\n"), block.line)
        filled = [line for line, text in lines if text.strip()]
        # Past the limit on findings of one rule, the lines go unreported.
        last = max(unknown) if self._document.is_flooded(rule) else filled[-1]
        for _, group in groupby(filled, lambda line: line in unknown or line > last):
            run = list(group)
            if len(found := [unknown[each] for each in run if each in unknown]) >= _RUN:
                self._document.merge(found, f" (nor is any line from here to line {run[-1]})")

    def _enter(self, parent: Node, block: Block) -> None:
        if parent in self._stack or parent.parent is None:
            self._close_above(parent)
            return
        self._close_above(parent.parent)
        self._stack.append(parent)
        message = f"[{block.name}] is apart from {parent.title} of line {parent.line}"
        self._document.fault("keyword/out-of-sequence", block, f"{message}, and is read as its own")

    def _close(self, node: Node, block: Block) -> None:
        self._close_above(node)
        self._stack.pop()
        if isinstance(node, _Skipped):
            return
        reject_argument(self._document, block)
        if node.parent and node.parent.keyword.late_parameters and not node.parent.keyword.rows:
            take_parameters(node.parent, enumerate(block.body.split("\n"), block.line))
        else:
            why = f"is not a comment, and [{block.name}] takes no further lines"
            report_stray(self._document, block, "syntax/stray-line", why)

    def _close_above(self, parent: Node) -> None:
        while self._stack[-1] is not parent:
            node = self._stack.pop()
            if node.keyword.end and not isinstance(node, _Skipped):
                message = f"{node.title} is not closed by [{node.keyword.end}]"
                self._document.fault(f"{node.keyword.topic}/not-closed", node, message)

    def _skip(self, keyword: Keyword, parent: Node | None, block: Block) -> None:
        self._document.hide([block.argument.strip(), *(block.argument + block.body).split()])
        if parent is not None:
            parent.hide([f"[{keyword.id}]"], only=True)
            if parent in self._stack and not keyword.anywhere:
                self._close_above(parent)
        if not (keyword.unsupported and self._skip_section(keyword)):
            self._end_keys.add(normal(keyword.end or ""))
            self._stack.append(_Skipped(keyword, self._document, self._stack[-1], block.line, 1))
            # Skipped keywords that have no parent pile up, and each keyword searches the stack.
            del self._stack[_DEEPEST:-1]

    def _skip_section(self, keyword: Keyword) -> bool:
        """Pass over all up to the keyword's end keyword, if it has one and that comes."""
        end = self._end_of(keyword, self._index)
        if end is None:
            return False
        for block in self._blocks[self._index : end]:
            self._document.hide((block.argument + block.body).split())
        self._index = end
        return True

    def _take_foreign(self, block: Block, own: Sequence[Keyword]) -> bool:
        """Skip a keyword of another version or a draft. Return whether the block is one."""
        candidates = self._words.foreign(block.key)
        found = self._parent_for([each.keyword for each in candidates]) if candidates else None
        if not candidates or (own and not found):
            return False
        keyword, parent = found or (candidates[0].keyword, None)
        if not isinstance(parent, _Skipped):
            foreign = next(each for each in candidates if each.keyword is keyword)
            message = f"[{keyword.name}] {foreign.owner}; this file is of {self._document.version}"
            if not self._follows_unknown():
                self._document.fault(foreign.rule, block, message)
        self._skip(keyword, parent, block)
        return True

    def _take_foreign_end(self, block: Block) -> bool:
        """Skip an end keyword that only a draft has. Return whether the block is one."""
        foreign = None if self._is_open_ended() else self._words.foreign_end(block.key)
        last = self._stack[-1]
        if foreign and not (isinstance(last, _Skipped) and last.id == foreign.keyword.id):
            message = f"[{block.name}] {foreign.owner}; this file is of {self._document.version}"
            self._document.fault(foreign.rule, block, message)
        return foreign is not None

    def _misplaced(self, definitions: Sequence[Keyword], block: Block) -> None:
        parents = tuple(dict.fromkeys(each for one in definitions for each in one.parents))
        # Keywords that have lost one parent are one fault, and so is a parent that is missing.
        tops = self._profile.children(self._document.kind)
        is_missing = any(
            each.id in parents
            and _is_required(each, self._document.kind)
            and normal(each.name) not in self._positions
            for each in tops
        )
        if not (is_missing or set(parents) & set(self._wanted) or self._follows_unknown()):
            places = one_of(map(self._place_name, parents))
            message = f"[{definitions[0].name}] may not stand here; it belongs {places}"
            self._document.fault("keyword/misplaced", block, message)
        self._hide_everywhere(definitions)
        self._skip(definitions[0], None, block)
        self._wanted = parents

    def _hide_everywhere(self, keywords: Sequence[Keyword]) -> None:
        """A misplaced keyword may be meant for any parent, before it or after it."""
        if new := {f"[{each.id}]" for each in keywords} - self._document.misplaced:
            self._document.misplaced |= new
            for nodes in self._document.by_id.values():
                for node in nodes:
                    node.hide(new, only=True)

    def _place_name(self, parent: str) -> str:
        if parent in self._profile.keywords:
            return f"under [{self._profile.keywords[parent].name}]"
        return f"at the top level of a {parent} file" if parent[0] == "." else f"under [{parent}]"

    def _stray_end(self, block: Block) -> None:
        keywords = self._profile.keywords.values()
        opened = [each for each in keywords if normal(each.end or "") == block.key]
        if not any(each.id in self._wanted for each in opened):
            message = f"[{block.name}] closes nothing, as no [{opened[0].name}] is open"
            self._document.fault("keyword/misplaced", block, message)
        self._hide_everywhere(opened)

    def _unknown(self, block: Block) -> None:
        name = short(block.name)
        section = Keyword(block.key, block.key, end=f"end {block.key.removeprefix('begin ')}")
        if self._is_open_ended():
            message = f"[{name}] is not in the versions that we know, and is not checked"
            self._document.fault("keyword/unsupported", block, message)
            self._document.hide((block.argument + block.body).split())
            self._after_unknown = not self._skip_section(section)
            return
        self._guesses += 1
        guess = self._words.guess(block.key) if self._guesses <= _MOST_GUESSES else None
        advice = f"; did you mean [{guess}]?" if guess else ""
        self._document.word_fault(
            "keyword/unknown", block, name, f"[{name}] is not a keyword{advice}"
        )
        definitions = self._profile.named(guess) if guess else ()
        if guess and (node := self._closed_by(normal(guess))):
            self._close(node, block)
        elif definitions:
            keyword, parent = self._parent_for(definitions) or (definitions[0], None)
            self._skip(keyword, parent, block)
        else:
            self._document.hide((block.argument + block.body).split())
            # The end keyword of a section without a name would be [End] itself.
            if block.key:
                self._skip_section(section)

    def _is_open_ended(self) -> bool:
        kind = self._profile.files.get(self._document.kind)
        return self._profile.is_newer or (kind is not None and kind.unsupported)

    def _follows_unknown(self) -> bool:
        """Whether a keyword may be the child of one whose text we lack."""
        return self._after_unknown and self._is_open_ended()

    def _check_form(self, block: Block) -> None:
        if block.column > 1:
            message = f"[{block.name}] must start in column 1"
            self._document.fault("keyword/not-in-column-one", block, message)
        if name := self._words.aliases.get(normal(block.name)):
            message = f"[{block.name}] is read as [{name}], which is the preferred spelling"
            self._document.fault("syntax/variant-spelling", block, message)
        if block.flaw:
            self._document.fault("keyword/brackets", block, f"[{block.name}] {block.flaw}")

    def _after_end(self, end: Block) -> None:
        later = [each for each in self._blocks[self._index + 1 :] if each.key != "comment char"]
        if end.body.strip() == "\x1a":
            place = Place(end.line + end.body.count("\n", 0, end.body.index("\x1a")))
            message = "a Ctrl-Z, the end-of-file mark of DOS, follows [End]"
            self._document.fault("end/text-after", place, message)
        elif end.body and not end.body.isspace():
            report_stray(self._document, end, "end/text-after", "follows [End], and is not read")
        elif later:
            message = f"[{short(later[0].name)}] follows [End], and is not read"
            self._document.fault("end/text-after", later[0], message)


def _is_required(keyword: Keyword, kind: str) -> bool:
    return kind in keyword.required or "*" in keyword.required
