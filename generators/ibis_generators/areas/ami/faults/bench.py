"""An .ami file as the entry file, for faults that change its tree in place."""

from collections.abc import Callable, Sequence
from functools import partial

from ibis_generators.areas.ami.valid.files import ami_entry
from ibis_generators.areas.ami.valid.parameters import Parameters
from ibis_generators.areas.ami.valid.text import TreeFile
from ibis_generators.areas.ami.valid.tree import RESERVED, SPECIFIC, Branch, Group, Item, Parameter
from ibis_generators.areas.ami.valid.vocabulary import (
    vocabularies,
    vocabulary_of,
)
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.output.ordering import Names, listed
from ibis_generators.output.tree import Raw
from ibis_spec import Profile
from ibis_spec.versions import order

# Every name that `AmiFile` gives has a digit.
PROBE = "probe"


class AmiBench:
    """The twin is the file as it was drawn, or as it was at the last `keep`."""

    def __init__(self, base: Base) -> None:
        source = base.valid.sources[base.valid.entry]
        assert isinstance(source, Raw) and isinstance(source.form, TreeFile)
        self.base, self.pick = base, base.pick
        self.file = source.form.copy()
        self.root = self.file.root
        self.reserved = self.root[RESERVED]
        self.vocabulary = vocabulary_of(base.profile, base.profile.version, None)
        self.maker = Parameters(base.draw, self.vocabulary)
        self.maker.is_bare = True

    def keep(self) -> None:
        self.base.valid = self.base.valid.with_source(self.base.valid.entry, self.file.raw())

    def attach(self, name: str, text: str) -> None:
        """Add a file beside the twin and the faulty file."""
        self.base.valid = self.base.valid.with_source(name, Raw(text.encode("ascii")))

    def probe(
        self, usages: Names = ("In", "Info", "InOut"), types: Names = (), formats: Names = ()
    ) -> Parameter:
        """Add a parameter that has only Usage, Type and a format. By default it is no Tap."""
        shapes = [
            each
            for each in self.vocabulary.shapes
            if each.usage in listed(usages)
            and (each.type in listed(types) if types else each.type != "Tap")
            and (not formats or each.format in listed(formats))
        ]
        shape = self.maker.shape(shapes)
        parameter = self.maker.free("0" if shape.type == "Tap" else PROBE, shape)
        if not self.root.get(SPECIFIC):
            self.root.items.append(Group(SPECIFIC))
        member = Group(PROBE, [parameter]) if shape.type == "Tap" else parameter
        self.root[SPECIFIC].items.append(member)
        self.keep()
        return parameter

    def parameter(self, name: str) -> Parameter:
        """A reserved parameter that the file has."""
        found = self.reserved[name]
        assert isinstance(found, Parameter)
        return found

    def written(self, data: bytes, line: int) -> Broken:
        entry = self.base.valid.entry
        return Broken(self.base.valid.with_source(entry, Raw(data)), (entry, line))


def appended(branch: Branch, item: Item) -> Item:
    branch.items.append(item)
    return item


def filled(branch: Branch, items: Sequence[Item]) -> Branch:
    branch.items = list(items)
    return branch


# It gives the item on whose line the fault is found.
AmiMaker = Callable[[AmiBench], Item | Broken]


def in_ami_file(
    faults: Faults,
    rule: str,
    *,
    having: Names = (),
    without: Names = (),
    direction: str | None = None,
    since: str = "5.0",
    until: str | None = None,
) -> Callable[[AmiMaker], AmiMaker]:
    """Register a fault in the files of `ami_files`, for AMI versions from `since` to `until`."""

    wanted, barred = listed(having), frozenset(listed(without))
    options = partial(vocabularies, wanted=wanted, barred=barred, direction=direction)
    entry = partial(ami_entry, options, wanted)

    def applies(profile: Profile) -> object:
        version = order(profile.version)
        return order(since) <= version <= order(until or profile.version) and options(profile)

    def register(change: AmiMaker) -> AmiMaker:
        @faults.add(rule, entry=entry, applies=applies, name=change.__name__.replace("_", "-"))
        def make(base: Base) -> Broken:
            bench = AmiBench(base)
            at = change(bench)
            if isinstance(at, Broken):
                return at
            return bench.written(bench.file.data(), bench.file.line_of(at))

        return change

    return register
