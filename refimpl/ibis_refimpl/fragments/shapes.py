"""Tells from its shape alone what a line could be, when no keyword above it says so."""

import re
from collections.abc import Sequence

from ibis_refimpl.model.numerals import is_na
from ibis_refimpl.syntax.fields import fractions
from ibis_refimpl.syntax.grammar import integer, numerals
from ibis_refimpl.syntax.productions import grammar
from ibis_spec import Field, Keyword, Line, Parameter, Profile

_DOTS = r"(?:\.\.\.|\u2026)"
# Dots alone, a comment that starts or ends with dots, or a line with a <placeholder>.
_ELLIPSIS = re.compile(
    rf"\s*(?:[.:\u2026\u22ee\u2022][\s.:\u2026\u22ee\u2022]*(?:\|.*)?|{_DOTS}.*|etc\.?\s*"
    rf"|\|[\s|]*(?:[.:](?:\s.*)?|{_DOTS}.*|etc\.?\s*)|\|.*\s{_DOTS}\s*)"
)
_PLACEHOLDER = re.compile(r"(?:^|[\s=])<[A-Za-z][^<>]*>")


def is_ellipsis(line: str) -> bool:
    """Whether a line stands for lines that are left out."""
    is_form = _PLACEHOLDER.search(line.partition("|")[0]) and not line.lstrip().startswith("[")
    return bool(is_form or _ELLIPSIS.fullmatch(line))


def split_name(text: str) -> tuple[str, list[str]]:
    """The first word of a line, and the words after it and any `=`."""
    name, *words = text.replace("=", " ", 1).split() or [""]
    return name, words


class Shapes:
    def __init__(self, profile: Profile) -> None:
        self._numerals, self._integer = numerals(grammar(profile)), integer(grammar(profile))
        drafted = {id for each in profile.drafts for id in each.data.get("keywords", ())}
        # A line that suits several keywords is most likely about one of the draft.
        self._keywords = sorted(profile.keywords.values(), key=lambda each: each.id not in drafted)

    def is_number(self, word: str) -> bool:
        return self._numerals.read(word) is not None

    def parameter(self, keyword: Keyword, name: str) -> Parameter | None:
        found = (each for each in keyword.parameters.values() if each.name.lower() == name.lower())
        return next(found, None)

    def owners(self, text: str) -> list[Keyword]:
        """The keywords that have this line's sub-parameter, or whose rows it clearly is one of."""
        name, _ = split_name(text)
        exact = [each for each in self._keywords if name in each.parameters]
        return (
            exact
            or [each for each in self._keywords if self.parameter(each, name)]
            or [each for each in self._keywords if self.is_telling_row(each, text.split())]
        )

    def fits(self, line: Line, words: Sequence[str]) -> bool:
        """Whether the words are as many as the line takes, and each is of its field's type."""
        rest = list(words)
        for count, field in enumerate(line.fields):
            if not rest:
                return count in line.counts
            if field.type == "ramp":
                rest = fractions(" ".join(rest))
            width = 3 if field.type in ("corners", "ramp") else 1
            width = len(rest) if field.type in ("text", "words") else width
            if len(rest) < width or not all(self._suits(field, each) for each in rest[:width]):
                return False
            del rest[:width]
        return not rest

    def _suits(self, field: Field, word: str) -> bool:
        if field.na and is_na(word):
            return True
        if field.type == "choice":
            return word.lower() in map(str.lower, field.choices)
        if field.type == "integer":
            return self._integer.takes(word)
        if field.type in ("number", "corners", "ramp"):
            return field.or_name or all(map(self.is_number, word.split("/")))
        return field.type != "value" or word[0] == '"' or self.is_number(word)

    def is_telling_row(self, keyword: Keyword, words: list[str]) -> bool:
        """Whether a row starts with a number and a fixed word. Mere words suit many keywords."""
        fields = keyword.rows.line.fields[:2] if keyword.rows else ()
        is_telling = [each.type for each in fields] == ["integer", "choice"] and len(words) > 1
        return is_telling and all(map(self._suits, fields, words))
