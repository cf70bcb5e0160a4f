"""The text that a fragment leaves out, as gaps in its keywords and in its file."""

from collections.abc import Callable

from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.gaps import Gap, Need


class Omission(Gap):
    """Takes the place of any gap that a fault has made, and hides what that did."""

    def __init__(self, scope: Node | Document) -> None:
        super().__init__()
        if scope.gap:
            self.names, self.is_open = scope.gap.names, scope.gap.is_open


class KeywordOmission(Omission):
    """Whatever a keyword lacks may be in the part of it that is left out."""

    def __init__(self, node: Node, may_have_more: Callable[[Node, str], bool]) -> None:
        super().__init__(node)
        self._node, self._may_have_more, self._needs = node, may_have_more, node.document.needs

    def hides(self, name: str) -> bool:
        self._needs.append(Need(f"all of [{self._node.keyword.name}]", misleads=False))
        return True

    def note_reading(self, id: str | None) -> None:
        if id is None and self._node.parent is None:
            self._needs.append(Need("the whole file", misleads=True))
        elif id and self._may_have_more(self._node, id):
            self._needs.append(Need(wanted(self._node, id), misleads=True))


class FileOmission(Omission):
    """The rest of the file may have more of any keyword, and may use any name."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.is_open = document, True

    def note_reading(self, id: str | None) -> None:
        keyword = self._document.profile.keywords.get(id or "")
        if keyword and "*" not in keyword.parents:
            self._document.needs.append(Need(f"every [{keyword.name}]", misleads=True))


def wanted(node: Node, id: str) -> str:
    keyword = node.profile.keywords[id]
    is_shown = id in node.document.by_id
    return f"{('every ' if keyword.repeat else 'all of ') if is_shown else ''}[{keyword.name}]"
