"""How one profile differs from another of the same version, and in which files that can show.

A difference that is not shown here to be a narrow one may touch any file.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ibis_spec import Check, Field, Keyword, Line, Profile, Rule, standard

# Without these, a name is found however its words are parted.
FILLERS = bytes(range(1, 33)) + b"_\x7f"
_RESERVED = "ami-reserved-parameters"
# These only describe a keyword.
_PROSE = {"clause", "later_parameters"}
_OF_A_SIZE = re.compile(r"too-(?:long|many|large)|long-|length|integer")


class Effect(NamedTuple):
    # It shows only in a file that has one name of each of these sets.
    needs: tuple[frozenset[bytes], ...] = ()
    # The rules, or topics such as `pin/`, whose findings it may take away or alter. None for any.
    lifts: frozenset[str] | None = None
    # Whether it can show in a file that has none of those findings.
    is_wide: bool = True
    changes_values: bool = True
    # It needs a name that the first profile does not have.
    is_new: bool = False


EVERYTHING = Effect()


def effects(before: Profile, after: Profile) -> list[Effect]:
    finders = (_of_limits, _of_tables, _of_files, _of_keywords, _of_rules, _of_python)
    found = [] if before is after else [each for find in finders for each in find(before, after)]
    return [EVERYTHING] if EVERYTHING in found else found


def _any_of(names: Iterable[str | None]) -> frozenset[bytes]:
    return frozenset(each.encode().translate(None, FILLERS).lower() for each in names if each)


def _spellings(ids: Iterable[str], *profiles: Profile) -> frozenset[bytes]:
    """The names that show a file to have one of these keywords. Any file has its kind."""
    ids = list(ids)
    if not ids or any(id[0] in ".*" for id in ids):
        return frozenset([b""])
    keywords = [each.keywords[id] for each in profiles for id in ids if id in each.keywords]
    return _any_of(name for e in keywords for name in (e.name, e.end, *e.aliases))


def _of_limits(before: Profile, after: Profile) -> Iterator[Effect]:
    # No rule of the standard asks for a name that the standard lacks in every version.
    for name in {*before.limits, *standard().data["limits"]}:
        old, new = before.limits.get(name), after.limits.get(name)
        # Each number among the standard's limits is a most, but a draft's rule may read it too.
        is_raised = isinstance(old, int) and isinstance(new, int) and new > old
        is_read = any(
            not each.built_in and "limits" in repr(each.data.get("rules")) for each in after.drafts
        )
        if is_raised and name in standard().data["limits"] and not is_read:
            sizes = frozenset(filter(_OF_A_SIZE.search, before.stated))
            yield Effect(lifts=sizes, is_wide=False, changes_values=False)
        elif old != new:
            yield EVERYTHING


def _of_tables(before: Profile, after: Profile) -> Iterator[Effect]:
    for name in {*before.tables, *standard().data["tables"]}:
        olds, news = before.tables.get(name), after.tables.get(name)
        if olds != news and name == _RESERVED and olds and news:
            for key in (each for each in {*olds, *news} if olds.get(each) != news.get(each)):
                is_new = key not in olds and not any("required" in each for each in news[key])
                lifts = frozenset(each for each in before.stated if each.startswith("ami"))
                yield Effect((_any_of([key if is_new else ".ami"]),), lifts, is_new=is_new)
        elif olds != news:
            yield EVERYTHING


def _of_files(before: Profile, after: Profile) -> Iterator[Effect]:
    for kind in {*before.files, *after.files}:
        if kind not in before.files and kind not in standard().data["files"]:
            yield Effect((_any_of([kind]),), is_new=True)
        elif before.files.get(kind) != after.files.get(kind):
            yield EVERYTHING


def _of_keywords(before: Profile, after: Profile) -> Iterator[Effect]:
    for id in {*before.keywords, *after.keywords}:
        old, new = before.keywords.get(id), after.keywords.get(id)
        if old and new and _differing(old, new) <= _PROSE:
            continue
        if new is None:
            yield EVERYTHING
            continue
        own, lifts = _spellings([id], before, after), _rules_near(new, before)
        if demanding := set(new.required) ^ set(old.required if old else ()):
            needs = (_spellings(demanding, before, after),)
            yield Effect(needs, lifts, changes_values=False, is_new=_are_new(demanding, before))
        if old and not old.unsupported:
            yield from _of_keyword(old, new, Effect((own,), lifts), before, after)
            continue
        yield Effect((own,), lifts, is_new=True)
        # A rule may ask whether a keyword of the standard exists, if we have the keyword's text.
        if not standard().data["keywords"].get(id, {"unsupported": True}).get("unsupported"):
            yield Effect((_spellings(new.parents, before, after),), lifts)


def _of_keyword(
    old: Keyword, new: Keyword, whole: Effect, before: Profile, after: Profile
) -> Iterator[Effect]:
    reworded = (id for id, each in before.rules.items() if each != after.rules.get(id))
    lifts = frozenset(id for id in reworded if old.id in before.rules[id].keywords)
    # Past the last text that we have, a length decides whether a file is legal or unsupported.
    eased = whole if after.is_newer else Effect(whole.needs, lifts, False, False)
    for key in _differing(old, new) - _PROSE - {"required"}:
        if key == "parameters" and old.parameters.keys() <= new.parameters.keys():
            yield from _of_parameters(old, new, whole, eased)
        elif key == "rows" and old.rows and new.rows and _differing(old.rows, new.rows) == {"line"}:
            yield eased if _is_eased(old.rows.line, new.rows.line) else whole
        elif key == "argument" and old.argument and new.argument:
            yield eased if _is_eased(old.argument, new.argument) else whole
        else:
            yield whole


def _of_parameters(old: Keyword, new: Keyword, whole: Effect, eased: Effect) -> Iterator[Effect]:
    for name, ours in new.parameters.items():
        theirs = old.parameters.get(name)
        names = _any_of([name, *ours.aliases, *(theirs.aliases if theirs else ())])
        if ours.required != bool(theirs and theirs.required):
            yield whole
        elif theirs and _differing(theirs, ours) == {"line"} and _is_eased(theirs.line, ours.line):
            yield eased
        elif theirs != ours:
            yield whole._replace(needs=(*whole.needs, names), is_new=theirs is None)


def _is_eased(old: Line, new: Line) -> bool:
    """Whether a line only takes more than it did."""
    is_alike = _differing(old, new) <= {"fields"} and len(old.fields) == len(new.fields)
    return is_alike and all(map(_takes_more, old.fields, new.fields))


def _takes_more(old: Field, new: Field) -> bool:
    def is_past(key: str, sign: int) -> bool:
        was, now = getattr(old, key), getattr(new, key)
        return now is None or (was is not None and sign * now >= sign * was)

    bounds = {"max_length": 1, "maximum": 1, "minimum": -1, "above": -1}
    is_alike = _differing(old, new) <= {*bounds, "choices", "later_choices"}
    return (
        is_alike and {*old.choices} <= {*new.choices} and all(map(is_past, bounds, bounds.values()))
    )


def _rules_near(keyword: Keyword, profile: Profile) -> frozenset[str] | None:
    """The general rules, and those about a keyword or its parents."""
    if "*" in keyword.parents:
        return None
    near = {keyword.id, *keyword.parents}
    stated = (id for id, e in profile.stated.items() if not e.keywords or near & {*e.keywords})
    return frozenset(
        [
            *stated,
            f"{keyword.topic}/",
            *(f"{profile.keywords[e].topic}/" for e in near if e in profile.keywords),
        ]
    )


def _of_rules(before: Profile, after: Profile) -> Iterator[Effect]:
    for id in {*before.data["rules"], *after.data["rules"]}:
        old, new = before.stated.get(id), after.stated.get(id)
        if old and new and _differing(old, new) <= {"clause", "statement", "line"}:
            continue
        if old is None and new is None and before.holds(id) == after.holds(id):
            continue
        stated = [each for each in (old, new) if each]
        # Any function may ask whether a rule of the standard holds.
        is_standard = id in standard().data["rules"]
        is_placed = all(each.keywords for each in stated)
        if len(stated) < 2 and (
            is_standard or not stated or (not is_placed and id in before.rules)
        ):
            yield EVERYTHING
            continue
        # An entry without a keyword is for a rule that one of the draft's keywords brings.
        for rule in stated if is_placed or len(stated) == 2 else ():
            within = Effect(
                (_spellings(rule.keywords, before, after),), frozenset([id] if old else [])
            )
            within = within._replace(is_new=_are_new(rule.keywords or "*", before))
            for names in _wanted(rule, before, after):
                yield within._replace(needs=(*within.needs, *names), changes_values=False)


def _wanted(rule: Rule, *profiles: Profile) -> Iterator[list[frozenset[bytes]]]:
    """For each demand of a rule, what a file must have to break it."""

    def names(members: Iterable[str]) -> frozenset[bytes]:
        members = list(members)
        keywords = [each for profile in profiles for each in profile.keywords.values()]
        aliases = [
            e.aliases for e in keywords if f"[{e.id}]" in members or f"[{e.name}]" in members
        ]
        aliases += [
            e.parameters[name].aliases for e in keywords for name in members if name in e.parameters
        ]
        ids = [e.name for e in keywords if f"[{e.id}]" in members]
        return _any_of([*(e.strip("[]") for e in members), *ids, *(a for e in aliases for a in e)])

    def wanted(check: Check) -> list[frozenset[bytes]]:
        is_ban = not (check.needs or check.needs_any or check.counted or check.earlier)
        lists = (check.when, check.forbids if is_ban else ())
        return [names(each) for each in lists if each and not any(e[0] == "(" for e in each)]

    yield from map(wanted, rule.checks)
    yield from [[]] if rule.assertions or not rule.checks else []


def _of_python(before: Profile, after: Profile) -> Iterator[Effect]:
    if not any(each.python or each.module for each in {*before.drafts} ^ {*after.drafts}):
        return
    from ibis_refimpl.areas import registry

    old, new = registry(before), registry(after)
    for table in ("body_readers", "file_readers", "functions"):
        olds, news = getattr(old, table), getattr(new, table)
        if any(news.get(name) is not function for name, function in olds.items()):
            yield EVERYTHING
    for table in ("by_keyword", "effective", "effective_rows"):
        olds, news = getattr(old, table), getattr(new, table)
        for id in (each for each in {*olds, *news} if olds.get(each) != news.get(each)):
            is_rule = table == "by_keyword"
            lifts = frozenset[str]() if is_rule else None
            is_new = _are_new([id], before)
            yield Effect((_spellings([id], before, after),), lifts, True, not is_rule, is_new)


def _are_new(ids: Iterable[str], profile: Profile) -> bool:
    known = (id for id, each in profile.keywords.items() if not each.unsupported)
    return {"*", *profile.files, *known}.isdisjoint(ids)


def _differing(old: Any, new: Any) -> set[str]:
    return {name for name, was, now in zip(old._fields, old, new, strict=True) if was != now}
