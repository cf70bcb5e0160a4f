"""The text of a tree."""

from collections.abc import Iterator
from itertools import zip_longest

from ibis_generators.output.tree import Element, Entry, Node
from ibis_generators.values.written import words
from ibis_spec import Keyword, Profile

COMMENT_CHAR = "Comment Char"
# As IBIS 1.1 and its BIRDs print them. The other keywords have only spaces.
_PRINTED = {
    "GND Clamp": "GND_clamp",
    "POWER Clamp": "POWER_clamp",
    "GND Clamp Reference": "GND_clamp reference",
    "POWER Clamp Reference": "POWER_clamp reference",
    "Pin Mapping": "Pin_Mapping",
    "Diff Pin": "Diff_Pin",
}


def are_alike(profile: Profile) -> bool:
    """Whether a space and an underscore are alike in a keyword, which IBIS 1.1 does not say."""
    return profile.version != "1.1"


def required_spelling(keyword: Keyword, profile: Profile) -> str | None:
    """None if the keyword's name will do."""
    return None if are_alike(profile) else _PRINTED.get(keyword.name)


def lines(node: Node) -> Iterator[Element]:
    """One element for each line, in file order. A keyword stands for its own line."""
    if not node.is_root:
        yield node
    for each in node.content:
        if isinstance(each, Node):
            yield from lines(each)
        else:
            yield each
    if node.closer:
        yield node.closer


def render(node: Node) -> str:
    comment_char = "|"
    text = []
    for element in lines(node):
        text.append(line(element, comment_char) + element.layout.newline)
        if isinstance(element, Node) and element.id == COMMENT_CHAR and element.argument:
            comment_char = "".join(words(element.name))[:1]
    return "".join(text)


def is_written_otherwise(old: Node, new: Node) -> bool:
    """Whether two trees differ in a line. It stops at the first, and skips shared elements."""
    for a, b in zip_longest(lines(old), lines(new)):
        if a is None or b is None:
            return True
        if a is not b and (line(a), a.layout.newline) != (line(b), b.layout.newline):
            return True
    return False


def line(element: Element, comment_char: str = "|") -> str:
    """The element's own line, without its line end."""
    layout = element.layout
    if isinstance(element, Node):
        text = _keyword(element)
    else:
        text = _entry(element) if isinstance(element, Entry) else element.text
    comment = "" if layout.comment is None else comment_char + layout.comment
    return layout.indent + text + layout.trailing + comment


def _keyword(node: Node) -> str:
    argument = words(node.argument.values) if node.argument else []
    name = node.keyword.name if node.spelling is None else node.spelling
    return node.layout.gap.join([f"[{name}]", *argument, *node.headings])


def _entry(entry: Entry) -> str:
    layout = entry.layout
    values = tuple(entry.values[each] for each in entry.columns) or entry.values
    text = layout.gap.join(words(values))
    if not entry.parameter:
        return text
    return entry.parameter.name + (layout.equals if entry.parameter.equals else layout.gap) + text
