"""The syntax reference of a profile, from the checker's grammar: EBNF and railroad diagrams."""

import re
import textwrap
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import pyparsing as pp

from ibis_refimpl.areas import registry
from ibis_refimpl.syntax.productions import Grammar, Token
from ibis_refimpl.syntax.reference import Entry, entries
from ibis_spec import IbisError, Profile, standard
from ibis_spec.versions import order

MARKER = '<meta name="generator" content="ibis-conformance syntax">'
LEGEND = (
    "'text' may be in any letter case, and \"text\" is exact. [a-z] and /.../ are regular "
    "expressions. A? is optional, A* is any number, A+ is at least one, and !A must not follow. "
    "field:A names a field. EOL is the end of a line, less any comment; blank lines may stand "
    "anywhere. Blanks part the items of a line, but none stands between items that are joined by ~."
)
_WIDTH = 96
_REPEATS: dict[type, str] = {pp.Opt: "?", pp.ZeroOrMore: "*", pp.OneOrMore: "+"}
_CHARACTERS = re.compile(r"\[(?:\\.|[^\]])+\](?:[?*+]|\{[0-9,]+\})?")
_POSSESSIVE = re.compile(r"(?<=[?*+])\+")
_SEQUENCES = ("sequence", "joined")


class Change(NamedTuple):
    """A production in EBNF, before and after. None where a profile does not have it."""

    name: str
    before: str | None
    after: str | None


class _Term(NamedTuple):
    # "name", "terminal", "field", "choice", one of _SEQUENCES, or an operator: ? * + !
    kind: str
    text: str = ""
    parts: tuple["_Term", ...] = ()


def profile_of(version: str | None, drafts: Sequence[str]) -> Profile:
    """By default, of the version that the drafts amend, or the last whose text we have."""
    catalog = standard()
    bases = [each.applies_over for each in map(catalog.draft, drafts)]
    last_read = catalog.data["tables"]["versions"]["last_read"]
    return catalog.profile(
        catalog.checked_version(version or max(bases or [last_read], key=order)), drafts
    )


def ebnf(profile: Profile) -> str:
    """Every production as text, by section."""
    blocks = [_comment(f"{title(profile)}, as the reference checker reads it. {LEGEND}")]
    for section, found in groupby(_entries(profile), lambda each: each.section):
        blocks += [f"/* ---- {_uncommented(section)} ---- */", *map(_production, found)]
    return "\n\n".join(blocks) + "\n"


def changes(before: Profile, after: Profile) -> list[Change]:
    """The productions that a draft or a version adds, changes or removes."""
    old, new = (
        {each.name: _production(each._replace(clause="")) for each in _entries(profile)}
        for profile in (before, after)
    )
    found = (Change(name, old.get(name), new.get(name)) for name in new | old)
    return [each for each in found if each.before != each.after]


def html(profile: Profile) -> str:
    """A whole page with a diagram for each production. It needs no other file."""
    from markupsafe import Markup

    from ibis_harness.rendering.templating import ENVIRONMENT

    try:
        import railroad
    except ImportError:
        hint = "install it with: pip install 'ibis-conformance[diagrams]'"
        raise IbisError("railroad diagrams need the extra `diagrams`", hint=hint) from None
    sections: dict[str, list[tuple[Entry, str, Markup]]] = {}
    for each in _entries(profile):
        pieces: list[str] = []
        railroad.Diagram(_drawn(railroad, _definition(each)), type="simple").writeSvg(pieces.append)
        text = _production(each._replace(note="", clause=""))
        sections.setdefault(each.section, []).append((each, text, Markup("".join(pieces))))
    template = ENVIRONMENT.get_template("syntax.html")
    return template.render(title=title(profile), legend=LEGEND, sections=sections)


def title(profile: Profile) -> str:
    drafts = [each.name for each in profile.drafts if not _is_part_of(each.ratified_in, profile)]
    return f"The syntax of IBIS {profile.version}" + (
        f" with {', '.join(drafts)}" if drafts else ""
    )


def _is_part_of(version: str | None, profile: Profile) -> bool:
    return version is not None and order(version) <= order(profile.version)


def _entries(profile: Profile) -> list[Entry]:
    # A grammar of its own, as pyparsing flattens a production when it first runs it.
    return entries(Grammar(profile), registry(profile))


