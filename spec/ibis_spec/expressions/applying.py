"""Applies an assertion to one keyword of a file."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

from ibis_spec.definitions import Assertion, slug
from ibis_spec.expressions.evaluation import BLOCK, MEMO, Variables, evaluate, holds
from ibis_spec.expressions.form import Block, part_of, variable_of
from ibis_spec.expressions.grammar import Expr, parse, parse_loop, parse_message
from ibis_spec.expressions.values import (
    Faulty,
    Items,
    Members,
    Part,
    Unknown,
    frozen,
    items,
    plain,
    shown,
)

_MOST_VALUES = 4


class Violation(NamedTuple):
    place: Any
    message: str


class Outcome(NamedTuple):
    violations: list[Violation]
    # What the file leaves out, for lack of which the assertion was not applied in full.
    needs: dict[str, None]


def apply(assertion: Assertion, block: Block, statement: str = "") -> Outcome:
    """Each place gets one violation at most."""
    run = _Run(assertion, block, statement.rstrip("."))
    found = {each.place: each for each in reversed(list(run.violations()))}
    return Outcome(list(reversed(found.values())), run.needs)


def variables_of(block: Block) -> dict[str, Any]:
    """The keyword, those above it, and the limits. Each is read only if an expression uses it."""
    lineage = list(block.lineage())
    blocks = {variable_of(each.keyword): each for each in reversed(lineage)}
    blocks |= dict(zip(("self", "parent"), lineage, strict=False))
    parts = {name: partial(getattr, each, "part") for name, each in blocks.items()}
    return {**parts, "limits": partial(_limits, block.profile), BLOCK: block, MEMO: {}}


@lru_cache(maxsize=64)
def _limits(profile: Any) -> Part:
    return part_of({slug(name, "_"): value for name, value in profile.limits.items()}, None)


class _Run:
    def __init__(self, assertion: Assertion, block: Block, statement: str) -> None:
        self._assertion, self._block, self._statement = assertion, block, statement
        self.needs: dict[str, None] = {}
        self._firsts: dict[Any, Any] = {}

    def violations(self) -> Iterator[Violation]:
        loops = [parse_loop(each) for each in self._assertion.for_each]
        for variables, place in self._bindings(loops, variables_of(self._block), self._block.place):
            try:
                yield from self._judge(variables, place)
            except Unknown as unknown:
                self._note(unknown.need)

    def _note(self, need: str | None) -> None:
        if need:
            self.needs[need] = None

    def _bindings(
        self, loops: list[tuple[str, Expr]], variables: Variables, place: Any
    ) -> Iterator[tuple[Variables, Any]]:
        if not loops:
            yield variables, place
            return
        (name, source), *inner = loops
        # One faulty field of `[row.a, row.b]` does not hide the other.
        sources = [source._replace(args=(a,)) for a in source.args] if source.kind == "list" else []
        for each in sources or [source]:
            try:
                listed = items(evaluate(each, variables))
            except Unknown as unknown:
                listed = Items((), unknown.need)
            self._note(listed.doubt)
            for item in listed:
                yield from self._bindings(inner, {**variables, name: item}, _place(item, place))

    def _judge(self, variables: Variables, place: Any) -> Iterator[Violation]:
        where, require, unique = self._assertion[1:4]
        if where and not holds(parse(where), variables):
            return
        if require and not holds(parse(require), variables):
            message = self._message(variables) or self._with_values(variables)
            yield Violation(self._at(variables, place), message)
        if unique and plain(value := evaluate(parse(unique), variables)) is not None:
            key, place = frozen(value), self._at(variables, place)
            if key not in self._firsts:
                self._firsts[key] = place
            else:
                said = f"{shown(value)} is already on line {self._firsts[key].line}"
                first = {"first": Part(None, self._firsts[key])}
                message = self._message({**first, **variables}) or f"{said}. {self._statement}"
                yield Violation(place, message)

    def _at(self, variables: Variables, default: Any) -> Any:
        try:
            at = self._assertion.at
            return _place(evaluate(parse(at), variables), default) if at else default
        except Faulty as faulty:
            return faulty.place
        except Unknown:
            return default

    def _message(self, variables: Variables) -> str:
        pieces = parse_message(self._assertion.message)
        variables = {"keyword": f"[{self._block.keyword.name}]", **variables}
        return "".join(each if isinstance(each, str) else _text(each, variables) for each in pieces)

    def _with_values(self, variables: Variables) -> str:
        paths = dict.fromkeys(_paths(parse(self._assertion.require), variables))
        said = [f"{each} is {_text(each, variables)}" for each in paths][:_MOST_VALUES]
        return f"{self._statement} ({', '.join(said)})" if said else self._statement


def _place(value: Any, default: Any) -> Any:
    return value.place if type(value) is Part and value.place is not None else default


def _text(tree: Expr, variables: Variables) -> str:
    try:
        return shown(evaluate(tree, variables))
    except Unknown:
        return "?"


def _paths(tree: Expr, variables: Variables) -> Iterator[Expr]:
    """The parts of an expression that read one number or name from the file."""
    if tree.kind in ("name", "select") or tree.value in ("size", "ports", "sum"):
        try:
            if not isinstance(plain(evaluate(tree, variables)), Items | Members):
                yield tree
        except Unknown:
            pass
    elif tree.kind not in ("macro", "literal") and tree.value != "line":
        for each in tree.args:
            yield from _paths(each, variables)
