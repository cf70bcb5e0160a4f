"""What an area declares about single faults, which the spec data cannot say."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.part import Build
from ibis_generators.output.ordering import Names, listed
from ibis_spec import Profile

Maker = Callable[[Base], Broken]
# What a file has by chance: nothing, only things inside the keywords of `having`, or anything.
Size = Literal["least", "lean", "full"]


class Fault(NamedTuple):
    """One way to break a rule. Those of one name are one fault, in several places."""

    rule: str
    name: str
    make: Maker
    # The valid files, as for `ibis_files`.
    having: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    kind: str = ".ibs"
    # The largest files in which it is sure to break nothing else.
    size: Size = "full"
    # For an entry file that is not made of keywords: it adds the files, and gives that one's name.
    entry: Callable[[Build], str] | None = None
    applies: Callable[[Profile], object] | None = None
    # Of a general fault: the keyword's id, `under PARENT`, and the members or fields touched.
    place: tuple[str, ...] = ()


class Faults:
    """Each module of an area has one, called `faults`."""

    def __init__(self) -> None:
        self.written: dict[str, list[Fault]] = defaultdict(list)
        self.exceptions: dict[str, list[frozenset[str]]] = defaultdict(list)

    def add(
        self, rule: str, *, having: Names = (), without: Names = (), name: str = "", **options: Any
    ) -> Callable[[Maker], Maker]:
        """Declare a function that breaks a rule. The options are those of `Fault`.

        It is used in each profile in which the rule is an error, `applies` agrees, and valid files
        can be made as asked. Its name is by default that of the function.
        """

        def declare(make: Maker) -> Maker:
            title = name or make.__name__.replace("_", "-")
            asked = tuple(listed(having)), tuple(listed(without))
            self.written[rule].append(Fault(rule, title, make, *asked, **options))
            return make

        return declare

    def add_at_each(self, rule: str, having: Iterable[str]) -> Callable[[Maker], Maker]:
        """Declare a function once for each of several requests."""

        def declare(make: Maker) -> Maker:
            for each in having:
                self.add(rule, having=each)(make)
            return make

        return declare

    def not_general(self, rule: str, *place: str) -> None:
        """Do without a rule's general faults, where they would break a second rule.

        `rule` may be `"*"`. `place` narrows it to a keyword's id, `under PARENT`, a member, a field
        or the fault's name, or to several of these at once.
        """
        self.exceptions[rule].append(frozenset(place))
