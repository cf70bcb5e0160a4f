"""What a production is made of, and the grammar of one profile, which holds them.

A production is a pyparsing element with a name. It is built when a file first needs it.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property, lru_cache, partial, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import pyparsing as pp

from ibis_spec import Profile

_Arguments = ParamSpec("_Arguments")
_Built = TypeVar("_Built")
_Element = TypeVar("_Element", bound=pp.ParserElement)
_Builder = Callable[Concatenate["Grammar", _Arguments], _Built]

_DIGITS = str.maketrans("123456789", "0" * 9)
_MOST_SHAPES = 512

WORD_END = r"(?!\S)"
LINE_END = r"(?=\s*+\Z)"


class Lexeme(NamedTuple):
    """What a token matched, the value of that, and its offset in the text."""

    text: str
    value: Any
    start: int
    token: "Token"


# A call of the class takes twice as long.
_lexeme = partial(tuple.__new__, Lexeme)


class Token(pp.Token):
    """Like `pp.Combine`, but its definition is matched in one step, as a regular expression.

    `value` converts the text, and refuses it by raising ValueError. `before` is skipped, and
    `after` must follow. Blanks may stand between the tokens of a definition that is `spaced`.
    """

    def __init__(
        self,
        definition: pp.ParserElement,
        value: Callable[[str], Any] = str,
        *,
        before: str = r"\s*+",
        after: str = WORD_END,
        spaced: bool = False,
    ) -> None:
        super().__init__()
        self.definition, self.value = definition, value
        self.before, self.after, self.spaced = before, after, spaced
        self.label = ""
        self.mayIndexError = self.callPreparse = self.skipWhitespace = False

    @cached_property
    def pattern(self) -> str:
        return regex(self.definition, spaced=self.spaced)

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(f"{self.before}({self.pattern}){self.after}")

    @cached_property
    def _many(self) -> re.Pattern[str]:
        return re.compile(rf"(?:(?:{self.pattern}){self.after}\n)*+")

    def matches_each(self, words: Iterable[str]) -> bool:
        """For a token that holds no blank: whether its definition takes each word, in one step."""
        return bool(self._many.fullmatch("\n".join([*words, ""])))

    def labelled(self, label: str) -> "Token":
        """A copy that the syntax reference shows with the name of its field."""
        token = copy(self)
        token.label = label
        return token

    def read(self, word: str) -> Any:
        """The value of a word that stands alone. Raises ValueError if it is not this token."""
        if self.regex.fullmatch(word):
            return self.value(word)
        raise ValueError(word)

    def takes(self, word: str) -> bool:
        try:
            self.read(word)
        except ValueError:
            return False
        return True

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        if match := self.regex.match(instring, loc):
            try:
                text = match[1]
                return match.end(), [_lexeme((text, self.value(text), match.start(1), self))]
            except ValueError:
                pass
        raise pp.ParseException(instring, loc, self.errmsg, self)

    def _generateDefaultName(self) -> str:
        return str(self.definition)


END = pp.StringEnd().set_name("EOL")


def either(first: Token, *others: Token) -> Token:
    """Alternatives as one token. The first that takes the text gives its value."""

    def value(text: str) -> Any:
        for each in (first, *others[:-1]):
            if each.regex.fullmatch(text):
                return each.value(text)
        return others[-1].value(text)

    if not others:
        return first
    return Token(pp.MatchFirst([first, *others]), value, after=others[-1].after)


def spelling(*words: str, after: str = WORD_END) -> Token:
    """One of some fixed words in any letter case. Its value is the word as given here."""
    proper = {each.lower(): each for each in reversed(words)} | {each: each for each in words}
    literals = pp.MatchFirst(map(pp.CaselessLiteral, words))
    return Token(literals, lambda text: proper.get(text) or proper[text.lower()], after=after)


def mark(character: str) -> Token:
    """Punctuation, which needs no blank around it."""
    return Token(pp.Literal(character), after="")


def regex(element: pp.ParserElement, *, spaced: bool = True) -> str:
    """A regular expression for a production, less the conditions on its values."""
    match element:
        case Token():
            return element.before + element.pattern + element.after if spaced else element.pattern
        case pp.Regex():
            pattern = str(element.pattern)
            return f"(?:{pattern})" if "|" in pattern else pattern
        case pp.CaselessLiteral():
            return f"(?ai:{re.escape(element.returnString)})"
        case pp.Literal():
            return re.escape(element.match)
        case pp.StringEnd():
            return LINE_END
    parts = [regex(each, spaced=spaced) for each in element.recurse()]
    match element:
        case pp.And():
            return "".join(parts)
        case pp.MatchFirst():
            return f"(?:{'|'.join(parts) or '(?!)'})"
        case pp.NotAny():
            return f"(?!{parts[0]})"
    # A greedy repeat would keep a way back for each turn, and take memory for it.
    repeats: dict[type, str] = {pp.Opt: "?+", pp.ZeroOrMore: "*+", pp.OneOrMore: "++"}
    return f"(?:{parts[0]}){repeats[type(element)]}"


def parse(element: pp.ParserElement, text: str) -> Sequence[Any] | None:
    """What a production makes of a text, or None if it refuses it."""
    try:
        return list(element.parse_string(text))
    except pp.ParseException:
        return None


class LineParser:
    """Parses the lines of one production, each a flat list of lexemes.

    Many lines differ only in their digits. Such a line is first tried with the tokens that the
    production took for the last one, which spares pyparsing its search.
    """

    def __init__(self, production: pp.ParserElement) -> None:
        self._production = production
        self._tokens: dict[str, list[Token]] = {}

    def __call__(self, line: str) -> Sequence[Lexeme] | None:
        shape = line.translate(_DIGITS)
        if tokens := self._tokens.get(shape):
            lexemes, end = [], 0
            try:
                for token in tokens:
                    end, found = token.parseImpl(line, end)
                    lexemes += found
                return lexemes
            except pp.ParseException:
                pass
        parsed = parse(self._production, line)
        if parsed and len(self._tokens) < _MOST_SHAPES:
            self._tokens[shape] = [each.token for each in parsed]
        return parsed


class Lines:
    """Turns offsets into places; `pp.lineno` would count from the start each time."""

    def __init__(self, text: str, first: int = 1) -> None:
        self._starts = [0, *(match.end() for match in re.finditer("\n", text))]
        self._above = first - 1

    def place(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._starts, offset)
        return self._above + line, offset - self._starts[line - 1] + 1


class Production(NamedTuple):
    element: pp.ParserElement
    # What it means, and any condition that its definition does not show.
    note: str


class Grammar:
    """Get one from `grammar`."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        # Those that are built so far.
        self.productions: dict[str, Production] = {}
        self.built: dict[Any, Any] = {}

    def define(self, name: str, element: _Element, note: str = "") -> _Element:
        element.set_name(name).parse_with_tabs()
        self.productions.setdefault(name, Production(element, " ".join(note.split())))
        return element


@lru_cache(maxsize=256)
def grammar(profile: Profile) -> Grammar:
    return Grammar(profile)


def shared(build: _Builder[_Arguments, _Built]) -> _Builder[_Arguments, _Built]:
    """Calls a function once for each grammar and each set of positional arguments."""

    @wraps(build)
    def cached(g: Grammar, /, *args: _Arguments.args, **_: _Arguments.kwargs) -> _Built:
        found: _Built | None = g.built.get((build, args))
        if found is None:
            found = g.built[build, args] = build(g, *args, **_)
        return found

    return cached


def production(build: _Builder[_Arguments, _Element]) -> _Builder[_Arguments, _Element]:
    """Makes a function a production. The syntax reference shows its name and its docstring."""

    @wraps(build)
    def named(g: Grammar, /, *args: _Arguments.args, **_: _Arguments.kwargs) -> _Element:
        return g.define(build.__name__, build(g, *args, **_), build.__doc__ or "")

    return shared(named)


def reads(*builders: Callable[[Grammar], pp.ParserElement]) -> Callable[[_Built], _Built]:
    """Names the productions of a body reader or a file reader, for the syntax reference."""

    def marked(reader: _Built) -> _Built:
        vars(reader)["productions"] = builders
        return reader

    return marked
