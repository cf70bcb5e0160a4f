"""A parameter of any usage, type and format: IBIS 7.0 sections 10.3.3 to 10.3.5."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.pools import TEXTS, Pool, any_pool, numeric
from ibis_generators.areas.ami.valid.tree import (
    Atom,
    Branch,
    Format,
    Item,
    Parameter,
    leaf,
    string,
    word,
)
from ibis_generators.areas.ami.valid.vocabulary import Shape, Vocabulary
from ibis_generators.values.drawing import Draw, one_in

_DESCRIPTIONS = (*TEXTS, "First line,\n    and (a second)")


class Data(NamedTuple):
    """What follows the name of a format."""

    items: Sequence[Item]
    # The values that a Default may have.
    offered: Pool = ()
    # Of a Table that has a type for each column.
    types: Sequence[str] = ()


class Parameters:
    """Makes the parameters of one file. Each optional leaf that is `wanted` is there if it can."""

    def __init__(self, draw: Draw, vocabulary: Vocabulary, wanted: Collection[str] = ()) -> None:
        self.draw, self.vocabulary, self.wanted = draw, vocabulary, wanted
        # While it is set, no optional leaf is added by chance.
        self.is_bare = False

    def shape(self, shapes: Sequence[Shape]) -> Shape:
        """One of these, with the same chance for each format."""
        for index in (2, 1, 0):
            chosen = self.draw.choice(list(dict.fromkeys(each[index] for each in shapes)))
            shapes = [each for each in shapes if each[index] == chosen]
        return shapes[0]

    def free(self, name: str, shape: Shape) -> Parameter:
        """A parameter with any values."""
        if shape.format == "Table":
            return self.of_data(name, shape, self._table(shape))
        return self.of_pool(name, shape, self._pool(shape.type))

    def of_pool(self, name: str, shape: Shape, pool: Pool) -> Parameter:
        return self.of_data(name, shape, _FORMATS[shape.format](self.draw, pool, shape.type))

    def of_data(self, name: str, shape: Shape, data: Data) -> Parameter:
        types = map(word, data.types or [shape.type])
        leaves = [leaf("Usage", word(shape.usage)), leaf("Type", *types)]
        may_default = shape.usage != "Out" and data.offered and self.has("Default", 3)
        if not (may_default and shape.format == "Value"):
            leaves.append(self.format(shape.format, data.items))
        if may_default:
            leaves.append(leaf("Default", self.draw.choice(data.offered)))
        if shape.format == "List" and self.has("List_Tip", 3):
            tips = (string(f"Choice {data.items.index(each) + 1}") for each in data.items)
            leaves.append(leaf("List_Tip", *tips))
        return Parameter(name, [*leaves, *self.description()])

    def format(self, name: str, items: Sequence[Item]) -> Format:
        keys = tuple(self.vocabulary.formats[name].get("entries", ()))
        return Format(name, list(items), keys, self.has("Format", 4))

    def description(self) -> list[Branch]:
        if not self.has("Description", 5):
            return []
        return [leaf("Description", string(self.draw.choice(_DESCRIPTIONS)))]

    def table(self, shape: Shape, rows: Sequence[Sequence[Atom]], types: Sequence[str]) -> Data:
        """One of Usage Out has a single row, as a template."""
        items = [leaf("", *each) for each in (rows[:1] if shape.usage == "Out" else rows)]
        if self.has("Labels", 3):
            form = self.draw.choice(["column {}", "column {}", ""])
            labels = (string(form.format(each + 1)) for each in range(len(rows[0])))
            items.insert(0, leaf("Labels", *labels))
        return Data(items, types=types)

    def has(self, optional: str, odds: int) -> bool:
        if not self.vocabulary.allows(optional):
            return False
        return optional in self.wanted or (not self.is_bare and self.draw(one_in(odds)))

    def _pool(self, type: str) -> Pool:
        return any_pool(self.draw, self.vocabulary.profile, type)

    def _table(self, shape: Shape) -> Data:
        draw, types = self.draw, [shape.type]
        known = self.vocabulary.formats["Table"]["types"]
        options = [shape.type, *filter(self.vocabulary.allows, known)]
        draw.repeat(lambda: types.append(draw.choice(options)), 3)
        pools = [self._pool(each) for each in types]
        rows: list[list[Atom]] = []

        def add_row() -> None:
            rows.append([draw.choice(each) for each in pools])

        draw.repeat(add_row, 3, least=1)
        is_uniform = len({*types}) == 1 and not draw(one_in(3))
        return self.table(shape, rows, () if is_uniform else types)


def _value(draw: Draw, pool: Pool, type: str) -> Data:
    atoms = [draw.choice(pool)]
    return Data(atoms, atoms)


def _list(draw: Draw, pool: Pool, type: str) -> Data:
    atoms = [draw.choice(pool)]
    draw.repeat(lambda: atoms.append(draw.choice(pool)), 4)
    return Data(atoms, atoms)


def _corner(draw: Draw, pool: Pool, type: str) -> Data:
    atoms = [draw.choice(pool) for _ in range(3)]
    return Data(atoms, atoms)


def _span(draw: Draw, pool: Pool, least: int = 0) -> Pool:
    first = draw(st.integers(0, len(pool) - 1 - least))
    return pool[first : len(pool) - draw(st.integers(0, len(pool) - 1 - least - first))]


def _range(draw: Draw, pool: Pool, type: str) -> Data:
    span = _span(draw, pool)
    return Data([draw.choice(span), span[0], span[-1]], span)


def _step(pool: Pool, count: int, type: str) -> Atom:
    return numeric(count * (Decimal(pool[1].text) - Decimal(pool[0].text)), type)


def _increment(draw: Draw, pool: Pool, type: str) -> Data:
    """The bounds need not be a whole number of steps from typ."""
    span, stride = _span(draw, pool), draw(st.integers(1, 3))
    typ = draw(st.integers(0, len(span) - 1))
    delta = _step(pool, stride, type)
    return Data([span[typ], span[0], span[-1], delta], span[typ % stride :: stride])


def _steps(draw: Draw, pool: Pool, type: str) -> Data:
    span = _span(draw, pool, least=1)
    width = len(span) - 1
    count = draw.choice([each for each in range(1, width + 1) if width % each == 0])
    offered = span[:: width // count]
    return Data([draw.choice(offered), span[0], span[-1], Atom(str(count), count)], offered)


def _gaussian(draw: Draw, pool: Pool, type: str) -> Data:
    return Data([draw.choice(pool), _step(pool, draw(st.integers(1, 3)), type)])


def _two_and_sigma(draw: Draw, pool: Pool, type: str) -> Data:
    span = _span(draw, pool)
    return Data([span[0], span[-1], _step(pool, draw(st.integers(1, 3)), type)])


_FORMATS: Mapping[str, Callable[[Draw, Pool, str], Data]] = {
    "Value": _value,
    "Range": _range,
    "List": _list,
    "Corner": _corner,
    "Increment": _increment,
    "Steps": _steps,
    "Gaussian": _gaussian,
    "Dual-Dirac": _two_and_sigma,
    "DjRj": _two_and_sigma,
}
