"""Checks pasted parts of files, and says which rules that left out."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ibis_harness.terminal import wrapped
from ibis_refimpl import UnreadableFile
from ibis_refimpl.fragments import Fragment, check_fragment
from ibis_refimpl.model import files
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.syntax.decoding import decode, foreign_kind

MOST_BYTES = 32 * 1024 * 1024
_STANDARD_INPUT = "<stdin>"


def check_snippets(
    paths: Iterable[Path], drafts: Sequence[str], version: str | None, ignore: Sequence[str]
) -> Iterator[Fragment | UnreadableFile]:
    for path in dict.fromkeys(paths):
        is_piped = path == Path("-")
        name = _STANDARD_INPUT if is_piped else str(path)
        try:
            data = sys.stdin.buffer.read(MOST_BYTES + 1) if is_piped else files.read_bytes(path)
            yield check_fragment(text_of(name, data), drafts, version, name=name, ignore=ignore)
        except UnreadableFile as error:
            yield error


def text_of(name: str, data: bytes) -> str:
    """Text in any encoding: how a snippet or a document was saved is no fault of its IBIS."""
    if len(data) > MOST_BYTES:
        raise UnreadableFile(f"{name} has more than {MOST_BYTES >> 20} MiB")
    text = decode(data).text
    if what := foreign_kind(data, text):
        raise UnreadableFile(f"{name} is {what}, not text with IBIS in it")
    return text


def not_applied(needs: Mapping[str, Sequence[str]], indent: str = "") -> list[str]:
    """Lines that name the rules, grouped by what they lack."""
    groups: dict[str, list[str]] = {}
    for id, wanted in needs.items():
        groups.setdefault(all_of(sorted(wanted)), []).append(id)
    return [
        wrapped(
            f"not applied in full, for lack of {wanted}: {', '.join(ids)}", indent, indent + "    "
        )
        for wanted, ids in groups.items()
    ]
