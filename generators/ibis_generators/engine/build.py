"""All the files of one example, while they are being drawn."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from ibis_generators.engine.part import Part
from ibis_generators.engine.plan import Plan
from ibis_generators.engine.requests import Wish
from ibis_generators.output.example import Example
from ibis_generators.output.tree import Node, Raw
from ibis_generators.values.dice import Dice
from ibis_generators.values.names import Names
from ibis_spec import IbisError
from ibis_spec.versions import order

# Past this many keywords an example gets nothing more by chance. It keeps drawing fast, and inside
# the size that Hypothesis allows.
_FULL = 90


class Build:
    def __init__(
        self,
        dice: Dice,
        plan: Plan,
        wishes: Sequence[Wish] = (),
        focus: Collection[str] | None = None,
    ) -> None:
        self.dice = dice
        self.plan = plan
        self.profile = plan.profile
        self.names = Names(dice, self.profile.limits["line-length"])
        # The keywords inside which optional things are added. None is all of them.
        self.focus = focus
        self.parts: list[Part] = []
        # How deep the making of names for references is nested.
        self.supplying = 0
        self._wishes = list(wishes)
        self._sources: dict[str, Part | Raw] = {}
        self._folder = ""

    @property
    def is_full(self) -> bool:
        return len(self.parts) >= _FULL

    @property
    def wishes(self) -> list[Wish]:
        """What `having` asks for and the files do not have yet."""
        if self._wishes:
            self._wishes = [
                each for each in self._wishes if not any(map(each.holds_in, self.parts))
            ]
        return self._wishes

    def wants(self, id: str, name: str = "", value: str = "") -> bool:
        """Whether a keyword, or a member, column or choice of it, is still to be made."""
        return any(
            (not value and id in each.steps and name in ("", each.steps[id]))
            or (each.keyword == id and name in ("", each.name) and value in ("", each.value))
            for each in self.wishes
        )

    def has_rule(self, id: str) -> bool:
        """Whether the profile states a rule."""
        return id in self.profile.stated

    def since(self, version: str) -> bool:
        """For a form that no rule forbids, but that only later texts are known to allow."""
        return order(self.profile.version) >= order(version)

    def file_name(self, extension: str) -> str:
        """An unused name for a file, which is legal in every version."""
        return self.names.plain("file", 8) + extension

    def file(self, kind: str, name: str | None = None) -> Part:
        """The root of one more file of keywords, such as a `.pkg`. Its `fill` adds the header."""
        name = name or self.file_name(kind)
        path = self._folder + name
        folder = path[: path.rfind("/") + 1]
        root = Part(self, self.plan.keyword(kind), None, file_name=name, folder=folder)
        self._sources[path] = root
        return root

    def attach(self, name: str, data: bytes | str | Raw) -> str:
        """Add a file that is not made of keywords, and give its name back."""
        data = data.encode("ascii") if isinstance(data, str) else data
        self._sources[self._folder + name] = data if isinstance(data, Raw) else Raw(data)
        return name

    def subfolder(self) -> str:
        """Now and then a new folder with its slash, if a reference may have one. Else empty."""
        if self.profile.tables["file-names"]["subfolders"] and self.dice.one_in(5):
            return self.names.plain("dir") + "/"
        return ""

    def inside(self, folder: str) -> AbstractContextManager[None]:
        """Put the files that are added meanwhile into a `subfolder` of the current one."""
        return self._at(self._folder + folder)

    def beside(self, part: Part) -> AbstractContextManager[None]:
        """Put them where the references of a keyword count from, whichever file called for it."""
        return self._at(part.root.facts["folder"])

    @contextmanager
    def _at(self, folder: str) -> Iterator[None]:
        outer, self._folder = self._folder, folder
        yield
        self._folder = outer

    def example(self, entry: str, drafts: tuple[str, ...] = ()) -> Example:
        if left := self.wishes:
            texts = ", ".join(each.text for each in left)
            raise IbisError(f"no file of IBIS {self.profile.version} can be given {texts} as asked")
        sources: dict[str, Node | Raw] = {
            name: each.frozen() if isinstance(each, Part) else each
            for name, each in self._sources.items()
        }
        return Example(entry, sources, self.profile, drafts)
