"""Finds the package models that a component names (IBIS 7.0 sections 5 and 7.3)."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ibis_refimpl.areas.component.views import is_no_pin
from ibis_refimpl.areas.package.pin_numbers import pin_order
from ibis_refimpl.areas.package.views import PackageModel, PackageSelector, defined_package_models
from ibis_refimpl.model.document import Document, Fault, Node, beside
from ibis_refimpl.model.files import read_bytes
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.functions import finder, once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import by_name
from ibis_refimpl.model.wording import all_of, short, suggestion
from ibis_refimpl.syntax.decoding import decode

SELECTORS = PackageSelector.keywords


class Use(NamedTuple):
    """A line that names a package model."""

    record: Record
    # The first [Define Package Model] of that name in each file that may count. The first is used.
    definitions: list[PackageModel]


def _naming_lines(selector: Node) -> list[Record]:
    records = [selector.argument] if selector.argument else selector.rows
    return [each for each in records if each.value is not None]


@once
def _defined_in(root: Node) -> dict[str | None, PackageModel]:
    return by_name(defined_package_models(root))


@once
def _definitions(root: Node) -> dict[str | None, list[PackageModel]]:
    """For each name that a file uses: its local definition, or else those in .pkg files."""
    selectors = (each for id in SELECTORS for each in root.document.nodes(id))
    names = {record.value for each in selectors for record in _naming_lines(each)}
    local = {name: [model] for name, model in _defined_in(root).items()}
    wanted = names - local.keys()
    return local | _search(root, wanted) if wanted else local


@finder("Define Package Model")
def definition(root: Node, name: str) -> Node | None:
    return next(iter(_definitions(root).get(name, ())), None)


def _search(root: Node, wanted: set[str]) -> dict[str | None, list[PackageModel]]:
    document = root.document
    likely = document.reading.likely_files(document, ".pkg", "define", wanted)
    if likely is not None:
        with suppress(UnreadableFile):
            if all((found := _search_in(likely, document, wanted)).values()):
                return found
    # A name is called undefined only after a look at every file.
    return _search_in(beside(document, ".pkg"), document, wanted)


def _search_in(
    paths: list[Path], document: Document, wanted: set[str]
) -> dict[str | None, list[PackageModel]]:
    found: dict[str | None, list[PackageModel]] = {name: [] for name in wanted}
    refusal = None
    for path in paths:
        try:
            # A folder may hold a whole library, and files of other programs that are called .pkg.
            if any(map(decode(read_bytes(path)).text.__contains__, wanted)):
                defined = _defined_in(document.reading.peek(path, document).root)
                for name in wanted.intersection(defined):
                    found[name].append(defined[name])
        except UnreadableFile as error:
            refusal = error
    # The file that cannot be read may be the one with the definition, so there is no verdict.
    if refusal and not all(found.values()):
        raise refusal
    return {name: list(dict.fromkeys(models)) for name, models in found.items()}


@once
def uses(selector: PackageSelector) -> list[Use]:
    """The names under [Package Model] or [Alternate Package Models]."""
    known = _definitions(selector.root)
    return [Use(each, known[each.value]) for each in _naming_lines(selector)]


def used_models(selector: PackageSelector) -> dict[PackageModel, Record]:
    """Each package model that the keyword names, with the first line that does."""
    models: dict[PackageModel, Record] = {}
    for record, definitions in uses(selector):
        if definitions:
            models.setdefault(definitions[0], record)
    return models


@rule("package-model/undefined", "package-model/ambiguous")
def package_model_has_one_definition(selector: PackageSelector) -> Iterator[Fault]:
    document = selector.document
    for record, definitions in uses(selector):
        name = short(record.value)
        if definitions:
            document.reading.include(definitions[0].document)
        elif not document.hides(record.value):
            is_shown = not document.is_flooded("package-model/undefined")
            advice = suggestion(record.value, _defined_in(document.root)) if is_shown else ""
            said = f"no [Define Package Model] {name} is in this file or in a .pkg file beside it"
            yield Fault(record, said + advice)
        if len(definitions) > 1:
            files = all_of(each.document.path.name for each in definitions)
            message = f"the package model {name} is defined in {files}; the first is used"
            yield Fault(record, message, "package-model/ambiguous")


@rule("package-model/pin-not-in-component")
def package_pins_are_the_components(selector: PackageSelector) -> Iterator[Fault]:
    component = selector.parent
    for model, record in used_models(selector).items():
        if absent := [short(pin) for pin in pin_order(model) or () if is_no_pin(component, pin)]:
            said = f"the package model {short(model.name)} has the pin {all_of(absent)}"
            yield Fault(record, f"{said}, which {component.title} lacks")
