"""Cuts a file into blocks, each a keyword's line and the lines below it, without comments."""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

from ibis_refimpl.syntax.grammar import keyword
from ibis_refimpl.syntax.productions import grammar, parse
from ibis_spec import Profile
from ibis_spec.definitions import normal

# A line that starts with a bracket, or with words and a closing bracket.
_CANDIDATE = re.compile(r"\n((?:[ \t]*+\[|[A-Za-z][A-Za-z _]{0,40}+(?<! )\])[^\n]*+)")
_HEAD = re.compile(r"([ \t]*+)(\[?)([^\]]*+)(\]?)")
_NEW_COMMENT = re.compile(r"[ \t]*(\S)_char(?![A-Za-z0-9_])", re.I)
_DEFAULT_COMMENT = "|"
_LOOKAHEAD = 4000
_MOST_WORDS = 5
_parse = lru_cache(maxsize=1024)(parse)


class Block:
    __slots__ = ("argument", "body", "column", "flaw", "key", "line", "name", "offset")

    def __init__(self, name: str, line: int, column: int = 1) -> None:
        self.name = name
        self.key = normal(name)
        self.line = line
        self.column = column
        # The rest of the keyword's line, and how many characters come before it.
        self.argument = ""
        self.offset = 0
        # The lines below, each with a line feed before it.
        self.body = ""
        # What is wrong with the brackets, if anything is.
        self.flaw: str | None = None


class Splitter:
    def __init__(
        self,
        is_keyword: Callable[[str], bool],
        takes_text: Callable[[str], bool],
        required: set[str],
        profile: Profile,
    ) -> None:
        self._is_keyword = is_keyword
        self._takes_text = takes_text
        self._required = required
        self._allowed = profile.limits["comment-characters"]
        self._keyword = keyword(grammar(profile))
        self._comment = _DEFAULT_COMMENT
        # The block that the lines now being read belong to.
        self._owner = Block("", 0)

    def split(self, text: str) -> list[Block]:
        """The blocks of a text. The first has no name, and holds what precedes any keyword."""
        text = "\n" + text
        blocks = [self._owner]
        pieces: list[str] = []
        line = start = 0
        for match, block in self._keyword_lines(text):
            piece = text[start : match.start()]
            line += piece.count("\n") + 1
            start = match.end()
            pieces.append(self._without_comments(piece))
            block.line = line
            blocks.append(block)
            if block.key == "comment char":
                # It may stand anywhere, so the keyword before it goes on below it.
                self._change_comment(block, match[1], text[start : start + _LOOKAHEAD])
                pieces.append("\n")
            else:
                self._owner.body = "".join(pieces)
                self._owner, pieces = block, []
        self._owner.body = "".join([*pieces, self._without_comments(text[start:])])
        return blocks

    def _keyword_lines(self, text: str) -> Iterator[tuple[re.Match[str], Block]]:
        matches = list(_CANDIDATE.finditer(text))
        absent = None
        for match in matches:
            block = self._block(match[1].partition(self._comment)[0])
            if match[1][0] != "[":
                if absent is None:
                    keys = {normal(each[1][1:].partition("]")[0]) for each in matches}
                    absent = self._required - keys
                is_text = block.key not in absent and self._takes_text(self._owner.key)
                if is_text or not self._is_keyword(block.key):
                    continue
            yield match, block

    def _block(self, line: str) -> Block:
        end = line.find("]") + 1
        if found := _parse(self._keyword, line[:end]):
            block = Block(found[1].text, 0)
            block.offset, block.argument = end, line[end:]
            return block
        return self._refused(line, end)

    def _refused(self, line: str, end: int) -> Block:
        """What a line was meant to be, and what is wrong with it besides its column."""
        indent, opening, name, closing = _HEAD.findall(line[:end] or line)[0]
        name = name if closing else self._known_start(name)
        block = Block(name.strip(), 0, len(indent) + 1)
        block.offset = end or len(indent) + 1 + len(name)
        block.argument = line[block.offset :]
        if not (opening and closing):
            block.flaw = f"has no {'closing' if opening else 'opening'} bracket"
        elif name != block.name:
            block.flaw = "has a blank just inside a bracket"
        elif not _parse(self._keyword, f"[{name}]"):
            block.flaw = "needs exactly one space or underscore between its words"
        return block

    def _known_start(self, text: str) -> str:
        ends = [each.end() for each in re.finditer(r"\S+", text[:80])][:_MOST_WORDS]
        known = (text[:end] for end in reversed(ends) if self._is_keyword(normal(text[:end])))
        return next(known, text)

    def _change_comment(self, block: Block, line: str, ahead: str) -> None:
        match = _NEW_COMMENT.match(line, block.offset)
        if match is None:
            return
        old, new = self._comment, match[1]
        rest = line[match.end() :].partition(old)[0].partition(new)[0]
        block.argument = match[0] + rest
        # A character that is not allowed is still taken if the file goes on to use it.
        if new in self._allowed or ahead.count(f"\n{new} ") > ahead.count(f"\n{old}"):
            self._comment = new

    def _without_comments(self, text: str) -> str:
        return _comment_pattern(self._comment).sub("", text) if self._comment in text else text


@cache
def _comment_pattern(character: str) -> re.Pattern[str]:
    return re.compile(re.escape(character) + r"[^\n]*+")
