"""Finds the names and operations of an expression that mean nothing, before any file is read."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ibis_spec.definitions import Assertion, slug
from ibis_spec.expressions import shapes
from ibis_spec.expressions.functions import FUNCTIONS
from ibis_spec.expressions.grammar import (
    MACROS,
    Expr,
    ExpressionError,
    parse,
    parse_loop,
    parse_message,
)
from ibis_spec.expressions.shapes import ANY, BOOL, NULL, NUMBER, STRING, Shape, list_of, optional
from ibis_spec.profile import Profile
from ibis_spec.spelling import did_you_mean, or_one_of

Scope = Mapping[str, Shape]
_SCALARS = {"bool": BOOL, "number": NUMBER, "string": STRING}
_NOUNS = {"bool": "true or false", "string": "text", "object": "an object", "any": "a value"}
_OTHER_NAMES = {"len": "size", "length": "size", "count": "size", "any": "exists", "find": "named"}


class AssertionMistake(ExpressionError):
    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def check_assertion(assertion: Assertion, profile: Profile, id: str) -> Scope:
    """The variables of an assertion on a keyword. Raises `AssertionMistake` for its first flaw."""
    scope, checker = shapes.variables(profile, id), Checker(profile)
    for text in assertion.for_each:
        with _blaming("for_each"):
            name, source = parse_loop(text)
            scope[name] = checker.item(source, scope)
    for key, kinds in (("where", "bool"), ("require", "bool"), ("unique", "key"), ("at", "any")):
        if text := getattr(assertion, key):
            with _blaming(key):
                checker.expect(parse(text), kinds, scope)
    with _blaming("at"):
        if assertion.at and not _has_a_line(parse(assertion.at)):
            raise ExpressionError(f"{parse(assertion.at)} is no keyword, row or value of the file")
    with _blaming("message"):
        for piece in parse_message(assertion.message):
            if isinstance(piece, Expr):
                more = {"keyword": STRING} | ({"first": ANY} if assertion.unique else {})
                checker.shape(piece, more | scope)
    return scope


@contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except ExpressionError as error:
        raise AssertionMistake(key, str(error)) from None


def _has_a_line(tree: Expr) -> bool:
    if tree.kind == "operator" and tree.value == "?":
        return all(map(_has_a_line, tree.args[1:]))
    return tree.kind in ("name", "select") or tree.value in ("[]", "named", "package_model")


def _noun(kind: str) -> str:
    if kind in ("lists", "numbers"):
        return f"a list of {kind}"
    return _NOUNS.get(kind) or {"key": "a value or a list of values", "null": "null"}.get(
        kind, f"a {kind}"
    )


def _is(shape: Shape, kind: str) -> bool:
    if kind in ("lists", "numbers"):
        return shape.kind == "list" and _is(shape.item or ANY, kind[:-1])
    if kind == "key":
        return _is(shape.item, kind) if shape.item else shape.kind != "object"
    is_scalar = kind in ("number", "string")
    return kind in ("any", shape.kind) or (shape.kind == "any" and is_scalar)


class Checker:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile

    def shape(self, tree: Expr, scope: Scope) -> Shape:
        kind = "call" if tree.kind in ("function", "method") else tree.kind
        found: Shape = getattr(self, f"_{kind}")(tree, scope)
        return found

    def expect(self, tree: Expr, kinds: str, scope: Scope) -> Shape:
        shape = self.shape(tree, scope)
        if any(_is(shape, each) for each in kinds.split("|")):
            return shape
        advice = ""
        if shape.kind == "object" and (names := shape.members()):
            advice = f"; it has {', '.join(names)}"
        if kinds == "bool" and tree.kind == "select":
            advice = f"; to ask whether the file has it, write has({tree})"
        wanted = " or ".join(map(_noun, kinds.split("|")))
        raise ExpressionError(f"{tree} is {shape.title or _noun(shape.kind)}, not {wanted}{advice}")

    def item(self, tree: Expr, scope: Scope) -> Shape:
        return self.expect(tree, "list", scope).item or ANY

    def _literal(self, tree: Expr, scope: Scope) -> Shape:
        kinds: dict[type, Shape] = {bool: BOOL, str: STRING, type(None): NULL}
        return kinds.get(type(tree.value), NUMBER)

    def _name(self, tree: Expr, scope: Scope) -> Shape:
        name = tree.value
        if name in scope:
            return scope[name]
        key = slug(name, "_")
        owners = (each for each in reversed(list(scope)) if key in scope[each].members())
        if owner := next(owners, None):
            advice = f"; did you mean {owner}.{key}?"
        elif name.upper() in ("NA", "NONE"):
            advice = "; write null for NA"
        else:
            known = f"; write text in 'quotes', or use {', '.join(sorted(scope))}"
            advice = did_you_mean(name, [*scope, "true", "false"]) or known
        raise ExpressionError(f"there is no variable {name}{advice}")

    def _list(self, tree: Expr, scope: Scope) -> Shape:
        found = [self.shape(each, scope) for each in tree.args]
        return list_of(_common(found))

    def _select(self, tree: Expr, scope: Scope) -> Shape:
        source, name = tree.args[0], tree.value
        owner = self.shape(source, scope)
        if name in (members := owner.members()):
            return optional(members[name], owner.is_optional)
        if owner.kind == "object":
            advice = or_one_of(name, members) if members else "; Python reads it, so rules cannot"
            raise ExpressionError(f"{owner.title} has no {name}{advice}")
        advice = f"; write {source} alone"
        # A row whose one column is of words is the list of those words.
        has_members = owner.item is None or owner.item.kind not in ("string", "number")
        if owner.kind == "list" and name != "rows" and has_members:
            advice = f"; write for_each, or {source}.all(x, x.{name} ...)"
        raise ExpressionError(f"{source} is {_noun(owner.kind)}, so it has no {name}{advice}")

    def _macro(self, tree: Expr, scope: Scope) -> Shape:
        if len(tree.args) != 3 or tree.args[1].kind != "name":
            raise ExpressionError(f"write {tree.value} as list.{tree.value}(x, ...)")
        source, variable, body = tree.args
        item = self.item(source, scope)
        result = self.expect(
            body, "any" if tree.value == "map" else "bool", {**scope, variable.value: item}
        )
        return {"map": list_of(result), "filter": list_of(item)}.get(tree.value, BOOL)

    def _call(self, tree: Expr, scope: Scope) -> Shape:
        name, args = tree.value, tree.args
        if name == "has":
            if tree.kind != "function" or [each.kind for each in args] != ["select"]:
                raise ExpressionError("write has with one member, as in has(self.vinl)")
            self.shape(args[0], scope)
            return BOOL
        if name in MACROS:
            raise ExpressionError(f"write {name} as list.{name}(x, ...)")
        if name not in FUNCTIONS:
            advice = or_one_of(_OTHER_NAMES.get(name, name), [*FUNCTIONS, *MACROS, "has"])
            raise ExpressionError(f"there is no function {name}{advice}")
        function = FUNCTIONS[name]
        is_misused = function.is_method != (tree.kind == "method") and name != "size"
        if is_misused or len(args) != len(function.takes):
            raise ExpressionError(f"write {name} as {function.usage}")
        first, *_ = (self.expect(*each, scope) for each in zip(args, function.takes, strict=True))
        if name == "matches" and args[1].kind == "literal":
            _check_pattern(args[1].value)
        if name == "line" and not _has_a_line(args[0]):
            raise ExpressionError(f"{args[0]} is no keyword, row or value of the file")
        return self._result(function.gives, first)

    def _result(self, gives: str, first: Shape) -> Shape:
        if gives == "item":
            return optional(first.item or ANY)
        if gives in _SCALARS:
            return optional(_SCALARS[gives], first.is_optional)
        id, _, many = gives[1:].partition("]")
        if id not in self._profile.keywords:
            raise ExpressionError(f"IBIS {self._profile.version} has no [{id}]")
        shape = shapes.of_keyword(self._profile, self._profile.keywords[id])
        return list_of(shape) if many else optional(shape)

    def _operator(self, tree: Expr, scope: Scope) -> Shape:
        sign, args = tree.value, tree.args
        if sign == "?":
            self.expect(args[0], "bool", scope)
            return _common([self.shape(each, scope) for each in args[1:]])
        if sign == "[]":
            self.expect(args[1], "number", scope)
            return self.item(args[0], scope)
        if sign in ("==", "!=", "in"):
            self._check_equality(tree, scope)
            return BOOL
        kinds = {"&&": "bool", "||": "bool", "!": "bool", "+": "number|string|list"}
        wanted = kinds.get(sign, "number|string" if sign[0] in "<>" else "number")
        found = [self.expect(each, wanted, scope) for each in args]
        _check_alike(args[0], found[0], args[-1], found[-1])
        if sign[0] in "<>":
            return BOOL
        return _common(found)._replace(field=None)

    def _check_equality(self, tree: Expr, scope: Scope) -> None:
        left, right = tree.args
        if tree.value == "in" and right.kind != "list":
            _check_alike(left, self.expect(left, "key", scope), right, self.item(right, scope))
            return
        for other in right.args if tree.value == "in" else [right]:
            kinds = "any" if Expr("literal", None) in (left, other) else "key"
            pair = [self.expect(each, kinds, scope) for each in (left, other)]
            _check_alike(left, pair[0], other, pair[1])


def _common(found: list[Shape]) -> Shape:
    """The shape that covers them all."""
    known = [each for each in found if each.kind != "null" and each != list_of(ANY)] or found
    if len({each.kind for each in known}) != 1:
        return optional(ANY)
    first = shapes.either(known) if known[0].kind == "object" else known[0]
    item = _common([each.item for each in known if each.item]) if first.item else None
    field = first.field if all(each.field == first.field for each in known) else None
    is_optional = any(each.is_optional or each.kind == "null" for each in found)
    return first._replace(item=item, field=field, is_optional=is_optional)


def _check_alike(left: Expr, first: Shape, right: Expr, second: Shape) -> None:
    if first.kind != second.kind and {"any", "null"}.isdisjoint([first.kind, second.kind]):
        is_na = "NA" in (left.value, right.value)
        said = f"{left} is {_noun(first.kind)} and {right} is {_noun(second.kind)}"
        raise ExpressionError(f"{said}, so they do not go together{'; NA is null' * is_na}")
    for tree, shape, other in ((left, first, right), (right, second, left)):
        if shape.field and other.kind == "literal" and isinstance(word := other.value, str):
            field = shape.field
            known = [*field.choices, *field.later_choices, *field.reserved]
            is_respelt = word.upper() in field.reserved
            if word not in known and (field.type == "choice" or is_respelt):
                raise ExpressionError(f"{tree} is never {word!r}{or_one_of(word, known)}")


def _check_pattern(pattern: str) -> None:
    try:
        re.compile(pattern)
    except (re.error, OverflowError) as error:
        raise ExpressionError(f"{pattern!r} is not a regular expression: {error}") from None
