"""A file with the files that it refers to, held in memory, and edits of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Edit(NamedTuple):
    """Puts `new` in the place of some bytes of a file. None takes the whole file away."""

    file: str
    start: int
    end: int
    new: bytes | None = b""


# Edits that make sense only together.
Change = tuple[Edit, ...]


class Bundle(NamedTuple):
    entry: str
    files: Mapping[str, bytes]

    @property
    def size(self) -> int:
        return sum(1 + len(each) for each in self.files.values())

    @property
    def lines(self) -> int:
        return sum(len(each.splitlines()) for each in self.files.values())

    def edited(self, edits: Iterable[Edit]) -> "Bundle":
        """An edit within the reach of another is dropped."""
        by_file = defaultdict(list)
        for edit in edits:
            by_file[edit.file].append(edit)
        files = {
            name: _edited(content, by_file[name])
            for name, content in self.files.items()
            if all(each.new is not None for each in by_file[name])
        }
        return Bundle(self.entry, files)


def _edited(content: bytes, edits: list[Edit]) -> bytes:
    parts, done = [], 0
    for edit in sorted(edits, key=lambda each: (each.start, -each.end)):
        if edit.start >= done:
            parts += [content[done : edit.start], edit.new or b""]
        done = max(done, edit.end)
    return b"".join([*parts, content[done:]])
