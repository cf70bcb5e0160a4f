"""Reads a user's settings, manifests and lists, however their editor saved them."""

import codecs
import math
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ibis_spec.errors import IbisError

# What someone who writes IBIS, or uses a word processor, is likely to get wrong in TOML.
_SLIPS = (
    ("[\u2018\u2019\u201c\u201d]", 'write a typographic quote as a plain "'),
    ("\u00a0", "the line has a no-break space in place of a blank"),
    (r'"[^"]*\\[^"\\]', "in double quotes \\ starts an escape: write / or use 'single quotes'"),
    (r"^\s*\|", "a comment starts with # here"),
    (r"^\s*\[[^\"\]]*\w[ /]\w", 'a name with a blank or / needs quotes: [keywords."Pin Weight"]'),
    (r"=\s*(True|False|TRUE|FALSE|[Yy]es|[Nn]o)\b", "write true or false, in lower case"),
    (r"=\s*-?[0-9.]+[A-DF-Za-df-z]", "a number has no scale letter or unit here: 1p is 1e-12"),
    (r"=\s*\[?\s*(?!true|false)[A-Za-z]", 'text needs quotes: "like this"'),
    (r"\{[^}]*$", "all from { to } must be on one line"),
)


class TomlError(IbisError):
    """A file that breaks TOML's syntax."""

    def __init__(self, path: Path, line: int, reason: str) -> None:
        super().__init__(f"{path}:{line}: {reason}")
        self.line, self.reason = line, reason


def read_text(path: Path) -> str:
    """The text of a UTF-8 file, or of a UTF-16 file with a byte-order mark, with LF line ends."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise IbisError(f"cannot read {path}: {error.strerror}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise IbisError(f"{path}:{line}: the text is not UTF-8", hint="save it as UTF-8") from None
    # DOS ends a file with Ctrl-Z.
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def read_json(path: Path, hint: str = "") -> Any:
    """The data of a JSON file. Python would also take NaN, 1e999 and a key that is given twice."""
    import json

    try:
        return json.loads(
            read_text(path), parse_constant=_finite, parse_float=_finite, object_pairs_hook=_object
        )
    except (ValueError, RecursionError) as error:
        raise IbisError(f"{path} is not valid JSON: {error}", hint) from None


def _finite(word: str) -> float:
    if not math.isfinite(number := float(word)):
        raise ValueError(f"{word[:40]} is not a number that JSON can hold")
    return number


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(data := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"an object has the key {key[:40]!r} twice")
    return data


def is_litter(name: str) -> bool:
    """Whether macOS, Windows or an editor put a file of this name beside the user's own."""
    return name.startswith(("._", ".#", "~$")) or name in (".DS_Store", "Thumbs.db", "desktop.ini")


def read_toml(path: Path) -> dict[str, Any]:
    """The data of a TOML file. A `TomlError` has the line, and the likely slip."""
    import tomllib

    text = read_text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        number = int(line[1]) if line else text.rstrip().count("\n") + 1
        written = text.split("\n")[number - 1]
        advice = next((f"; {why}" for slip, why in _SLIPS if re.search(slip, written)), "")
        raise TomlError(path, number, f"this is not valid TOML: {error}{advice}") from None
