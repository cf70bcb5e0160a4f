"""Characters, lines and the form of keywords: IBIS 7.0 section 3."""

from dataclasses import replace
from itertools import pairwise

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import clone
from ibis_generators.output.rendering import line
from ibis_generators.output.tree import Element, Node, Raw, Verbatim
from ibis_spec import Profile

faults = Faults()


def _content(base: Base) -> list[Element]:
    """Each line but the end keywords, which are in no keyword's content."""
    return [each for node in base.valid.root.walk() for each in node.content]


def _commented(element: Element, comment: str) -> Element:
    return replace(element, layout=element.layout._replace(comment=comment))


@faults.add("syntax/line-too-long")
def long_comment(base: Base) -> Broken:
    """In the twin the line has as many characters as are allowed."""
    most = base.profile.limits["line-length"]
    element = base.pick([each for each in _content(base) if len(line(each)) < most - 1])
    spaced = replace(element, layout=element.layout._replace(trailing=" "))
    comment = "x" * (most - len(line(spaced)) - 1)
    base.valid = base.valid.swap(element, [_commented(spaced, comment)])
    return base.changed(element, _commented(spaced, comment + "x"))


@faults.add("syntax/line-end")
def carriage_returns_alone(base: Base) -> Broken:
    entry = base.valid.entry
    data = base.valid.files[entry].replace(b"\n", b"\r")
    return Broken(base.valid.with_source(entry, Raw(data)), (entry, 1))


@faults.add("syntax/character")
def not_ascii_in_a_comment(base: Base) -> Broken:
    """Degree and micro signs in Latin-1 and in UTF-8, a form feed, an escape and DEL."""
    character = base.pick(["\xb0", "\xb5", "\xc2\xb5", "\x0c", "\x1b", "\x7f"])
    element, comment = base.pick(_content(base)), Verbatim("| 25 C")
    base.valid = base.valid.swap(element, [comment, element])
    return base.changed(comment, replace(comment, text=f"| 25 {character}C"))


@faults.add("syntax/encoding")
def byte_order_mark(base: Base) -> Broken:
    entry = base.valid.entry
    data = ("\ufeff" + base.valid.text).encode(base.pick(["utf-8", "utf-16-le", "utf-16-be"]))
    return Broken(base.valid.with_source(entry, Raw(data)), (entry, 1))


def _takes_no_lines(node: Node) -> bool:
    keyword = node.keyword
    return not (keyword.parameters or keyword.rows or keyword.body or keyword.id == "End")


def _keywords(base: Base) -> list[Node]:
    return list(base.valid.root.walk())[1:]


@faults.add("syntax/stray-line")
def text_below_a_keyword(base: Base) -> Broken:
    node, stray = base.pick(list(filter(_takes_no_lines, _keywords(base)))), Verbatim("stray text")
    return base.changed(node, replace(node, content=(stray, *node.content)), at=stray)


@faults.add("syntax/stray-line")
def text_before_the_first_keyword(base: Base) -> Broken:
    first, stray = base.valid.root.content[0], Verbatim("stray text")
    return Broken(base.valid.swap(first, [stray, first]), stray)


def _is_read(profile: Profile) -> bool:
    """A text that we lack may have any keyword, in any place."""
    return not profile.is_newer


def _before(base: Base, node: Node, new: Element) -> Broken:
    return Broken(base.valid.swap(node, [new, node]), new)


@faults.add("keyword/unknown", applies=_is_read)
def made_up(base: Base) -> Broken:
    text = base.pick(["[Bogus]", "[Bogus Keyword] 1", "[Pins]", "[Pull Up]", "[VoltageRange] 5"])
    return _before(base, base.pick(_keywords(base)[1:]), Verbatim(text))


def _first_section(base: Base) -> Node:
    """No keyword is open before it."""
    return next(each for each in base.valid.root.children if not each.keyword.anywhere)


@faults.add("keyword/misplaced", applies=_is_read)
def before_its_parent(base: Base) -> Broken:
    def is_nested(node: Node) -> bool:
        parents = (name for each in base.profile.named(node.keyword.name) for name in each.parents)
        return all(each in base.profile.keywords for each in parents)

    node = base.pick(list(filter(is_nested, _keywords(base))))
    return _before(base, _first_section(base), clone(node))


def _ends(profile: Profile) -> list[str]:
    ends = (each.end for each in profile.keywords.values() if each.end and not each.unsupported)
    return list(dict.fromkeys(ends))


@faults.add("keyword/misplaced", applies=lambda profile: _is_read(profile) and _ends(profile))
def end_of_nothing(base: Base) -> Broken:
    return _before(base, _first_section(base), Verbatim(f"[{base.pick(_ends(base.profile))}]"))


def _not_after_text(base: Base) -> list[Node]:
    """Below free text, a line that does not start as a keyword does is more text."""
    pairs = pairwise(_keywords(base))
    return [node for before, node in pairs if before.keyword.body != "text"]


@faults.add("keyword/not-in-column-one")
def indented(base: Base) -> Broken:
    node, indent = base.pick(_not_after_text(base)), base.pick([" ", "\t", "    "])
    return base.changed(node, replace(node, layout=node.layout._replace(indent=indent)))


@faults.add("keyword/brackets")
def blank_inside_a_bracket(base: Base) -> Broken:
    node, form = base.pick(_keywords(base)), base.pick([" {}", "{} ", "\t{}", " {} "])
    return base.changed(node, replace(node, spelling=form.format(node.keyword.name)))


@faults.add("keyword/brackets")
def words_too_far_apart(base: Base) -> Broken:
    node = base.pick([each for each in _keywords(base) if " " in each.keyword.name])
    spelling = node.keyword.name.replace(" ", base.pick(["  ", "__", " _"]), 1)
    return base.changed(node, replace(node, spelling=spelling))


def _is_bare(node: Node) -> bool:
    keyword = node.keyword
    return not (keyword.argument or keyword.headings or keyword.body)


@faults.add("keyword/brackets")
def closing_bracket_dropped(base: Base) -> Broken:
    node = base.pick(list(filter(_is_bare, _keywords(base))))
    opened = Verbatim(f"[{node.keyword.name}")
    rest = [*node.content, *filter(None, [node.closer])]
    return Broken(base.valid.swap(node, [opened, *rest]), opened)


@faults.add("keyword/unexpected-argument")
def word_after_a_bare_keyword(base: Base) -> Broken:
    node = base.pick(list(filter(_is_bare, _keywords(base))))
    return base.changed(node, replace(node, headings=("extra",)))
