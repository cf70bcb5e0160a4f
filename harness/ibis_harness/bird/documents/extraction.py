"""Finds the examples among the lines of a document, and accounts for the other IBIS in it."""

import re
from collections.abc import Collection, Sequence

from ibis_harness.bird.documents import prose
from ibis_harness.bird.documents.lines import Example, Line, Unchecked
from ibis_harness.bird.documents.recognition import Head, Recognizer, as_ascii, code_of
from ibis_refimpl.fragments.shapes import is_ellipsis, split_name
from ibis_spec import Keyword, Profile

_MOST_COMMENTS_ABOVE = 8
# In a text whose prose is written as comments, these start the next topic.
_NEW_TOPIC = re.compile(r"\s*\|[\s|*#]*(?:Keywords?:|Example\b)")
_TREE = re.compile(r"\s*\([A-Za-z_][\w.-]*\s*(?:\(|\||$)")
_STRING_OR_COMMENT = re.compile(r'"[^"]*"|\|[^\n]*')
_BULLET = re.compile(r"\s*[-*\u2022]\s+")
_LONGEST_TREE = 400
_CHANGE_BAR = re.compile(r"\s*\|(?:\*{1,3}|#)(?=[\s[(A-Za-z])\s?")
_DEFINED = re.compile(r"\W*Keywords?:\W*?\[([^][]+)\]")
_NOT_IBIS = re.compile(r"\|\W*not IBIS\b", re.I)
# After more lines of prose than this, rows are no longer taken for those of the last example.
_LONGEST_PAUSE = 3
_AHEAD = 4
NO_KEYWORD = "no keyword shows what this is from; show the keyword, or comment `| not IBIS`"
_NO_CUE = "nothing says that this is an example; put `Example:` above it, or comment `| not IBIS`"


