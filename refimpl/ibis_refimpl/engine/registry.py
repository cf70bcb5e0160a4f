"""Finds the functions that rules and readers are written as, ours and those of drafts."""

import importlib
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, wraps
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from ibis_refimpl.model.nodes import Located, Node
from ibis_spec import Draft, DraftError, IbisError, Profile

if TYPE_CHECKING:
    from ibis_refimpl.model.document import Document

_MARK = "_ibis_role"
_Function = TypeVar("_Function", bound=Callable[..., Any])
_Result = TypeVar("_Result")


class Fault(NamedTuple):
    """What a rule yields."""

    place: Located
    message: str
    # Which rule is broken, if the function has several. The default is its first.
    rule: str = ""
    # The file that `place` is in, if that is not the file of the node.
    document: "Document | None" = None


RuleFunction = Callable[[Node], Iterable[Fault]]


def _marker(role: str, *names: str) -> Callable[[_Function], _Function]:
    def mark(function: _Function) -> _Function:
        setattr(function, _MARK, (role, names))
        return function

    return mark


def rule(id: str, *more: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node to its faults. It is called for each node of the rule's
    `keyword`, wherever the rule holds. One walk that finds several rules names them all."""
    return _marker("rule", id, *more)


def body_reader(name: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node to its `body`, for the keywords with `body = name`."""
    return _marker("body", name)


def file_reader(name: str) -> Callable[[_Function], _Function]:
    """Marks a function from a document and its bytes to its `content`, for `reader = name`."""
    return _marker("file", name)


def effective(*ids: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node of these keywords to the values that `dump` derives for it."""
    return _marker("effective", *ids)


def effective_row(*ids: str) -> Callable[[_Function], _Function]:
    """The same for each row: the function takes the node and the row."""
    return _marker("effective row", *ids)


def once(function: Callable[[Node], _Result]) -> Callable[[Node], _Result]:
    """Computes a view of a node only once, however many rules ask for it."""

    @wraps(function)
    def cached(node: Node) -> _Result:
        if function not in node.cache:
            node.cache[function] = function(node)
        return cast(_Result, node.cache[function])

    return cached


class Registry:
    """The functions of one profile. A draft's function takes the place of ours of the same name."""

    def __init__(self, profile: Profile) -> None:
        self.functions: dict[str, RuleFunction] = {}
        self.body_readers: dict[str, Callable[[Node], Any]] = {}
        self.file_readers: dict[str, Callable[[Document, bytes], Any]] = {}
        self.effective: dict[str, list[Callable[[Node], dict[str, Any]]]] = {}
        self.effective_rows: dict[str, list[Callable[..., dict[str, Any]]]] = {}
        own = (each for module in _own_modules() for each in _marked(module))
        drafted = (each for draft in profile.drafts for each in functions_of(draft))
        for role, names, function in (*own, *drafted):
            for name in names:
                self._add(role, name, function)
        # For each keyword's id, the functions to call, in order.
        self.by_keyword: dict[str, dict[RuleFunction, None]] = {}
        for id, function in self.functions.items():
            for keyword in profile.stated[id].keywords if id in profile.stated else ():
                self.by_keyword.setdefault(keyword, {})[function] = None

    def _add(self, role: str, name: str, function: Any) -> None:
        if role.startswith("effective"):
            lists = self.effective if role == "effective" else self.effective_rows
            if function not in lists.setdefault(name, []):
                lists[name].append(function)
        else:
            tables: dict[str, dict[str, Any]] = {
                "rule": self.functions,
                "body": self.body_readers,
                "file": self.file_readers,
            }
            tables[role][name] = function


@lru_cache(maxsize=256)
def registry(profile: Profile) -> Registry:
    return Registry(profile)


def first_rule(function: RuleFunction) -> str:
    return str(getattr(function, _MARK)[1][0])


@lru_cache(maxsize=256)
def functions_of(draft: Draft) -> list[tuple[str, tuple[str, ...], Any]]:
    """The role, the names and the function of each marked function in a draft's Python."""
    if draft.module:
        return list(_marked(importlib.import_module(f"ibis_refimpl.drafts.{draft.module}")))
    marked = _marked(_draft_module(draft)) if draft.python else ()
    return [
        (role, names, each if draft.built_in or role != "rule" else _checked(each))
        for role, names, each in marked
    ]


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


def _marked(module: ModuleType) -> Iterator[tuple[str, tuple[str, ...], Any]]:
    for value in vars(module).values():
        if callable(value) and (mark := getattr(value, _MARK, None)):
            yield mark[0], mark[1], value


@cache
def _own_modules() -> list[ModuleType]:
    from ibis_refimpl.areas import MODULES

    return [importlib.import_module(f"ibis_refimpl.areas.{each}") for each in MODULES]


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
        if failure := draft_failure(drafts, error):
            raise failure from error
        raise


def draft_failure(drafts: Iterable[Draft], error: BaseException) -> DraftError | None:
    """An exception as a user should see it, if it comes from the Python of their draft."""
    import traceback
    from pathlib import Path

    folders = [each.folder for each in drafts if not each.built_in]
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if Path(frame.filename).parent in folders:
            return DraftError(f"{frame.filename}:{frame.lineno}: {type(error).__name__}: {error}")
    return None
