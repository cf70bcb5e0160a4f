"""Loosens each production of the grammar in turn, and looks for a corpus case that then fails.

A loosened production takes what it would refuse. A case catches it if the checker no longer finds
the case's error, while its twin is still legal. A crash catches nothing.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from difflib import SequenceMatcher
from typing import Any
from unittest import mock

import click
import pyparsing as pp

import ibis_corpus
import ibis_refimpl
from ibis_corpus import Case
from ibis_refimpl.areas import registry
from ibis_refimpl.syntax.productions import Grammar, Lexeme, Token, grammar, regex
from ibis_refimpl.syntax.reference import entries
from ibis_spec import standard

# The rules that the refusal of a line leads to. Only their cases are run.
_ON_SYNTAX = re.compile(
    r"malformed|/bad-|too-long|out-of-range|headings|brackets|syntax$|not-closed|unbalanced|one-tree"
)
# A loosened token has the value of the first of these that it takes.
_SAMPLES = ("1", "1/1", "True", '"a"', "a", "Fork", "a.par(b)", "PinP", "AMI(a)")
# What each production that is only a part of tokens takes as well.
_PARTS = {
    "mantissa": r"[^\sA-Za-z/=]++",
    "exponent": r"[^\sA-Za-z/=]++",
    "ami_word": '"(?![^"]*+")',
    "ami_string": '"',
    "ami_leaf": r"\s*+\([^()]*+\)",
}
# What these tokens take as well. Any word would be taken from the alternatives after them.
_WORDS = {"fork": r"(?i:\S*fork\S*)", "identifier": r"[?$]\S*"}
# A sound line of each production that no twin reaches, for a block path or an unclear text.
_LINES = {"table_row": "1 1 1 1", "matrix_line": "1", "begin_emi_model.domain": "Domain Digital"}
# It takes any line that is not blank, so nothing is looser.
_LOOSEST = {"node_declarations.row"}
_define = Grammar.define


class _AnyWord(Token):
    """A token, or any other word, or nothing on a line that has nothing."""

    def __init__(self, strict: Token, word: str) -> None:
        loose, value = strict.definition | pp.Regex(word), _lenient(strict, strict.takes)
        super().__init__(
            loose, value, before=strict.before, after=strict.after, spaced=strict.spaced
        )

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        if instring.strip():
            return super().parseImpl(instring, loc, do_actions)
        return len(instring), [Lexeme("a", self.value(""), loc, self)]


class _AnyLine(pp.And):
    """A production, or the rest of any line, read as the most similar one of the twin."""

    def __init__(self, strict: pp.ParserElement, trial: "_Trial") -> None:
        super().__init__([strict])
        self._trial = trial

    def streamline(self) -> pp.ParserElement:
        return self

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        rest, trial = instring[loc:].lstrip().partition("\n")[0], self._trial
        try:
            strict: Any = super()
            end, found = strict.parseImpl(instring, loc, do_actions)
        except pp.ParseException:
            if trial.is_twin:
                trial.left_to_others.add(rest)
            if rest in trial.left_to_others or not trial.taken or (loc and not rest):
                raise
            like = max(trial.taken, key=lambda each: SequenceMatcher(None, each, rest).ratio())
            return instring.index(rest, loc) + len(rest), list(trial.taken[like])
        trial.taken[rest] = list(found)
        return end, found


class _Trial:
    """One loosened production, on one case and its twin."""

    def __init__(self, name: str) -> None:
        self.name, self.is_twin = name, True
        self.taken: dict[str, list[Any]] = {}
        # What it refuses in the legal twin too, as another production takes that.
        self.left_to_others: set[str] = set()
        self._strict = self._loose = ""

    def define(self, g: Grammar, name: str, element: Any, note: str = "") -> Any:
        if name == self.name:
            element = self._loosened(element)
        elif self._loose and isinstance(element, Token) and self._loose in element.pattern:
            # Its conversion knows nothing of the loosened part.
            strict = re.compile(element.pattern.replace(self._loose, self._strict))
            element.value = _lenient(element, strict.fullmatch)
        return _define(g, name, element, note)

    def _loosened(self, element: Any) -> pp.ParserElement:
        if self.name in _PARTS:
            loose: pp.ParserElement = pp.MatchFirst([element, pp.Regex(_PARTS[self.name])])
            self._strict, self._loose = regex(element), regex(loose)
            return loose
        if self.name == "parameter_file":
            return pp.And(element.exprs[:-1])
        if self.name == "ami_branch":
            parts = element.expr.expr.exprs
            parts[-1] = pp.Opt(parts[-1])
            return element  # type: ignore[no-any-return]
        if isinstance(element, Token):
            return _AnyWord(element, _WORDS.get(self.name, r"\S+"))
        if line := _LINES.get(self.name):
            self.taken[line] = list(element.parse_string(line))
        return _AnyLine(element, self)


def _sample(token: Token) -> Any:
    return next(token.read(each) for each in _SAMPLES if token.takes(each))


def _lenient(token: Token, is_strict: Callable[[str], object]) -> Callable[[str], Any]:
    value, sample = token.value, _sample(token)
    return lambda text: value(text) if is_strict(text) else sample


@contextmanager
def _defining(define: Callable[..., Any]) -> Iterator[None]:
    grammar.cache_clear()
    try:
        with mock.patch.object(Grammar, "define", lambda *args: define(*args)):
            yield
    finally:
        grammar.cache_clear()


def _errors(case: Case) -> set[tuple[str, int]]:
    return {(each.rule, each.line) for each in ibis_refimpl.check(case.path, case.drafts).errors}


def productions() -> list[str]:
    """Those that the checker runs, in any version and with any built-in draft."""
    catalog = standard()
    profiles = [catalog.profile(each) for each in catalog.versions]
    profiles += [catalog.profile(each.applies_over, [each]) for each in catalog.drafts.values()]
    found = (each for profile in profiles for each in entries(Grammar(profile), registry(profile)))
    return sorted({each.name for each in found if each.is_run} - _LOOSEST)


def reached(case: Case) -> set[str]:
    """The productions that are built to read a case."""
    names = set()

    def define(g: Grammar, name: str, *rest: Any) -> Any:
        names.add(name)
        return _define(g, name, *rest)

    with _defining(define):
        _errors(case)
    return names


def catches(name: str, case: Case, twin: Case) -> bool:
    strict, trial = _errors(case), _Trial(name)
    with _defining(trial.define), suppress(Exception):
        if not _errors(twin):
            trial.is_twin = False
            return bool(strict - _errors(case))
    return False


def catchers(names: Iterable[str], cases: Sequence[Case]) -> dict[str, str | None]:
    """For each production, a case that fails if it is loosened, or None."""
    by_id = {each.id: each for each in cases}
    pool = [each for each in cases if any(_ON_SYNTAX.search(one.rule) for one in each.errors)]
    reach = {each.id: reached(each) for each in pool}
    found: dict[str, str | None] = {}
    for name in names:
        words = set(re.split(r"[._]", name))
        tried = [each for each in pool if each.twin and name in reach[each.id]]
        # A case that is named like the production most likely catches it.
        tried.sort(key=lambda each: -len(words & set(re.split(r"\W", f"{each.id} {each.rules}"))))
        hits = (each.id for each in tried if catches(name, each, by_id[each.twin or ""]))
        found[name] = next(hits, None)
    return found


@click.command()
@click.argument("selection", nargs=-1)
@click.option("--verbose", "-v", is_flag=True, help="Name the case that catches each.")
def main(selection: tuple[str, ...], verbose: bool) -> None:
    """Fail if no case catches a loosened production. SELECTION is parts of their names."""
    names = [each for each in productions() if any(part in each for part in selection or [""])]
    if not names:
        raise click.UsageError("no production has such a name")
    found = catchers(names, ibis_corpus.load())
    for name, case in found.items():
        if verbose or not case:
            click.echo(f"{name}: {case or 'no case fails'}")
    caught = sum(map(bool, found.values()))
    click.echo(f"{caught} of {len(found)} loosened productions make a case fail")
    raise SystemExit(caught < len(found))


if __name__ == "__main__":
    main()
