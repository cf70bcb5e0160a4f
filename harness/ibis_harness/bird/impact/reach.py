"""Which files a draft cannot touch, so that they need not be checked."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from ibis_corpus import Case
from ibis_harness.bird.impact.effects import EVERYTHING, FILLERS, Effect, effects
from ibis_spec import Draft, standard

_DECLARED = re.compile(rb"ibisver\]?([0-9.]*)")
_WITH_A_VERSION = (".ibs", ".pkg", ".ebd", ".ims")


class Reach:
    """Of a change of drafts. Without a version, each file keeps its own."""

    def __init__(
        self, before: Sequence[Draft], after: Sequence[Draft], version: str | None = None
    ) -> None:
        self._before, self._after, self._version = tuple(before), tuple(after), version

    def within(self, version: str) -> list[Effect]:
        return _effects(self._version or version, self._before, self._after)

    def touching(self, entry: str, files: Iterable[bytes]) -> list[Effect]:
        """The effects that can show in the files, and their names, that an entry file leads to."""
        squashed = b"\n".join(files).translate(None, FILLERS).lower()
        known = standard().versions
        declared = {each.decode() for each in _DECLARED.findall(squashed)}
        # The checker reads UTF-16, a look-alike letter as Latin, and an odd version as another.
        if b"\0" in squashed or not squashed.isascii() or not declared.issubset(known):
            return [EVERYTHING]
        if not (declared and entry.lower().endswith(_WITH_A_VERSION)):
            declared.add(known[-1])
        return [
            effect
            for version in declared
            for effect in self.within(version)
            if all(any(name in squashed for name in names) for names in effect.needs)
        ]

    def of_cases(self, cases: Sequence[Case]) -> Iterator[tuple[Case, list[Effect]]]:
        """The cases that may fare differently, each with the effects that can show in it.

        A case that may be legal is left out only if it cannot stop being so. One that the
        standard refuses is left out unless a draft bears on a rule that it breaks.
        """
        groups: dict[str, set[str]] = {}
        for case in cases:
            groups.setdefault(case.id.rpartition("/")[0], set()).update(case.rules)
        for case in cases:
            is_standard = not case.drafts and self._version in (None, case.version)
            is_refused = is_standard and case.verdict == "illegal"
            if is_refused and not self._may_allow(case):
                continue
            shown = self.touching(case.file, contents(case.folder))
            # A case that the text leaves open is about the same rules as those beside it.
            is_open = case.verdict == "either" and not case.rules
            rules = groups[case.id.rpartition("/")[0]] if is_open else case.rules
            is_known = is_standard and not self._before
            if any(
                not is_known or _lifts(e, rules) or (e.is_wide and not is_refused) for e in shown
            ):
                yield case, shown

    def _may_allow(self, case: Case) -> bool:
        sides = (_effects(case.version, (), each) for each in (self._before, self._after))
        return any(_lifts(effect, case.rules) for each in sides for effect in each)


@cache
def _effects(version: str, before: tuple[Draft, ...], after: tuple[Draft, ...]) -> list[Effect]:
    return effects(standard().profile(version, before), standard().profile(version, after))


def _lifts(effect: Effect, rules: Iterable[str]) -> bool:
    if effect.lifts is None:
        return True
    return any(id in effect.lifts or id[: id.find("/") + 1] in effect.lifts for id in rules)


def contents(folder: Path | str) -> Iterator[bytes]:
    """The name and the bytes of each file in and below a folder."""
    with os.scandir(folder) as entries:
        for entry in entries:
            yield os.fsencode(entry.name)
            if entry.is_dir():
                yield from contents(entry.path)
            else:
                with open(entry, "rb", buffering=0) as stream:  # noqa: PTH123  # A Path is slow.
                    yield stream.read()
