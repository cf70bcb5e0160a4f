"""Lists every production of a profile, in the order of the standard's tree of keywords.

The entry of a keyword or a kind of file joins the productions of its lines to its children. It is
never run: `tree` places each keyword by the same data, so that it can go on after a fault.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pyparsing as pp

from ibis_refimpl.model.document import Registry
from ibis_refimpl.syntax import grammar, lines
from ibis_refimpl.syntax.productions import END, Grammar, Token
from ibis_spec import Keyword
from ibis_spec.definitions import slug

GENERAL = "Words and numbers"
_GENERAL = (
    "corners",
    "fraction",
    "identifier",
    "integer",
    "number",
    "string",
    "table",
    "text",
    "word",
)


class Entry(NamedTuple):
    section: str
    name: str
    element: pp.ParserElement
    note: str
    clause: str = ""
    # Whether the checker runs it, as it does all but those of keywords and kinds of file.
    is_run: bool = True


def entries(g: Grammar, registry: Registry) -> list[Entry]:
    walk = _Walk(g, registry)
    walk.add(GENERAL, [grammar.keyword(g), grammar.text(g), grammar.number(g)])
    files = dict(sorted(g.profile.files.items(), key=lambda each: each[0] != ".ibs"))
    for extension, kind in files.items():
        if kind.reader:
            walk.add(f"{extension} files", walk.of(registry.file_readers.get(kind.reader)))
        else:
            name, element = f"{extension[1:].title()}File", pp.And(walk.members(extension, []))
            walk.found[name] = Entry("Files", name, element, "", kind.clause, is_run=False)
    for extension in files:
        for each in g.profile.children(extension):
            walk.keyword(each, f"[{each.name}]" if each.repeat and not each.anywhere else "Files")
    sections = dict.fromkeys(["Files", *(each.section for each in walk.found.values())])
    order = sorted(sections, key=lambda each: (each == GENERAL, each[0] == "."))
    return sorted(walk.found.values(), key=lambda each: order.index(each.section))


class _Walk:
    def __init__(self, g: Grammar, registry: Registry) -> None:
        self._g, self._registry = g, registry
        self.found: dict[str, Entry] = {}

    def of(self, function: Any) -> list[pp.ParserElement]:
        return [build(self._g) for build in getattr(function, "productions", ())]

    def add(self, section: str, elements: list[pp.ParserElement]) -> None:
        """Add the named productions among some elements, and those that they use."""
        for element in elements:
            if (name := element.customName) in self.found:
                continue
            if name and (known := self._g.productions.get(name)):
                where = (
                    GENERAL if name.partition("_")[0] in _GENERAL and "." not in name else section
                )
                self.found[name] = Entry(where, name, element, known.note)
            self.add(
                section, [element.definition] if isinstance(element, Token) else element.recurse()
            )

    def members(self, id: str, own: list[pp.ParserElement]) -> list[pp.ParserElement]:
        children = [pp.Forward().set_name(_name(each)) for each in self._g.profile.children(id)]
        return [pp.ZeroOrMore(pp.MatchFirst(each)) for each in (own, children) if each]

    def keyword(self, keyword: Keyword, section: str) -> None:
        if (name := _name(keyword)) in self.found:
            return
        g, rows = self._g, keyword.rows
        own = [lines.sub_parameter(g, keyword, each) for each in keyword.parameters.values()]
        own += [lines.row(g, keyword, rows.line)] if rows else []
        reader = self.of(self._registry.body_readers.get(keyword.body or ""))
        is_unread = keyword.unsupported or (keyword.body and not reader)
        own += [pp.Opt(grammar.text(g)) + END] if is_unread else reader
        rest: pp.ParserElement = pp.Opt(grammar.text(g)) + END if is_unread else END
        if keyword.argument:
            rest = lines.argument(g, keyword, keyword.argument)
        elif keyword.headings and rows:
            rest = lines.headings(g, keyword, min(rows.line.counts) - 1)
        spellings = (pp.CaselessLiteral(f"[{each}]") for each in (keyword.name, *keyword.aliases))
        end = [pp.CaselessLiteral(f"[{keyword.end}]"), END] if keyword.end else []
        element = pp.And([pp.MatchFirst(spellings), rest, *self.members(keyword.id, own), *end])
        note = " ".join(_notes(keyword, is_read_by_python=bool(is_unread)))
        self.found[name] = Entry(section, name, element, note, keyword.clause, is_run=False)
        rules = self._registry.by_keyword.get(keyword.id, ())
        self.add(section, [rest, *own, *(each for rule in rules for each in self.of(rule))])
        for child in g.profile.children(keyword.id):
            self.keyword(child, section)


def _name(keyword: Keyword) -> str:
    return "".join(each.title() for each in slug(keyword.id).split("-"))


def _notes(keyword: Keyword, *, is_read_by_python: bool) -> Iterator[str]:
    if keyword.required:
        some = keyword.required != keyword.parents
        yield f"Required in {', '.join(keyword.required)}." if some else "Required."
    if keyword.max != 1:
        yield f"At most {keyword.max} times." if keyword.max else "May repeat."
    if needed := [each.name for each in keyword.parameters.values() if each.required]:
        yield f"It needs {', '.join(needed)}."
    if (rows := keyword.rows) and (rows.min or rows.max):
        yield f"Rows: {rows.min} {f'to {rows.max}' if rows.max else 'or more'}."
    if keyword.unsupported:
        yield "We lack the text that defines it, so its lines are not checked."
    elif is_read_by_python and keyword.body != "text":
        yield "Its lines are read by Python that names no productions."
