"""The productions of arguments, headings, sub-parameters and rows, built from the spec data."""

from collections.abc import Callable
from typing import Any

import pyparsing as pp

from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.syntax import grammar
from ibis_refimpl.syntax.productions import END, Grammar, Token, either, mark, shared, spelling
from ibis_spec import Field, Keyword, Line, Parameter
from ibis_spec.definitions import slug
from ibis_spec.derived import bounds

TRIPLES = ("corners", "ramp")
_TYPES: dict[str, Callable[[Grammar], Token]] = {
    "text": grammar.text,
    "integer": grammar.integer,
    "number": grammar.number,
    "corners": grammar.number,
    "value": grammar.number,
    "ramp": grammar.fraction,
}


def argument(g: Grammar, keyword: Keyword, form: Line) -> pp.ParserElement:
    return g.define(_name(keyword, "argument"), pp.And([*_fields(g, form), END]))


def row(g: Grammar, keyword: Keyword, form: Line) -> pp.ParserElement:
    if keyword.rows and keyword.rows.table:
        return grammar.table_row(g)
    return g.define(_name(keyword, "row"), pp.And([*_fields(g, form), END]))


def sub_parameter(g: Grammar, keyword: Keyword, parameter: Parameter) -> pp.ParserElement:
    after = r"(?![^\s=])" if parameter.equals else r"(?!\S|\s*+=)"
    name = spelling(parameter.name, *parameter.aliases, after=after)
    head = [name, mark("=")] if parameter.equals else [name]
    line = pp.And([*head, *_fields(g, parameter.line), END])
    return g.define(_name(keyword, parameter.name), line)


def headings(g: Grammar, keyword: Keyword, in_use: int) -> pp.ParserElement:
    """The headings of a keyword whose rows have `in_use` columns after the first."""
    free, optional = keyword.unordered_headings, set(keyword.optional_headings)
    rest: list[pp.ParserElement] = []
    for column, heading in reversed(list(enumerate(keyword.headings))):
        word = spelling(*free) if heading in free else spelling(heading)
        # Optional headings are needed after all where a later column in use needs its own.
        is_optional = {heading, *keyword.headings[column:in_use]} <= optional
        rest = [pp.Opt(word) if is_optional else word, *rest]
        rest = [pp.Opt(pp.And(rest))] if column >= in_use else rest
    line = pp.And([*rest, END])
    if free:
        line.add_condition(lambda _, __, found: len({each.value for each in found}) == len(found))
    note = "Each column in use has its heading, once." if len(keyword.headings) > 1 else ""
    return g.define(_name(keyword, "headings"), line, note)


def tokens(g: Grammar, field: Field) -> list[Token]:
    """The token of each entry of a field: three for the corners, else one."""
    if field.type == "choice":
        token = spelling(*field.choices)
    else:
        token = _bounded(g, field, _TYPES.get(field.type, grammar.word)(g))
    if field.type in TRIPLES:
        other = either(grammar.na(g), token) if field.na else token
        return [token, other, other]
    if field.type == "value":
        token = either(grammar.string(g), token)
    if field.or_name:
        token = either(grammar.identifier(g), token)
    if field.max_length is not None and field.refuses_longer:
        token = _limited(g, token, field.max_length)
    fixed = [grammar.na(g)] if field.na else []
    fixed += [spelling(*field.reserved)] if field.reserved else []
    return [token if field.type == "words" else either(*fixed, token)]


def _fields(g: Grammar, form: Line) -> list[pp.ParserElement]:
    most = max((each for each in form.counts if each <= len(form.fields)), default=0)
    rest: list[pp.ParserElement] = []
    for count, field in reversed(list(enumerate(form.fields[:most]))):
        first, *others = tokens(g, field)
        if others:
            rest = [_triple(g, [first, *others]), *rest]
        else:
            token = first if form.lone else first.labelled(field.name)
            rest = [pp.OneOrMore(token) if field.type == "words" else token, *rest]
        rest = [pp.Opt(pp.And(rest))] if count in form.counts else rest
    return rest


def _triple(g: Grammar, tokens: list[Token]) -> pp.ParserElement:
    typ, other, _ = tokens
    name = typ.name.replace("number", "corners").replace("fraction", "fraction_corners")
    name += "_without_na" if other is typ else ""
    if name not in g.productions:
        g.define(name, pp.And(map(Token.labelled, tokens, CORNERS)))
    return g.productions[name].element


def _bounded(g: Grammar, field: Field, token: Token) -> Token:
    least, above, most = field.minimum, field.above, field.maximum
    if (least, above, most) == (None, None, None) or field.type == "ramp":
        return token

    def holds(_: str, value: float) -> bool:
        return not (
            (least is not None and value < least)
            or (above is not None and value <= above)
            or (most is not None and value > most)
        )

    words = bounds(field).replace("-", " minus ")
    return _narrowed(g, token, words, f"It is {bounds(field)}.", holds)


def _limited(g: Grammar, token: Token, most: int) -> Token:
    if token.name == "word":
        return _short_word(g, most)
    note = f"It has at most {most} characters."
    suffix = str(most) if token.name == "text" else f"in {most} characters"
    return _narrowed(g, token, suffix, note, lambda text, _: len(text) <= most)


@shared
def _short_word(g: Grammar, most: int) -> Token:
    return g.define(f"word_{most}", Token(pp.Regex(rf"\S{{1,{most}}}")))


def _narrowed(
    g: Grammar, token: Token, suffix: str, note: str, holds: Callable[[str, Any], bool]
) -> Token:
    def value(text: str) -> Any:
        if holds(text, found := token.value(text)):
            return found
        raise ValueError(text)

    name = slug(f"{token.name} {suffix}", "_")
    if (name, note) not in g.built:
        g.built[name, note] = g.define(name, Token(token, value, after=token.after), note)
    narrowed: Token = g.built[name, note]
    return narrowed


def _name(keyword: Keyword, part: str) -> str:
    return f"{slug(keyword.id, '_')}.{slug(part, '_')}"
