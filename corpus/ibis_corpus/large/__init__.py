"""Legal cases the size of real parts, built from recipes when their files are first asked for.

`digests.json` pins the bytes of each file. So the corpus has a digest before anything is built, and
a machine that built other bytes would say so. `python -m ibis_corpus.large` writes it anew.
"""

import json
import threading
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, NamedTuple

from ibis_corpus.case import Basis, Case, CorpusError, digests_of

if TYPE_CHECKING:
    from ibis_corpus.large.document import Document

AREA = "large"
DIGESTS = Path(__file__).with_name("digests.json")


class Recipe(NamedTuple):
    scope: str
    function: str
    """As `module.name`. It is given a version and a size."""
    file: str
    clause: str
    summary: str
    sizes: Mapping[str, int]
    """For each version that has the case."""


RECIPES = (
    Recipe("core", "core.family", "family.ibs", "§4 to §6.2, §6.4",
           "Twenty components and over {size} models, with every optional keyword and tables at "
           "their limits.", {"3.2": 260, "4.2": 104, "5.1": 104, "6.1": 104, "7.0": 260}),
    Recipe("package", "packages.library", "library.pkg", "§7",
           "Packages of up to {size} pins, with sections and with each form of each matrix.",
           {"3.2": 1100, "5.1": 120, "7.0": 300}),
    Recipe("package", "packages.packaged", "packaged.ibs", "§5, §7",
           "Components of up to {size} signal pins, and the packages that their file defines.",
           {"4.2": 120, "6.1": 200, "7.0": 120}),
    Recipe("board", "boards.modules", "modules.ebd", "§8",
           "Boards of up to {size} pins, whose paths branch to many parts.",
           {"3.2": 1300, "4.2": 130, "5.1": 130, "6.1": 130, "7.0": 300}),
    Recipe("interconnect", "interconnect.routed", "routed.ibs", "§5, §11",
           "Components of up to {size} signal pins, each in several groups of interconnect models.",
           {"7.0": 600}),
    Recipe("interconnect", "interconnect.routes", "sets.ims", "§11",
           "Sets of interconnect models for {size} signal pins, in a file by themselves.",
           {"7.0": 150}),
    Recipe("ami", "ami.transmitter", "tx.ami", "§10.3 to §10.6",
           "A transmitter with over {size} parameters of every Type and Format.",
           {"5.1": 300, "6.1": 100, "7.0": 100}),
    Recipe("ami", "ami.receiver", "rx.ami", "§10.3 to §10.6",
           "A receiver with over {size} parameters of every Type and Format.",
           {"5.1": 100, "6.1": 300, "7.0": 100}),
    Recipe("ami", "ami.serdes", "serdes.ibs", "§10.1, §10.8",
           "Components with {size} models, most with executables for several platforms.",
           {"5.1": 40, "6.1": 120, "7.0": 40}),
    Recipe("external", "external.wired", "wired.ibs", "§6.3",
           "{size} external models, and components that call half as many circuits.",
           {"4.2": 120, "5.1": 30, "6.1": 60, "7.0": 120}),
    Recipe("emi", "emi.radiating", "emi.ibs", "§12",
           "Components of up to {size} signal pins, with EMI parameters for each pin.",
           {"5.1": 1200, "6.1": 150, "7.0": 150}),
    Recipe("lpb", "lpb.design", "design.xml", "with JEITA's LPB user extensions",
           "A design with a module of {size} ports, which instantiate different elements.",
           {"7.0": 1200}),
)  # fmt: skip
_BY_ID = {
    f"{AREA}/{recipe.scope}/{recipe.function.partition('.')[2]}-{version}": (recipe, version)
    for recipe in RECIPES
    for version in recipe.sizes
}
_LOCK = threading.RLock()


def build(id: str) -> "Document":
    """The files of a case, and in `dump` every value that its entry file states."""
    recipe, version = _BY_ID[id]
    module, _, name = recipe.function.partition(".")
    document: Document = getattr(import_module(f"{__name__}.{module}"), name)(
        version, recipe.sizes[version]
    )
    return document


@cache
def _pinned() -> dict[str, dict[str, str]]:
    return dict(json.loads(DIGESTS.read_bytes()))


@cache
def _files(id: str) -> dict[str, bytes]:
    files = build(id).files()
    if digests_of(files) != _pinned().get(id):
        raise CorpusError(
            f"the recipe of {id} built other bytes than {DIGESTS.name} records",
            hint="if you changed a recipe, run `python -m ibis_corpus.large`",
        )
    return dict(sorted(files.items()))


@cache
def _written(id: str) -> TemporaryDirectory[str]:
    """A folder of this process's own, which goes when the process ends."""
    folder = TemporaryDirectory(prefix="ibis-large-", ignore_cleanup_errors=True)
    for name, content in _files(id).items():
        Path(folder.name, name).write_bytes(content)
    return folder


class BuiltCase(Case):
    """A case whose files are built on first use, and written out only if `folder` is used."""

    @property
    def folder(self) -> Path:
        given: Path = vars(self)["folder"]
        with _LOCK:
            return Path(_written(self.id).name).resolve() if given == Path() else given

    @folder.setter
    def folder(self, given: Path) -> None:
        vars(self)["folder"] = given

    def files(self) -> dict[str, bytes]:
        with _LOCK:
            return dict(_files(self.id))

    def digests(self) -> dict[str, str]:
        return dict(_pinned()[self.id])

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, BuiltCase) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.id)

    def __repr__(self) -> str:
        return f"BuiltCase({self.id!r})"


def _basis(recipe: Recipe, version: str) -> Basis:
    if recipe.scope == "lpb":
        return "inferred"
    return "stated" if version == "7.0" else "carried"


def cases() -> list[Case]:
    return [
        BuiltCase(
            id,
            recipe.summary.format(size=f"{recipe.sizes[version]:,}"),
            f"IBIS 7.0 {recipe.clause}",
            recipe.file,
            version,
            "legal",
            basis=_basis(recipe, version),
        )
        for id, (recipe, version) in _BY_ID.items()
    ]
