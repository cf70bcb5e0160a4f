"""The header and [End] of any file, and the order of its sections: IBIS 7.0 section 4."""

from ibis_generators.engine.features import LAST, by_data, feature, in_order, usually
from ibis_generators.engine.part import Part

_OPTIONAL = ("[Date]", "[Source]", "[Notes]", "[Disclaimer]", "[Copyright]")
_HEADER = ("[Comment Char]", "[File Name]", "[File Rev]", *_OPTIONAL)

# The text does not say that a keyword of the header may stand anywhere else.
in_order("*", ["[IBIS Ver]"], _HEADER, ["*"], ["[End]"])
usually("*", *_HEADER)
by_data("*", *_OPTIONAL[1:], stage=-1)
by_data("*", "[End]", stage=LAST, weight=0)


@feature("*", "[IBIS Ver]", stage=-1, weight=0)
def version(root: Part, member: str) -> None:
    root.add(member, root.profile.version)


@feature("*", "[File Name]", stage=-1, weight=0)
def file_name(root: Part, member: str) -> None:
    root.add(member, root.facts["file_name"].rpartition("/")[2])


@feature("*", "[File Rev]", stage=-1, weight=0)
def revision(root: Part, member: str) -> None:
    root.add(member, root.dice.pick(["1.0", "1.0", "0.10", "2.x", "3.1 beta"]))


@feature("*", "[Date]", stage=-1)
def date(root: Part, member: str) -> None:
    dates = ["May 4, 2020", "04/05/20", "Wednesday the 22nd of September, 2021 AD"]
    root.add(member, root.dice.pick(dates))


@feature("*", "[Comment Char]", stage=-1, weight=0)
def same_comment_character(root: Part, member: str) -> None:
    """Another character is a respelling, as it depends on all the text that follows."""
    root.add(member, "|_char")
