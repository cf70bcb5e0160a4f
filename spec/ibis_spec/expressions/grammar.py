"""CEL's syntax, without maps, messages, bytes and unsigned integers."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

MACROS = ("all", "exists", "exists_one", "filter", "map")
_DEEPEST = 60
_WORDS = {"true": True, "false": False, "null": None}
_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_LOOP = re.compile(rf"\s*({_NAME})\s+in\s(.*)", re.S)
_SLOT = re.compile(r"\{([^{}]*)\}")
_ESCAPES = {"n": "\n", "t": "\t"}
# What someone who knows IBIS, Python or a spreadsheet is likely to write, outside quotes.
_SLIPS = (
    (r"(?i)\bnot\s+in\b", "write !(x in list)"),
    (r"(?i)\b(and|or|not)\b", "write && for and, || for or, and ! for not"),
    (r"(?<![=!<>])=(?!=)", "write == to compare"),
    (r"<>", "write != for not equal"),
    (r"\b[0-9.]+(?![eE][-+]?[0-9])[A-Za-z]", "a number has no scale letter or unit: 1p is 1e-12"),
    ("[\u2018\u2019\u201c\u201d]", "write a typographic quote as a plain '"),
    (r"(?<![&|])[&|](?![&|])", "write && for and, and || for or"),
)


class ExpressionError(Exception):
    """An expression that cannot be read, or that has no meaning where it stands."""


class Expr(NamedTuple):
    """`kind` is literal, name, list, select, macro, function, method or operator."""

    kind: str
    # The value of a literal, else a name or a sign. A macro's second argument is its variable.
    value: Any
    args: tuple["Expr", ...] = ()

    def walk(self) -> Iterator["Expr"]:
        yield self
        for each in self.args:
            yield from each.walk()

    def __str__(self) -> str:
        if self.kind == "literal":
            words = (word for word, value in _WORDS.items() if value is self.value)
            return next(words, repr(self.value))
        if self.kind == "name":
            return str(self.value)
        if self.kind in ("list", "function"):
            inner = ", ".join(map(str, self.args))
            return f"[{inner}]" if self.kind == "list" else f"{self.value}({inner})"
        first, *rest = (f"({each})" if each.is_compound else str(each) for each in self.args)
        if self.kind == "select":
            return f"{first}.{self.value}"
        if self.kind != "operator":
            return f"{first}.{self.value}({', '.join(map(str, self.args[1:]))})"
        if self.value == "[]":
            return f"{first}[{self.args[1]}]"
        if self.value == "?":
            return f"{first} ? {rest[0]} : {rest[1]}"
        return f"{first} {self.value} {rest[0]}" if rest else f"{self.value}{first}"

    @property
    def is_compound(self) -> bool:
        return self.kind == "operator" and self.value != "[]"


@lru_cache(maxsize=4096)
def parse(text: str) -> Expr:
    import pyparsing as pp

    try:
        tree: Expr = _grammar().parse_string(text, parse_all=True)[0]
        if _depth(tree) <= _DEEPEST:
            return tree
    except pp.ParseBaseException as error:
        bare = re.sub(r"'[^']*'|\"[^\"]*\"", "''", text)
        advice = next((f"; {why}" for slip, why in _SLIPS if re.search(slip, bare)), "")
        rest = text[error.loc :].strip()
        where = f'at "{rest[:24]}"' if rest else "at its end"
        raise ExpressionError(f"this is not valid CEL {where}{advice}") from None
    except RecursionError:
        pass
    raise ExpressionError("this is nested too deeply; write it as several rules")


def parse_loop(text: str) -> tuple[str, Expr]:
    """The variable and the list of `row in self`."""
    match = _LOOP.fullmatch(text)
    if match is None or match[1] in _WORDS:
        raise ExpressionError('write a name, in, and a list, such as "row in self"')
    return match[1], parse(match[2])


def parse_message(text: str) -> list[str | Expr]:
    """The pieces of a message, in which `{...}` is an expression."""
    return [parse(each) if index % 2 else each for index, each in enumerate(_SLOT.split(text))]


def _depth(tree: Expr) -> int:
    return 1 + max(map(_depth, tree.args), default=0)


@cache
def _grammar() -> Any:
    """The productions have the names that CEL's language definition gives them."""
    import pyparsing as pp

    def sign(pattern: str) -> pp.ParserElement:
        return pp.Regex(pattern)

    def chain(operand: pp.ParserElement, signs: str) -> pp.ParserElement:
        return (operand + pp.ZeroOrMore(sign(signs) - operand)).set_parse_action(_from_the_left)

    skip = pp.Suppress
    expr = pp.Forward()
    expr_list = pp.Group(pp.Opt(expr + pp.ZeroOrMore(skip(",") + expr)), aslist=True)
    arguments = skip("(") - expr_list + skip(")")
    ident = sign(rf"(?!in\b){_NAME}")
    number = sign(r"(?:[0-9]*\.)?[0-9]{1,18}(?:[eE][-+]?[0-9]+)?").set_parse_action(_number)
    string = sign(r"""r'[^'\n]*'|r"[^"\n]*"|(['"])(?:(?!\1)[^\\\n]|\\[\\'"nt])*\1""")
    primary = (
        number
        | string.set_parse_action(_string)
        | (ident + pp.Opt(arguments)).set_parse_action(_name_or_call)
        | skip("(") - expr + skip(")")
        | (skip("[") - expr_list + pp.Opt(skip(",")) + skip("]")).set_parse_action(_list)
    )
    step = pp.Group(skip(".") - ident + pp.Opt(arguments) | skip("[") - expr + skip("]"))
    member = (primary + pp.ZeroOrMore(step)).set_parse_action(_member)
    unary = (pp.ZeroOrMore(sign("[!-]")) + member).set_parse_action(_unary)
    addition = chain(chain(unary, "[*/%]"), "[+-]")
    relation = chain(addition, r"[<>=!]=|[<>]|in\b")
    conditional_or = chain(chain(relation, "&&"), r"\|\|")
    choice = conditional_or + pp.Opt(skip("?") - conditional_or + skip(":") + expr)
    expr <<= choice.set_parse_action(_conditional)
    return expr.parse_with_tabs()


