"""Blanks, comments and line ends: IBIS 7.0 section 3.2, items 4, 5 and 10."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ibis_generators.output.rendering import COMMENT_CHAR, line, lines
from ibis_generators.output.respelling.places import Places, with_content
from ibis_generators.output.tree import Element, Entry, Layout, Node, Verbatim

_COMMENTS = (
    " note",
    "",
    " [End]",
    "1.0 2.0 3.0 4.0",
    " R_load = 50 | more",
    "=" * 30,
    "\t[Model] x",
)


def _is_free(element: Element) -> bool:
    if isinstance(element, Entry):
        return not element.rigid
    return isinstance(element, Node)


def _laid_out(
    tree: Node, places: Places, where: Callable[[Element], object], **layout: Any
) -> Node:
    def change(element: Element) -> Element:
        if where(element) and places.touches():
            return replace(element, layout=element.layout._replace(**layout))
        return element

    return places.each_line(tree, change)


def spacing(tree: Node, places: Places) -> Node:
    return _laid_out(tree, places, _is_free, gap=places.draw.choice(["  ", "     "]))


def tabs(tree: Node, places: Places) -> Node:
    gap = places.draw.choice(["\t", " \t", "\t\t "])
    return _laid_out(tree, places, _is_free, gap=gap, equals=f"{gap}={gap}")


def equals_sign(tree: Node, places: Places) -> Node:
    holders = (each for each in tree.walk() if each.id not in places.conventions.spaced_keywords)
    entries = (each for node in holders for each in node.parameters)
    marks = {each.mark for each in entries if each.parameter and each.parameter.equals}
    equals = places.draw.choice(["=", " =", "= ", "   =  "])
    return _laid_out(tree, places, lambda element: element.mark in marks, equals=equals)


def indentation(tree: Node, places: Places) -> Node:
    def is_data(element: Element) -> bool:
        return isinstance(element, Entry) and not element.rigid

    return _laid_out(tree, places, is_data, indent=places.draw.choice([" ", "    ", "\t"]))


def trailing_blanks(tree: Node, places: Places) -> Node:
    return _laid_out(tree, places, _is_free, trailing=places.draw.choice([" ", "    ", "\t"]))


def crlf(tree: Node, places: Places) -> Node:
    return _laid_out(tree, places, lambda element: True, newline="\r\n")


def _takes_comment(element: Element) -> bool:
    # The text does not say which character holds on the line that changes it.
    return _is_free(element) and not (isinstance(element, Node) and element.id == COMMENT_CHAR)


def comments(tree: Node, places: Places) -> Node:
    text, trailing = (
        places.draw.choice(_COMMENTS),
        places.draw.choice([" ", ""]),
    )
    return _laid_out(tree, places, _takes_comment, comment=text, trailing=trailing)


def longest_line(tree: Node, places: Places) -> Node:
    """One line, with a comment that takes it to the limit."""
    target = places.draw.choice([each for each in lines(tree) if _takes_comment(each)])

    def change(element: Element) -> Element:
        if element.mark is not target.mark:
            return element
        bare = replace(element, layout=element.layout._replace(comment=""))
        room = places.profile.limits["line-length"] - len(line(bare))
        return replace(bare, layout=bare.layout._replace(comment="-" * room))

    return places.each_line(tree, change)


def _with_lines(tree: Node, places: Places, layout: Layout) -> Node:
    """The tree with a line that says nothing after some of its lines."""

    def change(node: Node) -> Node:
        if node.keyword.body == "text" or node.id == COMMENT_CHAR:
            return node
        content: list[Element] = []
        # Only comments in the first column are said to be allowed before [IBIS Ver].
        may_lead = not node.is_root or (layout.comment is not None and not layout.indent)
        if may_lead and places.touches():
            content.append(Verbatim(layout=layout))
        for each in node.content:
            content.append(each)
            is_leading = node.is_root and all(isinstance(e, Verbatim) for e in content)
            if not isinstance(each, Node) and not is_leading and places.touches():
                content.append(Verbatim(layout=layout))
        return with_content(node, content)

    return places.each_keyword(tree, change)


def blank_lines(tree: Node, places: Places) -> Node:
    return _with_lines(tree, places, Layout(indent=places.draw.choice(["", "  ", "\t"])))


def comment_lines(tree: Node, places: Places) -> Node:
    layout = Layout(
        indent=places.draw.choice(["", "", "  "]),
        comment=places.draw.choice(_COMMENTS),
    )
    return _with_lines(tree, places, layout)


def comment_character(tree: Node, places: Places) -> Node:
    """[Comment Char] on any line after [IBIS Ver], and a comment in the new character."""
    elements = list(lines(tree))
    bare = (replace(each, layout=each.layout._replace(comment=None)) for each in elements)
    # A later respelling may write a sign.
    taken = {*"".join(map(line, bare)), "+", "-"}
    free = [each for each in places.profile.limits["comment-characters"] if each not in taken]
    keyword = places.profile.keywords.get(COMMENT_CHAR)
    if not free or not keyword:
        return tree
    mark = places.draw.choice(sorted(free, key=lambda each: each != "#"))
    new: list[Element] = [
        Node(keyword, Entry((f"{mark}_char",), keyword.argument)),
        Verbatim(layout=Layout(comment=" note")),
    ]
    holders = (each for each in tree.walk() if each.keyword.body != "text")
    movable = {id(each) for node in holders for each in node.content}
    spots = [each for each in elements if id(each) in movable and not isinstance(each, Verbatim)]
    before = places.draw.choice(spots[1:])
    return tree.swap(before, [*new, before])


def text_below(tree: Node, places: Places) -> Node:
    """Text that starts on the line below its keyword."""

    def change(node: Node) -> Node:
        is_text = node.keyword.body == "text" and not node.keyword.argument
        if not (is_text and node.argument and places.touches()):
            return node
        first = replace(node.argument, rigid=True, layout=Layout(newline=node.layout.newline))
        return replace(node, argument=None, content=(first, *node.content))

    return places.each_keyword(tree, change)