class Extractor:
    def __init__(self, profile: Profile, new: Collection[str] = ()) -> None:
        """`new` are the names, in normal form, of keywords that the profile does not have yet."""
        self._lines = Recognizer(profile, new)
        self.examples: list[Example] = []
        self._drafted = [
            profile.keywords[id]
            for draft in profile.drafts
            for id in (
                () if draft.ratified_in and draft.built_in else draft.data.get("keywords", ())
            )
            if id in profile.keywords
        ]
        # Lines that start as IBIS does, and were read as prose.
        self.passed_over: list[Line] = []
        self.unchecked: list[Unchecked] = []
        self._example: Example | None = None
        self._keyword: Keyword | None = None
        # The keywords and sub-parameters that may not come again, and the ends still to come.
        self._seen: set[str] = set()
        self._ends: list[str] = []
        # Blank lines and comments since the last line of data or prose.
        self._between: list[Line] = []
        self._prose = ""
        self._in_code = self._is_headless = self._is_barred = False
        # The keyword that the text was last about, and the lines of prose since.
        self._last: Keyword | None = None
        self._pause = 0
        # The last lines that were left unchecked go on, as no prose has come since.
        self._is_leaving = False

    def extract(self, lines: Sequence[Line]) -> None:
        index = 0
        while index < len(lines):
            ahead = lines[index + 1 : index + 1 + _AHEAD]
            index += self._take_tree(lines, index) or self._take(lines[index], ahead)
        self._close()

    def _take(self, line: Line, ahead: Sequence[Line]) -> int:
        bare = self._without_bar(line, ahead)
        code = code_of(bare.text)
        if line.is_fence:
            self._close()
            self._in_code, self._between = not self._in_code, []
            self._prose = self._prose if self._in_code else ""
        elif self._example and is_ellipsis(bare.text) and not prose.is_sentence(code):
            self._add(bare, None)
        elif not code.strip():
            self._take_comment(line)
        elif self._example and prose.is_aside(code):
            pass
        elif line.face != "prose" and self._take_ibis(bare, ahead):
            self._is_barred = bare is not line and (self._is_barred or self._has_just_begun())
        else:
            self._take_prose(bare)
        return 1

    def _take_ibis(self, line: Line, ahead: Sequence[Line]) -> bool:
        return (
            self._take_keyword(line)
            or self._take_data(line)
            or self._take_headless(line)
            or self._take_stray(line, ahead)
            or self._take_rows(line)
        )

    def _has_just_begun(self) -> bool:
        lines = self._example.lines if self._example else []
        return sum(bool(code_of(each.text).strip()) for each, _ in lines) == 1

    def _without_bar(self, line: Line, ahead: Sequence[Line]) -> Line:
        """A line without its change bar if that is all that makes it a comment."""
        bare = _unbarred(line)
        if bare is line or (self._example and self._is_barred):
            return bare
        if head := self._lines.head(bare.text, expected=prose.is_cue(self._prose)):
            below = (
                _unbarred(each).text for each in ahead if code_of(_unbarred(each).text).strip()
            )
            has_data = self._lines.is_plain_data(next(below, ""), head.keyword)
            is_sure = head.evidence > 1 or has_data or prose.is_cue(self._prose)
            return bare if is_sure or head.key in self._ends else line
        if self._example:
            return bare if self._lines.is_plain_data(bare.text, self._keyword) else line
        is_expected = prose.is_cue(self._prose)
        return bare if is_expected and self._lines.owner(bare.text, expected=True) else line

    def _take_comment(self, line: Line) -> None:
        bare = _unbarred(line)
        if _NEW_TOPIC.match(line.text) and not self._ends:
            self._close()
        if bare is not line and not self._example and any(map(str.isalpha, bare.text)):
            self._take_prose(bare._replace(face=""))
        elif bare is not line and self._lines.looks_like_ibis(bare.text):
            self.passed_over.append(line)
        self._between.append(line)

    def _take_prose(self, line: Line) -> None:
        self._close()
        code = code_of(line.text)
        goes_on = prose.breaks_off(self._prose) and prose.is_wordy(code) and not self._between
        if line.face == "code" and not (prose.is_sentence(code) or goes_on):
            self._leave([*self._comments_above(), line], NO_KEYWORD)
            self._between = []
            return
        self.passed_over += [line] * (line.face == "code" or self._lines.looks_like_ibis(code))
        self._prose, self._between, self._is_leaving = line.text, [], False
        self._pause += 1
        if defined := _DEFINED.match(code):
            self._last, self._pause = self._lines.named(defined[1]), _LONGEST_PAUSE + 1

    def _leave(self, lines: Sequence[Line], reason: str) -> None:
        title = next(each.text for each in lines if code_of(each.text).strip())
        left = Unchecked(lines[0].number, lines[-1].number, " ".join(title.split()), reason)
        if lines[-1].is_old:
            left = left._replace(reason="the BIRD replaces this text", is_meant=True)
        elif any(_NOT_IBIS.search(each.text) for each in lines):
            left = left._replace(reason="it is marked as not IBIS", is_meant=True)
        if self._is_leaving and reason == NO_KEYWORD:
            above = self.unchecked.pop()
            left = (left if left.is_meant else above)._replace(
                first=above.first, last=left.last, text=above.text
            )
        self.unchecked.append(left)
        self._is_leaving = reason == NO_KEYWORD

    def _take_keyword(self, line: Line) -> bool:
        expected = self._example is not None or self._is_announced(line)
        broken_off = not (self._example or self._between) and prose.breaks_off(self._prose)
        head = self._lines.head(line.text, expected=expected)
        if head is None or (broken_off and not expected) or self._is_set_apart(line, head.evidence):
            return False
        # A keyword that may occur only once, shown again, is another example of it.
        if self._is_headless or (head.key in self._seen and self._between and not self._ends):
            self._close_unless_ended_by(head)
        self._add(line, None, head.evidence + bool(self._comments_above()))
        self._follow(head)
        return True

    def _is_set_apart(self, line: Line, evidence: int) -> bool:
        """Whether a doubtful line is in the body's font, after an example that is set as code."""
        return line.face == "body" and self._is_in_code_face() and not evidence

    def _is_in_code_face(self) -> bool:
        return self._example is not None and self._example.lines[-1][0].face == "code"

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
        is_row = self._lines.is_plain_data(line.text, self._keyword)
        if evidence is None or self._is_set_apart(line, evidence or is_row):
            return False
        if self._starts_again(line):
            return False
        self._add(line, self._keyword, evidence)
        return True

    def _take_stray(self, line: Line, ahead: Sequence[Line]) -> bool:
        """Take a line that reads as English, where its font or its place makes it a faulty row."""
        code = code_of(line.text)
        if self._example is None or prose.is_labelled(code) or prose.is_cue(code):
            return False
        if prose.is_long_sentence(code) and (
            prose.is_finished(code) or prose.opens_a_sentence(code)
        ):
            return False
        is_stray = self._is_in_code_face() if line.face == "code" else self._is_row(line, ahead)
        if is_stray:
            self._add(line, None if code.lstrip()[0] == "[" else self._keyword)
        return is_stray

    def _is_row(self, line: Line, ahead: Sequence[Line]) -> bool:
        code, keyword = code_of(line.text), self._keyword
        is_near = all(each.text.strip() for each in self._between)
        if not (keyword and (keyword.rows or keyword.parameters)) or self._is_set_apart(line, 0):
            return False
        if not is_near or code.lstrip()[0] in "[(" or prose.is_long_sentence(code):
            return False
        below = next((e.text for e in ahead if code_of(e.text).strip() or not e.text.strip()), "")
        if self._lines.is_plain_data(below, keyword):
            return not (prose.is_finished(code) and prose.opens_a_sentence(code))
        goes_on = below[:1].islower() and prose.is_sentence(below) and prose.glue_words(code)
        return not (prose.is_finished(code) or prose.opens_a_sentence(code) or goes_on)

    def _take_rows(self, line: Line) -> bool:
        """Take rows without their keyword: those after a remark, or to be added to a table."""
        code = code_of(line.text)
        if prose.is_sentence(code) or prose.glue_words(code) or self._is_leaving:
            return False
        last = self._keyword if self._example else self._last
        is_announced = self._is_announced(line) and not self._example
        is_close = self._example is not None or self._pause <= _LONGEST_PAUSE
        owners = [last, *self._drafted] if is_announced else [last] * is_close
        test = self._lines.could_be_row if line.face == "code" else self._lines.is_plain_data
        owner = next(
            (e for e in owners if self._lines.could_be_row(code, e) and test(code, e)), None
        )
        if owner is None:
            return False
        self._close()
        self._add(line, owner, 1 + (len(code.split()) > 1))
        assert self._example
        self._example.under, self._keyword, self._is_headless = owner, owner, True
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
        expected = self._example is not None or self._is_announced(line)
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
        first = _unbarred(lines[start])
        if first.face == "prose" or not _TREE.match(first.text):
            return 0
        rest = lines[start : start + _LONGEST_TREE]
        rest = rest if first is lines[start] else list(map(_unbarred, rest))
        text = ""
        for count, line in enumerate(rest, 1):
            text += as_ascii(line.text) + "\n"
            code = _STRING_OR_COMMENT.sub(" ", text)
            is_in_string = '"' in code
            last = code.split("\n")[-2].strip()
            is_prose = last[:1] not in "()" and prose.is_sentence(last)
            is_over = not line.text.strip() if is_in_string else is_prose
            if line.is_fence or line.face == "prose" or is_over:
                return self._add_tree(rest[: count - 1])
            if not is_in_string and code.count("(") <= code.count(")"):
                return self._add_tree(rest[:count])
        return self._add_tree(rest)

    def _add_tree(self, lines: Sequence[Line]) -> int:
        texts = [each.text for each in lines]
        if self._lines.is_ami(texts):
            self._close()
            self._example = Example([(each, None) for each in lines], True, cue=self._prose)
            self._example.is_tree, self._between = True, []
            self._close()
        elif "(Usage" in "".join(texts) or (lines and lines[0].face == "code"):
            self.passed_over.append(lines[0])
        else:
            self.passed_over += lines[:1] if "".join(texts).count("(") > 1 else []
            return 0
        return len(lines)

    def _is_announced(self, line: Line) -> bool:
        return line.face == "code" or prose.is_cue(self._prose)

    def _comments_above(self) -> list[Line]:
        blanks = [index for index, each in enumerate(self._between) if not each.text.strip()]
        return self._between[max(blanks, default=-1) + 1 :]

    def _add(self, line: Line, keyword: Keyword | None, evidence: int = 0) -> None:
        if self._example is None:
            self._example = Example([], self._is_announced(line), self._in_code, cue=self._prose)
            above = self._comments_above()
            self._between = above if len(above) <= _MOST_COMMENTS_ABOVE else []
        self._example.lines += [*((each, None) for each in self._between), (line, keyword)]
        self._example.evidence += evidence
        self._between, self._is_leaving = [], False

    def _close(self) -> None:
        example, self._example, keyword = self._example, None, self._keyword
        self._keyword, self._seen, self._ends = None, set(), []
        self._is_headless = self._is_barred = False
        if example is None:
            return
        lines = [each for each, _ in example.lines]
        is_sure = example.is_announced or example.evidence > 1
        is_set_aside = lines[-1].is_old or any(_NOT_IBIS.search(each.text) for each in lines)
        if is_sure and not is_set_aside:
            self.examples.append(example)
            self._last, self._pause = keyword, 0
        elif is_sure or any(owner for _, owner in example.lines):
            self._leave(lines, _NO_CUE)
        else:
            self.passed_over += (each for each in lines if self._lines.looks_like_ibis(each.text))
        self._prose = self._prose if example.is_announced and not example.is_tree else ""


def _unbarred(line: Line) -> Line:
    bar = _CHANGE_BAR.match(line.text)
    return line._replace(text=line.text[bar.end() :]) if bar else line
