"""The lines of a document, and the examples that they make up."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ibis_spec import Keyword

# How a line is set: as "code", in the "body" font of a document that has another for code, or as
# what is "prose" whatever it says: a heading, or code in another language. "" tells nothing.
Face = Literal["", "code", "body", "prose"]


class Line(NamedTuple):
    # That of its line, or of its paragraph in a Word document.
    number: int
    text: str
    # It opens or closes a block of code, and has no text.
    is_fence: bool = False
    face: Face = ""
    # The BIRD quotes it as text that is to be replaced.
    is_old: bool = False


@dataclass
class Example:
    # Each line, with the keyword whose row or sub-parameter it is.
    lines: list[tuple[Line, Keyword | None]] = field(default_factory=list)
    # The text says that an example follows, or sets it as code.
    is_announced: bool = False
    # It is in a block of code, where its indentation is meant.
    is_code: bool = False
    # It is from an .ami file.
    is_tree: bool = False
    # How much shows that it is IBIS, and no list of keywords or labels of a figure.
    evidence: int = 0
    # The last line of prose before it.
    cue: str = ""
    # The keyword whose rows it starts with, where the document does not show that again.
    under: Keyword | None = None


class Unchecked(NamedTuple):
    """Lines that look like IBIS, and were not checked."""

    first: int
    last: int
    text: str
    reason: str
    # The document asks for it, so there is nothing to mend.
    is_meant: bool = False
