"""A parser's own words on a failure, without what differs from file to file."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ibis_corpus import Case
from ibis_harness.causes import words
from ibis_harness.scoring.results import Outcome, Result

MASK = "..."
_LONGEST = 300
# Of a large file, the names that a message may quote are looked for in this much of it.
_SEARCHED = 2_000_000
_TRACEBACK = "Traceback (most recent call last):"
_FRAME = re.compile(r'^\s+File ".*", line \d+, in (\S+)$', re.MULTILINE)
_COMPLAINT = re.compile(r"error|exception|fail|fatal|panic|assert|^E\d+\b", re.IGNORECASE)
_NO_COMPLAINT = re.compile(r"\b(?:0|no) errors|errors\W+0\b|\b(?:warning|note):", re.IGNORECASE)
_LINE = re.compile(r"\bline\W{1,3}(\d{1,9})\b|\.[A-Za-z]{3}[:(](\d{1,9})\b", re.IGNORECASE)
_QUOTED = re.compile(r"""(?<!\w)(?:".*"|'[^']*'(?!\w)|`[^`]*`|\[[^\]]*\])""")
_TOKEN = re.compile(r"(\S*?)([.,:;]*)(?:\s+|$)")
_MASKS = re.compile(r"\.\.\.(?:[.,:;]* \.\.\.)+")
# A message that is made of these says that something is wrong, and not what.
_EMPTY_WORDS = """
    a an at bad by can cannot char character code col column could end ends error errors exception
    exited expected expecting fail failed failure fatal file found got illegal in input invalid is
    keyword line load near no not of on or parse parseerror parser parsing read rejected syntax
    syntaxerror text the to token unable unexpected unknown unrecognised unrecognized unsupported
    valid valueerror was with
"""
_EMPTY = frozenset(_EMPTY_WORDS.split())
# A model's description may have these, but in a message they are the parser's own.
_SMALL_WORDS = _EMPTY | {"and", "are", "as", "be", "but", "for", "from", "has", "must", "than"}


def said(result: Result, most: int | None = _LONGEST) -> str:
    """The one line of the parser's output that says most about why it failed."""
    lines = [line.strip() for line in result.output.splitlines() if line.strip()]
    if result.outcome is Outcome.TIMEOUT or not lines:
        return ""
    if _TRACEBACK in result.output:
        below = result.output.rpartition(_TRACEBACK)[2].splitlines()
        return next((line for line in below if line[:1].strip()), lines[-1])[:most]
    complaints = (e for e in lines if _COMPLAINT.search(e) and not _NO_COMPLAINT.search(e))
    return next(complaints, lines[-1 if result.outcome is Outcome.CRASH else 0])[:most]


def function(result: Result) -> str:
    """The function in which a Python parser crashed. Where a stack overflows is chance."""
    frames = [] if "RecursionError" in result.output else _FRAME.findall(result.output)
    return next((each for each in reversed(frames) if not each.startswith("<")), "")


def line_named(result: Result) -> int | None:
    if result.lines:
        return result.lines[0]
    match = None if result.outcome is Outcome.CRASH else _LINE.search(said(result))
    return int(match[1] or match[2]) if match else None


def masked(result: Result, case: Case | None) -> str:
    """The message, with a mask for each number, quotation and word of the file."""
    # Cut first, a long message would end at another word for each length of what it quotes.
    if not (message := _QUOTED.sub("0", said(result, None))):
        return ""
    names = _words_in(case.files()[case.file][:_SEARCHED]) if case else frozenset()
    kept = [
        (MASK if word in names or re.search(r"\d|\w\.\w", word) else word) + marks
        for word, marks in _TOKEN.findall(message)
    ]
    return _MASKS.sub(MASK, " ".join(kept).strip()).replace(f"{MASK}.", MASK)[:_LONGEST]


@lru_cache(maxsize=8)
def _words_in(content: bytes) -> frozenset[str]:
    """The words of the data. Those of comments and running text would match any sentence."""
    found: set[str] = set()
    is_text = False
    for line in content.decode("latin-1").splitlines():
        data = line.partition(words.DEFAULT_COMMENT)[0]
        if heading := words.KEYWORD_LINE.match(data):
            keyword = words.keyword_named(heading["name"])
            is_text = bool(keyword and keyword.body == "text")
            data = data[heading.end() :]
        if not is_text:
            found.update(data.replace("=", " ").split())
    return frozenset(found) - _SMALL_WORDS


def is_vague(message: str) -> bool:
    """Whether a masked message would fit any fault."""
    found = re.findall(r"[a-z_]+", message.lower())
    return all(word in _EMPTY or words.keyword_named(word) for word in found)


def alike(one: str, other: str) -> bool:
    """Whether two masked messages differ only where one has a mask."""
    ones, others = one.split(), other.split()
    pairs = zip(ones, others, strict=False)
    return len(ones) == len(others) and all(
        a == b or a.startswith(MASK) or b.startswith(MASK) for a, b in pairs
    )


def templates(messages: Iterable[str]) -> dict[str, str]:
    """For each masked message, the first that is like it. A word may be a name in just one file."""
    chosen: dict[str, str] = {}
    firsts: list[str] = []
    for message in messages:
        if message not in chosen:
            chosen[message] = next((each for each in firsts if alike(each, message)), message)
            firsts += [message] if chosen[message] == message else []
    return chosen
