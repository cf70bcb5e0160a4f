"""Reads a line by its production, and says why if the production refuses it."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import zip_longest
from typing import Any

import pyparsing as pp

from ibis_refimpl.model.columns import Columns
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.files import reference_fault
from ibis_refimpl.model.numerals import NOT_A_SCALE_LETTER, is_na
from ibis_refimpl.model.records import Corners, Record
from ibis_refimpl.model.wording import one_of, plural, short, suggestion
from ibis_refimpl.syntax import grammar, lines
from ibis_refimpl.syntax.productions import Grammar, LineParser, Token, shared
from ibis_spec import Field, Keyword, Line, Parameter
from ibis_spec.derived import bounds

# The name of a sub-parameter, and any = after it.
HEAD = re.compile(r"\s*+([^\s=]*+)\s*+(=?)\s*+")
# How to count the entries of a refused line, where an entry may hold a blank.
_FRACTIONS = re.compile(r"[^\s/]++\s*+/\s*+[^\s/]++(?!\S)|\S++")
_QUOTED = re.compile(r'"[^"]*+"(?!\S)|\S++')
# Stands for the value of an entry that is refused.
_REFUSED = object()
_FEWEST_IN_A_BLOCK = 16


class Outcome:
    """All that follows from the text of a line, wherever it stands."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        # Each finding: its rule, the index of its word if it is not on the whole line, its message.
        self.faults: list[tuple[str, int | None, str]] = []
        # The entries, if the production takes the line.
        self.words: list[str] = []
        # The words of the fields that have no value, or None if all have one.
        self.unread: list[str] | None = None
        # It has too few or too many entries, so that no field is known.
        self.is_malformed = False

    def fault(self, rule: str, index: int | None, message: str, *, once: bool = True) -> None:
        if not (once and self.has(rule)):
            self.faults.append((rule, index, message))

    def has(self, rule: str) -> bool:
        return rule in [each[0] for each in self.faults]


