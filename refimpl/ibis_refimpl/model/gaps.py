"""What the checker cannot see, so that one fault gives one finding.

A record, a keyword and a file can each have a gap. A reader that meets a fault reports it and calls
`hide`. A rule asks `hides` before it calls something absent, undefined or unused. The text that a
fragment leaves out is a gap too, of the kind `fragments.omissions.Omission`.
"""

from collections.abc import Iterable
from typing import NamedTuple


class Gap:
    def __init__(self) -> None:
        # What the unseen text may be: members of a keyword, or words that a file may define.
        self.names: set[str] = set()
        # Any line or value may be in it, not only these names.
        self.is_open = False

    def hides(self, name: str) -> bool:
        return name in self.names

    def note_reading(self, id: str | None) -> None:
        """A rule reads the keywords of this id, or all if None, and the gap may hold more."""


class Need(NamedTuple):
    """Text that a rule has asked for, and that a fragment may leave out."""

    what: str
    # The rule went on as if there were no more, so a fault that it finds now proves nothing.
    misleads: bool


class Scope:
    """A record, a keyword or a file."""

    __slots__ = ("gap",)
    gap: Gap | None

    def hide(self, names: Iterable[str] = (), *, only: bool = False) -> None:
        """Note text here that cannot be read. It may be these names and, unless `only`, more."""
        self.gap = self.gap or Gap()
        self.gap.names.update(names)
        self.gap.is_open = self.gap.is_open or not only

    def hides(self, name: str | None = None) -> bool:
        """Whether a name may be in unseen text here; with none, whether any line or value may."""
        gap = self.gap
        return gap is not None and (gap.is_open if name is None else gap.hides(name))

    # The same under the names that the Python of older drafts uses.

    @property
    def broken(self) -> bool:
        return self.hides()

    @broken.setter
    def broken(self, value: bool) -> None:
        self.gap = self.gap or Gap()
        self.gap.is_open = value

    @property
    def complete(self) -> bool:
        return not self.hides()

    @complete.setter
    def complete(self, value: bool) -> None:
        self.broken = not value

    @property
    def shadow(self) -> set[str]:
        self.gap = self.gap or Gap()
        return self.gap.names

    suspects = shadow
