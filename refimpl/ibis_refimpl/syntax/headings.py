"""The column headings on a keyword's line."""

from functools import lru_cache

import pyparsing as pp

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Place
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax import lines
from ibis_refimpl.syntax.blocks import Block
from ibis_refimpl.syntax.productions import Grammar, parse, shared
from ibis_spec import Keyword, Line

_parse = lru_cache(maxsize=256)(parse)


@shared
def _production(g: Grammar, id: str, in_use: int) -> pp.ParserElement:
    return lines.headings(g, g.profile.keywords[id], in_use)


def read_headings(
    g: Grammar, node: Node, block: Block, form: Line, rows: list[list[str]]
) -> tuple[str, ...]:
    """Read the headings of the columns in use. Return the order of those that may come in any."""
    keyword = node.keyword
    widths = set(map(len, rows))
    in_use = max(widths.intersection(form.counts), default=min(form.counts)) - 1
    found = _parse(_production(g, keyword.id, in_use), block.argument)
    if found is None:
        spellings = {each.lower(): each for each in keyword.headings}
        given = [spellings.get(each.lower(), each) for each in block.argument.split()]
        wanted = " ".join(keyword.headings[: max(in_use, len(given))])
        message = f"[{keyword.name}] {_fault(keyword, given, in_use)}; its headings are {wanted}"
        node.document.fault(f"{keyword.topic}/headings", node, message)
        return ()
    node.headings = [each.value for each in found]
    if word := next((each for each in found if each.text != each.value), None):
        message = f"the standard writes {word.text} as {word.value}"
        place = Place(block.line, block.offset + word.start + 1)
        node.document.fault("syntax/customary-case", place, message)
    order = tuple(each for each in node.headings if each in keyword.unordered_headings)
    return order if len(order) == len(keyword.unordered_headings) else ()


def _fault(keyword: Keyword, given: list[str], in_use: int) -> str:
    free = keyword.unordered_headings
    left = list(given)
    for column, heading in enumerate(keyword.headings):
        if left and (left[0] == heading or (left[0] in free and heading in free)):
            word = left.pop(0)
            if word in left:
                return f"has the heading {word} twice"
        # Optional headings are needed after all where a later column in use needs its own.
        elif {heading, *keyword.headings[column:in_use]} <= set(keyword.optional_headings):
            continue
        elif left:
            return f"has {short(left[0])} where the heading {heading} belongs"
        elif column < in_use:
            absent = [each for each in free if each not in given] if heading in free else [heading]
            return f"lacks the heading {absent[0]}"
    return f"has {short(left[0]) if left else 'a word'}, which is not one of its headings"
