"""Which files are wanted: what the options ask for, within what the parser claims."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import click

from ibis_generators import RESPELLINGS, ibis_files
from ibis_generators.engine.requests import target_of
from ibis_generators.faulty import faulty_files
from ibis_harness.fuzzing.recipes import Recipe, Setting, valid_files
from ibis_harness.run.selection import NO_DRAFT
from ibis_harness.scoring.answer import ANY, Claims
from ibis_refimpl.model.wording import suggestion
from ibis_spec import IbisError, standard
from ibis_spec.versions import order

_OPTIONS = {
    "versions": ("--as-version", "V", "Only files of this IBIS version."),
    "drafts": ("--draft", "NAME|FOLDER", "Lay this draft over every file."),
    "kinds": ("--kind", "KIND", "Only files of this kind, such as .pkg."),
    "having": ("--having", "WHAT", "Valid files have this: Ramp, Ramp.R_load, Pin.r_pin."),
    "without": ("--without", "WHAT", "No file has this keyword, sub-parameter or respelling."),
    "rules": ("--rule", "PATTERN", "Faulty files break a rule that matches."),
}


@dataclass(frozen=True)
class Asked:
    """The options, as they were given."""

    versions: tuple[str, ...] = ()
    drafts: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    having: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()

    @property
    def arguments(self) -> tuple[str, ...]:
        pairs = ((_OPTIONS[name][0], each) for name, given in vars(self).items() for each in given)
        return tuple(word for pair in pairs for word in pair)

    @property
    def laid(self) -> tuple[str, ...]:
        """The drafts that every file has."""
        return tuple(dict.fromkeys(each for each in self.drafts if each != NO_DRAFT))


@dataclass(frozen=True)
class Scope:
    settings: tuple[Setting, ...]
    """The one to shrink to comes first."""
    kinds: tuple[str, ...]
    claims: Claims
    having: tuple[str, ...]
    without: tuple[str, ...]
    barred: frozenset[str]
    """`without`, as traits spell it."""
    respellings: tuple[str, ...]
    rules: tuple[str, ...]

    @property
    def plainest(self) -> Recipe:
        return Recipe(self.settings[0], self.kinds[0])


def scope_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a click command the options, and in their place one argument, `asked`."""

    @functools.wraps(function)
    def wrapper(**arguments: Any) -> Any:
        asked = Asked(**{each.name: arguments.pop(each.name) for each in fields(Asked)})
        return function(asked=asked, **arguments)

    for name, (flag, metavar, text) in reversed(_OPTIONS.items()):
        click.option(flag, name, multiple=True, metavar=metavar, help=text)(wrapper)
    return wrapper


def scope_of(asked: Asked, claims: Claims) -> Scope:
    """Raise `IbisError` for an option that no file can meet."""
    settings, kinds = _settings(asked, claims), _kinds(asked, claims)
    without = tuple(each for each in asked.without if each not in RESPELLINGS)
    barred = frozenset(_spelling(each, settings) for each in without)
    recipes = [Recipe(each, kind, asked.having) for each in settings for kind in kinds]
    _require_one(functools.partial(valid_files, each, without) for each in recipes)
    for pattern in asked.rules:
        _require_one(functools.partial(faulty_files, *each, rule=pattern) for each in settings)
    return Scope(
        settings=settings,
        kinds=kinds,
        claims=Claims(tuple(claims.versions), tuple(claims.drafts), kinds),
        having=asked.having,
        without=without,
        barred=barred,
        respellings=tuple(each for each in RESPELLINGS if each not in asked.without),
        rules=asked.rules or ("*",),
    )


def _settings(asked: Asked, claims: Claims) -> tuple[Setting, ...]:
    catalog = standard()
    ibis_files(asked.versions or None, asked.laid)  # It explains a wrong version or draft.
    drafts = [catalog.draft(each) for each in asked.laid]
    _require_claimed("draft", [each.name for each in drafts], claims.drafts)
    based_on = sorted((each.applies_over for each in drafts), key=order)[-1:]
    _require_claimed("version", asked.versions or based_on, claims.versions)
    known = asked.versions or based_on or catalog.versions
    last_read = order(catalog.data["tables"]["versions"]["last_read"])
    versions = sorted(
        {each for each in known if _is_claimed(each, claims.versions)},
        key=lambda each: (order(each) <= last_read, order(each)),
        reverse=True,
    )
    if not versions:
        hint = f"the versions are {', '.join(catalog.versions)}"
        raise IbisError("the parser claims no version that can be generated", hint)
    optional = [
        Setting(each.applies_over, (name,))
        for name, each in sorted(catalog.drafts.items())
        if not asked.drafts and _is_claimed(name, claims.drafts) and each.applies_over in versions
    ]
    return (*(Setting(each, asked.laid) for each in versions), *optional)


def _kinds(asked: Asked, claims: Claims) -> tuple[str, ...]:
    files = standard().profile(None, asked.laid).files
    known = sorted(files, key=lambda each: (each != ".ibs", each))
    wanted = ["." + each.lower().lstrip(".") for each in asked.kinds]
    for each in wanted:
        if each not in known:
            raise IbisError(f"{each} is no kind of file", f"the kinds are {', '.join(known)}")
    _require_claimed("file kind", wanted, claims.kinds)
    if kinds := [e for e in known if e in (wanted or known) and _is_claimed(e, claims.kinds)]:
        return tuple(kinds)
    raise IbisError("the parser claims no kind of file that can be generated")


def _is_claimed(name: str, claimed: Sequence[str]) -> bool:
    return name in claimed or ANY in claimed


def _require_claimed(what: str, names: Iterable[str], claimed: Sequence[str]) -> None:
    for name in names:
        if not _is_claimed(name, claimed):
            raise IbisError(f"the parser does not claim {what} {name}", f"add --claim {name}")


def _spelling(text: str, settings: Sequence[Setting]) -> str:
    for setting in (*settings, *map(Setting, reversed(standard().versions))):
        if target := target_of(text, setting.plan):
            id, name, value = target
            if name and not value and name not in setting.profile.keywords[id].parameters:
                raise IbisError(f"{text} is a column, which --without cannot bar")
            return id + (f".{name}" if name else "") + (f"={value}" if value else "")
    advice = suggestion(text, [*RESPELLINGS, *settings[0].profile.keywords])
    raise IbisError(f"{text} is no keyword, sub-parameter, choice or respelling{advice}")


def _require_one(strategies: Iterable[Callable[[], object]]) -> None:
    """Unless one of the strategies can be made, raise what the first of them raises."""
    errors = []
    for strategy in strategies:
        try:
            strategy()
        except IbisError as error:
            errors.append(error)
        else:
            return
    raise errors[0]
