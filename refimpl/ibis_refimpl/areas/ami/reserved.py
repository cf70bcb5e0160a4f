"""Holds one reserved parameter against its entry in the spec data (IBIS 7.0 Tables 40 to 42)."""

from ibis_refimpl.areas.ami.branches import Problem
from ibis_refimpl.areas.ami.language import Language, Reserved
from ibis_refimpl.areas.ami.literals import Value, read_value
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.model.wording import one_of


def check_reserved(parameter: Parameter, language: Language) -> None:
    """Raises `Problem` for the first way in which the parameter departs from its definition."""
    name, definition = parameter.name, language.reserved[parameter.name]
    if parameter.usage not in definition.usages:
        message = f"{name} takes Usage {one_of(definition.usages)}, not {parameter.usage}"
        raise Problem("ami-reserved/usage", parameter.leaves["Usage"], message)
    if (parameter.format or "Value") not in definition.formats:
        stated = parameter.format or "a Default alone"
        message = f"{name} takes the format {one_of(definition.formats)}, not {stated}"
        raise Problem("ami-reserved/format", parameter.format_leaf, message)
    if parameter.table and definition.columns not in (None, parameter.table.width):
        message = f"{name} has {parameter.table.width} columns, but takes {definition.columns}"
        raise Problem("ami-reserved/table-columns", parameter.format_leaf, message)
    _check_type(parameter, definition)
    if parameter.table and definition.column_types:
        _check_row_numbers(parameter, language)
    for value in parameter.offered:
        if wanted := _wanted(name, value, language):
            message = f"{name} must be {wanted}, not {value.atom}"
            raise Problem("ami-reserved/bad-value", value.atom, message)


def _check_type(parameter: Parameter, definition: Reserved) -> None:
    allowed = list(definition.types)
    if parameter.table:
        allowed += [" ".join(each) for each in definition.column_types]
    # Without `column_types`, a Table may still spell out its one type for every column.
    types = parameter.types if definition.column_types else dict.fromkeys(parameter.types)
    if (stated := " ".join(types)) not in allowed:
        message = f"{parameter.name} takes Type {one_of(allowed)}, not {stated}"
        raise Problem("ami-reserved/type", parameter.leaves["Type"], message)


def _check_row_numbers(parameter: Parameter, language: Language) -> None:
    """A lone Float or UI stands for three types, of which the first is Integer."""
    for first, *_ in parameter.rows:
        try:
            read_value(language.grammar, first.atom, "Integer")
        except Problem:
            message = f"the row number {first.atom} of {parameter.name} is not an integer"
            raise Problem("ami-reserved/bad-value", first.atom, message) from None


def _wanted(name: str, value: Value, language: Language) -> str | None:
    """What the value should have been, if it is wrong."""
    definition, text = language.reserved[name], value.atom.text
    if name == "AMI_Version" and not language.is_version(text):
        return one_of([*(f'"{each}"' for each in language.versions), "a later version"])
    if definition.choices and text not in definition.choices:
        return one_of(f'"{each}"' for each in definition.choices)
    if definition.characters and sorted(text) != sorted(definition.characters):
        return f"the characters {definition.characters} in some order"
    return None
