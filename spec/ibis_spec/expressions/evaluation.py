"""Evaluates an expression in CEL's logic of three values.

`false && x` is false and `true || x` is true even if x is unknown, on whichever side it stands.
So a rule gives a finding only where no repair of an earlier fault could take it away.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from ibis_spec.expressions.functions import FUNCTIONS, OPERATORS
from ibis_spec.expressions.grammar import Expr
from ibis_spec.expressions.values import ABSENT, Faulty, Items, Members, Unknown, items, plain

Variables = Mapping[str, Any]
# Under these keys, which no expression can spell, the variables have the `Block` of the rule, and
# the values that are the same all through its loops. Each keyword is a function that reads it.
BLOCK, MEMO = "[block]", "[memo]"


def evaluate(tree: Expr, variables: Variables) -> Any:
    """The value, as a `Part` if the file has it. Raises `Unknown`."""
    return _KINDS[tree.kind](tree, variables)


def holds(tree: Expr, variables: Variables) -> bool:
    value = plain(evaluate(tree, variables))
    if type(value) is not bool:
        raise Unknown
    return value


def _name(tree: Expr, variables: Variables) -> Any:
    if tree.value not in variables:
        raise Unknown
    value = variables[tree.value]
    return value() if callable(value) else value


def _select(tree: Expr, variables: Variables) -> Any:
    owner = plain(evaluate(tree.args[0], variables))
    if owner is None:
        return ABSENT
    if type(owner) is not Members:
        raise Unknown
    return owner.get(tree.value)


def _has(member: Expr, variables: Variables) -> bool:
    owner = evaluate(member.args[0], variables)
    try:
        return _select(member._replace(args=(Expr("literal", owner),)), variables) is not ABSENT
    except Faulty:
        return True


def _call(tree: Expr, variables: Variables) -> Any:
    if tree.value == "has":
        return _has(tree.args[0], variables)
    values = [evaluate(each, variables) for each in tree.args]
    return (FUNCTIONS[tree.value].apply or getattr(variables[BLOCK], tree.value))(*values)


def _operator(tree: Expr, variables: Variables) -> Any:
    sign, args = tree.value, tree.args
    if sign in ("&&", "||"):
        return _decided(((each, variables) for each in args), by=sign == "||")
    if sign == "?":
        return evaluate(args[1] if holds(args[0], variables) else args[2], variables)
    return OPERATORS[sign, len(args)](*[evaluate(each, variables) for each in args])


def _decided(
    conditions: Iterable[tuple[Expr, Variables]], *, by: bool, doubt: str | None = None
) -> bool:
    """`by` if one condition has that value; else the opposite, if all are known."""
    for tree, variables in conditions:
        try:
            if holds(tree, variables) is by:
                return by
        except Unknown as unknown:
            doubt = doubt or unknown.need
    if doubt is not None:
        raise Unknown(doubt)
    return not by


def _macro(tree: Expr, variables: Variables) -> Any:
    """One that uses no variable of a loop is computed once, however many rows ask for it."""
    if MEMO not in variables or not all(callable(variables.get(e)) for e in _free(tree)):
        return _iterate(tree, variables)
    memo = variables[MEMO]
    if tree not in memo:
        try:
            memo[tree] = _iterate(tree, variables)
        except Unknown as unknown:
            memo[tree] = unknown
    if isinstance(memo[tree], Unknown):
        raise Unknown(memo[tree].need)
    return memo[tree]


@lru_cache(maxsize=4096)
def _free(tree: Expr) -> frozenset[str]:
    if tree.kind == "macro":
        source, variable, body = tree.args
        return _free(source) | _free(body) - {variable.value}
    return frozenset([tree.value] * (tree.kind == "name")).union(*map(_free, tree.args))


def _iterate(tree: Expr, variables: Variables) -> Any:
    source, variable, body = tree.args
    listed, scope = items(evaluate(source, variables)), dict(variables)

    def bound() -> Iterator[Any]:
        for each in listed:
            scope[variable.value] = each
            yield each

    if tree.value in ("all", "exists"):
        conditions = ((body, scope) for _ in bound())
        return _decided(conditions, by=tree.value == "exists", doubt=listed.doubt)
    result = Items((), listed.doubt, listed.hidden)
    for each in bound():
        try:
            if tree.value == "map":
                result.append(evaluate(body, scope))
            elif holds(body, scope):
                result.append(each)
        except Unknown as unknown:
            result.doubt = result.doubt or unknown.need
    if tree.value == "exists_one":
        return len(result) < 2 and len(result.sure()) == 1
    return result


def _list(tree: Expr, variables: Variables) -> Items:
    return Items([evaluate(each, variables) for each in tree.args])


_KINDS: dict[str, Callable[[Expr, Variables], Any]] = {
    "literal": lambda tree, _: tree.value,
    "name": _name,
    "list": _list,
    "select": _select,
    "macro": _macro,
    "function": _call,
    "method": _call,
    "operator": _operator,
}
