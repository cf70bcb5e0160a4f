"""Commands as a user's shell writes them: splitting one into words, and quoting words again."""

import os
import re
import shlex
from collections.abc import Sequence

from ibis_spec.errors import IbisError

_QUOTED = re.compile(r"""'[^']*'|"[^"]*"|\\\S""")
_OPERATOR = re.compile(r"(?<!\S)(?:\|\|?|&&|;|<|[12&]?>)\S*")
# On Windows an apostrophe is a letter of names such as O'Brien. It quotes only a whole word, or
# the whole value of an option.
_WINDOWS_PART = re.compile(r""""(?P<double>(?:[^"]|"")*)"|(?<![^\s=])'(?P<single>[^']*)'(?!\S)""")
_WINDOWS_WORD = re.compile(rf'(?:{_WINDOWS_PART.pattern}|[^\s"])+')
_PLAIN_ON_WINDOWS = re.compile(r"[\w+:./\\-]+")


def split(command: str | Sequence[str], *, windows: bool = os.name == "nt") -> list[str]:
    """The words of a command. On Windows a backslash is part of a path, not an escape."""
    if not isinstance(command, str):
        return list(command)
    words = _split_for_windows(command) if windows else _split_for_posix(command)
    if not words:
        raise IbisError("the command is empty")
    if operator := _OPERATOR.search((_WINDOWS_PART if windows else _QUOTED).sub("_", command)):
        raise IbisError(
            f"the command has {operator[0]}, but is not run by a shell",
            hint="leave it out, or put the command in a script; to pass it on as a word, quote it",
        )
    return words


def _split_for_posix(command: str) -> list[str]:
    try:
        return shlex.split(command)
    except ValueError as error:
        hint = "put a path that has an apostrophe in double quotes" if "'" in command else ""
        raise IbisError(f"cannot split the command {command}: {str(error).lower()}", hint) from None


def _split_for_windows(command: str) -> list[str]:
    if _WINDOWS_WORD.sub("", command).strip():
        raise IbisError(f"cannot split the command {command}: no closing quotation")

    def unquote(part: re.Match[str]) -> str:
        return part["single"] or (part["double"] or "").replace('""', '"')

    return [_WINDOWS_PART.sub(unquote, word[0]) for word in _WINDOWS_WORD.finditer(command)]


def quote(words: Sequence[str], *, windows: bool = os.name == "nt") -> str:
    """A command for the user's shell, which on Windows is cmd.exe."""
    return " ".join(map(_quote_for_windows, words)) if windows else shlex.join(words)


def _quote_for_windows(word: str) -> str:
    """cmd.exe reads the word first, and the C library of the program then reads what is left."""
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # cmd.exe puts a variable's value for %NAME%, even in quotes, but has none called "NAME".
    pieces = word.split("%") if word.count("%") > 1 else [word]
    # A doubled quote, unlike \", leaves cmd.exe inside the quotes, where | and ^ are letters.
    doubled = (re.sub(r'(\\+)(?="|\Z)', r"\1\1", each).replace('"', '""') for each in pieces)
    return "%".join(f'"{each}"' if each or not word else "" for each in doubled)
