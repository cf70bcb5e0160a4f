"""Gathers the views, rules and readers that apply to a document, ours and those of drafts."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache, wraps
from importlib import import_module
from types import ModuleType
from typing import Any

from ibis_refimpl.model.document import Fault, Node, Registry, RuleFunction
from ibis_refimpl.model.functions import Marked, marked, rules_of
from ibis_spec import Draft, DraftError, IbisError, Profile, standard
from ibis_spec.definitions import slug
from ibis_spec.demands import parts_of
from ibis_spec.overlay import SECTIONS


class Modules:
    """The modules that hold our rules, each with the keywords or kinds of file that call for it."""

    def __init__(self, callers: Mapping[str, Iterable[str]]) -> None:
        self.callers = {name: frozenset(ids) for name, ids in callers.items()}
        self._ids = frozenset[str]().union(*self.callers.values())

    def registry(self, profile: Profile, ids: Iterable[str] | None = None) -> Registry:
        """For a file with these keywords, or for any file. It imports only what they call for."""
        # A proposal may give any of our rules or readers to a keyword of its own.
        if ids is None or not all(each.built_in and each.ratified_in for each in profile.drafts):
            ids = self._ids
        return _registry(self, profile, self._ids.intersection(ids))


@lru_cache(maxsize=512)
def _registry(modules: Modules, profile: Profile, present: frozenset[str]) -> Registry:
    """A draft's function takes the place of ours of the same name."""
    found = Registry({}, {}, {}, {}, {}, {}, {}, {})
    tables: dict[str, dict[str, Any]] = {
        "rule": found.functions,
        "body": found.body_readers,
        "file": found.file_readers,
        "view": found.views,
        "finder": found.finders,
    }
    own = (_marked_in(name) for name, ids in modules.callers.items() if not ids or ids & present)
    lapsed = {id for ids in lapsed_rules(profile).values() for id in ids}
    rewritten = _rewritten_rules(profile)
    kept = [
        each
        for marks in own
        for each in marks
        if lapsed.isdisjoint(each[1]) and not (each[0] == "rule" and rewritten.issuperset(each[1]))
    ]
    for marks in (kept, *map(functions_of, profile.drafts)):
        for role, names, function in marks:
            for name in names:
                if role in tables:
                    tables[role][name] = function
                    continue
                lists = found.effective if role == "effective" else found.effective_rows
                if function not in lists.setdefault(name, []):
                    lists[name].append(function)
    for view in list(found.views.values()):
        for id in profile.tables.get(view.listed_in, ()):
            found.views.setdefault(id, view)
    for id, function in found.functions.items():
        for keyword in profile.stated[id].keywords if id in profile.stated else ():
            found.by_keyword.setdefault(keyword, {})[function] = None
            _lend_view(found, keyword, function)
    for id, definition in profile.keywords.items():
        if definition.body in found.body_readers:
            _lend_view(found, id, found.body_readers[definition.body])
    for draft in (each for each in profile.drafts if not each.built_in):
        _fit_views(found, profile, draft)
    return found


def _rewritten_rules(profile: Profile) -> set[str]:
    """The rules that we check in Python, and that a user's draft gives a demand of its own."""
    ours = standard().data["rules"]
    return {
        id
        for draft in profile.drafts
        for id, entry in (() if draft.built_in else draft.data.get("rules", {}).items())
        if id in ours and parts_of(entry) and not parts_of(ours[id])
    }


def lapsed_rules(profile: Profile) -> dict[str, list[str]]:
    """For each keyword whose reader a user's draft takes away: the rules that rest on it."""
    ids = [
        id for each in profile.drafts if not each.built_in for id in each.data.get("keywords", ())
    ]
    found, rewritten = {}, _rewritten_rules(profile)
    for id in filter(profile.keywords.__contains__, ids):
        old = standard().data["keywords"].get(id, {})
        if old.get("body", "text") not in ("text", profile.keywords[id].body):
            topic = old.get("topic", slug(id))
            rules = (e for e in profile.stated.values() if not e.is_data or e.id in rewritten)
            found[id] = [e.id for e in rules if e.id.startswith(f"{topic}/") or e.keywords == (id,)]
    return found


def _taken(function: Any) -> Any:
    """The class of a function's first argument."""
    return next(iter(getattr(function, "__annotations__", {}).values()), None)


def _lend_view(found: Registry, id: str, function: Any) -> None:
    """A keyword with no view, which a draft gives to our function, gets the view that it takes."""
    taken = _taken(function)
    if id not in found.views and isinstance(taken, type) and issubclass(taken, Node):
        found.views[id] = taken


def _fit_views(found: Registry, profile: Profile, draft: Draft) -> None:
    """A draft may give a rule to another keyword, or put a keyword under another parent.

    That keyword then needs the members that the rules read, though it may have none of them.
    """
    for id in draft.data.get("rules", {}).keys() & found.functions.keys() & profile.stated.keys():
        for keyword in profile.stated[id].keywords:
            _add_members(found, keyword, _taken(found.functions[id]))
    for id, definition in profile.keywords.items():
        for parent in definition.parents if id in found.views else ():
            _add_members(found, parent, _parent_view(found.views[id]))


