"""Whether an assertion can fail at all, and whether it can hold.

Each value that is compared with literals is tried at those and between them, and each other
condition as true and as false. That allows more than files can do, so "never" is always right.
"""

import math
from itertools import product
from typing import Any, NamedTuple

from ibis_spec.definitions import Assertion
from ibis_spec.expressions.checking import Checker, Scope, check_assertion
from ibis_spec.expressions.evaluation import holds
from ibis_spec.expressions.grammar import Expr, parse
from ibis_spec.expressions.shapes import NUMBER, Shape
from ibis_spec.expressions.values import Unknown
from ibis_spec.profile import Profile

_MOST_TRIED = 20_000
_LOGIC = ("&&", "||", "!", "?")
_RELATIONS = ("==", "!=", "<", "<=", ">", ">=", "in")


class Outcomes(NamedTuple):
    can_apply: bool
    can_fail: bool
    # `require` is true somewhere that it applies, or is plainly meant to be false.
    can_hold: bool


def outcomes(assertion: Assertion, profile: Profile, id: str) -> Outcomes:
    """Raises `AssertionMistake`."""
    terms = _Terms(Checker(profile), check_assertion(assertion, profile, id))
    where = terms.freed(parse(assertion.where or "true"))
    require = terms.freed(parse(assertion.require)) if assertion.require else None
    domains = terms.domains()
    if math.prod(map(len, domains.values())) > _MOST_TRIED:
        return Outcomes(True, True, True)
    seen = set()
    for values in product(*domains.values()):
        variables = dict(zip(domains, values, strict=True))
        applies = _value(where, variables)
        seen.add((applies, _value(require, variables) if require else False))
    can_apply = any(applies for applies, _ in seen)
    is_ban = assertion.require.strip() == "false" and bool(assertion.for_each or assertion.where)
    can_hold = require is None or is_ban or (True, True) in seen
    return Outcomes(can_apply, (True, False) in seen, can_hold)


def _value(tree: Expr, variables: dict[str, Any]) -> bool | None:
    try:
        return holds(tree, variables)
    except Unknown:
        return None


def _literals(tree: Expr) -> list[Any] | None:
    parts = tree.args if tree.kind == "list" else (tree,)
    return [each.value for each in parts] if all(e.kind == "literal" for e in parts) else None


class _Terms:
    """Puts a variable in place of each part of a condition that depends on the file."""

    def __init__(self, checker: Checker, scope: Scope) -> None:
        self._checker, self._scope = checker, scope
        self._conditions: dict[str, None] = {}
        self._compared: dict[str, tuple[Expr, list[Any]]] = {}

    def freed(self, tree: Expr) -> Expr:
        if not any(each.kind == "name" for each in tree.walk()) and "(" not in str(tree):
            return tree
        if tree.kind == "operator" and tree.value in _LOGIC:
            return tree._replace(args=tuple(map(self.freed, tree.args)))
        if tree.kind == "operator" and tree.value in _RELATIONS and (freed := self._relation(tree)):
            return freed
        is_presence = tree.kind == "function" and tree.value == "has"
        if is_presence and not self._checker.shape(tree.args[0], self._scope).is_optional:
            return Expr("literal", True)
        self._conditions[str(tree)] = None
        return Expr("name", str(tree))

    def _relation(self, tree: Expr) -> Expr | None:
        left, right = tree.args
        if left == right:
            return tree._replace(args=(Expr("literal", 0),) * 2)
        for term, other in ((left, right), (right, left))[: 1 if tree.value == "in" else 2]:
            literals = _literals(other)
            if literals is not None and self._checker.shape(term, self._scope).kind != "list":
                self._compared.setdefault(str(term), (term, []))[1].extend(literals)
                named = (Expr("name", str(term)) if each is term else each for each in tree.args)
                return tree._replace(args=tuple(named))
        return None

    def domains(self) -> dict[str, list[Any]]:
        found: dict[str, list[Any]] = {name: [True, False] for name in self._conditions}
        for name, (term, literals) in self._compared.items():
            shape = self._checker.shape(term, self._scope)
            values = _domain(shape, literals)
            if term.value == "size" and shape.kind == NUMBER.kind:
                values = [0, *(each for each in values if each is not None and each >= 0)]
            found[name] = values
        return found


def _domain(shape: Shape, literals: list[Any]) -> list[Any]:
    field, absent = shape.field, [None] * shape.is_optional
    if field and field.choices:
        return [*field.choices, *field.later_choices, *field.reserved, *absent]
    if shape.kind == "bool":
        return [True, False, *absent]
    texts = ["", "\uffff", *(f"{e}{end}" for e in literals if type(e) is str for end in ("", " "))]
    bounds = (field.minimum, field.above, field.maximum) if field else (None, None, None)
    marks = [0, *(float(each) for each in (*literals, *bounds) if isinstance(each, int | float))]
    least, above, most = bounds
    numbers = [
        each
        for mark in marks
        for each in (math.nextafter(mark, -math.inf), mark, math.nextafter(mark, math.inf))
        if (least is None or each >= least)
        and (above is None or each > above)
        and (most is None or each <= most)
    ]
    kinds: dict[str, list[Any]] = {"string": texts, "number": numbers}
    return list(dict.fromkeys([*kinds.get(shape.kind, [*texts, *numbers]), *absent]))
