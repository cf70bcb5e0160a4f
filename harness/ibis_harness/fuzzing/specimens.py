"""What a recipe makes, as corpus cases that are held in memory."""

import hashlib
import tempfile
import threading
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from hypothesis.errors import UnsatisfiedAssumption

import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_generators import Example, blind_rules
from ibis_generators.faulty import SingleFault
from ibis_generators.output.expected import is_prose
from ibis_harness.fuzzing.recipes import Made, Recipe, Setting, follow
from ibis_harness.fuzzing.scope import Scope
from ibis_harness.fuzzing.traits import Trait, traits_of
from ibis_spec import IbisError

# The generators fill their caches as they go, which two threads must not do at once.
_LOCK = threading.Lock()


class NotMade(IbisError):
    """A generator has failed. That is no fault of the parser, and costs only the one file."""


@dataclass(frozen=True)
class HeldCase(Case):
    contents: Mapping[str, bytes] = field(default_factory=dict, hash=False)

    def files(self) -> dict[str, bytes]:
        return dict(sorted(self.contents.items()))

    @cached_property
    def digest(self) -> str:
        """Of all that a parser is given."""
        given = (self.file, self.version, self.drafts, self.files())
        return hashlib.sha256(ascii(given).encode()).hexdigest()

    @property
    def lines(self) -> int:
        return sum(len(each.splitlines()) for each in self.contents.values())


class Specimen(NamedTuple):
    recipe: Recipe
    legal: HeldCase
    traits: frozenset[Trait]
    """Of the legal case."""
    illegal: HeldCase | None = None

    @property
    def subject(self) -> HeldCase:
        return self.illegal or self.legal

    @property
    def sort(self) -> str:
        return "faulty" if self.illegal else "respelled" if self.recipe.respellings else "valid"

    def cases(self, id: str, twin_id: str) -> list[HeldCase]:
        if not self.illegal:
            return [replace(self.legal, id=id)]
        return [replace(self.illegal, id=id, twin=twin_id), replace(self.legal, id=twin_id)]


def make(recipe: Recipe, scope: Scope, made: Made | None = None) -> Specimen | None:
    """None if there is no such file, or none within the scope."""
    with _LOCK:
        try:
            made, recipe = follow(recipe, scope.without, made)
            specimen = _specimen(made, recipe)
        except (IbisError, UnsatisfiedAssumption):
            return None
        except Exception as error:
            raise NotMade(_failure(recipe, error)) from error
        examples = [made.twin, made.example] if isinstance(made, SingleFault) else [made]
        is_usable = _is_within(specimen, scope) and not any(map(_breaks_blind_rule, examples))
        return specimen if is_usable else None


def _failure(recipe: Recipe, error: Exception) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    aim = recipe.rule or ", ".join(recipe.having) or f"a {recipe.kind} file"
    setting = ", ".join([f"IBIS {recipe.setting.version}", *recipe.setting.draft_names])
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    return f"a generator failed on {aim} ({setting}): {error!r} at {place}"


def _specimen(made: Made, recipe: Recipe) -> Specimen:
    if isinstance(made, Example):
        return Specimen(recipe, _legal(made, recipe.setting), traits_of(made))
    twin = replace(_legal(made.twin, recipe.setting), any_warnings=True)
    return Specimen(recipe, twin, traits_of(made.twin), _illegal(made, recipe.setting))


def _is_within(specimen: Specimen, scope: Scope) -> bool:
    if any(scope.claims.excludes(each) for each in (specimen.legal, specimen.subject)):
        return False
    return scope.barred.isdisjoint(each.request for each in specimen.traits)


def _breaks_blind_rule(example: Example) -> bool:
    """The generators cannot read the Python of a user's draft, so only running it can tell."""
    if not (blind := set(blind_rules(example.profile)) - {example.rule}):
        return False
    with tempfile.TemporaryDirectory() as folder:
        report = ibis_refimpl.check(example.write(folder), drafts=example.drafts)
    return any(each.rule in blind for each in report.findings)


def _legal(example: Example, setting: Setting) -> HeldCase:
    how = f", respelled: {', '.join(example.respellings)}" if example.respellings else ""
    return HeldCase(
        id="",
        summary=f"A generated file that is valid by construction{how}.",
        clause=", ".join([f"IBIS {example.version}", *setting.draft_names]),
        file=example.entry,
        version=example.version,
        verdict="legal",
        drafts=setting.draft_names,
        values=_without_prose(example.values),
        contents=dict(example.files),
    )


def _illegal(fault: SingleFault, setting: Setting) -> HeldCase:
    example, rule = fault.example, setting.profile.rules[fault.rule]
    file = None if fault.file == example.entry else fault.file
    return HeldCase(
        id="",
        summary=f"A generated fault ({fault.name}). {' '.join(rule.statement.split())}",
        clause=rule.clause or f"IBIS {example.version}",
        file=example.entry,
        version=example.version,
        verdict="illegal",
        drafts=setting.draft_names,
        errors=(Expected(fault.rule, fault.line, file),),
        any_warnings=True,
        contents=dict(example.files),
    )


def _without_prose(value: Any) -> Any:
    """A case's values must match exactly, but a parser may join lines of text as it likes."""
    if isinstance(value, Mapping):
        return {key: _without_prose(each) for key, each in value.items() if not is_prose(each)}
    return [_without_prose(each) for each in value] if isinstance(value, list) else value
