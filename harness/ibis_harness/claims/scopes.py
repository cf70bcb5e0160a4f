"""The parts of the standard that a parser may claim, and to which of them a thing belongs."""

import re
from functools import cache

from ibis_corpus import Case
from ibis_spec import Profile, Rule, standard
from ibis_spec.definitions import normal

CORE = "core"
# The kinds of file and the outermost keywords of each scope. What stands under them follows.
_ROOTS = {
    "package": (".pkg", "Package Model", "Alternate Package Models", "Define Package Model"),
    "board": (".ebd",),
    "interconnect": (
        *(".ims", ".emd", ".ems", ".spim", "Interconnect Model Group", "Interconnect Model Set"),
        *("Bus Label", "Die Supply Pads", "PDN Domain"),
    ),
    "ami": (".ami", "Algorithmic Model", "Repeater Pin"),
    "external": ("External Model", "External Circuit", "Node Declarations", "Circuit Call"),
    "emi": ("Begin EMI Component", "Begin EMI Model"),
    "lpb": (".xml",),
}
SCOPES = (CORE, *_ROOTS)
_OF_ROOT = {root: scope for scope, roots in _ROOTS.items() for root in roots}
# Of rules that name no keyword.
_OF_TOPIC = {"lpb": "lpb", "path": "board"}
_KEYWORD = re.compile(rb"^[ \t]*\[([A-Za-z_ ]{1,60})\]", re.MULTILINE)


def of_kind(extension: str) -> str:
    return _OF_ROOT.get(extension, CORE)


def of_keyword(id: str, profile: Profile) -> str:
    """The scope of a keyword or a kind of file. What may stand in several is `core`."""
    if id in _OF_ROOT or id not in profile.keywords:
        return of_kind(id)
    found = {of_keyword(parent, profile) for parent in profile.keywords[id].parents}
    return found.pop() if len(found) == 1 else CORE


def of_rule(rule: Rule, profile: Profile) -> set[str]:
    """The scopes in which a rule can be broken."""
    found = {of_keyword(each, profile) for each in rule.keywords}
    return found or {_OF_TOPIC.get(rule.id.partition("/")[0], CORE)}


def of_version(version: str) -> tuple[str, ...]:
    """The scopes that an IBIS version has. LPB is no part of any."""
    profile = standard().profile(version)
    found = {_OF_ROOT.get(each) for each in (*profile.keywords, *profile.files)}
    return tuple(each for each in SCOPES if each == CORE or (each in found and each != "lpb"))


def of_case(case: Case) -> set[str]:
    """The scopes that a parser must know to judge a case."""
    names = {name for content in case.files().values() for name in _KEYWORD.findall(content)}
    found = {_by_name().get(normal(name.decode()), CORE) for name in names}
    profile = standard().profile()
    for rule in (profile.rules[each.rule] for each in case.errors if each.rule in profile.rules):
        if len(scopes := of_rule(rule, profile)) == 1:
            found |= scopes
    return {CORE, of_kind(kind_of(case)), *found}


def kind_of(case: Case) -> str:
    """The entry file's extension. A file with none, or a wrong one, is a misnamed `.ibs` file."""
    suffix = "" if "file-name/extension" in case.rules else case.path.suffix.lower()
    return suffix or ".ibs"


@cache
def _by_name() -> dict[str, str]:
    """The scope of each keyword's name and end keyword, unless the name is used in several."""
    profile = standard().profile()
    found: dict[str, set[str]] = {}
    for keyword in profile.keywords.values():
        for name in filter(None, (keyword.name, keyword.end)):
            found.setdefault(normal(name), set()).add(of_keyword(keyword.id, profile))
    return {name: scopes.pop() for name, scopes in found.items() if len(scopes) == 1}