class LineReader:
    """Reads the lines of one production. `subject` is what a message calls such a line."""

    def __init__(
        self,
        g: Grammar,
        keyword: Keyword,
        form: Line,
        production: pp.ParserElement,
        subject: str,
        parameter: Parameter | None = None,
    ) -> None:
        self.form, self._parse = form, LineParser(production)
        self._g, self._topic, self._subject, self._parameter = g, keyword.topic, subject, parameter
        self._numerals = grammar.numerals(g)
        # A table has one such warning for all its rows.
        self._muted = NOT_A_SCALE_LETTER if production.name == "table_row" else None
        # Of its fields, if an entry that stands for itself needs no closer look in any.
        are_words = all(e.type in ("word", "text") and not e.length_unknown for e in form.fields)
        self._names = [each.name for each in form.fields] if are_words else None
        limits = [(each.minimum, each.above, each.maximum) for each in form.fields]
        self._has_bounds = any(each != (None, None, None) for each in limits)
        self._spans = lru_cache(maxsize=16)(lambda count: list(self._each_span(count)))
        self.outcome = lru_cache(maxsize=256)(self._outcome)

    def read(self, node: Node, record: Record) -> Record:
        """Fill in a record's values, and report each fault of its line."""
        document = node.document
        text = record.text if self._parameter else record.text[record.offset :]
        outcome = self.outcome(text, document.version)
        record.values = outcome.values.copy()
        for rule, index, message in outcome.faults:
            document.fault(rule, record if index is None else record.at_word(index), message)
        if outcome.unread is not None:
            record.hide()
            node.hide()
            document.hide(outcome.unread, only=not outcome.is_malformed)
        return record

    def read_rows(self, node: Node, rows: list[tuple[int, str]], words: list[list[str]]) -> None:
        """Give a node its rows. `words` has those of each row."""
        form, row = self.form, node.record_type()
        if len(rows) < _FEWEST_IN_A_BLOCK or not self._has_plain_columns:
            node.rows = [self.read(node, row(form, text, line)) for line, text in rows]
            return
        if form.fields[-1].type == "text":
            words = [text.rstrip().split(None, len(form.fields) - 1) for _, text in rows]
        by_field, left = self._read_block(words)
        columns = Columns(row, form, rows, list(map(len, words)), by_field)
        if not left:
            node.columns = columns
            return
        node.rows = columns.records()
        for index in left:
            self.read(node, node.rows[index])

    def _read_block(self, rows: list[list[str]]) -> tuple[dict[str, Sequence[Any]], list[int]]:
        """The block path for lists of pins and the like: each column by the token of its field.

        It gives the values of each field that is in use, and the indexes of the rows that may call
        for a finding. Those are left to the production.
        """
        fields = self.form.fields
        counts = {each for each in self.form.counts if each <= len(fields)}
        left = set()
        if not counts.issuperset(map(len, rows)):
            left = {index for index, words in enumerate(rows) if len(words) not in counts}
        columns: dict[str, Sequence[Any]] = {}
        for field, tokens, words in zip(fields, self._tokens, zip_longest(*rows), strict=False):
            changed = self._column(field, tokens[0], words)
            values = columns[field.name] = (
                list(map(changed.get, words, words)) if changed else words
            )
            if _REFUSED in changed.values():
                left.update(index for index, each in enumerate(values) if each is _REFUSED)
        return columns, sorted(left)

    def _column(self, field: Field, token: Token, column: Sequence[str]) -> dict[str, Any]:
        """The value of each word that does not stand for itself."""
        words = list(filter(None, set(column)))
        is_word = token.value is str and field.type == "word" and not field.length_unknown
        if is_word and token.matches_each(words):
            return {}
        changed = {}
        for word in words:
            value = _value(token, word)
            if value is not word or field.type == "file" or field.length_unknown:
                is_wrong = field.type == "file" and reference_fault(word, self._g.profile)
                is_left = is_wrong or any(self._doubts(field, word, value))
                changed[word] = _REFUSED if is_left else value
        return changed

    @cached_property
    def _has_plain_columns(self) -> bool:
        *others, last = (each.type for each in self.form.fields)
        plain = {"word", "choice", "number", "integer", "file"}
        return plain.issuperset(others) and last in {*plain, "text"}

    @cached_property
    def _tokens(self) -> list[list[Token]]:
        return [lines.tokens(self._g, each) for each in self.form.fields]

    def _outcome(self, text: str, version: str) -> Outcome:
        outcome = Outcome()
        if (lexemes := self._parse(text)) is None:
            self._diagnose(text, version, outcome)
        else:
            lexemes = lexemes[1 + self._parameter.equals :] if self._parameter else lexemes
            outcome.words = [each.text for each in lexemes]
            values = [each.value for each in lexemes]
            if values == outcome.words and self._names:
                outcome.values = dict(zip(self._names, values, strict=False))
            else:
                self._take(outcome.words, values, version, outcome)
        return outcome

    def _each_span(self, count: int) -> Iterator[tuple[Field, int, int]]:
        """The fields that so many entries reach, each with the range of its entries."""
        start = 0
        for field in self.form.fields:
            if start >= count:
                return
            end = count if field.type == "words" else start + _width(field)
            yield field, start, end
            start = end

    def _take(self, words: list[str], values: list[Any], version: str, outcome: Outcome) -> None:
        for field, start, end in self._spans(len(words)):
            for index in range(start, end):
                word = words[index]
                if values[index] is word and field.type != "file" and not field.length_unknown:
                    continue
                if values[index] is _REFUSED and field.max_length and _is_too_long(field, word):
                    said = self._has_length(field, word)
                    message = f"{said}, and may have {field.max_length}"
                    outcome.fault(f"{self._topic}/too-long", index, message)
                    values[index] = _value(self._entry(field._replace(max_length=None)), word)
                for rule, message in self._doubts(field, word, values[index]):
                    if rule != self._muted:
                        outcome.fault(rule, index, message, once=rule != "keyword/unsupported")
                if not self._is_usable(field, word, values[index], index, version, outcome):
                    outcome.unread = [*(outcome.unread or ()), *words[start:end]]
                    break
            else:
                outcome.values[field.name] = self._joined(field, values[start:end], start, outcome)

    def _joined(self, field: Field, values: list[Any], index: int, outcome: Outcome) -> Any:
        if field.type not in lines.TRIPLES:
            return values if field.type == "words" else values[0]
        corners = Corners(*values)
        if field.ordered:
            given = [each for each in (corners.min, corners.typ, corners.max) if each is not None]
            keys = [abs(each) for each in given] if field.ordered == "magnitude" else given
            if keys != sorted(keys):
                said = f"min should be the smallest {field.ordered} and max the largest"
                message = f"in {self._subject}, {said}"
                outcome.fault("corners/not-in-order", index, message, once=False)
        return corners

    def _doubts(self, field: Field, word: str, value: Any) -> Iterator[tuple[str, str]]:
        """The warnings and notes on an entry."""
        if value is None or value in field.reserved:
            return
        if field.length_unknown and _is_too_long(field, word):
            said = f"the limit was {field.max_length}, and we lack the text of this version"
            yield "keyword/unsupported", f"{self._has_length(field, word)}; {said}"
        elif field.lenient and _is_too_long(field, word):
            said = self._has_length(field, word)
            yield "number/too-long", f"{said}, and should have at most {field.max_length}"
        if field.type == "choice" and value not in (word, _REFUSED):
            rule = "syntax/customary-case" if field.lenient else "syntax/letter-case"
            yield rule, f"the standard writes {word} as {value}"
        elif field.type in ("number", "corners", "value"):
            yield from self._numerals.doubts(word)
        elif field.type == "ramp":
            for part in _halves(word):
                yield from self._numerals.doubts(part)
                if self._numerals.parse(part) is None:
                    break

    def _is_usable(
        self, field: Field, word: str, value: Any, index: int, version: str, outcome: Outcome
    ) -> bool:
        profile = self._g.profile
        if value is _REFUSED:
            is_only_a_number = field.type == "number" and not self._has_bounds
            if is_only_a_number and outcome.has(f"{self._topic}/bad-number"):
                return False
            # A character that is not ASCII is an error already.
            if word.isascii() or profile.severity("syntax/character") != "error":
                fault, shown, why = self._why_refused(field, word, version)
                message = f"{self._name(field)}: {short(shown)} {why}"
                outcome.fault(f"{self._topic}/{fault}", index, message)
            return False
        is_file = field.type == "file" and value is not None and value not in field.reserved
        if is_file and (found := reference_fault(word, profile)):
            outcome.fault(found[0], index, found[1], once=False)
            return False
        return True

    def _diagnose(self, text: str, version: str, outcome: Outcome) -> None:
        """Find the faults of a refused line, and keep the values of its sound fields."""
        parameter, head = self._parameter, HEAD.match(text)
        assert head is not None
        words = self._words(text[head.end() :] if parameter else text)
        spans = self._spans(len(words))
        if len(spans) not in self.form.counts or (spans[-1][2] if spans else 0) != len(words):
            self._malformed(words, outcome)
            return
        values = [
            _value(tokens[min(index - start, len(tokens) - 1)], words[index])
            for (_, start, end), tokens in zip(spans, self._tokens, strict=False)
            for index in range(start, end)
        ]
        is_explained = _REFUSED in values
        self._take(words, values, version, outcome)
        if parameter and bool(head[2]) != parameter.equals and outcome.unread is None:
            how = "with" if parameter.equals else "without"
            message = f"{parameter.name} is written {how} = after it"
            outcome.fault(f"{self._topic}/malformed", None, message)
        elif not is_explained and outcome.unread is None:
            self._malformed(text.split(), outcome)

    def _words(self, text: str) -> list[str]:
        kinds = [each.type for each in self.form.fields]
        if "ramp" in kinds:
            return fractions(text)
        if kinds[-1] == "text":
            return text.rstrip().split(None, sum(map(_width, self.form.fields[:-1])))
        has_string = "value" in kinds[: len(text.split())] and '"' in text
        return _QUOTED.findall(text) if has_string else text.split()

    def _malformed(self, words: list[str], outcome: Outcome) -> None:
        form, fields = self.form, self.form.fields
        widths = list(map(_width, fields))
        counts = [str(sum(widths[:count])) for count in form.counts if count <= len(fields)]
        if not form.lone:
            wanted = f"{one_of(counts)} ({', '.join(each.name for each in fields)})"
        else:
            wanted = "3 (typ, min, max)" if widths == [3] else f"a {fields[0].name}"
        found = plural(len(words), "entry", "entries") if words else "nothing after it"
        message = f"{self._subject} has {found}, but takes {wanted}"
        outcome.fault(f"{self._topic}/malformed", None, message)
        outcome.unread, outcome.is_malformed = words, True
        outcome.values = {fields[0].name: words[0]} if words and fields[0].type == "word" else {}

    def _why_refused(self, field: Field, word: str, version: str) -> tuple[str, str, str]:
        """The end of the rule's id, the entry or the part of it that is wrong, and why."""
        if field.type == "choice":
            for choice, since in field.later_choices.items():
                if choice.lower() == word.lower():
                    why = f"exists from IBIS {since}, and this file is of {version}"
                    return "bad-choice", word, why
            known = one_of(field.choices or ["nothing"])
            return "bad-choice", word, f"is not {known}{suggestion(word, field.choices)}"
        if field.type == "ramp":
            if not (parts := _halves(word)):
                return "bad-number", word, "is not a fraction such as 2.2/1.06n"
            word = parts[self._numerals.parse(parts[0]) is not None]
        elif field.type == "integer" and not grammar.integer(self._g).takes(word):
            return "bad-number", word, "is not an integer"
        elif (value := self._numerals.parse(word)) is not None:
            return "out-of-range", f"{value:g}", f"must be {bounds(field)}"
        why = "may not stand here" if is_na(word) else "is not a number"
        return "bad-number", word, why + self._numerals.why_not_a_number(word)

    def _entry(self, field: Field) -> Token:
        return lines.tokens(self._g, field)[0]

    def _has_length(self, field: Field, word: str) -> str:
        return f"{self._name(field)} {short(word)} has {len(word)} characters"

    def _name(self, field: Field) -> str:
        return self._subject if self.form.lone else field.name


