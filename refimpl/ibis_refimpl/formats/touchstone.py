"""The number of ports of a Touchstone file, read from no more of it than is needed."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple, TextIO

from ibis_refimpl.formats.opening import open_text

# Touchstone sets no limit on a line, so lines are read in pieces of this many characters.
_PIECE = 1 << 16
# A magnitude of zero is -inf in dB. We only count the entries, so we take what tools print for it.
_NUMBER = re.compile(
    r"[+-]?+(?:inf(?:inity)?|nan(?:\(ind\))?|1\.#\w+|(?:\d++\.?+\d*+|\.\d++)(?:e[+-]?+\d++)?+)",
    re.ASCII | re.IGNORECASE,
)
_EXTENSION = re.compile(r"\.[syzgh](\d{1,9})p", re.ASCII | re.IGNORECASE)
_PORTS = re.compile(r"\[number of ports\] ?(\S*)")

# The number of a line, and its words.
_Line = tuple[int, Iterator[str]]


class Touchstone(NamedTuple):
    # None if the content gives no count, and then `problem` says why.
    ports: int | None
    # The count that an extension such as .s4p promises.
    named_ports: int | None = None
    problem: str = ""


class _NoCount(Exception):
    pass


def read_touchstone(path: Path) -> Touchstone:
    """Reads up to [Number of Ports], or to the end of the first frequency. It never raises."""
    extension = _EXTENSION.fullmatch(path.suffix)
    named = int(extension[1]) if extension else None
    try:
        with open_text(path) as stream:
            return Touchstone(_ports(_lines(stream)), named)
    except _NoCount as error:
        return Touchstone(None, named, str(error))
    except OSError as error:
        return Touchstone(None, named, f"it cannot be read: {error.strerror}")


def _ports(lines: Iterator[_Line]) -> int:
    for number, words in lines:
        first = next(words)
        if first.startswith("#"):
            continue
        rest = chain([(number, chain([first], words))], lines)
        return _declared_ports(rest) if first.startswith("[") else _ports_of_data(rest)
    raise _NoCount("it has no network data")


def _declared_ports(lines: Iterable[_Line]) -> int:
    for number, words in lines:
        start = " ".join(islice(words, 4)).lower()
        if start.startswith("[network data]"):
            break
        if found := _PORTS.match(start):
            if not re.fullmatch(r"\+?0{0,9}[1-9][0-9]{0,8}", found[1]):
                raise _NoCount(f"[Number of Ports] on line {number} is not a positive integer")
            return int(found[1])
    raise _NoCount("it has keywords, but no [Number of Ports] before its data")


def _ports_of_data(lines: Iterable[_Line]) -> int:
    """Values come in pairs, so only a line that starts a frequency has an odd count of numbers."""
    total = 0
    for number, words in lines:
        count = _count_numbers(number, words)
        if total and count % 2:
            break
        total += count
    ports = math.isqrt(total // 2)
    if not ports or total != 2 * ports * ports + 1:
        raise _NoCount(f"its first frequency has {total - 1} numbers, which fits no count of ports")
    return ports


def _count_numbers(number: int, words: Iterator[str]) -> int:
    count = 0
    for word in words:
        # Option lines after the first are ignored.
        if not count and word.startswith("#"):
            break
        if not _NUMBER.fullmatch(word):
            raise _NoCount(f"line {number} has {word[:20]!a} where a number should be")
        count += 1
    return count


def _lines(stream: TextIO) -> Iterator[_Line]:
    for number, words in groupby(_words(stream), key=itemgetter(0)):
        yield number, map(itemgetter(1), words)


def _words(stream: TextIO) -> Iterator[tuple[int, str]]:
    """Each word outside comments, with the number of its line."""
    number, unfinished, in_comment = 1, "", False
    while piece := stream.readline(_PIECE):
        if not in_comment:
            text, mark, _ = (unfinished + piece.replace("\x1a", " ")).partition("!")
            words, in_comment = text.split(), bool(mark)
            is_cut = not in_comment and not text[-1].isspace()
            unfinished = words.pop()[:_PIECE] if is_cut else ""
            yield from ((number, word) for word in words)
        if piece.endswith("\n"):
            number, in_comment = number + 1, False
    if unfinished:
        yield number, unfinished