def _definition(entry: Entry) -> _Term:
    return _unfolded(entry.element, is_joined=False)


def _term(element: pp.ParserElement, *, is_joined: bool) -> _Term:
    name = element.customName
    term = _Term("name", name) if name else _unfolded(element, is_joined=is_joined)
    label = element.label if isinstance(element, Token) else ""
    return _Term("field", label, (term,)) if label else term


def _unfolded(element: pp.ParserElement, *, is_joined: bool) -> _Term:
    match element:
        case Token():
            return _term(element.definition, is_joined=not element.spaced)
        case pp.Regex():
            pattern = _POSSESSIVE.sub("", str(element.reString))
            return _Term("terminal", pattern if _CHARACTERS.fullmatch(pattern) else f"/{pattern}/")
        case pp.CaselessLiteral():
            return _Term("terminal", f"'{element.returnString}'")
        case pp.Literal():
            return _Term("terminal", "'\"'" if element.match == '"' else f'"{element.match}"')
    is_joined = is_joined or _is_lexical(element)
    parts = [_term(each, is_joined=is_joined) for each in element.recurse()]
    if operator := _REPEATS.get(type(element), "!" if isinstance(element, pp.NotAny) else ""):
        return _Term(operator, parts=(parts[0],))
    kind = "choice" if isinstance(element, pp.MatchFirst) else _SEQUENCES[is_joined]
    flat = [inner for each in parts for inner in (each.parts if each.kind == kind else [each])]
    return flat[0] if len(flat) == 1 else _Term(kind, parts=tuple(flat))


def _is_lexical(element: pp.ParserElement) -> bool:
    """Whether it is made of single characters, and not of tokens that skip blanks."""
    if isinstance(element, Token):
        return not element.before
    if isinstance(element, pp.StringEnd | pp.Forward):
        return False
    return all(map(_is_lexical, element.recurse()))


def _written(term: _Term, *, is_operand: bool = False) -> str:
    if term.kind in ("name", "terminal"):
        return term.text
    if term.kind == "field":
        return f"{term.text}:{_written(term.parts[0], is_operand=True)}"
    if term.kind in "?*+!":
        operand = _written(term.parts[0], is_operand=True)
        return f"!{operand}" if term.kind == "!" else operand + term.kind
    joint = {"choice": " | ", "sequence": " ", "joined": " ~ "}[term.kind]
    text = joint.join(_written(each, is_operand=term.kind != "choice") for each in term.parts)
    return f"({text})" if is_operand else text


def _production(entry: Entry) -> str:
    # A blank inside quotes or brackets must not end a line.
    whole = re.compile(r"'[^']*'|\[[^\]]*\]|/\S[^/]*/")
    text = whole.sub(lambda each: each[0].replace(" ", "\0"), _written(_definition(entry)))
    head = f"{entry.name} ::= "
    lines = textwrap.wrap(
        head + text,
        _WIDTH,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    note = f"{entry.clause}. {entry.note}".strip() if entry.clause else entry.note
    return "\n".join([_comment(note), *lines] if note else lines).replace("\0", " ")


def _comment(text: str) -> str:
    return textwrap.fill(f"/* {_uncommented(text)} */", _WIDTH, subsequent_indent="   ")


def _uncommented(text: str) -> str:
    return text.replace("*/", "* /")


def _drawn(railroad: Any, term: _Term) -> Any:
    parts = [_drawn(railroad, each) for each in term.parts]
    match term.kind:
        case "name" if term.text not in ("EOL", "EOF"):
            return railroad.NonTerminal(term.text, href=f"#{term.text}")
        case "name" | "terminal":
            return railroad.Terminal(term.text)
        case "field" | "!":
            return railroad.Group(parts[0], term.text or "not")
        case "?":
            return railroad.Optional(parts[0])
        case "*":
            return railroad.ZeroOrMore(parts[0])
        case "+":
            return railroad.OneOrMore(parts[0])
        case "choice":
            return railroad.Choice(0, *parts or [railroad.Terminal("nothing")])
    rows: list[list[Any]] = [[]]
    for each in parts:
        if rows[-1] and sum(part.width for part in [*rows[-1], each]) > 760:
            rows.append([])
        rows[-1].append(each)
    lines = [railroad.Sequence(*each) for each in rows]
    return railroad.Stack(*lines) if len(lines) > 1 else lines[0]
