"""What one line of a document is: a keyword, a line under a keyword, or neither."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ibis_harness.bird.documents import prose
from ibis_refimpl.fragments.shapes import Shapes, is_ellipsis, split_name
from ibis_refimpl.model.wording import closest
from ibis_refimpl.syntax.characters import LOOKALIKES
from ibis_refimpl.syntax.vocabulary import vocabulary
from ibis_spec import Keyword, Profile, standard
from ibis_spec.definitions import normal
from ibis_spec.derived import NUMERIC

_HEAD = re.compile(r"\s*\[([^][]{1,60})\](?=\s|$)(.*)")
_BRACKETED = re.compile(r"\[[A-Za-z]")
_AS_ASCII = str.maketrans(LOOKALIKES | {"\u00a0": " "})
# An arrow and what follows it is the author's remark.
_REMARK = re.compile(r"\s(?:--?>|<--?|[\u2190\u2192])\s.*")
_QUOTED = re.compile(r'"[^"]*"')
_FORM = re.compile(r"<[A-Za-z][^<>]*>|\.\.\.|\u2026")
# The labels of a figure, and remarks beside a table, start this far from the margin.
_FAR_RIGHT = 12
_SECTION = re.compile(r"\s*[0-9]+(?:\.[0-9]+)* +[A-Z][A-Z /-]{5,}$")
_COLUMN_GAP = re.compile(r"\S(?:\t| {2})")


class Head(NamedTuple):
    key: str
    # None for an end keyword, and for a name that is no keyword of the profile, nor a slip for one.
    keyword: Keyword | None
    evidence: int

    @property
    def end(self) -> str:
        return normal(self.keyword.end or "") if self.keyword else ""


def without_remark(text: str) -> str:
    code, bar, comment = text.partition("|")
    return _REMARK.sub("", code) + bar + comment


def as_ascii(text: str) -> str:
    return text.translate(_AS_ASCII)


def code_of(text: str) -> str:
    """A line without its comment, and as its author meant its letters."""
    return _REMARK.sub("", text.partition("|")[0]).translate(_AS_ASCII)


class Recognizer:
    def __init__(self, profile: Profile, new: Collection[str] = ()) -> None:
        self._profile, self._shapes, self._new = profile, Shapes(profile), new
        self._words = vocabulary(standard(), profile)

    def names_a_keyword(self, text: str) -> bool:
        match = _HEAD.match(code_of(text))
        return match is not None and self._words.is_keyword(normal(match[1]))

    def looks_like_ibis(self, text: str) -> bool:
        """Whether a line starts as a keyword, a parameter or a row of numbers does."""
        code = code_of(text)
        name, words = split_name(code)
        if match := _HEAD.match(code):
            return self.names_a_keyword(code) or self.meant(match[1]) is not None
        if len(words) > 1 and all(map(self._shapes.is_number, [name, *words[:2]])):
            return True
        has_value = bool(words) and ("=" in code or self._shapes.is_number(words[0]))
        return "(Usage" in code or (has_value and bool(self._shapes.owners(name)))

    def named(self, name: str) -> Keyword | None:
        return next(iter(self._profile.named(name)), None)

    def meant(self, name: str) -> Keyword | None:
        """The keyword that an unknown name is a slip for."""
        if self._words.is_keyword(normal(name)) or normal(name) in self._new:
            return None
        close = closest(normal(name), (normal(e.name) for e in self._profile.keywords.values()))
        return self.named(close) if close else None

    def could_be_row(self, text: str, keyword: Keyword | None) -> bool:
        """Whether a line has as many entries as a row, and a number first if a row has."""
        words, form = code_of(text).split(), keyword.rows.line if keyword and keyword.rows else None
        if form is None or not words or _BRACKETED.search(text) or _FORM.search(text):
            return False
        if {each.name for each in form.fields}.issuperset(words):
            return False
        if form.fields[0].type in NUMERIC and not self._shapes.is_number(words[0]):
            return False
        return len(words) in form.counts or self._shapes.fits(form, words)

    def is_plain_data(self, text: str, keyword: Keyword | None) -> bool:
        """Whether a line is a row or a sub-parameter, with nothing of prose about it."""
        code = code_of(text)
        if keyword is None or not code.strip() or prose.is_sentence(_QUOTED.sub("X", code)):
            return False
        name, words = split_name(code)
        if parameter := keyword.parameters.get(name):
            return self._shapes.fits(parameter.line, words)
        is_english = prose.is_wordy(code) or prose.glue_words(code) or _SECTION.match(code)
        is_title = code.isupper() and len(words) > 3 and prose.glue_words(code.lower())
        return self.could_be_row(code, keyword) and not (is_english or is_title)

    def head(self, text: str, *, expected: bool) -> Head | None:
        """A keyword's line. An unknown name counts where an example is expected, or as a slip."""
        match = _HEAD.match(code_of(text))
        if match is None:
            return self._unclosed_head(code_of(text)) if expected else None
        if _BRACKETED.search(match[2]):
            return None
        key, rest = normal(match[1]), match[2].strip()
        is_known = self._words.is_keyword(key) or key in self._new
        if not (is_known or (key[:1].isalpha() and ":" not in key and expected)):
            is_slip = self._words.guess(key) and not prose.is_sentence(rest)
            return Head(key, self.meant(key), 0) if is_slip else None
        keyword = self.named(key) or self.meant(key)
        if keyword and _takes_text(keyword):
            is_prose = rest[:1] == "(" or (rest[:1].islower() and prose.glue_words(rest[:12]))
            return None if is_prose else Head(key, keyword, int(bool(rest)))
        if _FORM.search(rest):
            return None
        if prose.is_sentence(rest) or (prose.glue_words(rest) and not self._fits(keyword, rest)):
            return None
        return Head(key, keyword, self._evidence(keyword, rest))

    def belongs_with(self, head: Head, owner: Keyword | None) -> bool:
        """Whether a keyword ends, or stands under, the one that some lines belong to."""
        if owner is None:
            return False
        is_child = head.keyword is not None and owner.id in head.keyword.parents
        return is_child or head.key == normal(owner.end or "")

    def data(self, text: str, keyword: Keyword | None, *, is_near: bool) -> int | None:
        """How surely a line belongs under a keyword, or None if it does not.

        `is_near` is for a line that no blank line parts from the example.
        """
        code = code_of(text)
        if not code.strip():
            return None
        name, words = split_name(code)
        bare = _QUOTED.sub("X", code)
        if keyword and keyword.body == "text":
            return 0 if is_near and code[0].isspace() else None
        if keyword and (parameter := self._shapes.parameter(keyword, name)):
            fits = self._shapes.fits(parameter.line, words)
            is_free = parameter.line.fields[-1].type == "text" and name == parameter.name
            if is_free and words and words[0][0] == "(":
                return None
            return int(fits) if is_free or not prose.is_sentence(bare) else None
        if keyword and self._is_described_row(keyword, code):
            return 1
        if prose.is_sentence(bare) or _BRACKETED.search(code):
            return None
        if keyword and (keyword.rows or keyword.body):
            return self._row(keyword, code, is_near)
        is_slip = keyword and closest(name, keyword.parameters) and not prose.is_wordy(name)
        return 0 if is_slip or (is_near and not prose.is_wordy(bare)) else None

    def owner(self, text: str, *, expected: bool) -> Keyword | None:
        """The keyword of a line that can start an example by itself."""
        code = code_of(text)
        name, words = split_name(code)
        if not words or prose.is_sentence(_QUOTED.sub("X", code)):
            return None
        if prose.glue_words(_QUOTED.sub("", code)) or _FORM.search(code):
            return None
        for keyword in self._shapes.owners(code):
            parameter = keyword.parameters.get(name)
            if parameter is None:
                if name.isdigit():
                    return keyword
            elif self._shapes.fits(parameter.line, words):
                is_typed = any(each.type in (*NUMERIC, "choice") for each in parameter.line.fields)
                if not prose.is_wordy(code, 1) and (is_typed or "_" in name or expected):
                    return keyword
        return None

    def is_ami(self, lines: list[str]) -> bool:
        """Whether a tree is an example of parameters, and not the form of one."""
        text = "\n".join(as_ascii(each) for each in lines if "(" in each or not is_ellipsis(each))
        return "(Usage" in text and not _FORM.search(_QUOTED.sub("", text))

    def below(self, keyword: Keyword) -> set[str]:
        """The names of all the keywords that may stand under one, at any depth."""
        found: set[str] = set()
        parents = [keyword]
        for parent in parents:
            children = [each for each in self._profile.children(parent.id) if each not in parents]
            parents += children
            found.update(normal(each.name) for each in children)
        return found

    def _unclosed_head(self, code: str) -> Head | None:
        words = code.lstrip()[1:].split() if code.lstrip()[:1] == "[" and "]" not in code else []
        for count in range(1, len(words)):
            key = normal(" ".join(words[:count]))
            for keyword in self._profile.named(key):
                if not _takes_text(keyword) and self._fits(keyword, " ".join(words[count:])):
                    return Head(key, keyword, 1)
        return None

    def _fits(self, keyword: Keyword | None, rest: str) -> bool:
        argument = keyword.argument if keyword else None
        return argument is not None and self._shapes.fits(argument, rest.split())

    def _evidence(self, keyword: Keyword | None, rest: str) -> int:
        if keyword and keyword.argument and self._fits(keyword, rest):
            return 2 if keyword.argument.fields[0].type in NUMERIC else 1
        return int(keyword is not None and bool(set(rest.split()) & set(keyword.headings)))

    def _is_described_row(self, keyword: Keyword, code: str) -> bool:
        """Whether a line is a row that ends in free text, as under [Model Selector]."""
        if keyword.rows is None or keyword.rows.line.fields[-1].type != "text":
            return False
        first = code.split()[0]
        is_name = first[0].isalnum() and not prose.is_wordy(first) and not first.endswith(":")
        return is_name and (_COLUMN_GAP.search(code) is not None or not prose.is_sentence(code))

    def _row(self, keyword: Keyword, code: str, is_near: bool) -> int | None:
        words, form = code.split(), keyword.rows.line if keyword.rows else None
        is_heading = prose.is_wordy(code) and len(words) > 2
        is_aside = code.startswith(" " * _FAR_RIGHT)
        if form is None:
            return None if is_heading or (is_aside and not is_near) else 1
        # The head of a table that describes the keyword.
        if not is_near and {each.name for each in form.fields}.issuperset(words):
            return None
        if self._shapes.fits(form, words) or self._shapes.is_telling_row(keyword, words):
            return 1 if is_near or not prose.is_wordy(code) else None
        if form.fields[0].type in NUMERIC and self._shapes.is_number(words[0]):
            return 0 if is_near or not (is_heading or code.isupper()) else None
        if is_aside and keyword.rows and keyword.rows.table:
            return None
        return 0 if is_near and (not is_heading or _is_scrap(code)) else None


def _is_scrap(code: str) -> bool:
    """Whether a line may be a few cells of a row that was torn apart."""
    return code.startswith("  ") and len(code.split()) < 4


def _takes_text(keyword: Keyword) -> bool:
    return keyword.body == "text" or bool(
        keyword.argument and keyword.argument.fields[-1].type == "text"
    )
