"""Reads the fields of one line by their types."""

from collections.abc import Callable
from typing import Any

from ibis_refimpl.model.files import reference_fault
from ibis_refimpl.model.nodes import Corners, Node, Record, Slope
from ibis_refimpl.model.numerals import integer, is_na, tail_doubt, why_not_a_number, without_tail
from ibis_refimpl.model.wording import one_of, plural, short, suggestion
from ibis_refimpl.syntax import grammar
from ibis_spec import Field
from ibis_spec.derived import bounds

_TRIPLES = ("corners", "ramp")


class _Unreadable(Exception):
    """A field has a fault, which is reported."""


class LineReader:
    """Reads the lines of one keyword. Rows take the quicker of the two paths for numbers."""

    def __init__(self, node: Node, *, quick: bool = False) -> None:
        self._node = node
        self._document = node.document
        numerals = node.document.numerals
        self._number_of: Callable[[str], float | None] = numerals.read if quick else numerals.parse
        self.warns_of_letters = True

    def read(self, record: Record, subject: str) -> Record:
        """Fill in a record's values, and report each fault of its line."""
        self._record, self._subject = record, subject
        words, spans = self._layout(record)
        if spans is None:
            self._malformed(words)
            return record
        for field, start, end in spans:
            self._field, self._index = field, start
            try:
                record.values[field.name] = self._value(words[start:end])
            except _Unreadable:
                record.broken, self._node.complete = True, False
                self._document.shadow.update(words[start:end])
        return record

    def _layout(self, record: Record) -> tuple[list[str], list[tuple[Field, int, int]] | None]:
        """The words of a line, and those of each field; None if there are too few or too many."""
        text, fields = record.text[record.offset :], record.form.fields
        words = text.split()
        spans = []
        start = 0
        for field in fields:
            if start >= len(words):
                break
            kind = field.type
            if kind == "ramp":
                words = list(grammar.fractions(text))
            elif kind == "value" and '"' in text:
                words = grammar.quoted_words(text)
            elif kind == "text":
                words = text.rstrip().split(None, start)
            end = len(words) if kind == "words" else start + (3 if kind in _TRIPLES else 1)
            spans.append((field, start, end))
            start = end
        fits = start == len(words) and len(spans) in record.form.counts
        return words, spans if fits else None

    def _malformed(self, words: list[str]) -> None:
        record, fields = self._record, self._record.form.fields
        widths = [3 if each.type in _TRIPLES else 1 for each in fields]
        counts = [str(sum(widths[:count])) for count in record.form.counts if count <= len(fields)]
        if not record.form.lone:
            wanted = f"{one_of(counts)} ({', '.join(each.name for each in fields)})"
        else:
            wanted = "3 (typ, min, max)" if widths == [3] else f"a {fields[0].name}"
        found = plural(len(words), "entry", "entries") if words else "nothing after it"
        message = f"{self._subject} has {found}, but takes {wanted}"
        self._document.fault(f"{self._node.keyword.topic}/malformed", record, message)
        record.broken, self._node.complete = True, False
        self._document.hide(words)
        if words and fields[0].type == "word":
            record.values[fields[0].name] = words[0]

    def _value(self, words: list[str]) -> Any:
        field, word = self._field, words[0]
        kind = field.type
        if kind == "words":
            return [self._word(each) for each in words]
        if kind in _TRIPLES:
            return self._corners(words)
        if field.na and is_na(word):
            return None
        if field.reserved and word.upper() in field.reserved:
            return word.upper()
        if field.max_length is not None and len(word) > field.max_length:
            self._too_long(word)
        if kind in ("word", "text") or (field.or_name and (word[0].isalpha() or word[0] == "_")):
            return word
        if kind == "choice":
            return self._choice(word)
        if kind == "file":
            return self._file(word)
        if kind == "value" and len(word) > 1 and word[0] == word[-1] == '"':
            return word[1:-1]
        return self._bounded(self._integer(word) if kind == "integer" else self._number(word))

    def _word(self, word: str) -> str:
        if self._field.max_length is not None and len(word) > self._field.max_length:
            self._too_long(word)
        self._index += 1
        return word

    def _corners(self, words: list[str]) -> Corners:
        field, start = self._field, self._index
        values: list[Any] = []
        for corner, word in enumerate(words):
            self._index = start + corner
            if corner and field.na and is_na(word):
                values.append(None)
            elif field.type == "ramp":
                values.append(self._slope(word))
            else:
                values.append(self._bounded(self._number(word)))
        if field.ordered:
            self._index = start
            self._check_order(Corners(*values), by_size=field.ordered == "magnitude")
        return Corners(*values)

    def _check_order(self, corners: Corners, *, by_size: bool) -> None:
        given = [each for each in (corners.min, corners.typ, corners.max) if each is not None]
        keys = [abs(each) for each in given] if by_size else given
        if keys != sorted(keys):
            measure = "magnitude" if by_size else "value"
            message = (
                f"in {self._subject}, min should be the smallest {measure} and max the largest"
            )
            self._fault("corners/not-in-order", message)

    def _slope(self, word: str) -> Slope:
        parts = word.split("/")
        if len(parts) != 2 or not all(parts):
            raise self._refuse("bad-number", word, "is not a fraction such as 2.2/1.06n")
        return Slope(*map(self._number, parts))

    def _number(self, word: str) -> float:
        value = self._number_of(word)
        if value is None and (head := without_tail(word)) != word:
            if doubt := tail_doubt(word):
                self._fault("number/text-after-unit", doubt, once_a_line=True)
            return self._number(head)
        if value is None:
            why = "may not stand here" if is_na(word) else "is not a number"
            raise self._refuse("bad-number", word, why + why_not_a_number(word))
        if self.warns_of_letters and (doubt := self._document.numerals.doubt(word)):
            self._fault("number/not-a-scale-letter", doubt, once_a_line=True)
        return value

    def _integer(self, word: str) -> int:
        value = integer(word)
        if value is None:
            raise self._refuse("bad-number", word, "is not an integer")
        return value

    def _bounded(self, value: float) -> float:
        field = self._field
        if (
            (field.minimum is not None and value < field.minimum)
            or (field.above is not None and value <= field.above)
            or (field.maximum is not None and value > field.maximum)
        ):
            raise self._refuse("out-of-range", f"{value:g}", f"must be {bounds(field)}")
        return value

    def _choice(self, word: str) -> str:
        field = self._field
        if word in field.choices:
            return word
        for choice in field.choices:
            if choice.lower() == word.lower():
                self._fault("syntax/letter-case", f"the standard writes {word} as {choice}", True)
                return choice
        for choice, since in field.later_choices.items():
            if choice.lower() == word.lower():
                why = f"exists from IBIS {since}, and this file is of {self._document.version}"
                raise self._refuse("bad-choice", word, why)
        known = one_of(field.choices or ["nothing"])
        raise self._refuse("bad-choice", word, f"is not {known}{suggestion(word, field.choices)}")

    def _file(self, word: str) -> str:
        if fault := reference_fault(word, self._document.profile):
            self._fault(*fault)
            raise _Unreadable
        return word

    def _too_long(self, word: str) -> None:
        most = self._field.max_length
        said = f"{self._name()} {short(word)} has {len(word)} characters"
        if self._field.length_unknown:
            message = f"{said}; the limit was {most}, and we lack the text of this version"
            self._fault("keyword/unsupported", message)
        else:
            self._fault(
                f"{self._node.keyword.topic}/too-long", f"{said}, and may have {most}", True
            )

    def _name(self) -> str:
        return self._subject if self._record.form.lone else self._field.name

    def _refuse(self, fault: str, word: str, why: str) -> _Unreadable:
        if word.isascii() or self._document.profile.severity("syntax/character") != "error":
            rule = f"{self._node.keyword.topic}/{fault}"
            self._fault(rule, f"{self._name()}: {short(word)} {why}", once_a_line=True)
        return _Unreadable()

    def _fault(self, rule: str, message: str, once_a_line: bool = False) -> None:
        seen = self._node.cache.setdefault(LineReader, set())
        if once_a_line and (rule, self._record.line) in seen:
            return
        seen.add((rule, self._record.line))
        self._document.fault(rule, self._record.at_word(self._index), message)
