"""What one profile says of keywords, lines and rules. docs/spec-data.md explains each key."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

# Beside `"Vinl"` and `"[Ramp]"`: a keyword's argument, its rows or body, and the files it names.
ARGUMENT, ROWS, FILES = "(argument)", "(rows)", "(files)"

_WORDS = re.compile("[a-z0-9]+")


def slug(name: str, joint: str = "-") -> str:
    """A name as part of a rule id or, joined with `_`, as a key of the dump form."""
    sign = {"+": " plus", "-": " minus"}.get(name[-1:], "")
    return joint.join(_WORDS.findall(name.lower() + sign))


@lru_cache(maxsize=1024)
def normal(name: str) -> str:
    """The form in which keywords compare: letter case and `_` for a blank do not matter."""
    return " ".join(name.replace("_", " ").lower().split())


class Reference(NamedTuple):
    """The field that defines the names which another field may use."""

    keyword: str
    field: str
    where: Mapping[str, list[str]]


class Field(NamedTuple):
    name: str
    type: str
    na: bool = False
    choices: tuple[str, ...] = ()
    # The choices of later versions, each with its first version.
    later_choices: Mapping[str, str] = {}
    max_length: int | None = None
    # The version is past the last one whose text confirms max_length.
    length_unknown: bool = False
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    unique: bool = False
    refers_to: tuple[Reference, ...] = ()
    reserved: tuple[str, ...] = ()
    ordered: str | None = None
    # A name may stand for the number.
    or_name: bool = False
    # A number that is longer than max_length only warns, and a choice in another case is a note.
    lenient: bool = False

    @property
    def refuses_longer(self) -> bool:
        """Whether a value that is longer than max_length is an error."""
        return self.max_length is not None and not (self.length_unknown or self.lenient)


class Line(NamedTuple):
    fields: tuple[Field, ...]
    counts: tuple[int, ...]
    # One field that is written in place, and whose value stands for the line in the dump form.
    lone: bool = False


class Parameter(NamedTuple):
    name: str
    key: str
    line: Line
    equals: bool = False
    required: bool = False
    repeat: bool = False
    aliases: tuple[str, ...] = ()


class Rows(NamedTuple):
    line: Line
    key: str = "rows"
    min: int = 0
    max: int | None = None
    table: bool = False


class Keyword(NamedTuple):
    id: str
    name: str
    clause: str = ""
    topic: str = ""
    key: str = ""
    parents: tuple[str, ...] = ()
    # The parents under which it is required.
    required: tuple[str, ...] = ()
    repeat: bool = False
    max: int | None = None
    end: str | None = None
    argument: Line | None = None
    headings: tuple[str, ...] = ()
    optional_headings: tuple[str, ...] = ()
    unordered_headings: tuple[str, ...] = ()
    parameters: Mapping[str, Parameter] = {}
    # The sub-parameters of later versions, each with its first version.
    later_parameters: Mapping[str, str] = {}
    rows: Rows | None = None
    body: str | None = None
    anywhere: bool = False
    resumable: bool = False
    unsupported: bool = False
    # What stands for it in the dump form: "value", "rows", "body" or "object".
    shape: str = "object"
    late_parameters: bool = False
    aliases: tuple[str, ...] = ()


class Check(NamedTuple):
    """A demand on the members of a keyword: sub-parameters, and children written `[Name]`."""

    only_if: Mapping[str, list[str]] = {}
    except_if: Mapping[str, list[str]] = {}
    when: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    needs_any: tuple[str, ...] = ()
    forbids: tuple[str, ...] = ()
    counted: tuple[str, ...] = ()
    min: int = 0
    max: int | None = None
    earlier: tuple[str, ...] = ()
    later: tuple[str, ...] = ()


class Assertion(NamedTuple):
    """A demand in CEL. `ibis_spec.expressions` checks and applies it."""

    # Each is a variable, `in` and a list. The later ones run inside the earlier.
    for_each: tuple[str, ...] = ()
    where: str = ""
    require: str = ""
    unique: str = ""
    at: str = ""
    message: str = ""


class Rule(NamedTuple):
    id: str
    statement: str
    clause: str
    severity: str = "error"
    line: str = ""
    keywords: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    unsupported: bool = False
    # It follows from a keyword's definition, and has no entry of its own.
    derived: bool = False
    # In a catalog's list: the versions in which it holds, and the drafts that bring it.
    versions: tuple[str, ...] = ()
    drafts: tuple[str, ...] = ()
    assertions: tuple[Assertion, ...] = ()

    @property
    def is_data(self) -> bool:
        """Whether its entry says all of it, so that it needs no Python."""
        return bool(self.checks or self.assertions)


class FileKind(NamedTuple):
    extension: str
    clause: str = ""
    reader: str | None = None
    # It is newer than the last text that we have.
    unsupported: bool = False