@shared
def argument_reader(g: Grammar, id: str) -> LineReader:
    keyword = g.profile.keywords[id]
    assert keyword.argument is not None
    production = lines.argument(g, keyword, keyword.argument)
    return LineReader(g, keyword, keyword.argument, production, f"[{keyword.name}]")


@shared
def parameter_reader(g: Grammar, id: str, name: str) -> LineReader:
    keyword = g.profile.keywords[id]
    parameter = keyword.parameters[name]
    production = lines.sub_parameter(g, keyword, parameter)
    return LineReader(g, keyword, parameter.line, production, name, parameter)


@shared
def row_reader(g: Grammar, id: str, order: tuple[str, ...] = ()) -> LineReader:
    """`order` is that of the headings which may come in any, and so of their columns."""
    keyword = g.profile.keywords[id]
    assert keyword.rows is not None
    form, free = keyword.rows.line, keyword.unordered_headings
    if order:
        by_heading = dict(zip(keyword.headings, form.fields[1:], strict=False))
        columns = iter(order)
        fields = (by_heading[next(columns) if each in free else each] for each in by_heading)
        form = form._replace(fields=(form.fields[0], *fields, *form.fields[len(by_heading) + 1 :]))
    return LineReader(g, keyword, form, lines.row(g, keyword, form), f"a row of [{keyword.name}]")


def fractions(text: str) -> list[str]:
    """The words of a ramp. Blanks around a slash do not part them."""
    return ["".join(each.split()) for each in _FRACTIONS.findall(text)]


def _value(token: Token, word: str) -> Any:
    try:
        return token.value(word) if token.regex.fullmatch(word) else _REFUSED
    except ValueError:
        return _REFUSED


def _width(field: Field) -> int:
    return 3 if field.type in lines.TRIPLES else 1


def _is_too_long(field: Field, word: str) -> bool:
    most = None if field.type in lines.TRIPLES else field.max_length
    return most is not None and len(word) > most


def _halves(word: str) -> list[str]:
    parts = [each.strip() for each in word.split("/")]
    return parts if len(parts) == 2 and all(parts) else []
