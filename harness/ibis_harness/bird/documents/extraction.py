"""Finds the examples among the lines of a document."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ibis_harness.bird.documents import prose
from ibis_harness.bird.documents.recognition import Head, Recognizer, as_ascii, code_of
from ibis_harness.bird.documents.text import Line
from ibis_refimpl.fragments.shapes import is_ellipsis, split_name
from ibis_spec import Keyword, Profile

_MOST_COMMENTS_ABOVE = 8
# In a text whose prose is written as comments, these start the next topic.
_NEW_TOPIC = re.compile(r"\s*\|[\s|*#]*(?:Keywords?:|Example\b)")
_TREE = re.compile(r"\s*\([A-Za-z_][\w.-]*\s*(?:\(|\||$)")
_STRING_OR_COMMENT = re.compile(r'"[^"]*"|\|[^\n]*')
_BULLET = re.compile(r"\s*[-*\u2022]\s+")
_LONGEST_TREE = 400


@dataclass
class Example:
    # Each line, with the keyword whose row or sub-parameter it is.
    lines: list[tuple[Line, Keyword | None]] = field(default_factory=list)
    # The text says that an example follows, or sets it as code.
    is_announced: bool = False
    is_code: bool = False
    # It is from an .ami file.
    is_tree: bool = False
    # How much shows that it is IBIS, and no list of keywords or labels of a figure.
    evidence: int = 0


class Extractor:
    def __init__(self, profile: Profile) -> None:
        self._lines = Recognizer(profile)
        self.examples: list[Example] = []
        # Lines that start with a keyword, and were read as prose.
        self.passed_over: list[Line] = []
        self._example: Example | None = None
        self._keyword: Keyword | None = None
        # The keywords and sub-parameters that may not come again, and the ends still to come.
        self._seen: set[str] = set()
        self._ends: list[str] = []
        # Blank lines and comments since the last line of data or prose.
        self._between: list[Line] = []
        self._prose = ""
        self._in_code = self._is_headless = False

    def extract(self, lines: Sequence[Line]) -> None:
        index = 0
        while index < len(lines):
            index += self._take_tree(lines, index) or self._take(lines[index])
        self._close()

    def _take(self, line: Line) -> int:
        code = code_of(line.text)
        if line.is_fence:
            self._close()
            self._in_code, self._prose, self._between = not self._in_code, "", []
        elif self._example and is_ellipsis(line.text) and not prose.is_sentence(code):
            self._add(line, None)
        elif not code.strip():
            if _NEW_TOPIC.match(line.text) and not self._ends:
                self._close()
            self._between.append(line)
        elif not (self._take_keyword(line) or self._take_data(line) or self._take_headless(line)):
            self._close()
            self.passed_over += [line] if self._lines.names_a_keyword(code) else []
            self._prose, self._between = line.text, []
        return 1

    def _take_keyword(self, line: Line) -> bool:
        expected = self._example is not None or self._is_announced()
        broken_off = not (self._example or self._between) and prose.breaks_off(self._prose)
        head = self._lines.head(line.text, expected=expected)
        if head is None or (broken_off and not expected):
            return False
        # A keyword that may occur only once, shown again, is another example of it.
        if self._is_headless or (head.key in self._seen and self._between and not self._ends):
            self._close_unless_ended_by(head)
        self._add(line, None, head.evidence + bool(self._comments_above()))
        self._follow(head)
        return True

    def _close_unless_ended_by(self, head: Head) -> None:
        is_own = self._is_headless and self._lines.belongs_with(head, self._keyword)
        self._is_headless = False
        if not is_own:
            self._close()

    def _follow(self, head: Head) -> None:
        self._keyword = keyword = head.keyword
        if head.key in self._ends:
            del self._ends[self._ends.index(head.key) :]
        elif keyword and keyword.end:
            self._ends.append(head.end)
        if keyword and keyword.repeat:
            self._seen -= self._lines.below(keyword)
        elif keyword:
            self._seen.add(head.key)
        if head.key == "end":
            self._close()

    def _take_data(self, line: Line) -> bool:
        if self._example is None:
            return False
        if bullet := _BULLET.match(line.text):
            line = line._replace(text=line.text[bullet.end() :])
        is_near = not bullet and all(each.text.strip() for each in self._between)
        evidence = self._lines.data(line.text, self._keyword, is_near=is_near)
        if evidence is None or self._starts_again(line):
            return False
        self._add(line, self._keyword, evidence)
        return True

    def _starts_again(self, line: Line) -> bool:
        """Whether a line begins another example that has no keyword."""
        name = split_name(code_of(line.text))[0]
        parameter = self._keyword.parameters.get(name) if self._keyword else None
        if self._is_headless and name == "1" and self._example:
            # The numbers of the rows start again, after a line that could not be made out.
            names = [split_name(each.text)[0] for each, _ in self._example.lines]
            return name in names and not names[-1].isdigit()
        if parameter is None:
            owner = self._lines.owner(line.text, expected=True)
            return owner is not None and bool(self._between) and name in owner.parameters
        is_again = self._is_headless and not parameter.repeat and name in self._seen
        self._seen.add(name)
        return is_again

    def _take_headless(self, line: Line) -> bool:
        expected = self._example is not None or self._is_announced()
        owner = self._lines.owner(line.text, expected=expected)
        if owner is None:
            return False
        self._close()
        self._add(line, owner, 1 + expected)
        self._keyword, self._is_headless = owner, True
        self._seen.add(split_name(code_of(line.text))[0])
        return True

    def _take_tree(self, lines: Sequence[Line], start: int) -> int:
        """Take the parameters of an .ami file that start here. Return how many lines they have."""
        if not _TREE.match(lines[start].text):
            return 0
        text = ""
        for count, line in enumerate(lines[start : start + _LONGEST_TREE], 1):
            text += as_ascii(line.text) + "\n"
            code = _STRING_OR_COMMENT.sub(" ", text)
            is_in_string = '"' in code
            last = code.split("\n")[-2].strip()
            is_prose = last[:1] not in "()" and prose.is_sentence(last)
            if line.is_fence or (not line.text.strip() if is_in_string else is_prose):
                return self._add_tree(lines[start : start + count - 1])
            if not is_in_string and code.count("(") <= code.count(")"):
                return self._add_tree(lines[start : start + count])
        return 0

    def _add_tree(self, lines: Sequence[Line]) -> int:
        if self._lines.is_ami([each.text for each in lines]):
            self._close()
            self.examples.append(Example([(each, None) for each in lines], is_tree=True))
            self._between = []
        elif "(Usage" not in "".join(each.text for each in lines):
            return 0
        return len(lines)

    def _is_announced(self) -> bool:
        return self._in_code or prose.is_cue(self._prose)

    def _comments_above(self) -> list[Line]:
        blanks = [index for index, each in enumerate(self._between) if not each.text.strip()]
        return self._between[max(blanks, default=-1) + 1 :]

    def _add(self, line: Line, keyword: Keyword | None, evidence: int = 0) -> None:
        if self._example is None:
            self._example = Example(is_announced=self._is_announced(), is_code=self._in_code)
            above = self._comments_above()
            self._between = above if len(above) <= _MOST_COMMENTS_ABOVE else []
        self._example.lines += [*((each, None) for each in self._between), (line, keyword)]
        self._example.evidence += evidence
        self._between = []

    def _close(self) -> None:
        example, self._example = self._example, None
        self._keyword, self._seen, self._ends, self._is_headless = None, set(), [], False
        if example is None:
            return
        if example.is_announced or example.evidence > 1:
            self.examples.append(example)
        else:
            heads = (each for each, _ in example.lines if self._lines.names_a_keyword(each.text))
            self.passed_over += heads
        self._prose = self._prose if example.is_announced else ""
