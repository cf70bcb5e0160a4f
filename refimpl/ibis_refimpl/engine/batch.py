"""Checks file after file, without doing again what they have in common.

Each file that counts for a verdict is read from the disk for that verdict. Its tree is used again
only if its bytes are the same.
"""

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from ibis_refimpl.engine.reading import Reading
from ibis_refimpl.engine.registry import Modules
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Document, beside
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.syntax.decoding import decode
from ibis_spec import Catalog, DraftLike


class _Tree(NamedTuple):
    """A referenced file, and how to put it back as it was before any rule."""

    data: bytes
    version: str | None
    document: Document
    restore: Callable[[], None]


class _Folder:
    """What is known of a folder until a file is added to it, removed or renamed."""

    def __init__(self, path: Path, changed: int | None) -> None:
        self.changed, self.listing = changed, files.listing(path)
        # For a kind of file and a word: the lines of each file that have it, if it can be read.
        self.lines: dict[tuple[str, str], dict[Path, str | None] | None] = {}


class Batch:
    """What one run over many files keeps from one to the next."""

    def __init__(self) -> None:
        self.last: BatchReading | None = None
        # Those that the last file referred to.
        self.trees: dict[Path, _Tree] = {}
        self._folders: dict[Path, _Folder] = {}

    def folder(self, path: Path) -> _Folder:
        try:
            changed = os.stat(path).st_mtime_ns  # noqa: PTH116
        except OSError:
            changed = None
        if path not in self._folders or self._folders[path].changed != changed:
            self._folders[path] = _Folder(path, changed)
        return self._folders[path]


class BatchReading(Reading):
    """It takes apart the documents of the one before it in its batch."""

    def __init__(
        self,
        modules: Modules,
        catalog: Catalog,
        drafts: Iterable[DraftLike],
        version: str | None,
        batch: Batch,
    ) -> None:
        super().__init__(modules, catalog, drafts, version)
        self._batch = batch
        if batch.last:
            batch.last._close()
        batch.last = self
        self._trees: dict[Path, _Tree] = {}

    def listing(self, folder: Path) -> files.Listing:
        return self._batch.folder(folder).listing

    def likely_files(
        self, document: Document, extension: str, word: str, names: Iterable[str]
    ) -> list[Path] | None:
        known, key = self._batch.folder(document.path.parent).lines, (extension, word)
        # One search does not pay for a record, and a draft may spell a keyword in another way.
        if key not in known or self.drafts:
            known[key] = None
            return None
        lines = known[key]
        if lines is None:
            paths = beside(document, extension)
            lines = known[key] = {path: _lines_with(word, path) for path in paths}
        found = {
            path for name in names for path, text in lines.items() if text is None or name in text
        }
        return sorted(found, key=lambda path: path.name)

    def _parse(self, path: Path, data: bytes | None, referrer: Document | None) -> Document:
        # The Python of a draft may change a tree in any way.
        if referrer is None or self.drafts:
            return super()._parse(path, data, referrer)
        data = files.read_bytes(path) if data is None else data
        tree = self._batch.trees.get(path)
        if tree and (tree.data, tree.version) == (data, self.version):
            del self._batch.trees[path]
            tree.document.reading = self
        else:
            document = super()._parse(path, data, referrer)
            # What a file reader makes of a file depends on its referrer.
            if "reader" in self._kind(path.suffix.lower())[0]:
                return document
            tree = _Tree(data, self.version, document, document.checkpoint())
        self._trees[path] = tree
        return tree.document

    def _close(self) -> None:
        unused, self._batch.trees = self._batch.trees, self._trees
        kept = {each.document for each in self._trees.values()}
        for tree in self._trees.values():
            tree.restore()
        for document in (*self.documents, *(each.document for each in unused.values())):
            if document not in kept:
                document.dispose()
        vars(self).clear()


def _lines_with(word: str, path: Path) -> str | None:
    try:
        text = decode(files.read_bytes(path)).text
    except UnreadableFile:
        return None
    lines = text.replace("\r", "\n").split("\n")
    return "\n".join([each for each in lines if word in each.lower() or not each.isascii()])