def _number(tokens: Any) -> Expr:
    return Expr("literal", int(tokens[0]) if tokens[0].isdigit() else float(tokens[0]))


def _string(tokens: Any) -> Expr:
    text = tokens[0]
    if text[0] == "r":
        return Expr("literal", text[2:-1])
    return Expr("literal", re.sub(r"\\(.)", lambda m: _ESCAPES.get(m[1], m[1]), text[1:-1]))


def _name_or_call(tokens: Any) -> Expr:
    name = tokens[0]
    if len(tokens) > 1:
        return Expr("function", name, tuple(tokens[1]))
    return Expr("literal", _WORDS[name]) if name in _WORDS else Expr("name", name)


def _list(tokens: Any) -> Expr:
    return Expr("list", None, tuple(tokens[0]))


def _member(tokens: Any) -> Expr:
    tree: Expr = tokens[0]
    for first, *call in tokens[1:]:
        if isinstance(first, Expr):
            tree = Expr("operator", "[]", (tree, first))
        elif call:
            tree = Expr("macro" if first in MACROS else "method", first, (tree, *call[0]))
        else:
            tree = Expr("select", first, (tree,))
    return tree


def _unary(tokens: Any) -> Expr:
    tree: Expr = tokens[-1]
    for each in reversed(tokens[:-1]):
        if each == "-" and tree.kind == "literal" and type(tree.value) in (int, float):
            tree = Expr("literal", -tree.value)
        else:
            tree = Expr("operator", each, (tree,))
    return tree


def _from_the_left(tokens: Any) -> Expr:
    tree: Expr = tokens[0]
    for each, operand in zip(tokens[1::2], tokens[2::2], strict=True):
        tree = Expr("operator", each, (tree, operand))
    return tree


def _conditional(tokens: Any) -> Expr:
    first: Expr = tokens[0]
    return Expr("operator", "?", tuple(tokens)) if len(tokens) > 1 else first
