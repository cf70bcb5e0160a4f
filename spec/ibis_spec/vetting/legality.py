"""Constructs that are legal without a draft, or that it adds, and that no legal file can have.

The rules on a keyword's members are clauses of propositional logic. A construct is lost if no
set of members that has it keeps them all.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, islice

from ibis_spec.definitions import Assertion, Check, Keyword
from ibis_spec.expressions.checking import AssertionMistake
from ibis_spec.expressions.outcomes import outcomes
from ibis_spec.profile import Profile
from ibis_spec.vetting.change import Change, Column, Flaw, columns_of, error
from ibis_spec.vetting.idle import field_named, most_lines

# That a member is there (`Vinl`, `[Ramp]`) or has a value (`Model_type Input`), or that it is not.
_Literal = tuple[str, bool]
_Clause = frozenset[_Literal]
_MOST_CLAUSES = 2000
_DEFINITION = ""


def flaws(change: Change) -> Iterator[Flaw]:
    before, after = change.before, change.after
    holders = [id for rule in change.rules() for id in rule.keywords]
    removed = [before.keywords[id] for id in before.keywords.keys() - after.keywords.keys()]
    holders += sorted(id for each in removed for id in each.parents)
    holders += [id for each in change.keywords() for id in (each.id, *each.parents)]
    for id in dict.fromkeys(
        each for each in holders if each in after.keywords or each in after.files
    ):
        yield from _lost_members(change, id)
    yield from _contradictions(change)
    for keyword in after.keywords.values():
        for column in columns_of(keyword) if removed else ():
            at = ["keywords", next(iter(column.field.refers_to), ("",))[0]]
            if at[1] in before.keywords and before.keywords.get(keyword.id) == keyword:
                yield from (error(at, why) for why in _of_column(column, after))
        if before.keywords.get(keyword.id) != keyword:
            at = ["keywords", keyword.id] if change.entry("keywords", keyword.id) else ["limits"]
            for why in _of_figures(keyword):
                yield error(at, f"no [{keyword.name}] can be legal: {why}")
            for column in columns_of(keyword):
                yield from (error(column.keys, why) for why in _of_column(column, after))


def _contradictions(change: Change) -> Iterator[Flaw]:
    """Two expressions on the same items, each of which can hold, though never with the other."""
    profile = change.after
    parts = [
        (id, rule.id, each)
        for rule in profile.asserted
        for each in rule.assertions
        for id in rule.keywords
        if rule.severity == "error"
        and each.require.strip() not in ("", "false")
        and id in profile.keywords
    ]
    for (id, first, a), (other, second, b) in combinations(parts, 2):
        own = [each for each in (first, second) if change.entry("rules", each)]
        if own and id == other and a.for_each == b.for_each:
            where = " && ".join(f"({each.where or 'true'})" for each in (a, b))
            both = f"({a.require}) && ({b.require})"
            with suppress(AssertionMistake):
                *alone, joint = (
                    outcomes(Assertion(a.for_each, where, each), profile, id).can_hold
                    for each in (a.require, b.require, both)
                )
                # Under two different conditions, the two rules only forbid their meeting.
                if all(alone) and not joint and not (a.where and b.where and a.where != b.where):
                    said = f"no [{id}] can keep {first} and {second} where both apply"
                    yield error(["rules", own[-1]], said)


def _of_figures(keyword: Keyword) -> Iterator[str]:
    if keyword.max == 0:
        yield "its max is 0; to take it away, write remove = true"
    if rows := keyword.rows:
        if rows.max is not None and rows.min > rows.max:
            yield f"it needs {rows.min} rows, and may have {rows.max}"
        for field in (each for each in rows.line.fields if each.unique and each.choices):
            if rows.min > len(field.choices) and not (field.na or field.reserved):
                yield f"it needs {rows.min} rows, and {field.name} has fewer choices, each unique"


def _of_column(column: Column, profile: Profile) -> Iterator[str]:
    field, most = column.field, column.field.max_length
    if most is not None and most < 1:
        yield f"nothing fits {column.title}, whose max_length is {most}"
    for choice in (each for each in field.choices if most and len(each) > most):
        yield f"the choice {choice} is longer than the max_length of {column.title}"
    for choice in (each for each in field.choices if len(each.split()) != 1):
        yield f"the choice {choice!r} of {column.title} is not one word, so it is never read"
    low = max(-math.inf if field.minimum is None else field.minimum, _next(field.above))
    if field.type == "integer" and field.maximum is not None and math.isfinite(low):
        yield from [f"no integer is within the bounds of {column.title}"] * (
            math.ceil(low) > field.maximum
        )
    targets = [each.keyword for each in field.refers_to]
    if targets and not (field.reserved or field.na or set(targets) & set(profile.keywords)):
        yield f"{column.title} refers to [{targets[0]}], which IBIS {profile.version} lacks"


def _next(bound: float | None) -> float:
    return -math.inf if bound is None else math.nextafter(bound, math.inf)


def _lost_members(change: Change, id: str) -> Iterator[Flaw]:
    old, new = _Theory(change.before, id), _Theory(change.after, id)
    if old.clauses == new.clauses:
        return
    lost = [each for each in new.constructs() if not new.allows(each)]
    for construct in lost[:1] if "" in lost else lost:
        is_old = construct in old.constructs() and (id in change.before.keywords or id[0] == ".")
        rules = new.cause(construct)
        # To forbid a member outright is to take it away on purpose.
        is_meant = construct and len(rules) == 1 and new.forbids(rules[0], construct)
        if is_old and (is_meant or not old.allows(construct)):
            continue
        own = [each for each in rules if change.entry("rules", each)]
        at = ["rules", own[-1]] if own else ["keywords", *list(change.entry("keywords"))[:1]]
        title = f"[{new.keyword.name}]" if id[0] != "." else f"{id} file"
        why = (
            f"it cannot keep {' and '.join(rules)}" if rules else "it requires what it cannot have"
        )
        yield error(at, f"no {title}{f' with {construct}' * bool(construct)} can be legal: {why}")


class _Theory:
    def __init__(self, profile: Profile, id: str) -> None:
        self._profile = profile
        self.keyword = profile.keywords.get(id) or Keyword(id, id)
        children = (each for each in profile.children(id) if not each.unsupported)
        self._required = {name: each.required for name, each in self.keyword.parameters.items()}
        self._required |= {f"[{each.id}]": bool({id, "*"} & {*each.required}) for each in children}
        rules = (each for each in profile.stated.values() if id in each.keywords)
        checks = {each.id: each.checks for each in rules if each.severity == "error"}
        self._values: dict[str, list[str]] = {}
        for check in (check for each in checks.values() for check in each):
            for name, values in (*check.only_if.items(), *check.except_if.items()):
                field = field_named(self.keyword, name)
                known = self._values.setdefault(name, list(field.choices if field else ()))
                is_open = field and not field.choices
                known += [each for each in values if is_open and each not in known]
        every = [check for each in checks.values() for check in each]
        self.clauses: Mapping[str, list[_Clause]] = {
            _DEFINITION: list(self._of_definition()),
            **{
                id: [c for one in each for c in self._of(one, every)] for id, each in checks.items()
            },
        }

    def constructs(self) -> list[str]:
        values = (f"{name} {each}" for name, known in self._values.items() for each in known)
        return ["", *self._required, *values]

    def allows(self, construct: str, rules: list[str] | None = None) -> bool:
        ids = self.clauses if rules is None else [_DEFINITION, *rules]
        clauses = [each for id in ids for each in self.clauses[id]]
        return _can_hold([*clauses, frozenset([(construct, True)])])

    def cause(self, construct: str) -> list[str]:
        """Some rules that together leave no room for a construct, with none to spare."""
        rules = [each for each in self.clauses if each != _DEFINITION]
        for rule in list(rules):
            fewer = [each for each in rules if each != rule]
            rules = rules if self.allows(construct, fewer) else fewer
        return rules

    def forbids(self, rule: str, member: str) -> bool:
        return frozenset([(member, False)]) in self.clauses[rule]

    def _of_definition(self) -> Iterator[_Clause]:
        yield from (frozenset([(name, True)]) for name, must in self._required.items() if must)
        for name, values in self._values.items():
            having = [f"{name} {each}" for each in values]
            yield from (frozenset([(a, False), (b, False)]) for a, b in combinations(having, 2))
            field = field_named(self.keyword, name)
            is_member = name in self._required
            yield from (frozenset([(each, False), (name, True)]) for each in having if is_member)
            if field and field.choices and not field.na:
                yield frozenset([*((each, True) for each in having), *[(name, False)] * is_member])

    def _of(self, check: Check, every: list[Check]) -> Iterator[_Clause]:
        """A clause is kept if the check does not apply, or its demand is met."""
        demands = [[(each, True)] for each in check.needs]
        demands += [[(each, True) for each in check.needs_any]] if check.needs_any else []
        demands += [[(each, False)] for each in check.forbids]
        demands += islice(self._of_count(check), _MOST_CLAUSES)
        for other in (each for each in every if not any(each[:4])):
            firsts, seconds = {*check.earlier} & {*other.later}, {*check.later} & {*other.earlier}
            demands += [[(a, False), (b, False)] for a in firsts for b in seconds if a != b]
        for excuse in self._excuses(check):
            for demand in demands:
                # A member that the version lacks is never there.
                if all(name in self._required or is_there for name, is_there in demand):
                    yield frozenset([*excuse, *(e for e in demand if e[0] in self._required)])

    def _excuses(self, check: Check) -> list[list[_Literal]]:
        common = [(each, True) for each in check.unless if each in self._required]
        for name, values in check.except_if.items():
            common += [(f"{name} {each}", True) for each in values if each in self._values[name]]
        triggers = [[each for each in check.when if each in self._required]] if check.when else []
        for name, values in check.only_if.items():
            triggers.append([f"{name} {each}" for each in values if each in self._values[name]])
        excuses = [common]
        for names in triggers:
            excuses = [[*each, (name, False)] for each in excuses for name in names]
        return excuses

    def _of_count(self, check: Check) -> Iterator[list[_Literal]]:
        most = {each: most_lines(self._profile, self.keyword, each) for each in check.counted}
        if check.max is not None:
            if check.min > check.max:
                yield []
            yield from ([(name, False) for name in c] for c in combinations(most, check.max + 1))
        once = [name for name in most if most[name] == 1]
        many = [name for name in most if most[name] > 1]
        for names in combinations(once, max(len(once) - check.min + 1, 0)):
            yield [(name, True) for name in (*names, *many)]


def _can_hold(clauses: list[_Clause]) -> bool:
    """Davis, Putnam, Logemann and Loveland's search."""
    while clauses:
        shortest = min(clauses, key=len)
        if not shortest:
            return False
        literal = min(shortest)
        if len(shortest) > 1:
            if _can_hold(_given(clauses, literal)):
                return True
            literal = (literal[0], not literal[1])
        clauses = _given(clauses, literal)
    return True


def _given(clauses: list[_Clause], literal: _Literal) -> list[_Clause]:
    opposite = {(literal[0], not literal[1])}
    return [each - opposite for each in clauses if literal not in each]
