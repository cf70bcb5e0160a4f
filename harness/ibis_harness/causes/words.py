"""The standard's own words, as opposed to the names that a file's author chose."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from ibis_spec import Keyword, Line, Profile, standard
from ibis_spec.definitions import normal

NUMBER = re.compile(
    r"(?P<sign>[+-]?)(?P<digits>\d+\.?\d*|\.\d+)(?P<exponent>[eE][+-]?\d+)?(?P<unit>[A-Za-z]*)"
)
KEYWORD_LINE = re.compile(r"(?P<indent>[ \t]*)\[(?P<name>[^\]\r\n]*)\]")
DEFAULT_COMMENT = "|"


@cache
def newest() -> Profile:
    """A profile that knows the keywords of every version."""
    return standard().profile(standard().profile().tables["versions"]["known"][-1])


@cache
def keyword_named(name: str) -> Keyword | None:
    return next(iter(newest().named(name)), None)


@cache
def closers() -> Mapping[str, str]:
    """The names of the keywords that end a block, by their normal form."""
    return {normal(each.end): each.end for each in newest().keywords.values() if each.end}


def comment_after(line: str, comment: str) -> str:
    """The comment character below a keyword's line, given the one above it."""
    match = KEYWORD_LINE.match(line)
    if match and normal(match["name"]) == "comment char":
        return line[match.end() :].strip()[:1] or comment
    return comment


@cache
def vocabulary() -> frozenset[str]:
    """In lower case, the headings, sub-parameters, choices and other words that a file may use."""
    words = {"na", *_strings(newest().tables)}
    for keyword in newest().keywords.values():
        words.update(keyword.headings, keyword.optional_headings, keyword.unordered_headings)
        for parameter in keyword.parameters.values():
            words.update([parameter.name, *parameter.aliases], _choices(parameter.line))
        words.update(_choices(keyword.argument), _choices(keyword.rows and keyword.rows.line))
    return frozenset(word.lower() for word in words if word[:1].isalpha())


def _choices(line: Line | None) -> Iterator[str]:
    for field in line.fields if line else ():
        yield from (*field.choices, *field.reserved)


def _strings(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, Mapping):
        yield from _strings([*data, *data.values()])
    elif isinstance(data, list | tuple):
        for each in data:
            yield from _strings(each)
