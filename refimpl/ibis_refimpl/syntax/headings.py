"""The column headings on a keyword's line."""

from ibis_refimpl.model.nodes import Node, Place
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.blocks import Block
from ibis_spec import Keyword, Line


def read_headings(node: Node, block: Block, form: Line, lines: list[tuple[int, str]]) -> Line:
    """Check the headings against the columns in use, and return the form that they give a row."""
    keyword = node.keyword
    spellings = {each.lower(): each for each in keyword.headings}
    words = block.argument.split()
    given = [spellings.get(each.lower(), each) for each in words]
    widths = {len(text.split()) for _, text in lines}
    in_use = max(widths.intersection(form.counts), default=min(form.counts)) - 1
    if fault := _fault(keyword, given, in_use):
        wanted = " ".join(keyword.headings[: max(in_use, len(given))])
        message = f"[{keyword.name}] {fault}; its headings are {wanted}"
        node.document.fault(f"{keyword.topic}/headings", node, message)
        return form
    node.headings = given
    if changed := [pair for pair in zip(words, given, strict=True) if pair[0] != pair[1]]:
        word, heading = changed[0]
        place = Place(block.line, block.offset + block.argument.index(word) + 1)
        node.document.fault("syntax/letter-case", place, f"the standard writes {word} as {heading}")
    return _reordered(keyword, form, given)


def _fault(keyword: Keyword, given: list[str], in_use: int) -> str | None:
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
    return f"has {short(left[0])}, which is not one of its headings" if left else None


def _reordered(keyword: Keyword, form: Line, given: list[str]) -> Line:
    free = keyword.unordered_headings
    order = [each for each in given if each in free]
    if len(order) < len(free):
        return form
    by_heading = dict(zip(keyword.headings, form.fields[1:], strict=False))
    columns = iter(order)
    fields = (by_heading[next(columns) if each in free else each] for each in by_heading)
    return form._replace(fields=(form.fields[0], *fields, *form.fields[len(by_heading) + 1 :]))
