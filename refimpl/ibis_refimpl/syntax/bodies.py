"""Reads what belongs to a keyword: its argument or headings, sub-parameters and rows."""

import re
from collections.abc import Callable
from itertools import compress

from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.numerals import NOT_A_SCALE_LETTER
from ibis_refimpl.model.records import Located, Place, Record
from ibis_refimpl.model.tables import Table
from ibis_refimpl.model.wording import plural, short
from ibis_refimpl.syntax import tables
from ibis_refimpl.syntax.blocks import Block
from ibis_refimpl.syntax.fields import Outcome, argument_reader, row_reader
from ibis_refimpl.syntax.headings import read_headings
from ibis_refimpl.syntax.parameters import take_parameters
from ibis_refimpl.syntax.productions import grammar
from ibis_spec import DraftError, Line, Rows

# Blank lines and those that start with a letter: the sub-parameters above a table.
_ABOVE_TABLE = re.compile(r"(?:\n[ \t]*+(?:[A-Za-z][^\n]*+)?+(?=\n|\Z))*+")
_TEXT = re.compile(r"\S[^\n]*")


def read_keyword(node: Node, block: Block) -> None:
    _BodyReader(node, block).read()


def report_stray(document: Document, block: Block, rule: str, why: str) -> None:
    """Report the first line below a keyword that takes none."""
    if match := _TEXT.search(block.body):
        start = match.start()
        line = block.line + block.body.count("\n", 0, start)
        place = Place(line, start - block.body.rfind("\n", 0, start))
        document.word_fault(rule, place, match[0], f'"{short(match[0])}" {why}')
        document.hide(block.body.split())


def reject_argument(document: Document, block: Block) -> None:
    if text := block.argument.strip():
        place = Place(block.line, block.offset + block.argument.index(text[0]) + 1)
        message = f'only a comment may follow [{block.name}], not "{short(text)}"'
        document.word_fault("keyword/unexpected-argument", place, text, message)