def _parent_view(view: type[Node]) -> Any:
    for each in view.__mro__[: view.__mro__.index(Node)]:
        if named := each.__annotations__.get("parent"):
            return (
                getattr(sys.modules[each.__module__], named, None)
                if isinstance(named, str)
                else named
            )
    return None


def _add_members(found: Registry, id: str, view: Any) -> None:
    own = found.views.get(id, Node)
    if isinstance(view, type) and issubclass(view, Node) and not issubclass(own, view):
        # Not a subclass of `view`: a rule that asks whether it is a Submodel must hear no.
        members = {name: getattr(view, name) for name in dir(view) if not hasattr(own, name)}
        members["record_types"] = view.record_types | own.record_types
        found.views[id] = type(own.__name__, (own,), members)


@lru_cache(maxsize=256)
def _marked_in(module: str) -> list[Marked]:
    """What a module of ours defines. What it only imports does not count."""
    return [each for each in marked(import_module(module)) if each[2].__module__ == module]


@lru_cache(maxsize=256)
def functions_of(draft: Draft) -> list[Marked]:
    """The role, the names and the function of each marked function in a draft's Python."""
    if draft.module:
        from pkgutil import iter_modules

        module = import_module(f"ibis_refimpl.drafts.{draft.module}")
        inner = iter_modules(getattr(module, "__path__", []), f"{module.__name__}.")
        names = (module.__name__, *(each.name for each in inner))
        return [mark for name in names for mark in _marked_in(name)]
    marks = marked(_draft_module(draft)) if draft.python else ()
    return [(role, ids, _checked(each) if role == "rule" else each) for role, ids, each in marks]


def _checked(function: RuleFunction) -> RuleFunction:
    """A user's rule, which is stopped with a clear error if it gives anything but faults."""

    @wraps(function)
    def checked(node: Node) -> Iterator[Fault]:
        code = function.__code__
        wrong = f"{code.co_filename}:{code.co_firstlineno}: {function.__name__} must"
        if code.co_argcount != 1:
            raise DraftError(f"{wrong} take one argument, the node of its keyword")
        found: Any = function(node) or ()
        for fault in [found] if isinstance(found, Fault) or not _is_many(found) else found:
            if not (isinstance(fault, Fault) and hasattr(fault.place, "line")):
                hint = "the place is a node or a row"
                raise DraftError(f"{wrong} yield Fault(place, message), not {fault!r:.80}", hint)
            yield fault._replace(message=str(fault.message))

    return checked


def _is_many(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


@lru_cache(maxsize=256)
def _draft_module(draft: Draft) -> ModuleType:
    """Runs a draft's Python file, as a package, so that it can import the files beside it."""
    from importlib.util import module_from_spec, spec_from_file_location

    name = f"_ibis_draft_{id(draft)}"
    spec = spec_from_file_location(
        name, draft.python, submodule_search_locations=[str(draft.folder)]
    )
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except SyntaxError as error:
        raise DraftError(f"{error.filename}:{error.lineno}: SyntaxError: {error.msg}") from error
    except (Exception, SystemExit) as error:
        raise draft_failure([draft], error) or DraftError(f"{draft.python}: {error}") from error
    return module


@contextmanager
def blaming(drafts: Iterable[Draft]) -> Iterator[None]:
    """Turns an exception in the Python of a user's draft into an error with its file and line."""
    try:
        yield
    except IbisError:
        raise
    except (Exception, SystemExit) as error:
        if failure := draft_failure(drafts, error) or misfit(drafts, error):
            raise failure from error
        raise


def misfit(drafts: Iterable[Draft], error: BaseException) -> DraftError | None:
    """An exception of our Python, if a user's draft has changed what that is written for."""
    import traceback

    data, users = standard().data, [each for each in drafts if not each.built_in]
    changed = [
        f"{section}.{id}"
        for section in SECTIONS
        for each in users
        for id in each.data.get(section, ())
        if id in data[section]
    ]
    if not changed or isinstance(error, OSError | MemoryError | SystemExit):
        return None
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    rules = next(filter(None, (rules_of(e.f_globals.get(e.f_code.co_name)) for e in frames)), ())
    what = f"the rule {rules[0]}" if rules else "our Python"
    advice = " and ".join(f'rules."{id}".remove = true' for id in rules)
    return DraftError(
        f"{what} is written for the standard's entries, and fails where the draft changes"
        f" {', '.join(changed[:8])} ({type(error).__name__}: {error})",
        f"switch it off with {advice}" if rules else "add to an entry, and take nothing from it",
    )


def draft_failure(drafts: Iterable[Draft], error: BaseException) -> DraftError | None:
    """An exception as a user should see it, if it comes from the Python of their draft."""
    import traceback
    from pathlib import Path

    folders = [each.folder for each in drafts if not each.built_in]
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if Path(frame.filename).parent in folders:
            return DraftError(f"{frame.filename}:{frame.lineno}: {type(error).__name__}: {error}")
    return None
