"""Reads the leaves of one AMI parameter (IBIS 7.0 §10.3.3, §10.3.4)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import cycle

from ibis_refimpl.areas.ami.branches import Atom, Branch, Problem
from ibis_refimpl.areas.ami.language import Language
from ibis_refimpl.areas.ami.literals import Scalar, Value, read_value
from ibis_refimpl.areas.ami.table import Table, read_table
from ibis_refimpl.model.wording import one_of, plural, short, suggestion


@dataclass(slots=True, eq=False)
class Parameter:
    """A parameter whose leaves could all be made out."""

    branch: Branch
    # By first word; the format leaf is also under "Format".
    leaves: dict[str, Branch]
    usage: str
    types: list[str]
    # None if a Default stands for Value.
    format: str | None
    # The values of the format, a Table's row after row.
    values: list[Value] = field(default_factory=list)
    # The same by name, for a format with a fixed number of them.
    entries: dict[str, Value] = field(default_factory=dict)
    table: Table | None = None
    default: Value | None = None

    @property
    def name(self) -> str:
        return self.branch.name

    @property
    def title(self) -> str:
        return self.branch.title

    @property
    def step(self) -> Value | None:
        """The delta of Increment, or the count of Steps."""
        return self.entries.get("delta") or self.entries.get("steps")

    def bounds_hold(self, value: Value) -> bool:
        """Whether a value is from min to max, for a format that has them."""
        return self.entries["min"].number <= value.number <= self.entries["max"].number

    @property
    def format_leaf(self) -> Branch:
        return self.leaves.get("Format") or self.leaves["Default"]

    @property
    def offered(self) -> list[Value]:
        """The values of the format, or the Default that stands for them."""
        return self.values or ([self.default] if self.default else [])

    @property
    def value(self) -> Scalar:
        """What a tool uses if the user chooses nothing."""
        return (self.default or self.values[0]).value

    @property
    def rows(self) -> list[list[Value]]:
        width = self.table.width if self.table else len(self.values) or 1
        return [self.values[at : at + width] for at in range(0, len(self.values), width)]


def read_parameter(branch: Branch, children: Sequence[Branch], language: Language) -> Parameter:
    """Raises `Problem` for the first fault that hides what the parameter means."""
    leaves = _index([_without_format_word(each, language) for each in _known(children, language)])
    formats = [name for name in leaves if name in language.formats]
    if len(formats) > 1:
        message = f"{branch.title} already has the format {formats[0]}"
        raise Problem("ami-parameter/several-formats", leaves[formats[1]], message)
    _check_flat(leaves)
    format_name = formats[0] if formats else None
    if format_name:
        leaves["Format"] = leaves[format_name]
    _check_complete(branch, leaves)
    usage = _usage(leaves["Usage"], language)
    types = _types(leaves["Type"], format_name, language)
    parameter = Parameter(branch, leaves, usage, types, format_name)
    _read_values(parameter, language)
    return parameter


def _known(children: Sequence[Branch], language: Language) -> Sequence[Branch]:
    for leaf in children:
        # The title of a quoted word has its quotes, and is no reserved word.
        if leaf.title not in language.leaves:
            advice = suggestion(leaf.name, language.leaves)
            message = f"{leaf.title} is not a leaf of a parameter{advice}"
            raise Problem("ami-parameter/unknown-leaf", leaf, message)
    return children


def _without_format_word(leaf: Branch, language: Language) -> Branch:
    if leaf.name != "Format":
        return leaf
    rest = Branch(leaf.line, leaf.column, leaf.items[1:])
    if rest.title not in language.formats:
        message = f"Format must be followed by {one_of(language.formats)}"
        raise Problem("ami-parameter/bad-format", leaf, message)
    return rest


def _index(children: Sequence[Branch]) -> dict[str, Branch]:
    leaves: dict[str, Branch] = {}
    for leaf in children:
        if (first := leaves.setdefault(leaf.name, leaf)) is not leaf:
            message = f"{leaf.name} is already given on line {first.line}"
            raise Problem("ami-parameter/leaf-repeated", leaf, message)
    return leaves


def _check_flat(leaves: dict[str, Branch]) -> None:
    for name, leaf in leaves.items():
        inner = leaf.children
        if any(row.children for row in inner) if name == "Table" else inner:
            message = f"the {name} leaf holds parentheses where only values may stand"
            raise Problem("ami-parameter/nested-leaf", leaf, message)


def _check_complete(branch: Branch, leaves: dict[str, Branch]) -> None:
    if "Usage" not in leaves:
        raise Problem("ami-parameter/usage-missing", branch, f"{branch.title} has no Usage")
    if "Type" not in leaves:
        raise Problem("ami-parameter/type-missing", branch, f"{branch.title} has no Type")
    if "Format" not in leaves and "Default" not in leaves:
        is_out = [str(each) for each in leaves["Usage"].values] == ["Out"]
        other = "which Usage Out needs" if is_out else "and no Default"
        message = f"{branch.title} has no format, such as Value or Range, {other}"
        raise Problem("ami-parameter/format-missing", branch, message)


def _usage(leaf: Branch, language: Language) -> str:
    words = [str(each) for each in leaf.values]
    if len(words) != 1 or words[0] not in language.usages:
        message = f"Usage is {short(' '.join(words)) or 'empty'}, not {one_of(language.usages)}"
        raise Problem("ami-parameter/bad-usage", leaf, message)
    return words[0]


def _types(leaf: Branch, format_name: str | None, language: Language) -> list[str]:
    words = [str(each) for each in leaf.values]
    for word in words or ["empty"]:
        if word not in language.types:
            message = f"Type is {word}, not {one_of(language.types)}"
            raise Problem("ami-parameter/bad-type", leaf, message)
    if len(words) > 1 and format_name != "Table":
        raise Problem("ami-parameter/bad-type", leaf, "only a Table may have several types")
    return words


def _read_values(parameter: Parameter, language: Language) -> None:
    atoms = _format_atoms(parameter, language)
    default = parameter.leaves.get("Default")
    if default:
        _check_count(default, ["value"])
    names = language.formats[parameter.format].entries if parameter.format else ()
    types = [*parameter.types * 3, "Float"] if parameter.format == "Steps" else parameter.types
    g = language.grammar
    parameter.values = [read_value(g, *pair) for pair in zip(atoms, cycle(types))]
    parameter.entries = dict(zip(names, parameter.values, strict=False))
    if default:
        parameter.default = read_value(g, default.values[0], types[0])


def _format_atoms(parameter: Parameter, language: Language) -> list[Atom]:
    if parameter.format is None:
        return []
    leaf, definition = parameter.format_leaf, language.formats[parameter.format]
    for name in parameter.types:
        if name not in definition.types:
            message = f"{leaf.name} takes Type {one_of(definition.types)}, not {name}"
            raise Problem("ami-parameter/type-for-format", leaf, message)
    if parameter.format == "Table":
        parameter.table = read_table(leaf, parameter.leaves["Type"])
        return parameter.table.cells
    _check_count(leaf, definition.entries)
    return leaf.values


def _check_count(leaf: Branch, names: Sequence[str]) -> None:
    count = len(leaf.values)
    if count == 0 or (names and count != len(names)):
        wanted = f"{len(names)} ({', '.join(names)})" if names else "at least one"
        message = f"{leaf.name} has {plural(count, 'value')}, but takes {wanted}"
        raise Problem("ami-parameter/value-count", leaf, message)