class _BodyReader:
    def __init__(self, node: Node, block: Block) -> None:
        self._node, self._block = node, block
        self._keyword, self._document = node.keyword, node.document
        self._g = grammar(self._document.profile)

    @property
    def _title(self) -> str:
        return f"[{self._keyword.name}]"

    def read(self) -> None:
        keyword, block = self._keyword, self._block
        if keyword.body == "text" and not keyword.argument:
            self._read_text(block.argument + block.body)
            return
        if keyword.argument:
            self._read_argument(keyword.argument)
        elif not keyword.headings:
            reject_argument(self._document, block)
        if keyword.body == "text":
            self._read_text(block.body)
        elif keyword.body:
            self._call_reader(keyword.body)
        elif keyword.rows and keyword.rows.table:
            self._read_table(keyword.rows)
        elif keyword.rows:
            self._read_rows(keyword.rows)
        elif keyword.parameters or keyword.later_parameters:
            take_parameters(self._node, enumerate(block.body.split("\n"), block.line))
        # A name on the line below its keyword is one fault, and it is reported.
        elif not (self._node.argument and self._node.argument.hides()):
            why = f"is not a comment, and {self._title} takes no further lines"
            report_stray(self._document, block, "syntax/stray-line", why)

    def _read_text(self, text: str) -> None:
        self._node.body = "\n".join(filter(None, map(str.strip, text.split("\n"))))

    def _read_argument(self, form: Line) -> None:
        block = self._block
        head = " " * (block.column - 1) + "[" * (block.offset - block.column + 1)
        record = Record(form, head + block.argument, block.line, block.offset)
        self._node.argument = argument_reader(self._g, self._keyword.id).read(self._node, record)

    def _call_reader(self, name: str) -> None:
        reader = self._document.registry.body_readers.get(name)
        if reader is None:
            raise DraftError(f"{self._title} has the body {name}, which no reader is written for")
        self._node.text = self._block.body
        self._node.body = reader(self._node)
        self._node.text = ""

    def _read_rows(self, rows: Rows) -> None:
        node, block = self._node, self._block
        texts = block.body.split("\n")
        if self._keyword.parameters or self._keyword.later_parameters:
            lines = take_parameters(node, enumerate(texts, block.line))
            words = [text.split() for _, text in lines]
        else:
            words = list(map(str.split, texts))
            lines = list(compress(enumerate(texts, block.line), words))
            words = list(filter(None, words))
        has_headings = bool(self._keyword.headings)
        order = read_headings(self._g, node, block, rows.line, words) if has_headings else ()
        row_reader(self._g, node.id, order).read_rows(node, lines, words)
        self._count_rows(rows, len(lines), lambda index: node.rows[index])

    def _read_table(self, rows: Rows) -> None:
        node, body, line = self._node, self._block.body, self._block.line
        above = _ABOVE_TABLE.match(body) if self._keyword.parameters else None
        start = above.end() if above else 0
        lines = take_parameters(node, enumerate(body[:start].split("\n"), line)) if start else []
        line += body.count("\n", 0, start)
        rest = body[start:]
        table = None if lines else self._read_block(rest, line)
        if table is None:
            lines += take_parameters(self._node, enumerate(rest.split("\n"), line))
            table = self._read_table_by_rows(rows, lines)
            self._count_rows(rows, len(lines), lambda index: Place(lines[index][0]))
        else:
            self._count_rows(rows, len(table), table.place)
        node.table = table
        self._warn_of_letters(table)

    def _read_block(self, text: str, line: int) -> Table | None:
        """The models of a file share many of their tables, such as the clamps."""
        known, sweeps = self._node.root.cache.setdefault(Table, ({}, {}))
        if text not in known:
            whole = self._node.reads_whole_table
            known[text] = tables.read_block(self._g, text, line, sweeps, whole=whole)
        table: Table | None = known[text]
        return None if table is None else table.at_line(line)

    def _read_table_by_rows(self, rows: Rows, lines: list[tuple[int, str]]) -> Table:
        """Place the fault of each row that has one, and make a table of the others."""
        reader, first = row_reader(self._g, self._keyword.id, ()), self._block.line
        without_tail = self._document.numerals.without_tail
        sound = [""] * (lines[-1][0] - first + 1 if lines else 0)
        refused: dict[bytes | None, tuple[Outcome, list[bool]]] = {}
        for line, text in lines:
            if not tables.is_row(self._g, text):
                shape = tables.shape_of(text)
                if shape in refused and self._only_counted(*refused[shape], text):
                    continue
                record = reader.read(self._node, Record(rows.line, text, line))
                outcome = reader.outcome(text, self._document.version)
                if shape and outcome.unread and not outcome.words:
                    refused[shape] = outcome, [each in outcome.unread for each in text.split()]
                text = " " * (record.column - 1) + " ".join(map(without_tail, outcome.words))
            sound[line - first] = text
        table = tables.read_block(self._g, "\n".join(sound), first)
        assert table is not None
        return table

    def _only_counted(self, alike: Outcome, unread: list[bool], text: str) -> bool:
        """Count the faults of a row that differs from a refused one in its digits alone, if no
        more of them are shown. Return whether that is so."""
        document = self._document
        if not all(document.is_flooded(rule) for rule, _, _ in alike.faults):
            return False
        for rule, _, _ in alike.faults:
            document.fault(rule, self._node, "")
        document.hide(compress(text.split(), unread), only=not alike.is_malformed)
        return True

    def _warn_of_letters(self, table: Table) -> None:
        numerals = self._document.numerals
        if any(map(numerals.misleads, table.units)):
            doubts = enumerate(map(numerals.doubt, table.words()))
            index, doubt = next((index, doubt) for index, doubt in doubts if doubt)
            self._document.fault(NOT_A_SCALE_LETTER, table.place(index // 4), doubt)

    def _count_rows(self, rows: Rows, count: int, place_of: Callable[[int], Located]) -> None:
        if rows.min <= count and (rows.max is None or count <= rows.max):
            return
        topic, said = self._keyword.topic, f"{self._node.title} has {plural(count, 'row')}"
        if count < rows.min:
            self._node.hide()
            if not rows.table:
                self._document.hide()
            self._document.fault(
                f"{topic}/too-few-rows", self._node, f"{said}, and needs {rows.min}"
            )
        if rows.max is not None and count > rows.max:
            message = f"{said}, and may have {rows.max}"
            self._document.fault(f"{topic}/too-many-rows", place_of(rows.max), message)
