"""What a file has, in words: its keywords, its sub-parameters, and how it spells things.

This is a scan of the text and no parse, so it takes any file, and is quick on a large one.
"""

import re
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ibis_corpus import Case
from ibis_harness.causes import words
from ibis_harness.causes.words import KEYWORD_LINE, NUMBER
from ibis_spec import Keyword
from ibis_spec.definitions import normal

# Rows that differ only in their digits have the same constructs.
_NO_DIGITS = str.maketrans("123456789", "000000000")
_WORD = re.compile(r"[^\s=]+")
_BRANCH = re.compile(r"\(\s*([A-Za-z]\w*)")
_LONG_LINES = (80, 120)
_MANY = (10, 100, 1000)


class Rank(IntEnum):
    """Of two constructs that explain the same failures, the first says more."""

    KEYWORD = 0
    SPELLING = 1
    MEMBER = 2
    DETAIL = 3
    PLACE = 4
    PROFILE = 5


class Construct(NamedTuple):
    rank: Rank
    name: str


class Scan(NamedTuple):
    constructs: frozenset[Construct]
    on_line: frozenset[Construct] = frozenset()
    """Those of the line that was asked about."""
    place: str = ""
    """What that line is."""


def scan(case: Case, line: int | None = None) -> Scan:
    """The constructs of all the files of a case. `line` is one of its entry file."""
    found = {Construct(Rank.PROFILE, f"[IBIS Ver] {case.version}")}
    found.update(Construct(Rank.KEYWORD, f"the draft {each}") for each in case.drafts)
    entry = Scan(frozenset())
    for name, content in case.files().items():
        if name == case.file:
            entry = _scan(content, line)
        else:
            found |= _scan(content, None).constructs
        found.add(Construct(Rank.KEYWORD, f"a .{name.rpartition('.')[2].lower()} file"))
    return entry._replace(constructs=entry.constructs | found)


def _scan(content: bytes, asked: int | None) -> Scan:
    found: set[Construct] = set()
    counts: Counter[str] = Counter()
    on_line, place = frozenset[Construct](), ""
    comment, name, start = words.DEFAULT_COMMENT, "", 0
    text = content.decode("latin-1")
    for number, line in enumerate(re.split("\r\n?|\n", text.translate(_NO_DIGITS)), 1):
        heading = KEYWORD_LINE.match(line) if "[" in line else None
        if heading:
            found.update(_many(number - start, f"lines in [{name}]"))
            name, start = _spelling(heading["name"]), number
            counts[name] += 1
        own, where = _of_line(line, name, comment)
        found |= own
        if number == asked:
            on_line, place = own, where
        if heading:
            comment = words.comment_after(line, comment)
    for name, count in counts.items():
        found.update(_many(count, f"[{name}]", (1, *_MANY)))
    if "\r" in text:
        found.add(Construct(Rank.SPELLING, "CR LF line ends" if "\r\n" in text else "CR line ends"))
    if not text.endswith(("\n", "\r")):
        found.add(Construct(Rank.SPELLING, "no line end after the last line"))
    return Scan(frozenset(found), on_line, place)


def _many(count: int, what: str, steps: tuple[int, ...] = _MANY) -> Iterator[Construct]:
    return (Construct(Rank.DETAIL, f"more than {step} {what}") for step in steps if count > step)


def _spelling(name: str) -> str:
    keyword = words.keyword_named(name)
    return keyword.name if keyword else words.closers().get(normal(name), name)


@lru_cache(maxsize=1 << 15)
def _of_line(line: str, name: str, comment: str) -> tuple[frozenset[Construct], str]:
    """The constructs of a line that is, or stands under, a keyword; and what the line is."""
    data, mark, remark = line.partition(comment)
    found = {Construct(Rank.SPELLING, each) for each in _layout(line, data, mark, remark)}
    keyword, title = words.keyword_named(name), f"[{name}]"
    if heading := KEYWORD_LINE.match(data):
        found.update(_of_keyword(heading, name, keyword))
        place = f"the {title} line"
    elif not name:
        branches = (each for each in _BRANCH.findall(data) if each.lower() in words.vocabulary())
        found.update(Construct(Rank.MEMBER, f"({each} ...)") for each in branches)
        found.update(Construct(Rank.SPELLING, form) for form in number_forms(_WORD.findall(data)))
        place = ""
    elif not data.strip():
        found.add(Construct(Rank.DETAIL, f"a {'comment' if mark else 'blank'} line in {title}"))
        place = f"a line without data in {title}"
    elif keyword and keyword.body == "text":
        found.add(Construct(Rank.DETAIL, f"further lines in {title}"))
        place = f"the text of {title}"
    else:
        place, own = _of_body(data, title, keyword)
        found.update(own)
    return frozenset(found), place


