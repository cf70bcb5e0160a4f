"""What a file has, in words. Those that a shrunk file cannot do without name its cause."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import IntEnum
from pathlib import PurePosixPath
from typing import NamedTuple

from ibis_generators import Example
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import Corners, Number, Value
from ibis_spec import Field

_MOST_NAMED = 3
_USUAL_DIGITS, _USUAL_EXPONENT = 6, 15


class Rank(IntEnum):
    """The most telling first."""

    RESPELLING = 0
    KEYWORD = 1
    CHOICE = 2
    MEMBER = 3
    FORM = 4
    SETTING = 5


class Trait(NamedTuple):
    rank: Rank
    label: str
    request: str = ""
    """How `having` asks for it, if it can."""


def traits_of(example: Example) -> frozenset[Trait]:
    found = {Trait(Rank.RESPELLING, f"respelling {each}") for each in example.respellings}
    for name in example.sources.keys() - {example.entry}:
        found.add(Trait(Rank.FORM, f"a {PurePosixPath(name).suffix} file"))
    for tree in example.trees.values():
        for node in tree.walk():
            found.update(_of_keyword(node))
    return frozenset(found)


def _of_keyword(node: Node) -> Iterator[Trait]:
    title = f"[{node.keyword.name}]"
    if not node.is_root:
        yield Trait(Rank.KEYWORD, title, node.id)
    for child in node.children:
        if node.id in child.keyword.parents[1:] and not node.is_root:
            label = f"[{child.keyword.name}] in {title}"
            yield Trait(Rank.KEYWORD, label, f"{node.id} > {child.id}")
    counts = Counter(each.keyword.name for each in node.children)
    yield from (Trait(Rank.FORM, f"several [{name}]") for name, n in counts.items() if n > 1)
    rows = node.rows
    if len(rows) > 1:
        yield Trait(Rank.FORM, f"several rows in {title}")
    # The rows of a table are many, and differ only in their numbers.
    lines = rows[:2] if node.keyword.rows and node.keyword.rows.table else rows
    for entry in (*filter(None, [node.argument]), *node.parameters, *lines):
        yield from _of_line(entry, node.id, title)


def _of_line(entry: Entry, id: str, title: str) -> Iterator[Trait]:
    fields = entry.form.fields if entry.form else ()
    for field, value in zip(fields, entry.values, strict=False):
        name = entry.parameter.name if entry.parameter else field.name
        label = f"{title} {name}" if entry.parameter or len(fields) > 1 else title
        if label != title:
            yield Trait(Rank.MEMBER, label, f"{id}.{name}")
        if value in field.choices:
            yield Trait(Rank.CHOICE, f"{label} {value}", f"{id}.{name}={value}")
        else:
            yield from (Trait(Rank.FORM, each) for each in _forms(value, field, label))


def _forms(value: Value, field: Field, label: str) -> Iterator[str]:
    if value is None or value in field.reserved:
        yield f"{value or 'NA'} in {label}"
    elif isinstance(value, Corners):
        yield from (f"{each} in {label}" for each in ("min", "max") if getattr(value, each))
        yield from (form for each in value if each for form in _forms(each, field, label))
    elif isinstance(value, Number):
        if len(value.amount.as_tuple().digits) > _USUAL_DIGITS:
            yield "a number of many digits"
        if abs(value.amount.adjusted()) > _USUAL_EXPONENT:
            yield "a very large or small number"
    elif isinstance(value, str):
        place = "a name" if field.type == "word" else "text"
        if not value.replace(" ", "").isalnum():
            yield f"punctuation in {place}"
        if len(value) == field.max_length:
            yield f"{label} at its longest"


def name_of(traits: Iterable[Trait]) -> str:
    """The most telling of some traits, without the members of a keyword that is among them."""
    ranked = sorted(traits)
    keywords = [each.label for each in ranked if each.rank is Rank.KEYWORD]
    ranked = [e for e in ranked if not any(e.label in k and e.label != k for k in keywords)]
    labels = [
        each.label
        for each in ranked
        if each.rank is Rank.KEYWORD or not any(title in each.label for title in keywords)
    ]
    more = f" and {len(labels) - _MOST_NAMED} more" if len(labels) > _MOST_NAMED else ""
    return ", ".join(labels[:_MOST_NAMED]) + more
