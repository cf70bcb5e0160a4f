"""The header and [End] of any file, and the order of its sections: IBIS 7.0 section 4."""

from hypothesis import strategies as st

from ibis_generators.engine.features import LAST, Features
from ibis_generators.engine.part import Part
from ibis_generators.values.names import texts

features = Features()

_OPTIONAL = ("[Date]", "[Source]", "[Notes]", "[Disclaimer]", "[Copyright]")
_HEADER = ("[Comment Char]", "[File Name]", "[File Rev]", *_OPTIONAL)

# The text does not say that a keyword of the header may stand anywhere else.
features.in_order("*", ["[IBIS Ver]"], _HEADER, ["*"], ["[End]"])
features.usually("*", *_HEADER)
features.by_data("*", *_OPTIONAL[1:], stage=-1)
features.by_data("*", "[End]", stage=LAST, weight=0)


@features.add("*", "[IBIS Ver]", stage=-1, weight=0)
def version(root: Part, member: str) -> None:
    root.add(member, root.profile.version)


@features.add("*", "[File Name]", stage=-1, weight=0)
def file_name(root: Part, member: str) -> None:
    root.add(member, root.facts["file_name"].rpartition("/")[2])


@features.add("*", "[File Rev]", stage=-1, weight=0)
def revision(root: Part, member: str) -> None:
    root.add(member, root.draw(st.sampled_from(["1.0", "0.10", "2.x", "3.1 beta"]) | texts(40)))


@features.add("*", "[Date]", stage=-1)
def date(root: Part, member: str) -> None:
    dates = ["May 4, 2020", "04/05/20", "Wednesday the 22nd of September, 2021 AD"]
    root.add(member, root.draw(st.sampled_from(dates) | texts(40)))


@features.add("*", "[Comment Char]", stage=-1, weight=0)
def same_comment_character(root: Part, member: str) -> None:
    """Another character is a respelling, as it depends on all the text that follows."""
    root.add(member, "|_char")