def _layout(line: str, data: str, mark: str, remark: str) -> Iterator[str]:
    if "\t" in data:
        yield "a tab"
    if not line.isascii():
        yield "a character beyond ASCII"
    yield from (f"a line of over {most} characters" for most in _LONG_LINES if len(line) > most)
    if mark and data.strip():
        yield "a comment after data" if data[-1].isspace() else "a comment that touches a word"
    if "[" in remark:
        yield "[ in a comment"


def _of_keyword(heading: re.Match[str], name: str, keyword: Keyword | None) -> Iterator[Construct]:
    title, written = f"[{name}]", heading["name"]
    yield Construct(Rank.KEYWORD, title)
    if heading["indent"]:
        yield Construct(Rank.SPELLING, "an indented keyword")
    if written.replace("_", " ") != name.replace("_", " "):
        yield Construct(Rank.SPELLING, "a keyword in another letter case")
    if "_" in written and "_" not in name:
        yield Construct(Rank.SPELLING, "_ for a blank in a keyword")
    rest = _WORD.findall(heading.string, heading.end())
    if keyword and keyword.headings:
        yield Construct(Rank.MEMBER, f"a {title} heading of {len(rest) + 1} columns")
    elif name == "Comment Char":
        if rest and not rest[0].startswith(words.DEFAULT_COMMENT):
            yield Construct(Rank.MEMBER, f"a {title} other than {words.DEFAULT_COMMENT}")
    elif not rest:
        yield Construct(Rank.DETAIL, f"nothing after {title} on its line")
    else:
        yield from _of_values(rest, title)
        if len(rest) > 1:
            yield Construct(Rank.DETAIL, f"several words after {title}")


def _of_body(data: str, title: str, keyword: Keyword | None) -> tuple[str, list[Construct]]:
    first, *rest = _WORD.findall(data) or [""]
    members = keyword.parameters.values() if keyword else ()
    parameter = next((each for each in members if each.name.lower() == first.lower()), None)
    if parameter is None:
        row = Construct(Rank.MEMBER, f"a row of {len(rest) + 1} columns in {title}")
        indented = [Construct(Rank.DETAIL, "an indented row")] if data[0].isspace() else []
        return f"a row of {title}", [row, *indented, *_of_values([first, *rest], title)]
    place = f"{parameter.name} in {title}"
    found = [Construct(Rank.MEMBER, place), *_of_values(rest, parameter.name)]
    choices = (each for field in parameter.line.fields for each in field.choices)
    given = {each.lower() for each in rest}
    for choice in (each for each in choices if each.lower().translate(_NO_DIGITS) in given):
        found.append(Construct(Rank.MEMBER, f"{parameter.name} {choice}"))
    spellings = {
        "an indented sub-parameter": data[0].isspace(),
        "a sub-parameter in another letter case": first != parameter.name,
        "= without blanks around it": bool(re.search(r"\S=|=\S", data)),
    }
    return place, found + [Construct(Rank.SPELLING, name) for name, has in spellings.items() if has]


def _of_values(values: list[str], owner: str) -> Iterator[Construct]:
    yield from (Construct(Rank.SPELLING, form) for form in number_forms(values))
    for value in values:
        if value.upper() == "NA":
            yield Construct(Rank.DETAIL, f"NA in {owner}")
            if value != "NA":
                yield Construct(Rank.SPELLING, "NA in small letters")
        elif not all(map(NUMBER.fullmatch, value.split("/"))):
            marks = {each for each in value if each.isascii() and not each.isalnum()}
            yield from (Construct(Rank.DETAIL, f"{mark} in a word of {owner}") for mark in marks)
            if marks - set("_-./"):
                yield Construct(Rank.DETAIL, f"punctuation in a word of {owner}")


def number_forms(values: list[str]) -> Iterator[str]:
    parts = (part for value in values for part in value.strip("()").split("/"))
    for number in filter(None, map(NUMBER.fullmatch, parts)):
        if number["sign"]:
            yield f"a number that starts with {number['sign']}"
        if number["digits"].startswith("."):
            yield "a number with no digit before its point"
        if number["digits"].endswith("."):
            yield "a number with no digit after its point"
        if number["exponent"]:
            yield f"an exponent with {number['exponent'][0]}"
        if (letter := number["unit"][:1]) in words.newest().tables["scale-letters"]:
            yield f"the scale letter {letter}"
            if number["exponent"]:
                yield "an exponent with a scale letter"
        elif letter:
            yield "a unit with no scale letter"
