"""Writes a file and its dump form together, so that each value is known by construction."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ibis_corpus.large.draws import Draws, Entry


def text(item: Any) -> str:
    """How an entry, a name, NA (None) or the columns of a line are written."""
    if isinstance(item, Entry):
        return item.text
    if isinstance(item, dict | list):
        return "  ".join(map(text, item.values() if isinstance(item, dict) else item))
    return "NA" if item is None else str(item)


def value(item: Any) -> Any:
    """The same in the dump form."""
    if isinstance(item, Entry):
        return item.value
    if isinstance(item, dict):
        return {key: value(each) for key, each in item.items()}
    return [value(each) for each in item] if isinstance(item, list) else item


def _key(name: str) -> str:
    sign = {"+": "_plus", "-": "_minus"}.get(name[-1], "")
    return name.rstrip("+-").lower().translate(str.maketrans(" /-", "___")) + sign


class Block:
    """A keyword and what stands under it. `key` and `many` say where in the dump a member goes."""

    def __init__(self, version: str, draw: Draws, lines: list[str]) -> None:
        self.version, self.draw, self.lines = version, draw, lines
        self.dump: dict[str, Any] = {}

    def since(self, version: str) -> bool:
        return self.version >= version

    def maybe(self, since: str = "1.1", share: float = 0.5) -> bool:
        """Whether to write an optional part that came with that version."""
        return self.since(since) and self.draw.chance(share)

    def keep(self, name: str, kept: Any, key: str = "", many: str = "") -> None:
        if many:
            self.dump.setdefault(many, []).append(kept)
        else:
            self.dump[key or _key(name)] = kept

    def keyword(self, name: str, argument: Any, many: str = "") -> None:
        self.lines.append(f"[{name}] {text(argument)}")
        self.keep(name, value(argument), many=many)

    def parameter(self, name: str, entries: Any, many: str = "") -> None:
        self.lines.append(f"{name} {text(entries)}")
        self.keep(name, value(entries), many=many)

    def assign(self, name: str, entry: Any) -> None:
        self.lines.append(f"{name} = {text(entry)}")
        self.keep(name, value(entry))

    def rows(self, rows: Iterable[Any], key: str = "rows") -> None:
        self.dump[key] = kept = []
        for row in rows:
            self.lines.append(text(row))
            kept.append(value(row))

    def table(self, name: str, rows: Iterable[Any], headings: str = "", key: str = "") -> None:
        """A keyword that has only rows."""
        self.lines.append(f"[{name}] {headings}".rstrip())
        self.rows(rows, key or _key(name))

    def block(self, keyword: str, name: str = "", key: str = "", many: str = "") -> "Block":
        self.lines += ["|", f"[{keyword}] {name}".rstrip()]
        child = Block(self.version, self.draw, self.lines)
        if name:
            child.dump["name"] = name
        self.keep(keyword, child.dump, key, many)
        return child

    def wrap(self, words: Sequence[str], width: int) -> None:
        self.lines += (" ".join(words[at : at + width]) for at in range(0, len(words), width))

    def end(self, name: str) -> None:
        self.lines.append(f"[End {name}]")


class Document(Block):
    """A file of any kind, and the files that it refers to."""

    def __init__(self, name: str, version: str) -> None:
        super().__init__(version, Draws(f"{name} {version}"), [])
        self.name = name
        self.dump |= {"schema_version": 1, "kind": name.rpartition(".")[2]}
        self.line_end = "\n"
        self.others: dict[str, bytes] = {}

    def attach(self, name: str, lines: Iterable[str]) -> None:
        """Add lines to a file that this one refers to."""
        added = "".join(f"{line}\n" for line in lines).encode("ascii")
        self.others[name] = self.others.get(name, b"") + added

    def include(self, other: "Document") -> None:
        self.others |= other.files()

    def files(self) -> Mapping[str, bytes]:
        own = "\n".join([*self.lines, ""]).replace("\n", self.line_end)
        return {self.name: own.encode("ascii"), **self.others}


class KeywordFile(Document):
    """An .ibs, .pkg, .ebd or .ims file, from its header to [End]."""

    def __init__(self, name: str, version: str) -> None:
        super().__init__(name, version)
        self.keyword("IBIS Ver", version)
        self.keyword("File Name", name)
        self.keyword("File Rev", f"{self.draw.integer(1, 3)}.{self.draw.integer(1, 9)}0")
        self.keyword("Date", f"March {self.draw.integer(1, 31)}, 2021")
        self.keyword("Source", f"A recipe for {name}.\nNo such part was ever made.")
        self.keyword("Notes", "Its numbers are drawn at random,\nand then made to fit.")
        self.keyword("Disclaimer", "For testing parsers.\nNot for simulation.")
        self.keyword("Copyright", "Example Devices,\nand its heirs.")

    def close(self) -> "KeywordFile":
        self.lines.append("[End]")
        return self
