"""Which files a draft cannot touch, so that they need not be checked.

In one version, a draft either changes nothing; or it only adds, and acts within certain keywords;
or it may touch any file. Whatever is not shown to be one of the first two is the third.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from ibis_refimpl.areas import registry
from ibis_spec import Draft, Keyword, Profile, Rule, standard

_DECLARED = re.compile(rb"ibisver\]?([0-9.]*)")
# Without these, a keyword is found however its words are parted.
_FILLERS = bytes(range(1, 33)) + b"_\x7f"
# A change to these acts only on a keyword that the file has.
_WITHIN = {"argument", "headings", "optional_headings", "unordered_headings", "parameters", "rows"}
_WITHIN |= {"clause", "shape", "later_parameters", "repeat", "max", "key"}


class _Everything(Exception):
    """The draft may touch any file."""


def may_touch(drafts: tuple[Draft, ...], files: Iterable[bytes]) -> bool:
    """Whether laying drafts over the standard can change the verdict or values of these files."""
    squashed = b"\n".join(each.translate(None, _FILLERS).lower() for each in files)
    known = standard().versions
    declared = {each.decode() for each in _DECLARED.findall(squashed)}
    # The checker reads UTF-16, a look-alike letter as the Latin one, and an odd version as another.
    if b"\0" in squashed or not squashed.isascii() or not declared.issubset(known):
        return True
    triggers = [_triggers(drafts, version) for version in (*declared, known[-1])]
    return any(each is None or any(name in squashed for name in each) for each in triggers)


@cache
def _triggers(drafts: tuple[Draft, ...], version: str) -> set[bytes] | None:
    """The names of the keywords, and the extensions, within which the drafts act."""
    before, after = standard().profile(version), standard().profile(version, drafts)
    try:
        ids = {*_of_keywords(before, after), *_of_rules(before, after), *_of_python(before, after)}
        _require_only_additions(before, after)
    except _Everything:
        return None
    keywords = [each.keywords[id] for each in (before, after) for id in ids if id in each.keywords]
    # A rule on a kind of file runs whatever keywords the file has.
    if ids & set(before.files):
        return None
    names = {name for each in keywords for name in (each.name, each.end) if name}
    names |= set(after.files) - set(before.files)
    return {each.encode().translate(None, _FILLERS).lower() for each in names}


def _require_only_additions(before: Profile, after: Profile) -> None:
    for section in ("limits", "tables", "files"):
        olds, news = getattr(before, section), getattr(after, section)
        # No rule of the standard asks for a name that the standard lacks in every version.
        if any(olds.get(name) != news.get(name) for name in standard().data[section]):
            raise _Everything
        if any(olds[name] != news.get(name) for name in olds):
            raise _Everything


def _of_keywords(before: Profile, after: Profile) -> Iterable[str]:
    for id in {*before.keywords, *after.keywords}:
        old, new = before.keywords.get(id), after.keywords.get(id)
        if new is None or (old is None and id in before.data["keywords"]):
            raise _Everything
        if old is None:
            yield id
            if "*" in new.required:
                raise _Everything
            yield from new.required
        elif differing := _differing(old, new) - {"clause"}:
            if not differing <= _WITHIN:
                raise _Everything
            yield id


def _of_rules(before: Profile, after: Profile) -> Iterable[str]:
    for id in {*before.data["rules"], *after.data["rules"]}:
        old, new = before.stated.get(id), after.stated.get(id)
        if old and new and _differing(old, new) <= {"clause", "statement", "line"}:
            continue
        if old is None and new is None and before.holds(id) == after.holds(id):
            continue
        # Any function may ask whether a rule of the standard holds.
        if new is None or id in before.data["rules"] or id in before.rules:
            raise _Everything
        yield from new.keywords


def _of_python(before: Profile, after: Profile) -> Iterable[str]:
    old, new = registry(before), registry(after)
    for table in ("body_readers", "file_readers", "functions"):
        olds, news = getattr(old, table), getattr(new, table)
        if any(news.get(name) is not function for name, function in olds.items()):
            raise _Everything
    for table in ("by_keyword", "effective", "effective_rows"):
        olds, news = getattr(old, table), getattr(new, table)
        yield from (id for id in {*olds, *news} if olds.get(id) != news.get(id))


def _differing(old: Keyword | Rule, new: Keyword | Rule) -> set[str]:
    pairs: Sequence[tuple[str, Any, Any]] = list(zip(old._fields, old, new, strict=True))
    return {name for name, ours, theirs in pairs if ours != theirs}
